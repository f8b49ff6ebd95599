/* Vector arithmetic as C expressions, on runtime/vector.h. What has no vector form runs lane by
 * lane. */
#include "backends/emitter.h"

static const WeftType *integers_like(WeftEmitter *emitter, const WeftType *vector, size_t bits,
                                     bool is_signed)
{
    return weft_vector_type(emitter->file->context, weft_integer_type(bits, is_signed),
                            vector->lanes);
}

/* What a comparison of such vectors gives, and what a choice between them takes. */
static const WeftType *natural_mask(WeftEmitter *emitter, const WeftType *vector)
{
    if (vector->element->kind == WEFT_BOOL) {
        return weft_c_mask_type(emitter->file, vector->lanes);
    }
    return integers_like(emitter, vector, weft_type_bits(vector->element), true);
}

static const char *convert_lanes(WeftEmitter *emitter, const char *vector, const WeftType *to)
{
    return weft_c_format(emitter, "__builtin_convertvector(%s, %s)", vector,
                         weft_c_type(emitter->file, to));
}

/* The width doubles or halves at each step: GCC takes a longer step one lane at a time. */
const char *weft_c_convert_integers(WeftEmitter *emitter, const char *vector, const WeftType *from,
                                    const WeftType *to)
{
    size_t bits = weft_type_bits(from->element);
    size_t wanted = weft_type_bits(to->element);
    while (bits != wanted) {
        bits = bits < wanted ? bits * 2 : bits / 2;
        from = integers_like(emitter, from, bits, weft_is_signed(from->element));
        vector = convert_lanes(emitter, vector, from);
    }
    return from == to ? vector : weft_c_cast(emitter, to, vector);
}

const char *weft_c_mask_for(WeftEmitter *emitter, const WeftValue *mask, const WeftType *type)
{
    return weft_c_convert_integers(emitter, weft_c_value(emitter, mask),
                                   natural_mask(emitter, mask->type), natural_mask(emitter, type));
}

const char *weft_c_mask_from(WeftEmitter *emitter, const char *comparison, const WeftType *type)
{
    const WeftType *natural = natural_mask(emitter, type);
    return weft_c_convert_integers(emitter, weft_c_cast(emitter, natural, comparison), natural,
                                   weft_c_mask_type(emitter->file, type->lanes));
}

const char *weft_c_lane(WeftEmitter *emitter, const WeftValue *value, const char *lane)
{
    const char *whole = weft_c_value(emitter, value);
    if (value->type->kind != WEFT_VECTOR) {
        return whole;
    }
    const char *grouped = whole[0] == '(' || whole[0] == '~' ? weft_c_format(emitter, "(%s)", whole)
                                                             : weft_c_operand(emitter, value);
    return weft_c_format(emitter, "%s[%s]%s", grouped, lane,
                         value->type->element->kind == WEFT_BOOL ? " != 0" : "");
}

static const char *convert_from_float(WeftEmitter *emitter, const char *vector,
                                      const WeftType *from, const WeftType *to)
{
    if (weft_is_float(to->element)) {
        return convert_lanes(emitter, vector, to);
    }
    size_t bits = to->element->kind == WEFT_I64 ? 64 : 32;
    const WeftType *whole = integers_like(emitter, to, bits, true);
    const char *confined = weft_c_format(emitter, "wf_confine_%s(%s, 0x1p%zu)",
                                         weft_c_type_suffix(emitter->file, from), vector, bits - 1);
    return weft_c_convert_integers(emitter, convert_lanes(emitter, confined, whole), whole, to);
}

static const char *convert_expression(WeftEmitter *emitter, const WeftValue *operand,
                                      const WeftType *to)
{
    const WeftType *from = operand->type;
    const char *vector = weft_c_value(emitter, operand);
    if (to->element->kind == WEFT_BOOL) {
        return weft_c_mask_from(
            emitter, weft_c_format(emitter, "%s != 0", weft_c_operand(emitter, operand)), from);
    }
    if (weft_is_float(from->element)) {
        return convert_from_float(emitter, vector, from, to);
    }
    if (from->element->kind == WEFT_BOOL) {
        from = natural_mask(emitter, from);
        vector = weft_c_format(emitter, "%s & 1", weft_c_operand(emitter, operand));
    }
    if (!weft_is_float(to->element)) {
        return weft_c_convert_integers(emitter, vector, from, to);
    }
    if (weft_type_bits(from->element) < 32) {
        vector =
            weft_c_convert_integers(emitter, vector, from, integers_like(emitter, from, 32, true));
    }
    return convert_lanes(emitter, vector, to);
}

/* The divisor is a positive constant in every lane. */
static const char *division_expression(WeftEmitter *emitter, const WeftOp *op,
                                       const char **operands)
{
    const WeftType *type = op->operands.items[0]->type;
    WeftOpcode opcode = weft_c_plain_division(op->opcode, type->element);
    if (opcode == WEFT_OP_DIV || opcode == WEFT_OP_REM) {
        return weft_c_infix(emitter, opcode, operands);
    }
    const char *by_scalar[] = {operands[0], weft_c_lane(emitter, op->operands.items[1], "0")};
    return weft_c_runtime_call(emitter, opcode, type, by_scalar);
}

static const char *integer_expression(WeftEmitter *emitter, const WeftOp *op, const char **operands)
{
    const WeftType *type = op->operands.items[0]->type;
    switch (op->opcode) {
    case WEFT_OP_DIV:
    case WEFT_OP_REM:
    case WEFT_OP_FLOOR_DIV:
    case WEFT_OP_FLOOR_MOD:
        return division_expression(emitter, op, operands);
    case WEFT_OP_ABS:
        return weft_is_unsigned(type->element)
                   ? operands[0]
                   : weft_c_runtime_call(emitter, op->opcode, type, operands);
    default:
        return weft_c_runtime_call(emitter, op->opcode, type, operands);
    }
}

static const char *float_expression(WeftEmitter *emitter, const WeftOp *op, const char **operands)
{
    switch (op->opcode) {
    case WEFT_OP_ADD:
    case WEFT_OP_SUB:
    case WEFT_OP_MUL:
    case WEFT_OP_DIV:
    case WEFT_OP_NEG:
        return weft_c_scalar_expression(emitter, op, operands);
    default:
        return weft_c_runtime_call(emitter, op->opcode, op->operands.items[0]->type, operands);
    }
}

static const char *compare_expression(WeftEmitter *emitter, const WeftOp *op, const char **operands)
{
    const WeftType *type = op->operands.items[0]->type;
    /* True is -1 in a mask, which turns the order round. */
    const char *swapped[] = {operands[1], operands[0]};
    const char *comparison =
        weft_c_infix(emitter, op->opcode, type->element->kind == WEFT_BOOL ? swapped : operands);
    return weft_c_mask_from(emitter, comparison, type);
}

static const char *lanewise_expression(WeftEmitter *emitter, const WeftOp *op)
{
    const WeftType *type = op->results.items[0]->type;
    const char *operands[3] = {"", "", ""};
    for (size_t i = 0; i < op->operands.count; i++) {
        operands[i] = weft_c_value(emitter, op->operands.items[i]);
    }
    switch (op->opcode) {
    case WEFT_OP_SELECT:
        operands[0] = weft_c_mask_for(emitter, op->operands.items[0], type);
        return weft_c_runtime_call(emitter, op->opcode, type, operands);
    case WEFT_OP_CONVERT:
        return convert_expression(emitter, op->operands.items[0], type);
    case WEFT_OP_BITCAST:
        return weft_c_cast(emitter, type, operands[0]);
    case WEFT_OP_NOT:
        return weft_c_format(emitter, "~%s", weft_c_parenthesized(emitter, operands[0]));
    default:
        break;
    }
    switch (weft_op_info(op->opcode)->signature) {
    case WEFT_SIGNATURE_COMPARE:
        return compare_expression(emitter, op, operands);
    case WEFT_SIGNATURE_LOGICAL:
        return weft_c_infix(emitter, op->opcode, operands);
    default:
        return weft_is_float(type->element) ? float_expression(emitter, op, operands)
                                            : integer_expression(emitter, op, operands);
    }
}

/* A scalar expression as a lane of `vector` holds it. */
static const char *as_lane(WeftEmitter *emitter, const WeftType *vector, const char *scalar)
{
    if (vector->element->kind != WEFT_BOOL) {
        return scalar;
    }
    return weft_c_format(emitter, "%s ? -1 : 0", weft_c_parenthesized(emitter, scalar));
}

static const char *pack_expression(WeftEmitter *emitter, const WeftOp *op)
{
    const WeftType *type = op->results.items[0]->type;
    WeftText lanes = {.arena = emitter->arena};
    for (size_t i = 0; i < op->operands.count; i++) {
        weft_text_printf(&lanes, "%s%s", i > 0 ? ", " : "",
                         as_lane(emitter, type, weft_c_value(emitter, op->operands.items[i])));
    }
    return weft_c_format(emitter, "(%s){%s}", weft_c_type(emitter->file, type),
                         weft_text_string(&lanes));
}

const char *weft_c_vector_expression(WeftEmitter *emitter, const WeftOp *op)
{
    const WeftValue *first = op->operands.items[0];
    const WeftType *type = op->results.items[0]->type;
    const char *operand = weft_c_value(emitter, first);
    switch (op->opcode) {
    case WEFT_OP_SPLAT:
        operand = as_lane(emitter, type, operand);
        return weft_c_runtime_call(emitter, op->opcode, type, &operand);
    case WEFT_OP_PACK:
        return pack_expression(emitter, op);
    case WEFT_OP_LANE:
        return weft_c_lane(emitter, first, weft_c_value(emitter, op->operands.items[1]));
    case WEFT_OP_ANY:
        return weft_c_runtime_call(emitter, op->opcode, first->type, &operand);
    default:
        return lanewise_expression(emitter, op);
    }
}

void weft_c_emit_by_lanes(WeftEmitter *emitter, const WeftOp *op)
{
    const WeftValue *result = op->results.items[0];
    const char *operands[3] = {"", "", ""};
    for (size_t i = 0; i < op->operands.count; i++) {
        operands[i] = weft_c_lane(emitter, op->operands.items[i], "lane");
    }
    const char *name = weft_c_declare(emitter, result, NULL);
    weft_c_line(emitter, "for (int lane = 0; lane < %zu; lane++) {", result->type->lanes);
    weft_c_line(emitter, "%s[lane] = %s;", name,
                as_lane(emitter, result->type, weft_c_scalar_expression(emitter, op, operands)));
    weft_c_line(emitter, "}");
}
