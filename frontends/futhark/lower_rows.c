/* Finding the extents of the rows that a map makes, which `generate` wants before it runs.
 *
 * Most are plain from the body: they come from outside it, or by arithmetic on what does. For the
 * rest, a copy of the body computes the first row, and every row is checked against that one. */
#include "frontends/futhark/lower.h"

enum {
    /* The steps spent on one extent before it is given up as unknown. */
    SEARCH_BUDGET = 500,
};

typedef struct {
    WeftOp *generate;
    WeftBuilder outside; /* just ahead of the generate */
    WeftMap hoisted;
    size_t budget;
} Search;

static bool spend(Search *search)
{
    if (search->budget == 0) {
        return false;
    }
    search->budget--;
    return true;
}

static bool is_arithmetic(const WeftOp *op)
{
    return op && weft_opcode_has(op->opcode, WEFT_TRAIT_LANEWISE);
}

static WeftValue *hoist_extent(Search *search, WeftValue *array, size_t axis);

/* The value, computed ahead of the generate; NULL if it cannot be. */
static WeftValue *hoist(Search *search, WeftValue *value)
{
    WeftValue *outside = weft_mapped(&search->hoisted, value);
    if (!weft_value_is_inside(outside, search->generate)) {
        return outside;
    }
    const WeftOp *op = value->op;
    if (!op || !spend(search)) {
        return NULL;
    }
    if (op->opcode == WEFT_OP_DIM) {
        outside = hoist_extent(search, op->operands.items[0], op->number);
        weft_map_put(&search->hoisted, value, outside);
        return outside;
    }
    if (!is_arithmetic(op)) {
        return NULL;
    }
    for (size_t i = 0; i < op->operands.count; i++) {
        if (!hoist(search, op->operands.items[i])) {
            return NULL;
        }
    }
    return weft_clone_op(&search->outside, op, &search->hoisted)->results.items[0];
}

static WeftValue *hoist_extent(Search *search, WeftValue *array, size_t axis)
{
    WeftExtent extent = weft_trace_kept_extent(array, axis, search->generate);
    if (extent.value) {
        return hoist(search, extent.value);
    }
    if (weft_value_is_inside(extent.array, search->generate)) {
        return NULL;
    }
    return weft_build_dim(&search->outside, extent.array, extent.axis);
}

static WeftValue *plain_extent(Lowerer *lowerer, Search *search, WeftValue *row, size_t axis)
{
    search->budget = SEARCH_BUDGET;
    WeftValue *extent = hoist_extent(search, row, axis);
    if (!extent || futhark_is_known_extent(lowerer, extent)) {
        return extent;
    }
    /* The check that it is not negative stays in the body, which may never run. */
    return weft_build_binary(&search->outside, WEFT_OP_MAX, extent, futhark_i64(lowerer, 0));
}

/* All the extents of the first rows, or zeros if there are no rows. */
static WeftValues probe(Lowerer *lowerer, Search *search)
{
    const WeftRegion *body = search->generate->regions[0];
    WEFT_EACH_NESTED_OP (op, body) {
        futhark_count_work(lowerer, 1);
    }
    WeftValue *zero = futhark_i64(lowerer, 0);
    WeftValue *has_rows =
        weft_build_binary(&search->outside, WEFT_OP_LT, zero, search->generate->operands.items[0]);
    WeftOp *branch = weft_build_if(&search->outside, has_rows);
    WeftBuilder builder = weft_builder_inside(branch, 0);
    WeftValues rows = lowerer->failed ? weft_region_results(body)
                                      : weft_clone_body(&builder, body, WEFT_VALUES(zero));
    WeftValues extents = {0};
    for (size_t i = 0; i < rows.count; i++) {
        weft_values_append(lowerer->arena, &extents, weft_build_extents(&builder, rows.items[i]));
    }
    weft_build_yield(&builder, extents);
    for (size_t i = 0; i < extents.count; i++) {
        extents.items[i] = zero;
    }
    builder = weft_builder_inside(branch, 1);
    weft_build_yield(&builder, extents);
    return weft_finish_if(branch);
}

static void check_rows(Lowerer *lowerer, WeftOp *generate, WeftValues row_extents)
{
    WeftBuilder outer = lowerer->builder;
    lowerer->builder = weft_builder_before(generate->regions[0]->last);
    WeftValues rows = weft_region_results(generate->regions[0]);
    for (size_t i = 0; i < rows.count; i++) {
        WeftValues found = futhark_extents(lowerer, rows.items[i]);
        futhark_expect_shape(lowerer, "the results of map differ",
                             weft_values_slice(row_extents, 0, found.count), found);
        row_extents = weft_values_from(row_extents, found.count);
    }
    lowerer->builder = outer;
}

WeftValues futhark_finish_map(Lowerer *lowerer, WeftOp *generate)
{
    Search search = {generate, weft_builder_before(generate), {.arena = lowerer->arena}, 0};
    WeftValues rows = weft_region_results(generate->regions[0]);
    WeftValues row_extents = {0};
    bool is_complete = true;
    for (size_t i = 0; i < rows.count; i++) {
        for (size_t axis = 0; axis < rows.items[i]->type->rank; axis++) {
            WeftValue *extent = plain_extent(lowerer, &search, rows.items[i], axis);
            WEFT_PUSH(lowerer->arena, &row_extents, extent);
            is_complete = is_complete && extent;
        }
    }
    if (!is_complete) {
        WeftValues probed = probe(lowerer, &search);
        for (size_t i = 0; i < row_extents.count; i++) {
            row_extents.items[i] = row_extents.items[i] ? row_extents.items[i] : probed.items[i];
        }
        check_rows(lowerer, generate, row_extents);
    }
    futhark_note_extents(lowerer, row_extents);
    return weft_finish_generate(generate, row_extents);
}
