/* Move invariant work that may not run unasked (reads, checks, calls, whole inner loops) out of a
 * counted loop, under a test that the loop runs.
 *   before:  generate %n (%i) { %sum = reduce ...; %y = div %x, %sum; yield %y }
 *   after:   %runs = lt 0, %n; %sum = if %runs { reduce ... } { yield 0 }
 *            generate %n (%i) { %y = div %x, %sum; yield %y } */
#include "ir/effects.h"
#include "passes/analysis/linear.h"
#include "passes/analysis/loops.h"
#include "passes/passes.h"

typedef struct {
    WeftArena *scratch;
    WeftMap effects;
} Hoister;

static bool is_invariant(const WeftValue *value, const WeftOp *loop, const WeftMap *chosen)
{
    return !weft_value_is_inside(value, loop) || (value->op && weft_map_get(chosen, value->op));
}

static bool can_leave(Hoister *hoister, const WeftOp *op, const WeftOp *loop, const WeftMap *chosen)
{
    if (op->opcode == WEFT_OP_YIELD || op->opcode == WEFT_OP_OPAQUE || weft_op_is_view(op) ||
        (weft_op_effects(&hoister->effects, op) & ~(unsigned)WEFT_TRAIT_FAILS)) {
        return false;
    }
    for (size_t i = 0; i < op->results.count; i++) {
        /* An array that the loop goes on to update would be copied in every iteration. */
        const WeftValue *result = op->results.items[i];
        if (!weft_is_scalar(result->type) &&
            (result->type->kind != WEFT_ARRAY || weft_is_consumed(result))) {
            return false;
        }
    }
    WeftValues inputs = weft_op_inputs(hoister->scratch, op);
    for (size_t i = 0; i < inputs.count; i++) {
        if (!is_invariant(inputs.items[i], loop, chosen)) {
            return false;
        }
    }
    return true;
}

/* Later invariant ops may be safe only thanks to this check, which stays in the loop. That is never
 * so of the check of an index that varies: see facts.c. */
static bool is_barrier(const WeftOp *op, const WeftOp *loop, const WeftMap *chosen)
{
    if (op->opcode != WEFT_OP_CHECK_INDEX) {
        return op->opcode == WEFT_OP_CHECK;
    }
    WeftLinear index = weft_linear(op->operands.items[0]);
    return index.count == 0 || is_invariant(index.terms[index.count - 1].unknown, loop, chosen);
}

static WeftOps choose(Hoister *hoister, const WeftOp *loop)
{
    WeftMap chosen = {.arena = hoister->scratch};
    WeftOps ops = {0};
    WEFT_EACH_OP (op, loop->regions[0]) {
        if (can_leave(hoister, op, loop, &chosen)) {
            weft_map_put(&chosen, op, op);
            WEFT_PUSH(hoister->scratch, &ops, op);
        } else if (is_barrier(op, loop, &chosen)) {
            break;
        }
    }
    return ops;
}

static WeftValue *build_runs(WeftBuilder *builder, const WeftOp *loop)
{
    WeftValues parameters = loop->regions[0]->parameters;
    WeftValue *runs = weft_bool(builder->context, true);
    WeftValue *begin = NULL;
    WeftValue *end = NULL;
    for (size_t i = 0; i < parameters.count && weft_index_range(parameters.items[i], &begin, &end);
         i++) {
        runs = weft_build_binary(builder, WEFT_OP_AND,
                                 weft_build_binary(builder, WEFT_OP_LT, begin, end), runs);
    }
    return runs;
}

/* What stands for a value when the loop does not run, and so never looks at it. */
static WeftValue *build_placeholder(WeftBuilder *builder, const WeftType *type)
{
    if (weft_is_scalar(type)) {
        return weft_number(builder->context, type, 0);
    }
    WeftValues extents = {0};
    while (extents.count < type->rank) {
        WEFT_PUSH(builder->context->arena, &extents, weft_i64(builder->context, 0));
    }
    return weft_build_data(builder, type->element, extents, (WeftScalars){0});
}

/* Passes the value out of the guard, for the uses that stayed behind. */
static void export_value(WeftOp *guard, WeftValue *value)
{
    WeftValue *exported = weft_op_add_result(guard, value->type);
    exported->name = value->name;
    for (WeftUse *use = value->first_use, *next = NULL; use; use = next) {
        next = use->next;
        if (!weft_op_is_inside(use->user, guard)) {
            weft_op_set_operand(use->user, use->index, exported);
        }
    }
    WeftBuilder otherwise = weft_builder_before(guard->regions[1]->last);
    weft_op_add_operand(guard->regions[1]->last, build_placeholder(&otherwise, value->type));
    weft_op_add_operand(guard->regions[0]->last, value);
}

static void hoist_from(Hoister *hoister, WeftOp *loop)
{
    WeftOps ops = choose(hoister, loop);
    if (ops.count == 0) {
        return;
    }
    WeftBuilder builder = weft_builder_before(loop);
    WeftOp *guard = weft_build_if(&builder, build_runs(&builder, loop));
    for (size_t side = 0; side < 2; side++) {
        builder = weft_builder_inside(guard, side);
        weft_build_yield(&builder, WEFT_NO_VALUES);
    }
    for (size_t i = 0; i < ops.count; i++) {
        weft_op_move(ops.items[i], guard->regions[0], guard->regions[0]->last);
    }
    for (size_t i = 0; i < ops.count; i++) {
        for (size_t j = 0; j < ops.items[i]->results.count; j++) {
            export_value(guard, ops.items[i]->results.items[j]);
        }
    }
}

static void visit(Hoister *hoister, const WeftRegion *region)
{
    WEFT_EACH_OP (op, region) {
        for (size_t i = 0; i < op->region_count; i++) {
            visit(hoister, op->regions[i]);
        }
        if (weft_loop_index(op)) {
            hoist_from(hoister, op);
        }
    }
}

static void hoist_guarded(WeftPassRun *run, WeftFunction *function)
{
    Hoister hoister = {run->scratch, {.arena = run->scratch}};
    visit(&hoister, function->body);
}

const WeftPass weft_pass_hoist_guarded = {
    .name = "hoist-guarded",
    .summary = "Move invariant reads, checks and inner loops out of loops that are seen to run",
    .run_on_function = hoist_guarded,
};
