/* Branches and inner loops across lanes. Where lanes agree, the op keeps its form. Where they do
 * not, both branches run, and a loop runs until its last lane is done, each under a mask. */
#include "passes/analysis/cost.h"
#include "passes/analysis/loops.h"
#include "passes/vectorize/widen.h"

/* Below this, running a branch that no lane takes costs less than testing for that. */
static const double cheapest_skipped_branch = 25;

/* The region's body, and a flat list of what it yields. */
static WeftValues widen_region(WeftWidener *widener, WeftBuilder *builder, const WeftRegion *region,
                               WeftValues model, WeftWide mask)
{
    weft_widen_body(widener, builder, region, mask);
    return weft_flatten(widener, builder, weft_region_results(region), model);
}

static void widen_uniform_if(WeftWidener *widener, WeftBuilder *builder, const WeftOp *op,
                             WeftWide mask)
{
    WeftOp *branch = weft_build_if(builder, weft_mapped(&widener->scalars, op->operands.items[0]));
    for (size_t side = 0; side < 2; side++) {
        WeftBuilder inside = weft_builder_inside(branch, side);
        weft_build_yield(&inside,
                         widen_region(widener, &inside, op->regions[side], op->results, mask));
    }
    weft_bind_flat(widener, op->results, weft_finish_if(branch));
}

static WeftValues widen_masked_side(WeftWidener *widener, WeftBuilder *builder,
                                    const WeftRegion *side, WeftWide mask)
{
    WeftValues results = side->owner->results;
    if (weft_region_speculates(side) && weft_region_cost(side) <= cheapest_skipped_branch) {
        return widen_region(widener, builder, side, results, mask);
    }
    WeftOp *guard = weft_build_if(builder, weft_any_lane(widener, builder, mask));
    WeftBuilder inside = weft_builder_inside(guard, 0);
    weft_build_yield(&inside, widen_region(widener, &inside, side, results, mask));
    inside = weft_builder_inside(guard, 1);
    WeftValues zeros = {0};
    for (size_t i = 0; i < results.count; i++) {
        weft_append_wide(widener, &zeros,
                         weft_wide_splat(widener, &inside,
                                         weft_number(builder->context, results.items[i]->type, 0)));
    }
    weft_build_yield(&inside, zeros);
    return weft_finish_if(guard);
}

static void widen_divergent_if(WeftWidener *widener, WeftBuilder *builder, const WeftOp *op,
                               WeftWide mask)
{
    WeftWide condition = weft_wide(widener, builder, op->operands.items[0]);
    WeftValues sides[2];
    for (size_t side = 0; side < 2; side++) {
        WeftWide taken = weft_narrow_mask(widener, builder, mask, condition, side == 0);
        sides[side] = widen_masked_side(widener, builder, op->regions[side], taken);
    }
    for (size_t i = 0; i < op->results.count; i++) {
        WeftWide chosen = weft_take_wide(widener, &sides[0]);
        WeftWide otherwise = weft_take_wide(widener, &sides[1]);
        weft_bind_wide(widener, op->results.items[i],
                       weft_wide_select(widener, builder, condition, chosen, otherwise));
    }
}

/* An inner reduce or forall becomes a plain `for`: each lane runs its own, in order. */
static void widen_uniform_loop(WeftWidener *widener, WeftBuilder *builder, const WeftOp *op,
                               WeftWide mask)
{
    WeftValues carried = weft_loop_carried(op);
    WeftValues initial = weft_flatten(widener, builder, weft_loop_initial(op), carried);
    WeftOp *loop = NULL;
    if (op->opcode == WEFT_OP_WHILE) {
        loop = weft_build_while(builder, initial);
        weft_bind_flat(widener, op->regions[0]->parameters, loop->regions[0]->parameters);
        WeftBuilder test = weft_builder_inside(loop, 0);
        weft_build_yield(&test, widen_region(widener, &test, op->regions[0],
                                             weft_region_results(op->regions[0]), mask));
    } else {
        WeftValues range =
            weft_mapped_values(&widener->scalars, weft_values_slice(op->operands, 0, 2));
        loop = weft_build_loop(builder, WEFT_OP_FOR, range.items[0], range.items[1], initial);
    }
    weft_bind_flat(widener, weft_loop_body(op)->parameters, weft_loop_body(loop)->parameters);
    WeftBuilder inside = weft_builder_at_end(weft_loop_body(loop), op->position);
    weft_build_yield(&inside, widen_region(widener, &inside, weft_loop_body(op), carried, mask));
    weft_bind_flat(widener, op->results, loop->results);
}

/* The lanes of `mask` that go on, given a flat list of values for the body's parameters. */
static WeftWide build_goes_on(WeftWidener *widener, WeftBuilder *builder, const WeftOp *op,
                              WeftValues state, WeftWide mask)
{
    WeftWide condition = {0};
    weft_bind_flat(widener, op->regions[0]->parameters, state);
    if (op->opcode == WEFT_OP_WHILE) {
        weft_widen_body(widener, builder, op->regions[0], mask);
        condition = weft_wide(widener, builder, weft_region_results(op->regions[0]).items[0]);
    } else {
        WeftWide index = weft_wide(widener, builder, weft_loop_index(op));
        condition = weft_wide_binary(widener, builder, WEFT_OP_LT, index,
                                     weft_wide(widener, builder, op->operands.items[1]));
    }
    return weft_narrow_mask(widener, builder, mask, condition, true);
}

static WeftValues build_next_state(WeftWidener *widener, WeftBuilder *builder, const WeftOp *op)
{
    WeftValues state = {0};
    WeftValue *index = weft_loop_index(op);
    if (index) {
        state = weft_flatten(widener, builder, WEFT_VALUES(index), WEFT_VALUES(index));
        WeftValue *one = weft_i64(builder->context, 1);
        one = weft_shape(widener->plan, index) == WEFT_UNIFORM
                  ? one
                  : weft_wide_splat(widener, builder, one).parts[0];
        for (size_t i = 0; i < state.count; i++) {
            state.items[i] = weft_build_binary(builder, WEFT_OP_ADD, state.items[i], one);
        }
    }
    WeftValues next = weft_flatten(widener, builder, weft_region_results(weft_loop_body(op)),
                                   weft_loop_carried(op));
    weft_values_append(widener->run->scratch, &state, next);
    return state;
}

static void build_divergent_body(WeftWidener *widener, const WeftOp *op, WeftOp *loop)
{
    WeftBuilder builder = weft_builder_inside(loop, 1);
    WeftValues rest =
        weft_bind_flat(widener, weft_loop_body(op)->parameters, weft_loop_carried(loop));
    WeftWide running = weft_take_wide(widener, &rest);
    weft_widen_body(widener, &builder, weft_loop_body(op), running);
    WeftValues results = {0};
    for (size_t i = 0; i < op->results.count; i++) {
        WeftWide latest =
            weft_wide(widener, &builder, weft_region_results(weft_loop_body(op)).items[i]);
        weft_append_wide(
            widener, &results,
            weft_wide_select(widener, &builder, running, latest, weft_take_wide(widener, &rest)));
    }
    WeftValues next = build_next_state(widener, &builder, op);
    weft_append_wide(widener, &next, build_goes_on(widener, &builder, op, next, running));
    weft_values_append(widener->run->scratch, &next, results);
    weft_build_yield(&builder, next);
}

/* The new loop carries the old one's state, the mask of running lanes, and the results. The state
 * runs on unmasked in lanes that are done, which keeps selects out of its dependence chain; results
 * are copied from it while a lane runs, and those that go unused are later removed. */
static void widen_divergent_loop(WeftWidener *widener, WeftBuilder *builder, const WeftOp *op,
                                 WeftWide mask)
{
    WeftArena *scratch = widener->run->scratch;
    WeftValues start =
        weft_values_copy(scratch, weft_values_slice(op->operands, 0, weft_loop_index(op) ? 1 : 0));
    weft_values_append(scratch, &start, weft_loop_initial(op));
    WeftValues initial = weft_flatten(widener, builder, start, weft_loop_body(op)->parameters);
    size_t state_count = initial.count;
    weft_append_wide(widener, &initial, build_goes_on(widener, builder, op, initial, mask));
    weft_values_append(scratch, &initial,
                       weft_flatten(widener, builder, weft_loop_initial(op), op->results));

    WeftOp *loop = weft_build_while(builder, initial);
    WeftBuilder test = weft_builder_inside(loop, 0);
    WeftValues rest = weft_values_from(loop->regions[0]->parameters, state_count);
    weft_build_yield(&test,
                     WEFT_VALUES(weft_any_lane(widener, &test, weft_take_wide(widener, &rest))));
    for (size_t part = 0; part < widener->part_count; part++) {
        weft_loop_carried(loop).items[state_count + part]->name = "running";
    }
    build_divergent_body(widener, op, loop);
    weft_bind_flat(widener, op->results,
                   weft_values_from(loop->results, state_count + widener->part_count));
}

void weft_widen_control(WeftWidener *widener, WeftBuilder *builder, const WeftOp *op, WeftWide mask)
{
    bool diverges = weft_diverges(widener->plan, op);
    if (op->opcode == WEFT_OP_IF) {
        (diverges ? widen_divergent_if : widen_uniform_if)(widener, builder, op, mask);
    } else {
        (diverges ? widen_divergent_loop : widen_uniform_loop)(widener, builder, op, mask);
    }
}
