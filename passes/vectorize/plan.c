/* Whether a loop can be vectorized, with how many lanes, and at what cost. Every vector in a loop
 * has the same number of lanes, so the widest type decides how many fit a register. */
#include "passes/vectorize/plan.h"

#include "passes/analysis/cost.h"
#include "passes/analysis/loops.h"
#include "passes/analysis/reduction.h"

enum {
    DEEPEST_CALL = 4,
    LARGEST_BODY = 2000,
    FEWEST_HOT_TRIPS = 32,
};

static bool is_lanewise_function(const WeftFunction *function, size_t depth)
{
    WEFT_EACH_NESTED_OP (op, function->body) {
        bool allowed = op->callee
                           ? depth < DEEPEST_CALL && is_lanewise_function(op->callee, depth + 1)
                           : weft_opcode_has(op->opcode, WEFT_TRAIT_LANEWISE) ||
                                 op->opcode == WEFT_OP_IF || op->opcode == WEFT_OP_YIELD;
        if (!allowed) {
            return false;
        }
    }
    return weft_are_plain(function->body->parameters);
}

static bool is_supported(const WeftOp *op)
{
    switch (op->opcode) {
    case WEFT_OP_YIELD:
    case WEFT_OP_IF:
    case WEFT_OP_FOR:
    case WEFT_OP_FORALL:
    case WEFT_OP_REDUCE:
    case WEFT_OP_WHILE:
    case WEFT_OP_CHECK:
    case WEFT_OP_CHECK_INDEX:
    case WEFT_OP_INDEX:
    case WEFT_OP_VIEW:
    case WEFT_OP_RESHAPE:
    case WEFT_OP_DIM:
    case WEFT_OP_DATA:
        return true;
    case WEFT_OP_STORE:
        return weft_is_scalar(op->operands.items[1]->type);
    case WEFT_OP_CALL:
        return is_lanewise_function(op->callee, 0);
    default:
        return weft_opcode_has(op->opcode, WEFT_TRAIT_LANEWISE);
    }
}

static const char *find_obstacle(WeftArena *arena, const WeftRegion *region)
{
    WEFT_EACH_NESTED_OP (op, region) {
        if (is_supported(op)) {
            continue;
        }
        if (op->callee) {
            return weft_format(arena, "it calls `%s`, which was not inlined", op->callee->name);
        }
        bool handles_arrays = !weft_are_plain(op->results) || !weft_are_plain(op->operands);
        return weft_format(arena, "each iteration %s at %u:%u",
                           handles_arrays ? "makes, copies or updates an array"
                                          : "has an op with no vector form",
                           (unsigned)op->position.line, (unsigned)op->position.column);
    }
    return weft_region_size(region) <= LARGEST_BODY ? NULL : "its body is too large";
}

typedef struct {
    const WeftVectorPlan *plan;
    size_t widest_bits;
    size_t widest_hot_bits; /* inside inner loops, where nearly all the time goes; 0 if there are
                               none */
    size_t widest_call_bits;
    bool is_hot;
    bool impossible;
    double cost;          /* for the whole vector */
    double cost_per_lane; /* of what runs one lane at a time */
} Survey;

static void widen_to(Survey *survey, size_t bits)
{
    if (bits > survey->widest_bits) {
        survey->widest_bits = bits;
    }
    if (survey->is_hot && bits > survey->widest_hot_bits) {
        survey->widest_hot_bits = bits;
    }
}

static void need_vectors(Survey *survey, WeftValues values)
{
    for (size_t i = 0; i < values.count; i++) {
        const WeftType *type = values.items[i]->type;
        if (!weft_is_scalar(type)) {
            survey->impossible = true;
        } else {
            widen_to(survey, weft_type_bits(type));
        }
    }
}

static void need_varying_results(Survey *survey, const WeftOp *op)
{
    for (size_t i = 0; i < op->results.count; i++) {
        if (weft_shape(survey->plan, op->results.items[i]) == WEFT_VARYING) {
            need_vectors(survey, weft_values_slice(op->results, i, 1));
        }
    }
}

static void need_index_vectors(Survey *survey, WeftValues indices)
{
    for (size_t i = 0; i < indices.count; i++) {
        if (weft_shape(survey->plan, indices.items[i]) != WEFT_UNIFORM) {
            need_vectors(survey, WEFT_VALUES(weft_narrowed(indices.items[i])));
        }
    }
}

static void survey_access(Survey *survey, const WeftOp *op, double times, bool masked)
{
    bool stores = op->opcode == WEFT_OP_STORE;
    WeftValues indices = weft_values_from(op->operands, stores ? 2 : 1);
    need_vectors(survey, stores ? weft_values_slice(op->operands, 1, 1) : op->results);
    survey->impossible |= weft_are_uniform(survey->plan, indices);
    if (!weft_is_contiguous(survey->plan, indices)) {
        need_index_vectors(survey, indices);
        survey->cost_per_lane += times * (masked ? 6 : 3.5);
    } else if (masked && stores) {
        survey->cost_per_lane += times * 4;
    } else {
        survey->cost += times * (masked ? 5 : 1);
    }
}

static void survey_region(Survey *survey, const WeftRegion *region, double times, bool masked);

static void survey_control(Survey *survey, const WeftOp *op, double times, bool masked)
{
    bool diverges = weft_diverges(survey->plan, op);
    bool was_hot = survey->is_hot;
    survey->is_hot = was_hot || (weft_is_loop(op) && weft_trip_estimate(op) >= FEWEST_HOT_TRIPS);
    need_varying_results(survey, op);
    if (weft_is_loop(op)) {
        /* A vector runs for as long as its slowest lane. */
        times *= weft_trip_estimate(op) * (diverges ? 1.5 : 1);
    }
    if (diverges && weft_loop_index(op)) {
        need_vectors(survey, WEFT_VALUES(weft_loop_index(op)));
    }
    survey->cost += times * (diverges ? 3 + (double)op->results.count : 1);
    for (size_t i = 0; i < (op->opcode == WEFT_OP_REDUCE ? 1 : op->region_count); i++) {
        survey_region(survey, op->regions[i], times, masked || diverges);
    }
    survey->is_hot = was_hot;
}

static void survey_call(Survey *survey, const WeftOp *call)
{
    WeftVectorPlan plan = weft_plan_vector_function(survey->plan->arena, call->callee);
    Survey callee = {.plan = &plan};
    survey_region(&callee, call->callee->body, 1, false);
    widen_to(survey, callee.widest_bits);
    if (callee.widest_bits > survey->widest_call_bits) {
        survey->widest_call_bits = callee.widest_bits;
    }
    survey->impossible |= callee.impossible;
}

static void survey_arithmetic(Survey *survey, const WeftOp *op, double times)
{
    WeftValue *result = op->results.count == 1 ? op->results.items[0] : NULL;
    if (result &&
        (weft_shape(survey->plan, result) == WEFT_CONSECUTIVE || weft_narrowed(result) != result)) {
        return;
    }
    need_vectors(survey, op->operands);
    need_vectors(survey, op->results);
    if (op->callee) {
        survey_call(survey, op);
    }
    if (weft_opcode_has(op->opcode, WEFT_TRAIT_LANEWISE) && !weft_has_vector_form(op)) {
        survey->cost_per_lane += times * (weft_own_cost(op) + 2);
    } else {
        survey->cost += times * (weft_own_cost(op) + 0.25);
    }
}

static void survey_op(Survey *survey, const WeftOp *op, double times, bool masked)
{
    if (op->region_count > 0) {
        survey_control(survey, op, times, masked);
    } else if (op->opcode != WEFT_OP_STORE && weft_are_uniform(survey->plan, op->operands)) {
        survey->cost += times * weft_own_cost(op);
    } else if (op->opcode == WEFT_OP_INDEX || op->opcode == WEFT_OP_STORE) {
        survey_access(survey, op, times, masked);
    } else if (op->opcode == WEFT_OP_CHECK_INDEX) {
        if (masked || !weft_is_contiguous(survey->plan, weft_values_slice(op->operands, 0, 1))) {
            need_index_vectors(survey, op->operands);
        }
        survey->impossible |= weft_shape(survey->plan, op->operands.items[1]) != WEFT_UNIFORM;
        survey->cost += times * 3;
    } else if (op->opcode == WEFT_OP_CHECK) {
        survey->cost += times * 3;
    } else if (op->opcode != WEFT_OP_YIELD) {
        survey_arithmetic(survey, op, times);
    }
}

static void survey_region(Survey *survey, const WeftRegion *region, double times, bool masked)
{
    WEFT_EACH_OP (op, region) {
        survey_op(survey, op, times, masked);
    }
}

WeftVectorPlan weft_plan_vector_function(WeftArena *arena, const WeftFunction *function)
{
    WeftVectorPlan plan = {.arena = arena, .shapes = {.arena = arena}};
    weft_set_varying(&plan, function->body->parameters);
    weft_find_shapes(&plan, function->body);
    return plan;
}

WeftVectorPlan weft_plan_vector_loop(const WeftPassRun *run, const WeftOp *loop)
{
    WeftVectorPlan plan = {.arena = run->scratch, .shapes = {.arena = run->scratch}};
    for (size_t i = 0; i < loop->region_count && !plan.obstacle; i++) {
        plan.obstacle = find_obstacle(run->scratch, loop->regions[i]);
    }
    /* Lanes take every n-th element, so their totals are joined out of order. */
    if (!plan.obstacle && loop->opcode == WEFT_OP_REDUCE && !weft_reduction_commutes(loop)) {
        plan.obstacle = "its operator is not known to commute";
    }
    if (plan.obstacle) {
        return plan;
    }
    weft_set_shape(&plan, weft_loop_index(loop), WEFT_CONSECUTIVE);
    weft_set_varying(&plan, weft_loop_carried(loop));
    weft_find_shapes(&plan, loop->regions[0]);
    Survey survey = {.plan = &plan, .widest_bits = 8};
    if (loop->opcode == WEFT_OP_REDUCE) {
        weft_set_varying(&plan, loop->regions[1]->parameters);
        weft_find_shapes(&plan, loop->regions[1]);
        need_vectors(&survey, loop->results);
        survey_region(&survey, loop->regions[1], 0, false);
    }
    survey_region(&survey, loop->regions[0], 1, false);
    plan.obstacle = survey.impossible ? "its iterations work on whole rows that differ" : NULL;
    /* Outside the inner loops a vector may take two registers, as an f64 sum of f32 results does.
     */
    bool is_narrow_inside = survey.widest_hot_bits > 0 &&
                            survey.widest_hot_bits < survey.widest_bits &&
                            survey.widest_call_bits < survey.widest_bits;
    plan.lanes = run->target.vector_bytes * 8 / (survey.widest_bits / (is_narrow_inside ? 2 : 1));
    plan.cost = 1 + survey.cost + survey.cost_per_lane * (double)plan.lanes;
    return plan;
}
