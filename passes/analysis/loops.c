/* Small facts about the structure of loops and regions. */
#include "passes/analysis/loops.h"

bool weft_is_loop(const WeftOp *op)
{
    return weft_opcode_has(op->opcode, WEFT_TRAIT_REPEATS);
}

bool weft_carries_values(const WeftOp *op)
{
    return op->opcode == WEFT_OP_FOR || op->opcode == WEFT_OP_WHILE ||
           op->opcode == WEFT_OP_REDUCE || op->opcode == WEFT_OP_SCAN;
}

bool weft_contains_loop(const WeftRegion *region)
{
    WEFT_EACH_NESTED_OP (op, region) {
        if (weft_is_loop(op)) {
            return true;
        }
    }
    return false;
}

bool weft_are_plain(WeftValues values)
{
    for (size_t i = 0; i < values.count; i++) {
        if (weft_is_bulk(values.items[i]->type)) {
            return false;
        }
    }
    return true;
}

bool weft_can_be_parallel(const WeftOp *op)
{
    switch (op->opcode) {
    case WEFT_OP_GENERATE:
    case WEFT_OP_FILTER:
    case WEFT_OP_FORALL:
    case WEFT_OP_PARALLEL:
        return true;
    case WEFT_OP_REDUCE:
    case WEFT_OP_SCAN:
        return weft_are_plain(weft_loop_initial(op));
    default:
        return false;
    }
}

bool weft_is_in_parallel_loop(const WeftOp *op)
{
    for (const WeftOp *outer = op->parent->owner; outer; outer = outer->parent->owner) {
        if (weft_can_be_parallel(outer)) {
            return true;
        }
    }
    return false;
}

const char *weft_describe_dependence(WeftArena *arena, const WeftOp *loop)
{
    if (loop->opcode == WEFT_OP_REDUCE || loop->opcode == WEFT_OP_SCAN) {
        return "its totals are arrays";
    }
    WeftValues carried = weft_loop_carried(loop);
    if (carried.count == 0) {
        return "its iterations must happen in order";
    }
    WeftText names = {.arena = arena};
    for (size_t i = 0; i < carried.count; i++) {
        /* The leaves of one record follow each other, under one name. */
        const char *name = carried.items[i]->name;
        if (name && (i == 0 || carried.items[i - 1]->name != name)) {
            weft_text_printf(&names, "%s`%s`", names.length > 0 ? ", " : "", name);
        }
    }
    return weft_format(arena, "each iteration needs %s from the one before",
                       names.length > 0 ? weft_text_string(&names) : "a result");
}

size_t weft_region_size(const WeftRegion *region)
{
    size_t size = 0;
    WEFT_EACH_NESTED_OP (op, region) {
        size++;
    }
    return size;
}

bool weft_region_speculates(const WeftRegion *region)
{
    for (const WeftOp *op = region->first; op != region->last; op = op->next) {
        if (!weft_opcode_has(op->opcode, WEFT_TRAIT_SPECULATES)) {
            return false;
        }
    }
    return true;
}
