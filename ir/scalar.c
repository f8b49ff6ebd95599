/* What each arithmetic op computes. backends/runtime/scalar.h says the same for generated C. */
#include "ir/scalar.h"

#include <assert.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

WeftScalar weft_scalar_wrap(const WeftType *type, uint64_t bits)
{
    if (type->kind == WEFT_BOOL) {
        return (WeftScalar){.bits = bits & 1};
    }
    uint64_t sign = (uint64_t)1 << (weft_type_bits(type) - 1);
    bits &= sign * 2 - 1;
    return (WeftScalar){.bits = weft_is_signed(type) ? (bits ^ sign) - sign : bits};
}

WeftScalar weft_scalar_lowest(const WeftType *type)
{
    if (weft_is_float(type)) {
        return (WeftScalar){.real = -INFINITY};
    }
    uint64_t sign = (uint64_t)1 << (weft_type_bits(type) - 1);
    return weft_scalar_wrap(type, weft_is_signed(type) ? sign : 0);
}

WeftScalar weft_scalar_highest(const WeftType *type)
{
    if (weft_is_float(type)) {
        return (WeftScalar){.real = INFINITY};
    }
    return weft_scalar_wrap(type, ~weft_scalar_lowest(type).bits);
}

static bool is_less(const WeftType *type, WeftScalar a, WeftScalar b)
{
    if (weft_is_float(type)) {
        return a.real < b.real;
    }
    return weft_is_signed(type) ? a.integer < b.integer : a.bits < b.bits;
}

static bool is_equal(const WeftType *type, WeftScalar a, WeftScalar b)
{
    return weft_is_float(type) ? a.real == b.real : a.bits == b.bits;
}

static uint64_t divide(WeftOpcode opcode, const WeftType *type, WeftScalar a, WeftScalar b)
{
    bool wants_quotient = opcode == WEFT_OP_DIV || opcode == WEFT_OP_FLOOR_DIV;
    if (b.bits == 0) {
        return 0;
    }
    if (!weft_is_signed(type)) {
        return wants_quotient ? a.bits / b.bits : a.bits % b.bits;
    }
    if (b.integer == -1) {
        return wants_quotient ? 0 - a.bits : 0;
    }
    int64_t quotient = a.integer / b.integer;
    int64_t remainder = a.integer % b.integer;
    bool rounds_down = opcode == WEFT_OP_FLOOR_DIV || opcode == WEFT_OP_FLOOR_MOD;
    if (rounds_down && remainder != 0 && (remainder < 0) != (b.integer < 0)) {
        quotient--;
        remainder += b.integer;
    }
    return (uint64_t)(wants_quotient ? quotient : remainder);
}

static uint64_t power(const WeftType *type, WeftScalar base, WeftScalar exponent)
{
    if (weft_is_signed(type) && exponent.integer < 0 && base.integer != 1 && base.integer != -1) {
        return 0;
    }
    uint64_t result = 1;
    for (; exponent.bits != 0; exponent.bits >>= 1) {
        if (exponent.bits & 1) {
            result *= base.bits;
        }
        base.bits *= base.bits;
    }
    return result;
}

static uint64_t shift_right(const WeftType *type, WeftScalar a, uint64_t amount)
{
    uint64_t fill = weft_is_signed(type) && a.integer < 0 ? UINT64_MAX : 0;
    return amount >= weft_type_bits(type) ? fill : ((a.bits ^ fill) >> amount) ^ fill;
}

static uint64_t evaluate_integer(WeftOpcode opcode, const WeftType *type, WeftScalar a,
                                 WeftScalar b)
{
    switch (opcode) {
    case WEFT_OP_ADD:
        return a.bits + b.bits;
    case WEFT_OP_SUB:
        return a.bits - b.bits;
    case WEFT_OP_MUL:
        return a.bits * b.bits;
    case WEFT_OP_POW:
        return power(type, a, b);
    case WEFT_OP_NEG:
        return 0 - a.bits;
    case WEFT_OP_ABS:
        return weft_is_signed(type) && a.integer < 0 ? 0 - a.bits : a.bits;
    case WEFT_OP_AND:
        return a.bits & b.bits;
    case WEFT_OP_OR:
        return a.bits | b.bits;
    case WEFT_OP_XOR:
        return a.bits ^ b.bits;
    case WEFT_OP_NOT:
        return ~a.bits;
    case WEFT_OP_SHL:
        return b.bits >= weft_type_bits(type) ? 0 : a.bits << b.bits;
    case WEFT_OP_SHR:
        return shift_right(type, a, b.bits);
    default:
        return divide(opcode, type, a, b);
    }
}

/* For an f32, rounding these double results again gives the correctly rounded f32, because a
 * double has more than twice its digits. The others come from libm's function of the right type. */
static double evaluate_float(WeftOpcode opcode, bool single, const WeftScalar *operands)
{
    double a = operands[0].real;
    switch (opcode) {
    case WEFT_OP_ADD:
        return a + operands[1].real;
    case WEFT_OP_SUB:
        return a - operands[1].real;
    case WEFT_OP_MUL:
        return a * operands[1].real;
    case WEFT_OP_DIV:
        return a / operands[1].real;
    case WEFT_OP_REM:
        return fmod(a, operands[1].real);
    case WEFT_OP_NEG:
        return -a;
    case WEFT_OP_ABS:
        return fabs(a);
    case WEFT_OP_SQRT:
        return sqrt(a);
    case WEFT_OP_FLOOR:
        return floor(a);
    case WEFT_OP_CEIL:
        return ceil(a);
    case WEFT_OP_TRUNC:
        return trunc(a);
    case WEFT_OP_ROUND:
        return nearbyint(a);
    case WEFT_OP_FMA:
        return single ? fmaf((float)a, (float)operands[1].real, (float)operands[2].real)
                      : fma(a, operands[1].real, operands[2].real);
    case WEFT_OP_POW:
        return single ? powf((float)a, (float)operands[1].real) : pow(a, operands[1].real);
    case WEFT_OP_ATAN2:
        return single ? atan2f((float)a, (float)operands[1].real) : atan2(a, operands[1].real);
    case WEFT_OP_EXP:
        return single ? expf((float)a) : exp(a);
    case WEFT_OP_LOG:
        return single ? logf((float)a) : log(a);
    case WEFT_OP_SIN:
        return single ? sinf((float)a) : sin(a);
    case WEFT_OP_COS:
        return single ? cosf((float)a) : cos(a);
    case WEFT_OP_ASIN:
        return single ? asinf((float)a) : asin(a);
    case WEFT_OP_ACOS:
        return single ? acosf((float)a) : acos(a);
    default:
        assert(opcode == WEFT_OP_ATAN);
        return single ? atanf((float)a) : atan(a);
    }
}

static WeftScalar round_to(const WeftType *type, double real)
{
    return (WeftScalar){.real = type->kind == WEFT_F32 ? (float)real : real};
}

static uint64_t float_to_integer(const WeftType *to, double real)
{
    if (to->kind == WEFT_U64 && real >= 0x1p63 && real < 0x1p64) {
        return (uint64_t)real;
    }
    bool fits_in_i32 = weft_type_bits(to) < 32 || to->kind == WEFT_I32;
    double limit = fits_in_i32 ? 0x1p31 : 0x1p63;
    return (uint64_t)(int64_t)(real >= -limit && real < limit ? real : -limit);
}

static WeftScalar convert(const WeftType *from, const WeftType *to, WeftScalar value)
{
    if (to->kind == WEFT_BOOL) {
        return (WeftScalar){.bits = !is_equal(from, value, (WeftScalar){0})};
    }
    if (!weft_is_float(to)) {
        return weft_scalar_wrap(to, weft_is_float(from) ? float_to_integer(to, value.real)
                                                        : value.bits);
    }
    if (weft_is_float(from)) {
        return round_to(to, value.real);
    }
    /* Straight to the target type: by way of double, a long integer would be rounded twice. */
    if (to->kind == WEFT_F32) {
        return (WeftScalar){.real =
                                weft_is_signed(from) ? (float)value.integer : (float)value.bits};
    }
    return (WeftScalar){.real = weft_is_signed(from) ? (double)value.integer : (double)value.bits};
}

static WeftScalar bitcast(const WeftType *from, const WeftType *to, WeftScalar value)
{
    union {
        float real;
        uint32_t bits;
    } single;
    if (from->kind == WEFT_F32) {
        single.real = (float)value.real;
        value.bits = single.bits;
    }
    if (to->kind == WEFT_F32) {
        single.bits = (uint32_t)value.bits;
        return (WeftScalar){.real = single.real};
    }
    return to->kind == WEFT_F64 ? value : weft_scalar_wrap(to, value.bits);
}

WeftScalar weft_scalar_evaluate(WeftOpcode opcode, const WeftType *operand_type,
                                const WeftType *result_type, const WeftScalar *operands)
{
    const WeftType *type = operand_type;
    WeftScalar a = operands[0];
    WeftScalar b = weft_op_info(opcode)->operand_count > 1 ? operands[1] : a;
    switch (opcode) {
    case WEFT_OP_SELECT:
        return a.bits ? b : operands[2];
    case WEFT_OP_CONVERT:
        return convert(type, result_type, a);
    case WEFT_OP_BITCAST:
        return bitcast(type, result_type, a);
    case WEFT_OP_EQ:
        return (WeftScalar){.bits = is_equal(type, a, b)};
    case WEFT_OP_NE:
        return (WeftScalar){.bits = !is_equal(type, a, b)};
    case WEFT_OP_LT:
        return (WeftScalar){.bits = is_less(type, a, b)};
    case WEFT_OP_LE:
        return (WeftScalar){.bits = is_less(type, a, b) || is_equal(type, a, b)};
    case WEFT_OP_MIN:
        return is_less(type, b, a) || !is_equal(type, a, a) ? b : a;
    case WEFT_OP_MAX:
        return is_less(type, a, b) || !is_equal(type, a, a) ? b : a;
    default:
        break;
    }
    if (weft_is_float(type)) {
        return round_to(type, evaluate_float(opcode, type->kind == WEFT_F32, operands));
    }
    return weft_scalar_wrap(type, evaluate_integer(opcode, type, a, b));
}

static const char *float_text(WeftArena *arena, const WeftType *type, double real)
{
    if (isnan(real)) {
        return "nan";
    }
    if (isinf(real)) {
        return real < 0 ? "-inf" : "inf";
    }
    if (real == trunc(real) && fabs(real) < 1e7) {
        return weft_format(arena, "%.1f", real);
    }
    const char *text = NULL;
    for (int digits = 1; digits <= 17; digits++) {
        text = weft_format(arena, "%.*g", digits, real);
        if ((type->kind == WEFT_F32 ? strtof(text, NULL) : strtod(text, NULL)) == real) {
            break;
        }
    }
    return strpbrk(text, ".e") ? text : weft_format(arena, "%s.0", text);
}

const char *weft_scalar_text(WeftArena *arena, const WeftType *type, WeftScalar scalar)
{
    if (type->kind == WEFT_BOOL) {
        return scalar.bits ? "true" : "false";
    }
    if (weft_is_float(type)) {
        return float_text(arena, type, scalar.real);
    }
    if (weft_is_signed(type)) {
        return weft_format(arena, "%" PRId64, scalar.integer);
    }
    return weft_format(arena, "%" PRIu64, scalar.bits);
}
