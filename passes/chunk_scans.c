/* Make outermost scans and filters parallel, in three steps: reduce each chunk (or count what it
 * keeps), sum those totals up in order, and run each chunk again from the total ahead of it.
 *   before:  %sums = scan %n, 0 ...
 *   after:   parallel (%c) { %t = reduce %begin, %end ...; store %totals, %t, %c + 1 }
 *            for (%c) { totals[c + 1] = totals[c] + totals[c + 1] }
 *            parallel (%c) { for %begin, %end, totals[c] (%i, %sum) { ...; store %b, %next, %i } }
 * A float scan is cut in the same way without threads, so that its bits are the same. */
#include "passes/analysis/chunks.h"
#include "passes/analysis/cost.h"
#include "passes/analysis/loops.h"
#include "passes/analysis/reduction.h"
#include "passes/passes.h"

typedef struct {
    WeftOp *op;
    WeftBuilder builder;
    WeftChunks chunks;
    WeftValues totals; /* row c of these tables is the total of all chunks ahead of chunk c */
    WeftValues outputs;
} Rewrite;

static WeftValue *successor(WeftBuilder *builder, WeftValue *number)
{
    return weft_build_exact(builder, WEFT_OP_ADD, number, weft_i64(builder->context, 1));
}

static WeftValues build_chunk_total(WeftBuilder *builder, const Rewrite *rewrite, WeftValue *number)
{
    WeftArena *arena = builder->context->arena;
    const WeftOp *op = rewrite->op;
    WeftValues range = weft_build_chunk_range(builder, &rewrite->chunks, number);
    if (op->opcode == WEFT_OP_FILTER) {
        return weft_values_copy(
            arena, WEFT_VALUES(weft_build_kept_count(builder, op, range.items[0], range.items[1])));
    }
    return weft_build_partial_fold(builder, op, WEFT_OP_REDUCE, range,
                                   weft_reduction_identities(arena, op))
        ->results;
}

/* Fills the first `count` + 1 rows of the totals. */
static void build_totals(Rewrite *rewrite, WeftValues initial, WeftValue *count)
{
    WeftBuilder *builder = &rewrite->builder;
    WeftValue *zero = weft_i64(builder->context, 0);
    rewrite->totals = weft_build_tables(builder, initial, successor(builder, count));
    weft_build_table_store(builder, rewrite->totals, zero, initial);

    WeftOp *each = weft_build_parallel(builder, count, rewrite->chunks.work);
    WeftBuilder inside = weft_builder_inside(each, 0);
    WeftValues total = build_chunk_total(&inside, rewrite, weft_loop_index(each));
    weft_build_table_store(&inside, rewrite->totals, successor(&inside, weft_loop_index(each)),
                           total);
    weft_build_yield(&inside, WEFT_NO_VALUES);

    WeftOp *sum = weft_build_loop(builder, WEFT_OP_FOR, zero, count, initial);
    inside = weft_builder_inside(sum, 0);
    WeftValue *row = successor(&inside, weft_loop_index(sum));
    total = weft_build_table_load(&inside, rewrite->totals, row);
    if (rewrite->op->opcode == WEFT_OP_FILTER) {
        total.items[0] =
            weft_build_exact(&inside, WEFT_OP_ADD, weft_loop_carried(sum).items[0], total.items[0]);
    } else {
        total = weft_build_join(&inside, rewrite->op, weft_loop_carried(sum), total);
    }
    weft_build_table_store(&inside, rewrite->totals, row, total);
    weft_build_yield(&inside, total);
}

static void build_scan_chunk(WeftBuilder *builder, const Rewrite *rewrite, WeftValue *number)
{
    WeftValues range = weft_build_chunk_range(builder, &rewrite->chunks, number);
    WeftValues start = weft_build_table_load(builder, rewrite->totals, number);
    WeftOp *loop = weft_build_partial_fold(builder, rewrite->op, WEFT_OP_FOR, range, start);
    WeftBuilder inside = weft_builder_before(loop->regions[0]->last);
    weft_build_table_store(&inside, rewrite->outputs, weft_loop_index(loop),
                           weft_region_results(loop->regions[0]));
}

/* Each element is stored, and overwritten by the next unless it is kept, which needs no branch.
 * The loop ends with the chunk's last kept element, so nothing lands in the next chunk's place. */
static void build_filter_chunk(WeftBuilder *builder, const Rewrite *rewrite, WeftValue *number)
{
    WeftValue *begin = weft_build_chunk_range(builder, &rewrite->chunks, number).items[0];
    WeftValue *first = weft_build_table_load(builder, rewrite->totals, number).items[0];
    WeftValue *limit =
        weft_build_table_load(builder, rewrite->totals, successor(builder, number)).items[0];
    WeftOp *loop = weft_build_while(builder, WEFT_VALUES(begin, first));
    WeftBuilder inside = weft_builder_inside(loop, 0);
    weft_build_yield(&inside,
                     WEFT_VALUES(weft_build_binary(&inside, WEFT_OP_LT,
                                                   loop->regions[0]->parameters.items[1], limit)));

    inside = weft_builder_inside(loop, 1);
    WeftValue *index = weft_loop_carried(loop).items[0];
    WeftValue *place = weft_loop_carried(loop).items[1];
    place->name = "kept";
    WeftValues yielded = weft_clone_body(&inside, rewrite->op->regions[0], WEFT_VALUES(index));
    weft_build_table_store(&inside, rewrite->outputs, place, weft_values_from(yielded, 1));
    WeftValue *step = weft_build_convert(&inside, yielded.items[0], place->type);
    WeftValue *next_index = successor(&inside, index);
    weft_build_yield(&inside,
                     WEFT_VALUES(next_index, weft_build_exact(&inside, WEFT_OP_ADD, place, step)));
}

static void rewrite_op(WeftOp *op)
{
    Rewrite rewrite = {.op = op, .builder = weft_builder_before(op)};
    WeftBuilder *builder = &rewrite.builder;
    rewrite.chunks = weft_build_chunks(builder, op);
    if (op->opcode == WEFT_OP_SCAN) {
        /* Nothing follows the last chunk, so a short scan runs just once. */
        build_totals(
            &rewrite, weft_loop_initial(op),
            weft_build_exact(builder, WEFT_OP_SUB, rewrite.chunks.count, weft_i64(op->context, 1)));
        rewrite.outputs = weft_build_tables(builder, weft_loop_initial(op), op->operands.items[0]);
    } else {
        build_totals(&rewrite, WEFT_VALUES(weft_i64(op->context, 0)), rewrite.chunks.count);
        WeftValue *kept =
            weft_build_table_load(builder, rewrite.totals, rewrite.chunks.count).items[0];
        rewrite.outputs = weft_build_tables(
            builder, weft_values_from(weft_region_results(op->regions[0]), 1), kept);
    }
    WeftOp *each = weft_build_parallel(builder, rewrite.chunks.count, rewrite.chunks.work);
    WeftBuilder inside = weft_builder_inside(each, 0);
    (op->opcode == WEFT_OP_SCAN ? build_scan_chunk : build_filter_chunk)(&inside, &rewrite,
                                                                         weft_loop_index(each));
    weft_build_yield(&inside, WEFT_NO_VALUES);
    for (size_t i = 0; i < op->results.count; i++) {
        rewrite.outputs.items[i]->name = op->results.items[i]->name;
        weft_replace_uses(op->results.items[i],
                          weft_build_freeze(builder, rewrite.outputs.items[i]));
    }
    weft_op_erase(op);
}

/* Stores what a filter's body yields, by a generate, and leaves the filter only to read that. */
static void store_body(WeftOp *filter)
{
    WeftBuilder builder = weft_builder_before(filter);
    WeftOp *generate = weft_build_generate(&builder, filter->operands);
    builder = weft_builder_inside(generate, 0);
    weft_build_yield(
        &builder, weft_move_body(&builder, filter->regions[0], generate->regions[0]->parameters));
    WeftValues stored = weft_finish_generate(generate, WEFT_NO_VALUES);
    builder = weft_builder_inside(filter, 0);
    weft_build_yield(&builder, WEFT_NO_VALUES);
    builder = weft_builder_before(filter->regions[0]->last);
    for (size_t i = 0; i < stored.count; i++) {
        weft_op_add_operand(builder.before, weft_build_index(&builder, stored.items[i],
                                                             filter->regions[0]->parameters));
    }
}

/* The body would run twice. Heavy work should not; and the two copies of an inner loop might group
 * a float sum differently, so that a filter kept other elements than it had counted. */
static void consider(const WeftPassRun *run, WeftOp *op)
{
    const WeftRegion *body = op->regions[0];
    if (op->opcode == WEFT_OP_FILTER &&
        (weft_contains_loop(body) || weft_region_cost(body) > weft_heavy_iteration)) {
        store_body(op);
    }
    bool order_shows = op->opcode == WEFT_OP_SCAN && !weft_reduction_is_exact(op);
    if (!weft_contains_loop(body) && (run->target.threads || order_shows)) {
        rewrite_op(op);
    }
}

static void visit(const WeftPassRun *run, const WeftRegion *region)
{
    WEFT_EACH_OP_SAFELY (op, region) {
        if (!weft_can_be_parallel(op)) {
            for (size_t i = 0; i < op->region_count; i++) {
                visit(run, op->regions[i]);
            }
        } else if ((op->opcode == WEFT_OP_SCAN || op->opcode == WEFT_OP_FILTER) &&
                   !weft_is_small_loop(op)) {
            consider(run, op);
        }
    }
}

static void chunk_scans(WeftPassRun *run, WeftFunction *function)
{
    visit(run, function->body);
}

const WeftPass weft_pass_chunk_scans = {
    .name = "chunk-scans",
    .summary = "Cut scans and filters into chunks that threads can share",
    .run_on_function = chunk_scans,
};
