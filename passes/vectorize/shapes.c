/* How each value differs from lane to lane. Shapes only ever rise, from uniform to varying, so
 * going over a loop's body until none does reaches the answer. */
#include "passes/analysis/loops.h"
#include "passes/vectorize/plan.h"

/* The map holds the address of a shape in this table. */
static const WeftShape all_shapes[] = {WEFT_UNIFORM, WEFT_CONSECUTIVE, WEFT_VARYING};

WeftShape weft_shape(const WeftVectorPlan *plan, const WeftValue *value)
{
    const WeftShape *shape = weft_map_get(&plan->shapes, value);
    return shape ? *shape : WEFT_UNIFORM;
}

void weft_set_shape(WeftVectorPlan *plan, const WeftValue *value, WeftShape shape)
{
    if (shape > weft_shape(plan, value)) {
        weft_map_put(&plan->shapes, value, &all_shapes[shape]);
        plan->changed = true;
    }
}

void weft_set_varying(WeftVectorPlan *plan, WeftValues values)
{
    for (size_t i = 0; i < values.count; i++) {
        weft_set_shape(plan, values.items[i], WEFT_VARYING);
    }
}

bool weft_are_uniform(const WeftVectorPlan *plan, WeftValues values)
{
    for (size_t i = 0; i < values.count; i++) {
        if (weft_shape(plan, values.items[i]) != WEFT_UNIFORM) {
            return false;
        }
    }
    return true;
}

WeftValue *weft_narrowed(WeftValue *value)
{
    const WeftOp *convert = weft_defined_by(value, WEFT_OP_CONVERT);
    bool extends = convert && value->type->kind == WEFT_I64 &&
                   convert->operands.items[0]->type->kind == WEFT_I32;
    return extends ? convert->operands.items[0] : value;
}

/* The lanes of an i32 that come after it has wrapped are negative, and so are no valid index. */
bool weft_is_consecutive_index(const WeftVectorPlan *plan, WeftValue *index)
{
    return weft_shape(plan, weft_narrowed(index)) == WEFT_CONSECUTIVE;
}

bool weft_is_contiguous(const WeftVectorPlan *plan, WeftValues indices)
{
    return indices.count > 0 &&
           weft_are_uniform(plan, weft_values_slice(indices, 0, indices.count - 1)) &&
           weft_is_consecutive_index(plan, indices.items[indices.count - 1]);
}

bool weft_diverges(const WeftVectorPlan *plan, const WeftOp *op)
{
    if (op->opcode == WEFT_OP_WHILE) {
        return !weft_are_uniform(plan, weft_region_results(op->regions[0]));
    }
    return !weft_are_uniform(plan,
                             weft_values_slice(op->operands, 0, op->opcode == WEFT_OP_IF ? 1 : 2));
}

static WeftShape result_shape(const WeftVectorPlan *plan, const WeftOp *op)
{
    if (weft_are_uniform(plan, op->operands)) {
        return WEFT_UNIFORM;
    }
    const WeftType *type = op->results.items[0]->type;
    const WeftValue *left = op->operands.items[0];
    WeftShape first = weft_shape(plan, left);
    WeftShape last = weft_shape(plan, op->operands.items[op->operands.count - 1]);
    bool consecutive = false;
    if (op->opcode == WEFT_OP_ADD || op->opcode == WEFT_OP_SUB) {
        consecutive =
            (first == WEFT_CONSECUTIVE && last == WEFT_UNIFORM) ||
            (op->opcode == WEFT_OP_ADD && first == WEFT_UNIFORM && last == WEFT_CONSECUTIVE);
    } else if (op->opcode == WEFT_OP_CONVERT) {
        consecutive = first == WEFT_CONSECUTIVE && weft_is_integer(type) &&
                      weft_type_bits(type) <= weft_type_bits(left->type);
    }
    return consecutive ? WEFT_CONSECUTIVE : WEFT_VARYING;
}

/* Makes each of `targets` varying unless the source beside it is uniform. */
static void flow(WeftVectorPlan *plan, WeftValues sources, WeftValues targets)
{
    for (size_t i = 0; i < targets.count; i++) {
        if (weft_shape(plan, sources.items[i]) != WEFT_UNIFORM) {
            weft_set_shape(plan, targets.items[i], WEFT_VARYING);
        }
    }
}

static void visit(WeftVectorPlan *plan, const WeftRegion *region);

/* A value can stay uniform inside a loop that lanes leave at different times, as a counter does:
 * those still running agree on it. Only the result then varies. */
static void visit_loop(WeftVectorPlan *plan, const WeftOp *loop)
{
    WeftValues carried = weft_loop_carried(loop);
    flow(plan, weft_loop_initial(loop), carried);
    if (loop->opcode == WEFT_OP_WHILE) {
        flow(plan, carried, loop->regions[0]->parameters);
        visit(plan, loop->regions[0]);
    } else {
        flow(plan, loop->operands, WEFT_VALUES(weft_loop_index(loop)));
    }
    visit(plan, weft_loop_body(loop));
    flow(plan, weft_region_results(weft_loop_body(loop)), carried);
    flow(plan, carried, loop->results);
}

static void visit(WeftVectorPlan *plan, const WeftRegion *region)
{
    WEFT_EACH_OP (op, region) {
        if (op->opcode == WEFT_OP_IF) {
            for (size_t side = 0; side < 2; side++) {
                visit(plan, op->regions[side]);
                flow(plan, weft_region_results(op->regions[side]), op->results);
            }
        } else if (weft_is_loop(op)) {
            visit_loop(plan, op);
        }
        if (op->region_count > 0 && weft_diverges(plan, op)) {
            weft_set_varying(plan, op->results);
        }
        for (size_t i = 0; op->region_count == 0 && i < op->results.count; i++) {
            weft_set_shape(plan, op->results.items[i], result_shape(plan, op));
        }
    }
}

void weft_find_shapes(WeftVectorPlan *plan, const WeftRegion *region)
{
    do {
        plan->changed = false;
        visit(plan, region);
    } while (plan->changed);
}
