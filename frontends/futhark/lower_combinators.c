/* Lowering the forms that take functions: map, reduce, scan, filter, partition and the streams. */
#include "frontends/futhark/lower.h"

static WeftValues apply_to_two(Lowerer *lowerer, const Function *function, WeftValues left,
                               WeftValues right)
{
    WeftValues arguments = weft_values_copy(lowerer->arena, left);
    weft_values_append(lowerer->arena, &arguments, right);
    return futhark_expand_function(lowerer, function, arguments);
}

static WeftValues lower_map(Lowerer *lowerer, const Function *function, ValueLists arrays)
{
    WeftValue *length = futhark_dim(lowerer, arrays.items[0].items[0], 0);
    for (size_t i = 1; i < arrays.count; i++) {
        futhark_expect_length(lowerer, "map", length,
                              futhark_dim(lowerer, arrays.items[i].items[0], 0));
    }
    futhark_note_extents(lowerer, WEFT_VALUES(length));
    WeftOp *generate = weft_build_generate(&lowerer->builder, WEFT_VALUES(length));
    WeftValues index = futhark_enter_region(lowerer, generate, 0);
    WeftValues rows = futhark_rows_at(lowerer, futhark_join(lowerer, arrays), index);
    futhark_yield(lowerer, futhark_expand_function(lowerer, function, rows));
    return futhark_finish_map(lowerer, generate);
}

/* Each total becomes a row of the result, so it must keep the shape of the one before. */
static void check_totals(Lowerer *lowerer, WeftValues before, WeftValues after)
{
    for (size_t i = 0; i < before.count; i++) {
        WeftValues expected = futhark_extents(lowerer, before.items[i]);
        futhark_expect_shape(lowerer, "a total of scan differs from the neutral element", expected,
                             futhark_extents(lowerer, after.items[i]));
    }
}

static void finish_fold_region(Lowerer *lowerer, const Form *form, WeftValues left,
                               WeftValues right)
{
    WeftValues totals = apply_to_two(lowerer, form->functions.items[0], left, right);
    if (form->syntax->kind == FORM_SCAN) {
        check_totals(lowerer, left, totals);
    }
    futhark_yield(lowerer, totals);
}

static WeftValues lower_fold(Lowerer *lowerer, const Form *form, WeftValues neutral,
                             WeftValues array)
{
    WeftBuilder *builder = &lowerer->builder;
    WeftValue *length = futhark_dim(lowerer, array.items[0], 0);
    WeftOp *fold =
        form->syntax->kind == FORM_SCAN
            ? weft_build_scan(builder, length, neutral)
            : weft_build_loop(builder, WEFT_OP_REDUCE, futhark_i64(lowerer, 0), length, neutral);
    if (form->syntax->is_commutative) {
        fold->flags |= WEFT_FLAG_COMMUTATIVE;
    }
    WeftValues step = futhark_enter_region(lowerer, fold, 0);
    finish_fold_region(lowerer, form, weft_values_from(step, 1),
                       futhark_rows_at(lowerer, array, weft_values_slice(step, 0, 1)));
    WeftValues parts = futhark_enter_region(lowerer, fold, 1);
    finish_fold_region(lowerer, form, weft_values_slice(parts, 0, neutral.count),
                       weft_values_from(parts, neutral.count));
    return weft_values_from(fold->results, 0);
}

static WeftValue *test_row(Lowerer *lowerer, const Function *predicate, WeftValues array,
                           WeftValues index)
{
    return futhark_expand_function(lowerer, predicate, futhark_rows_at(lowerer, array, index))
        .items[0];
}

static WeftValue *gather_rows(Lowerer *lowerer, WeftValue *array, WeftValue *indices)
{
    Gather gather =
        futhark_begin_gather(lowerer, array, WEFT_VALUES(futhark_dim(lowerer, indices, 0)), 1);
    WeftValue *index = weft_build_index(&lowerer->builder, indices, gather.outer);
    return futhark_finish_gather(lowerer, gather, WEFT_VALUES(index));
}

/* The IR's filter keeps scalars. For rows it keeps their indices, and they are fetched after. */
static WeftValues finish_filter(Lowerer *lowerer, WeftOp *filter, WeftValue *keep, WeftValues array)
{
    WeftValues index = filter->regions[0]->parameters;
    bool has_rows = false;
    for (size_t i = 0; i < array.count; i++) {
        has_rows = has_rows || array.items[i]->type->rank > 1;
    }
    WeftValues yielded = futhark_one_leaf(lowerer, keep);
    weft_values_append(lowerer->arena, &yielded,
                       has_rows ? index : futhark_rows_at(lowerer, array, index));
    futhark_yield(lowerer, yielded);
    WeftValues kept = weft_finish_filter(filter);
    if (!has_rows) {
        return kept;
    }
    WeftValues leaves = {0};
    for (size_t i = 0; i < array.count; i++) {
        WEFT_PUSH(lowerer->arena, &leaves, gather_rows(lowerer, array.items[i], kept.items[0]));
    }
    return leaves;
}

static WeftValues lower_filter(Lowerer *lowerer, const Function *predicate, WeftValues array)
{
    WeftOp *filter = weft_build_filter(&lowerer->builder, futhark_dim(lowerer, array.items[0], 0));
    WeftValues index = futhark_enter_region(lowerer, filter, 0);
    return finish_filter(lowerer, filter, test_row(lowerer, predicate, array, index), array);
}

static WeftValue *class_number(Lowerer *lowerer, size_t number)
{
    return weft_number(lowerer->context, weft_scalar_type(WEFT_I32), (int64_t)number);
}

/* The number of the first predicate that holds, or their count. Later ones are not tried. */
static WeftValue *classify(Lowerer *lowerer, Functions predicates, WeftValues array,
                           WeftValues index)
{
    WeftValue *none = class_number(lowerer, predicates.count);
    WeftValue *chosen = none;
    for (size_t i = 0; i < predicates.count; i++) {
        WeftOp *branch = NULL;
        if (i > 0) {
            branch =
                weft_build_if(&lowerer->builder, futhark_binary(lowerer, WEFT_OP_NE, chosen, none));
            futhark_enter_region(lowerer, branch, 0);
            futhark_yield(lowerer, WEFT_VALUES(chosen));
            futhark_enter_region(lowerer, branch, 1);
        }
        WeftValue *holds = test_row(lowerer, predicates.items[i], array, index);
        chosen = weft_build_select(&lowerer->builder, holds, class_number(lowerer, i), none);
        if (branch) {
            futhark_yield(lowerer, WEFT_VALUES(chosen));
            chosen = weft_finish_if(branch).items[0];
        }
    }
    return chosen;
}

static WeftValues lower_partition(Lowerer *lowerer, Functions predicates, WeftValues array)
{
    WeftValue *length = futhark_dim(lowerer, array.items[0], 0);
    WeftOp *generate = weft_build_generate(&lowerer->builder, WEFT_VALUES(length));
    WeftValues index = futhark_enter_region(lowerer, generate, 0);
    futhark_yield(lowerer, WEFT_VALUES(classify(lowerer, predicates, array, index)));
    WeftValue *classes = weft_finish_generate(generate, WEFT_NO_VALUES).items[0];
    weft_suggest_name(classes, weft_intern(lowerer->context, "classes"));
    WeftValues leaves = {0};
    for (size_t i = 0; i <= predicates.count; i++) {
        WeftOp *filter = weft_build_filter(&lowerer->builder, length);
        index = futhark_enter_region(lowerer, filter, 0);
        WeftValue *keep =
            futhark_binary(lowerer, WEFT_OP_EQ, weft_build_index(&lowerer->builder, classes, index),
                           class_number(lowerer, i));
        weft_values_append(lowerer->arena, &leaves, finish_filter(lowerer, filter, keep, array));
    }
    return leaves;
}

/* The whole array is one chunk, which joins what the function makes of an empty one. */
static WeftValues lower_stream_reduce(Lowerer *lowerer, Functions functions, WeftValues array)
{
    WeftValues nothing = {0};
    for (size_t i = 0; i < array.count; i++) {
        WeftValues extents = futhark_extents(lowerer, array.items[i]);
        extents.items[0] = futhark_i64(lowerer, 0);
        /* A generate that reads nothing, so that the array keeps a single user to fuse with. */
        WeftOp *generate = weft_build_generate(&lowerer->builder, extents);
        futhark_enter_region(lowerer, generate, 0);
        futhark_yield(lowerer,
                      WEFT_VALUES(weft_number(lowerer->context, array.items[i]->type->element, 0)));
        weft_values_append(lowerer->arena, &nothing,
                           weft_finish_generate(generate, WEFT_NO_VALUES));
    }
    WeftValues neutral = futhark_expand_function(lowerer, functions.items[1], nothing);
    WeftValues total = futhark_expand_function(lowerer, functions.items[1], array);
    return apply_to_two(lowerer, functions.items[0], neutral, total);
}

WeftValues futhark_lower_combinator(Lowerer *lowerer, const Term *term)
{
    Functions functions = term->form->functions;
    for (size_t i = 0; i < functions.count; i++) {
        futhark_lower_lets(lowerer, functions.items[i]->fixed);
    }
    ValueLists operands = futhark_lower_each(lowerer, term->operands);
    WeftValues array = operands.items[operands.count - 1];
    switch (term->form->syntax->kind) {
    case FORM_MAP:
        return lower_map(lowerer, functions.items[0], operands);
    case FORM_FILTER:
        return lower_filter(lowerer, functions.items[0], array);
    case FORM_PARTITION:
        return lower_partition(lowerer, functions, array);
    case FORM_STREAM_MAP:
        return futhark_expand_function(lowerer, functions.items[0], array);
    case FORM_STREAM_REDUCE:
        return lower_stream_reduce(lowerer, functions, array);
    default:
        return lower_fold(lowerer, term->form, operands.items[0], array);
    }
}
