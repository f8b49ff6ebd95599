/* Properties of arithmetic ops that depend on their types and operands. */
#include "ir/ir.h"

bool weft_convert_keeps_value(const WeftOp *convert)
{
    const WeftType *from = convert->operands.items[0]->type;
    const WeftType *to = convert->results.items[0]->type;
    if (!weft_is_integer(from) || !weft_is_integer(to)) {
        return false;
    }
    bool widens =
        weft_type_bits(to) > weft_type_bits(from) && (weft_is_signed(to) || weft_is_unsigned(from));
    return widens || (convert->flags & WEFT_FLAG_EXACT);
}

/* Division by a constant becomes a multiplication. */
static bool is_positive_constant(const WeftValue *value)
{
    const WeftOp *splat = weft_defined_by(value, WEFT_OP_SPLAT);
    const WeftValue *scalar = splat ? splat->operands.items[0] : value;
    return weft_is_constant(scalar) && scalar->constant.integer > 0;
}

bool weft_has_vector_form(const WeftOp *op)
{
    bool on_floats = weft_is_float(weft_lane_type(op->operands.items[0]->type));
    WeftTypeKind result = weft_lane_type(op->results.items[0]->type)->kind;
    switch (op->opcode) {
    case WEFT_OP_DIV:
        return on_floats || is_positive_constant(op->operands.items[1]);
    case WEFT_OP_REM:
    case WEFT_OP_FLOOR_DIV:
    case WEFT_OP_FLOOR_MOD:
        return !on_floats && is_positive_constant(op->operands.items[1]);
    case WEFT_OP_POW:
        return false;
    case WEFT_OP_CONVERT:
        return !on_floats || (result != WEFT_U32 && result != WEFT_U64);
    default:
        return !weft_opcode_has(op->opcode, WEFT_TRAIT_INEXACT);
    }
}
