/* Effects, summed over regions and calls, and the rules of ownership. */
#include "ir/effects.h"

static unsigned region_effects(WeftMap *known, const WeftRegion *region)
{
    unsigned effects = 0;
    WEFT_EACH_OP (op, region) {
        effects |= weft_op_effects(known, op);
    }
    return effects;
}

unsigned weft_function_effects(WeftMap *known, const WeftFunction *function)
{
    unsigned *effects = weft_map_get(known, function);
    if (!effects) {
        /* A recursive call finds this first answer, which assumes the worst. */
        effects = WEFT_NEW(known->arena, unsigned);
        *effects = WEFT_ALL_EFFECTS;
        weft_map_put(known, function, effects);
        *effects = region_effects(known, function->body);
    }
    return *effects;
}

unsigned weft_op_effects(WeftMap *known, const WeftOp *op)
{
    unsigned effects = weft_op_info(op->opcode)->traits & WEFT_ALL_EFFECTS;
    /* A plugin may ask about an op that has no operands yet. */
    if (op->opcode == WEFT_OP_LOAD_LANES && op->operands.count > 0 &&
        op->operands.items[0]->type->kind == WEFT_ARRAY) {
        return 0;
    }
    for (size_t i = 0; i < op->region_count; i++) {
        effects |= region_effects(known, op->regions[i]);
    }
    return op->callee ? weft_function_effects(known, op->callee) : effects;
}

bool weft_op_is_view(const WeftOp *op)
{
    bool borrows = op->opcode == WEFT_OP_INDEX || op->opcode == WEFT_OP_VIEW ||
                   op->opcode == WEFT_OP_RESHAPE || op->opcode == WEFT_OP_OPAQUE;
    return borrows && weft_is_bulk(op->results.items[0]->type);
}

WeftValue *weft_storage_of(WeftValue *value)
{
    while (value->op && weft_op_is_view(value->op)) {
        value = value->op->operands.items[0];
    }
    return value;
}

bool weft_value_is_owned(const WeftValue *value)
{
    if (!weft_is_bulk(value->type)) {
        return false;
    }
    if (value->op) {
        return !weft_op_is_view(value->op) && value->op->opcode != WEFT_OP_DATA;
    }
    const WeftOp *loop = value->region->owner;
    return loop ? value->region == weft_loop_body(loop) : value->owned;
}

bool weft_op_consumes(const WeftOp *op, size_t operand)
{
    if (!weft_is_bulk(op->operands.items[operand]->type)) {
        return false;
    }
    switch (op->opcode) {
    case WEFT_OP_YIELD:
    case WEFT_OP_FOR:
    case WEFT_OP_WHILE:
    case WEFT_OP_REDUCE:
    case WEFT_OP_SCAN:
    case WEFT_OP_SCATTER:
    case WEFT_OP_THAW:
    case WEFT_OP_FREEZE:
    case WEFT_OP_RELEASE:
        return true;
    case WEFT_OP_UPDATE:
        return operand == 0;
    case WEFT_OP_CALL:
        return op->callee->body->parameters.items[operand]->owned;
    default:
        return false;
    }
}

bool weft_is_consumed(const WeftValue *value)
{
    WEFT_EACH_USE (use, value) {
        if (weft_op_consumes(use->user, use->index) ||
            (weft_op_is_view(use->user) && weft_is_consumed(use->user->results.items[0]))) {
            return true;
        }
    }
    return false;
}
