/* Following an extent through branches and loops. An array that a loop updates in place has the
 * same size in every iteration, and knowing so is what frees its accesses from checks. */
#include "passes/analysis/loops.h"
#include "passes/simplify/simplify.h"

enum {
    SEARCH_EFFORT = 100,
};

/* A carried array whose extent is being followed round its loop. */
typedef struct Assumption {
    const WeftValue *carried;
    const struct Assumption *outer;
} Assumption;

static WeftExtent follow(WeftValue *array, size_t axis, const Assumption *assumed, size_t *effort);

static bool same_extent(WeftExtent a, WeftExtent b)
{
    return a.value == b.value && a.array == b.array && a.axis == b.axis;
}

static WeftExtent follow_branches(WeftExtent extent, const Assumption *assumed, size_t *effort)
{
    WeftExtent sides[2];
    for (size_t i = 0; i < 2; i++) {
        WeftValue *yielded =
            weft_region_results(extent.array->op->regions[i]).items[extent.array->index];
        sides[i] = follow(yielded, extent.axis, assumed, effort);
    }
    return same_extent(sides[0], sides[1]) ? sides[0] : extent;
}

static WeftExtent follow_loop(WeftExtent extent, const WeftOp *loop, size_t slot,
                              const Assumption *assumed, size_t *effort)
{
    WeftValue *carried = weft_loop_carried(loop).items[slot];
    for (const Assumption *known = assumed; known; known = known->outer) {
        if (known->carried == carried) {
            return extent;
        }
    }
    WeftExtent first = follow(weft_loop_initial(loop).items[slot], extent.axis, assumed, effort);
    Assumption inner = {carried, assumed};
    WeftExtent next =
        follow(weft_region_results(weft_loop_body(loop)).items[slot], extent.axis, &inner, effort);
    bool kept = same_extent(next, first) ||
                same_extent(next, (WeftExtent){.array = carried, .axis = extent.axis});
    return kept ? first : extent;
}

static WeftExtent follow(WeftValue *array, size_t axis, const Assumption *assumed, size_t *effort)
{
    WeftExtent extent = weft_trace_extent(array, axis);
    if (*effort == 0) {
        return extent;
    }
    *effort -= 1;
    if (extent.value) {
        const WeftOp *dim = weft_defined_by(extent.value, WEFT_OP_DIM);
        return dim ? follow(dim->operands.items[0], dim->number, assumed, effort) : extent;
    }
    const WeftValue *origin = extent.array;
    const WeftOp *op = origin->op ? origin->op : origin->region->owner;
    if (op && op->opcode == WEFT_OP_IF) {
        return follow_branches(extent, assumed, effort);
    }
    if (op && (op->opcode == WEFT_OP_FOR || op->opcode == WEFT_OP_WHILE)) {
        size_t slot = origin->index - (origin->region && op->opcode == WEFT_OP_FOR ? 1 : 0);
        return follow_loop(extent, op, slot, assumed, effort);
    }
    return extent;
}

WeftValue *weft_fold_kept_extent(WeftOp *dim)
{
    size_t effort = SEARCH_EFFORT;
    WeftExtent extent = follow(dim->operands.items[0], dim->number, NULL, &effort);
    if (extent.array == dim->operands.items[0]) {
        return NULL;
    }
    WeftBuilder builder = weft_builder_before(dim);
    return extent.value ? extent.value : weft_build_dim(&builder, extent.array, extent.axis);
}
