/* Modules, functions and regions. */
#include "ir/ir.h"

WeftModule *weft_module_create(WeftContext *context)
{
    WeftModule *module = WEFT_NEW(context->arena, WeftModule);
    module->context = context;
    module->functions_by_name.arena = context->arena;
    return module;
}

WeftFunction *weft_module_find(const WeftModule *module, const char *name)
{
    return weft_map_get(&module->functions_by_name, weft_intern(module->context, name));
}

WeftFunction *weft_function_create(WeftModule *module, const char *name, WeftPosition position)
{
    WeftContext *context = module->context;
    const char *unique = name;
    for (size_t number = module->functions.count; weft_module_find(module, unique); number++) {
        unique = weft_format(context->arena, "%s_%zu", name, number);
    }
    WeftFunction *function = WEFT_NEW(context->arena, WeftFunction);
    function->name = weft_intern(context, unique);
    function->position = position;
    function->body = WEFT_NEW(context->arena, WeftRegion);
    function->body->context = context;
    function->body->function = function;
    WEFT_PUSH(context->arena, &module->functions, function);
    weft_map_put(&module->functions_by_name, function->name, function);
    return function;
}

WeftValue *weft_region_add_parameter(WeftRegion *region, const WeftType *type)
{
    WeftValue *value = WEFT_NEW(region->context->arena, WeftValue);
    value->type = type;
    value->region = region;
    value->index = region->parameters.count;
    WEFT_PUSH(region->context->arena, &region->parameters, value);
    return value;
}

void weft_region_remove_parameter(WeftRegion *region, size_t index)
{
    WeftValues *parameters = &region->parameters;
    parameters->count--;
    for (size_t i = index; i < parameters->count; i++) {
        parameters->items[i] = parameters->items[i + 1];
        parameters->items[i]->index = i;
    }
}

WeftValues weft_region_results(const WeftRegion *region)
{
    return weft_values_from(region->last->operands, 0);
}

WeftFunction *weft_region_function(const WeftRegion *region)
{
    while (region->owner) {
        region = region->owner->parent;
    }
    return region->function;
}

size_t weft_module_op_count(const WeftModule *module)
{
    size_t count = 0;
    for (size_t i = 0; i < module->functions.count; i++) {
        WEFT_EACH_NESTED_OP (op, module->functions.items[i]->body) {
            count++;
        }
    }
    return count;
}
