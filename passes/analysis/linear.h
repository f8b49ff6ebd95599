/* Integers of the IR as sums: a constant, plus multiples of a few unknowns. The arithmetic is that
 * of mathematics, so only ops that cannot wrap are looked through. */
#ifndef WEFT_PASSES_LINEAR_H
#define WEFT_PASSES_LINEAR_H

#include "ir/ir.h"

enum {
    WEFT_MAX_TERMS = 5,
};

/* The unknown is an integer value, or one extent of an array or buffer. */
typedef struct {
    WeftValue *unknown;
    size_t axis;
    int64_t coefficient;
} WeftTerm;

typedef struct {
    WeftTerm terms[WEFT_MAX_TERMS]; /* in the order in which their unknowns are defined */
    size_t count;
    int64_t constant;
    bool lost; /* it outgrew this struct, and says nothing */
} WeftLinear;

WeftLinear weft_linear(WeftValue *value);
WeftLinear weft_linear_extent(WeftValue *array, size_t axis);
WeftLinear weft_linear_constant(int64_t constant);
/* a + factor * b. The unknowns of both are visible at one place. */
WeftLinear weft_linear_add(WeftLinear a, int64_t factor, WeftLinear b);
/* a - b - margin, which is at least 0 where a exceeds b by the margin. */
WeftLinear weft_linear_excess(WeftLinear a, WeftLinear b, int64_t margin);
/* What an add, sub, mul or convert would give if it did not wrap; lost for other ops. */
WeftLinear weft_linear_unwrapped(const WeftOp *op);

#endif
