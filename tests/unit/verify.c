/* The verifier reports each kind of fault. */
#include "ir/verify.h"
#include "tests/unit/ir_fixture.h"

typedef struct {
    const char *text;
    const char *message;
} Case;

static const char *in_function(WeftContext *context, const char *ops)
{
    return weft_format(context->arena,
                       "weft 1 function @f(%%n: i64, %%x: f32, %%c: bool, %%t: (i64, f32), "
                       "%%a: array<2 x f32>, %%r: array<1 x f32>, %%b: buffer<2 x f32>, "
                       "%%v: <4 x f32>, %%m: <4 x bool>) -> () {\n%s\nyield }",
                       ops);
}

static void reports_ops_with_wrong_types(void **state)
{
    static const Case cases[] = {
        {"%y: f32 = add %x, %n",
         "2:1: `add` in @f: expected the operands to be (f32, f32), found (f32, i64)"},
        {"%y: f64 = add %x, %x", "expected the results to be (f32), found (f64)"},
        {"add %x, %x", "expected the results to be (f32), found ()"},
        {"%y: f32 = add %x", "expected 2 operands, found 1"},
        {"%y: bool = add %c, %c", "to be integers or floats, found bool"},
        {"%y: f32 = shl %x, %x", "to be integers, found f32"},
        {"%y: i64 = sqrt %n", "to be floats, found i64"},
        {"%y: f32 = not %x", "to be integers or bool, found f32"},
        {"%y: bool = eq %t, %t", "to be scalars or vectors, found (i64, f32)"},
        {"%y: bool = lt %v, %v", "expected the results to be (<4 x bool>), found (bool)"},
        {"%y: f32 = add exact %x, %x", "`exact` op to be integers, found f32"},
        {"%y: i32 = convert exact %x", "`exact` op to be integers, found f32"},
        {"%y: i64 = div exact %n, %n", "it may not have the flag `exact`"},
        {"%y: <4 x f32> = select %c, %v, %v", "to be (<4 x bool>, <4 x f32>, <4 x f32>)"},
        {"%y: (i64, f32) = select %c, %t, %t", "expected the choices to be scalars or vectors"},
        {"%y: <8 x f32> = convert %v", "as many scalars as the operand, found <8 x f32>"},
        {"%y: f32 = convert %r", "expected the operand to be a scalar or a vector"},
        {"convert %x", "expected 1 result, found 0"},
        {"%y: i64 = bitcast %x", "as wide as the operand, found i64"},
        {"%y: u8 = bitcast %c", "expected the operand to be numeric, found bool"},
        {"%y: (i64) = tuple %x", "expected the results to be ((f32)), found ((i64))"},
        {"%y: f32 = field[2] %t", "expected a number below 2, found 2"},
        {"%y: f32 = field[0] %x", "to be a tuple, found f32"},
        {"%y: f64 = opaque %x", "expected the results to be (f32)"},
        {"%y: owned f32 = neg %x", "result 0 is `owned`"},
        {"yield", "it is not the last op of its region"},
        {"if %c { } { yield }", "`if` in @f: a region does not end with `yield`"},
        {"if %n { yield } { yield }", "expected the operands to be (bool), found (i64)"},
        {"if %c { %y: f32 = yield } { yield }", "`yield` in @f: expected the results to be ()"},
        {"%y: f32 = if %c { yield %x } { yield %n }", "its second region yields to be (f32)"},
        {"for %n, %n (%i: i32) { yield }", "of its first region to be (i64), found (i32)"},
        {"%y: f32 = for %n, %n (%i: i64) { yield }", "the operands to be (i64, i64, f32)"},
        {"while { yield %n } { yield }", "its first region yields to be (bool), found (i64)"},
        {"%y: f32 = reduce %n, %n, %x (%i: i64, %s: f32) { yield %s } (%s: f32) { yield %s }",
         "of its second region to be (f32, f32), found (f32)"},
        {"forall %n, %n (%i: i64) { yield %i }", "yields to be (), found (i64)"},
        {"parallel %n, %n, %x (%i: i64) { yield }", "the operands to be (i64, i64, f64)"},
        {"call @f %n", "`call` in @f: expected the operands to be (i64, f32, bool,"},
        {"check \"{} {}\" %c, %n", "a condition and 2 integers, one for each {}, but found 2"},
        {"check \"{}\" %c, %x", "to be an integer, found f32"},
        {"check \"no\" %n", "expected the operands to be (bool)"},
        {"check_index 1i32, %n", "to be (i64, i64), found (i32, i64)"},
        {"generate { yield }", "expected 1 to 32 indices, found 0"},
        {"%y: f32 = generate %n (%i: i64) { yield %x }", "expected each result to be an array"},
        {"%y: array<2 x f32> = generate %n (%i: i64) { yield %r }",
         "expected the extents to be (i64, i64), found (i64)"},
        {"%y: array<1 x f32> = scan %n, %n (%i: i64) { yield } { yield }",
         "expected the operands to be (i64, f32)"},
        {"%y: array<2 x f32> = filter %n (%i: i64) { yield %c, %r }", "an array of rank 1"},
        {"%y: array<1 x f32> = filter %n (%i: i64) { yield %x }", "yields to be (bool, f32)"},
        {"%y: array<2 x f32> = scatter %n, %a (%i: i64) { yield %i, %x }",
         "yields to be (i64, array<1 x f32>)"},
        {"index", "expected 1 or more operands, found 0"},
        {"%y: f32 = index %b, %n, %n", "to be an array, found buffer<2 x f32>"},
        {"%y: f32 = index %r, %n, %n", "expected 1 to 1 indices into array<1 x f32>, found 2"},
        {"%y: f32 = index %r, 0i32", "expected the indices to be (i64), found (i32)"},
        {"%y: f32 = index %a, %n", "expected the results to be (array<1 x f32>)"},
        {"%y: array<2 x f32> = update %a, %x, %n", "the value to be (array<1 x f32>), found (f32)"},
        {"%y: i64 = dim[2] %b", "expected a number below 2, found 2"},
        {"%y: i64 = dim[0] %v", "to be an array or buffer, found <4 x f32>"},
        {"%y: array<1 x f64> = reshape %a, %n", "an array of the same elements"},
        {"%y: array<1 x f32> = reshape %a, %n, %n", "expected the extents to be (i64)"},
        {"%y: array<1 x f32> = array %x, %n", "expected the operands to be (f32, f32)"},
        {"%y: array<1 x u8> = data[1, 2] 3i64", "expected 3 scalars, found 2"},
        {"%y: array<1 x u8> = data[] %n", "extent 0 is negative or not a constant"},
        {"%y: array<1 x f32> = alloc %n", "expected the result to be a buffer"},
        {"%y: buffer<1 x (array<1 x u8>)> = alloc %n", "a scalar, a tuple of scalars or a vector"},
        {"%y: buffer<1 x f32> = thaw %a", "expected the results to be (buffer<2 x f32>)"},
        {"%y: array<2 x f32> = freeze %a", "to be a buffer, found array<2 x f32>"},
        {"%y: f32 = view %b, %n, %n", "expected 1 to 1 indices into buffer<2 x f32>, found 2"},
        {"%y: buffer<1 x f32> = load %b, %n", "expected 2 to 2 indices"},
        {"store %b, %r", "expected the value to be (array<2 x f32>)"},
        {"release %x", "to be an array or buffer, found f32"},
        {"%y: <4 x f64> = splat %x", "expected the operands to be (f64)"},
        {"%y: <2 x f32> = pack %x", "expected the operands to be (f32, f32)"},
        {"%y: f32 = lane %v, 0i32", "to be (<4 x f32>, i64)"},
        {"%y: bool = any %v", "expected the operands to be (<4 x bool>)"},
        {"%y: <4 x f32> = load_lanes %a, true, %n", "expected 2 indices, found 1"},
        {"%y: <4 x f32> = load_lanes %r, %c, %n", "expected the mask to be `true`, or"},
        {"%y: <8 x f32> = load_lanes %r, %m, %n", "expected the mask to be `true`, or"},
        {"%y: <4 x f32> = load_lanes %r, %m, %v", "expected an index to be i64, or"},
        {"%y: <4 x f64> = load_lanes %r, %m, %n", "of the first operand's elements"},
        {"store_lanes %b, %m, %x, %n, %n", "expected the third operand to be a vector"},
        {"store_lanes %r, %m, %v, %n", "expected the first operand to be a buffer"},
    };
    WeftContext *context = *state;
    parse_sound_text(context, in_function(context, ""));
    for (size_t i = 0; i < WEFT_COUNT(cases); i++) {
        assert_null(parse_text(context, in_function(context, cases[i].text)));
        assert_error(context, cases[i].text, cases[i].message);
    }
}

static void reports_bad_functions(void **state)
{
    static const Case cases[] = {
        {"@f() -> (i64) { yield }", "1:8: function @f: expected what it yields to be (i64)"},
        {"@f() -> () { }", "a region does not end with `yield`"},
        {"@f(%t: (i8, i8)) -> () entry { yield }", "scalars or arrays of scalars, found (i8, i8)"},
        {"@f(%b: buffer<1 x i8>) -> () entry { yield }", "arrays of scalars, found buffer"},
        {"@f(%x: i8) -> () entry () -> () { yield }", "for 1 parameters, found them for 0"},
        {"@f() -> () entry () -> (_ opaque \"t\" 2) { yield }", "for 0 results, found them for 2"},
        {"@f() -> () entry { yield } function @g() -> () entry \"f\" { yield }",
         "function @g: @f is the entry point \"f\" too"},
    };
    WeftContext *context = *state;
    for (size_t i = 0; i < WEFT_COUNT(cases); i++) {
        assert_null(
            parse_text(context, weft_format(context->arena, "weft 1 function %s", cases[i].text)));
        assert_error(context, cases[i].text, cases[i].message);
    }
}

/* Faults that no text can spell, but that a pass could make. */

typedef struct {
    WeftModule *module;
    WeftOp *first;
    WeftOp *second;
    WeftOp *branch;
    WeftOp *call;
} Sample;

static Sample make_sample(WeftContext *context)
{
    Sample sample = {0};
    sample.module = parse_sound_text(context, "weft 1 function @f(%x: i32) -> () {\n"
                                              "%first: i32 = neg %x\n"
                                              "%second: i32 = neg %first\n"
                                              "if true { %inner: i32 = neg %x yield } { yield }\n"
                                              "call @f %x\n"
                                              "yield }");
    sample.first = sample.module->functions.items[0]->body->first;
    sample.second = sample.first->next;
    sample.branch = sample.second->next;
    sample.call = sample.branch->next;
    return sample;
}

static void assert_fault(Sample sample, const char *message)
{
    assert_false(weft_verify(sample.module));
    assert_error(sample.module->context, "a changed sample", message);
}

static void reports_invisible_operands(void **state)
{
    Sample sample = make_sample(*state);
    weft_op_move(sample.second, sample.first->parent, sample.first);
    assert_fault(sample, "3:1: `neg` in @f: operand 0 (first) is not defined earlier");

    sample = make_sample(*state);
    weft_op_erase(sample.first);
    assert_fault(sample, "operand 0 (first) is not defined earlier");

    sample = make_sample(*state);
    weft_op_set_operand(sample.first, 0, sample.first->results.items[0]);
    assert_fault(sample, "2:1: `neg` in @f: operand 0 (first) is not defined earlier");

    sample = make_sample(*state);
    weft_op_move(sample.first, sample.branch->regions[0], sample.branch->regions[0]->first);
    weft_op_move(sample.second, sample.call->parent, sample.call);
    assert_fault(sample, "`neg` in @f: the use list of result 0 does not hold just its 0 uses");

    sample = make_sample(*state);
    sample.second->operands.items[0] = NULL;
    assert_fault(sample, "operand 0 is missing");
}

static void reports_broken_use_lists(void **state)
{
    Sample sample = make_sample(*state);
    sample.call->operands.items[0] = sample.second->results.items[0];
    assert_fault(sample, "operand 0 is not in its value's use list");

    sample = make_sample(*state);
    WeftOp *stray = weft_op_create(*state, WEFT_OP_NEG, (WeftPosition){0});
    weft_op_add_operand(stray, sample.first->results.items[0]);
    assert_fault(sample, "the use list of result 0 does not hold just its 1 uses");
}

static void reports_broken_links(void **state)
{
    Sample sample = make_sample(*state);
    sample.call->next = sample.first;
    assert_fault(sample, "it holds a `neg` that is linked wrongly");

    sample = make_sample(*state);
    sample.second->opcode = WEFT_OPCODE_COUNT;
    assert_fault(sample, "an unknown opcode");

    sample = make_sample(*state);
    sample.branch->regions[1] = sample.branch->parent;
    assert_fault(sample, "region 1 does not point back to it");

    sample = make_sample(*state);
    sample.branch->region_count = 1;
    assert_fault(sample, "expected 2 regions, found 1");

    sample = make_sample(*state);
    sample.first->results.items[0]->index = 1;
    assert_fault(sample, "result 0 does not point back to its place");

    sample = make_sample(*state);
    sample.first->results.items[0]->type = NULL;
    assert_fault(sample, "a type is missing");
}

static void reports_bad_flags_and_attributes(void **state)
{
    Sample sample = make_sample(*state);
    sample.first->flags = 1U << 30;
    assert_fault(sample, "unknown flags 0x40000000");

    sample = make_sample(*state);
    sample.first->number = 1;
    assert_fault(sample, "an attribute that belongs to other ops");

    sample = make_sample(*state);
    sample.call->callee = make_sample(*state).call->callee;
    assert_fault(sample, "its callee is not in the module");
}

static void reports_what_is_counted_too_early(void **state)
{
    static const Case cases[] = {
        {"weft 1 counted function @f(%x: i8) -> () { %a: array<1 x i8> = array %x\nyield }",
         "must be lowered before references are counted"},
        {"weft 1 counted function @f(%t: (i8, i8)) -> () { yield }", "tuples must be split"},
    };
    for (size_t i = 0; i < WEFT_COUNT(cases); i++) {
        assert_null(parse_text(*state, cases[i].text));
        assert_error(*state, cases[i].text, cases[i].message);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CONTEXT_TEST(reports_ops_with_wrong_types),
        CONTEXT_TEST(reports_bad_functions),
        CONTEXT_TEST(reports_invisible_operands),
        CONTEXT_TEST(reports_broken_use_lists),
        CONTEXT_TEST(reports_broken_links),
        CONTEXT_TEST(reports_bad_flags_and_attributes),
        CONTEXT_TEST(reports_what_is_counted_too_early),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
