/* Lowering the operations that make or rearrange arrays without calling a function. Nearly all are
 * a `generate` that indexes down to scalars, which is the one form that fusion has to know. */
#include <assert.h>

#include "frontends/futhark/lower.h"

static const double largest_element_count = 0x1p62;

Gather futhark_begin_gather(Lowerer *lowerer, WeftValue *source, WeftValues extents,
                            size_t first_kept_axis)
{
    WeftValues all = weft_values_copy(lowerer->arena, extents);
    for (size_t axis = first_kept_axis; axis < source->type->rank; axis++) {
        WEFT_PUSH(lowerer->arena, &all, futhark_dim(lowerer, source, axis));
    }
    futhark_note_extents(lowerer, all);
    WeftOp *generate = weft_build_generate(&lowerer->builder, all);
    WeftValues indices = futhark_enter_region(lowerer, generate, 0);
    return (Gather){generate, source,
                    weft_values_copy(lowerer->arena, weft_values_slice(indices, 0, extents.count)),
                    weft_values_from(indices, extents.count)};
}

static WeftValue *gathered_element(Lowerer *lowerer, Gather gather, WeftValues indices)
{
    WeftValues all = weft_values_copy(lowerer->arena, indices);
    weft_values_append(lowerer->arena, &all, gather.inner);
    return weft_build_index(&lowerer->builder, gather.source, all);
}

static WeftValue *finish_scalar_generate(Lowerer *lowerer, WeftOp *generate, WeftValue *element)
{
    futhark_yield(lowerer, WEFT_VALUES(element));
    return weft_finish_generate(generate, WEFT_NO_VALUES).items[0];
}

WeftValue *futhark_finish_gather(Lowerer *lowerer, Gather gather, WeftValues indices)
{
    return finish_scalar_generate(lowerer, gather.generate,
                                  gathered_element(lowerer, gather, indices));
}

WeftValues futhark_rows_at(Lowerer *lowerer, WeftValues arrays, WeftValues indices)
{
    WeftValues rows = {0};
    for (size_t i = 0; i < arrays.count; i++) {
        WEFT_PUSH(lowerer->arena, &rows,
                  weft_build_index(&lowerer->builder, arrays.items[i], indices));
    }
    return rows;
}

/* The same leaf of each value. */
static WeftValues column(Lowerer *lowerer, ValueLists values, size_t leaf)
{
    assert(values.count > 0);
    WeftValues leaves = {0};
    for (size_t i = 0; i < values.count; i++) {
        WEFT_PUSH(lowerer->arena, &leaves, values.items[i].items[leaf]);
    }
    return leaves;
}

static WeftValues leading_extents(Lowerer *lowerer, WeftValue *array, size_t count)
{
    return weft_values_slice(futhark_extents(lowerer, array), 0, count);
}

/* One `data` op for rows that are all `data` of one shape; else NULL. */
static WeftValue *merge_data(Lowerer *lowerer, WeftValues rows)
{
    const WeftOp *first = weft_defined_by(rows.items[0], WEFT_OP_DATA);
    for (size_t i = 0; i < rows.count; i++) {
        const WeftOp *row = weft_defined_by(rows.items[i], WEFT_OP_DATA);
        /* A row with a name may be large, and stand here many times. */
        if (!row || rows.items[i]->name ||
            !weft_is_number(futhark_same_extents(lowerer, first->operands, row->operands), true)) {
            return NULL;
        }
    }
    WeftScalars data = {0};
    for (size_t i = 0; i < rows.count; i++) {
        WeftScalars row = rows.items[i]->op->data;
        for (size_t j = 0; j < row.count; j++) {
            WEFT_PUSH(lowerer->arena, &data, row.items[j]);
        }
    }
    WeftValues extents = futhark_one_leaf(lowerer, futhark_i64(lowerer, (int64_t)rows.count));
    weft_values_append(lowerer->arena, &extents, first->operands);
    return weft_build_data(&lowerer->builder, rows.items[0]->type->element, extents, data);
}

static WeftValue *array_of_rows(Lowerer *lowerer, WeftValues rows)
{
    WeftValue *merged = merge_data(lowerer, rows);
    if (merged) {
        return merged;
    }
    WeftValues extents = futhark_extents(lowerer, rows.items[0]);
    for (size_t i = 1; extents.count > 0 && i < rows.count; i++) {
        futhark_expect_shape(lowerer, "the rows of an array literal differ", extents,
                             futhark_extents(lowerer, rows.items[i]));
    }
    return weft_build_array(&lowerer->builder, rows);
}

WeftValues futhark_lower_array(Lowerer *lowerer, const Term *term)
{
    ValueLists rows = futhark_lower_each(lowerer, term->operands);
    WeftValues leaves = {0};
    for (size_t leaf = 0; leaf < rows.items[0].count; leaf++) {
        WEFT_PUSH(lowerer->arena, &leaves, array_of_rows(lowerer, column(lowerer, rows, leaf)));
    }
    return leaves;
}

static WeftValue *product(Lowerer *lowerer, WeftValues factors, WeftTypeKind kind)
{
    const WeftType *type = weft_scalar_type(kind);
    WeftValue *total = weft_number(lowerer->context, type, 1);
    for (size_t i = 0; i < factors.count; i++) {
        total = futhark_binary(lowerer, WEFT_OP_MUL, total,
                               weft_build_convert(&lowerer->builder, factors.items[i], type));
    }
    return total;
}

static WeftValues lower_reshape(Lowerer *lowerer, WeftValues sizes, WeftValues array, size_t rank)
{
    WeftValues extents = {0};
    for (size_t i = 0; i < sizes.count; i++) {
        WEFT_PUSH(lowerer->arena, &extents,
                  futhark_checked_extent(lowerer, sizes.items[i], "reshape"));
    }
    if (extents.count > 2) {
        /* Three extents can overflow i64, and wrap round to the right count. */
        WeftValue *limit =
            weft_real(lowerer->context, weft_scalar_type(WEFT_F64), largest_element_count);
        futhark_check(
            lowerer,
            futhark_binary(lowerer, WEFT_OP_LE, product(lowerer, extents, WEFT_F64), limit),
            "the shape given to reshape has too many elements", WEFT_NO_VALUES);
    }
    WeftValue *found = product(lowerer, leading_extents(lowerer, array.items[0], rank), WEFT_I64);
    WeftValue *wanted = product(lowerer, extents, WEFT_I64);
    futhark_check(lowerer, futhark_same_extent(lowerer, wanted, found),
                  "cannot reshape {} elements to a shape of {}", WEFT_VALUES(found, wanted));
    WeftValues leaves = {0};
    for (size_t i = 0; i < array.count; i++) {
        WeftValues all = weft_values_copy(lowerer->arena, extents);
        weft_values_append(lowerer->arena, &all,
                           weft_values_from(futhark_extents(lowerer, array.items[i]), rank));
        WEFT_PUSH(lowerer->arena, &leaves,
                  weft_build_reshape(&lowerer->builder, array.items[i], all));
    }
    return leaves;
}

/* The arrays of a tuple need not have as many elements as each other, so each is checked. */
static WeftValues reshape_each(Lowerer *lowerer, WeftValues sizes, WeftValues arrays, size_t rank)
{
    WeftValues leaves = {0};
    for (size_t i = 0; i < arrays.count; i++) {
        weft_values_append(lowerer->arena, &leaves,
                           lower_reshape(lowerer, sizes, weft_values_slice(arrays, i, 1), rank));
    }
    return leaves;
}

static WeftValues lower_rearrange(Lowerer *lowerer, Axes permutation, WeftValues array)
{
    WeftValues extents = {0};
    for (size_t axis = 0; axis < permutation.count; axis++) {
        WEFT_PUSH(lowerer->arena, &extents,
                  futhark_dim(lowerer, array.items[0], permutation.items[axis]));
    }
    WeftValues leaves = {0};
    for (size_t i = 0; i < array.count; i++) {
        Gather gather = futhark_begin_gather(lowerer, array.items[i], extents, extents.count);
        WeftValues indices = weft_values_copy(lowerer->arena, gather.outer);
        for (size_t axis = 0; axis < permutation.count; axis++) {
            indices.items[permutation.items[axis]] = gather.outer.items[axis];
        }
        WEFT_PUSH(lowerer->arena, &leaves, futhark_finish_gather(lowerer, gather, indices));
    }
    return leaves;
}

static WeftValues lower_rotate(Lowerer *lowerer, WeftValue *amount, WeftValues array, size_t axis)
{
    WeftValues extents = leading_extents(lowerer, array.items[0], axis + 1);
    WeftValue *length = extents.items[axis];
    WeftValue *shift =
        futhark_binary(lowerer, WEFT_OP_FLOOR_MOD, futhark_widen_size(lowerer, amount), length);
    WeftValues leaves = {0};
    for (size_t i = 0; i < array.count; i++) {
        Gather gather = futhark_begin_gather(lowerer, array.items[i], extents, extents.count);
        WeftValue *moved = futhark_exact(lowerer, WEFT_OP_ADD, gather.outer.items[axis], shift);
        WeftValue *is_inside = futhark_binary(lowerer, WEFT_OP_LT, moved, length);
        WeftValue *wrapped = futhark_exact(lowerer, WEFT_OP_SUB, moved, length);
        gather.outer.items[axis] = weft_build_select(&lowerer->builder, is_inside, moved, wrapped);
        WEFT_PUSH(lowerer->arena, &leaves, futhark_finish_gather(lowerer, gather, gather.outer));
    }
    return leaves;
}

static WeftValues lower_split(Lowerer *lowerer, WeftValues points, WeftValues array, size_t axis)
{
    WeftValues extents = leading_extents(lowerer, array.items[0], axis + 1);
    WeftValue *length = extents.items[axis];
    WeftValues bounds = futhark_one_leaf(lowerer, futhark_i64(lowerer, 0));
    for (size_t i = 0; i < points.count; i++) {
        WeftValue *previous = bounds.items[i];
        WeftValue *point = futhark_widen_size(lowerer, points.items[i]);
        WeftValue *ascends = futhark_binary(lowerer, WEFT_OP_LE, previous, point);
        WeftValue *is_inside = futhark_binary(lowerer, WEFT_OP_LE, point, length);
        futhark_check(lowerer, futhark_binary(lowerer, WEFT_OP_AND, ascends, is_inside),
                      "split point {} is not between {} and the size {}",
                      WEFT_VALUES(point, previous, length));
        WEFT_PUSH(lowerer->arena, &bounds, point);
    }
    WEFT_PUSH(lowerer->arena, &bounds, length);
    WeftValues leaves = {0};
    for (size_t part = 0; part + 1 < bounds.count; part++) {
        WeftValue *start = bounds.items[part];
        extents.items[axis] = futhark_exact(lowerer, WEFT_OP_SUB, bounds.items[part + 1], start);
        for (size_t i = 0; i < array.count; i++) {
            Gather gather = futhark_begin_gather(lowerer, array.items[i], extents, extents.count);
            gather.outer.items[axis] =
                futhark_exact(lowerer, WEFT_OP_ADD, gather.outer.items[axis], start);
            WEFT_PUSH(lowerer->arena, &leaves,
                      futhark_finish_gather(lowerer, gather, gather.outer));
        }
    }
    return leaves;
}

/* Finds by bisection the part that holds the gather's element. `starts` has an item per part. */
static WeftValue *concatenated_element(Lowerer *lowerer, Gather gather, WeftValues parts,
                                       WeftValues starts)
{
    assert(parts.count > 0 && starts.count >= parts.count);
    size_t axis = gather.outer.count - 1;
    WeftValue *index = gather.outer.items[axis];
    if (parts.count == 1) {
        WeftValues indices = weft_values_copy(lowerer->arena, gather.outer);
        indices.items[axis] = futhark_exact(lowerer, WEFT_OP_SUB, index, starts.items[0]);
        gather.source = parts.items[0];
        return gathered_element(lowerer, gather, indices);
    }
    size_t half = parts.count / 2;
    WeftOp *branch = weft_build_if(&lowerer->builder,
                                   futhark_binary(lowerer, WEFT_OP_LT, index, starts.items[half]));
    futhark_enter_region(lowerer, branch, 0);
    futhark_yield(lowerer, WEFT_VALUES(concatenated_element(
                               lowerer, gather, weft_values_slice(parts, 0, half), starts)));
    futhark_enter_region(lowerer, branch, 1);
    futhark_yield(lowerer,
                  WEFT_VALUES(concatenated_element(lowerer, gather, weft_values_from(parts, half),
                                                   weft_values_from(starts, half))));
    return weft_finish_if(branch).items[0];
}

static void check_concatenated_shapes(Lowerer *lowerer, WeftValues parts, size_t axis)
{
    WeftValues expected = futhark_extents(lowerer, parts.items[0]);
    for (size_t i = 1; i < parts.count; i++) {
        WeftValues found = futhark_extents(lowerer, parts.items[i]);
        expected.items[axis] = found.items[axis];
        futhark_expect_shape(lowerer, "the arrays given to concat differ", expected, found);
    }
}

static WeftValues lower_concat(Lowerer *lowerer, ValueLists arrays, size_t axis)
{
    WeftValues starts = {0};
    WeftValue *length = futhark_i64(lowerer, 0);
    for (size_t i = 0; i < arrays.count; i++) {
        WEFT_PUSH(lowerer->arena, &starts, length);
        length = futhark_exact(lowerer, WEFT_OP_ADD, length,
                               futhark_dim(lowerer, arrays.items[i].items[0], axis));
    }
    futhark_check_fits(lowerer, length, "concat");
    WeftValues extents = leading_extents(lowerer, arrays.items[0].items[0], axis + 1);
    extents.items[axis] = length;
    WeftValues leaves = {0};
    for (size_t leaf = 0; leaf < arrays.items[0].count; leaf++) {
        WeftValues parts = column(lowerer, arrays, leaf);
        check_concatenated_shapes(lowerer, parts, axis);
        Gather gather = futhark_begin_gather(lowerer, parts.items[0], extents, extents.count);
        WeftValue *element = concatenated_element(lowerer, gather, parts, starts);
        WEFT_PUSH(lowerer->arena, &leaves,
                  finish_scalar_generate(lowerer, gather.generate, element));
    }
    return leaves;
}

/* Programs rely on a zip of unequal lengths passing when they use only its first part. So the check
 * goes with each later part, and is dropped along with it. */
static WeftValues require_length(Lowerer *lowerer, WeftValues leaves, WeftValue *expected,
                                 WeftValue *found)
{
    WeftValue *agree = futhark_same_extent(lowerer, expected, found);
    if (lowerer->is_unsafe || weft_is_number(agree, true)) {
        return leaves;
    }
    WeftValues checked = {0};
    for (size_t i = 0; i < leaves.count; i++) {
        WeftOp *require = weft_build_op(&lowerer->builder, WEFT_OP_REQUIRE,
                                        WEFT_VALUES(agree, expected, found, leaves.items[i]));
        require->text = weft_intern(lowerer->context, "arrays of lengths {} and {} given to zip");
        WEFT_PUSH(lowerer->arena, &checked, weft_op_add_result(require, leaves.items[i]->type));
    }
    return checked;
}

static WeftValues lower_zip(Lowerer *lowerer, ValueLists arrays, size_t rank)
{
    WeftValues expected = leading_extents(lowerer, arrays.items[0].items[0], rank);
    for (size_t i = 1; i < arrays.count; i++) {
        WeftValues found = leading_extents(lowerer, arrays.items[i].items[0], rank);
        if (rank == 1) {
            arrays.items[i] =
                require_length(lowerer, arrays.items[i], expected.items[0], found.items[0]);
        } else {
            futhark_expect_shape(lowerer, "the arrays given to zip differ", expected, found);
        }
    }
    return futhark_join(lowerer, arrays);
}

WeftValues futhark_lower_rearrangement(Lowerer *lowerer, const Term *term)
{
    const FormSyntax *syntax = term->form->syntax;
    ValueLists operands = futhark_lower_each(lowerer, term->operands);
    WeftValues first = operands.items[0];
    switch (syntax->kind) {
    case FORM_RESHAPE:
        if (term->type->kind == TYPE_RECORD) {
            return reshape_each(lowerer, first, operands.items[1], term->form->rank);
        }
        return lower_reshape(lowerer, first, operands.items[1], term->form->rank);
    case FORM_REARRANGE:
        return lower_rearrange(lowerer, syntax->permutation, first);
    case FORM_ROTATE:
        return lower_rotate(lowerer, first.items[0], operands.items[1], syntax->axis);
    case FORM_SPLIT:
        return lower_split(lowerer, first, operands.items[1], syntax->axis);
    case FORM_CONCAT:
        return lower_concat(lowerer, operands, syntax->axis);
    case FORM_ZIP:
        return lower_zip(lowerer, operands, syntax->axis + 1);
    default:
        return first;
    }
}

static WeftValues lower_shape(Lowerer *lowerer, WeftValue *array, size_t rank)
{
    WeftValues sizes = leading_extents(lowerer, array, rank);
    for (size_t axis = 0; axis < rank; axis++) {
        sizes.items[axis] = futhark_narrow_size(lowerer, sizes.items[axis]);
    }
    return futhark_one_leaf(lowerer, weft_build_array(&lowerer->builder, sizes));
}

static WeftValues lower_iota(Lowerer *lowerer, WeftValue *count)
{
    WeftValue *length = futhark_checked_extent(lowerer, count, "iota");
    WeftOp *generate = weft_build_generate(&lowerer->builder, WEFT_VALUES(length));
    WeftValue *index = futhark_enter_region(lowerer, generate, 0).items[0];
    WeftValue *element = weft_build_convert_exact(&lowerer->builder, index, count->type);
    return futhark_one_leaf(lowerer, finish_scalar_generate(lowerer, generate, element));
}

/* The value under new outer dimensions. With none, a copy of it. */
static WeftValues repeat(Lowerer *lowerer, WeftValues extents, WeftValues value)
{
    WeftValues leaves = {0};
    for (size_t i = 0; i < value.count; i++) {
        Gather gather = futhark_begin_gather(lowerer, value.items[i], extents, 0);
        WEFT_PUSH(lowerer->arena, &leaves, futhark_finish_gather(lowerer, gather, WEFT_NO_VALUES));
    }
    return leaves;
}

static WeftValues lower_scatter(Lowerer *lowerer, WeftValues target, WeftValue *indices,
                                WeftValues values)
{
    WeftValue *count = futhark_dim(lowerer, indices, 0);
    futhark_expect_length(lowerer, "scatter", count, futhark_dim(lowerer, values.items[0], 0));
    WeftValue *writes_nothing = futhark_binary(lowerer, WEFT_OP_EQ, count, futhark_i64(lowerer, 0));
    for (size_t i = 0; i < target.count; i++) {
        WeftValues expected = weft_values_from(futhark_extents(lowerer, target.items[i]), 1);
        WeftValues found = weft_values_from(futhark_extents(lowerer, values.items[i]), 1);
        WeftValue *rows_fit = futhark_same_extents(lowerer, expected, found);
        futhark_check_shape(lowerer, futhark_binary(lowerer, WEFT_OP_OR, rows_fit, writes_nothing),
                            "the rows given to scatter differ", expected, found);
    }
    WeftOp *scatter = weft_build_scatter(&lowerer->builder, count, target);
    WeftValues position = futhark_enter_region(lowerer, scatter, 0);
    WeftValue *index = weft_build_index(&lowerer->builder, indices, position);
    WeftValues written = futhark_one_leaf(lowerer, futhark_widen_size(lowerer, index));
    weft_values_append(lowerer->arena, &written, futhark_rows_at(lowerer, values, position));
    futhark_yield(lowerer, written);
    for (size_t i = 0; i < target.count; i++) {
        futhark_note_update(lowerer, scatter->results.items[i], target.items[i]);
    }
    return weft_values_from(scatter->results, 0);
}

WeftValues futhark_lower_array_primitive(Lowerer *lowerer, const Term *call, PrimitiveKind kind,
                                         ValueLists arguments)
{
    WeftValues first = arguments.items[0];
    switch (kind) {
    case PRIMITIVE_SHAPE:
        return lower_shape(lowerer, first.items[0], call->call.rank);
    case PRIMITIVE_IOTA:
        return lower_iota(lowerer, first.items[0]);
    case PRIMITIVE_REPLICATE:
        return repeat(lowerer,
                      WEFT_VALUES(futhark_checked_extent(lowerer, first.items[0], "replicate")),
                      arguments.items[1]);
    case PRIMITIVE_COPY:
        return repeat(lowerer, WEFT_NO_VALUES, first);
    default:
        return lower_scatter(lowerer, first, arguments.items[1].items[0], arguments.items[2]);
    }
}
