/* Scalar arithmetic at the edges that ops.def defines. */
#include "tests/unit/ir_fixture.h"

/* The op and the result are spelled as in the text form. */
typedef struct {
    const char *op;
    const char *type;
    const char *result;
} Case;

static void assert_cases(WeftContext *context, const Case *cases, size_t count)
{
    for (const Case *test = cases; test < cases + count; test++) {
        const char *text =
            weft_format(context->arena, "weft 1 function @f() -> () { %%y: %s = %s\nyield }",
                        test->type, test->op);
        const WeftOp *op = parse_sound_text(context, text)->functions.items[0]->body->first;
        WeftScalar operands[3] = {{0}};
        for (size_t i = 0; i < op->operands.count; i++) {
            operands[i] = op->operands.items[i]->constant;
        }
        const WeftType *from = op->operands.items[op->operands.count - 1]->type;
        const WeftType *to = op->results.items[0]->type;
        const char *result = weft_scalar_text(context->arena, to,
                                              weft_scalar_evaluate(op->opcode, from, to, operands));
        if (strcmp(result, test->result) != 0) {
            fail_msg("%s: expected %s, got %s", test->op, test->result, result);
        }
    }
}

static void integers_wrap(void **state)
{
    static const Case cases[] = {
        {"add 127i8, 1i8", "i8", "-128"},
        {"sub 0u16, 1u16", "u16", "65535"},
        {"mul 4294967296i64, 2147483648i64", "i64", "-9223372036854775808"},
        {"neg -128i8", "i8", "-128"},
        {"abs -2147483648i32", "i32", "-2147483648"},
        {"abs 200u8", "u8", "200"},
        {"not 0u8", "u8", "255"},
        {"not true", "bool", "false"},
        {"pow 3u8, 6u8", "u8", "217"},
        {"pow 0i32, 0i32", "i32", "1"},
        {"pow 2i32, -1i32", "i32", "0"},
        {"pow 0i32, -1i32", "i32", "0"},
        {"pow -1i32, -3i32", "i32", "-1"},
        {"pow -1i32, -4i32", "i32", "1"},
    };
    assert_cases(*state, cases, WEFT_COUNT(cases));
}

static void division_is_defined_for_all_operands(void **state)
{
    static const Case cases[] = {
        {"div -7i32, 2i32", "i32", "-3"},
        {"rem -7i32, 2i32", "i32", "-1"},
        {"floor_div -7i32, 2i32", "i32", "-4"},
        {"floor_mod -7i32, 2i32", "i32", "1"},
        {"floor_mod 7i32, -2i32", "i32", "-1"},
        {"floor_div -8i32, 2i32", "i32", "-4"},
        {"div 7i32, 0i32", "i32", "0"},
        {"rem 7u8, 0u8", "u8", "0"},
        {"floor_mod 7i64, 0i64", "i64", "0"},
        {"div -9223372036854775808i64, -1i64", "i64", "-9223372036854775808"},
        {"floor_mod -9223372036854775808i64, -1i64", "i64", "0"},
        {"floor_div 18446744073709551615u64, 2u64", "u64", "9223372036854775807"},
        {"rem -7.5f64, 2f64", "f64", "-1.5"},
        {"div -1f32, 0f32", "f32", "-inf"},
    };
    assert_cases(*state, cases, WEFT_COUNT(cases));
}

static void shifts_take_any_amount(void **state)
{
    static const Case cases[] = {
        {"shl 1i8, 7i8", "i8", "-128"},    {"shl 1i8, 8i8", "i8", "0"},
        {"shl 1i64, 64i64", "i64", "0"},   {"shl 1i32, -1i32", "i32", "0"},
        {"shr -8i8, 1i8", "i8", "-4"},     {"shr -8i64, 64i64", "i64", "-1"},
        {"shr -8i32, -1i32", "i32", "-1"}, {"shr 248u8, 1u8", "u8", "124"},
        {"shr 248u8, 8u8", "u8", "0"},
    };
    assert_cases(*state, cases, WEFT_COUNT(cases));
}

static void comparisons_know_signs_and_nan(void **state)
{
    static const Case cases[] = {
        {"lt 1u64, 18446744073709551615u64", "bool", "true"},
        {"lt -1i64, 1i64", "bool", "true"},
        {"lt false, true", "bool", "true"},
        {"eq 0f64, -0f64", "bool", "true"},
        {"eq nan_f64, nan_f64", "bool", "false"},
        {"ne nan_f32, nan_f32", "bool", "true"},
        {"le nan_f64, inf_f64", "bool", "false"},
        {"min nan_f64, 1f64", "f64", "1.0"},
        {"max 1f64, nan_f64", "f64", "1.0"},
        {"min 0f64, -0f64", "f64", "0.0"},
        {"max -0f64, 0f64", "f64", "-0.0"},
        {"max 200u8, 100u8", "u8", "200"},
        {"select false, 1i8, 2i8", "i8", "2"},
    };
    assert_cases(*state, cases, WEFT_COUNT(cases));
}

static void floats_round_once_in_their_own_type(void **state)
{
    static const Case cases[] = {
        {"add 16777216f32, 1f32", "f32", "16777216.0"},
        {"mul 1e38f32, 10f32", "f32", "inf"},
        {"fma 4097f32, 4097f32, -16785408f32", "f32", "1.0"},
        {"fma 134217729f64, 134217729f64, -18014398777917440f64", "f64", "1.0"},
        {"neg 0f64", "f64", "-0.0"},
        {"sqrt -1f64", "f64", "nan"},
        {"round 2.5f64", "f64", "2.0"},
        {"round 3.5f32", "f32", "4.0"},
        {"ceil -0.5f64", "f64", "-0.0"},
        {"floor -0.5f64", "f64", "-1.0"},
        {"trunc -1.5f32", "f32", "-1.0"},
        {"atan2 0f64, -1f64", "f64", "3.141592653589793"},
    };
    assert_cases(*state, cases, WEFT_COUNT(cases));
}

static void conversions_are_defined_for_all_operands(void **state)
{
    static const Case cases[] = {
        {"convert -2i8", "u32", "4294967294"},
        {"convert 254u8", "i32", "254"},
        {"convert 256i32", "bool", "true"},
        {"convert -0f64", "bool", "false"},
        {"convert nan_f64", "bool", "true"},
        {"convert true", "f32", "1.0"},
        {"convert -1.9f64", "i32", "-1"},
        {"convert 300f32", "u8", "44"},
        {"convert 3e9f64", "i32", "-2147483648"},
        {"convert 3e9f64", "u32", "3000000000"},
        {"convert 3e9f64", "i16", "0"},
        {"convert nan_f32", "i64", "-9223372036854775808"},
        {"convert 1e19f64", "u64", "10000000000000000000"},
        {"convert 1e20f64", "u64", "9223372036854775808"},
        {"convert 18446744073709551615u64", "f64", "1.8446744073709552e+19"},
        /* 2^60 + 2^36 + 1, which would round down by way of a double. */
        {"convert 1152921573326323713i64", "f32", "1.1529216e+18"},
        {"convert 1e300f64", "f32", "inf"},
        {"bitcast -2f32", "i32", "-1073741824"},
        {"bitcast 1u32", "f32", "1e-45"},
        {"bitcast -0f64", "u64", "9223372036854775808"},
        {"bitcast -1i16", "u16", "65535"},
    };
    assert_cases(*state, cases, WEFT_COUNT(cases));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CONTEXT_TEST(integers_wrap),
        CONTEXT_TEST(division_is_defined_for_all_operands),
        CONTEXT_TEST(shifts_take_any_amount),
        CONTEXT_TEST(comparisons_know_signs_and_nan),
        CONTEXT_TEST(floats_round_once_in_their_own_type),
        CONTEXT_TEST(conversions_are_defined_for_all_operands),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
