/* Copying and moving the bodies of regions. */
#include "ir/builder.h"

WeftValue *weft_mapped(const WeftMap *mapping, WeftValue *value)
{
    WeftValue *mapped = weft_map_get(mapping, value);
    return mapped ? mapped : value;
}

WeftValues weft_mapped_values(const WeftMap *mapping, WeftValues values)
{
    WeftValues mapped = {0};
    for (size_t i = 0; i < values.count; i++) {
        WEFT_PUSH(mapping->arena, &mapped, weft_mapped(mapping, values.items[i]));
    }
    return mapped;
}

static void map_to_copy(WeftMap *mapping, const WeftValue *original, WeftValue *copy)
{
    copy->name = original->name;
    weft_map_put(mapping, original, copy);
}

static void clone_region(WeftRegion *copy, const WeftRegion *region, WeftMap *mapping)
{
    for (size_t i = 0; i < region->parameters.count; i++) {
        const WeftValue *parameter = region->parameters.items[i];
        map_to_copy(mapping, parameter, weft_region_add_parameter(copy, parameter->type));
    }
    WeftBuilder builder = weft_builder_at_end(copy, (WeftPosition){0});
    WEFT_EACH_OP (op, region) {
        weft_clone_op(&builder, op, mapping);
    }
}

WeftOp *weft_clone_op(WeftBuilder *builder, const WeftOp *op, WeftMap *mapping)
{
    WeftOp *copy = weft_build_op(builder, op->opcode, WEFT_NO_VALUES);
    copy->position = op->position;
    copy->flags = op->flags;
    copy->number = op->number;
    copy->text = op->text;
    copy->callee = op->callee;
    copy->data = op->data;
    for (size_t i = 0; i < op->operands.count; i++) {
        weft_op_add_operand(copy, weft_mapped(mapping, op->operands.items[i]));
    }
    for (size_t i = 0; i < op->region_count; i++) {
        clone_region(copy->regions[i], op->regions[i], mapping);
    }
    for (size_t i = 0; i < op->results.count; i++) {
        const WeftValue *result = op->results.items[i];
        map_to_copy(mapping, result, weft_op_add_result(copy, result->type));
    }
    return copy;
}

WeftValues weft_clone_body(WeftBuilder *builder, const WeftRegion *region, WeftValues arguments)
{
    WeftMap mapping = {.arena = weft_arena_create()};
    for (size_t i = 0; i < region->parameters.count; i++) {
        weft_map_put(&mapping, region->parameters.items[i], arguments.items[i]);
        weft_suggest_name(arguments.items[i], region->parameters.items[i]->name);
    }
    for (const WeftOp *op = region->first; op != region->last; op = op->next) {
        weft_clone_op(builder, op, &mapping);
    }
    WeftValues results = weft_mapped_values(&mapping, weft_region_results(region));
    results = weft_values_copy(builder->context->arena, results);
    weft_arena_destroy(mapping.arena);
    return results;
}

WeftValues weft_move_body(WeftBuilder *builder, WeftRegion *region, WeftValues arguments)
{
    for (size_t i = 0; i < region->parameters.count; i++) {
        weft_replace_uses(region->parameters.items[i], arguments.items[i]);
    }
    while (region->first != region->last) {
        weft_op_move(region->first, builder->region, builder->before);
    }
    WeftValues results = weft_values_copy(builder->context->arena, weft_region_results(region));
    weft_op_erase(region->last);
    return results;
}
