/* Choose the loops that threads share: the outermost forall or reduce of each nest. A reduce is
 * cut into chunks, whose totals are then joined in order.
 *   before:  %sum = reduce 0, %n, 0.0 ...
 *   after:   parallel 0, %chunks, %work (%c) { %part = for %begin, %end ...; store %parts, %part,
 * %c } %sum = for 1, %chunks, %first_part (%c, %t) { %part = load %parts, %c; ... } A float reduce
 * is cut in the same way without threads, so that its bits are the same. */
#include "passes/analysis/chunks.h"
#include "passes/analysis/cost.h"
#include "passes/analysis/loops.h"
#include "passes/analysis/reduction.h"
#include "passes/passes.h"

static void share_forall(WeftOp *loop)
{
    WeftBuilder builder = weft_builder_before(loop);
    weft_op_add_operand(loop, weft_build_iteration_work(&builder, loop));
    loop->opcode = WEFT_OP_PARALLEL;
}

static WeftValues build_chunked_reduce(WeftBuilder *builder, const WeftOp *reduce,
                                       const WeftChunks *chunks)
{
    WeftValues parts = weft_build_tables(builder, reduce->results, chunks->count);
    WeftOp *each = weft_build_parallel(builder, chunks->count, chunks->work);
    WeftBuilder inside = weft_builder_inside(each, 0);
    WeftValue *number = weft_loop_index(each);
    WeftValues range = weft_build_chunk_range(&inside, chunks, number);
    WeftValues start = weft_build_chunk_start(&inside, reduce, number);
    weft_build_table_store(
        &inside, parts, number,
        weft_build_partial_fold(&inside, reduce, WEFT_OP_FOR, range, start)->results);
    weft_build_yield(&inside, WEFT_NO_VALUES);

    WeftValues first = weft_build_table_load(builder, parts, weft_i64(builder->context, 0));
    WeftOp *join =
        weft_build_loop(builder, WEFT_OP_FOR, weft_i64(builder->context, 1), chunks->count, first);
    inside = weft_builder_inside(join, 0);
    WeftValues part = weft_build_table_load(&inside, parts, weft_loop_index(join));
    weft_build_yield(&inside, weft_build_join(&inside, reduce, weft_loop_carried(join), part));
    return join->results;
}

static bool runs_often(const WeftOp *op)
{
    for (const WeftOp *outer = op->parent->owner; outer; outer = outer->parent->owner) {
        if (weft_is_loop(outer)) {
            return true;
        }
    }
    return !weft_region_function(op->parent)->entry_name;
}

static void share_reduce(WeftOp *reduce)
{
    WeftBuilder builder = weft_builder_before(reduce);
    WeftChunks chunks = weft_build_chunks(&builder, reduce);
    if (!runs_often(reduce) || weft_contains_loop(reduce->regions[0])) {
        weft_op_replace(reduce, build_chunked_reduce(&builder, reduce, &chunks));
        return;
    }
    /* A short reduce in a hot loop would spend its time on tables, so it keeps a plain copy. */
    WeftOp *branch = weft_build_if(&builder, weft_build_binary(&builder, WEFT_OP_EQ, chunks.count,
                                                               weft_i64(builder.context, 1)));
    builder = weft_builder_inside(branch, 0);
    weft_build_yield(&builder, weft_build_partial_fold(&builder, reduce, WEFT_OP_FOR,
                                                       reduce->operands, weft_loop_initial(reduce))
                                   ->results);
    builder = weft_builder_inside(branch, 1);
    weft_build_yield(&builder, build_chunked_reduce(&builder, reduce, &chunks));
    weft_op_replace(reduce, weft_finish_if(branch));
}

/* A handful of iterations would leave cores idle, where a loop inside could occupy them all. */
static bool is_better_shared_inside(const WeftOp *loop)
{
    const double handful = 4;
    if (weft_trip_estimate(loop) >= handful) {
        return false;
    }
    WEFT_EACH_OP (op, loop->regions[0]) {
        if (weft_can_be_parallel(op) && !weft_is_small_loop(op)) {
            return true;
        }
    }
    return false;
}

static void remark(const WeftPassRun *run, const WeftOp *loop, const char *obstacle)
{
    if (run->target.threads && obstacle) {
        weft_remark(run, WEFT_REMARK_DECLINED, loop->position, "not parallel: %s", obstacle);
    } else if (run->target.threads) {
        weft_remark(run, WEFT_REMARK_APPLIED, loop->position,
                    "parallel: threads share this loop whenever it has work enough");
    }
}

static void share(const WeftPassRun *run, WeftOp *loop)
{
    bool is_small = loop->opcode != WEFT_OP_PARALLEL && weft_is_small_loop(loop);
    remark(run, loop, is_small ? "it is too short to be worth a thread" : NULL);
    if (!is_small && loop->opcode == WEFT_OP_FORALL && run->target.threads) {
        share_forall(loop);
    } else if (!is_small && loop->opcode == WEFT_OP_REDUCE &&
               (run->target.threads || !weft_reduction_is_exact(loop))) {
        share_reduce(loop);
    }
}

static void visit(const WeftPassRun *run, const WeftRegion *region)
{
    WEFT_EACH_OP_SAFELY (op, region) {
        if (weft_can_be_parallel(op) && !is_better_shared_inside(op)) {
            share(run, op);
            continue;
        }
        if (weft_is_loop(op) && !weft_can_be_parallel(op)) {
            remark(run, op, weft_describe_dependence(run->scratch, op));
        }
        for (size_t i = 0; i < op->region_count; i++) {
            visit(run, op->regions[i]);
        }
    }
}

static void parallelize(WeftPassRun *run, WeftFunction *function)
{
    visit(run, function->body);
}

const WeftPass weft_pass_parallelize = {
    .name = "parallelize",
    .summary = "Choose the loops that threads share, and cut reductions into chunks",
    .run_on_function = parallelize,
};
