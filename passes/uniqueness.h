/* Which updates are sure to find their array unshared. */
#ifndef WEFT_PASSES_UNIQUENESS_H
#define WEFT_PASSES_UNIQUENESS_H

#include "ir/ir.h"

/* Flags each such `thaw` as unique, which spares it the test. References are already counted. */
void weft_mark_unique_thaws(WeftArena *scratch, const WeftFunction *function);

#endif
