/* Fuse a filter into the one loop that runs over what it keeps, and count without storing.
 *   before:  %kept = filter %n ...; %k = dim %kept; reduce 0, %k (%j, %t) { %x = index %kept, %j
 * ... } after:   reduce 0, %n (%i, %t) { ...; if %keep { ... } { yield %t } } A generate or a
 * filter over the kept elements becomes one filter. */
#include "passes/analysis/cost.h"
#include "passes/analysis/loops.h"
#include "passes/analysis/reduction.h"
#include "passes/fuse/fuse.h"

static bool reads_filter(const WeftUse *use, const WeftOp *filter)
{
    return use->user->opcode == WEFT_OP_INDEX && use->user->operands.items[0]->op == filter;
}

/* Whether the index serves only to read the filter's results. */
static bool only_reads(const WeftValue *index, const WeftOp *filter)
{
    WEFT_EACH_USE (use, index) {
        if (!reads_filter(use, filter)) {
            return false;
        }
    }
    return true;
}

static bool is_fold(const WeftOp *op)
{
    return op->opcode == WEFT_OP_REDUCE || op->opcode == WEFT_OP_FOR;
}

static bool can_absorb(const WeftOp *consumer, const WeftOp *filter)
{
    WeftValue *begin = NULL;
    WeftValue *end = NULL;
    bool makes_vectors = consumer->opcode == WEFT_OP_GENERATE && consumer->operands.count == 1;
    if (!is_fold(consumer) && !makes_vectors && consumer->opcode != WEFT_OP_FILTER) {
        return false;
    }
    weft_index_range(weft_loop_index(consumer), &begin, &end);
    /* Under a condition, heavy work would leave lanes idle; over the stored elements it fills them.
     */
    bool is_light = weft_region_cost(consumer->regions[0]) <= weft_heavy_iteration ||
                    weft_is_in_parallel_loop(filter);
    return is_light && weft_is_number(begin, 0) &&
           weft_is_extent_of(end, filter->results.items[0], 0) &&
           (consumer->opcode == WEFT_OP_FOR || only_reads(weft_loop_index(consumer), filter));
}

static WeftValues zeros_like(const WeftFuser *fuser, WeftValues values)
{
    WeftValues zeros = {0};
    for (size_t i = 0; i < values.count; i++) {
        WEFT_PUSH(fuser->scratch, &zeros,
                  weft_number(fuser->run->context, values.items[i]->type, 0));
    }
    return zeros;
}

/* An ordered fold can count the kept elements itself, for the other uses of its index. */
static void carry_the_index(WeftOp *loop, const WeftOp *filter)
{
    WeftValue *index = weft_loop_index(loop);
    WeftValue *counter = weft_region_add_parameter(loop->regions[0], index->type);
    for (WeftUse *use = index->first_use, *next = NULL; use; use = next) {
        next = use->next;
        if (!reads_filter(use, filter)) {
            weft_op_set_operand(use->user, use->index, counter);
        }
    }
    WeftBuilder builder = weft_builder_before(loop->regions[0]->last);
    weft_op_add_operand(loop->regions[0]->last, weft_build_exact(&builder, WEFT_OP_ADD, counter,
                                                                 weft_i64(loop->context, 1)));
    weft_op_add_operand(loop, weft_i64(loop->context, 0));
    weft_op_add_result(loop, index->type);
}

/* Puts the filter's body at the head of the consumer's, and the rest under its condition. */
static void guard_body(const WeftFuser *fuser, WeftOp *filter, WeftOps reads, WeftOp *consumer)
{
    WeftRegion *body = consumer->regions[0];
    WeftOp *first = body->first;
    WeftBuilder builder = weft_builder_before(first);
    WeftValues yielded =
        weft_move_body(&builder, filter->regions[0], WEFT_VALUES(weft_loop_index(consumer)));
    WeftOp *branch = weft_build_if(&builder, yielded.items[0]);
    while (branch->next) {
        weft_op_move(branch->next, branch->regions[0], NULL);
    }
    weft_replace_reads(reads, weft_values_from(yielded, 1), 1);
    WeftBuilder dropped = weft_builder_inside(branch, 1);
    weft_build_yield(&dropped, is_fold(consumer)
                                   ? weft_loop_carried(consumer)
                                   : zeros_like(fuser, weft_region_results(branch->regions[0])));

    builder = weft_builder_inside(consumer, 0);
    WeftOp *yield = weft_build_op(&builder, WEFT_OP_YIELD, WEFT_NO_VALUES);
    if (consumer->opcode == WEFT_OP_GENERATE) {
        consumer->opcode = WEFT_OP_FILTER;
        weft_op_add_operand(yield, yielded.items[0]);
    }
    weft_op_add_operands(yield, weft_finish_if(branch));
    weft_op_set_operand(consumer, is_fold(consumer) ? 1 : 0, filter->operands.items[0]);
}

/* Whether the number kept matters to any op but the consumer, as its range. */
static bool is_count_needed(WeftOps dims, const WeftOp *consumer)
{
    for (size_t i = 0; i < dims.count; i++) {
        WEFT_EACH_USE (use, dims.items[i]->results.items[0]) {
            if (use->user != consumer || use->index != (is_fold(consumer) ? 1 : 0)) {
                return true;
            }
        }
    }
    return false;
}

static bool are_all_dims(WeftOps users)
{
    for (size_t i = 0; i < users.count; i++) {
        if (users.items[i]->opcode != WEFT_OP_DIM) {
            return false;
        }
    }
    return true;
}

/* The reason not to fuse the filter into the loop that reads it, or NULL. */
static const char *find_obstacle(WeftFuser *fuser, const WeftOp *filter, const WeftOp *consumer,
                                 WeftOps others)
{
    if (!are_all_dims(others)) {
        return "it is also needed as a whole";
    }
    if (!consumer || !can_absorb(consumer, filter)) {
        return "a filter fuses only into one light loop that reads all of it in order, and has no "
               "other use for the index";
    }
    if (is_count_needed(others, consumer) &&
        !(is_fold(consumer) && weft_region_cost(filter->regions[0]) <= weft_heavy_iteration)) {
        return "its length is needed too";
    }
    return weft_can_postpone(fuser, filter, consumer) ? NULL : weft_input_is_updated;
}

bool weft_fuse_filter(WeftFuser *fuser, WeftOp *filter)
{
    WeftOps others = {0};
    WeftOps reads = weft_reads_of(fuser, filter, &others);
    WeftOp *consumer = weft_sole_consumer(filter, reads);
    if (reads.count == 0 && !are_all_dims(others)) {
        return false;
    }
    const char *obstacle = reads.count > 0 ? find_obstacle(fuser, filter, consumer, others) : NULL;
    if (obstacle) {
        return weft_decline_fusion(fuser, filter, obstacle);
    }
    WeftValue *count = filter->operands.items[0];
    if (!consumer || is_count_needed(others, consumer)) {
        WeftBuilder builder = weft_builder_before(filter);
        count = weft_build_kept_count(&builder, filter, weft_i64(filter->context, 0), count);
    }
    if (consumer) {
        weft_remark_fused(fuser, filter, consumer);
        if (!only_reads(weft_loop_index(consumer), filter)) {
            carry_the_index(consumer, filter);
        }
        guard_body(fuser, filter, reads, consumer);
    } else {
        weft_remark(fuser->run, WEFT_REMARK_APPLIED, filter->position,
                    "fused: what this keeps is only counted, and never stored");
    }
    for (size_t i = 0; i < others.count; i++) {
        weft_op_replace(others.items[i], WEFT_VALUES(count));
    }
    weft_op_erase(filter);
    return true;
}
