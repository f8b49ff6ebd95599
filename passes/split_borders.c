/* Cut an innermost loop where its indices wrap round, are clamped, or cross a tested bound. Within
 * each stretch the tests have one outcome and the indices step by one, so the vectorizer finds
 * neighbouring elements and no masks. Stencils, rotations and concatenations are such loops.
 *   before:  forall 0, %n (%i) { %j = floor_mod %i + 1, %n; %x = index %xs, %j ... }
 *   after:   while 0 (%s) { %s < %n } (%s) {
 *              %first = floor_mod %s + 1, %n; %stop = min %n, %s + %n - %first
 *              forall %s, %stop (%i) { %j = add %i, %first - %s; %x = index %xs, %j ... }
 *              yield %stop }
 * The body is not copied: the borders are merely short stretches. */
#include "passes/analysis/cost.h"
#include "passes/analysis/facts.h"
#include "passes/analysis/loops.h"
#include "passes/analysis/reduction.h"
#include "passes/passes.h"

enum {
    SHORTEST_LOOP = 32,
    WIDEST_BORDER = 16,
    MOST_CUTS = 32,
    DEEPEST_USE = 8,
};

/* As they are numbered among a loop's operands. */
typedef enum {
    BEGIN,
    END,
} End;

typedef struct {
    WeftArena *scratch;
    WeftOp *loop;
    WeftMap stepping; /* values that are one more in each iteration of a stretch */
    WeftMap steady;   /* values of the body that do not change within a stretch */
    WeftOps cuts;     /* the ops that do so only thanks to the cutting */
} Borders;

static bool steps(const Borders *borders, const WeftValue *value)
{
    return weft_map_get(&borders->stepping, value) != NULL;
}

static bool is_steady(const Borders *borders, const WeftValue *value)
{
    return !weft_value_is_inside(value, borders->loop) || weft_map_get(&borders->steady, value);
}

/* Whether the value decides where the loop reads, or which branch it takes. */
static bool steers(const WeftValue *value, size_t depth)
{
    WEFT_EACH_USE (use, value) {
        const WeftOp *user = use->user;
        if (user->opcode == WEFT_OP_INDEX || user->opcode == WEFT_OP_IF) {
            return true;
        }
        if (depth < DEEPEST_USE && weft_opcode_has(user->opcode, WEFT_TRAIT_LANEWISE) &&
            !weft_is_float(user->results.items[0]->type) &&
            steers(user->results.items[0], depth + 1)) {
            return true;
        }
    }
    return false;
}

/* Whether `stepping` meets the bound near one end of the loop. Wherever a clamp holds its value
 * back, each iteration is a stretch of its own, so that part must be short. */
static bool meets_near(const Borders *borders, End end, WeftValue *stepping, WeftValue *bound)
{
    WeftFacts facts = weft_facts_at(borders->scratch, borders->loop);
    WeftLinear offset =
        weft_linear_add(weft_linear(stepping), -1, weft_linear(weft_loop_index(borders->loop)));
    WeftLinear crossing = weft_linear_add(weft_linear(bound), -1, offset);
    for (size_t i = 0; i < crossing.count; i++) {
        if (weft_value_is_inside(crossing.terms[i].unknown, borders->loop)) {
            return false;
        }
    }
    WeftLinear border = weft_linear_constant(WIDEST_BORDER);
    WeftLinear limit = weft_linear(borders->loop->operands.items[end]);
    return weft_prove_at_most(&facts, crossing, weft_linear_add(limit, 1, border)) &&
           weft_prove_at_most(&facts, weft_linear_add(limit, -1, border), crossing);
}

static bool is_comparison(const WeftOp *op)
{
    return weft_op_info(op->opcode)->signature == WEFT_SIGNATURE_COMPARE;
}

/* Which operand of a binary op steps, if the other is steady; else 2. */
static size_t stepping_side(const Borders *borders, const WeftOp *op)
{
    for (size_t side = 0; op->operands.count == 2 && side < 2; side++) {
        if (steps(borders, op->operands.items[side]) &&
            is_steady(borders, op->operands.items[1 - side])) {
            return side;
        }
    }
    return 2;
}

static bool keeps_stepping(const Borders *borders, const WeftOp *op)
{
    if (!weft_is_signed(op->results.items[0]->type) ||
        weft_type_bits(op->results.items[0]->type) < 32) {
        return false;
    }
    if (op->opcode == WEFT_OP_CONVERT) {
        return steps(borders, op->operands.items[0]) && weft_convert_keeps_value(op);
    }
    size_t side = stepping_side(borders, op);
    return (op->opcode == WEFT_OP_ADD && side < 2) || (op->opcode == WEFT_OP_SUB && side == 0);
}

/* A choice between a stepping value and a steady one is a clamp, which its test must show to be so.
 */
static bool is_stepping_choice(const Borders *borders, const WeftOp *select)
{
    WeftValue **operands = select->operands.items;
    if (!is_steady(borders, operands[0]) || !weft_value_is_inside(operands[0], borders->loop)) {
        return false;
    }
    if (steps(borders, operands[1]) && steps(borders, operands[2])) {
        return true;
    }
    const WeftOp *test = operands[0]->op;
    size_t side = is_comparison(test) ? stepping_side(borders, test) : 2;
    bool clamps = (steps(borders, operands[1]) && is_steady(borders, operands[2])) ||
                  (steps(borders, operands[2]) && is_steady(borders, operands[1]));
    if (!clamps || side == 2) {
        return false;
    }
    bool holds_if_true = is_steady(borders, operands[1]);
    if (test->opcode == WEFT_OP_EQ || test->opcode == WEFT_OP_NE) {
        return holds_if_true == (test->opcode == WEFT_OP_EQ);
    }
    End held = holds_if_true == (side == 0) ? BEGIN : END;
    return meets_near(borders, held, test->operands.items[side], test->operands.items[1 - side]);
}

static bool can_cut_at(const Borders *borders, const WeftOp *op)
{
    size_t side = stepping_side(borders, op);
    switch (op->opcode) {
    case WEFT_OP_SELECT:
        return is_stepping_choice(borders, op);
    case WEFT_OP_MIN:
    case WEFT_OP_MAX:
        return side < 2 && meets_near(borders, op->opcode == WEFT_OP_MAX ? BEGIN : END,
                                      op->operands.items[side], op->operands.items[1 - side]);
    case WEFT_OP_REM:
    case WEFT_OP_FLOOR_MOD:
        return side == 0 &&
               meets_near(borders, END, weft_loop_index(borders->loop), op->operands.items[1]);
    default:
        return is_comparison(op) && side < 2;
    }
}

static void classify(Borders *borders, WeftOp *op)
{
    const WeftValue *result = op->results.items[0];
    bool all_steady = true;
    for (size_t i = 0; i < op->operands.count; i++) {
        all_steady = all_steady && is_steady(borders, op->operands.items[i]);
    }
    if (all_steady) {
        weft_map_put(&borders->steady, result, op);
    } else if (keeps_stepping(borders, op)) {
        weft_map_put(&borders->stepping, result, op);
    } else if (borders->cuts.count < MOST_CUTS && steers(result, 0) && can_cut_at(borders, op)) {
        weft_map_put(is_comparison(op) ? &borders->steady : &borders->stepping, result, op);
        WEFT_PUSH(borders->scratch, &borders->cuts, op);
    }
}

/* The head of one stretch: what the body's values are in its first iteration, and its length. */
typedef struct {
    WeftBuilder builder;
    WeftMap first;
    WeftValue *length;
} Stretch;

static WeftValue *first_value(Stretch *stretch, WeftValue *value)
{
    return weft_build_convert(&stretch->builder, weft_mapped(&stretch->first, value),
                              weft_scalar_type(WEFT_I64));
}

static void limit_length(Stretch *stretch, WeftValue *condition, WeftValue *most)
{
    WeftValue *shorter = weft_build_binary(&stretch->builder, WEFT_OP_MIN, stretch->length, most);
    stretch->length = weft_build_select(&stretch->builder, condition, shorter, stretch->length);
}

/* Ends the stretch before `stepping` reaches `bound`. A distance that wraps is no limit. */
static void stop_before(Stretch *stretch, WeftValue *stepping, WeftValue *bound)
{
    WeftBuilder *builder = &stretch->builder;
    WeftValue *distance = weft_build_binary(builder, WEFT_OP_SUB, bound, stepping);
    limit_length(stretch,
                 weft_build_binary(builder, WEFT_OP_LT, weft_i64(builder->context, 0), distance),
                 distance);
}

static WeftValue *plus_one(Stretch *stretch, WeftValue *value)
{
    return weft_build_binary(&stretch->builder, WEFT_OP_ADD, value,
                             weft_i64(stretch->builder.context, 1));
}

static void limit_for_remainder(Stretch *stretch, const WeftOp *op)
{
    WeftBuilder *builder = &stretch->builder;
    WeftValue *divisor = first_value(stretch, op->operands.items[1]);
    WeftValue *zero = weft_i64(builder->context, 0);
    WeftValue *odd = weft_build_binary(builder, WEFT_OP_LE, divisor, zero);
    if (op->opcode == WEFT_OP_REM) {
        odd =
            weft_build_binary(builder, WEFT_OP_OR, odd,
                              weft_build_binary(builder, WEFT_OP_LT,
                                                first_value(stretch, op->operands.items[0]), zero));
    }
    limit_length(stretch, odd, weft_i64(builder->context, 1));
    stop_before(stretch, first_value(stretch, op->results.items[0]), divisor);
}

static void limit_for_cut(const Borders *borders, Stretch *stretch, const WeftOp *op)
{
    WeftBuilder *builder = &stretch->builder;
    WeftValue **operands = op->operands.items;
    WeftValue *one = weft_i64(builder->context, 1);
    if (op->opcode == WEFT_OP_SELECT) {
        WeftValue *chooses_first = weft_mapped(&stretch->first, operands[0]);
        for (size_t side = 1; side <= 2; side++) {
            if (!steps(borders, operands[side])) {
                limit_length(stretch,
                             side == 1 ? chooses_first
                                       : weft_build_unary(builder, WEFT_OP_NOT, chooses_first),
                             one);
            }
        }
        return;
    }
    size_t side = stepping_side(borders, op);
    WeftValue *stepping = first_value(stretch, operands[side]);
    WeftValue *bound = first_value(stretch, operands[1 - side]);
    if (op->opcode == WEFT_OP_REM || op->opcode == WEFT_OP_FLOOR_MOD) {
        limit_for_remainder(stretch, op);
    } else if (is_comparison(op)) {
        bool changes_at_bound = op->opcode != (side == 0 ? WEFT_OP_LE : WEFT_OP_LT);
        bool changes_past_bound = op->opcode != (side == 0 ? WEFT_OP_LT : WEFT_OP_LE);
        if (changes_at_bound) {
            stop_before(stretch, stepping, bound);
        }
        if (changes_past_bound) {
            stop_before(stretch, stepping, plus_one(stretch, bound));
        }
    } else {
        limit_length(stretch,
                     weft_build_binary(builder, WEFT_OP_NE, stepping,
                                       first_value(stretch, op->results.items[0])),
                     one);
        if (op->opcode == WEFT_OP_MIN) {
            stop_before(stretch, stepping, plus_one(stretch, bound));
        }
    }
}

/* A sum that may wrap steps only as far as the top of its type. */
static void limit_for_wrapping(Stretch *stretch, const WeftOp *op)
{
    WeftValue *sum = op->results.items[0];
    if ((op->opcode == WEFT_OP_ADD || op->opcode == WEFT_OP_SUB) &&
        !(op->flags & WEFT_FLAG_EXACT)) {
        WeftValue *top = weft_i64(op->context, weft_scalar_highest(sum->type).integer);
        stop_before(stretch, first_value(stretch, sum), plus_one(stretch, top));
    }
}

static void build_head(const Borders *borders, Stretch *stretch)
{
    WEFT_EACH_NESTED_OP (op, borders->loop->regions[0]) {
        const WeftValue *result = op->results.count == 1 ? op->results.items[0] : NULL;
        if (result && (steps(borders, result) || weft_map_get(&borders->steady, result))) {
            /* It runs whether or not its branch is taken, and so promises nothing. */
            weft_clone_op(&stretch->builder, op, &stretch->first)->flags = 0;
        }
        if (result && steps(borders, result)) {
            limit_for_wrapping(stretch, op);
        }
    }
    for (size_t i = 0; i < borders->cuts.count; i++) {
        limit_for_cut(borders, stretch, borders->cuts.items[i]);
    }
}

static void replace_cuts(const Borders *borders, Stretch *stretch, WeftValue *start)
{
    for (size_t i = 0; i < borders->cuts.count; i++) {
        WeftOp *op = borders->cuts.items[i];
        const WeftType *type = op->results.items[0]->type;
        WeftValue *value = weft_mapped(&stretch->first, op->results.items[0]);
        if (!is_comparison(op)) {
            WeftValue *shift =
                weft_build_binary(&stretch->builder, WEFT_OP_SUB, value,
                                  weft_build_convert(&stretch->builder, start, type));
            WeftBuilder builder = weft_builder_before(op);
            value = weft_build_binary(
                &builder, WEFT_OP_ADD,
                weft_build_convert(&builder, weft_loop_index(borders->loop), type), shift);
        }
        weft_op_replace(op, WEFT_VALUES(value));
    }
}

static WeftOp *build_stretch_loop(const Borders *borders)
{
    WeftOp *loop = borders->loop;
    WeftBuilder builder = weft_builder_before(loop);
    WeftValues initial = weft_values_copy(borders->scratch, WEFT_VALUES(loop->operands.items[0]));
    weft_values_append(borders->scratch, &initial, weft_loop_initial(loop));
    WeftOp *outer = weft_build_while(&builder, initial);
    builder = weft_builder_inside(outer, 0);
    WeftValue *goes_on = weft_build_binary(
        &builder, WEFT_OP_LT, outer->regions[0]->parameters.items[0], loop->operands.items[1]);
    weft_build_yield(&builder, WEFT_VALUES(goes_on));
    weft_loop_carried(outer).items[0]->name = "stretch";
    return outer;
}

static void split(const Borders *borders)
{
    WeftOp *loop = borders->loop;
    WeftOp *outer = build_stretch_loop(borders);
    WeftValue *start = weft_loop_carried(outer).items[0];
    Stretch stretch = {.builder = weft_builder_inside(outer, 1),
                       .first = {.arena = borders->scratch}};
    WeftBuilder *builder = &stretch.builder;
    weft_map_put(&stretch.first, weft_loop_index(loop), start);
    stretch.length = weft_build_exact(builder, WEFT_OP_SUB, loop->operands.items[1], start);
    build_head(borders, &stretch);
    replace_cuts(borders, &stretch, start);

    WeftValue *stop = weft_build_exact(builder, WEFT_OP_ADD, start, stretch.length);
    WeftValues neutral = loop->opcode == WEFT_OP_REDUCE
                             ? weft_reduction_identities(borders->scratch, loop)
                             : WEFT_NO_VALUES;
    const WeftOp *inner =
        weft_build_partial_fold(builder, loop, loop->opcode, WEFT_VALUES(start, stop), neutral);
    WeftValues next = weft_values_copy(borders->scratch, WEFT_VALUES(stop));
    if (loop->opcode == WEFT_OP_REDUCE) {
        weft_values_append(borders->scratch, &next,
                           weft_build_join(builder, loop,
                                           weft_values_from(weft_loop_carried(outer), 1),
                                           inner->results));
    }
    weft_build_yield(builder, next);
    weft_op_replace(loop, weft_values_from(outer->results, 1));
}

/* An inner reduce is often a short window, whose outer loop is the one to vectorize. */
static bool is_candidate(const WeftOp *op)
{
    bool is_outer_reduce =
        op->opcode == WEFT_OP_REDUCE && weft_can_be_parallel(op) && !weft_is_in_parallel_loop(op);
    return (op->opcode == WEFT_OP_FORALL || is_outer_reduce) &&
           !weft_contains_loop(op->regions[0]) && weft_trip_estimate(op) >= SHORTEST_LOOP;
}

static void consider(const WeftPassRun *run, WeftOp *loop)
{
    WeftArena *scratch = run->scratch;
    Borders borders = {scratch, loop, {.arena = scratch}, {.arena = scratch}, {0}};
    weft_map_put(&borders.stepping, weft_loop_index(loop), loop);
    WEFT_EACH_NESTED_OP (op, loop->regions[0]) {
        if (weft_opcode_has(op->opcode, WEFT_TRAIT_LANEWISE)) {
            classify(&borders, op);
        }
    }
    if (borders.cuts.count > 0) {
        weft_remark(run, WEFT_REMARK_APPLIED, loop->position,
                    "split at its borders: between them, indices neither wrap nor need a test");
        split(&borders);
    }
}

static void visit(const WeftPassRun *run, const WeftRegion *region)
{
    WEFT_EACH_OP_SAFELY (op, region) {
        if (is_candidate(op)) {
            consider(run, op);
            continue;
        }
        for (size_t i = 0; i < op->region_count; i++) {
            visit(run, op->regions[i]);
        }
    }
}

static void split_borders(WeftPassRun *run, WeftFunction *function)
{
    visit(run, function->body);
}

const WeftPass weft_pass_split_borders = {
    .name = "split-borders",
    .summary = "Cut loops where indices wrap or are clamped, so that the interior is regular",
    .run_on_function = split_borders,
};
