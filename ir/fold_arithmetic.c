/* Identities of scalar arithmetic. None changes a result, the sign of a zero included. */
#include "ir/fold.h"

#include <math.h>

static WeftValue *fold_constants(const WeftOp *op)
{
    WeftScalar scalars[3];
    const WeftType *operand_type = NULL;
    for (size_t i = 0; i < op->operands.count; i++) {
        if (!weft_is_constant(op->operands.items[i])) {
            return NULL;
        }
        scalars[i] = op->operands.items[i]->constant;
        operand_type = op->operands.items[i]->type;
    }
    const WeftType *type = op->results.items[0]->type;
    return weft_constant(op->context, type,
                         weft_scalar_evaluate(op->opcode, operand_type, type, scalars));
}

static bool is_real(const WeftValue *value, double number)
{
    return weft_is_constant(value) && value->constant.real == number;
}

static WeftValue *fold_float(WeftBuilder *builder, WeftOpcode opcode, WeftValue *left,
                             WeftValue *right)
{
    bool scales = opcode == WEFT_OP_MUL || opcode == WEFT_OP_DIV || opcode == WEFT_OP_POW;
    if (scales && is_real(right, 1)) {
        return left;
    }
    if (opcode == WEFT_OP_POW && is_real(right, 2)) {
        return weft_build_binary(builder, WEFT_OP_MUL, left, left);
    }
    int exponent = 0;
    if (opcode == WEFT_OP_DIV && weft_is_constant(right) &&
        frexp(right->constant.real, &exponent) == 0.5 && exponent > -100 && exponent < 100) {
        /* The reciprocal of a power of two is exact. */
        WeftValue *reciprocal = weft_real(builder->context, right->type, 1 / right->constant.real);
        return weft_build_binary(builder, WEFT_OP_MUL, left, reciprocal);
    }
    return NULL;
}

static WeftValue *fold_equal_operands(WeftContext *context, WeftOpcode opcode, WeftValue *operand)
{
    switch (opcode) {
    case WEFT_OP_SUB:
    case WEFT_OP_XOR:
        return weft_number(context, operand->type, 0);
    case WEFT_OP_AND:
    case WEFT_OP_OR:
    case WEFT_OP_MIN:
    case WEFT_OP_MAX:
        return operand;
    case WEFT_OP_EQ:
    case WEFT_OP_LE:
        return weft_bool(context, true);
    case WEFT_OP_NE:
    case WEFT_OP_LT:
        return weft_bool(context, false);
    default:
        return NULL;
    }
}

static WeftValue *fold_constant_operand(WeftBuilder *builder, WeftOpcode opcode, WeftValue *left,
                                        WeftValue *right)
{
    bool zero = right->constant.bits == 0;
    bool one = right->constant.bits == 1;
    bool all_ones = right->constant.bits == weft_scalar_wrap(right->type, UINT64_MAX).bits;
    switch (opcode) {
    case WEFT_OP_ADD:
    case WEFT_OP_SUB:
    case WEFT_OP_XOR:
    case WEFT_OP_SHL:
    case WEFT_OP_SHR:
        return zero ? left : NULL;
    case WEFT_OP_MUL:
    case WEFT_OP_DIV:
    case WEFT_OP_FLOOR_DIV:
        return one ? left : zero ? right : NULL;
    case WEFT_OP_REM:
    case WEFT_OP_FLOOR_MOD:
        return zero || one ? weft_number(builder->context, left->type, 0) : NULL;
    case WEFT_OP_POW:
        if (right->constant.bits == 2) {
            return weft_build_binary(builder, WEFT_OP_MUL, left, left);
        }
        return one ? left : NULL;
    case WEFT_OP_AND:
        return all_ones ? left : zero ? right : NULL;
    case WEFT_OP_OR:
        return zero ? left : all_ones ? right : NULL;
    default:
        return NULL;
    }
}

/* Rounding down makes division by a power of two a shift, for negative dividends too. */
static WeftValue *fold_floor_division(WeftBuilder *builder, WeftOpcode opcode, WeftValue *left,
                                      const WeftValue *right)
{
    int64_t divisor = right->constant.integer;
    if (!weft_is_constant(right) || divisor <= 0 || (divisor & (divisor - 1)) != 0) {
        return NULL;
    }
    if (opcode == WEFT_OP_FLOOR_MOD) {
        WeftValue *mask = weft_number(builder->context, left->type, divisor - 1);
        return weft_build_binary(builder, WEFT_OP_AND, left, mask);
    }
    WeftValue *amount = weft_number(builder->context, left->type, ilogb((double)divisor));
    return weft_build_binary(builder, WEFT_OP_SHR, left, amount);
}

/* The constant that `op` adds to its first operand, if it adds or subtracts a small one. */
static bool constant_offset(const WeftOp *op, int64_t *offset)
{
    if (!op || (op->opcode != WEFT_OP_ADD && op->opcode != WEFT_OP_SUB)) {
        return false;
    }
    const WeftValue *right = op->operands.items[1];
    int64_t number = right->constant.integer;
    if (!weft_is_constant(right) || !weft_is_signed(right->type) || number < INT32_MIN ||
        number > INT32_MAX) {
        return false;
    }
    *offset = op->opcode == WEFT_OP_ADD ? number : -number;
    return true;
}

/* (x + a) + b, with constants added or subtracted. */
static WeftValue *fold_offsets(WeftBuilder *builder, const WeftOp *op)
{
    const WeftOp *inner = op->operands.items[0]->op;
    int64_t outer_offset = 0;
    int64_t inner_offset = 0;
    if (!constant_offset(op, &outer_offset) || !constant_offset(inner, &inner_offset)) {
        return NULL;
    }
    WeftValue *base = inner->operands.items[0];
    int64_t sum = outer_offset + inner_offset;
    int64_t magnitude = sum < 0 ? -sum : sum;
    WeftOpcode opcode = sum < 0 ? WEFT_OP_SUB : WEFT_OP_ADD;
    WeftValue *offset = weft_number(builder->context, base->type, magnitude);
    if ((op->flags & inner->flags & WEFT_FLAG_EXACT) && weft_is_number(offset, magnitude)) {
        return weft_build_exact(builder, opcode, base, offset);
    }
    return weft_build_binary(builder, opcode, base, offset);
}

/* (a + b) - b, (a + b) - a, (a - b) + b and b + (a - b). */
static WeftValue *fold_cancellation(WeftOpcode opcode, const WeftValue *left,
                                    const WeftValue *right)
{
    const WeftOp *inner = weft_defined_by(left, opcode == WEFT_OP_SUB ? WEFT_OP_ADD : WEFT_OP_SUB);
    if (inner && inner->operands.items[1] == right) {
        return inner->operands.items[0];
    }
    if (opcode == WEFT_OP_SUB) {
        return inner && inner->operands.items[0] == right ? inner->operands.items[1] : NULL;
    }
    inner = weft_defined_by(right, WEFT_OP_SUB);
    return inner && inner->operands.items[1] == left ? inner->operands.items[0] : NULL;
}

static WeftValue *fold_integer(WeftBuilder *builder, const WeftOp *op)
{
    WeftOpcode opcode = op->opcode;
    WeftValue *left = op->operands.items[0];
    WeftValue *right = op->operands.items[1];
    WeftValue *folded = NULL;
    if (left == right) {
        folded = fold_equal_operands(op->context, opcode, left);
    } else if (weft_is_constant(right)) {
        folded = fold_constant_operand(builder, opcode, left, right);
    }
    if (!folded && (opcode == WEFT_OP_FLOOR_DIV || opcode == WEFT_OP_FLOOR_MOD)) {
        folded = fold_floor_division(builder, opcode, left, right);
    }
    if (!folded && (opcode == WEFT_OP_ADD || opcode == WEFT_OP_SUB)) {
        folded = fold_cancellation(opcode, left, right);
    }
    return folded ? folded : fold_offsets(builder, op);
}

static WeftValue *fold_not(WeftBuilder *builder, const WeftValue *operand)
{
    const WeftOp *inner = operand->op;
    if (!inner || !weft_opcode_has(inner->opcode, WEFT_TRAIT_LANEWISE)) {
        return NULL;
    }
    WeftValue **operands = inner->operands.items;
    switch (inner->opcode) {
    case WEFT_OP_NOT:
        return operands[0];
    case WEFT_OP_EQ:
        return weft_build_binary(builder, WEFT_OP_NE, operands[0], operands[1]);
    case WEFT_OP_NE:
        return weft_build_binary(builder, WEFT_OP_EQ, operands[0], operands[1]);
    case WEFT_OP_LT:
    case WEFT_OP_LE:
        if (weft_is_float(operands[0]->type)) {
            return NULL;
        }
        return weft_build_binary(builder, inner->opcode == WEFT_OP_LT ? WEFT_OP_LE : WEFT_OP_LT,
                                 operands[1], operands[0]);
    default:
        return NULL;
    }
}

static WeftValue *fold_logical_select(WeftBuilder *builder, WeftValue *condition, WeftValue *chosen,
                                      WeftValue *otherwise)
{
    if (weft_is_number(otherwise, false)) {
        return weft_build_binary(builder, WEFT_OP_AND, condition, chosen);
    }
    if (weft_is_number(chosen, true)) {
        return weft_build_binary(builder, WEFT_OP_OR, condition, otherwise);
    }
    if (weft_is_constant(chosen) || weft_is_constant(otherwise)) {
        WeftValue *opposite = weft_build_unary(builder, WEFT_OP_NOT, condition);
        return weft_build_select(builder, opposite, otherwise, chosen);
    }
    return NULL;
}

static WeftValue *fold_extreme(WeftBuilder *builder, const WeftOp *test, const WeftValue *chosen,
                               const WeftValue *otherwise)
{
    if (!test || (test->opcode != WEFT_OP_LT && test->opcode != WEFT_OP_LE)) {
        return NULL;
    }
    WeftValue *smaller = test->operands.items[0];
    WeftValue *larger = test->operands.items[1];
    if (chosen == smaller && otherwise == larger) {
        return weft_build_binary(builder, WEFT_OP_MIN, smaller, larger);
    }
    if (chosen == larger && otherwise == smaller) {
        return weft_build_binary(builder, WEFT_OP_MAX, smaller, larger);
    }
    return NULL;
}

static bool is_carried(const WeftValue *value)
{
    const WeftOp *loop = value->region ? value->region->owner : NULL;
    return loop && loop->opcode == WEFT_OP_FOR && value->index > 0;
}

/* c ? a + x : a is a + (c ? x : 0), which takes the choice out of a running total's dependence
 * chain. */
static WeftValue *fold_conditional_step(WeftBuilder *builder, WeftValue *condition,
                                        const WeftValue *chosen, WeftValue *otherwise)
{
    const WeftOp *step = chosen->op;
    if (!step || !is_carried(otherwise) || step->operands.count != 2 ||
        step->operands.items[0] != otherwise) {
        return NULL;
    }
    WeftScalar identity = {0};
    if (step->opcode == WEFT_OP_MIN || step->opcode == WEFT_OP_MAX) {
        identity = step->opcode == WEFT_OP_MIN ? weft_scalar_highest(chosen->type)
                                               : weft_scalar_lowest(chosen->type);
    } else if (step->opcode != WEFT_OP_ADD) {
        return NULL;
    }
    WeftValue *amount = weft_build_select(builder, condition, step->operands.items[1],
                                          weft_constant(builder->context, chosen->type, identity));
    return weft_build_binary(builder, step->opcode, otherwise, amount);
}

static WeftValue *fold_select(WeftBuilder *builder, WeftValue *condition, WeftValue *chosen,
                              WeftValue *otherwise)
{
    if (weft_is_constant(condition) || chosen == otherwise) {
        return weft_is_number(condition, false) ? otherwise : chosen;
    }
    if (chosen->type->kind == WEFT_BOOL) {
        return fold_logical_select(builder, condition, chosen, otherwise);
    }
    if (!weft_is_integer(chosen->type)) {
        return NULL;
    }
    WeftValue *extreme = fold_extreme(builder, condition->op, chosen, otherwise);
    return extreme ? extreme : fold_conditional_step(builder, condition, chosen, otherwise);
}

static WeftValue *fold_convert(WeftBuilder *builder, const WeftOp *op)
{
    WeftValue *operand = op->operands.items[0];
    const WeftType *type = op->results.items[0]->type;
    if (operand->type == type) {
        return operand;
    }
    const WeftOp *inner = weft_defined_by(operand, WEFT_OP_CONVERT);
    if (!inner || !weft_is_integer(type) || !weft_convert_keeps_value(inner)) {
        return NULL;
    }
    WeftValue *original = inner->operands.items[0];
    if (weft_convert_keeps_value(op)) {
        return weft_build_convert_exact(builder, original, type);
    }
    return weft_build_convert(builder, original, type);
}

/* A constant goes to the right, so that each identity is written once. */
static void order_operands(WeftOp *op)
{
    WeftValue *left = op->operands.items[0];
    bool tells_zeros_apart =
        weft_is_float(left->type) && (op->opcode == WEFT_OP_MIN || op->opcode == WEFT_OP_MAX);
    if (weft_opcode_has(op->opcode, WEFT_TRAIT_COMMUTES) && weft_is_constant(left) &&
        !tells_zeros_apart) {
        weft_op_set_operand(op, 0, op->operands.items[1]);
        weft_op_set_operand(op, 1, left);
    }
}

WeftValue *weft_fold_arithmetic(WeftBuilder *builder, WeftOp *op)
{
    WeftValue **operands = op->operands.items;
    /* The compiler's libm need not round as the program's own functions do. */
    if (weft_opcode_has(op->opcode, WEFT_TRAIT_INEXACT) || !weft_is_scalar(operands[0]->type)) {
        return NULL;
    }
    WeftValue *constant = fold_constants(op);
    if (constant) {
        return constant;
    }
    switch (op->opcode) {
    case WEFT_OP_NOT:
        return fold_not(builder, operands[0]);
    case WEFT_OP_SELECT:
        return fold_select(builder, operands[0], operands[1], operands[2]);
    case WEFT_OP_CONVERT:
        return fold_convert(builder, op);
    default:
        break;
    }
    if (op->operands.count != 2) {
        return NULL;
    }
    order_operands(op);
    if (weft_is_float(operands[0]->type)) {
        return fold_float(builder, op->opcode, operands[0], operands[1]);
    }
    return fold_integer(builder, op);
}
