/* exp, log, sin and cos, each as an argument reduction in the manner of Cody and Waite and a
 * polynomial. They use no table, no conversion, and no integer op but those that every SIMD unit
 * has at the float's own width. Arguments that the reduction cannot take go to libm.
 *
 * Each polynomial minimises the largest relative error of the whole function over the reduced
 * range (by the Remez exchange), which is then below a tenth of an ulp. */
#include "passes/math_kernels.h"

#include <math.h>

enum {
    MAX_TERMS = 10,
};

/* Ends at the first zero. A polynomial starts with its constant term, and a constant that is split
 * into a sum starts with its largest part. */
typedef double Terms[MAX_TERMS + 1];

typedef struct {
    unsigned fraction_bits;
    unsigned exponent_bias;
    Terms ln2;              /* the first part times any exponent is exact */
    double exp_limit;       /* below this magnitude, the result is a normal number */
    double exp_vanishes;    /* below this, the result is zero */
    Terms exp;              /* (exp(r) - 1 - r) / r^2, in r, for |r| <= ln(2)/2 */
    Terms log;              /* see log1p_excess */
    Terms sin;              /* (sin(r) - r) / r^3, in r^2, for |r| <= pi/4 */
    Terms cos;              /* (cos(r) - 1) / r^2, likewise */
    Terms half_pi_fused;    /* every part as wide as the type */
    Terms half_pi_unfused;  /* all but the last so short that their multiples are exact */
    double angle_limits[2]; /* up to which those two are precise enough: unfused, fused */
} Format;

static const Format single_format = {
    .fraction_bits = 23,
    .exponent_bias = 127,
    .ln2 = {0x1.62e4p-1, 0x1.7f7d1cp-20},
    .exp_limit = 87,
    .exp_vanishes = -104,
    .exp = {0x1.fffffcp-2, 0x1.55549p-3, 0x1.5558f4p-5, 0x1.123a6ap-7, 0x1.6a232cp-10},
    .log = {-0x1.fffff8p-2, 0x1.55555p-2, -0x1.000426p-2, 0x1.99a3f4p-3, -0x1.54277p-3,
            0x1.22719ap-3, -0x1.0f3754p-3, 0x1.084878p-3, -0x1.3830bap-4},
    .sin = {-0x1.555544p-3, 0x1.1106c6p-7, -0x1.991c28p-13},
    .cos = {-0x1p-1, 0x1.55554ap-5, -0x1.6c0c14p-10, 0x1.99de6ap-16},
    .half_pi_fused = {0x1.921fb6p+0, -0x1.777a5cp-25, -0x1.ee59dap-50},
    .half_pi_unfused = {0x1.922p+0, -0x1.2cp-18, 0x1.11p-26, 0x1.68c234p-39},
    .angle_limits = {0x1p12, 0x1p17},
};

static const Format double_format = {
    .fraction_bits = 52,
    .exponent_bias = 1023,
    .ln2 = {0x1.62e42fefa38p-1, 0x1.ef35793c7673p-45},
    .exp_limit = 708,
    .exp_vanishes = -746,
    .exp = {0x1.000000000000ap-1, 0x1.55555555554f9p-3, 0x1.55555555507f3p-5, 0x1.1111111127e46p-7,
            0x1.6c16c1844a8afp-10, 0x1.a01a0129c8541p-13, 0x1.a01999af1cacap-16,
            0x1.71df26023053p-19, 0x1.28adcd33059e9p-22, 0x1.ad7f40594bda3p-26},
    .log = {0x1.5555555555592p-1, 0x1.999999997fef1p-2, 0x1.24924941e4f1dp-2, 0x1.c71c521088c51p-3,
            0x1.74663dd86ae7p-3, 0x1.39a1cdf328c85p-3, 0x1.2f04e4d3bd86p-3},
    .sin = {-0x1.5555555555548p-3, 0x1.111111110f73p-7, -0x1.a01a019be921ep-13,
            0x1.71de35552c186p-19, -0x1.ae5e4b84c61ep-26, 0x1.5d8b55e89a919p-33},
    .cos = {-0x1p-1, 0x1.555555555554bp-5, -0x1.6c16c16c15014p-10, 0x1.a01a019c8ef77p-16,
            -0x1.27e4f7f163952p-22, 0x1.1ee9dba89d2d7p-29, -0x1.8fa66d60caa27p-37},
    .half_pi_fused = {0x1.921fb54442d18p+0, 0x1.1a62633145c07p-54, -0x1.f1976b7ed8fbcp-110},
    .half_pi_unfused = {0x1.921fb54p+0, 0x1.10b462p-30, -0x1.cb3b39ap-55, 0x1.45c06e0e68948p-86},
    .angle_limits = {0x1p24, 0x1p28},
};

typedef struct {
    WeftBuilder *builder;
    const Format *format;
    const WeftType *real_type;
    const WeftType *word_type; /* unsigned, and as wide */
    bool fused;
} Kernel;

/* Shorthands. */

static WeftValue *real(const Kernel *kernel, double number)
{
    return weft_real(kernel->builder->context, kernel->real_type, number);
}

static WeftValue *word(const Kernel *kernel, uint64_t bits)
{
    return weft_constant(kernel->builder->context, kernel->word_type,
                         weft_scalar_wrap(kernel->word_type, bits));
}

static WeftValue *apply(const Kernel *kernel, WeftOpcode opcode, WeftValue *left, WeftValue *right)
{
    return weft_build_binary(kernel->builder, opcode, left, right);
}

static WeftValue *bits_of(const Kernel *kernel, WeftValue *number)
{
    return weft_build_value(kernel->builder, WEFT_OP_BITCAST, kernel->word_type,
                            WEFT_VALUES(number));
}

static WeftValue *from_bits(const Kernel *kernel, WeftValue *bits)
{
    return weft_build_value(kernel->builder, WEFT_OP_BITCAST, kernel->real_type, WEFT_VALUES(bits));
}

static uint64_t constant_bits(const Kernel *kernel, double number)
{
    return bits_of(kernel, real(kernel, number))->constant.bits;
}

static WeftValue *named(const Kernel *kernel, const char *name, WeftValue *value)
{
    weft_suggest_name(value, weft_intern(kernel->builder->context, name));
    return value;
}

static WeftValue *multiply_add(const Kernel *kernel, WeftValue *left, WeftValue *right,
                               WeftValue *addend)
{
    if (kernel->fused) {
        return weft_build_value(kernel->builder, WEFT_OP_FMA, kernel->real_type,
                                WEFT_VALUES(left, right, addend));
    }
    return apply(kernel, WEFT_OP_ADD, apply(kernel, WEFT_OP_MUL, left, right), addend);
}

/* Shared steps. */

static WeftValue *polynomial(const Kernel *kernel, const double *terms, WeftValue *x)
{
    WeftValue *constant = real(kernel, terms[0]);
    return terms[1] == 0 ? constant
                         : multiply_add(kernel, polynomial(kernel, terms + 1, x), x, constant);
}

typedef struct {
    WeftValue *number;
    WeftValue *bits; /* the low ones are the same integer, in two's complement */
} Rounded;

/* x * factor to the nearest integer: adding a large number pushes the fraction out. */
static Rounded round_product(const Kernel *kernel, WeftValue *x, double factor)
{
    WeftValue *shifter = real(kernel, ldexp(1.5, (int)kernel->format->fraction_bits));
    WeftValue *shifted = multiply_add(kernel, x, real(kernel, factor), shifter);
    WeftValue *number = named(kernel, "multiple", apply(kernel, WEFT_OP_SUB, shifted, shifter));
    return (Rounded){number, bits_of(kernel, shifted)};
}

/* x - multiple * (the sum of the first `count` parts). */
static WeftValue *subtract_parts(const Kernel *kernel, WeftValue *x, WeftValue *multiple,
                                 const double *parts, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        x = multiply_add(kernel, multiple, real(kernel, -parts[i]), x);
    }
    return x;
}

/* An `if` that gives `usual_result` where `is_usual` holds. Its second region is left to `rare`. */
static WeftValue *begin_rare_case(const Kernel *kernel, WeftValue *is_usual,
                                  WeftValue *usual_result, WeftBuilder *rare)
{
    WeftOp *branch = weft_build_if(kernel->builder, is_usual);
    WeftBuilder usual = weft_builder_inside(branch, 0);
    weft_build_yield(&usual, WEFT_VALUES(usual_result));
    *rare = weft_builder_inside(branch, 1);
    return weft_op_add_result(branch, kernel->real_type);
}

static WeftValue *or_from_library(const Kernel *kernel, WeftValue *is_usual,
                                  WeftValue *usual_result, WeftOpcode opcode, WeftValue *x)
{
    WeftBuilder rare;
    WeftValue *result = begin_rare_case(kernel, is_usual, usual_result, &rare);
    WeftOp *op = weft_build_op(&rare, opcode, WEFT_VALUES(x));
    op->flags = WEFT_FLAG_LIBRARY;
    weft_build_yield(&rare, WEFT_VALUES(weft_op_add_result(op, kernel->real_type)));
    return result;
}

/* exp(x) = 2^n exp(r), where x = n ln(2) + r. */
static WeftValue *build_exp(const Kernel *kernel, WeftValue *x)
{
    const Format *format = kernel->format;
    Rounded n = round_product(kernel, x, M_LOG2E);
    WeftValue *r = named(kernel, "reduced", subtract_parts(kernel, x, n.number, format->ln2, 2));
    WeftValue *one = real(kernel, 1);
    WeftValue *slope = multiply_add(kernel, polynomial(kernel, format->exp, r), r, one);
    WeftValue *unscaled = bits_of(kernel, multiply_add(kernel, slope, r, one));
    WeftValue *scale = apply(kernel, WEFT_OP_SHL, n.bits, word(kernel, format->fraction_bits));
    WeftValue *scaled = from_bits(kernel, apply(kernel, WEFT_OP_ADD, unscaled, scale));

    WeftValue *magnitude = weft_build_unary(kernel->builder, WEFT_OP_ABS, x);
    WeftValue *is_usual = apply(kernel, WEFT_OP_LT, magnitude, real(kernel, format->exp_limit));
    WeftBuilder builder;
    Kernel rare = *kernel;
    rare.builder = &builder;
    WeftValue *result = begin_rare_case(kernel, is_usual, scaled, &builder);
    /* The far tail of a bell curve is too common to pay for a call in each lane. */
    WeftValue *vanishes = apply(&rare, WEFT_OP_LT, x, real(kernel, format->exp_vanishes));
    WeftValue *extreme = or_from_library(&rare, vanishes, real(kernel, 0), WEFT_OP_EXP, x);
    weft_build_yield(&builder, WEFT_VALUES(extreme));
    return result;
}

/* log(1 + f) - f + addend, for 1 + f from sqrt(1/2) to sqrt(2). For f32 the polynomial is
 * (log(1 + f) - f) / f^2, in f. That would take twenty terms for f64, which therefore pays for a
 * division: with s = f / (2 + f), log(1 + f) = 2 atanh(s) = f + s (s^2 P(s^2) - f). */
static WeftValue *log1p_excess(const Kernel *kernel, WeftValue *f, WeftValue *addend)
{
    if (kernel->format == &single_format) {
        WeftValue *square = apply(kernel, WEFT_OP_MUL, f, f);
        return multiply_add(kernel, square, polynomial(kernel, kernel->format->log, f), addend);
    }
    WeftValue *s = apply(kernel, WEFT_OP_DIV, f, apply(kernel, WEFT_OP_ADD, f, real(kernel, 2)));
    WeftValue *square = apply(kernel, WEFT_OP_MUL, s, s);
    WeftValue *series = polynomial(kernel, kernel->format->log, square);
    WeftValue *negated = weft_build_unary(kernel->builder, WEFT_OP_NEG, f);
    return multiply_add(kernel, s, multiply_add(kernel, square, series, negated), addend);
}

/* log(x) = n ln(2) + log(1 + f), where x = 2^n (1 + f). */
static WeftValue *build_log(const Kernel *kernel, WeftValue *x)
{
    const Format *format = kernel->format;
    uint64_t unit = (uint64_t)1 << format->fraction_bits;
    uint64_t lowest = constant_bits(kernel, M_SQRT1_2);
    WeftValue *bits = bits_of(kernel, x);
    /* The offset makes the exponent step up at sqrt(2) rather than at 2. */
    WeftValue *offset_bits =
        apply(kernel, WEFT_OP_ADD, bits, word(kernel, constant_bits(kernel, 1) - lowest));
    WeftValue *fraction = apply(kernel, WEFT_OP_AND, offset_bits, word(kernel, unit - 1));
    WeftValue *scaled =
        from_bits(kernel, apply(kernel, WEFT_OP_ADD, fraction, word(kernel, lowest)));
    WeftValue *f = named(kernel, "reduced", apply(kernel, WEFT_OP_SUB, scaled, real(kernel, 1)));

    /* The biased exponent, as the low bits of a float whose ulp is 1. */
    WeftValue *biased =
        apply(kernel, WEFT_OP_SHR, offset_bits, word(kernel, format->fraction_bits));
    WeftValue *carrier = word(kernel, constant_bits(kernel, (double)unit));
    WeftValue *shifted = from_bits(kernel, apply(kernel, WEFT_OP_OR, biased, carrier));
    WeftValue *excess = real(kernel, (double)(unit + format->exponent_bias));
    WeftValue *n = named(kernel, "exponent", apply(kernel, WEFT_OP_SUB, shifted, excess));

    WeftValue *low = apply(kernel, WEFT_OP_MUL, n, real(kernel, format->ln2[1]));
    WeftValue *small = apply(kernel, WEFT_OP_ADD, log1p_excess(kernel, f, low), f);
    WeftValue *sum = multiply_add(kernel, n, real(kernel, format->ln2[0]), small);

    /* One unsigned comparison admits the positive normal numbers alone. */
    WeftValue *rank = apply(kernel, WEFT_OP_SUB, bits, word(kernel, unit));
    WeftValue *normal_count = word(kernel, constant_bits(kernel, INFINITY) - unit);
    WeftValue *is_usual = apply(kernel, WEFT_OP_LT, rank, normal_count);
    return or_from_library(kernel, is_usual, sum, WEFT_OP_LOG, x);
}

/* angle - n pi/2, rounded in effect only once. A second rounding could cost a whole ulp of a sine
 * that lies just below a power of two. */
static WeftValue *reduce_angle(const Kernel *kernel, WeftValue *angle, WeftValue *n)
{
    if (kernel->fused) {
        /* The first step is exact, and the third changes only results that are their own sines. */
        return subtract_parts(kernel, angle, n, kernel->format->half_pi_fused, 3);
    }
    const double *parts = kernel->format->half_pi_unfused;
    WeftValue *exact = subtract_parts(kernel, angle, n, parts, 2);
    WeftValue *third = apply(kernel, WEFT_OP_MUL, n, real(kernel, parts[2]));
    WeftValue *head = apply(kernel, WEFT_OP_SUB, exact, third);
    WeftValue *lost = apply(kernel, WEFT_OP_SUB, apply(kernel, WEFT_OP_SUB, exact, head), third);
    return apply(kernel, WEFT_OP_ADD, head, subtract_parts(kernel, lost, n, parts + 3, 1));
}

/* With |x| = n pi/2 + r, sin |x| is sin(r), cos(r), -sin(r) or -cos(r) as n is 0, 1, 2 or 3 modulo
 * 4, and the cosine is a quadrant ahead. Reducing by pi would save a polynomial, but double the
 * error, and let cos(0) miss 1. This way the sine and cosine of one angle share most ops too. */
static WeftValue *build_sin_or_cos(const Kernel *kernel, WeftOpcode opcode, WeftValue *x)
{
    const Format *format = kernel->format;
    WeftValue *angle = weft_build_unary(kernel->builder, WEFT_OP_ABS, x);
    Rounded n = round_product(kernel, angle, M_2_PI);
    WeftValue *r = named(kernel, "reduced", reduce_angle(kernel, angle, n.number));
    WeftValue *square = apply(kernel, WEFT_OP_MUL, r, r);
    WeftValue *cube = apply(kernel, WEFT_OP_MUL, square, r);
    WeftValue *sine = multiply_add(kernel, cube, polynomial(kernel, format->sin, square), r);
    WeftValue *cosine =
        multiply_add(kernel, square, polynomial(kernel, format->cos, square), real(kernel, 1));

    WeftValue *quadrant = apply(kernel, WEFT_OP_ADD, n.bits, word(kernel, opcode == WEFT_OP_COS));
    WeftValue *parity = apply(kernel, WEFT_OP_AND, quadrant, word(kernel, 1));
    WeftValue *is_even = apply(kernel, WEFT_OP_EQ, parity, word(kernel, 0));
    WeftValue *chosen = weft_build_select(kernel->builder, is_even, named(kernel, "sine", sine),
                                          named(kernel, "cosine", cosine));

    size_t width = weft_type_bits(kernel->word_type);
    WeftValue *flips = apply(kernel, WEFT_OP_SHL, quadrant, word(kernel, width - 2));
    if (opcode == WEFT_OP_SIN) {
        flips = apply(kernel, WEFT_OP_XOR, flips, bits_of(kernel, x));
    }
    WeftValue *sign = apply(kernel, WEFT_OP_AND, flips, word(kernel, constant_bits(kernel, -0.0)));
    WeftValue *result =
        from_bits(kernel, apply(kernel, WEFT_OP_XOR, bits_of(kernel, chosen), sign));

    WeftValue *limit = real(kernel, format->angle_limits[kernel->fused]);
    return or_from_library(kernel, apply(kernel, WEFT_OP_LT, angle, limit), result, opcode, x);
}

WeftValue *weft_build_math_kernel(WeftBuilder *builder, WeftOpcode opcode, WeftValue *argument,
                                  bool fused)
{
    const WeftType *type = argument->type;
    Kernel kernel = {
        .builder = builder,
        .format = type->kind == WEFT_F32 ? &single_format : &double_format,
        .real_type = type,
        .word_type = weft_integer_type(weft_type_bits(type), false),
        .fused = fused,
    };
    switch (opcode) {
    case WEFT_OP_EXP:
        return build_exp(&kernel, argument);
    case WEFT_OP_LOG:
        return build_log(&kernel, argument);
    default:
        return build_sin_or_cos(&kernel, opcode, argument);
    }
}
