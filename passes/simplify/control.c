/* Branches and loops that do less than they seem to. */
#include "passes/analysis/cost.h"
#include "passes/analysis/loops.h"
#include "passes/simplify/simplify.h"

/* Running both sides for this much costs less than a branch that is often guessed wrong. */
static const double cheapest_branch = 12;

enum {
    MOST_UNROLLED_TRIPS = 8,
    LARGEST_UNROLLED_SIZE = 256,
};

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

/* Whether the loop's index picks from an array literal, which unrolling would make needless. */
static bool walks_a_literal(const WeftOp *loop)
{
    WEFT_EACH_USE (use, weft_loop_index(loop)) {
        if (use->user->opcode == WEFT_OP_INDEX &&
            weft_defined_by(use->user->operands.items[0], WEFT_OP_ARRAY)) {
            return true;
        }
    }
    return false;
}

static bool is_worth_unrolling(const WeftOp *loop)
{
    WeftValue *begin = NULL;
    WeftValue *end = NULL;
    weft_index_range(weft_loop_index(loop), &begin, &end);
    double trips = weft_trip_estimate(loop);
    /* Far from zero, the estimate is not the exact count. */
    if (!weft_is_constant(begin) || !weft_is_constant(end) || begin->constant.bits > INT32_MAX ||
        trips > MOST_UNROLLED_TRIPS) {
        return false;
    }
    if (trips <= 1) {
        return loop->opcode != WEFT_OP_GENERATE;
    }
    return walks_a_literal(loop) &&
           trips * (double)weft_region_size(loop->regions[0]) <= LARGEST_UNROLLED_SIZE;
}

static bool unroll_fold(WeftOp *loop)
{
    if (!is_worth_unrolling(loop)) {
        return false;
    }
    WeftArena *arena = loop->context->arena;
    WeftBuilder builder = weft_builder_before(loop);
    WeftValues values = weft_values_copy(arena, weft_loop_initial(loop));
    for (int64_t i = loop->operands.items[0]->constant.integer;
         i < loop->operands.items[1]->constant.integer; i++) {
        WeftValues arguments = weft_values_copy(arena, WEFT_VALUES(weft_i64(loop->context, i)));
        weft_values_append(arena, &arguments, values);
        values = weft_clone_body(&builder, loop->regions[0], arguments);
    }
    weft_op_replace(loop, values);
    return true;
}

/* A short map over a literal is a literal again, so small vectors stay in registers. */
static bool unroll_generate(WeftOp *generate)
{
    if (generate->operands.count != 1 || !is_worth_unrolling(generate)) {
        return false;
    }
    WeftArena *arena = generate->context->arena;
    WeftBuilder builder = weft_builder_before(generate);
    WeftValues *elements = WEFT_NEW_ARRAY(arena, WeftValues, generate->results.count);
    for (int64_t i = 0; i < generate->operands.items[0]->constant.integer; i++) {
        WeftValues row = weft_clone_body(&builder, generate->regions[0],
                                         WEFT_VALUES(weft_i64(generate->context, i)));
        for (size_t result = 0; result < row.count; result++) {
            WEFT_PUSH(arena, &elements[result], row.items[result]);
        }
    }
    for (size_t result = 0; result < generate->results.count; result++) {
        weft_replace_uses(generate->results.items[result],
                          weft_build_array(&builder, elements[result]));
    }
    weft_op_erase(generate);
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
        return unroll_fold(op) || forward_unchanged_values(op);
    case WEFT_OP_WHILE:
        return forward_unchanged_values(op);
    case WEFT_OP_GENERATE:
        return unroll_generate(op);
    case WEFT_OP_REDUCE:
    case WEFT_OP_FORALL:
        return unroll_fold(op);
    default:
        return false;
    }
}
