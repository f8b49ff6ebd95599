/* Run neighbouring iterations of a forall or a reduce in SIMD lanes, whatever branches and loops
 * they hold, as ISPC does (Pharr and Mark, 2012). Of each nest, the cost model picks one level.
 *   before:  forall 0, %n (%i) { %x = index %xs, %i; %y = mul %x, %x; store %ys, %y, %i }
 *   after:   forall 0, %n / 8 (%block) { %x = load_lanes %xs, true, %block * 8; ...; store_lanes
 * ... } forall %n / 8 * 8, %n (%i) { as before } This runs before threads are considered, so which
 * iterations share a vector depends on the length alone. The iterations that are left over give the
 * bits that they would have in a lane. */
#include "passes/analysis/cost.h"
#include "passes/analysis/loops.h"
#include "passes/analysis/reduction.h"
#include "passes/passes.h"
#include "passes/vectorize/widen.h"

#include <math.h>

/* An estimate must beat the alternative by this much, to pay for the extra code and its own error.
 */
static const double required_gain = 1.3;

typedef struct {
    WeftPassRun *run;
    WeftMap plans; /* for each forall and reduce; one has no obstacle if it beats its inner loops */
} Vectorizer;

static double vector_cost(const WeftOp *loop, const WeftVectorPlan *plan)
{
    double trips = weft_trip_estimate(loop);
    double lanes = (double)plan->lanes;
    double left_over = fmod(trips, lanes) * (weft_region_cost(loop->regions[0]) + 1);
    double joining =
        loop->opcode == WEFT_OP_REDUCE ? lanes * weft_region_cost(loop->regions[1]) : 0;
    return floor(trips / lanes) * plan->cost + left_over + joining;
}

static const char *describe_loss(const WeftOp *loop, const WeftVectorPlan *plan)
{
    if (weft_trip_estimate(loop) < (double)plan->lanes) {
        return "it is too short to fill a vector";
    }
    return "lanes would gain little, as it reads scattered elements or has ops with no vector form";
}

/* The least cost of the region, with the best loops in it vectorized. */
static double choose(Vectorizer *vectorizer, const WeftRegion *region)
{
    double total = 0;
    WEFT_EACH_OP (op, region) {
        double inside = 0;
        for (size_t i = 0; i < (op->opcode == WEFT_OP_REDUCE ? 1 : op->region_count); i++) {
            inside += choose(vectorizer, op->regions[i]);
        }
        double cost =
            weft_own_cost(op) + (weft_is_loop(op) ? weft_trip_estimate(op) * (inside + 1) : inside);
        if (op->opcode == WEFT_OP_FORALL || op->opcode == WEFT_OP_REDUCE) {
            WeftVectorPlan *plan = WEFT_NEW(vectorizer->run->scratch, WeftVectorPlan);
            *plan = weft_plan_vector_loop(vectorizer->run, op);
            if (!plan->obstacle && vector_cost(op, plan) * required_gain >= cost) {
                plan->obstacle = describe_loss(op, plan);
            }
            cost = plan->obstacle ? cost : vector_cost(op, plan);
            weft_map_put(&vectorizer->plans, op, plan);
        }
        total += cost;
    }
    return total;
}

/* Joins two flat lists of vector totals. */
static WeftValues build_vector_join(WeftWidener *widener, WeftBuilder *builder, const WeftOp *loop,
                                    WeftValues both)
{
    weft_bind_flat(widener, loop->regions[1]->parameters, both);
    weft_widen_body(widener, builder, loop->regions[1], (WeftWide){0});
    return weft_flatten(widener, builder, weft_region_results(loop->regions[1]),
                        weft_loop_carried(loop));
}

/* Joins the parts into one vector for each total, and its lanes onto the scalar totals. */
static WeftValues build_lane_join(const WeftWidener *widener, WeftBuilder *builder,
                                  const WeftOp *loop, WeftValues flat, WeftValues totals)
{
    WeftArena *scratch = widener->run->scratch;
    WeftWidener single = weft_widener(widener->run, widener->plan, widener->lanes, 1);
    WeftValues joined = {0};
    for (size_t part = 0; part < widener->part_count; part++) {
        for (size_t i = 0; i < totals.count; i++) {
            WEFT_PUSH(scratch, &joined, flat.items[i * widener->part_count + part]);
        }
        joined = part == 0 ? joined : build_vector_join(&single, builder, loop, joined);
    }
    WeftOp *each = weft_build_loop(builder, WEFT_OP_FOR, weft_i64(builder->context, 0),
                                   weft_i64(builder->context, (int64_t)widener->lanes), totals);
    WeftBuilder inside = weft_builder_inside(each, 0);
    for (size_t i = 0; i < joined.count; i++) {
        joined.items[i] = weft_build_value(&inside, WEFT_OP_LANE, totals.items[i]->type,
                                           WEFT_VALUES(joined.items[i], weft_loop_index(each)));
    }
    weft_build_yield(&inside, weft_build_join(&inside, loop, weft_loop_carried(each), joined));
    return each->results;
}

/* How far the original loop has been done by the loops built so far, and its totals there. */
typedef struct {
    WeftValue *begin;
    WeftValues totals;
} Progress;

static WeftOp *build_blocks(WeftWidener *widener, WeftBuilder *builder, const WeftOp *loop,
                            WeftValue *begin, WeftValue *block_count)
{
    WeftContext *context = builder->context;
    WeftValues neutral = loop->opcode == WEFT_OP_REDUCE
                             ? weft_reduction_identities(widener->run->scratch, loop)
                             : WEFT_NO_VALUES;
    WeftValues initial = weft_flatten(widener, builder, neutral, weft_loop_carried(loop));
    WeftOp *blocks =
        weft_build_loop(builder, loop->opcode, weft_i64(context, 0), block_count, initial);
    weft_loop_index(blocks)->name = "block";

    WeftBuilder inside = weft_builder_inside(blocks, 0);
    WeftValue *width = weft_i64(context, (int64_t)(widener->lanes * widener->part_count));
    WeftValue *first =
        weft_build_exact(&inside, WEFT_OP_ADD, begin,
                         weft_build_exact(&inside, WEFT_OP_MUL, weft_loop_index(blocks), width));
    weft_map_put(&widener->scalars, weft_loop_index(loop), first);
    weft_bind_flat(widener, weft_loop_carried(loop), weft_loop_carried(blocks));
    weft_widen_body(widener, &inside, loop->regions[0], (WeftWide){0});
    weft_build_yield(&inside, weft_flatten(widener, &inside, weft_region_results(loop->regions[0]),
                                           weft_loop_carried(loop)));
    if (loop->opcode == WEFT_OP_REDUCE) {
        inside = weft_builder_inside(blocks, 1);
        weft_build_yield(&inside,
                         build_vector_join(widener, &inside, loop, blocks->regions[1]->parameters));
    }
    return blocks;
}

/* A loop over as many whole blocks of lanes as are left. */
static Progress build_vector_loop(WeftWidener widener, WeftOp *loop, Progress done)
{
    WeftBuilder builder = weft_builder_before(loop);
    WeftValue *width = weft_i64(builder.context, (int64_t)(widener.lanes * widener.part_count));
    WeftValue *end = weft_build_binary(&builder, WEFT_OP_MAX, loop->operands.items[1], done.begin);
    WeftValue *count =
        weft_build_binary(&builder, WEFT_OP_FLOOR_DIV,
                          weft_build_exact(&builder, WEFT_OP_SUB, end, done.begin), width);
    Progress next = {weft_build_exact(&builder, WEFT_OP_ADD, done.begin,
                                      weft_build_exact(&builder, WEFT_OP_MUL, count, width)),
                     done.totals};
    if (loop->opcode == WEFT_OP_FORALL) {
        build_blocks(&widener, &builder, loop, done.begin, count);
        return next;
    }
    /* A short reduce skips the joining of lanes, and is then just a fold from the left. */
    WeftOp *branch = weft_build_if(
        &builder, weft_build_binary(&builder, WEFT_OP_LT, weft_i64(builder.context, 0), count));
    builder = weft_builder_inside(branch, 0);
    const WeftOp *blocks = build_blocks(&widener, &builder, loop, done.begin, count);
    weft_build_yield(&builder,
                     build_lane_join(&widener, &builder, loop, blocks->results, done.totals));
    builder = weft_builder_inside(branch, 1);
    weft_build_yield(&builder, done.totals);
    next.totals = weft_finish_if(branch);
    return next;
}

/* Several vectors pay where each iteration waits for the last one: in an inner loop, or on a float
 * total. There must be registers for them, of which AVX-512 has twice as many. */
static size_t choose_part_count(const WeftPassRun *run, const WeftOp *loop,
                                const WeftVectorPlan *plan)
{
    const double light_body = 30;
    size_t count = 1;
    if (weft_contains_loop(loop->regions[0])) {
        size_t size = weft_region_size(loop->regions[0]);
        count = size > 120 ? 1 : size > 50 || run->target.vector_bytes < 64 ? 2 : WEFT_MAX_PARTS;
    } else if (loop->opcode == WEFT_OP_REDUCE && !weft_reduction_is_exact(loop) &&
               plan->cost < light_body) {
        count = 2;
    }
    while (count > 1 && (double)(count * plan->lanes) > weft_trip_estimate(loop)) {
        count /= 2;
    }
    return count;
}

/* Leaves the original loop the iterations that fill no vector. They are too few for threads, unless
 * each is long; a reduce then starts afresh, since a running total is not neutral. */
static void finish_with_scalars(const Vectorizer *vectorizer, WeftOp *loop, Progress done)
{
    bool is_long = weft_contains_loop(loop->regions[0]);
    weft_op_set_operand(loop, 0, done.begin);
    if (loop->opcode == WEFT_OP_FORALL) {
        loop->opcode = is_long ? WEFT_OP_FORALL : WEFT_OP_FOR;
        return;
    }
    WeftBuilder builder = weft_builder_before(loop);
    WeftValues initial =
        is_long ? weft_reduction_identities(vectorizer->run->scratch, loop) : done.totals;
    WeftValues rest =
        weft_build_partial_fold(&builder, loop, is_long ? WEFT_OP_REDUCE : WEFT_OP_FOR,
                                loop->operands, initial)
            ->results;
    weft_op_replace(loop, is_long ? weft_build_join(&builder, loop, done.totals, rest) : rest);
}

static void vectorize_loop(const Vectorizer *vectorizer, WeftOp *loop, const WeftVectorPlan *plan)
{
    WeftPassRun *run = vectorizer->run;
    size_t part_count = choose_part_count(run, loop, plan);
    weft_remark(run, WEFT_REMARK_APPLIED, loop->position,
                "vectorized: %zu iterations run at once, in %zu vector%s of %zu lanes%s",
                plan->lanes * part_count, part_count, part_count == 1 ? "" : "s", plan->lanes,
                weft_contains_loop(loop->regions[0])
                    ? ", each lane running the inner loops for itself"
                    : "");
    Progress done = {loop->operands.items[0], weft_loop_initial(loop)};
    done = build_vector_loop(weft_widener(run, plan, plan->lanes, part_count), loop, done);
    if (part_count > 1 && weft_contains_loop(loop->regions[0])) {
        done = build_vector_loop(weft_widener(run, plan, plan->lanes, 1), loop, done);
    }
    finish_with_scalars(vectorizer, loop, done);
}

/* True if it vectorized any loop. One round such a loop needs no excuse. */
static bool apply(const Vectorizer *vectorizer, const WeftRegion *region)
{
    const WeftPassRun *run = vectorizer->run;
    bool any = false;
    WEFT_EACH_OP_SAFELY (op, region) {
        const WeftVectorPlan *plan = weft_map_get(&vectorizer->plans, op);
        if (plan && !plan->obstacle) {
            vectorize_loop(vectorizer, op, plan);
            any = true;
            continue;
        }
        bool inside = false;
        for (size_t i = 0; i < op->region_count; i++) {
            inside |= apply(vectorizer, op->regions[i]);
        }
        if (!inside && weft_is_loop(op) && op->opcode != WEFT_OP_PARALLEL) {
            weft_remark(run, WEFT_REMARK_DECLINED, op->position, "not vectorized: %s",
                        plan ? plan->obstacle : weft_describe_dependence(run->scratch, op));
        }
        any |= inside;
    }
    return any;
}

static void vectorize(WeftPassRun *run)
{
    Vectorizer vectorizer = {run, {.arena = run->scratch}};
    /* The vector functions that are added on the way need no visit. */
    size_t function_count = run->target.vector_bytes > 0 ? run->module->functions.count : 0;
    for (size_t i = 0; i < function_count; i++) {
        choose(&vectorizer, run->module->functions.items[i]->body);
        apply(&vectorizer, run->module->functions.items[i]->body);
    }
}

const WeftPass weft_pass_vectorize = {
    .name = "vectorize",
    .summary = "Run iterations side by side in SIMD lanes, with masks for branches and inner loops",
    .run_on_module = vectorize,
};
