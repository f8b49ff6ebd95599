/* Fold a scan into the one fold that reads it, which then carries the running totals itself.
 *   before:  %sums = scan %n, 0 ...; %top = reduce 0, %n, 0 (%i, %m) { %s = index %sums, %i ... }
 *   after:   %top, %last = for 0, %n, 0, 0 (%i, %m, %sum) { %s = add %sum, ... }
 * The result is ordered, so this is for light bodies, where memory costs more than threads save. */
#include "passes/analysis/cost.h"
#include "passes/analysis/loops.h"
#include "passes/analysis/reduction.h"
#include "passes/fuse/fuse.h"

static bool is_profitable(const WeftOp *scan, const WeftOp *consumer)
{
    double cost = weft_region_cost(scan->regions[0]) + weft_region_cost(consumer->regions[0]);
    return cost <= weft_heavy_iteration || weft_is_in_parallel_loop(scan);
}

static void merge(const WeftFuser *fuser, WeftOp *scan, WeftOps reads, WeftOp *consumer)
{
    WeftValues initial = weft_values_copy(fuser->scratch, weft_loop_initial(consumer));
    weft_values_append(fuser->scratch, &initial, weft_loop_initial(scan));
    WeftBuilder builder = weft_builder_before(consumer);
    WeftOp *loop = weft_build_loop(&builder, WEFT_OP_FOR, consumer->operands.items[0],
                                   consumer->operands.items[1], initial);
    WeftBuilder inside = weft_builder_inside(loop, 0);

    WeftValues arguments = weft_values_copy(fuser->scratch, WEFT_VALUES(weft_loop_index(loop)));
    weft_values_append(fuser->scratch, &arguments,
                       weft_values_from(weft_loop_carried(loop), consumer->results.count));
    WeftValues totals = weft_move_body(&inside, scan->regions[0], arguments);
    weft_replace_reads(reads, totals, 1);

    WeftValues next = weft_move_body(&inside, consumer->regions[0], loop->regions[0]->parameters);
    weft_values_append(fuser->scratch, &next, totals);
    weft_build_yield(&inside, next);
    weft_op_replace(consumer, loop->results);
    weft_op_erase(scan);
}

static bool read_only_the_last(const WeftFuser *fuser, const WeftOp *scan, WeftOps reads)
{
    WeftLinear last =
        weft_linear_excess(weft_linear(scan->operands.items[0]), weft_linear_constant(0), 1);
    for (size_t i = 0; i < reads.count; i++) {
        WeftFacts facts = weft_facts_at(fuser->scratch, reads.items[i]);
        if (!weft_prove_equal(&facts, weft_linear(reads.items[i]->operands.items[1]), last)) {
            return false;
        }
    }
    return true;
}

/* The last total of a scan is a reduce. */
static void keep_only_the_last(const WeftFuser *fuser, WeftOp *scan, WeftOps reads)
{
    weft_remark(fuser->run, WEFT_REMARK_APPLIED, scan->position,
                "fused: only the last total is read, so the others are never stored");
    WeftBuilder builder = weft_builder_before(scan);
    WeftValues range = WEFT_VALUES(weft_i64(scan->context, 0), scan->operands.items[0]);
    weft_replace_reads(
        reads,
        weft_build_partial_fold(&builder, scan, WEFT_OP_REDUCE, range, weft_loop_initial(scan))
            ->results,
        1);
    weft_op_erase(scan);
}

bool weft_fuse_scan(WeftFuser *fuser, WeftOp *scan)
{
    WeftOps others = {0};
    WeftOps reads = weft_reads_of(fuser, scan, &others);
    WeftOp *consumer = weft_sole_consumer(scan, reads);
    if (reads.count == 0) {
        return false;
    }
    if (others.count == 0 && read_only_the_last(fuser, scan, reads)) {
        keep_only_the_last(fuser, scan, reads);
        return true;
    }
    if (others.count > 0 || !consumer ||
        (consumer->opcode != WEFT_OP_REDUCE && consumer->opcode != WEFT_OP_FOR) ||
        !weft_runs_over(fuser, weft_loop_index(consumer), scan->operands.items[0])) {
        return weft_decline_fusion(fuser, scan,
                                   "a scan fuses only into one fold that reads all of it in order");
    }
    if (!is_profitable(scan, consumer)) {
        return weft_decline_fusion(
            fuser, scan, "one loop for both would run in order, and they are too costly for that");
    }
    if (!weft_can_postpone(fuser, scan, consumer)) {
        return weft_decline_fusion(fuser, scan, weft_input_is_updated);
    }
    weft_remark_fused(fuser, scan, reads.items[0]);
    weft_remark(fuser->run, WEFT_REMARK_APPLIED, consumer->position,
                "fused: this loop also keeps the running total of %u:%u. That saves all memory "
                "traffic, but puts it in order",
                (unsigned)scan->position.line, (unsigned)scan->position.column);
    merge(fuser, scan, reads, consumer);
    return true;
}
