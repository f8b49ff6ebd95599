/* Ops: their operands and results, their place in a region, and the layout of loops. */
#include "ir/ir.h"

/* Room between neighbours' `order`, so that most insertions renumber nothing. */
enum {
    ORDER_STEP = 1 << 20,
};

WeftOp *weft_op_create(WeftContext *context, WeftOpcode opcode, WeftPosition position)
{
    WeftOp *op = WEFT_NEW(context->arena, WeftOp);
    op->context = context;
    op->opcode = opcode;
    op->position = position;
    op->region_count = weft_op_info(opcode)->region_count;
    for (size_t i = 0; i < op->region_count; i++) {
        op->regions[i] = WEFT_NEW(context->arena, WeftRegion);
        op->regions[i]->context = context;
        op->regions[i]->owner = op;
    }
    return op;
}

static void link_use(WeftOp *op, size_t index)
{
    WeftValue *value = op->operands.items[index];
    WeftUse *use = op->uses.items[index];
    if (weft_is_constant(value)) {
        return;
    }
    use->next = value->first_use;
    if (use->next) {
        use->next->previous = use;
    }
    value->first_use = use;
}

/* Harmless on a use that is not linked, so an op may be erased after one inside it was. */
static void unlink_use(WeftOp *op, size_t index)
{
    WeftValue *value = op->operands.items[index];
    WeftUse *use = op->uses.items[index];
    if (use->previous) {
        use->previous->next = use->next;
    } else if (value->first_use == use) {
        value->first_use = use->next;
    }
    if (use->next) {
        use->next->previous = use->previous;
    }
    use->previous = NULL;
    use->next = NULL;
}

void weft_op_add_operand(WeftOp *op, WeftValue *value)
{
    WeftArena *arena = op->context->arena;
    WeftUse *use = WEFT_NEW(arena, WeftUse);
    use->user = op;
    use->index = op->operands.count;
    WEFT_PUSH(arena, &op->uses, use);
    WEFT_PUSH(arena, &op->operands, value);
    link_use(op, use->index);
}

void weft_op_add_operands(WeftOp *op, WeftValues values)
{
    for (size_t i = 0; i < values.count; i++) {
        weft_op_add_operand(op, values.items[i]);
    }
}

void weft_op_set_operand(WeftOp *op, size_t index, WeftValue *value)
{
    unlink_use(op, index);
    op->operands.items[index] = value;
    link_use(op, index);
}

void weft_op_remove_operand(WeftOp *op, size_t index)
{
    unlink_use(op, index);
    op->operands.count--;
    op->uses.count--;
    for (size_t i = index; i < op->operands.count; i++) {
        op->operands.items[i] = op->operands.items[i + 1];
        op->uses.items[i] = op->uses.items[i + 1];
        op->uses.items[i]->index = i;
    }
}

WeftValue *weft_op_add_result(WeftOp *op, const WeftType *type)
{
    WeftValue *value = WEFT_NEW(op->context->arena, WeftValue);
    value->type = type;
    value->op = op;
    value->index = op->results.count;
    WEFT_PUSH(op->context->arena, &op->results, value);
    return value;
}

void weft_op_remove_result(WeftOp *op, size_t index)
{
    op->results.count--;
    for (size_t i = index; i < op->results.count; i++) {
        op->results.items[i] = op->results.items[i + 1];
        op->results.items[i]->index = i;
    }
}

static void detach(WeftOp *op)
{
    if (!op->parent) {
        return;
    }
    *(op->previous ? &op->previous->next : &op->parent->first) = op->next;
    *(op->next ? &op->next->previous : &op->parent->last) = op->previous;
    op->parent = NULL;
    op->previous = NULL;
    op->next = NULL;
}

void weft_op_move(WeftOp *op, WeftRegion *region, WeftOp *before)
{
    if (op == before) {
        return;
    }
    detach(op);
    op->parent = region;
    op->next = before;
    op->previous = before ? before->previous : region->last;
    *(op->previous ? &op->previous->next : &region->first) = op;
    *(before ? &before->previous : &region->last) = op;

    uint64_t low = op->previous ? op->previous->order : 0;
    op->order = before ? low + (before->order - low) / 2 : low + ORDER_STEP;
    if (op->order == low) {
        region->unordered = true;
    }
}

void weft_op_erase(WeftOp *op)
{
    for (size_t i = 0; i < op->region_count; i++) {
        while (op->regions[i]->last) {
            weft_op_erase(op->regions[i]->last);
        }
    }
    for (size_t i = 0; i < op->operands.count; i++) {
        unlink_use(op, i);
    }
    detach(op);
}

void weft_op_replace(WeftOp *op, WeftValues replacements)
{
    for (size_t i = 0; i < op->results.count; i++) {
        weft_replace_uses(op->results.items[i], replacements.items[i]);
    }
    weft_op_erase(op);
}

bool weft_op_is_unused(const WeftOp *op)
{
    for (size_t i = 0; i < op->results.count; i++) {
        if (op->results.items[i]->first_use) {
            return false;
        }
    }
    return true;
}

bool weft_op_precedes(const WeftOp *first, const WeftOp *second)
{
    WeftRegion *region = first->parent;
    if (region->unordered) {
        uint64_t order = 0;
        WEFT_EACH_OP (op, region) {
            order += ORDER_STEP;
            op->order = order;
        }
        region->unordered = false;
    }
    return first->order < second->order;
}

WeftOp *weft_op_ancestor_in(WeftOp *op, const WeftRegion *region)
{
    while (op && op->parent != region) {
        op = op->parent ? op->parent->owner : NULL;
    }
    return op;
}

bool weft_op_is_inside(const WeftOp *op, const WeftOp *outer)
{
    while (op && op->parent) {
        op = op->parent->owner;
        if (op == outer) {
            return true;
        }
    }
    return false;
}

static WeftOp *first_op_from_region(const WeftOp *op, size_t index)
{
    for (size_t i = index; i < op->region_count; i++) {
        if (op->regions[i]->first) {
            return op->regions[i]->first;
        }
    }
    return NULL;
}

WeftOp *weft_op_walk_next(const WeftOp *op, const WeftRegion *root)
{
    WeftOp *inner = first_op_from_region(op, 0);
    while (!inner && !op->next && op->parent != root) {
        const WeftOp *owner = op->parent->owner;
        inner = op->parent == owner->regions[0] ? first_op_from_region(owner, 1) : NULL;
        op = owner;
    }
    return inner ? inner : op->next;
}

static void note_captured(const WeftOp *user, const WeftOp *root, WeftMap *seen, WeftValues *found)
{
    for (size_t i = 0; i < user->operands.count; i++) {
        WeftValue *value = user->operands.items[i];
        if (!weft_is_constant(value) && !weft_value_is_inside(value, root) &&
            !weft_map_get(seen, value)) {
            weft_map_put(seen, value, value);
            WEFT_PUSH(seen->arena, found, value);
        }
    }
}

WeftValues weft_captured_values(WeftArena *arena, const WeftOp *op)
{
    WeftMap seen = {.arena = arena};
    WeftValues found = {0};
    for (size_t i = 0; i < op->region_count; i++) {
        WEFT_EACH_NESTED_OP (inner, op->regions[i]) {
            note_captured(inner, op, &seen, &found);
        }
    }
    return found;
}

WeftValues weft_op_inputs(WeftArena *arena, const WeftOp *op)
{
    WeftValues inputs = weft_values_from(op->operands, 0);
    weft_values_append(arena, &inputs, weft_captured_values(arena, op));
    return inputs;
}

WeftValue *weft_loop_index(const WeftOp *op)
{
    bool counted = weft_opcode_has(op->opcode, WEFT_TRAIT_REPEATS) && op->opcode != WEFT_OP_WHILE;
    return counted ? op->regions[0]->parameters.items[0] : NULL;
}

size_t weft_loop_first_initial(const WeftOp *loop)
{
    return loop->opcode == WEFT_OP_WHILE ? 0 : loop->opcode == WEFT_OP_SCAN ? 1 : 2;
}

WeftValues weft_loop_initial(const WeftOp *loop)
{
    return weft_values_from(loop->operands, weft_loop_first_initial(loop));
}

WeftRegion *weft_loop_body(const WeftOp *loop)
{
    return loop->regions[loop->opcode == WEFT_OP_WHILE ? 1 : 0];
}

WeftValues weft_loop_carried(const WeftOp *loop)
{
    return weft_values_from(weft_loop_body(loop)->parameters,
                            loop->opcode == WEFT_OP_WHILE ? 0 : 1);
}

bool weft_index_range(const WeftValue *index, WeftValue **begin, WeftValue **end)
{
    const WeftOp *loop = index->region ? index->region->owner : NULL;
    if (!loop || index->region != loop->regions[0] ||
        (index->index > 0 && loop->opcode != WEFT_OP_GENERATE)) {
        return false;
    }
    switch (loop->opcode) {
    case WEFT_OP_FOR:
    case WEFT_OP_REDUCE:
    case WEFT_OP_FORALL:
    case WEFT_OP_PARALLEL:
        *begin = loop->operands.items[0];
        *end = loop->operands.items[1];
        return true;
    case WEFT_OP_GENERATE:
    case WEFT_OP_SCAN:
    case WEFT_OP_FILTER:
    case WEFT_OP_SCATTER:
        *begin = weft_i64(loop->context, 0);
        *end = loop->operands.items[index->index];
        return true;
    default:
        return false;
    }
}

WeftValue *weft_generate_extent(const WeftOp *generate, size_t result, size_t axis)
{
    size_t index_count = generate->regions[0]->parameters.count;
    size_t operand = axis;
    for (size_t i = 0; axis >= index_count && i < result; i++) {
        operand += generate->results.items[i]->type->rank - index_count;
    }
    return generate->operands.items[operand];
}
