/* Lowering indexing, slicing and updates. */
#include <assert.h>

#include "frontends/futhark/lower.h"

/* What is chosen along one axis: `count` indices from `start` on, or with no count just `start`. */
typedef struct {
    WeftValue *start;
    WeftValue *stride;
    WeftValue *count;
} Choice;

typedef struct {
    WEFT_LIST(Choice) choices;
    WeftValues counts; /* of the slices among them */
} Selection;

static WeftValue *lower_part(Lowerer *lowerer, const Term *term)
{
    return term ? futhark_widen_size(lowerer, futhark_lower_scalar(lowerer, term)) : NULL;
}

static WeftValue *both(Lowerer *lowerer, WeftValue *first, WeftValue *second)
{
    return futhark_binary(lowerer, WEFT_OP_AND, first, second);
}

/* 0 <= low < high <= length */
static WeftValue *spans(Lowerer *lowerer, WeftValue *low, WeftValue *high, WeftValue *length)
{
    WeftValue *starts_inside =
        futhark_is_known_extent(lowerer, low)
            ? weft_bool(lowerer->context, true)
            : futhark_binary(lowerer, WEFT_OP_LE, futhark_i64(lowerer, 0), low);
    WeftValue *ascends = futhark_binary(lowerer, WEFT_OP_LT, low, high);
    WeftValue *ends_inside = futhark_binary(lowerer, WEFT_OP_LE, high, length);
    return both(lowerer, both(lowerer, starts_inside, ascends), ends_inside);
}

/* A slice that ends where it starts is empty, wherever that is. */
static void check_slice(Lowerer *lowerer, Choice choice, WeftValue *end, WeftValue *length,
                        WeftValue *is_valid)
{
    WeftValue *is_empty = futhark_binary(lowerer, WEFT_OP_EQ, choice.start, end);
    WeftValue *holds = futhark_binary(lowerer, WEFT_OP_OR, is_empty, is_valid);
    if (weft_is_number(choice.stride, 1)) {
        futhark_check(lowerer, holds, "slice {}:{} out of bounds for size {}",
                      WEFT_VALUES(choice.start, end, length));
    } else {
        futhark_check(lowerer, holds, "slice {}:{}:{} out of bounds for size {}",
                      WEFT_VALUES(choice.start, end, choice.stride, length));
    }
}

static Choice contiguous_slice(Lowerer *lowerer, WeftValue *start, WeftValue *end,
                               WeftValue *length)
{
    bool is_whole = !start && !end;
    Choice choice = {start ? start : futhark_i64(lowerer, 0), futhark_i64(lowerer, 1), NULL};
    end = end ? end : length;
    if (!is_whole) {
        check_slice(lowerer, choice, end, length, spans(lowerer, choice.start, end, length));
    }
    choice.count = futhark_exact(lowerer, WEFT_OP_SUB, end, choice.start);
    return choice;
}

/* Whether the stride leads from the start toward the end, through elements that all exist. */
static WeftValue *strides_inside(Lowerer *lowerer, Choice choice, WeftValue *descends,
                                 WeftValue *length)
{
    WeftBuilder *builder = &lowerer->builder;
    WeftValue *one = futhark_i64(lowerer, 1);
    WeftValue *steps = futhark_exact(lowerer, WEFT_OP_SUB, choice.count, one);
    WeftValue *last = futhark_exact(lowerer, WEFT_OP_ADD, choice.start,
                                    futhark_exact(lowerer, WEFT_OP_MUL, steps, choice.stride));
    WeftValue *lowest = weft_build_select(builder, descends, last, choice.start);
    WeftValue *highest = weft_build_select(builder, descends, choice.start, last);
    WeftValue *has_elements = futhark_binary(lowerer, WEFT_OP_LE, one, choice.count);
    WeftValue *above = futhark_exact(lowerer, WEFT_OP_ADD, highest, one);
    return both(lowerer, has_elements, spans(lowerer, lowest, above, length));
}

static Choice strided_slice(Lowerer *lowerer, WeftValue *start, WeftValue *end, WeftValue *stride,
                            WeftValue *length)
{
    WeftBuilder *builder = &lowerer->builder;
    WeftValue *zero = futhark_i64(lowerer, 0);
    WeftValue *one = futhark_i64(lowerer, 1);
    WeftValue *minus_one = futhark_i64(lowerer, -1);
    WeftValue *descends = futhark_binary(lowerer, WEFT_OP_LT, stride, zero);
    WeftValue *top = futhark_exact(lowerer, WEFT_OP_SUB, length, one);
    bool is_whole = !start && !end && weft_is_constant(stride) && stride != zero;
    Choice choice = {start ? start : weft_build_select(builder, descends, top, zero), stride,
                     length};
    if (is_whole && stride == minus_one) {
        return choice;
    }
    end = end ? end : weft_build_select(builder, descends, minus_one, length);
    /* The count rounds up, and is 0 or less if the stride is zero or points the wrong way. */
    WeftValue *sign = weft_build_select(builder, descends, minus_one, one);
    WeftValue *span = futhark_exact(lowerer, WEFT_OP_SUB, end, choice.start);
    WeftValue *padded = futhark_exact(lowerer, WEFT_OP_ADD, span,
                                      futhark_exact(lowerer, WEFT_OP_SUB, stride, sign));
    choice.count = futhark_binary(lowerer, WEFT_OP_DIV, padded, stride);
    if (!is_whole) {
        check_slice(lowerer, choice, end, length,
                    strides_inside(lowerer, choice, descends, length));
    }
    return choice;
}

static Choice lower_choice(Lowerer *lowerer, Index index, WeftValue *length)
{
    WeftValue *start = lower_part(lowerer, index.start);
    WeftValue *end = lower_part(lowerer, index.end);
    WeftValue *stride = lower_part(lowerer, index.stride);
    if (!index.is_slice) {
        if (!lowerer->is_unsafe) {
            weft_build_check_index(&lowerer->builder, start, length);
        }
        return (Choice){.start = start};
    }
    if (!stride || weft_is_number(stride, 1)) {
        return contiguous_slice(lowerer, start, end, length);
    }
    return strided_slice(lowerer, start, end, stride, length);
}

static Selection lower_selection(Lowerer *lowerer, Indices indices, WeftValue *array)
{
    Selection selection = {0};
    for (size_t axis = 0; axis < indices.count; axis++) {
        WeftValue *length = futhark_dim(lowerer, array, axis);
        Choice choice = lower_choice(lowerer, indices.items[axis], length);
        WEFT_PUSH(lowerer->arena, &selection.choices, choice);
        if (choice.count) {
            WEFT_PUSH(lowerer->arena, &selection.counts, choice.count);
        }
    }
    return selection;
}

/* The array's indices for a place in the selection, which has an index for each slice. */
static WeftValues selected_indices(Lowerer *lowerer, Selection selection, WeftValues place)
{
    WeftValues indices = {0};
    size_t slice = 0;
    for (size_t axis = 0; axis < selection.choices.count; axis++) {
        Choice choice = selection.choices.items[axis];
        WeftValue *index = choice.start;
        assert(!choice.count || slice < place.count);
        if (choice.count && weft_is_number(choice.stride, -1)) {
            index = futhark_exact(lowerer, WEFT_OP_SUB, index, place.items[slice++]);
        } else if (choice.count) {
            WeftValue *offset =
                futhark_exact(lowerer, WEFT_OP_MUL, place.items[slice++], choice.stride);
            index = futhark_exact(lowerer, WEFT_OP_ADD, offset, index);
        }
        WEFT_PUSH(lowerer->arena, &indices, index);
    }
    return indices;
}

WeftValues futhark_lower_index(Lowerer *lowerer, const Term *term)
{
    WeftValues array = futhark_lower_term(lowerer, term->operands.items[0]);
    Selection selection = lower_selection(lowerer, term->access.indices, array.items[0]);
    if (selection.counts.count == 0) {
        return futhark_rows_at(lowerer, array,
                               selected_indices(lowerer, selection, WEFT_NO_VALUES));
    }
    WeftValues leaves = {0};
    for (size_t i = 0; i < array.count; i++) {
        Gather gather = futhark_begin_gather(lowerer, array.items[i], selection.counts,
                                             selection.choices.count);
        WeftValues indices = selected_indices(lowerer, selection, gather.outer);
        WEFT_PUSH(lowerer->arena, &leaves, futhark_finish_gather(lowerer, gather, indices));
    }
    return leaves;
}

static void check_stored_shape(Lowerer *lowerer, Selection selection, WeftValue *array,
                               WeftValue *value)
{
    WeftValues expected = weft_values_copy(lowerer->arena, selection.counts);
    for (size_t axis = selection.choices.count; axis < array->type->rank; axis++) {
        WEFT_PUSH(lowerer->arena, &expected, futhark_dim(lowerer, array, axis));
    }
    WeftValues found = futhark_extents(lowerer, value);
    WeftValue *fits = futhark_same_extents(lowerer, expected, found);
    if (selection.counts.count > 0 && found.count > 1) {
        /* No rows fit in no rows, whatever their size. */
        WeftValue *lengths = futhark_binary(lowerer, WEFT_OP_OR, expected.items[0], found.items[0]);
        fits =
            futhark_binary(lowerer, WEFT_OP_OR, fits,
                           futhark_binary(lowerer, WEFT_OP_EQ, lengths, futhark_i64(lowerer, 0)));
    }
    futhark_check_shape(lowerer, fits, "the value to store does not fit", expected, found);
}

/* Opens a loop for each slice that `place` has no index for yet. */
static WeftValue *store(Lowerer *lowerer, Selection selection, WeftValue *array, WeftValue *value,
                        WeftValues place)
{
    WeftBuilder *builder = &lowerer->builder;
    if (place.count == selection.counts.count) {
        WeftValue *row = weft_build_index(builder, value, place);
        return weft_build_update(builder, array, row, selected_indices(lowerer, selection, place));
    }
    WeftOp *loop = weft_build_loop(builder, WEFT_OP_FOR, futhark_i64(lowerer, 0),
                                   selection.counts.items[place.count], WEFT_VALUES(array));
    WeftValues parameters = futhark_enter_region(lowerer, loop, 0);
    weft_suggest_name(parameters.items[1], array->name);
    WEFT_PUSH(lowerer->arena, &place, parameters.items[0]);
    futhark_yield(lowerer,
                  WEFT_VALUES(store(lowerer, selection, parameters.items[1], value, place)));
    return loop->results.items[0];
}

WeftValues futhark_lower_update(Lowerer *lowerer, const Term *term)
{
    WeftValues array = futhark_lower_term(lowerer, term->operands.items[0]);
    WeftValues value = futhark_lower_term(lowerer, term->operands.items[1]);
    Selection selection = lower_selection(lowerer, term->access.indices, array.items[0]);
    WeftValues leaves = {0};
    for (size_t i = 0; i < array.count; i++) {
        WeftValue *source = array.items[i];
        check_stored_shape(lowerer, selection, source, value.items[i]);
        WeftValue *updated = store(lowerer, selection, source, value.items[i], WEFT_NO_VALUES);
        if (weft_defined_by(updated, WEFT_OP_UPDATE)) {
            futhark_note_update(lowerer, updated, source);
        }
        WEFT_PUSH(lowerer->arena, &leaves, updated);
    }
    return leaves;
}
