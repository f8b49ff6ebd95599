/* How an entry point's parameters and result appear to the outside. */
#include "frontends/futhark/lower.h"

static const Pattern *without_ascriptions(const Pattern *pattern)
{
    while (pattern->kind == PATTERN_ASCRIPTION) {
        pattern = pattern->parts.items[0];
    }
    return pattern;
}

/* Only scalars and arrays of them have an external form. */
static WeftPort make_port(Lowerer *lowerer, const char *name, const Type *type)
{
    WeftArena *arena = lowerer->arena;
    WeftPort port = {name, NULL, futhark_ground(lowerer, type)->leaf_count};
    if (futhark_row_type(arena, type, futhark_rank(arena, type))->kind != TYPE_SCALAR) {
        port.opaque_type = futhark_type_text(arena, futhark_plain_type(arena, type));
    }
    return port;
}

static bool is_proper_tuple(const Type *type)
{
    return futhark_is_tuple(type) && type->fields.count != 1;
}

/* A sole parameter that is written as a tuple counts as several. */
static WeftPorts input_ports(Lowerer *lowerer, Patterns parameters)
{
    const Pattern *sole = parameters.count == 1 ? without_ascriptions(parameters.items[0]) : NULL;
    if (sole && sole->kind == PATTERN_RECORD && is_proper_tuple(sole->type)) {
        parameters = sole->parts;
    }
    WeftPorts ports = {0};
    for (size_t i = 0; i < parameters.count; i++) {
        const Binding *variable = without_ascriptions(parameters.items[i])->variable;
        WEFT_PUSH(lowerer->arena, &ports,
                  make_port(lowerer, variable ? variable->name : NULL, parameters.items[i]->type));
    }
    return ports;
}

static WeftPorts output_ports(Lowerer *lowerer, const Type *result)
{
    WeftPorts ports = {0};
    result = futhark_resolve(lowerer->arena, result);
    if (!is_proper_tuple(result)) {
        WEFT_PUSH(lowerer->arena, &ports, make_port(lowerer, NULL, result));
        return ports;
    }
    for (size_t i = 0; i < result->fields.count; i++) {
        WEFT_PUSH(lowerer->arena, &ports, make_port(lowerer, NULL, result->fields.items[i].type));
    }
    return ports;
}

void futhark_add_entry_point(Lowerer *lowerer, const Function *function)
{
    Types types = {0};
    for (size_t i = 0; i < function->parameter_types.count; i++) {
        WEFT_PUSH(lowerer->arena, &types,
                  futhark_ground(lowerer, function->parameter_types.items[i]));
    }
    WeftFunction *entry = futhark_add_instance(lowerer, function, types, function->result)->lowered;
    entry->entry_name = function->name;
    entry->inputs = input_ports(lowerer, function->parameters);
    entry->outputs = output_ports(lowerer, function->result);
    if (entry->outputs.count == 0) {
        entry->result_types = (WeftTypes){0};
    }
}

void futhark_check_inputs(Lowerer *lowerer, WeftValues inputs)
{
    for (size_t i = 0; i < inputs.count; i++) {
        WeftValues extents = futhark_extents(lowerer, inputs.items[i]);
        for (size_t axis = 0; axis < extents.count; axis++) {
            futhark_check_fits(lowerer, extents.items[axis], "an input");
        }
    }
}
