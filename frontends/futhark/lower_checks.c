/* Extents, what is known of them, and the checks that guard the IR's unchecked ops. */
#include "frontends/futhark/lower.h"

WeftValue *futhark_dim(Lowerer *lowerer, WeftValue *array, size_t axis)
{
    /* The builder would walk the whole chain of updates each time. */
    WeftValue *original = weft_map_get(&lowerer->originals, array);
    return weft_build_dim(&lowerer->builder, original ? original : array, axis);
}

void futhark_note_update(Lowerer *lowerer, WeftValue *updated, WeftValue *source)
{
    WeftValue *original = weft_map_get(&lowerer->originals, source);
    weft_map_put(&lowerer->originals, updated, original ? original : source);
}

WeftValues futhark_extents(Lowerer *lowerer, WeftValue *value)
{
    WeftValues extents = {0};
    for (size_t axis = 0; axis < value->type->rank; axis++) {
        WEFT_PUSH(lowerer->arena, &extents, futhark_dim(lowerer, value, axis));
    }
    return extents;
}

/* Ops are only appended, so all that such a region holds has run before the next op. */
static bool is_within(const Lowerer *lowerer, const WeftRegion *outer)
{
    const WeftRegion *region = lowerer->builder.region;
    while (region && region != outer) {
        region = region->owner ? region->owner->parent : NULL;
    }
    return region != NULL;
}

WeftValue *futhark_narrow_size(Lowerer *lowerer, WeftValue *extent)
{
    return weft_build_convert_exact(&lowerer->builder, extent, weft_scalar_type(WEFT_I32));
}

/* One integer gives one extent, so that arrays of that size can be seen to agree. */
WeftValue *futhark_widen_size(Lowerer *lowerer, WeftValue *integer)
{
    WeftValue *wide = weft_map_get(&lowerer->wide_sizes, integer);
    if (!wide || !is_within(lowerer, weft_value_region(wide))) {
        wide = weft_build_convert(&lowerer->builder, integer, weft_scalar_type(WEFT_I64));
        weft_map_put(&lowerer->wide_sizes, integer, wide);
    }
    return wide;
}

bool futhark_is_known_extent(const Lowerer *lowerer, const WeftValue *value)
{
    if (weft_is_constant(value)) {
        return value->constant.bits <= INT32_MAX;
    }
    return weft_defined_by(value, WEFT_OP_DIM) ||
           is_within(lowerer, weft_map_get(&lowerer->known_extents, value));
}

void futhark_note_extents(Lowerer *lowerer, WeftValues extents)
{
    for (size_t i = 0; i < extents.count; i++) {
        if (!futhark_is_known_extent(lowerer, extents.items[i])) {
            weft_map_put(&lowerer->known_extents, extents.items[i], lowerer->builder.region);
        }
    }
}

void futhark_check(Lowerer *lowerer, WeftValue *condition, const char *message, WeftValues shown)
{
    if (!lowerer->is_unsafe) {
        weft_build_check(&lowerer->builder, condition, message, shown);
    }
}

void futhark_check_fits(Lowerer *lowerer, WeftValue *extent, const char *what)
{
    futhark_check(lowerer,
                  futhark_binary(lowerer, WEFT_OP_LE, extent, futhark_i64(lowerer, INT32_MAX)),
                  weft_format(lowerer->arena, "size {} of %s does not fit in i32", what),
                  WEFT_VALUES(extent));
}

WeftValue *futhark_checked_extent(Lowerer *lowerer, WeftValue *integer, const char *what)
{
    WeftValue *extent = futhark_widen_size(lowerer, integer);
    if (futhark_is_known_extent(lowerer, extent)) {
        return extent;
    }
    futhark_check(lowerer, futhark_binary(lowerer, WEFT_OP_LE, futhark_i64(lowerer, 0), extent),
                  weft_format(lowerer->arena, "negative size {} given to %s", what),
                  WEFT_VALUES(extent));
    if (integer->type->kind == WEFT_U32 || weft_type_bits(integer->type) == 64) {
        futhark_check_fits(lowerer, extent, what);
    }
    futhark_note_extents(lowerer, WEFT_VALUES(extent));
    return extent;
}

WeftValue *futhark_same_extent(Lowerer *lowerer, WeftValue *first, WeftValue *second)
{
    const WeftOp *dim = weft_defined_by(second, WEFT_OP_DIM);
    if (dim && weft_is_extent_of(first, dim->operands.items[0], dim->number)) {
        return weft_bool(lowerer->context, true);
    }
    return futhark_binary(lowerer, WEFT_OP_EQ, first, second);
}

WeftValue *futhark_same_extents(Lowerer *lowerer, WeftValues first, WeftValues second)
{
    WeftValue *agree = weft_bool(lowerer->context, true);
    for (size_t axis = 0; axis < first.count; axis++) {
        agree = futhark_binary(lowerer, WEFT_OP_AND, agree,
                               futhark_same_extent(lowerer, first.items[axis], second.items[axis]));
    }
    return agree;
}

void futhark_check_shape(Lowerer *lowerer, WeftValue *condition, const char *what,
                         WeftValues expected, WeftValues found)
{
    if (weft_is_number(condition, true)) {
        return;
    }
    WeftText holes = {.arena = lowerer->arena};
    for (size_t axis = 0; axis < expected.count; axis++) {
        weft_text_append(&holes, "[{}]");
    }
    const char *shape = weft_text_string(&holes);
    WeftValues shown = weft_values_copy(lowerer->arena, expected);
    weft_values_append(lowerer->arena, &shown, found);
    futhark_check(
        lowerer, condition,
        weft_format(lowerer->arena, "%s: expected shape %s, found %s", what, shape, shape), shown);
}

void futhark_expect_shape(Lowerer *lowerer, const char *what, WeftValues expected, WeftValues found)
{
    futhark_check_shape(lowerer, futhark_same_extents(lowerer, expected, found), what, expected,
                        found);
}

void futhark_expect_length(Lowerer *lowerer, const char *keyword, WeftValue *first,
                           WeftValue *second)
{
    futhark_check(lowerer, futhark_same_extent(lowerer, first, second),
                  weft_format(lowerer->arena, "arrays of lengths {} and {} given to %s", keyword),
                  WEFT_VALUES(first, second));
}
