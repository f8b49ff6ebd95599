/* Storage starts with one reference. It may be shared once it or a view of it is retained, or if it
 * came from elsewhere; and sharing follows a value through freezes, branches and loops. */
#include "passes/uniqueness.h"

#include "ir/effects.h"

typedef struct {
    WeftMap shared;
    WeftValues pending;
} Sharing;

static void mark_shared(Sharing *sharing, WeftValue *value)
{
    if (weft_is_bulk(value->type) && !weft_map_get(&sharing->shared, value)) {
        weft_map_put(&sharing->shared, value, value);
        WEFT_PUSH(sharing->shared.arena, &sharing->pending, value);
    }
}

static void mark_all_shared(Sharing *sharing, WeftValues values)
{
    for (size_t i = 0; i < values.count; i++) {
        mark_shared(sharing, values.items[i]);
    }
}

static void mark_slot_shared(Sharing *sharing, const WeftOp *op, size_t slot)
{
    mark_shared(sharing, op->results.items[slot]);
    if (op->opcode != WEFT_OP_IF) {
        mark_shared(sharing, weft_loop_carried(op).items[slot]);
    }
}

static void spread(Sharing *sharing, const WeftValue *value)
{
    WEFT_EACH_USE (use, value) {
        const WeftOp *user = use->user;
        if (user->opcode == WEFT_OP_FREEZE) {
            mark_all_shared(sharing, user->results);
        } else if (user->opcode == WEFT_OP_YIELD && user->parent->owner) {
            mark_slot_shared(sharing, user->parent->owner, use->index);
        } else if (user->opcode == WEFT_OP_FOR || user->opcode == WEFT_OP_WHILE) {
            mark_slot_shared(sharing, user, use->index - weft_loop_first_initial(user));
        }
    }
}

static void mark_sources(Sharing *sharing, const WeftOp *op)
{
    if (op->opcode == WEFT_OP_RETAIN) {
        mark_shared(sharing, op->operands.items[0]);
        mark_shared(sharing, weft_storage_of(op->operands.items[0]));
    } else if (op->callee) {
        /* A callee may return a reference to what it borrowed. */
        for (size_t i = 0; i < op->operands.count; i++) {
            mark_shared(sharing, weft_storage_of(op->operands.items[i]));
        }
        mark_all_shared(sharing, op->results);
    }
}

void weft_mark_unique_thaws(WeftArena *scratch, const WeftFunction *function)
{
    Sharing sharing = {.shared = {.arena = scratch}};
    mark_all_shared(&sharing, function->body->parameters);
    WEFT_EACH_NESTED_OP (op, function->body) {
        mark_sources(&sharing, op);
    }
    while (sharing.pending.count > 0) {
        spread(&sharing, sharing.pending.items[--sharing.pending.count]);
    }
    WEFT_EACH_NESTED_OP (op, function->body) {
        if (op->opcode == WEFT_OP_THAW && !weft_map_get(&sharing.shared, op->operands.items[0])) {
            op->flags |= WEFT_FLAG_UNIQUE;
        }
    }
}
