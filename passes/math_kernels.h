/* Elementary functions, built from lanewise arithmetic. */
#ifndef WEFT_MATH_KERNELS_H
#define WEFT_MATH_KERNELS_H

#include "ir/builder.h"

/* Builds exp, log, sin or cos of an f32 or f64, using `fma` if `fused`. */
WeftValue *weft_build_math_kernel(WeftBuilder *builder, WeftOpcode opcode, WeftValue *argument,
                                  bool fused);

#endif
