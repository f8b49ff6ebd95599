/* Values, constants and lists of values. */
#include "ir/ir.h"

WeftValue *weft_constant(WeftContext *context, const WeftType *type, WeftScalar scalar)
{
    const uint64_t words[] = {type->kind, scalar.bits};
    const char *key = weft_intern_bytes(context, words, sizeof words);
    WeftValue *value = weft_map_get(&context->constants, key);
    if (!value) {
        value = WEFT_NEW(context->arena, WeftValue);
        value->type = type;
        value->constant = scalar;
        weft_map_put(&context->constants, key, value);
    }
    return value;
}

static WeftValue *converted(WeftContext *context, WeftTypeKind from, WeftScalar scalar,
                            const WeftType *to)
{
    return weft_constant(
        context, to, weft_scalar_evaluate(WEFT_OP_CONVERT, weft_scalar_type(from), to, &scalar));
}

WeftValue *weft_number(WeftContext *context, const WeftType *type, int64_t number)
{
    return converted(context, WEFT_I64, (WeftScalar){.integer = number}, type);
}

WeftValue *weft_real(WeftContext *context, const WeftType *type, double number)
{
    return converted(context, WEFT_F64, (WeftScalar){.real = number}, type);
}

WeftValue *weft_i64(WeftContext *context, int64_t number)
{
    return weft_constant(context, weft_scalar_type(WEFT_I64), (WeftScalar){.integer = number});
}

WeftValue *weft_bool(WeftContext *context, bool truth)
{
    return weft_constant(context, weft_scalar_type(WEFT_BOOL), (WeftScalar){.bits = truth});
}

bool weft_is_constant(const WeftValue *value)
{
    return !value->op && !value->region;
}

bool weft_is_number(const WeftValue *value, int64_t number)
{
    return weft_is_constant(value) && !weft_is_float(value->type) &&
           value->constant.integer == number;
}

WeftOp *weft_defined_by(const WeftValue *value, WeftOpcode opcode)
{
    return value->op && value->op->opcode == opcode ? value->op : NULL;
}

WeftRegion *weft_value_region(const WeftValue *value)
{
    return value->op ? value->op->parent : value->region;
}

bool weft_value_is_inside(const WeftValue *value, const WeftOp *op)
{
    const WeftRegion *region = weft_value_region(value);
    return region && region->owner && (region->owner == op || weft_op_is_inside(region->owner, op));
}

bool weft_has_one_use(const WeftValue *value)
{
    return value->first_use && !value->first_use->next;
}

void weft_suggest_name(WeftValue *value, const char *name)
{
    if (!value->name && !weft_is_constant(value)) {
        value->name = name;
    }
}

void weft_replace_uses(WeftValue *value, WeftValue *replacement)
{
    if (value == replacement) {
        return;
    }
    weft_suggest_name(replacement, value->name);
    while (value->first_use) {
        weft_op_set_operand(value->first_use->user, value->first_use->index, replacement);
    }
}

WeftValues weft_values_slice(WeftValues values, size_t first, size_t count)
{
    return (WeftValues){.items = count > 0 ? values.items + first : NULL, .count = count};
}

WeftValues weft_values_from(WeftValues values, size_t first)
{
    return weft_values_slice(values, first, values.count - first);
}

void weft_values_append(WeftArena *arena, WeftValues *list, WeftValues more)
{
    for (size_t i = 0; i < more.count; i++) {
        WEFT_PUSH(arena, list, more.items[i]);
    }
}

WeftValues weft_values_copy(WeftArena *arena, WeftValues values)
{
    WeftValues copy = {0};
    weft_values_append(arena, &copy, values);
    return copy;
}
