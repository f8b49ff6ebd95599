/* Every fact and goal is a linear sum that is at least 0. A proof removes the goal's latest-defined
 * unknown by one of its bounds, then the next, until a constant is left: Fourier-Motzkin
 * elimination, on demand. A fact serves only as a bound on its own latest unknown. That rules out
 * cycles, and it means that no proof about values outside a loop leans on a check of the loop's
 * index, which hoist-guarded counts on. */
#include "passes/analysis/facts.h"

#include <stdlib.h>

enum {
    PROOF_EFFORT = 300,
    DEEPEST_CONDITION = 8,
    LONGEST_LOOK_BACK = 400,
};

struct WeftFact {
    WeftLinear sum;
    WeftFact *older;
};

static bool prove(WeftFacts *facts, WeftLinear goal);

static WeftTerm latest(WeftLinear sum)
{
    return sum.terms[sum.count - 1];
}

static void learn(WeftFacts *facts, WeftLinear sum)
{
    if (sum.lost || sum.count == 0) {
        return;
    }
    WeftFact *fact = WEFT_NEW(facts->newest.arena, WeftFact);
    *fact = (WeftFact){sum, weft_map_get(&facts->newest, latest(sum).unknown)};
    weft_map_put(&facts->newest, latest(sum).unknown, fact);
    WEFT_PUSH(facts->newest.arena, &facts->stack, fact);
}

void weft_facts_forget(WeftFacts *facts, size_t stack_size)
{
    while (facts->stack.count > stack_size) {
        const WeftFact *fact = facts->stack.items[--facts->stack.count];
        weft_map_put(&facts->newest, latest(fact->sum).unknown, fact->older);
    }
}

static const WeftOp *integer_comparison(const WeftValue *condition)
{
    const WeftOp *op = condition->op;
    bool compares = op && weft_op_info(op->opcode)->signature == WEFT_SIGNATURE_COMPARE;
    return compares && weft_is_integer(op->operands.items[0]->type) ? op : NULL;
}

/* For `lt` or `le` with the given outcome, the sum that is then at least 0. */
static WeftLinear ordering(const WeftOp *comparison, bool truth)
{
    WeftLinear left = weft_linear(comparison->operands.items[0]);
    WeftLinear right = weft_linear(comparison->operands.items[1]);
    bool strict = (comparison->opcode == WEFT_OP_LT) == truth;
    return truth ? weft_linear_excess(right, left, strict)
                 : weft_linear_excess(left, right, strict);
}

static void learn_comparison(WeftFacts *facts, const WeftOp *comparison, bool truth)
{
    if (comparison->opcode == WEFT_OP_LT || comparison->opcode == WEFT_OP_LE) {
        learn(facts, ordering(comparison, truth));
        return;
    }
    bool equal = (comparison->opcode == WEFT_OP_EQ) == truth;
    for (size_t side = 0; side < 2; side++) {
        WeftLinear larger = weft_linear(comparison->operands.items[side]);
        WeftLinear smaller = weft_linear(comparison->operands.items[1 - side]);
        /* An inequality tells something only at the end of a known range. */
        if (equal || prove(facts, weft_linear_excess(larger, smaller, 0))) {
            learn(facts, weft_linear_excess(larger, smaller, !equal));
        }
    }
}

static void learn_condition(WeftFacts *facts, const WeftValue *condition, bool truth, size_t depth)
{
    const WeftOp *op = condition->op;
    if (!op || depth > DEEPEST_CONDITION) {
        return;
    }
    if (op->opcode == (truth ? WEFT_OP_AND : WEFT_OP_OR)) {
        learn_condition(facts, op->operands.items[0], truth, depth + 1);
        learn_condition(facts, op->operands.items[1], truth, depth + 1);
    } else if (op->opcode == WEFT_OP_NOT) {
        learn_condition(facts, op->operands.items[0], !truth, depth + 1);
    } else if (integer_comparison(condition)) {
        learn_comparison(facts, op, truth);
    }
}

static void learn_range(WeftFacts *facts, WeftLinear index, WeftLinear begin, WeftLinear end)
{
    learn(facts, weft_linear_excess(index, begin, 0));
    learn(facts, weft_linear_excess(end, index, 1));
}

void weft_facts_enter(WeftFacts *facts, const WeftRegion *region)
{
    const WeftOp *owner = region->owner;
    facts->effort = PROOF_EFFORT;
    if (owner && owner->opcode == WEFT_OP_IF) {
        learn_condition(facts, owner->operands.items[0], region == owner->regions[0], 0);
    }
    for (size_t i = 0; i < region->parameters.count; i++) {
        WeftValue *index = region->parameters.items[i];
        WeftValue *begin = NULL;
        WeftValue *end = NULL;
        if (weft_index_range(index, &begin, &end)) {
            learn(facts, weft_linear_excess(weft_linear(end), weft_linear(begin), 1));
            learn_range(facts, weft_linear(index), weft_linear(begin), weft_linear(end));
        }
    }
}

void weft_facts_pass(WeftFacts *facts, const WeftOp *op)
{
    facts->effort = PROOF_EFFORT;
    if (op->opcode == WEFT_OP_CHECK) {
        learn_condition(facts, op->operands.items[0], true, 0);
    } else if (op->opcode == WEFT_OP_CHECK_INDEX) {
        learn_range(facts, weft_linear(op->operands.items[0]), weft_linear_constant(0),
                    weft_linear(op->operands.items[1]));
    }
}

static void learn_ahead_of(WeftFacts *facts, const WeftOp *op)
{
    if (op->parent->owner) {
        learn_ahead_of(facts, op->parent->owner);
    }
    weft_facts_enter(facts, op->parent);
    const WeftOp *first = op;
    for (size_t distance = 0; first->previous && distance < LONGEST_LOOK_BACK; distance++) {
        first = first->previous;
    }
    for (; first != op; first = first->next) {
        weft_facts_pass(facts, first);
    }
}

WeftFacts weft_facts_at(WeftArena *arena, const WeftOp *op)
{
    WeftFacts facts = {.newest = {.arena = arena}};
    learn_ahead_of(&facts, op);
    return facts;
}

/* Tries the goal with its latest unknown removed by `fact`, if that bounds it on the needed side.
 */
static bool prove_by(WeftFacts *facts, WeftLinear goal, WeftLinear fact)
{
    if (fact.lost || fact.count == 0) {
        return false;
    }
    WeftTerm wanted = latest(goal);
    WeftTerm bounded = latest(fact);
    if (bounded.unknown != wanted.unknown || bounded.axis != wanted.axis ||
        (bounded.coefficient < 0) != (wanted.coefficient < 0)) {
        return false;
    }
    WeftLinear scaled = weft_linear_add(weft_linear_constant(0), llabs(bounded.coefficient), goal);
    /* Sums are whole numbers, so it is enough that the scaled goal exceed the next multiple down.
     */
    scaled = weft_linear_add(scaled, 1, weft_linear_constant(llabs(bounded.coefficient) - 1));
    return prove(facts, weft_linear_add(scaled, -llabs(wanted.coefficient), fact));
}

static WeftLinear latest_alone(WeftLinear goal)
{
    return (WeftLinear){.terms = {{latest(goal).unknown, latest(goal).axis, 1}}, .count = 1};
}

/* Tries the goal given that low <= its latest unknown <= high. */
static bool prove_by_range(WeftFacts *facts, WeftLinear goal, WeftLinear low, WeftLinear high)
{
    WeftLinear self = latest_alone(goal);
    return prove_by(facts, goal,
                    latest(goal).coefficient > 0 ? weft_linear_excess(self, low, 0)
                                                 : weft_linear_excess(high, self, 0));
}

static bool prove_as(WeftFacts *facts, WeftLinear goal, WeftValue *value)
{
    return prove_by_range(facts, goal, weft_linear(value), weft_linear(value));
}

static bool prove_condition(WeftFacts *facts, WeftValue *condition, bool truth, size_t depth);

static bool prove_for_select(WeftFacts *facts, WeftLinear goal, const WeftOp *select)
{
    WeftValue *condition = select->operands.items[0];
    for (size_t side = 0; side < 2; side++) {
        size_t stack_size = facts->stack.count;
        learn_condition(facts, condition, side == 0, 0);
        bool holds = prove_as(facts, goal, select->operands.items[1 + side]);
        weft_facts_forget(facts, stack_size);
        if (!holds && !prove_condition(facts, condition, side != 0, 0)) {
            return false;
        }
    }
    return true;
}

/* The unknown is a quotient rounded down: divisor * it <= dividend < divisor * (it + 1). */
static bool prove_for_quotient(WeftFacts *facts, WeftLinear goal, WeftLinear dividend,
                               int64_t divisor)
{
    WeftLinear remainder = weft_linear_add(dividend, -divisor, latest_alone(goal));
    return prove_by(facts, goal, remainder) ||
           prove_by(facts, goal, weft_linear_excess(weft_linear_constant(divisor), remainder, 1));
}

static bool prove_for_binary(WeftFacts *facts, WeftLinear goal, const WeftOp *op)
{
    WeftValue *left = op->operands.items[0];
    WeftValue *right = op->operands.items[1];
    WeftLinear zero = weft_linear_constant(0);
    WeftLinear below_right = weft_linear_excess(weft_linear(right), zero, 1);
    int64_t constant = weft_is_constant(right) ? right->constant.integer : -1;
    switch (op->opcode) {
    case WEFT_OP_MIN:
    case WEFT_OP_MAX:
        if ((op->opcode == WEFT_OP_MAX) == (latest(goal).coefficient > 0)) {
            return prove_as(facts, goal, right) || prove_as(facts, goal, left);
        }
        return prove_as(facts, goal, right) && prove_as(facts, goal, left);
    case WEFT_OP_AND:
        return constant >= 0 && prove_by_range(facts, goal, zero, weft_linear(right));
    case WEFT_OP_REM:
    case WEFT_OP_FLOOR_MOD:
        return prove(facts, below_right) &&
               (op->opcode == WEFT_OP_FLOOR_MOD || prove(facts, weft_linear(left))) &&
               prove_by_range(facts, goal, zero, below_right);
    case WEFT_OP_DIV:
    case WEFT_OP_FLOOR_DIV:
        return constant > 0 &&
               (op->opcode == WEFT_OP_FLOOR_DIV || prove(facts, weft_linear(left))) &&
               prove_for_quotient(facts, goal, weft_linear(left), constant);
    case WEFT_OP_SHR:
        return constant >= 0 && constant < 62 && (size_t)constant < weft_type_bits(left->type) &&
               prove_for_quotient(facts, goal, weft_linear(left), (int64_t)1 << constant);
    case WEFT_OP_MUL:
        return (op->flags & WEFT_FLAG_EXACT) && prove(facts, weft_linear(left)) &&
               prove(facts, weft_linear(right)) && prove_by(facts, goal, latest_alone(goal));
    default:
        return false;
    }
}

/* Tries what the op that gives the goal's latest unknown says about it. */
static bool prove_by_definition(WeftFacts *facts, WeftLinear goal)
{
    const WeftOp *op = latest(goal).unknown->op;
    if (!op) {
        return false;
    }
    if (op->opcode == WEFT_OP_FILTER) {
        return prove_by_range(facts, goal, weft_linear_constant(0),
                              weft_linear(op->operands.items[0]));
    }
    if (op->opcode == WEFT_OP_SELECT) {
        return prove_for_select(facts, goal, op);
    }
    if (op->opcode == WEFT_OP_CONVERT && op->operands.items[0]->type->kind == WEFT_BOOL) {
        return prove_by_range(facts, goal, weft_linear_constant(0), weft_linear_constant(1));
    }
    return weft_opcode_has(op->opcode, WEFT_TRAIT_LANEWISE) && op->operands.count == 2 &&
           prove_for_binary(facts, goal, op);
}

static bool prove_by_type(WeftFacts *facts, WeftLinear goal)
{
    const WeftType *type = latest(goal).unknown->type;
    if (weft_is_bulk(type) || type->kind == WEFT_U64) {
        return prove_by(facts, goal, latest_alone(goal));
    }
    return type->kind != WEFT_I64 &&
           prove_by_range(facts, goal, weft_linear_constant(weft_scalar_lowest(type).integer),
                          weft_linear_constant(weft_scalar_highest(type).integer));
}

static bool prove(WeftFacts *facts, WeftLinear goal)
{
    if (goal.lost || goal.count == 0) {
        return !goal.lost && goal.constant >= 0;
    }
    if (facts->effort == 0) {
        return false;
    }
    facts->effort--;
    const WeftFact *fact = weft_map_get(&facts->newest, latest(goal).unknown);
    for (size_t tried = 0; fact && tried < PROOF_EFFORT; tried++) {
        if (prove_by(facts, goal, fact->sum)) {
            return true;
        }
        fact = fact->older;
    }
    return prove_by_type(facts, goal) || prove_by_definition(facts, goal);
}

static bool prove_comparison(WeftFacts *facts, const WeftOp *comparison, bool truth)
{
    if (comparison->opcode == WEFT_OP_LT || comparison->opcode == WEFT_OP_LE) {
        return prove(facts, ordering(comparison, truth));
    }
    WeftLinear left = weft_linear(comparison->operands.items[0]);
    WeftLinear right = weft_linear(comparison->operands.items[1]);
    if ((comparison->opcode == WEFT_OP_EQ) == truth) {
        return prove(facts, weft_linear_excess(left, right, 0)) &&
               prove(facts, weft_linear_excess(right, left, 0));
    }
    return prove(facts, weft_linear_excess(left, right, 1)) ||
           prove(facts, weft_linear_excess(right, left, 1));
}

static bool prove_condition(WeftFacts *facts, WeftValue *condition, bool truth, size_t depth)
{
    const WeftOp *op = condition->op;
    if (!op || depth > DEEPEST_CONDITION) {
        return weft_is_number(condition, truth);
    }
    if (op->opcode == WEFT_OP_AND || op->opcode == WEFT_OP_OR) {
        bool needs_both = (op->opcode == WEFT_OP_AND) == truth;
        bool first = prove_condition(facts, op->operands.items[0], truth, depth + 1);
        return first == needs_both ? prove_condition(facts, op->operands.items[1], truth, depth + 1)
                                   : first;
    }
    return integer_comparison(condition) && prove_comparison(facts, op, truth);
}

bool weft_prove_condition(WeftFacts *facts, WeftValue *condition, bool truth)
{
    facts->effort = PROOF_EFFORT;
    return prove_condition(facts, condition, truth, 0);
}

bool weft_prove_at_most(WeftFacts *facts, WeftLinear smaller, WeftLinear larger)
{
    facts->effort = PROOF_EFFORT;
    return prove(facts, weft_linear_excess(larger, smaller, 0));
}

bool weft_prove_below(WeftFacts *facts, WeftLinear smaller, WeftLinear larger)
{
    facts->effort = PROOF_EFFORT;
    return prove(facts, weft_linear_excess(larger, smaller, 1));
}

bool weft_prove_equal(WeftFacts *facts, WeftLinear a, WeftLinear b)
{
    return weft_prove_at_most(facts, a, b) && weft_prove_at_most(facts, b, a);
}
