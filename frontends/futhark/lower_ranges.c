/* Lowering ranges. A stride that is zero or points away from the end gives an empty array. */
#include "frontends/futhark/lower.h"

typedef struct {
    RangeEnd kind;
    WeftValue *first;
    WeftValue *second; /* NULL for a stride of one */
    WeftValue *end;
} Range;

/* With a stride of one and at most 32 bits, the count is a form that bounds checks can use. */
static WeftValue *simple_count(Lowerer *lowerer, Range range)
{
    WeftValue *first = futhark_widen_size(lowerer, range.first);
    WeftValue *end = futhark_widen_size(lowerer, range.end);
    WeftValue *count = range.kind == RANGE_ABOVE ? futhark_exact(lowerer, WEFT_OP_SUB, first, end)
                                                 : futhark_exact(lowerer, WEFT_OP_SUB, end, first);
    if (range.kind == RANGE_THROUGH) {
        count = futhark_exact(lowerer, WEFT_OP_ADD, count, futhark_i64(lowerer, 1));
    }
    if (futhark_is_known_extent(lowerer, count)) {
        return count;
    }
    count = futhark_binary(lowerer, WEFT_OP_MAX, count, futhark_i64(lowerer, 0));
    futhark_check_fits(lowerer, count, "a range");
    return count;
}

/* How far `to` lies from `from` in the given direction. Unsigned, it cannot overflow. */
static WeftValue *distance(Lowerer *lowerer, WeftValue *ascends, WeftValue *from, WeftValue *to)
{
    const WeftType *u64 = weft_scalar_type(WEFT_U64);
    from = weft_build_convert(&lowerer->builder, from, u64);
    to = weft_build_convert(&lowerer->builder, to, u64);
    WeftValue *upward = futhark_binary(lowerer, WEFT_OP_SUB, to, from);
    WeftValue *downward = futhark_binary(lowerer, WEFT_OP_SUB, from, to);
    return weft_build_select(&lowerer->builder, ascends, upward, downward);
}

static WeftValue *has_elements(Lowerer *lowerer, Range range, WeftValue *ascends,
                               WeftValue *descends)
{
    WeftOpcode order = range.kind == RANGE_THROUGH ? WEFT_OP_LE : WEFT_OP_LT;
    WeftValue *upward = futhark_binary(lowerer, WEFT_OP_AND, ascends,
                                       futhark_binary(lowerer, order, range.first, range.end));
    WeftValue *downward = futhark_binary(lowerer, WEFT_OP_AND, descends,
                                         futhark_binary(lowerer, order, range.end, range.first));
    if (range.kind == RANGE_THROUGH) {
        return futhark_binary(lowerer, WEFT_OP_OR, upward, downward);
    }
    return range.kind == RANGE_BELOW ? upward : downward;
}

static WeftValue *general_count(Lowerer *lowerer, Range range)
{
    WeftContext *context = lowerer->context;
    const WeftType *u64 = weft_scalar_type(WEFT_U64);
    WeftValue *one = weft_number(context, u64, 1);
    WeftValue *ascends = weft_bool(context, range.kind != RANGE_ABOVE);
    WeftValue *descends = weft_bool(context, range.kind == RANGE_ABOVE);
    WeftValue *step = one;
    if (range.second) {
        ascends = futhark_binary(lowerer, WEFT_OP_LT, range.first, range.second);
        descends = futhark_binary(lowerer, WEFT_OP_LT, range.second, range.first);
        step = distance(lowerer, ascends, range.first, range.second);
    }
    WeftValue *span = distance(lowerer, ascends, range.first, range.end);
    if (range.kind != RANGE_THROUGH) {
        span = futhark_binary(lowerer, WEFT_OP_SUB, span, one);
    }
    /* The cap keeps a count that is far too large from wrapping round to a small one. */
    WeftValue *steps = futhark_binary(lowerer, WEFT_OP_DIV, span, step);
    steps = futhark_binary(lowerer, WEFT_OP_MIN, steps, weft_number(context, u64, INT64_MAX - 1));
    WeftValue *count =
        futhark_widen_size(lowerer, futhark_binary(lowerer, WEFT_OP_ADD, steps, one));
    count = weft_build_select(&lowerer->builder, has_elements(lowerer, range, ascends, descends),
                              count, futhark_i64(lowerer, 0));
    futhark_check_fits(lowerer, count, "a range");
    return count;
}

static WeftValue *element_at(Lowerer *lowerer, Range range, WeftValue *index)
{
    const WeftType *type = range.first->type;
    WeftOpcode direction = range.kind == RANGE_ABOVE ? WEFT_OP_SUB : WEFT_OP_ADD;
    if (!range.second && type->kind != WEFT_U64) {
        WeftValue *first = futhark_widen_size(lowerer, range.first);
        return weft_build_convert_exact(&lowerer->builder,
                                        futhark_exact(lowerer, direction, first, index), type);
    }
    WeftValue *offset = weft_build_convert(&lowerer->builder, index, type);
    if (!range.second) {
        return futhark_binary(lowerer, direction, range.first, offset);
    }
    WeftValue *stride = futhark_binary(lowerer, WEFT_OP_SUB, range.second, range.first);
    return futhark_binary(lowerer, WEFT_OP_ADD, range.first,
                          futhark_binary(lowerer, WEFT_OP_MUL, offset, stride));
}

WeftValues futhark_lower_range(Lowerer *lowerer, const Term *term)
{
    WeftValues parts = futhark_join(lowerer, futhark_lower_each(lowerer, term->operands));
    Range range = {term->range_end, parts.items[0], parts.count > 2 ? parts.items[2] : NULL,
                   parts.items[1]};
    bool is_simple = !range.second && weft_type_bits(range.first->type) <= 32;
    WeftValue *count = is_simple ? simple_count(lowerer, range) : general_count(lowerer, range);
    futhark_note_extents(lowerer, WEFT_VALUES(count));
    WeftOp *generate = weft_build_generate(&lowerer->builder, WEFT_VALUES(count));
    WeftValue *index = futhark_enter_region(lowerer, generate, 0).items[0];
    futhark_yield(lowerer, WEFT_VALUES(element_at(lowerer, range, index)));
    return weft_finish_generate(generate, WEFT_NO_VALUES);
}
