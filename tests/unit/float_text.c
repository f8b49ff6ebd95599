/* The runtime's reading and printing of floats, against the C library's. */
#include "backends/runtime/values.h"
#include "tests/unit/unit.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SAMPLES = 100000,
};

static uint64_t next_random(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return *seed ^ *seed >> 29;
}

static double library_value(WfType type, const char *text)
{
    return type == WF_F32 ? strtof(text, NULL) : strtod(text, NULL);
}

static void expect_library_reading(WfType type, const char *text)
{
    WfValue value = {0};
    double expected = library_value(type, text);
    WfParseOutcome outcome = wf_parse_scalar(text, type, WF_NUMBERS_AS_INPUT, &value.scalar);
    double actual = type == WF_F32 ? value.scalar.as_f32 : value.scalar.as_f64;
    if (isinf(expected) ? outcome != WF_PARSE_OUT_OF_RANGE
                        : outcome != WF_PARSED || actual != expected) {
        fail_msg("%s was read as %a, not %a", text, actual, expected);
    }
}

static int significant_digits(const char *text)
{
    int count = 0;
    int zeros = 0;
    for (text += strspn(text, "-0."); *text != 'e' && *text != 'f'; text++) {
        if (*text == '0') {
            zeros++;
        } else if (*text != '.') {
            count += zeros + 1;
            zeros = 0;
        }
    }
    return count;
}

static void format(WfType type, double real, char *text)
{
    float narrow = type == WF_F32 ? (float)real : 0;
    wf_format_scalar(type, type == WF_F32 ? (const void *)&narrow : &real, text);
}

static void expect_shortest(WfType type, double real)
{
    if (!isfinite(real) || real == 0) {
        return;
    }
    char text[WF_SCALAR_TEXT_SIZE];
    format(type, real, text);
    int digits = significant_digits(text);
    char shorter[WF_SCALAR_TEXT_SIZE];
    char nearest[WF_SCALAR_TEXT_SIZE];
    snprintf(shorter, sizeof shorter, "%.*e", digits > 1 ? digits - 2 : 0, real);
    snprintf(nearest, sizeof nearest, "%.*e", digits - 1, real);
    if (library_value(type, text) != real || (digits > 1 && library_value(type, shorter) == real) ||
        (library_value(type, nearest) == real && strtold(nearest, NULL) != strtold(text, NULL))) {
        fail_msg("%a was printed as %s", real, text);
    }
    expect_library_reading(type, text);
}

static void random_floats_print_shortest(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < SAMPLES; i++) {
        uint64_t bits = next_random(&seed);
        double wide = 0;
        float narrow = 0;
        memcpy(&wide, &bits, sizeof wide);
        memcpy(&narrow, &bits, sizeof narrow);
        expect_shortest(WF_F64, wide);
        expect_shortest(WF_F32, narrow);
        expect_shortest(WF_F64, (double)(bits % 1000000) / 1000);
    }
}

static void powers_of_two_and_their_neighbours_print_shortest(void **state)
{
    (void)state;
    for (int power = DBL_MIN_EXP - DBL_MANT_DIG; power <= DBL_MAX_EXP; power++) {
        expect_shortest(WF_F64, ldexp(1, power));
        expect_shortest(WF_F64, nextafter(ldexp(1, power), 0));
        expect_shortest(WF_F64, nextafter(ldexp(1, power), INFINITY));
        expect_shortest(WF_F32, ldexpf(1, power));
        expect_shortest(WF_F32, nextafterf(ldexpf(1, power), 0));
        expect_shortest(WF_F32, nextafterf(ldexpf(1, power), INFINITY));
    }
}

static void hard_cases_are_spelled_so(void **state)
{
    (void)state;
    static const char *const spellings[] = {
        "5.0e-324f64", "1.7976931348623157e308f64", "1.0e23f64",  "5.684341886080802e-14f64",
        "0.0001f64",   "1000000000000000.0f64",     "-1.0e-5f64", "120.0f64",
    };
    for (size_t i = 0; i < sizeof spellings / sizeof spellings[0]; i++) {
        char text[WF_SCALAR_TEXT_SIZE];
        format(WF_F64, strtod(spellings[i], NULL), text);
        assert_string_equal(text, spellings[i]);
    }
}

static void decimals_are_rounded_correctly(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (int i = 0; i < SAMPLES; i++) {
        char text[WF_SCALAR_TEXT_SIZE];
        uint64_t bits = next_random(&seed);
        snprintf(text, sizeof text, "%" PRIu64 "e%d", bits >> bits % 64, i % 61 - 30);
        expect_library_reading(WF_F64, text);
        expect_library_reading(WF_F32, text);
        /* Next to the midpoint of two floats, where rounding by way of a double goes wrong. */
        snprintf(text, sizeof text, "%.15f", ldexp((double)(bits % (1 << 24) | 1 << 24 | 1), -22));
        expect_library_reading(WF_F32, text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_floats_print_shortest),
        cmocka_unit_test(powers_of_two_and_their_neighbours_print_shortest),
        cmocka_unit_test(hard_cases_are_spelled_so),
        cmocka_unit_test(decimals_are_rounded_correctly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
