/* The API for flags and attributes, which a plugin names by their spelling. */
#include "ir/flag_table.h"
#include "passes/plugin/guard.h"

#include <string.h>

static const WeftSpelling attributes[] = {
    {"number", WEFT_ATTRIBUTE_NUMBER},
    {"text", WEFT_ATTRIBUTE_TEXT},
    {"callee", WEFT_ATTRIBUTE_CALLEE},
    {"data", WEFT_ATTRIBUTE_DATA},
    {0},
};

/* Sets of attributes, by the functions that read them. */
enum {
    INTEGERS = 1 << WEFT_ATTRIBUTE_NUMBER,
    TEXTS = 1 << WEFT_ATTRIBUTE_TEXT | 1 << WEFT_ATTRIBUTE_CALLEE,
    LISTS = 1 << WEFT_ATTRIBUTE_DATA,
};

/* 0 after a fault. */
static unsigned find_flag(WeftCall call, const WeftOp *op, const char *name)
{
    if (!weft_guard_op(call, op) || !weft_guard_given(call, name, "a name")) {
        return 0;
    }
    const WeftFlagInfo *info = weft_flag_table;
    while (info->spelling && strcmp(info->spelling, name) != 0) {
        info++;
    }
    return weft_guard_known(call, info->spelling != NULL, "flag", name) ? info->flag : 0;
}

bool weft_ir_has_flag(WeftRun *run, WeftOp *op, const char *flag)
{
    unsigned bit = find_flag(THIS_CALL, op, flag);
    return bit != 0 && (op->flags & bit) != 0;
}

void weft_ir_set_flag(WeftRun *run, WeftOp *op, const char *flag, bool on)
{
    unsigned bit = find_flag(THIS_CALL, op, flag);
    if (bit != 0) {
        op->flags = on ? op->flags | bit : op->flags & ~bit;
    }
}

static bool has_attribute(WeftCall call, const WeftOp *op, const char *name)
{
    unsigned attribute = 0;
    return weft_guard_op(call, op) &&
           weft_guard_spelling(call, attributes, "attribute", name, &attribute) &&
           weft_op_info(op->opcode)->attribute == attribute;
}

bool weft_ir_has_attribute(WeftRun *run, WeftOp *op, const char *name)
{
    return has_attribute(THIS_CALL, op, name);
}

static bool guard_attribute(WeftCall call, const WeftOp *op, const char *name, unsigned kinds)
{
    if (!weft_guard_op(call, op)) {
        return false;
    }
    const WeftOpInfo *info = weft_op_info(op->opcode);
    return weft_guard(call, has_attribute(call, op, name), "`%s` has no attribute '%s'",
                      info->spelling, name) &&
           weft_guard(call, (kinds >> info->attribute & 1) != 0,
                      "the attribute '%s' is of another kind", name);
}

int64_t weft_ir_integer_attribute(WeftRun *run, WeftOp *op, const char *name)
{
    return guard_attribute(THIS_CALL, op, name, INTEGERS) ? (int64_t)op->number : 0;
}

void weft_ir_set_integer_attribute(WeftRun *run, WeftOp *op, const char *name, int64_t integer)
{
    if (guard_attribute(THIS_CALL, op, name, INTEGERS) &&
        weft_guard(THIS_CALL, integer >= 0, "'%s' may not be negative", name)) {
        op->number = (size_t)integer;
    }
}

const char *weft_ir_text_attribute(WeftRun *run, WeftOp *op, const char *name)
{
    if (!guard_attribute(THIS_CALL, op, name, TEXTS)) {
        return "";
    }
    if (op->callee) {
        return op->callee->name;
    }
    return op->text ? op->text : "";
}

void weft_ir_set_text_attribute(WeftRun *run, WeftOp *op, const char *name, const char *text)
{
    if (!guard_attribute(THIS_CALL, op, name, TEXTS) ||
        !weft_guard_given(THIS_CALL, text, "a text")) {
        return;
    }
    if (weft_op_info(op->opcode)->attribute == WEFT_ATTRIBUTE_TEXT) {
        op->text = weft_intern(op->context, text);
        return;
    }
    op->callee = weft_module_find(run->pass->module, text);
    weft_guard_known(THIS_CALL, op->callee != NULL, "function", text);
}

/* The op's result says what type its constants have. NULL after a fault. */
static const WeftType *listed_type(WeftCall call, const WeftOp *op, const char *name)
{
    if (!guard_attribute(call, op, name, LISTS)) {
        return NULL;
    }
    const WeftType *element = op->results.count == 1 ? op->results.items[0]->type->element : NULL;
    bool sound = weft_guard(call, element && weft_is_scalar(element),
                            "the op must have one result, an array of scalars");
    return sound ? element : NULL;
}

size_t weft_ir_list_attribute_count(WeftRun *run, WeftOp *op, const char *name)
{
    return guard_attribute(THIS_CALL, op, name, LISTS) ? op->data.count : 0;
}

WeftValue *weft_ir_list_attribute(WeftRun *run, WeftOp *op, const char *name, size_t index)
{
    const WeftType *type = listed_type(THIS_CALL, op, name);
    if (!type || !weft_guard_index(THIS_CALL, index, op->data.count)) {
        return NULL;
    }
    return weft_constant(op->context, type, op->data.items[index]);
}

void weft_ir_set_list_attribute(WeftRun *run, WeftOp *op, const char *name,
                                WeftValue *const *constants, size_t count)
{
    const WeftType *type = listed_type(THIS_CALL, op, name);
    if (!type || !weft_guard_values(THIS_CALL, constants, count)) {
        return;
    }
    WeftScalars data = {0};
    for (size_t i = 0; i < count; i++) {
        if (!weft_guard(THIS_CALL, weft_is_constant(constants[i]) && constants[i]->type == type,
                        "item %zu is not a constant of the result's element type", i)) {
            return;
        }
        WEFT_PUSH(op->context->arena, &data, constants[i]->constant);
    }
    op->data = data;
}
