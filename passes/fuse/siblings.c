/* Merge two generates, or two reduces, over one range that read the same array. It is then read
 * once, and its own producer has a single consumer to fuse into.
 *   before:  %low = reduce 0, %n, inf ...; %high = reduce 0, %n, -inf ...
 *   after:   %high, %low = reduce 0, %n, -inf, inf ... */
#include "passes/analysis/loops.h"
#include "passes/analysis/reduction.h"
#include "passes/fuse/fuse.h"

enum {
    FURTHEST_SIBLING = 64,
    MOST_RESULTS = 16,
};

static bool reads_at_index(const WeftOp *loop, const WeftValue *array)
{
    WEFT_EACH_USE (use, weft_loop_index(loop)) {
        if (use->user->opcode == WEFT_OP_INDEX && use->index == 1 &&
            use->user->operands.items[0] == array) {
            return true;
        }
    }
    return false;
}

static bool share_an_input(const WeftOp *first, const WeftOp *second)
{
    WEFT_EACH_USE (use, weft_loop_index(first)) {
        if (use->user->opcode == WEFT_OP_INDEX && use->index == 1 &&
            reads_at_index(second, use->user->operands.items[0])) {
            return true;
        }
    }
    return false;
}

/* The merged loop must be as easy to vectorize as either was. */
static bool are_alike(const WeftOp *first, const WeftOp *second)
{
    size_t range_operands =
        first->opcode == WEFT_OP_REDUCE ? 2 : first->regions[0]->parameters.count;
    if (first->opcode != second->opcode ||
        first->results.count + second->results.count > MOST_RESULTS ||
        !weft_can_be_parallel(second) || second->operands.count < range_operands) {
        return false;
    }
    for (size_t i = 0; i < range_operands; i++) {
        if (first->operands.items[i] != second->operands.items[i]) {
            return false;
        }
    }
    if (weft_contains_loop(first->regions[0]) != weft_contains_loop(second->regions[0])) {
        return false;
    }
    if (first->opcode == WEFT_OP_REDUCE) {
        return weft_reduction_commutes(first) == weft_reduction_commutes(second);
    }
    return second->regions[0]->parameters.count == range_operands;
}

/* Notes the ops beside it that use its results. */
static void mark_users(WeftMap *waiting, const WeftOp *op)
{
    for (size_t i = 0; i < op->results.count; i++) {
        WEFT_EACH_USE (use, op->results.items[i]) {
            weft_map_put(waiting, weft_op_ancestor_in(use->user, op->parent), op);
        }
    }
}

static void append_body(WeftRegion *into, WeftRegion *from, WeftValues arguments)
{
    WeftBuilder builder = weft_builder_before(into->last);
    weft_op_add_operands(into->last, weft_move_body(&builder, from, arguments));
}

static void merge_generates(WeftOp *first, WeftOp *second)
{
    WeftRegion *body = second->regions[0];
    append_body(body, first->regions[0], body->parameters);
    weft_op_add_operands(second, weft_values_from(first->operands, body->parameters.count));
    for (size_t i = 0; i < first->results.count; i++) {
        weft_replace_uses(first->results.items[i],
                          weft_op_add_result(second, first->results.items[i]->type));
    }
    weft_op_erase(first);
}

/* Moves one reduce's regions into the merged one, where its totals start at `offset`. */
static void move_reduce(const WeftFuser *fuser, WeftOp *part, WeftOp *merged, size_t offset)
{
    size_t count = part->results.count;
    WeftValues step = weft_values_copy(fuser->scratch, WEFT_VALUES(weft_loop_index(merged)));
    weft_values_append(fuser->scratch, &step,
                       weft_values_slice(weft_loop_carried(merged), offset, count));
    append_body(merged->regions[0], part->regions[0], step);

    WeftValues both = merged->regions[1]->parameters;
    WeftValues join = weft_values_copy(fuser->scratch, weft_values_slice(both, offset, count));
    weft_values_append(fuser->scratch, &join,
                       weft_values_slice(both, merged->results.count + offset, count));
    append_body(merged->regions[1], part->regions[1], join);
    weft_op_replace(part, weft_values_slice(merged->results, offset, count));
}

static void merge_reduces(const WeftFuser *fuser, WeftOp *first, WeftOp *second)
{
    WeftValues neutral = weft_values_copy(fuser->scratch, weft_loop_initial(first));
    weft_values_append(fuser->scratch, &neutral, weft_loop_initial(second));
    WeftBuilder builder = weft_builder_before(second);
    WeftOp *merged = weft_build_loop(&builder, WEFT_OP_REDUCE, first->operands.items[0],
                                     first->operands.items[1], neutral);
    merged->flags = weft_reduction_commutes(first) ? WEFT_FLAG_COMMUTATIVE : 0;
    for (size_t i = 0; i < merged->region_count; i++) {
        builder = weft_builder_inside(merged, i);
        weft_build_yield(&builder, WEFT_NO_VALUES);
    }
    size_t first_count = first->results.count;
    move_reduce(fuser, first, merged, 0);
    move_reduce(fuser, second, merged, first_count);
}

static void merge(const WeftFuser *fuser, WeftOp *first, WeftOp *second, WeftOps deferred)
{
    weft_remark(fuser->run, WEFT_REMARK_APPLIED, first->position,
                "fused: this shares one loop with %u:%u, which reads the same array",
                (unsigned)second->position.line, (unsigned)second->position.column);
    WeftOp *after = second->next;
    for (size_t i = 0; i < deferred.count; i++) {
        weft_op_move(deferred.items[i], after->parent, after);
    }
    if (first->opcode == WEFT_OP_REDUCE) {
        merge_reduces(fuser, first, second);
    } else {
        merge_generates(first, second);
    }
}

/* The merged loop stands where the second did. Arithmetic on the first's results can wait for it.
 */
bool weft_fuse_siblings(WeftFuser *fuser, WeftOp *first)
{
    WeftMap waiting = {.arena = fuser->scratch};
    WeftOps deferred = {0};
    mark_users(&waiting, first);
    WeftOp *second = weft_can_be_parallel(first) ? first->next : NULL;
    for (size_t distance = 0; second && distance < FURTHEST_SIBLING; distance++) {
        if (weft_map_get(&waiting, second)) {
            if (!weft_opcode_has(second->opcode, WEFT_TRAIT_SPECULATES)) {
                return false;
            }
            mark_users(&waiting, second);
            WEFT_PUSH(fuser->scratch, &deferred, second);
        } else if (are_alike(first, second) && share_an_input(first, second) &&
                   weft_can_postpone(fuser, first, second)) {
            merge(fuser, first, second, deferred);
            return true;
        }
        second = second->next;
    }
    return false;
}
