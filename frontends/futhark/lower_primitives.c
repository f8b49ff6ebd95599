/* Lowering the built-in operations on scalars, and equality. */
#include <math.h>

#include "frontends/futhark/lower.h"

WeftValue *futhark_binary(Lowerer *lowerer, WeftOpcode opcode, WeftValue *left, WeftValue *right)
{
    return weft_build_binary(&lowerer->builder, opcode, left, right);
}

WeftValue *futhark_exact(Lowerer *lowerer, WeftOpcode opcode, WeftValue *left, WeftValue *right)
{
    return weft_build_exact(&lowerer->builder, opcode, left, right);
}

WeftValue *futhark_i64(Lowerer *lowerer, int64_t number)
{
    return weft_i64(lowerer->context, number);
}

static WeftValue *number_like(Lowerer *lowerer, const WeftValue *model, int64_t number)
{
    return weft_number(lowerer->context, model->type, number);
}

static WeftValue *as_unsigned(Lowerer *lowerer, WeftValue *value)
{
    const WeftType *type = weft_integer_type(weft_type_bits(value->type), false);
    return weft_build_convert(&lowerer->builder, value, type);
}

/* Widening to an unsigned type never extends the sign. */
static WeftValue *convert(Lowerer *lowerer, WeftValue *value, const WeftType *type)
{
    if (weft_is_signed(value->type) && weft_is_unsigned(type) &&
        weft_type_bits(type) > weft_type_bits(value->type)) {
        value = as_unsigned(lowerer, value);
    }
    return weft_build_convert(&lowerer->builder, value, type);
}

static WeftValue *divide(Lowerer *lowerer, WeftOpcode opcode, WeftValue *left, WeftValue *right)
{
    if (weft_is_integer(right->type)) {
        futhark_check(lowerer,
                      futhark_binary(lowerer, WEFT_OP_NE, right, number_like(lowerer, right, 0)),
                      "division of {} by zero", WEFT_VALUES(left));
    }
    /* Only signed integers can round in two ways. */
    if (!weft_is_signed(right->type)) {
        opcode = opcode == WEFT_OP_FLOOR_DIV || opcode == WEFT_OP_DIV ? WEFT_OP_DIV : WEFT_OP_REM;
    }
    return futhark_binary(lowerer, opcode, left, right);
}

static WeftValue *power(Lowerer *lowerer, WeftValue *base, WeftValue *exponent)
{
    if (weft_is_signed(exponent->type)) {
        WeftValue *zero = number_like(lowerer, exponent, 0);
        futhark_check(lowerer, futhark_binary(lowerer, WEFT_OP_LE, zero, exponent),
                      "integer raised to the negative power {}", WEFT_VALUES(exponent));
    }
    return futhark_binary(lowerer, WEFT_OP_POW, base, exponent);
}

/* Zero and NaN are their own signs. */
static WeftValue *sign(Lowerer *lowerer, WeftValue *value)
{
    WeftBuilder *builder = &lowerer->builder;
    WeftValue *zero = number_like(lowerer, value, 0);
    WeftValue *is_negative = futhark_binary(lowerer, WEFT_OP_LT, value, zero);
    WeftValue *is_positive = futhark_binary(lowerer, WEFT_OP_LT, zero, value);
    WeftValue *unless_positive =
        weft_build_select(builder, is_negative, number_like(lowerer, value, -1), value);
    return weft_build_select(builder, is_positive, number_like(lowerer, value, 1), unless_positive);
}

/* Of two scalars, or two arrays of one shape. */
static WeftValue *elements_equal(Lowerer *lowerer, WeftValue *left, WeftValue *right)
{
    if (left->type->rank == 0) {
        return futhark_binary(lowerer, WEFT_OP_EQ, left, right);
    }
    WeftValue *length = futhark_dim(lowerer, left, 0);
    WeftOp *all = weft_build_loop(&lowerer->builder, WEFT_OP_REDUCE, futhark_i64(lowerer, 0),
                                  length, WEFT_VALUES(weft_bool(lowerer->context, true)));
    all->flags |= WEFT_FLAG_COMMUTATIVE;
    WeftValues step = futhark_enter_region(lowerer, all, 0);
    WeftValues rows =
        futhark_rows_at(lowerer, WEFT_VALUES(left, right), WEFT_VALUES(step.items[0]));
    WeftValue *equal = elements_equal(lowerer, rows.items[0], rows.items[1]);
    futhark_yield(lowerer, WEFT_VALUES(futhark_binary(lowerer, WEFT_OP_AND, step.items[1], equal)));
    WeftValues parts = futhark_enter_region(lowerer, all, 1);
    futhark_yield(
        lowerer, WEFT_VALUES(futhark_binary(lowerer, WEFT_OP_AND, parts.items[0], parts.items[1])));
    return all->results.items[0];
}

static WeftValue *leaves_equal(Lowerer *lowerer, WeftValue *left, WeftValue *right)
{
    WeftValues left_extents = futhark_extents(lowerer, left);
    WeftValue *same_shape =
        futhark_same_extents(lowerer, left_extents, futhark_extents(lowerer, right));
    if (weft_is_constant(same_shape)) {
        return weft_is_number(same_shape, true) ? elements_equal(lowerer, left, right) : same_shape;
    }
    WeftOp *branch = weft_build_if(&lowerer->builder, same_shape);
    futhark_enter_region(lowerer, branch, 0);
    futhark_yield(lowerer, WEFT_VALUES(elements_equal(lowerer, left, right)));
    futhark_enter_region(lowerer, branch, 1);
    futhark_yield(lowerer, WEFT_VALUES(weft_bool(lowerer->context, false)));
    return weft_finish_if(branch).items[0];
}

static WeftValue *compare(Lowerer *lowerer, WeftOpcode opcode, WeftValues left, WeftValues right)
{
    if (left.count == 1 && left.items[0]->type->rank == 0) {
        return futhark_binary(lowerer, opcode, left.items[0], right.items[0]);
    }
    WeftValue *equal = weft_bool(lowerer->context, true);
    for (size_t i = 0; i < left.count; i++) {
        equal = futhark_binary(lowerer, WEFT_OP_AND, equal,
                               leaves_equal(lowerer, left.items[i], right.items[i]));
    }
    return opcode == WEFT_OP_EQ ? equal : weft_build_unary(&lowerer->builder, WEFT_OP_NOT, equal);
}

/* A unary operation has its operand as both `left` and `right`. */
static WeftValue *scalar_operation(Lowerer *lowerer, const Primitive *primitive, WeftValue *left,
                                   WeftValue *right)
{
    WeftBuilder *builder = &lowerer->builder;
    switch (primitive->kind) {
    case PRIMITIVE_SWAPPED:
        return futhark_binary(lowerer, primitive->opcode, right, left);
    case PRIMITIVE_DIVIDE:
        return divide(lowerer, primitive->opcode, left, right);
    case PRIMITIVE_POWER:
        return power(lowerer, left, right);
    case PRIMITIVE_NEGATE:
        /* Unlike `neg`, this never gives a negative zero. */
        return futhark_binary(lowerer, WEFT_OP_SUB, number_like(lowerer, left, 0), left);
    case PRIMITIVE_SIGN:
        return sign(lowerer, left);
    case PRIMITIVE_IS_NAN:
        return futhark_binary(lowerer, WEFT_OP_NE, left, left);
    case PRIMITIVE_IS_INFINITE:
        return futhark_binary(lowerer, WEFT_OP_EQ, weft_build_unary(builder, WEFT_OP_ABS, left),
                              weft_real(lowerer->context, left->type, INFINITY));
    case PRIMITIVE_CONVERT:
        return convert(lowerer, left, weft_scalar_type(primitive->scalar));
    default:
        return primitive->arity == 1 ? weft_build_unary(builder, primitive->opcode, left)
                                     : futhark_binary(lowerer, primitive->opcode, left, right);
    }
}

static WeftValue *unsigned_operation(Lowerer *lowerer, const Primitive *primitive, WeftValue *left,
                                     WeftValue *right)
{
    WeftValue *unsigned_left = as_unsigned(lowerer, left);
    WeftValue *result =
        scalar_operation(lowerer, primitive, unsigned_left, as_unsigned(lowerer, right));
    return result->type->kind == WEFT_BOOL
               ? result
               : weft_build_convert(&lowerer->builder, result, left->type);
}

static WeftValues make_opaque(Lowerer *lowerer, WeftValues leaves)
{
    WeftValues hidden = {0};
    for (size_t i = 0; i < leaves.count; i++) {
        WEFT_PUSH(lowerer->arena, &hidden,
                  weft_build_unary(&lowerer->builder, WEFT_OP_OPAQUE, leaves.items[i]));
    }
    return hidden;
}

WeftValues futhark_lower_primitive(Lowerer *lowerer, const Term *call, const Primitive *primitive,
                                   ValueLists arguments)
{
    WeftValues first = arguments.items[0];
    WeftValues last = arguments.items[arguments.count - 1];
    switch (primitive->kind) {
    case PRIMITIVE_EQUALITY:
        return futhark_one_leaf(lowerer, compare(lowerer, primitive->opcode, first, last));
    case PRIMITIVE_OPAQUE:
        return make_opaque(lowerer, first);
    case PRIMITIVE_SHAPE:
    case PRIMITIVE_IOTA:
    case PRIMITIVE_REPLICATE:
    case PRIMITIVE_COPY:
    case PRIMITIVE_SCATTER:
        return futhark_lower_array_primitive(lowerer, call, primitive->kind, arguments);
    default:
        break;
    }
    WeftValue *result = primitive->reads_unsigned
                            ? unsigned_operation(lowerer, primitive, first.items[0], last.items[0])
                            : scalar_operation(lowerer, primitive, first.items[0], last.items[0]);
    return futhark_one_leaf(lowerer, result);
}
