/* Making ops with the right results and parameters. */
#include "ir/builder.h"

WeftBuilder weft_builder_at_end(WeftRegion *region, WeftPosition position)
{
    return (WeftBuilder){region->context, region, NULL, position};
}

WeftBuilder weft_builder_before(WeftOp *op)
{
    return (WeftBuilder){op->context, op->parent, op, op->position};
}

WeftBuilder weft_builder_after(WeftOp *op)
{
    return (WeftBuilder){op->context, op->parent, op->next, op->position};
}

WeftBuilder weft_builder_inside(WeftOp *op, size_t region_index)
{
    return weft_builder_at_end(op->regions[region_index], op->position);
}

WeftOp *weft_build_op(WeftBuilder *builder, WeftOpcode opcode, WeftValues operands)
{
    WeftOp *op = weft_op_create(builder->context, opcode, builder->position);
    weft_op_add_operands(op, operands);
    weft_op_move(op, builder->region, builder->before);
    return op;
}

/* Gives the op its one result, then trades it for a simpler value if there is one. */
static WeftValue *finish_value(WeftOp *op, const WeftType *type)
{
    WeftValue *result = weft_op_add_result(op, type);
    WeftValue *folded = weft_fold(op);
    if (!folded) {
        return result;
    }
    weft_op_erase(op);
    return folded;
}

WeftValue *weft_build_value(WeftBuilder *builder, WeftOpcode opcode, const WeftType *type,
                            WeftValues operands)
{
    return finish_value(weft_build_op(builder, opcode, operands), type);
}

static WeftOp *build_with_rest(WeftBuilder *builder, WeftOpcode opcode, WeftValues leading,
                               WeftValues rest)
{
    WeftOp *op = weft_build_op(builder, opcode, leading);
    weft_op_add_operands(op, rest);
    return op;
}

WeftValue *weft_build_unary(WeftBuilder *builder, WeftOpcode opcode, WeftValue *operand)
{
    return weft_build_value(builder, opcode, operand->type, WEFT_VALUES(operand));
}

WeftValue *weft_build_binary(WeftBuilder *builder, WeftOpcode opcode, WeftValue *left,
                             WeftValue *right)
{
    const WeftType *type = left->type;
    if (weft_op_info(opcode)->signature == WEFT_SIGNATURE_COMPARE) {
        type = weft_type_shaped_like(builder->context, weft_scalar_type(WEFT_BOOL), type);
    }
    return weft_build_value(builder, opcode, type, WEFT_VALUES(left, right));
}

WeftValue *weft_build_exact(WeftBuilder *builder, WeftOpcode opcode, WeftValue *left,
                            WeftValue *right)
{
    WeftOp *op = weft_build_op(builder, opcode, WEFT_VALUES(left, right));
    op->flags = WEFT_FLAG_EXACT;
    return finish_value(op, left->type);
}

WeftValue *weft_build_select(WeftBuilder *builder, WeftValue *condition, WeftValue *chosen,
                             WeftValue *otherwise)
{
    return weft_build_value(builder, WEFT_OP_SELECT, chosen->type,
                            WEFT_VALUES(condition, chosen, otherwise));
}

WeftValue *weft_build_convert(WeftBuilder *builder, WeftValue *value, const WeftType *type)
{
    if (value->type == type) {
        return value;
    }
    return weft_build_value(builder, WEFT_OP_CONVERT, type, WEFT_VALUES(value));
}

WeftValue *weft_build_convert_exact(WeftBuilder *builder, WeftValue *value, const WeftType *type)
{
    WeftOp *op = weft_build_op(builder, WEFT_OP_CONVERT, WEFT_VALUES(value));
    op->flags = WEFT_FLAG_EXACT;
    return finish_value(op, type);
}

void weft_build_yield(WeftBuilder *builder, WeftValues values)
{
    weft_build_op(builder, WEFT_OP_YIELD, values);
}

/* A result for each value, with `rank` more dimensions than it. */
static WeftValues add_results_like(WeftOp *op, WeftValues values, size_t rank)
{
    for (size_t i = 0; i < values.count; i++) {
        weft_op_add_result(op, weft_array_type(op->context, values.items[i]->type, rank));
    }
    return weft_values_from(op->results, 0);
}

static void add_parameters_like(WeftRegion *region, WeftValues values)
{
    for (size_t i = 0; i < values.count; i++) {
        weft_region_add_parameter(region, values.items[i]->type);
    }
}

static void add_index(WeftOp *loop)
{
    weft_region_add_parameter(loop->regions[0], weft_scalar_type(WEFT_I64));
}

/* The parameters of a step region, and of the region that joins totals if the op has one. */
static void add_fold_parameters(WeftOp *loop, WeftValues initial)
{
    add_index(loop);
    add_parameters_like(loop->regions[0], initial);
    if (loop->region_count > 1) {
        add_parameters_like(loop->regions[1], initial);
        add_parameters_like(loop->regions[1], initial);
    }
}

WeftOp *weft_build_if(WeftBuilder *builder, WeftValue *condition)
{
    return weft_build_op(builder, WEFT_OP_IF, WEFT_VALUES(condition));
}

WeftValues weft_finish_if(WeftOp *branch)
{
    return add_results_like(branch, weft_region_results(branch->regions[0]), 0);
}

WeftOp *weft_build_loop(WeftBuilder *builder, WeftOpcode opcode, WeftValue *begin, WeftValue *end,
                        WeftValues initial)
{
    WeftOp *loop = build_with_rest(builder, opcode, WEFT_VALUES(begin, end), initial);
    add_fold_parameters(loop, initial);
    add_results_like(loop, initial, 0);
    return loop;
}

WeftOp *weft_build_while(WeftBuilder *builder, WeftValues initial)
{
    WeftOp *loop = weft_build_op(builder, WEFT_OP_WHILE, initial);
    add_parameters_like(loop->regions[0], initial);
    add_parameters_like(loop->regions[1], initial);
    add_results_like(loop, initial, 0);
    return loop;
}

WeftValues weft_build_call(WeftBuilder *builder, WeftFunction *callee, WeftValues arguments)
{
    WeftOp *call = weft_build_op(builder, WEFT_OP_CALL, arguments);
    call->callee = callee;
    for (size_t i = 0; i < callee->result_types.count; i++) {
        weft_op_add_result(call, callee->result_types.items[i]);
    }
    return weft_values_from(call->results, 0);
}

void weft_build_check(WeftBuilder *builder, WeftValue *condition, const char *message,
                      WeftValues shown)
{
    if (!weft_is_number(condition, true)) {
        WeftOp *check = build_with_rest(builder, WEFT_OP_CHECK, WEFT_VALUES(condition), shown);
        check->text = weft_intern(builder->context, message);
    }
}

void weft_build_check_index(WeftBuilder *builder, WeftValue *index, WeftValue *extent)
{
    bool holds = weft_is_constant(index) && weft_is_constant(extent) &&
                 index->constant.integer >= 0 && index->constant.integer < extent->constant.integer;
    if (!holds) {
        weft_build_op(builder, WEFT_OP_CHECK_INDEX, WEFT_VALUES(index, extent));
    }
}

WeftOp *weft_build_generate(WeftBuilder *builder, WeftValues extents)
{
    WeftOp *generate = weft_build_op(builder, WEFT_OP_GENERATE, extents);
    add_parameters_like(generate->regions[0], extents);
    return generate;
}

WeftValues weft_finish_generate(WeftOp *generate, WeftValues row_extents)
{
    const WeftRegion *body = generate->regions[0];
    weft_op_add_operands(generate, row_extents);
    return add_results_like(generate, weft_region_results(body), body->parameters.count);
}

WeftOp *weft_build_scan(WeftBuilder *builder, WeftValue *count, WeftValues neutral)
{
    WeftOp *scan = build_with_rest(builder, WEFT_OP_SCAN, WEFT_VALUES(count), neutral);
    add_fold_parameters(scan, neutral);
    add_results_like(scan, neutral, 1);
    return scan;
}

WeftOp *weft_build_filter(WeftBuilder *builder, WeftValue *count)
{
    WeftOp *filter = weft_build_op(builder, WEFT_OP_FILTER, WEFT_VALUES(count));
    add_index(filter);
    return filter;
}

WeftValues weft_finish_filter(WeftOp *filter)
{
    return add_results_like(filter, weft_values_from(weft_region_results(filter->regions[0]), 1),
                            1);
}

WeftOp *weft_build_scatter(WeftBuilder *builder, WeftValue *count, WeftValues arrays)
{
    WeftOp *scatter = build_with_rest(builder, WEFT_OP_SCATTER, WEFT_VALUES(count), arrays);
    add_index(scatter);
    add_results_like(scatter, arrays, 0);
    return scatter;
}

static WeftValue *build_access(WeftBuilder *builder, WeftOpcode opcode, WeftValue *source,
                               WeftValues indices)
{
    if (indices.count == 0) {
        return source;
    }
    WeftOp *op = build_with_rest(builder, opcode, WEFT_VALUES(source), indices);
    return finish_value(op, weft_indexed_type(builder->context, source->type, indices.count));
}

WeftValue *weft_build_index(WeftBuilder *builder, WeftValue *array, WeftValues indices)
{
    return build_access(builder, WEFT_OP_INDEX, array, indices);
}

WeftValue *weft_build_update(WeftBuilder *builder, WeftValue *array, WeftValue *value,
                             WeftValues indices)
{
    WeftOp *op = build_with_rest(builder, WEFT_OP_UPDATE, WEFT_VALUES(array, value), indices);
    return finish_value(op, array->type);
}

WeftValue *weft_build_dim(WeftBuilder *builder, WeftValue *array, size_t axis)
{
    WeftExtent extent = weft_trace_extent(array, axis);
    if (extent.value) {
        return extent.value;
    }
    WeftOp *op = weft_build_op(builder, WEFT_OP_DIM, WEFT_VALUES(extent.array));
    op->number = extent.axis;
    return weft_op_add_result(op, weft_scalar_type(WEFT_I64));
}

WeftValues weft_build_extents(WeftBuilder *builder, WeftValue *value)
{
    WeftValues extents = {0};
    for (size_t axis = 0; axis < value->type->rank; axis++) {
        WEFT_PUSH(builder->context->arena, &extents, weft_build_dim(builder, value, axis));
    }
    return extents;
}

WeftValue *weft_build_reshape(WeftBuilder *builder, WeftValue *array, WeftValues extents)
{
    WeftOp *op = build_with_rest(builder, WEFT_OP_RESHAPE, WEFT_VALUES(array), extents);
    return finish_value(op, weft_array_type(builder->context, array->type->element, extents.count));
}

WeftValue *weft_build_array(WeftBuilder *builder, WeftValues rows)
{
    const WeftType *type = weft_array_type(builder->context, rows.items[0]->type, 1);
    return weft_build_value(builder, WEFT_OP_ARRAY, type, rows);
}

WeftValue *weft_build_data(WeftBuilder *builder, const WeftType *element, WeftValues extents,
                           WeftScalars data)
{
    WeftOp *op = weft_build_op(builder, WEFT_OP_DATA, extents);
    op->data = data;
    return weft_op_add_result(op, weft_array_type(builder->context, element, extents.count));
}

WeftValue *weft_build_alloc(WeftBuilder *builder, const WeftType *element, WeftValues extents)
{
    const WeftType *type = weft_buffer_type(builder->context, element, extents.count);
    return weft_build_value(builder, WEFT_OP_ALLOC, type, extents);
}

WeftValue *weft_build_thaw(WeftBuilder *builder, WeftValue *array)
{
    const WeftType *type =
        weft_buffer_type(builder->context, array->type->element, array->type->rank);
    return weft_build_value(builder, WEFT_OP_THAW, type, WEFT_VALUES(array));
}

WeftValue *weft_build_freeze(WeftBuilder *builder, WeftValue *buffer)
{
    const WeftType *type =
        weft_array_type(builder->context, buffer->type->element, buffer->type->rank);
    return weft_build_value(builder, WEFT_OP_FREEZE, type, WEFT_VALUES(buffer));
}

WeftValue *weft_build_view(WeftBuilder *builder, WeftValue *buffer, WeftValues indices)
{
    return build_access(builder, WEFT_OP_VIEW, buffer, indices);
}

WeftValue *weft_build_load(WeftBuilder *builder, WeftValue *buffer, WeftValues indices)
{
    return build_access(builder, WEFT_OP_LOAD, buffer, indices);
}

void weft_build_store(WeftBuilder *builder, WeftValue *buffer, WeftValue *value, WeftValues indices)
{
    build_with_rest(builder, WEFT_OP_STORE, WEFT_VALUES(buffer, value), indices);
}
