/* The parts of the simplifier, which other passes also use to tidy up after themselves. */
#ifndef WEFT_PASSES_SIMPLIFY_H
#define WEFT_PASSES_SIMPLIFY_H

#include "ir/pass.h"

/* Removes the ops, results and carried values that nothing observable depends on. */
bool weft_remove_dead_code(WeftFunction *function);

/* Simplifies an `if` or a loop, which may erase it. True if anything changed. */
bool weft_simplify_control(WeftOp *op);

#endif
