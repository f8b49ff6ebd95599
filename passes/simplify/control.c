/* Branches and loops that do less than they seem to. */
#include "passes/analysis/cost.h"
#include "passes/analysis/loops.h"
#include "passes/simplify/simplify.h"

/* Running both sides for this much costs less than a branch that is often guessed wrong. */
static const double cheapest_branch = 12;

static bool replace_if_used(WeftValue *value, WeftValue *replacement)
{
    bool used = value->first_use != NULL;
    weft_replace_uses(value, replacement);
    return used;
}

static bool is_worth_a_select(const WeftOp *branch)
{
    for (size_t i = 0; i < branch->results.count; i++) {
        if (!weft_is_scalar(branch->results.items[i]->type)) {
            return false;
        }
    }
    return weft_region_speculates(branch->regions[0]) &&
           weft_region_speculates(branch->regions[1]) &&
           weft_region_cost(branch->regions[0]) + weft_region_cost(branch->regions[1]) <=
               cheapest_branch;
}

static bool simplify_if(WeftOp *branch)
{
    WeftValue *condition = branch->operands.items[0];
    WeftBuilder builder = weft_builder_before(branch);
    if (weft_is_constant(condition)) {
        WeftRegion *taken = branch->regions[weft_is_number(condition, true) ? 0 : 1];
        weft_op_replace(branch, weft_move_body(&builder, taken, WEFT_NO_VALUES));
        return true;
    }
    if (is_worth_a_select(branch)) {
        WeftValues chosen = weft_move_body(&builder, branch->regions[0], WEFT_NO_VALUES);
        WeftValues otherwise = weft_move_body(&builder, branch->regions[1], WEFT_NO_VALUES);
        for (size_t i = 0; i < chosen.count; i++) {
            chosen.items[i] =
                weft_build_select(&builder, condition, chosen.items[i], otherwise.items[i]);
        }
        weft_op_replace(branch, chosen);
        return true;
    }
    bool changed = false;
    for (size_t i = 0; i < branch->results.count; i++) {
        WeftValue *yielded = weft_region_results(branch->regions[0]).items[i];
        if (yielded == weft_region_results(branch->regions[1]).items[i]) {
            changed |= replace_if_used(branch->results.items[i], yielded);
        }
    }
    return changed;
}

/* A for or reduce of no iterations or one. */
static bool remove_short_loop(WeftOp *loop)
{
    WeftValue *begin = loop->operands.items[0];
    if (!weft_is_constant(begin) || !weft_is_constant(loop->operands.items[1]) ||
        weft_trip_estimate(loop) > 1) {
        return false;
    }
    WeftArena *arena = loop->context->arena;
    WeftValues values = weft_values_copy(arena, weft_loop_initial(loop));
    if (begin->constant.integer < loop->operands.items[1]->constant.integer) {
        WeftValues arguments = weft_values_copy(arena, WEFT_VALUES(begin));
        weft_values_append(arena, &arguments, values);
        WeftBuilder builder = weft_builder_before(loop);
        values = weft_move_body(&builder, loop->regions[0], arguments);
    }
    weft_op_replace(loop, values);
    return true;
}

static bool forward_unchanged_values(const WeftOp *loop)
{
    bool changed = false;
    for (size_t i = 0; i < loop->results.count; i++) {
        WeftValue *initial = weft_loop_initial(loop).items[i];
        WeftValue *carried = weft_loop_carried(loop).items[i];
        const WeftValue *next = weft_region_results(weft_loop_body(loop)).items[i];
        if (next == carried || next == initial) {
            changed |= replace_if_used(carried, initial);
            changed |= replace_if_used(loop->results.items[i], initial);
            if (loop->opcode == WEFT_OP_WHILE) {
                changed |= replace_if_used(loop->regions[0]->parameters.items[i], initial);
            }
        }
    }
    return changed;
}

bool weft_simplify_control(WeftOp *op)
{
    switch (op->opcode) {
    case WEFT_OP_IF:
        return simplify_if(op);
    case WEFT_OP_FOR:
        return remove_short_loop(op) || forward_unchanged_values(op);
    case WEFT_OP_WHILE:
        return forward_unchanged_values(op);
    case WEFT_OP_REDUCE:
    case WEFT_OP_FORALL:
        return remove_short_loop(op);
    default:
        return false;
    }
}
