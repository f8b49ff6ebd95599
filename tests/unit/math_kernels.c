/* The error of what expand-math builds, measured through the interpreter against libm's long
 * double functions. */
#include "ir/interpret.h"
#include "ir/verify.h"
#include "passes/passes.h"
#include "tests/unit/ir_fixture.h"

#include <float.h>
#include <math.h>

enum {
    SAMPLES_PER_RANGE = 3000,
};

static const double bound_in_ulps = 1.6;
static const long double half_pi = 1.57079632679489661923132169163975144L;

typedef WEFT_LIST(double) Numbers;

typedef struct {
    const char *name;
    long double (*reference)(long double);
    double least; /* the range in which arguments are usual for f32; f64 scales it up */
    double most;
} Function;

typedef struct {
    WeftContext *context;
    const Function *function;
    bool is_single;
    bool fused;
} Subject;

static const Function functions[] = {
    {"exp", expl, -110, 95},
    {"log", logl, 0, 2},
    {"sin", sinl, -7, 7},
    {"cos", cosl, -7, 7},
};

/* The subject's function of each argument, all of which fit its type. */
static const double *evaluate(Subject subject, Numbers arguments)
{
    WeftContext *context = subject.context;
    const char *type = subject.is_single ? "f32" : "f64";
    WeftModule *module = parse_sound_text(
        context, weft_format(context->arena,
                             "weft 1 function @main(%%xs: array<1 x f64>) -> (array<1 x f64>) {\n"
                             "%%n: i64 = dim[0] %%xs\n"
                             "%%ys: array<1 x f64> = generate %%n (%%i: i64) {\n"
                             "%%wide: f64 = index %%xs, %%i\n"
                             "%%x: %s = convert %%wide\n"
                             "%%y: %s = %s %%x\n"
                             "%%result: f64 = convert %%y\n"
                             "yield %%result }\n"
                             "yield %%ys }",
                             type, type, subject.function->name));
    WeftPassRun run = {
        .context = context,
        .module = module,
        .target = {.vector_bytes = 16, .fused_multiply_add = subject.fused},
        .scratch = context->arena,
    };
    weft_pass_expand_math.run_on_module(&run);
    assert_true(weft_verify(module));
    assert_int_equal(module->functions.count, 2);
    WeftText text = {.arena = context->arena};
    weft_print_module(module, (WeftPrintOptions){0}, &text);
    assert_int_equal(strstr(weft_text_string(&text), " = fma ") != NULL, subject.fused);

    WeftDatum input = {{(int64_t)arguments.count}, arguments.items};
    WeftDatum output = {0};
    WeftRunOutcome outcome =
        weft_interpret(module, module->functions.items[0], &input, &output, context->arena);
    assert_int_equal(outcome.status, WEFT_RUN_FINISHED);
    return output.elements;
}

static double narrow(Subject subject, long double number)
{
    return subject.is_single ? (float)number : (double)number;
}

/* Infinite where a NaN, an infinity or the sign of a zero is wrong. */
static double error_in_ulps(Subject subject, double result, long double exact)
{
    double rounded = narrow(subject, exact);
    if (isnan(rounded) || isnan(result)) {
        return isnan(rounded) && isnan(result) ? 0 : INFINITY;
    }
    if (isinf(rounded) || exact == 0) {
        return result == rounded && !signbit(result) == !signbit(rounded) ? 0 : INFINITY;
    }
    int digits = subject.is_single ? FLT_MANT_DIG : DBL_MANT_DIG;
    int lowest_exponent = subject.is_single ? FLT_MIN_EXP : DBL_MIN_EXP;
    int exponent = ilogbl(exact) + 1;
    long double ulp = ldexpl(1, (exponent > lowest_exponent ? exponent : lowest_exponent) - digits);
    return (double)(fabsl(result - exact) / ulp);
}

static void add(Subject subject, Numbers *arguments, long double number)
{
    WEFT_PUSH(subject.context->arena, arguments, narrow(subject, number));
}

static void add_with_neighbours(Subject subject, Numbers *arguments, long double number)
{
    long double step = number * (subject.is_single ? FLT_EPSILON : DBL_EPSILON) * 0.7L;
    for (int offset = -1; offset <= 1; offset++) {
        add(subject, arguments, number + offset * step);
        add(subject, arguments, -(number + offset * step));
    }
}

static Numbers choose_arguments(Subject subject)
{
    /* The limits of each path and each type, and the angles nearest to multiples of pi/2. */
    static const double edges[] = {
        0,
        1,
        0x1p-1074,
        0x1p-149,
        DBL_MIN,
        FLT_MIN,
        DBL_MAX,
        FLT_MAX,
        87,
        88.7228,
        104,
        708,
        709.7827,
        745.13,
        746,
        0x1p12,
        0x1p17,
        0x1p24,
        0x1p28,
        M_SQRT2,
        M_SQRT1_2,
        45.553093477052,
        14461176.67027838,
        252.89821,
    };
    Numbers arguments = {0};
    add(subject, &arguments, NAN);
    add(subject, &arguments, INFINITY);
    add(subject, &arguments, -INFINITY);
    add(subject, &arguments, -0.0);
    for (size_t i = 0; i < WEFT_COUNT(edges); i++) {
        add_with_neighbours(subject, &arguments, edges[i]);
    }
    const Function *function = subject.function;
    double stretch = subject.is_single ? 1 : 7;
    double widest_exponent = subject.is_single ? 150 : 1075;
    for (int i = 1; i <= SAMPLES_PER_RANGE; i++) {
        /* Multiples of the golden ratio spread evenly and fill every bit. */
        double fraction = fmod(i * 0.6180339887498949, 1);
        double usual = function->least + fraction * (function->most - function->least);
        add(subject, &arguments, usual * (i % 2 ? 1 : stretch));
        add(subject, &arguments, exp2((2 * fraction - 1) * widest_exponent));
        add(subject, &arguments, exp2((2 * fraction - 1) * 30));
        add(subject, &arguments, 1 + (i % 2 ? 1 : -1) * exp2(-fraction * 50));
        if (i % 3 == 0) {
            add_with_neighbours(subject, &arguments, half_pi * floor(exp2(fraction * 29)));
        }
    }
    return arguments;
}

static void assert_within_bound(Subject subject)
{
    Numbers arguments = choose_arguments(subject);
    const double *results = evaluate(subject, arguments);
    for (size_t i = 0; i < arguments.count; i++) {
        double x = arguments.items[i];
        double error = error_in_ulps(subject, results[i], subject.function->reference(x));
        if (error > bound_in_ulps) {
            fail_msg("%s(%a) in %s, %s, is %a: %g ulps off", subject.function->name, x,
                     subject.is_single ? "f32" : "f64", subject.fused ? "fused" : "unfused",
                     results[i], error);
        }
    }
}

static void assert_exact_at_the_origin(Subject subject)
{
    double origin = subject.function->reference == logl ? 1 : 0;
    double result = evaluate(subject, (Numbers){&origin, 1, 1})[0];
    assert_true(result == subject.function->reference(origin));
}

static void each_subject(WeftContext *context, void (*check)(Subject subject))
{
    for (size_t i = 0; i < WEFT_COUNT(functions); i++) {
        for (int variant = 0; variant < 4; variant++) {
            check((Subject){context, &functions[i], variant & 1, variant & 2});
        }
    }
}

static void errors_are_within_the_bound(void **state)
{
    if (LDBL_MANT_DIG <= DBL_MANT_DIG) {
        skip();
    }
    each_subject(*state, assert_within_bound);
}

static void the_plainest_values_are_exact(void **state)
{
    each_subject(*state, assert_exact_at_the_origin);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CONTEXT_TEST(errors_are_within_the_bound),
        CONTEXT_TEST(the_plainest_values_are_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
