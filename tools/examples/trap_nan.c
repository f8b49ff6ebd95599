/* A plugin that stops the program at the op that makes a NaN out of numbers, and so shows its
 * source line. A NaN that came in as an operand is only passed on, and stops nothing.
 *   before:  %r = sqrt %x
 *   after:   %r = sqrt %x; %ok = %r == %r or %x != %x; check "`sqrt` made a NaN" %ok */
#include <weft/plugin.h>

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef WeftValue *Test(WeftRun *run, WeftValue *value);

static bool is_float(WeftRun *run, WeftValue *value)
{
    return weft_ir_type_is(run, weft_ir_value_type(run, value), "float");
}

static WeftValue *build_bool(WeftRun *run, const char *name, WeftValue *const *operands,
                             size_t count)
{
    return weft_ir_build_value(run, name, weft_ir_scalar_type(run, "bool"), operands, count);
}

static WeftValue *is_number(WeftRun *run, WeftValue *value)
{
    return build_bool(run, "eq", WEFT_IR_VALUES(value, value));
}

static WeftValue *is_finite(WeftRun *run, WeftValue *value)
{
    const WeftType *type = weft_ir_value_type(run, value);
    WeftValue *size = weft_ir_build_value(run, "abs", type, WEFT_IR_VALUES(value));
    return build_bool(run, "lt", WEFT_IR_VALUES(size, weft_ir_real(run, type, INFINITY)));
}

/* Fails where the op's operands pass the test and its result does not. */
static void build_trap(WeftRun *run, WeftOp *op, Test *test, const char *what)
{
    WeftValue *excused = test(run, weft_ir_result(run, op, 0));
    for (size_t i = 0; i < weft_ir_operand_count(run, op); i++) {
        WeftValue *operand = weft_ir_operand(run, op, i);
        if (is_float(run, operand)) {
            WeftValue *was_bad = build_bool(run, "not", WEFT_IR_VALUES(test(run, operand)));
            excused = build_bool(run, "or", WEFT_IR_VALUES(excused, was_bad));
        }
    }
    char message[80];
    snprintf(message, sizeof message, "`%s` made %s", weft_ir_op_name(run, op), what);
    WeftOp *check = weft_ir_build(run, "check", WEFT_IR_VALUES(excused), NULL, 0);
    weft_ir_set_text_attribute(run, check, "text", message);
}

/* These only pick an operand or change its sign, and whoever writes a `bitcast` means its bits. */
static bool is_harmless(WeftRun *run, WeftOp *op)
{
    static const char *const names[] = {"select", "min", "max", "neg", "abs", "bitcast"};
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        if (weft_ir_op_is(run, op, names[i])) {
            return true;
        }
    }
    return false;
}

static void visit(WeftRun *run, WeftOp *op, void *data)
{
    (void)data;
    if (!weft_ir_has_trait(run, op, "lanewise") || is_harmless(run, op) ||
        !is_float(run, weft_ir_result(run, op, 0))) {
        return;
    }
    weft_ir_cursor_after(run, op);
    build_trap(run, op, is_number, "a NaN");
    if (strcmp(weft_ir_option(run, "infinities"), "yes") == 0) {
        build_trap(run, op, is_finite, "an infinity");
    }
}

static void run_pass(WeftRun *run)
{
    weft_ir_walk_module(run, visit, NULL);
}

static const WeftPluginOption options[] = {
    {"infinities", "yes|no", "no", "also stop where finite numbers give an infinity"},
    {0},
};

const WeftPlugin weft_plugin = {
    .abi_version = WEFT_ABI_VERSION,
    .name = "trap-nan",
    .summary = "Stop at the op that makes a NaN",
    /* Ahead of hoisting, which runs arithmetic that the source has under a condition. */
    .place = "before:simplify",
    .options = options,
    .run = run_pass,
};
