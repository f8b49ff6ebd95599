/* Mark what is needed, starting from effects and results, and sweep the rest. The values at one
 * position of a structured op (its result, yields, initial value and parameters) form a slot, and
 * live or die together; so a counter that only feeds itself is removed. */
#include "ir/effects.h"
#include "passes/analysis/loops.h"
#include "passes/simplify/simplify.h"

typedef struct {
    WeftMap live; /* ops, and values; a slot is live if its result is */
    WeftValues pending;
    WeftMap effects;
} Liveness;

static void mark_value(Liveness *liveness, WeftValue *value)
{
    if (!weft_is_constant(value) && !weft_map_get(&liveness->live, value)) {
        weft_map_put(&liveness->live, value, value);
        WEFT_PUSH(liveness->live.arena, &liveness->pending, value);
    }
}

static void mark_values(Liveness *liveness, WeftValues values)
{
    for (size_t i = 0; i < values.count; i++) {
        mark_value(liveness, values.items[i]);
    }
}

/* The leading operands, and values yielded by a region, that steer the op and belong to no slot. */
static size_t steering_operands(const WeftOp *op)
{
    if (op->opcode == WEFT_OP_GENERATE) {
        return op->regions[0]->parameters.count;
    }
    if (weft_carries_values(op)) {
        return weft_loop_first_initial(op);
    }
    return op->opcode == WEFT_OP_SCATTER ? 1 : op->operands.count;
}

static size_t steering_yields(const WeftOp *op, size_t region)
{
    return region == 0 && (op->opcode == WEFT_OP_WHILE || op->opcode == WEFT_OP_FILTER ||
                           op->opcode == WEFT_OP_SCATTER);
}

static bool yields_slots(const WeftOp *op, size_t region)
{
    return op->opcode != WEFT_OP_WHILE || region == 1;
}

/* The operands that belong to a slot: `count` of them, from the one returned. */
static size_t slot_operands(const WeftOp *op, size_t slot, size_t *count)
{
    size_t first = steering_operands(op);
    if (op->opcode != WEFT_OP_GENERATE) {
        *count = weft_carries_values(op) || op->opcode == WEFT_OP_SCATTER;
        return first + slot;
    }
    size_t index_count = first;
    for (size_t i = 0; i < slot; i++) {
        first += op->results.items[i]->type->rank - index_count;
    }
    *count = op->results.items[slot]->type->rank - index_count;
    return first;
}

static void mark_op(Liveness *liveness, WeftOp *op)
{
    for (; op && !weft_map_get(&liveness->live, op); op = op->parent->owner) {
        weft_map_put(&liveness->live, op, op);
        mark_values(liveness, weft_values_slice(op->operands, 0, steering_operands(op)));
        if (op->region_count > 0 && steering_yields(op, 0) > 0) {
            mark_value(liveness, weft_region_results(op->regions[0]).items[0]);
        }
    }
}

static void mark_slot(Liveness *liveness, const WeftOp *op, size_t slot)
{
    size_t count = 0;
    size_t first = slot_operands(op, slot, &count);
    mark_values(liveness, weft_values_slice(op->operands, first, count));
    for (size_t i = 0; i < op->region_count; i++) {
        if (yields_slots(op, i)) {
            mark_value(liveness,
                       weft_region_results(op->regions[i]).items[steering_yields(op, i) + slot]);
        }
    }
}

static void follow(Liveness *liveness, const WeftValue *value)
{
    if (value->op) {
        mark_op(liveness, value->op);
        if (value->op->region_count > 0) {
            mark_slot(liveness, value->op, value->index);
        }
        return;
    }
    const WeftOp *loop = value->region->owner;
    if (loop && weft_carries_values(loop) && value != weft_loop_index(loop)) {
        size_t skipped = value->region == loop->regions[0] && weft_loop_index(loop) ? 1 : 0;
        mark_value(liveness, loop->results.items[(value->index - skipped) % loop->results.count]);
    }
}

static void remove_slot(WeftOp *op, size_t slot)
{
    size_t count = 0;
    size_t first = slot_operands(op, slot, &count);
    while (count-- > 0) {
        weft_op_remove_operand(op, first);
    }
    for (size_t i = 0; i < op->region_count; i++) {
        WeftRegion *region = op->regions[i];
        if (yields_slots(op, i)) {
            weft_op_remove_operand(region->last, steering_yields(op, i) + slot);
        }
        if (weft_carries_values(op) && weft_loop_index(op) && i == 1) {
            weft_region_remove_parameter(region, op->results.count + slot);
        }
        if (weft_carries_values(op)) {
            weft_region_remove_parameter(region, slot + (weft_loop_index(op) && i == 0));
        }
    }
    weft_op_remove_result(op, slot);
}

/* An array op that is left with no results stays for the checks inside it, as a plain loop. */
static void keep_only_effects(WeftOp *op)
{
    WeftBuilder builder = weft_builder_before(op);
    WeftValues indices = {0};
    WeftOps loops = {0};
    for (size_t i = 0; i < op->regions[0]->parameters.count; i++) {
        WeftValue *begin = NULL;
        WeftValue *end = NULL;
        weft_index_range(op->regions[0]->parameters.items[i], &begin, &end);
        WeftOp *loop = weft_build_loop(&builder, WEFT_OP_FOR, begin, end, WEFT_NO_VALUES);
        WEFT_PUSH(op->context->arena, &indices, weft_loop_index(loop));
        WEFT_PUSH(op->context->arena, &loops, loop);
        builder = weft_builder_inside(loop, 0);
    }
    weft_move_body(&builder, op->regions[0], indices);
    for (size_t i = 0; i < loops.count; i++) {
        builder = weft_builder_inside(loops.items[i], 0);
        weft_build_yield(&builder, WEFT_NO_VALUES);
    }
    weft_op_erase(op);
}

static bool is_array_op(const WeftOp *op)
{
    return op->opcode == WEFT_OP_GENERATE || op->opcode == WEFT_OP_REDUCE ||
           op->opcode == WEFT_OP_SCAN || op->opcode == WEFT_OP_FILTER ||
           op->opcode == WEFT_OP_SCATTER;
}

static bool sweep(const Liveness *liveness, const WeftRegion *region)
{
    bool changed = false;
    WEFT_EACH_OP_SAFELY (op, region) {
        if (op->opcode != WEFT_OP_YIELD && !weft_map_get(&liveness->live, op)) {
            weft_op_erase(op);
            changed = true;
            continue;
        }
        for (size_t i = 0; i < op->region_count; i++) {
            changed |= sweep(liveness, op->regions[i]);
        }
        for (size_t slot = op->region_count > 0 ? op->results.count : 0; slot-- > 0;) {
            if (!weft_map_get(&liveness->live, op->results.items[slot])) {
                remove_slot(op, slot);
                changed = true;
            }
        }
        if (is_array_op(op) && op->results.count == 0) {
            keep_only_effects(op);
        }
    }
    return changed;
}

bool weft_remove_dead_code(WeftFunction *function)
{
    WeftArena *arena = weft_arena_create();
    Liveness liveness = {.live = {.arena = arena}, .effects = {.arena = arena}};
    mark_op(&liveness, function->body->last);
    WEFT_EACH_NESTED_OP (op, function->body) {
        if (op->region_count == 0 &&
            (weft_op_effects(&liveness.effects, op) & (WEFT_TRAIT_FAILS | WEFT_TRAIT_WRITES))) {
            mark_op(&liveness, op);
        }
    }
    while (liveness.pending.count > 0) {
        follow(&liveness, liveness.pending.items[--liveness.pending.count]);
    }
    bool changed = sweep(&liveness, function->body);
    weft_arena_destroy(arena);
    return changed;
}
