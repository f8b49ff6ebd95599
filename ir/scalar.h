/* Scalar values and their arithmetic, for the constant folder and the interpreter alike. */
#ifndef WEFT_SCALAR_H
#define WEFT_SCALAR_H

#include "ir/op_table.h"
#include "ir/type.h"

/* An integer is extended to 64 bits by its own signedness, a bool is 0 or 1, and an f32 is held
 * as the double of equal value. */
typedef union {
    int64_t integer;
    uint64_t bits;
    double real;
} WeftScalar;

/* The low bits of `bits`, as a value of an integer type or bool. */
WeftScalar weft_scalar_wrap(const WeftType *type, uint64_t bits);
/* The ends of a type's range; for floats, the infinities. */
WeftScalar weft_scalar_lowest(const WeftType *type);
WeftScalar weft_scalar_highest(const WeftType *type);

/* The result of a LANEWISE op on scalars. `operand_type` is the type of the last operand. */
WeftScalar weft_scalar_evaluate(WeftOpcode opcode, const WeftType *operand_type,
                                const WeftType *result_type, const WeftScalar *operands);

/* Without a type suffix. Floats have the fewest digits that read back exactly and always a point
 * or an exponent, or are `inf`, `-inf` or `nan`. */
const char *weft_scalar_text(WeftArena *arena, const WeftType *type, WeftScalar scalar);

#endif
