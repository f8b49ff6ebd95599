/* The API for values, their uses, constants and types. */
#include "passes/plugin/guard.h"

#include <string.h>

const WeftType *weft_ir_value_type(WeftRun *run, WeftValue *value)
{
    return weft_guard_value(THIS_CALL, value) ? value->type : NULL;
}

const char *weft_ir_value_name(WeftRun *run, WeftValue *value)
{
    return weft_guard_value(THIS_CALL, value) && value->name ? value->name : "";
}

void weft_ir_set_value_name(WeftRun *run, WeftValue *value, const char *name)
{
    if (weft_guard_value(THIS_CALL, value) && weft_guard_given(THIS_CALL, name, "a name") &&
        !weft_is_constant(value)) {
        value->name = *name ? weft_intern(run->pass->context, name) : NULL;
    }
}

WeftOp *weft_ir_value_op(WeftRun *run, WeftValue *value)
{
    return weft_guard_value(THIS_CALL, value) ? value->op : NULL;
}

WeftRegion *weft_ir_value_region(WeftRun *run, WeftValue *value)
{
    return weft_guard_value(THIS_CALL, value) ? weft_value_region(value) : NULL;
}

bool weft_ir_is_inside(WeftRun *run, WeftValue *value, WeftOp *op)
{
    return weft_guard_value(THIS_CALL, value) && weft_guard_op(THIS_CALL, op) &&
           weft_value_is_inside(value, op);
}

WeftUse *weft_ir_first_use(WeftRun *run, WeftValue *value)
{
    return weft_guard_value(THIS_CALL, value) ? value->first_use : NULL;
}

static bool guard_use(WeftCall call, const WeftUse *use)
{
    if (!weft_guard_given(call, use, "a use") || !weft_guard_op(call, use->user)) {
        return false;
    }
    const WeftOp *user = use->user;
    return weft_guard(call, use->index < user->uses.count && user->uses.items[use->index] == use,
                      "the operand has been removed");
}

WeftUse *weft_ir_next_use(WeftRun *run, WeftUse *use)
{
    return guard_use(THIS_CALL, use) ? use->next : NULL;
}

WeftOp *weft_ir_use_op(WeftRun *run, WeftUse *use)
{
    return guard_use(THIS_CALL, use) ? use->user : NULL;
}

size_t weft_ir_use_index(WeftRun *run, WeftUse *use)
{
    return guard_use(THIS_CALL, use) ? use->index : 0;
}

/* Constants. */

static bool guard_type(WeftCall call, const WeftType *type)
{
    return weft_guard_given(call, type, "a type");
}

static bool guard_scalar(WeftCall call, const WeftType *type)
{
    return guard_type(call, type) &&
           weft_guard(call, weft_is_scalar(type), "a constant must have a scalar type");
}

WeftValue *weft_ir_integer(WeftRun *run, const WeftType *type, int64_t number)
{
    return guard_scalar(THIS_CALL, type) ? weft_number(run->pass->context, type, number) : NULL;
}

WeftValue *weft_ir_real(WeftRun *run, const WeftType *type, double number)
{
    return guard_scalar(THIS_CALL, type) ? weft_real(run->pass->context, type, number) : NULL;
}

bool weft_ir_is_constant(WeftRun *run, WeftValue *value)
{
    return weft_guard_value(THIS_CALL, value) && weft_is_constant(value);
}

int64_t weft_ir_integer_of(WeftRun *run, WeftValue *constant)
{
    bool sound = weft_guard_value(THIS_CALL, constant) &&
                 weft_guard(THIS_CALL, weft_is_constant(constant) && !weft_is_float(constant->type),
                            "the value is not an integer or bool constant");
    return sound ? constant->constant.integer : 0;
}

double weft_ir_real_of(WeftRun *run, WeftValue *constant)
{
    bool sound = weft_guard_value(THIS_CALL, constant) &&
                 weft_guard(THIS_CALL, weft_is_constant(constant) && weft_is_float(constant->type),
                            "the value is not a float constant");
    return sound ? constant->constant.real : 0;
}

/* Types. */

/* Each kind that a plugin sees is a set of the IR's kinds. */
static const WeftSpelling kinds[] = {
    {"bool", 1 << WEFT_BOOL},
    {"signed", 1 << WEFT_I8 | 1 << WEFT_I16 | 1 << WEFT_I32 | 1 << WEFT_I64},
    {"unsigned", 1 << WEFT_U8 | 1 << WEFT_U16 | 1 << WEFT_U32 | 1 << WEFT_U64},
    {"float", 1 << WEFT_F32 | 1 << WEFT_F64},
    {"vector", 1 << WEFT_VECTOR},
    {"tuple", 1 << WEFT_TUPLE},
    {"array", 1 << WEFT_ARRAY},
    {"buffer", 1 << WEFT_BUFFER},
    {0},
};

const WeftType *weft_ir_scalar_type(WeftRun *run, const char *name)
{
    if (!weft_guard_given(THIS_CALL, name, "a name")) {
        return NULL;
    }
    for (int kind = 0; kind < WEFT_SCALAR_KIND_COUNT; kind++) {
        const WeftType *type = weft_scalar_type((WeftTypeKind)kind);
        if (strcmp(name, weft_type_name(run->pass->scratch, type)) == 0) {
            return type;
        }
    }
    weft_guard_known(THIS_CALL, false, "scalar type", name);
    return NULL;
}

/* The verifier has the finer rules, such as which sizes and elements there may be. */
const WeftType *weft_ir_compound_type(WeftRun *run, const char *kind, size_t size,
                                      const WeftType *const *parts, size_t count)
{
    WeftContext *context = run->pass->context;
    unsigned set = 0;
    if (!weft_guard_spelling(THIS_CALL, kinds, "kind of type", kind, &set) ||
        !weft_guard(THIS_CALL, set >= 1 << WEFT_VECTOR, "'%s' types have no parts", kind) ||
        !weft_guard_types(THIS_CALL, parts, count)) {
        return NULL;
    }
    if (set == 1 << WEFT_TUPLE) {
        WeftTypes fields = {0};
        for (size_t i = 0; i < count; i++) {
            WEFT_PUSH(run->pass->scratch, &fields, parts[i]);
        }
        return weft_tuple_type(context, fields);
    }
    if (!weft_guard(THIS_CALL, count == 1 && size > 0 && !weft_is_bulk(parts[0]),
                    "expected a size above 0 and one part, which is no array or buffer")) {
        return NULL;
    }
    if (set == 1 << WEFT_VECTOR) {
        return weft_vector_type(context, parts[0], size);
    }
    return set == 1 << WEFT_ARRAY ? weft_array_type(context, parts[0], size)
                                  : weft_buffer_type(context, parts[0], size);
}

const char *weft_ir_type_name(WeftRun *run, const WeftType *type)
{
    return guard_type(THIS_CALL, type) ? weft_type_name(run->pass->scratch, type) : "";
}

const char *weft_ir_type_kind(WeftRun *run, const WeftType *type)
{
    if (!guard_type(THIS_CALL, type)) {
        return "";
    }
    const WeftSpelling *kind = kinds;
    while (kind->name && !(kind->meaning >> type->kind & 1)) {
        kind++;
    }
    return kind->name;
}

bool weft_ir_type_is(WeftRun *run, const WeftType *type, const char *kind)
{
    unsigned set = 0;
    return guard_type(THIS_CALL, type) &&
           weft_guard_spelling(THIS_CALL, kinds, "kind of type", kind, &set) &&
           (set >> type->kind & 1) != 0;
}

size_t weft_ir_type_size(WeftRun *run, const WeftType *type)
{
    if (!guard_type(THIS_CALL, type)) {
        return 0;
    }
    if (weft_is_scalar(type)) {
        return weft_type_bits(type);
    }
    return type->kind == WEFT_VECTOR ? type->lanes : type->rank;
}

static size_t part_count(const WeftType *type)
{
    return type->element ? 1 : type->fields.count;
}

size_t weft_ir_type_part_count(WeftRun *run, const WeftType *type)
{
    return guard_type(THIS_CALL, type) ? part_count(type) : 0;
}

const WeftType *weft_ir_type_part(WeftRun *run, const WeftType *type, size_t index)
{
    if (!guard_type(THIS_CALL, type) || !weft_guard_index(THIS_CALL, index, part_count(type))) {
        return NULL;
    }
    return type->element ? type->element : type->fields.items[index];
}
