/* Fold constants and identities, flatten branches and loops that need not be, and remove dead code.
 *   before:  %big = lt 9, %x; %y = if %big { %t = mul %x, 1; yield %t } { yield 0 }
 *   after:   %big = lt 9, %x; %y = select %big, %x, 0
 * A `check` that may fail is never dead; a `require` is, if its result is unused. */
#include "passes/simplify/simplify.h"

#include "passes/passes.h"

enum {
    MOST_ROUNDS = 8,
};

static bool is_passing_check(const WeftOp *op)
{
    WeftValue **operands = op->operands.items;
    if (op->opcode == WEFT_OP_CHECK_INDEX) {
        return weft_is_constant(operands[0]) && weft_is_constant(operands[1]) &&
               operands[0]->constant.integer >= 0 &&
               operands[0]->constant.integer < operands[1]->constant.integer;
    }
    return op->opcode == WEFT_OP_CHECK && weft_is_number(operands[0], true);
}

static WeftValue *fold_kept_extent(WeftOp *dim)
{
    WeftExtent extent = weft_trace_kept_extent(dim->operands.items[0], dim->number, NULL);
    if (extent.array == dim->operands.items[0]) {
        return NULL;
    }
    WeftBuilder builder = weft_builder_before(dim);
    return extent.value ? extent.value : weft_build_dim(&builder, extent.array, extent.axis);
}

/* A store to a row is a store to the whole, which the vectorizer can follow. */
static bool store_through_view(WeftOp *store)
{
    const WeftOp *view = weft_defined_by(store->operands.items[0], WEFT_OP_VIEW);
    if (!view) {
        return false;
    }
    WeftValues indices =
        weft_values_copy(store->context->arena, weft_values_from(view->operands, 1));
    weft_values_append(store->context->arena, &indices, weft_values_from(store->operands, 2));
    WeftBuilder builder = weft_builder_before(store);
    weft_build_store(&builder, view->operands.items[0], store->operands.items[1], indices);
    weft_op_erase(store);
    return true;
}

static bool simplify_op(WeftOp *op)
{
    if (op->region_count > 0) {
        return weft_simplify_control(op);
    }
    if (op->opcode == WEFT_OP_STORE) {
        return store_through_view(op);
    }
    if (is_passing_check(op)) {
        weft_op_erase(op);
        return true;
    }
    WeftValue *simpler = op->results.count == 1 ? weft_fold(op) : NULL;
    if (!simpler && op->opcode == WEFT_OP_DIM) {
        simpler = fold_kept_extent(op);
    }
    if (simpler) {
        weft_op_replace(op, WEFT_VALUES(simpler));
    }
    return simpler != NULL;
}

static bool simplify_region(const WeftRegion *region)
{
    bool changed = false;
    WEFT_EACH_OP_SAFELY (op, region) {
        for (size_t i = 0; i < op->region_count; i++) {
            changed |= simplify_region(op->regions[i]);
        }
        changed |= simplify_op(op);
    }
    return changed;
}

static void simplify(WeftPassRun *run, WeftFunction *function)
{
    (void)run;
    bool changed = true;
    for (size_t round = 0; changed && round < MOST_ROUNDS; round++) {
        changed = simplify_region(function->body);
        changed |= weft_remove_dead_code(function);
    }
}

const WeftPass weft_pass_simplify = {
    .name = "simplify",
    .summary = "Fold constants, flatten cheap branches and remove dead code",
    .run_on_function = simplify,
};
