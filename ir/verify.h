/* The rules of well-formed IR. */
#ifndef WEFT_VERIFY_H
#define WEFT_VERIFY_H

#include "ir/ir.h"

/* Reports the first fault to the module's context, at the op's position. */
bool weft_verify(const WeftModule *module);

#endif
