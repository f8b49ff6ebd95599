/* Scalar arithmetic as C expressions: an operator where C's own means the same as the op, else a
 * function of libm or of runtime/scalar.h. */
#include "backends/emitter.h"

static const char *const infix[WEFT_OPCODE_COUNT] = {
    [WEFT_OP_ADD] = "+",  [WEFT_OP_SUB] = "-",  [WEFT_OP_MUL] = "*", [WEFT_OP_DIV] = "/",
    [WEFT_OP_REM] = "%",  [WEFT_OP_AND] = "&",  [WEFT_OP_OR] = "|",  [WEFT_OP_XOR] = "^",
    [WEFT_OP_SHL] = "<<", [WEFT_OP_SHR] = ">>", [WEFT_OP_EQ] = "==", [WEFT_OP_NE] = "!=",
    [WEFT_OP_LT] = "<",   [WEFT_OP_LE] = "<=",
};

const char *weft_c_infix(WeftEmitter *emitter, WeftOpcode opcode, const char **operands)
{
    return weft_c_format(emitter, "%s %s %s", weft_c_parenthesized(emitter, operands[0]),
                         infix[opcode], weft_c_parenthesized(emitter, operands[1]));
}

static const char *call(WeftEmitter *emitter, const char *function, size_t count,
                        const char **operands)
{
    WeftText text = {.arena = emitter->arena};
    for (size_t i = 0; i < count; i++) {
        weft_text_printf(&text, "%s%s", i > 0 ? ", " : "", operands[i]);
    }
    return weft_c_format(emitter, "%s(%s)", function, weft_text_string(&text));
}

const char *weft_c_runtime_call(WeftEmitter *emitter, WeftOpcode opcode, const WeftType *type,
                                const char **operands)
{
    const WeftOpInfo *info = weft_op_info(opcode);
    const char *function =
        weft_c_format(emitter, "wf_%s_%s", info->spelling, weft_c_type_suffix(emitter->file, type));
    return call(emitter, function, (size_t)info->operand_count, operands);
}

const char *weft_c_cast(WeftEmitter *emitter, const WeftType *type, const char *operand)
{
    return weft_c_format(emitter, "(%s)%s", weft_c_type(emitter->file, type),
                         weft_c_parenthesized(emitter, operand));
}

WeftOpcode weft_c_plain_division(WeftOpcode opcode, const WeftType *type)
{
    if (weft_is_unsigned(type) && opcode == WEFT_OP_FLOOR_DIV) {
        return WEFT_OP_DIV;
    }
    return weft_is_unsigned(type) && opcode == WEFT_OP_FLOOR_MOD ? WEFT_OP_REM : opcode;
}

static const char *float_expression(WeftEmitter *emitter, const WeftOp *op, const WeftType *type,
                                    const char **operands)
{
    const char *function = weft_op_info(op->opcode)->spelling;
    switch (op->opcode) {
    case WEFT_OP_ADD:
    case WEFT_OP_SUB:
    case WEFT_OP_MUL:
    case WEFT_OP_DIV:
        return weft_c_infix(emitter, op->opcode, operands);
    case WEFT_OP_NEG:
        return weft_c_format(emitter, "-%s", weft_c_parenthesized(emitter, operands[0]));
    case WEFT_OP_MIN:
    case WEFT_OP_MAX:
        return weft_c_runtime_call(emitter, op->opcode, type, operands);
    case WEFT_OP_REM:
        function = "fmod";
        break;
    case WEFT_OP_ABS:
        function = "fabs";
        break;
    case WEFT_OP_ROUND:
        function = "nearbyint";
        break;
    default:
        break;
    }
    function = weft_c_format(emitter, "%s%s", function, type->kind == WEFT_F32 ? "f" : "");
    return call(emitter, function, op->operands.count, operands);
}

/* A small i64 constant is spelled as an int, and so may be bitwise logic on two of them. */
static bool is_surely_wide(const WeftValue *value)
{
    const WeftOp *op = value->op;
    if (op && weft_op_info(op->opcode)->signature == WEFT_SIGNATURE_LOGICAL) {
        return !weft_is_constant(op->operands.items[0]);
    }
    return !weft_is_constant(value);
}

static bool operator_suffices(const WeftOp *op, WeftOpcode opcode, const WeftType *type)
{
    const WeftValue *left = op->operands.items[0];
    const WeftValue *right = op->operands.items[op->operands.count - 1];
    if (weft_type_bits(type) < 32) {
        return false;
    }
    bool by_constant = weft_is_constant(right) && is_surely_wide(left);
    switch (opcode) {
    case WEFT_OP_ADD:
    case WEFT_OP_SUB:
    case WEFT_OP_MUL:
        /* A narrower exact op may have been moved to where it overflows and goes unused. */
        return weft_is_unsigned(type) || (type->kind == WEFT_I64 && (op->flags & WEFT_FLAG_EXACT) &&
                                          (is_surely_wide(left) || is_surely_wide(right)));
    case WEFT_OP_DIV:
    case WEFT_OP_REM:
        return by_constant && right->constant.integer > 0;
    case WEFT_OP_SHL:
        return by_constant && weft_is_unsigned(type) && right->constant.bits < weft_type_bits(type);
    case WEFT_OP_SHR:
        return by_constant && right->constant.bits < weft_type_bits(type);
    default:
        return false;
    }
}

static const char *integer_expression(WeftEmitter *emitter, const WeftOp *op, const WeftType *type,
                                      const char **operands)
{
    WeftOpcode opcode = weft_c_plain_division(op->opcode, type);
    if (opcode == WEFT_OP_ABS && weft_is_unsigned(type)) {
        return operands[0];
    }
    if (operator_suffices(op, opcode, type)) {
        return weft_c_infix(emitter, opcode, operands);
    }
    return weft_c_runtime_call(emitter, opcode, type, operands);
}

static const char *logical_expression(WeftEmitter *emitter, WeftOpcode opcode, const WeftType *type,
                                      const char **operands)
{
    if (type->kind == WEFT_BOOL) {
        const char *left = weft_c_parenthesized(emitter, operands[0]);
        if (opcode == WEFT_OP_NOT) {
            return weft_c_format(emitter, "!%s", left);
        }
        const char *spelling = opcode == WEFT_OP_AND ? "&&" : opcode == WEFT_OP_OR ? "||" : "!=";
        return weft_c_format(emitter, "%s %s %s", left, spelling,
                             weft_c_parenthesized(emitter, operands[1]));
    }
    if (opcode != WEFT_OP_NOT) {
        return weft_c_infix(emitter, opcode, operands);
    }
    return weft_c_cast(emitter, type,
                       weft_c_format(emitter, "~%s", weft_c_parenthesized(emitter, operands[0])));
}

static const char *convert_expression(WeftEmitter *emitter, const WeftType *from,
                                      const WeftType *to, const char *operand)
{
    if (to->kind == WEFT_BOOL) {
        return weft_c_format(emitter, "%s != 0", weft_c_parenthesized(emitter, operand));
    }
    if (!weft_is_float(from) || weft_is_float(to)) {
        return weft_c_cast(emitter, to, operand);
    }
    const WeftType *first = to;
    if (to->kind == WEFT_U32 || weft_type_bits(to) < 32) {
        first = weft_scalar_type(to->kind == WEFT_U32 ? WEFT_I64 : WEFT_I32);
    }
    const char *integer =
        weft_c_format(emitter, "wf_%s_from_%s(%s)", weft_c_type_suffix(emitter->file, first),
                      weft_c_type_suffix(emitter->file, from), operand);
    return first == to ? integer : weft_c_cast(emitter, to, integer);
}

static const char *bitcast_expression(WeftEmitter *emitter, const WeftType *from,
                                      const WeftType *to, const char *operand)
{
    if (weft_is_float(from)) {
        operand = weft_c_format(emitter, "wf_bits_of_%s(%s)",
                                weft_c_type_suffix(emitter->file, from), operand);
    }
    if (weft_is_float(to)) {
        return weft_c_format(emitter, "wf_bits_to_%s(%s)", weft_c_type_suffix(emitter->file, to),
                             operand);
    }
    return weft_c_cast(emitter, to, operand);
}

const char *weft_c_scalar_expression(WeftEmitter *emitter, const WeftOp *op, const char **operands)
{
    const WeftType *type = weft_lane_type(op->operands.items[0]->type);
    const WeftType *result_type = weft_lane_type(op->results.items[0]->type);
    switch (op->opcode) {
    case WEFT_OP_SELECT:
        if (weft_is_integer(result_type)) {
            return weft_c_runtime_call(emitter, op->opcode, result_type, operands);
        }
        return weft_c_format(emitter, "%s ? %s : %s", weft_c_parenthesized(emitter, operands[0]),
                             weft_c_parenthesized(emitter, operands[1]),
                             weft_c_parenthesized(emitter, operands[2]));
    case WEFT_OP_CONVERT:
        return convert_expression(emitter, type, result_type, operands[0]);
    case WEFT_OP_BITCAST:
        return bitcast_expression(emitter, type, result_type, operands[0]);
    default:
        break;
    }
    switch (weft_op_info(op->opcode)->signature) {
    case WEFT_SIGNATURE_COMPARE:
        return weft_c_infix(emitter, op->opcode, operands);
    case WEFT_SIGNATURE_LOGICAL:
        return logical_expression(emitter, op->opcode, type, operands);
    default:
        return weft_is_float(type) ? float_expression(emitter, op, type, operands)
                                   : integer_expression(emitter, op, type, operands);
    }
}
