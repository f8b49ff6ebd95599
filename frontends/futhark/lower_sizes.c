/* Binding patterns, and the sizes that types are written with.
 *
 * An array with no rows says nothing about the size of a row, so there any size holds. That is how
 * `empty([]i32)` can be a `[n][3]i32`. */
#include "frontends/futhark/lower.h"

/* The sizes of the arrays round a part of a type. */
typedef struct {
    WEFT_LIST(Size) sizes;
    size_t settled; /* of those, how many an earlier leaf has been checked for */
    SizeUse use;
    WeftValues leaves;
    WeftValues results;
} SizeWalk;

static void bind_variable(Lowerer *lowerer, const Binding *variable, WeftValues leaves)
{
    WeftValues *stored = WEFT_NEW(lowerer->arena, WeftValues);
    *stored = leaves;
    weft_map_put(&lowerer->variables, variable, stored);
    for (size_t i = 0; variable->name && !lowerer->in_prelude && i < leaves.count; i++) {
        weft_suggest_name(leaves.items[i], variable->name);
    }
}

/* NULL for `[]`, and for a size parameter that has no value yet. */
static WeftValue *size_value(Lowerer *lowerer, Size size)
{
    if (size.kind != SIZE_VARIABLE) {
        return size.kind == SIZE_NUMBER ? futhark_i64(lowerer, size.number) : NULL;
    }
    const Binding *binding = futhark_implementation(size.variable);
    if (binding->function) {
        return futhark_widen_size(lowerer,
                                  futhark_lower_constant(lowerer, binding->function).items[0]);
    }
    const WeftValues *leaves = weft_map_get(&lowerer->variables, binding);
    return leaves ? futhark_widen_size(lowerer, leaves->items[0]) : NULL;
}

/* The first use of a size parameter gives it its value. */
static WeftValue *wanted_extent(Lowerer *lowerer, Size size, WeftValue *found)
{
    WeftValue *wanted = size_value(lowerer, size);
    if (!wanted && size.kind == SIZE_VARIABLE) {
        WeftValue *narrow = futhark_narrow_size(lowerer, found);
        bind_variable(lowerer, size.variable, futhark_one_leaf(lowerer, narrow));
    }
    return wanted ? wanted : found;
}

static void check_sizes(Lowerer *lowerer, WeftValues wanted, WeftValues found, size_t first_axis)
{
    WeftValue *zero = futhark_i64(lowerer, 0);
    WeftValue *holds = weft_bool(lowerer->context, true);
    WeftValue *has_no_rows = weft_bool(lowerer->context, false);
    for (size_t axis = 0; axis < wanted.count; axis++) {
        WeftValue *extent = wanted.items[axis];
        WeftValue *agrees = futhark_same_extent(lowerer, extent, found.items[axis]);
        WeftValue *is_valid = futhark_is_known_extent(lowerer, extent)
                                  ? weft_bool(lowerer->context, true)
                                  : futhark_binary(lowerer, WEFT_OP_LE, zero, extent);
        WeftValue *is_excused = futhark_binary(lowerer, WEFT_OP_AND, has_no_rows, is_valid);
        if (axis >= first_axis) {
            holds = futhark_binary(lowerer, WEFT_OP_AND, holds,
                                   futhark_binary(lowerer, WEFT_OP_OR, agrees, is_excused));
        }
        has_no_rows = futhark_binary(lowerer, WEFT_OP_OR, has_no_rows,
                                     futhark_binary(lowerer, WEFT_OP_EQ, found.items[axis], zero));
    }
    futhark_check_shape(lowerer, holds, "declared size does not hold", wanted, found);
}

static WeftValue *apply_to_leaf(Lowerer *lowerer, SizeWalk *walk, WeftValue *leaf)
{
    WeftValues found = futhark_extents(lowerer, leaf);
    WeftValues wanted = {0};
    bool differs = false;
    for (size_t axis = 0; axis < found.count; axis++) {
        WeftValue *extent = wanted_extent(lowerer, walk->sizes.items[axis], found.items[axis]);
        WEFT_PUSH(lowerer->arena, &wanted, extent);
        differs = differs || extent != found.items[axis];
    }
    size_t settled = walk->settled;
    walk->settled = found.count;
    if (!differs || walk->use == SIZES_DEDUCED) {
        return leaf;
    }
    if (walk->use == SIZES_CHECKED) {
        check_sizes(lowerer, wanted, found, settled);
    }
    futhark_note_extents(lowerer, wanted);
    WeftValue *reshaped = weft_build_reshape(&lowerer->builder, leaf, wanted);
    weft_suggest_name(reshaped, leaf->name);
    return reshaped;
}

static void walk_sizes(Lowerer *lowerer, SizeWalk *walk, const Type *type)
{
    if (type->kind == TYPE_ARRAY) {
        WEFT_PUSH(lowerer->arena, &walk->sizes, type->size);
        walk_sizes(lowerer, walk, type->row);
        walk->sizes.count--;
        walk->settled = walk->sizes.count;
    } else if (type->fields.count == 0) {
        WeftValue *leaf = apply_to_leaf(lowerer, walk, walk->leaves.items[walk->results.count]);
        WEFT_PUSH(lowerer->arena, &walk->results, leaf);
    }
    for (size_t i = 0; i < type->fields.count; i++) {
        walk_sizes(lowerer, walk, type->fields.items[i].type);
    }
}

WeftValues futhark_apply_sizes(Lowerer *lowerer, const Type *type, WeftValues leaves, SizeUse use)
{
    type = futhark_ground(lowerer, type);
    if (!type->has_annotations) {
        return leaves;
    }
    SizeWalk walk = {.use = use, .leaves = leaves};
    walk_sizes(lowerer, &walk, type);
    return walk.results;
}

static WeftValues bind_parts(Lowerer *lowerer, Patterns patterns, WeftValues leaves, SizeUse use);

static WeftValues bind_pattern(Lowerer *lowerer, const Pattern *pattern, WeftValues leaves,
                               SizeUse use)
{
    if (pattern->kind == PATTERN_VARIABLE) {
        bind_variable(lowerer, pattern->variable, leaves);
    } else if (pattern->kind == PATTERN_ASCRIPTION) {
        const Binding *variable = pattern->parts.items[0]->variable;
        if (variable) {
            /* So that the array has the name before a `reshape` of it does. */
            bind_variable(lowerer, variable, leaves);
        }
        WeftPosition position = lowerer->builder.position;
        if (!lowerer->in_prelude) {
            lowerer->builder.position = pattern->position;
        }
        leaves = futhark_apply_sizes(lowerer, pattern->type, leaves, use);
        lowerer->builder.position = position;
    }
    return pattern->parts.count == 0 ? leaves : bind_parts(lowerer, pattern->parts, leaves, use);
}

static WeftValues bind_parts(Lowerer *lowerer, Patterns patterns, WeftValues leaves, SizeUse use)
{
    WeftValues results = {0};
    for (size_t i = 0; i < patterns.count; i++) {
        size_t count = futhark_ground(lowerer, patterns.items[i]->type)->leaf_count;
        WeftValues part = weft_values_slice(leaves, results.count, count);
        weft_values_append(lowerer->arena, &results,
                           bind_pattern(lowerer, patterns.items[i], part, use));
    }
    return results;
}

WeftValues futhark_bind_patterns(Lowerer *lowerer, TypeParameters parameters, Patterns patterns,
                                 WeftValues leaves, SizeUse use)
{
    for (size_t i = 0; i < parameters.count; i++) {
        if (parameters.items[i].size) {
            weft_map_put(&lowerer->variables, parameters.items[i].size, NULL);
        }
    }
    leaves = bind_parts(lowerer, patterns, leaves, use);
    /* An abstract type may ignore its size argument. */
    for (size_t i = 0; i < parameters.count; i++) {
        const Binding *size = parameters.items[i].size;
        if (size && !weft_map_get(&lowerer->variables, size)) {
            WeftValue *zero = weft_number(lowerer->context, weft_scalar_type(WEFT_I32), 0);
            bind_variable(lowerer, size, futhark_one_leaf(lowerer, zero));
        }
    }
    return leaves;
}

WeftValues futhark_bind_let(Lowerer *lowerer, Let let, WeftValues leaves, SizeUse use)
{
    return futhark_bind_patterns(lowerer, let.sizes, (Patterns){&let.pattern, 1, 0}, leaves, use);
}

static void add_empty_leaves(Lowerer *lowerer, const Type *type, WeftValues extents,
                             WeftValues *leaves)
{
    if (type->kind == TYPE_ARRAY) {
        WeftValue *size = size_value(lowerer, type->size);
        WeftValue *extent =
            size ? futhark_checked_extent(lowerer, size, "empty") : futhark_i64(lowerer, 0);
        extents = weft_values_copy(lowerer->arena, extents);
        WEFT_PUSH(lowerer->arena, &extents, extent);
        add_empty_leaves(lowerer, type->row, extents, leaves);
    } else if (type->fields.count == 0) {
        const WeftType *scalar = futhark_leaf_types(lowerer, type).items[0];
        WeftOp *generate = weft_build_generate(&lowerer->builder, extents);
        futhark_enter_region(lowerer, generate, 0);
        futhark_yield(lowerer, WEFT_VALUES(weft_number(lowerer->context, scalar, 0)));
        weft_values_append(lowerer->arena, leaves, weft_finish_generate(generate, WEFT_NO_VALUES));
    }
    for (size_t i = 0; i < type->fields.count; i++) {
        add_empty_leaves(lowerer, type->fields.items[i].type, extents, leaves);
    }
}

WeftValues futhark_lower_empty(Lowerer *lowerer, const Type *type)
{
    WeftValues leaves = {0};
    add_empty_leaves(lowerer, futhark_ground(lowerer, type), WEFT_NO_VALUES, &leaves);
    return leaves;
}
