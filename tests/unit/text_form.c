/* The text form loses nothing, and bad text gets a located error. */
#include "tests/unit/ir_fixture.h"

/* Everything that the form can say but `counted`, which rules out tuples, as the printer says it.
 */
static const char everything[] =
    "weft 1\n"
    "\n"
    "function @main(%x: f64, %x.2: owned array<2 x u8>) -> (f64) entry \"caf\\c3\\a9\" "
    "(\"x\", _ opaque \"{a: t}\" 1) -> (_) at \"a \\\"b\\\".fut\":3:4 {\n"
    "  %0: f64, %\"2 + 2\": (bool, ()) = call @\"M.+\" -0.0f64 at 5:6\n"
    "  %x': i8 = add exact -128i8, 127i8 at \"other.fut\":1:2\n"
    "  %\"\": u64 = not 18446744073709551615u64 at unknown\n"
    "  %1: f32 = fma 1e-45f32, -inf_f32, nan0x7ff8000020000000_f32 at 1:1\n"
    "  %2: f64 = fma nan_f64, -nan_f64, nan0xfff0000000000001_f64 at 1:1\n"
    "  %3: array<2 x f64> = data[0.1, 1.7976931348623157e+308, -nan, inf] 2i64, 2i64 at 1:1\n"
    "  %4: array<1 x bool> = data[] 0i64 at 1:1\n"
    "  %5: i64 = dim[1] %x.2 at 1:1\n"
    "  check \"\\\\ \\0a\\01\\ff // {}\" false, %5 at 1:1\n"
    "  %6: <2 x f64> = splat %x at 1:1\n"
    "  %x.3: f64 = reduce commutative 0i64, %5, %0 (%i: i64, %7: f64) {\n"
    "    yield %7 at 1:1\n"
    "  } (%8: f64, %9: f64) {\n"
    "    yield %9 at 1:1\n"
    "  } at 7:8\n"
    "  yield %x.3 at 1:1\n"
    "}\n"
    "\n"
    "function @\"M.+\"(%0: f64) -> (f64, (bool, ())) at unknown {\n"
    "  %1: () = tuple at \"other.fut\":1:2\n"
    "  %2: (bool, ()) = tuple true, %1 at unknown\n"
    "  yield %0, %2 at unknown\n"
    "}\n";

static const char *print(const WeftModule *module, bool omit_positions)
{
    WeftText text = {.arena = module->context->arena};
    weft_print_module(module, (WeftPrintOptions){.omit_positions = omit_positions}, &text);
    return weft_text_string(&text);
}

static void reads_back_to_the_same_bytes(void **state)
{
    const WeftModule *module = parse_sound_text(*state, everything);
    assert_string_equal(print(module, false), everything);

    const WeftFunction *function = module->functions.items[0];
    const WeftOp *call = function->body->first;
    const WeftModule *counted = parse_sound_text(*state, "weft 1 counted\n");
    assert_true(counted->counted && !module->counted);
    assert_string_equal(print(counted, false), "weft 1 counted\n");
    assert_string_equal(function->entry_name, "caf\xc3\xa9");
    assert_string_equal(function->body->parameters.items[1]->name, "x");
    assert_true(function->body->parameters.items[1]->owned);
    assert_ptr_equal(call->callee, module->functions.items[1]);
    assert_null(call->results.items[0]->name);
    assert_string_equal(call->position.source->path, "a \"b\".fut");
    assert_int_equal(call->position.column, 6);
    assert_int_equal(call->operands.items[0]->constant.bits, 0x8000000000000000U);
}

static void fills_in_what_a_writer_leaves_out(void **state)
{
    const WeftModule *module = parse_sound_text(*state, "// Caf\xc3\xa9.\n"
                                                        "weft 1\n"
                                                        "function @f(%5: u8) -> (f32) entry {\n"
                                                        "  %a.7: u8 = and %5, // a mask\n"
                                                        "     0x0f_u8\n"
                                                        "  yield 0x1.8p1f32 }");
    assert_string_equal(
        print(module, false),
        "weft 1\n\n"
        "function @f(%0: u8) -> (f32) entry \"f\" (_) -> (_) at \"test.wir\":3:1 {\n"
        "  %a: u8 = and %0, 15u8 at 4:3\n"
        "  yield 3.0f32 at 6:3\n"
        "}\n");
    assert_null(strstr(print(module, true), " at "));
}

#define BODY(ops) "weft 1 function @f(%x: i8) -> () {\n" ops "\nyield }"

static void locates_errors(void **state)
{
    static const struct {
        const char *text;
        const char *message;
    } cases[] = {
        {"", "1:1: expected `weft`, found the end of the file"},
        {"weft 2", "1:1: expected version 1 of the text form, found version 2"},
        {"weft 1 fun", "1:8: expected `function`, found `fun`"},
        {"weft 1 function f", "1:17: expected a function's name, found `f`"},
        {"weft 1 function @f(%x: i8 %y", "1:27: expected `,` or `)`, found `%y`"},
        {"weft 1 function @f() -> () at 1:2 {", "1:31: expected a string, found `1`"},
        {"weft 1 function @f() -> () {", "1:29: expected an op or `}`, found the end of the file"},
        {BODY("") " function @f", "3:18: @f is already defined"},
        {BODY("call @g"), "2:6: @g is not defined"},
        {BODY("%y: i8 = negate %x"), "2:10: expected an op, found `negate`"},
        {BODY("%y = neg %x"), "2:4: expected `:`, found `=`"},
        {BODY("%y: i9 = neg %x"), "2:5: expected a type, found `i9`"},
        {BODY("%y: <3 x i8> = splat %x"), "2:5: a vector holds 2, 4, 8, 16, 32 or 64 scalars"},
        {BODY("%y: array<33 x i8> = array %x"), "2:10: expected a rank from 1 to 32"},
        {BODY("%y: array<1 x array<1 x i8>> = array %x"), "2:10: expected a rank from 1 to 32"},
        {BODY("%y: i8 = neg %y"), "2:14: %y is not defined here"},
        {BODY("%x: i8 = neg %x"), "2:1: %x is already defined"},
        {BODY("if true { %y: i8 = neg %x yield } { yield %y }"), "2:43: %y is not defined here"},
        {BODY("if true { yield }"), "3:1: expected `{`, found `yield`"},
        {BODY("%y: i8 = neg 128i8"), "2:14: expected a value, or a constant that fits"},
        {BODY("%y: u8 = neg -1u8"), "found `-1u8`"},
        {BODY("%y: u64 = neg 18446744073709551616u64"), "found `18446744073709551616u64`"},
        {BODY("%y: f32 = neg 1e39f32"), "found `1e39f32`"},
        {BODY("%y: f32 = neg nan0x7ff8000000000001_f32"), "found `nan0x7ff8000000000001_f32`"},
        {BODY("%y: i8 = neg 1"), "found `1`"},
        {BODY("%y: i8 = neg i8"), "found `i8`"},
        {BODY("%y: i8 = neg _i8"), "found `_i8`"},
        {BODY("%y: i8 = data[1]"), "2:1: expected one result, an array of scalars"},
        {BODY("%y: array<1 x i8> = data[1.5] 1i64"), "2:26: expected a scalar of type i8"},
        {BODY("%y: i64 = dim %x"), "2:15: expected `[`, found `%x`"},
        {BODY("check \"open"), "2:7: this string does not end on its line"},
        {BODY("check \"\xc3\xa9\\n\" true"), "2:9: expected \\\", \\\\ or a byte"},
        {BODY("check \"\\00\" true"), "2:8: expected \\\", \\\\ or a byte"},
        {BODY("% x"), "2:2: expected a name"},
        {BODY("  ;"), "2:3: unexpected character"},
    };
    for (size_t i = 0; i < WEFT_COUNT(cases); i++) {
        assert_null(parse_text(*state, cases[i].text));
        assert_error(*state, cases[i].text, cases[i].message);
    }
}

static void rejects_each_unfinished_text(void **state)
{
    WeftContext *context = *state;
    size_t first_function = (size_t)(strstr(everything, "function") - everything);
    for (size_t length = first_function + 1; length < strlen(everything) - 1; length++) {
        const char *prefix = weft_copy_string(context->arena, everything, length);
        assert_null(parse_text(context, prefix));
        assert_error(context, prefix, ": ");
    }
}

static void bounds_nesting(void **state)
{
    static const char *const openers[][2] = {
        {"weft 1 function @f(%x: ", "("},
        {"weft 1 function @f(%x: ", "array<1 x "},
        {"weft 1 function @f() -> () {", "if true {"},
    };
    WeftContext *context = *state;
    for (size_t i = 0; i < WEFT_COUNT(openers); i++) {
        WeftText text = {.arena = context->arena};
        weft_text_append(&text, openers[i][0]);
        for (int depth = 0; depth < 100000; depth++) {
            weft_text_append(&text, openers[i][1]);
        }
        assert_null(parse_text(context, weft_text_string(&text)));
        assert_error(context, openers[i][1], "nested more than 2000 deep");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CONTEXT_TEST(reads_back_to_the_same_bytes),
        CONTEXT_TEST(fills_in_what_a_writer_leaves_out),
        CONTEXT_TEST(locates_errors),
        CONTEXT_TEST(rejects_each_unfinished_text),
        CONTEXT_TEST(bounds_nesting),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
