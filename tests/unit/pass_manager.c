/* The pass manager, with passes that misbehave as real ones must not. */
#include "passes/manager.h"
#include "tests/unit/unit.h"

static void leave_a_note(WeftPassRun *run, WeftFunction *function)
{
    weft_report(run->context, WEFT_NOTE, function->position, "%s", function->name);
}

static void reject(WeftPassRun *run, WeftFunction *function)
{
    weft_error(run->context, function->position, "rejected");
}

static void erase_yield(WeftPassRun *run, WeftFunction *function)
{
    (void)run;
    weft_op_erase(function->body->last);
}

static void mark_counted(WeftPassRun *run)
{
    run->module->counted = true;
}

static const WeftPass noting = {.name = "note", .run_on_function = leave_a_note};
static const WeftPass rejecting = {.name = "reject", .run_on_function = reject};
static const WeftPass breaking = {.name = "break", .run_on_function = erase_yield};
static const WeftPass lowering = {
    .name = "lower", .required = true, .run_on_function = leave_a_note};
static const WeftPass counting = {.name = "count", .required = true, .run_on_module = mark_counted};

static const WeftPipelineStep pipeline[] = {
    {&noting, 1}, {&rejecting, 2}, {&lowering, 0}, {&counting, 0}, {NULL, 0},
};

static int create_module(void **state)
{
    static const char text[] = "weft 1\n"
                               "function @first() -> () entry { yield }\n"
                               "function @second() -> () entry { yield }\n";
    static const WeftSource source = {"test.wir", text, sizeof text - 1};
    *state = weft_parse_module(weft_context_create(), &source);
    return *state ? 0 : 1;
}

static int destroy_module(void **state)
{
    weft_context_destroy(((WeftModule *)*state)->context);
    return 0;
}

static void expect_outcome(WeftModule *module, WeftPlan plan, WeftPlanStatus status,
                           const WeftPass *pass)
{
    WeftManagerOptions options = {.verify_each = true};
    WeftPlanOutcome outcome = weft_run_plan(module, plan, &options);
    assert_int_equal(outcome.status, status);
    assert_ptr_equal(outcome.pass, pass);
}

static WeftPlan naming(WeftModule *module, const WeftPass *pass)
{
    WeftPlan plan = {0};
    WEFT_PUSH(module->context->arena, &plan, ((WeftPlanStep){.pass = pass, .named = true}));
    weft_plan_complete(module->context->arena, pipeline, &plan);
    return plan;
}

static void each_pass_of_the_level_sees_each_function(void **state)
{
    WeftModule *module = *state;
    WeftPlan plan = weft_plan_for_level(module->context->arena, pipeline, 1);
    expect_outcome(module, plan, WEFT_PLAN_FINISHED, NULL);
    assert_int_equal(module->context->diagnostics.count, 4);
    assert_string_equal(module->context->diagnostics.items[3].message, "second");

    /* Now that it is counted, nothing runs. */
    expect_outcome(module, plan, WEFT_PLAN_FINISHED, NULL);
    assert_int_equal(module->context->diagnostics.count, 4);
    expect_outcome(module, naming(module, &noting), WEFT_PLAN_TOO_LATE, &noting);
}

static void an_error_stops_the_plan(void **state)
{
    WeftModule *module = *state;
    expect_outcome(module, naming(module, &rejecting), WEFT_PLAN_REJECTED, &rejecting);
    assert_false(module->counted);
}

static void the_pass_that_breaks_the_ir_is_blamed(void **state)
{
    expect_outcome(*state, naming(*state, &breaking), WEFT_PLAN_BROKE_IR, &breaking);
}

static void a_required_pass_is_not_skipped_in_silence(void **state)
{
    expect_outcome(*state, naming(*state, &counting), WEFT_PLAN_TOO_LATE, &lowering);
}

#define MODULE_TEST(test) cmocka_unit_test_setup_teardown(test, create_module, destroy_module)

int main(void)
{
    const struct CMUnitTest tests[] = {
        MODULE_TEST(each_pass_of_the_level_sees_each_function),
        MODULE_TEST(an_error_stops_the_plan),
        MODULE_TEST(the_pass_that_breaks_the_ir_is_blamed),
        MODULE_TEST(a_required_pass_is_not_skipped_in_silence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
