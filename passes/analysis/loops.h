/* Questions about loops and regions that several passes ask. */
#ifndef WEFT_PASSES_LOOPS_H
#define WEFT_PASSES_LOOPS_H

#include "ir/ir.h"

bool weft_is_loop(const WeftOp *op);
/* A for, while, reduce or scan: one that carries values from each iteration to the next. */
bool weft_carries_values(const WeftOp *op);
bool weft_contains_loop(const WeftRegion *region);
/* Whether no value is an array or a buffer. */
bool weft_are_plain(WeftValues values);
/* Whether threads could share the op's iterations. */
bool weft_can_be_parallel(const WeftOp *op);
bool weft_is_in_parallel_loop(const WeftOp *op);
/* Why the iterations of a loop that threads cannot share must run in order, for a remark. */
const char *weft_describe_dependence(WeftArena *arena, const WeftOp *loop);
/* The ops in the region, at any depth. */
size_t weft_region_size(const WeftRegion *region);
/* Whether every op in it but the yield may run unasked. */
bool weft_region_speculates(const WeftRegion *region);

#endif
