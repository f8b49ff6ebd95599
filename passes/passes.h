/* The built-in passes. */
#ifndef WEFT_PASSES_H
#define WEFT_PASSES_H

#include "weft/pass.h"

extern const WeftPass weft_pass_split_tuples;
extern const WeftPass weft_pass_expand_math;

#endif
