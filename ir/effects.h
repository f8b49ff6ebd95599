/* What an op does beside giving its results, and who holds the storage of an array. */
#ifndef WEFT_EFFECTS_H
#define WEFT_EFFECTS_H

#include "ir/ir.h"

enum {
    WEFT_ALL_EFFECTS =
        WEFT_TRAIT_FAILS | WEFT_TRAIT_READS | WEFT_TRAIT_WRITES | WEFT_TRAIT_ALLOCATES,
};

/* Those of WEFT_ALL_EFFECTS that the op has, with all that it holds or calls.
 * `known` starts empty, and remembers the answer for each function. */
unsigned weft_op_effects(WeftMap *known, const WeftOp *op);
unsigned weft_function_effects(WeftMap *known, const WeftFunction *function);

/* Whether the op's result is part of its first operand's storage, and borrows that reference. */
bool weft_op_is_view(const WeftOp *op);
/* The value itself, or for a view, the array or buffer that it is part of. */
WeftValue *weft_storage_of(WeftValue *value);
/* Whether a reference comes with the value, to be released or handed on. */
bool weft_value_is_owned(const WeftValue *value);
/* Whether the op takes over a reference to that operand. */
bool weft_op_consumes(const WeftOp *op, size_t operand);
/* Whether any op takes over the value or a view of it. */
bool weft_is_consumed(const WeftValue *value);

#endif
