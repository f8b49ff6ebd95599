/* The vector forms of arithmetic, memory accesses, checks and calls. */
#include "passes/vectorize/widen.h"

static void widen_arithmetic(WeftWidener *widener, WeftBuilder *builder, const WeftOp *op)
{
    WeftWide operands[3];
    for (size_t i = 0; i < op->operands.count; i++) {
        operands[i] = weft_wide(widener, builder, op->operands.items[i]);
    }
    const WeftType *type =
        weft_vector_type(builder->context, op->results.items[0]->type, widener->lanes);
    WeftWide result = {0};
    for (size_t part = 0; part < widener->part_count; part++) {
        WeftOp *vector = weft_build_op(builder, op->opcode, WEFT_NO_VALUES);
        for (size_t i = 0; i < op->operands.count; i++) {
            weft_op_add_operand(vector, operands[i].parts[part]);
        }
        result.parts[part] = weft_op_add_result(vector, type);
    }
    weft_bind_wide(widener, op->results.items[0], result);
}

/* A consecutive index in one lane, counted across all parts. */
static WeftValue *index_in_lane(const WeftWidener *widener, WeftBuilder *builder, WeftValue *index,
                                size_t lane)
{
    WeftValue *first = weft_mapped(&widener->scalars, weft_narrowed(index));
    WeftValue *sum = weft_build_binary(builder, WEFT_OP_ADD, first,
                                       weft_number(builder->context, first->type, (int64_t)lane));
    return weft_build_convert(builder, sum, index->type);
}

static WeftValues indices_of_part(WeftWidener *widener, WeftBuilder *builder, WeftValues indices,
                                  size_t part)
{
    bool contiguous = weft_is_contiguous(widener->plan, indices);
    WeftValues widened = {0};
    for (size_t i = 0; i < indices.count; i++) {
        WeftValue *index = indices.items[i];
        if (weft_shape(widener->plan, index) == WEFT_UNIFORM) {
            index = weft_mapped(&widener->scalars, index);
        } else if (contiguous) {
            index = index_in_lane(widener, builder, index, part * widener->lanes);
        } else {
            index = weft_wide(widener, builder, weft_narrowed(index)).parts[part];
        }
        WEFT_PUSH(widener->run->scratch, &widened, index);
    }
    return widened;
}

static void widen_access(WeftWidener *widener, WeftBuilder *builder, const WeftOp *op,
                         WeftWide mask)
{
    bool stores = op->opcode == WEFT_OP_STORE;
    WeftValue *source = weft_mapped(&widener->scalars, op->operands.items[0]);
    WeftWide elements = stores ? weft_wide(widener, builder, op->operands.items[1]) : (WeftWide){0};
    for (size_t part = 0; part < widener->part_count; part++) {
        WeftValues indices =
            indices_of_part(widener, builder, weft_values_from(op->operands, stores ? 2 : 1), part);
        WeftValue *active = mask.parts[0] ? mask.parts[part] : weft_bool(builder->context, true);
        WeftOp *access = weft_build_op(builder, stores ? WEFT_OP_STORE_LANES : WEFT_OP_LOAD_LANES,
                                       WEFT_VALUES(source, active));
        if (stores) {
            weft_op_add_operand(access, elements.parts[part]);
        } else {
            elements.parts[part] = weft_op_add_result(
                access, weft_vector_type(builder->context, source->type->element, widener->lanes));
        }
        weft_op_add_operands(access, indices);
    }
    if (!stores) {
        weft_bind_wide(widener, op->results.items[0], elements);
    }
}

static WeftValue *build_lane(WeftBuilder *builder, WeftValue *vector, WeftValue *lane)
{
    return weft_build_value(builder, WEFT_OP_LANE, vector->type->element,
                            WEFT_VALUES(vector, lane));
}

/* The original check, for each failing lane of one part in turn, and so for the first of them. */
static void build_lane_checks(WeftWidener *widener, WeftBuilder *builder, const WeftOp *check,
                              WeftValue *failing, size_t part)
{
    WeftOp *loop =
        weft_build_loop(builder, WEFT_OP_FOR, weft_i64(builder->context, 0),
                        weft_i64(builder->context, (int64_t)widener->lanes), WEFT_NO_VALUES);
    WeftBuilder each = weft_builder_inside(loop, 0);
    WeftOp *branch = weft_build_if(&each, build_lane(&each, failing, weft_loop_index(loop)));
    weft_build_yield(&each, WEFT_NO_VALUES);
    WeftBuilder fails = weft_builder_inside(branch, 0);
    WeftMap operands = {.arena = widener->run->scratch};
    for (size_t i = 0; i < check->operands.count; i++) {
        WeftValue *operand = check->operands.items[i];
        WeftValue *scalar = weft_mapped(&widener->scalars, operand);
        if (weft_shape(widener->plan, operand) != WEFT_UNIFORM) {
            WeftValue *vector = weft_wide(widener, &fails, weft_narrowed(operand)).parts[part];
            scalar = weft_build_convert(&fails, build_lane(&fails, vector, weft_loop_index(loop)),
                                        operand->type);
        }
        weft_map_put(&operands, operand, scalar);
    }
    weft_clone_op(&fails, check, &operands);
    weft_build_yield(&fails, WEFT_NO_VALUES);
    WeftBuilder passes = weft_builder_inside(branch, 1);
    weft_build_yield(&passes, WEFT_NO_VALUES);
}

/* 0 <= index < extent, in the index's own width. */
static WeftWide build_within(WeftWidener *widener, WeftBuilder *builder, const WeftOp *check)
{
    WeftValue *index = weft_narrowed(check->operands.items[0]);
    WeftValue *extent = weft_mapped(&widener->scalars, check->operands.items[1]);
    WeftValue *last =
        weft_build_binary(builder, WEFT_OP_SUB, extent, weft_i64(builder->context, 1));
    last = weft_build_binary(builder, WEFT_OP_MIN, last,
                             weft_i64(builder->context, weft_scalar_highest(index->type).integer));
    WeftWide indices = weft_wide(widener, builder, index);
    WeftWide lowest =
        weft_wide_splat(widener, builder, weft_number(builder->context, index->type, 0));
    WeftWide highest =
        weft_wide_splat(widener, builder, weft_build_convert(builder, last, index->type));
    WeftWide above = weft_wide_binary(widener, builder, WEFT_OP_LE, lowest, indices);
    return weft_wide_binary(widener, builder, WEFT_OP_AND, above,
                            weft_wide_binary(widener, builder, WEFT_OP_LE, indices, highest));
}

static void widen_check(WeftWidener *widener, WeftBuilder *builder, const WeftOp *check,
                        WeftWide mask)
{
    WeftValue *first = check->operands.items[0];
    bool checks_index = check->opcode == WEFT_OP_CHECK_INDEX;
    if (checks_index && !mask.parts[0] && weft_is_consecutive_index(widener->plan, first)) {
        /* If only the later lanes fail, the first of them holds the extent itself. */
        WeftValue *extent = weft_mapped(&widener->scalars, check->operands.items[1]);
        weft_build_check_index(builder, index_in_lane(widener, builder, first, 0), extent);
        WeftValue *last =
            index_in_lane(widener, builder, first, widener->lanes * widener->part_count - 1);
        weft_build_check_index(builder, weft_build_binary(builder, WEFT_OP_MIN, last, extent),
                               extent);
        return;
    }
    WeftWide holds =
        checks_index ? build_within(widener, builder, check) : weft_wide(widener, builder, first);
    WeftWide failing = weft_narrow_mask(widener, builder, mask, holds, false);
    WeftOp *branch = weft_build_if(builder, weft_any_lane(widener, builder, failing));
    WeftBuilder fails = weft_builder_inside(branch, 0);
    for (size_t part = 0; part < widener->part_count; part++) {
        build_lane_checks(widener, &fails, check, failing.parts[part], part);
    }
    weft_build_yield(&fails, WEFT_NO_VALUES);
    WeftBuilder passes = weft_builder_inside(branch, 1);
    weft_build_yield(&passes, WEFT_NO_VALUES);
}

/* The function on vectors, made at its first use. It takes no mask: it is all arithmetic, which
 * does no harm in idle lanes. No source language allows the brackets in its name. */
static WeftFunction *vector_function(const WeftWidener *caller, const WeftFunction *scalar)
{
    WeftPassRun *run = caller->run;
    const char *name = weft_format(run->scratch, "%s<x%zu>", scalar->name, caller->lanes);
    WeftFunction *function = weft_module_find(run->module, name);
    if (function) {
        return function;
    }
    function = weft_function_create(run->module, name, scalar->position);
    WeftVectorPlan plan = weft_plan_vector_function(run->scratch, scalar);
    WeftWidener widener = weft_widener(run, &plan, caller->lanes, 1);
    WeftValues parameters = scalar->body->parameters;
    for (size_t i = 0; i < parameters.count; i++) {
        weft_region_add_parameter(
            function->body,
            weft_vector_type(run->context, parameters.items[i]->type, caller->lanes));
    }
    weft_bind_flat(&widener, parameters, function->body->parameters);
    WeftBuilder builder = weft_builder_at_end(function->body, scalar->position);
    weft_widen_body(&widener, &builder, scalar->body, (WeftWide){0});
    WeftValues results = {0};
    for (size_t i = 0; i < scalar->result_types.count; i++) {
        WeftValue *result =
            weft_wide(&widener, &builder, weft_region_results(scalar->body).items[i]).parts[0];
        WEFT_PUSH(run->scratch, &results, result);
        WEFT_PUSH(run->context->arena, &function->result_types, result->type);
    }
    weft_build_yield(&builder, results);
    return function;
}

static void widen_call(WeftWidener *widener, WeftBuilder *builder, const WeftOp *call)
{
    WeftFunction *callee = vector_function(widener, call->callee);
    WeftWide *results = WEFT_NEW_ARRAY(widener->run->scratch, WeftWide, call->results.count);
    for (size_t part = 0; part < widener->part_count; part++) {
        WeftValues arguments = {0};
        for (size_t i = 0; i < call->operands.count; i++) {
            WeftValue *argument = weft_wide(widener, builder, call->operands.items[i]).parts[part];
            WEFT_PUSH(widener->run->scratch, &arguments, argument);
        }
        WeftValues returned = weft_build_call(builder, callee, arguments);
        for (size_t i = 0; i < returned.count; i++) {
            results[i].parts[part] = returned.items[i];
        }
    }
    for (size_t i = 0; i < call->results.count; i++) {
        weft_bind_wide(widener, call->results.items[i], results[i]);
    }
}

static void widen_op(WeftWidener *widener, WeftBuilder *builder, const WeftOp *op, WeftWide mask)
{
    WeftValue *result = op->results.count == 1 ? op->results.items[0] : NULL;
    if (op->region_count > 0) {
        weft_widen_control(widener, builder, op, mask);
    } else if (weft_are_uniform(widener->plan, op->operands)) {
        weft_clone_op(builder, op, &widener->scalars);
    } else if (result && weft_shape(widener->plan, result) == WEFT_CONSECUTIVE) {
        /* The first lane may be idle, and outside the range that made the op exact. */
        weft_clone_op(builder, op, &widener->scalars)->flags &= mask.parts[0] ? 0U : ~0U;
    } else if (op->opcode == WEFT_OP_INDEX || op->opcode == WEFT_OP_STORE) {
        widen_access(widener, builder, op, mask);
    } else if (op->opcode == WEFT_OP_CHECK || op->opcode == WEFT_OP_CHECK_INDEX) {
        widen_check(widener, builder, op, mask);
    } else if (op->callee) {
        widen_call(widener, builder, op);
    } else if (result && weft_narrowed(result) == result) {
        widen_arithmetic(widener, builder, op);
    }
}

void weft_widen_body(WeftWidener *widener, WeftBuilder *builder, const WeftRegion *region,
                     WeftWide mask)
{
    WeftBuilder placed = *builder;
    for (const WeftOp *op = region->first; op != region->last; op = op->next) {
        placed.position = op->position;
        widen_op(widener, &placed, op, mask);
    }
}
