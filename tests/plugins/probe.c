/* A plugin for tests/plugins.t. Its option `do` picks one use of the API, or one mistake, and
 * macros give it another name, version, place or constant. */
#include <weft/plugin.h>

#include <signal.h>
#include <string.h>

#ifndef NAME
#define NAME "probe"
#endif
#ifndef VERSION
#define VERSION WEFT_ABI_VERSION
#endif
#ifndef PLACE
#define PLACE "before:split-tuples"
#endif
#ifndef ADDED
#define ADDED 1
#endif
#ifndef SYMBOL
#define SYMBOL weft_plugin
#endif

void weft_ir_from_the_future(void);

static bool does(WeftRun *run, const char *what)
{
    return strcmp(weft_ir_option(run, "do"), what) == 0;
}

static void add_to_result(WeftRun *run, WeftOp *yield)
{
    WeftValue *result = weft_ir_operand(run, yield, 0);
    const WeftType *type = weft_ir_value_type(run, result);
    WeftValue *added = weft_ir_integer(run, type, ADDED * weft_ir_integer_option(run, "times"));
    weft_ir_set_operand(run, yield, 0,
                        weft_ir_build_value(run, "add", type, WEFT_IR_VALUES(result, added)));
}

/* Moves an op of one value and one constant into a function of its own. */
static void outline(WeftRun *run, WeftOp *op)
{
    WeftValue *argument = weft_ir_operand(run, op, 0);
    const WeftType *type = weft_ir_value_type(run, argument);
    weft_ir_cursor_before(run, op);
    WeftFunction *function = weft_ir_add_function(run, "main");
    weft_ir_set_function_results(run, function, WEFT_IR_TYPES(type));
    WeftOp *call = weft_ir_build(run, "call", NULL, 0, NULL, 0);
    weft_ir_add_operand(run, call, argument);
    weft_ir_set_text_attribute(run, call, "callee", weft_ir_function_name(run, function));
    WeftRegion *body = weft_ir_function_body(run, function);
    WeftValue *parameter = weft_ir_add_parameter(run, body, type);
    weft_ir_cursor_at_end(run, body);
    WeftOp *copy = weft_ir_clone(run, op, &argument, &parameter, 1);
    weft_ir_set_flag(run, copy, "exact", true);
    weft_ir_build(run, "yield", WEFT_IR_VALUES(weft_ir_result(run, copy, 0)), NULL, 0);
    weft_ir_replace_uses(run, weft_ir_result(run, op, 0), weft_ir_add_result(run, call, type));
    weft_ir_erase(run, op);
}

/* Makes the function return the length of a table, plus its last element. */
static void build_table(WeftRun *run, WeftOp *yield)
{
    const WeftType *i64 = weft_ir_scalar_type(run, "i64");
    const WeftType *array = weft_ir_compound_type(run, "array", 1, WEFT_IR_TYPES(i64));
    WeftValue *one = weft_ir_integer(run, i64, 1);
    WeftValue *two = weft_ir_integer(run, i64, 2);
    WeftValue *table = weft_ir_build_value(run, "data", array, WEFT_IR_VALUES(two));
    weft_ir_set_list_attribute(run, weft_ir_value_op(run, table), "data",
                               WEFT_IR_VALUES(one, weft_ir_integer(run, i64, 40)));
    WeftValue *length = weft_ir_build_value(run, "dim", i64, WEFT_IR_VALUES(table));
    weft_ir_set_integer_attribute(run, weft_ir_value_op(run, length), "number", 0);
    size_t count = weft_ir_list_attribute_count(run, weft_ir_value_op(run, table), "data");
    size_t axis = (size_t)weft_ir_integer_attribute(run, weft_ir_value_op(run, length), "number");
    WeftValue *last =
        weft_ir_list_attribute(run, weft_ir_value_op(run, table), "data", count - 1 + axis);
    weft_ir_set_operand(run, yield, 0,
                        weft_ir_build_value(run, "add", i64, WEFT_IR_VALUES(length, last)));
}

/* Wraps the result in a loop, which first carries one value too many, and reads it all back. */
static void build_and_trim(WeftRun *run, WeftOp *first, WeftOp *yield)
{
    WeftValue *result = weft_ir_operand(run, yield, 0);
    const WeftType *i64 = weft_ir_value_type(run, result);
    const WeftType *pair = weft_ir_compound_type(run, "tuple", 0, WEFT_IR_TYPES(i64, i64));
    WeftValue *one = weft_ir_integer(run, weft_ir_type_part(run, pair, 1), 1);
    WeftValue *four = weft_ir_integer(run, i64, 4);
    WeftOp *loop =
        weft_ir_build(run, "for", WEFT_IR_VALUES(one, four, four, result), WEFT_IR_TYPES(i64, i64));
    WeftRegion *body = weft_ir_region(run, loop, weft_ir_region_count(run, loop) - 1);
    for (int i = 0; i < 3; i++) {
        weft_ir_add_parameter(run, body, i64);
    }
    weft_ir_remove_operand(run, loop, 2);
    weft_ir_remove_result(run, loop, 0);
    weft_ir_remove_parameter(run, body, 1);
    weft_ir_cursor_at_end(run, body);
    WeftValue *total = weft_ir_parameter(run, body, weft_ir_parameter_count(run, body) - 1);
    WeftValue *next = weft_ir_build_value(run, "add", i64, WEFT_IR_VALUES(total, total));
    weft_ir_build(run, "yield", WEFT_IR_VALUES(next), NULL, 0);
    weft_ir_set_operand(run, yield, 0, weft_ir_result(run, loop, 0));
    weft_ir_copy_position(run, loop, first);
    WeftFunction *function = weft_ir_region_function(run, weft_ir_value_region(run, next));
    weft_ir_report(run, "warning", NULL, "%s:%zu:%zu in %s, %d of %zu; %zu parts; end %d; %d %d",
                   weft_ir_op_file(run, loop), weft_ir_op_line(run, loop),
                   weft_ir_op_column(run, loop), weft_ir_entry_name(run, function),
                   function == weft_ir_function(run, 0), weft_ir_function_count(run),
                   weft_ir_type_part_count(run, pair),
                   (int)weft_ir_integer_of(run, weft_ir_operand(run, loop, 1)),
                   weft_ir_has_attribute(run, loop, "text"),
                   weft_ir_next_use(run, weft_ir_first_use(run, total)) != NULL);
    weft_ir_report(run, "remains", NULL, "a remark at no place");
}

static void describe(WeftRun *run, WeftOp *op, void *data)
{
    (void)data;
    if (weft_ir_result_count(run, op) == 0) {
        return;
    }
    WeftValue *result = weft_ir_result(run, op, 0);
    const WeftType *type = weft_ir_value_type(run, result);
    WeftUse *use = weft_ir_first_use(run, result);
    weft_ir_report(run, "warning", op, "%s %s on line %zu: %s, %s of %zu; operand %zu of %s%s",
                   weft_ir_op_name(run, op), weft_ir_value_name(run, result),
                   weft_ir_op_line(run, op), weft_ir_type_name(run, type),
                   weft_ir_type_kind(run, type), weft_ir_type_size(run, type),
                   weft_ir_use_index(run, use), weft_ir_op_name(run, weft_ir_use_op(run, use)),
                   weft_ir_has_effect(run, op, "any") ? "; has effects" : "");
}

static void misuse(WeftRun *run, WeftOp *first, WeftOp *yield)
{
    WeftValue *truth = weft_ir_integer(run, weft_ir_scalar_type(run, "bool"), 1);
    if (does(run, "index")) {
        weft_ir_value_type(run, weft_ir_operand(run, first, 9));
    } else if (does(run, "name")) {
        weft_ir_build(run, "plus", NULL, 0, NULL, 0);
    } else if (does(run, "flag")) {
        weft_ir_has_flag(run, first, "fast");
    } else if (does(run, "null")) {
        weft_ir_op_name(run, weft_ir_next_op(run, yield));
    } else if (does(run, "attribute")) {
        weft_ir_text_attribute(run, first, "callee");
    } else if (does(run, "used")) {
        weft_ir_erase(run, first);
    } else if (does(run, "erased")) {
        weft_ir_erase(run, yield);
        weft_ir_previous_op(run, yield);
    } else if (does(run, "type")) {
        weft_ir_replace(run, first, WEFT_IR_VALUES(truth));
    } else if (does(run, "cycle")) {
        WeftOp *branch = weft_ir_build(run, "if", WEFT_IR_VALUES(truth), NULL, 0);
        weft_ir_cursor_at_end(run, weft_ir_region(run, branch, 0));
        weft_ir_move(run, branch);
    } else if (does(run, "broken")) {
        weft_ir_set_operand(run, first, 1, truth);
    } else if (does(run, "disorder")) {
        weft_ir_move(run, first);
    } else if (does(run, "array")) {
        const WeftType *type = weft_ir_value_type(run, truth);
        weft_ir_build_value(run, "array", weft_ir_compound_type(run, "array", 1, &type, 1),
                            WEFT_IR_VALUES(truth));
    } else if (does(run, "crash")) {
        raise(SIGILL);
    }
}

static void run_pass(WeftRun *run)
{
#ifdef NEEDS_MORE
    weft_ir_from_the_future();
#endif
    WeftRegion *body = weft_ir_function_body(run, weft_ir_find_function(run, "main"));
    WeftOp *first = weft_ir_first_op(run, body);
    WeftOp *yield = weft_ir_last_op(run, body);
    weft_ir_cursor_before(run, yield);
    if (does(run, "add")) {
        add_to_result(run, yield);
    } else if (does(run, "outline")) {
        outline(run, first);
    } else if (does(run, "table")) {
        build_table(run, yield);
    } else if (does(run, "loop")) {
        build_and_trim(run, first, yield);
    } else if (does(run, "describe")) {
        weft_ir_walk(run, body, describe, NULL);
    } else if (does(run, "reject")) {
        weft_ir_report(run, "error", first, "no %s here", weft_ir_op_name(run, first));
    } else {
        misuse(run, first, yield);
    }
}

static const WeftPluginOption options[] = {
    {"do", NULL, "add", "what to do"},
    {"times", "-5..5", "1", "how many times to add"},
    {"mood", "calm|wild", "calm", "nothing"},
    {0},
};

const WeftPlugin SYMBOL = {VERSION, NAME, "Try the API", PLACE, options, run_pass};
