/* Remove checks and comparisons whose outcome follows from loop ranges, branches and earlier
 * checks. before:  for 0, %n (%i) { check_index %i, %n; %x = index %a, %i ... } after:   for 0, %n
 * (%i) { %x = index %a, %i ... } The same proofs mark narrow arithmetic that cannot wrap as exact,
 * so that later proofs see through it, and drop needless clamps, remainders and reshapes. */
#include "passes/analysis/facts.h"
#include "passes/passes.h"

static bool is_within(WeftFacts *facts, WeftValue *index, WeftValue *extent)
{
    return weft_prove_at_most(facts, weft_linear_constant(0), weft_linear(index)) &&
           weft_prove_below(facts, weft_linear(index), weft_linear(extent));
}

/* An exact i64 becomes plain C arithmetic, which must not overflow even where a later pass runs it
 * unasked. So only narrower results, which the emitter always wraps, are marked. */
static void mark_if_exact(WeftFacts *facts, WeftOp *op)
{
    const WeftType *type = op->results.items[0]->type;
    if (weft_type_bits(type) == 64 || (op->flags & WEFT_FLAG_EXACT)) {
        return;
    }
    WeftLinear sum = weft_linear_unwrapped(op);
    if (weft_prove_at_most(facts, weft_linear_constant(weft_scalar_lowest(type).integer), sum) &&
        weft_prove_at_most(facts, sum, weft_linear_constant(weft_scalar_highest(type).integer))) {
        op->flags |= WEFT_FLAG_EXACT;
    }
}

static WeftValue *simpler_division(WeftFacts *facts, WeftOp *op)
{
    WeftValue *dividend = op->operands.items[0];
    WeftValue *divisor = op->operands.items[1];
    WeftLinear zero = weft_linear_constant(0);
    if (op->opcode == WEFT_OP_FLOOR_MOD && is_within(facts, dividend, divisor)) {
        return dividend;
    }
    if (!weft_prove_at_most(facts, zero, weft_linear(dividend)) ||
        !weft_prove_at_most(facts, zero, weft_linear(divisor))) {
        return NULL;
    }
    WeftBuilder builder = weft_builder_before(op);
    return weft_build_binary(&builder, op->opcode == WEFT_OP_FLOOR_MOD ? WEFT_OP_REM : WEFT_OP_DIV,
                             dividend, divisor);
}

static WeftValue *simpler_extreme(WeftFacts *facts, const WeftOp *op)
{
    for (size_t side = 0; side < 2; side++) {
        WeftValue *smaller = op->operands.items[side];
        WeftValue *larger = op->operands.items[1 - side];
        if (weft_prove_at_most(facts, weft_linear(smaller), weft_linear(larger))) {
            return op->opcode == WEFT_OP_MIN ? smaller : larger;
        }
    }
    return NULL;
}

static WeftValue *simpler_reshape(WeftFacts *facts, const WeftOp *op)
{
    WeftValue *source = op->operands.items[0];
    bool same = source->type == op->results.items[0]->type;
    for (size_t axis = 0; same && axis < source->type->rank; axis++) {
        same = weft_prove_equal(facts, weft_linear(op->operands.items[1 + axis]),
                                weft_linear_extent(source, axis));
    }
    return same ? source : NULL;
}

static WeftValue *decided_comparison(WeftFacts *facts, const WeftOp *op)
{
    if (weft_prove_condition(facts, op->results.items[0], true)) {
        return weft_bool(op->context, true);
    }
    return weft_prove_condition(facts, op->results.items[0], false) ? weft_bool(op->context, false)
                                                                    : NULL;
}

static WeftValue *simpler_value(WeftFacts *facts, WeftOp *op)
{
    const WeftType *type = op->results.items[0]->type;
    if (op->opcode == WEFT_OP_RESHAPE) {
        return simpler_reshape(facts, op);
    }
    if (type->kind == WEFT_BOOL && weft_op_info(op->opcode)->signature == WEFT_SIGNATURE_COMPARE) {
        return decided_comparison(facts, op);
    }
    if (!weft_is_integer(type)) {
        return NULL;
    }
    switch (op->opcode) {
    case WEFT_OP_ADD:
    case WEFT_OP_SUB:
    case WEFT_OP_MUL:
    case WEFT_OP_CONVERT:
        mark_if_exact(facts, op);
        return NULL;
    case WEFT_OP_FLOOR_DIV:
    case WEFT_OP_FLOOR_MOD:
        return simpler_division(facts, op);
    case WEFT_OP_REM:
        return is_within(facts, op->operands.items[0], op->operands.items[1])
                   ? op->operands.items[0]
                   : NULL;
    case WEFT_OP_MIN:
    case WEFT_OP_MAX:
        return simpler_extreme(facts, op);
    default:
        return NULL;
    }
}

static bool always_passes(WeftFacts *facts, const WeftOp *op)
{
    if (op->opcode == WEFT_OP_CHECK_INDEX) {
        return is_within(facts, op->operands.items[0], op->operands.items[1]);
    }
    return op->opcode == WEFT_OP_CHECK && weft_prove_condition(facts, op->operands.items[0], true);
}

static void visit(WeftFacts *facts, const WeftRegion *region)
{
    size_t stack_size = facts->stack.count;
    weft_facts_enter(facts, region);
    WEFT_EACH_OP_SAFELY (op, region) {
        WeftValue *simpler = op->results.count == 1 ? weft_fold(op) : NULL;
        if (!simpler && op->results.count == 1) {
            simpler = simpler_value(facts, op);
        }
        if (simpler) {
            weft_op_replace(op, WEFT_VALUES(simpler));
        } else if (always_passes(facts, op)) {
            weft_op_erase(op);
        } else {
            for (size_t i = 0; i < op->region_count; i++) {
                visit(facts, op->regions[i]);
            }
            weft_facts_pass(facts, op);
        }
    }
    weft_facts_forget(facts, stack_size);
}

static void remove_checks(WeftPassRun *run, WeftFunction *function)
{
    WeftFacts facts = {.newest = {.arena = run->scratch}};
    visit(&facts, function->body);
}

const WeftPass weft_pass_remove_checks = {
    .name = "remove-checks",
    .summary = "Remove bounds and size checks that are proved to pass",
    .run_on_function = remove_checks,
};
