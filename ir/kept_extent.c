/* Following an extent through branches and loops. An array that a loop updates in place has the
 * same size in every iteration, and knowing so is what frees its accesses from checks. */
#include "ir/ir.h"

enum {
    SEARCH_EFFORT = 300,
};

/* A carried array whose extent is being followed round its loop. */
typedef struct Assumption {
    const WeftValue *carried;
    const struct Assumption *outer;
} Assumption;

typedef struct {
    const WeftOp *scope;
    const Assumption *assumed;
    size_t effort;
} Search;

static bool spend(Search *search)
{
    if (search->effort == 0) {
        return false;
    }
    search->effort--;
    return true;
}

/* Whether two values are one, or within the scope are the same arithmetic on the same values. */
static bool computed_alike(Search *search, const WeftValue *first, const WeftValue *second)
{
    if (first == second) {
        return true;
    }
    const WeftOp *op = first ? first->op : NULL;
    if (!op || !second || !weft_defined_by(second, op->opcode) || first->type != second->type ||
        !weft_opcode_has(op->opcode, WEFT_TRAIT_LANEWISE) || !search->scope || !spend(search)) {
        return false;
    }
    for (size_t i = 0; i < op->operands.count; i++) {
        if (!computed_alike(search, op->operands.items[i], second->op->operands.items[i])) {
            return false;
        }
    }
    return true;
}

static bool same_extent(Search *search, WeftExtent a, WeftExtent b)
{
    return a.array == b.array && a.axis == b.axis && computed_alike(search, a.value, b.value);
}

static WeftExtent follow(Search *search, WeftValue *array, size_t axis);

static WeftExtent follow_branches(Search *search, WeftExtent extent)
{
    WeftExtent sides[2];
    for (size_t i = 0; i < 2; i++) {
        WeftValues yielded = weft_region_results(extent.array->op->regions[i]);
        sides[i] = follow(search, yielded.items[extent.array->index], extent.axis);
    }
    return same_extent(search, sides[0], sides[1]) ? sides[0] : extent;
}

static WeftExtent follow_loop(Search *search, WeftExtent extent, const WeftOp *loop, size_t slot)
{
    WeftValue *carried = weft_loop_carried(loop).items[slot];
    for (const Assumption *known = search->assumed; known; known = known->outer) {
        if (known->carried == carried) {
            return extent;
        }
    }
    WeftExtent first = follow(search, weft_loop_initial(loop).items[slot], extent.axis);
    Assumption inner = {carried, search->assumed};
    search->assumed = &inner;
    WeftExtent next =
        follow(search, weft_region_results(weft_loop_body(loop)).items[slot], extent.axis);
    search->assumed = inner.outer;
    WeftExtent unchanged = {.array = carried, .axis = extent.axis};
    return same_extent(search, next, first) || same_extent(search, next, unchanged) ? first
                                                                                    : extent;
}

static WeftExtent follow(Search *search, WeftValue *array, size_t axis)
{
    WeftExtent extent = weft_trace_extent(array, axis);
    const WeftValue *origin = extent.value ? extent.value : extent.array;
    if (weft_is_constant(origin) ||
        (search->scope && !weft_value_is_inside(origin, search->scope)) || !spend(search)) {
        return extent;
    }
    if (extent.value) {
        const WeftOp *dim = weft_defined_by(origin, WEFT_OP_DIM);
        return dim ? follow(search, dim->operands.items[0], dim->number) : extent;
    }
    const WeftOp *op = origin->op ? origin->op : origin->region->owner;
    if (op && op->opcode == WEFT_OP_IF) {
        return follow_branches(search, extent);
    }
    /* A reduce of arrays is never regrouped, but its joining region's parameters are not carried.
     */
    bool is_reduce = op && op->opcode == WEFT_OP_REDUCE && origin->region != op->regions[1];
    if (is_reduce || (op && (op->opcode == WEFT_OP_FOR || op->opcode == WEFT_OP_WHILE))) {
        return follow_loop(search, extent, op,
                           origin->index - (origin->region && weft_loop_index(op) ? 1 : 0));
    }
    return extent;
}

WeftExtent weft_trace_kept_extent(WeftValue *array, size_t axis, const WeftOp *scope)
{
    Search search = {.scope = scope, .effort = SEARCH_EFFORT};
    return follow(&search, array, axis);
}
