/* Planning a function for the interpreter: a walk forwards gives out slots, and a walk backwards
 * finds last uses. Dropping each value as early as can be is what leaves an array unshared when
 * it is updated, so that it need not be copied. */
#include "ir/interpret_plan.h"

#include <assert.h>

typedef struct {
    size_t slot;
    size_t loop_depth; /* of its definition */
    bool holds_memory;
    bool is_live; /* at the point that the backward walk has reached */
} Variable;

typedef struct {
    WeftArena *arena;
    WeftRunPlan *plan;
    WeftMap variables_by_value;
    WEFT_LIST(Variable *) variables; /* by slot */
    WEFT_LIST(WeftStep *) loops;     /* those round the present step, outermost first */
    WeftSlots revived;               /* what has come alive, so that a branch can be undone */
} Planner;

/* Forwards. */

static Variable *add_variable(Planner *planner, const WeftType *type)
{
    Variable *variable = WEFT_NEW(planner->arena, Variable);
    variable->slot = planner->variables.count;
    variable->loop_depth = planner->loops.count;
    variable->holds_memory = !weft_is_scalar(type);
    WEFT_PUSH(planner->arena, &planner->variables, variable);
    return variable;
}

/* Returns the first of their slots. */
static size_t define(Planner *planner, WeftValues values)
{
    size_t first = planner->variables.count;
    for (size_t i = 0; i < values.count; i++) {
        weft_map_put(&planner->variables_by_value, values.items[i],
                     add_variable(planner, values.items[i]->type));
    }
    return first;
}

static size_t slot_of(Planner *planner, WeftValue *value)
{
    const Variable *variable = weft_map_get(&planner->variables_by_value, value);
    if (variable) {
        return variable->slot;
    }
    WeftPlannedConstant constant = {define(planner, WEFT_VALUES(value)), value->constant};
    WEFT_PUSH(planner->arena, &planner->plan->constants, constant);
    return constant.slot;
}

/* These run as soon as their operand exists. Left in place, a late look at an array's extent or at
 * a tuple's other field would keep the array shared. */
static bool runs_early(const WeftOp *op)
{
    return op->opcode == WEFT_OP_DIM || op->opcode == WEFT_OP_FIELD;
}

static void add_step(Planner *planner, WeftBlock *block, const WeftOp *op);

static void add_early_steps(Planner *planner, WeftBlock *block, WeftValues values)
{
    for (size_t i = 0; i < values.count; i++) {
        WEFT_EACH_USE (use, values.items[i]) {
            if (runs_early(use->user)) {
                add_step(planner, block, use->user);
            }
        }
    }
}

static WeftBlock *plan_block(Planner *planner, const WeftRegion *region)
{
    WeftBlock *block = WEFT_NEW(planner->arena, WeftBlock);
    block->first_parameter = define(planner, region->parameters);
    add_early_steps(planner, block, region->parameters);
    WEFT_EACH_OP (op, region) {
        if (!runs_early(op) && op->opcode != WEFT_OP_RETAIN && op->opcode != WEFT_OP_RELEASE) {
            add_step(planner, block, op);
        }
    }
    block->first_yielded = block->steps.items[block->steps.count - 1].first_result;
    return block;
}

static void add_step(Planner *planner, WeftBlock *block, const WeftOp *op)
{
    WeftStep step = {.op = op};
    step.operands = WEFT_NEW_ARRAY(planner->arena, WeftStepOperand, op->operands.count);
    for (size_t i = 0; i < op->operands.count; i++) {
        step.operands[i].slot = slot_of(planner, op->operands.items[i]);
    }
    size_t loop_depth = planner->loops.count;
    if (weft_opcode_has(op->opcode, WEFT_TRAIT_REPEATS)) {
        /* Only the depth matters on the way forwards. */
        WEFT_PUSH(planner->arena, &planner->loops, NULL);
    }
    for (size_t i = 0; i < op->region_count; i++) {
        step.blocks[i] = plan_block(planner, op->regions[i]);
    }
    planner->loops.count = loop_depth;
    step.first_result = define(planner, op->results);
    for (size_t i = 0; op->opcode == WEFT_OP_YIELD && i < op->operands.count; i++) {
        add_variable(planner, op->operands.items[i]->type);
    }
    WEFT_PUSH(planner->arena, &block->steps, step);
    add_early_steps(planner, block, op->results);
}

/* Backwards. */

static Variable *variable_in(const Planner *planner, size_t slot)
{
    assert(planner->variables.items && slot < planner->variables.count);
    return planner->variables.items[slot];
}

/* Passes the definition of `count` variables, and lists those that nothing uses. */
static void pass_definitions(Planner *planner, size_t first, size_t count, WeftSlots *unused)
{
    for (size_t slot = first; slot < first + count; slot++) {
        Variable *variable = variable_in(planner, slot);
        if (variable->holds_memory && !variable->is_live) {
            WEFT_PUSH(planner->arena, unused, slot);
        }
        variable->is_live = false;
    }
}

static void pass_use(Planner *planner, WeftStep *step, WeftStepOperand *operand)
{
    Variable *variable = variable_in(planner, operand->slot);
    if (!variable->holds_memory || variable->is_live) {
        return;
    }
    variable->is_live = true;
    if (variable->loop_depth < planner->loops.count) {
        /* The next iteration needs it too, so it lasts as long as the outermost such loop. */
        step = planner->loops.items[variable->loop_depth];
    } else {
        operand->is_last_use = true;
        WEFT_PUSH(planner->arena, &planner->revived, operand->slot);
    }
    WEFT_PUSH(planner->arena, &step->dead_after, operand->slot);
}

static void find_last_uses(Planner *planner, WeftBlock *block, const WeftRegion *region);

/* Returns the outer variables that die in one region of an `if`, and leaves them dead. */
static WeftSlots pass_branch(Planner *planner, WeftStep *step, size_t index)
{
    size_t mark = planner->revived.count;
    find_last_uses(planner, step->blocks[index], step->op->regions[index]);
    WeftSlots dying = {0};
    while (planner->revived.count > mark) {
        Variable *variable = variable_in(planner, planner->revived.items[--planner->revived.count]);
        if (variable->is_live) {
            variable->is_live = false;
            WEFT_PUSH(planner->arena, &dying, variable->slot);
        }
    }
    return dying;
}

static void set_live(Planner *planner, WeftSlots slots, bool is_live)
{
    for (size_t i = 0; i < slots.count; i++) {
        variable_in(planner, slots.items[i])->is_live = is_live;
    }
}

static void add_dead(Planner *planner, WeftSlots slots, WeftSlots *dead)
{
    for (size_t i = 0; i < slots.count; i++) {
        if (!variable_in(planner, slots.items[i])->is_live) {
            WEFT_PUSH(planner->arena, dead, slots.items[i]);
        }
    }
}

/* What dies in one branch alone is dropped on entry to the other. */
static void pass_if(Planner *planner, WeftStep *step)
{
    WeftSlots first = pass_branch(planner, step, 0);
    WeftSlots second = pass_branch(planner, step, 1);
    set_live(planner, second, true);
    add_dead(planner, first, &step->blocks[1]->dead_on_entry);
    add_dead(planner, first, &planner->revived);
    set_live(planner, second, false);
    add_dead(planner, second, &planner->revived);
    set_live(planner, first, true);
    add_dead(planner, second, &step->blocks[0]->dead_on_entry);
    set_live(planner, second, true);
}

static void pass_loop(Planner *planner, WeftStep *step)
{
    size_t first_captured = step->dead_after.count;
    WEFT_PUSH(planner->arena, &planner->loops, step);
    for (size_t i = 0; i < step->op->region_count; i++) {
        find_last_uses(planner, step->blocks[i], step->op->regions[i]);
    }
    planner->loops.count--;
    for (size_t i = first_captured; i < step->dead_after.count; i++) {
        WEFT_PUSH(planner->arena, &planner->revived, step->dead_after.items[i]);
    }
}

static void find_last_uses(Planner *planner, WeftBlock *block, const WeftRegion *region)
{
    for (size_t index = block->steps.count; index-- > 0;) {
        WeftStep *step = &block->steps.items[index];
        pass_definitions(planner, step->first_result, step->op->results.count, &step->dead_after);
        if (step->op->opcode == WEFT_OP_IF) {
            pass_if(planner, step);
        } else if (step->op->region_count > 0) {
            pass_loop(planner, step);
        }
        for (size_t i = step->op->operands.count; i-- > 0;) {
            pass_use(planner, step, &step->operands[i]);
        }
    }
    pass_definitions(planner, block->first_parameter, region->parameters.count,
                     &block->dead_on_entry);
}

WeftRunPlan *weft_plan_function(WeftArena *arena, const WeftFunction *function)
{
    WeftRunPlan *plan = WEFT_NEW(arena, WeftRunPlan);
    Planner planner = {.arena = arena, .plan = plan, .variables_by_value = {.arena = arena}};
    plan->body = plan_block(&planner, function->body);
    plan->slot_count = planner.variables.count;
    find_last_uses(&planner, plan->body, function->body);
    return plan;
}
