/* The contract pass, for a target with fused multiply-add whatever this processor has. */
#include "ir/interpret.h"
#include "ir/verify.h"
#include "passes/passes.h"
#include "tests/unit/ir_fixture.h"

/* With x = 0.1, x * 10 rounds to 1, and only a fused op keeps what that loses. */
static const double lost = 0x1p-54;

static double contracted(WeftContext *context, const char *ops)
{
    WeftModule *module =
        parse_sound_text(context, weft_format(context->arena,
                                              "weft 1 function @main(%%x: f64) -> (f64) {\n%%p: "
                                              "f64 = mul %%x, 10f64\n%s\nyield %%y }",
                                              ops));
    WeftPassRun run = {context, module, {.fused_multiply_add = true}, context->arena, NULL, NULL};
    weft_pass_contract.run_on_function(&run, module->functions.items[0]);
    assert_true(weft_verify(module));
    double x = 0.1;
    WeftDatum result = {0};
    WeftRunOutcome outcome = weft_interpret(module, module->functions.items[0],
                                            &(WeftDatum){.elements = &x}, &result, context->arena);
    assert_int_equal(outcome.status, WEFT_RUN_FINISHED);
    return *(const double *)result.elements;
}

static void fuses_on_either_side(void **state)
{
    assert_true(contracted(*state, "%y: f64 = add -1f64, %p") == lost);
    assert_true(contracted(*state, "%y: f64 = sub %p, 1f64") == lost);
    assert_true(contracted(*state, "%y: f64 = sub 1f64, %p") == -lost);
}

static void leaves_a_product_that_is_used_twice(void **state)
{
    assert_true(contracted(*state, "%y: f64 = sub %p, %p") == 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CONTEXT_TEST(fuses_on_either_side),
        CONTEXT_TEST(leaves_a_product_that_is_used_twice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
