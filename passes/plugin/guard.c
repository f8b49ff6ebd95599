/* Checking what a plugin passes to the API. */
#include "passes/plugin/guard.h"

#include <string.h>

bool weft_guard(WeftCall call, bool condition, const char *format, ...)
{
    WeftPassRun *pass = call.run->pass;
    if (!condition && !pass->fault) {
        va_list arguments;
        va_start(arguments, format);
        const char *message = weft_format_list(pass->scratch, format, arguments);
        va_end(arguments);
        pass->fault = weft_format(pass->context->arena, "misused %s: %s", call.function, message);
    }
    return !pass->fault;
}

bool weft_guard_given(WeftCall call, const void *argument, const char *what)
{
    return weft_guard(call, argument != NULL, "expected %s, found NULL", what) && argument;
}

bool weft_guard_known(WeftCall call, bool known, const char *what, const char *name)
{
    return weft_guard(call, known, "there is no %s '%s'", what, name) && known;
}

bool weft_guard_index(WeftCall call, size_t index, size_t count)
{
    return weft_guard(call, index < count, "expected an index below %zu, found %zu", count, index);
}

bool weft_guard_op(WeftCall call, const WeftOp *op)
{
    return weft_guard_given(call, op, "an op") &&
           weft_guard(call, op->parent != NULL, "the `%s` has been erased",
                      weft_op_info(op->opcode)->spelling);
}

bool weft_guard_region(WeftCall call, const WeftRegion *region)
{
    return weft_guard_given(call, region, "a region") &&
           (!region->owner || weft_guard_op(call, region->owner));
}

bool weft_guard_value(WeftCall call, const WeftValue *value)
{
    if (!weft_guard_given(call, value, "a value")) {
        return false;
    }
    if (weft_is_constant(value)) {
        return true;
    }
    WeftValues siblings = value->op ? value->op->results : value->region->parameters;
    bool is_listed = value->index < siblings.count && siblings.items[value->index] == value;
    return weft_guard(call, is_listed, "the value has been removed") &&
           (value->op ? weft_guard_op(call, value->op) : weft_guard_region(call, value->region));
}

static bool guard_array(WeftCall call, const void *items, size_t count)
{
    return weft_guard(call, items || count == 0, "expected an array of %zu, found NULL", count);
}

bool weft_guard_values(WeftCall call, WeftValue *const *values, size_t count)
{
    bool sound = guard_array(call, values, count);
    for (size_t i = 0; sound && i < count; i++) {
        sound = weft_guard_value(call, values[i]);
    }
    return sound;
}

bool weft_guard_types(WeftCall call, const WeftType *const *types, size_t count)
{
    bool sound = guard_array(call, types, count);
    for (size_t i = 0; sound && i < count; i++) {
        sound = weft_guard_given(call, types[i], "a type");
    }
    return sound;
}

bool weft_guard_opcode(WeftCall call, const char *name, WeftOpcode *opcode)
{
    if (!weft_guard_given(call, name, "the name of an op")) {
        return false;
    }
    for (int code = 0; code < WEFT_OPCODE_COUNT; code++) {
        if (strcmp(name, weft_op_info((WeftOpcode)code)->spelling) == 0) {
            *opcode = (WeftOpcode)code;
            return true;
        }
    }
    return weft_guard_known(call, false, "op", name);
}

bool weft_guard_spelling(WeftCall call, const WeftSpelling *table, const char *what,
                         const char *name, unsigned *meaning)
{
    if (!weft_guard_given(call, name, "a name")) {
        return false;
    }
    while (table->name && strcmp(table->name, name) != 0) {
        table++;
    }
    *meaning = table->meaning;
    return weft_guard_known(call, table->name != NULL, what, name);
}
