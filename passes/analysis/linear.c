/* Building and adding linear sums. */
#include "passes/analysis/linear.h"

/* How far down an expression to look. Deeper values count as unknowns. */
enum {
    DEEPEST = 6,
};

static const WeftLinear lost = {.lost = true};

WeftLinear weft_linear_constant(int64_t constant)
{
    return (WeftLinear){.constant = constant};
}

static WeftLinear unknown(WeftValue *value, size_t axis)
{
    return (WeftLinear){.terms = {{value, axis, 1}}, .count = 1};
}

static size_t depth_of(const WeftRegion *region)
{
    size_t depth = 0;
    for (; region->owner; region = region->owner->parent) {
        depth++;
    }
    return depth;
}

/* Both are visible at one place, so the region of one lies within that of the other. */
static bool comes_before(WeftTerm a, WeftTerm b)
{
    const WeftValue *first = a.unknown;
    const WeftValue *second = b.unknown;
    if (weft_value_region(first) != weft_value_region(second)) {
        return depth_of(weft_value_region(first)) < depth_of(weft_value_region(second));
    }
    if (first->op != second->op) {
        return !first->op || (second->op && weft_op_precedes(first->op, second->op));
    }
    return first == second ? a.axis < b.axis : first->index < second->index;
}

static bool add_multiple(int64_t *sum, int64_t factor, int64_t amount)
{
    int64_t product = 0;
    return !__builtin_mul_overflow(factor, amount, &product) &&
           !__builtin_add_overflow(*sum, product, sum) && *sum != INT64_MIN;
}

WeftLinear weft_linear_add(WeftLinear a, int64_t factor, WeftLinear b)
{
    WeftLinear sum = weft_linear_constant(a.constant);
    if (a.lost || b.lost || !add_multiple(&sum.constant, factor, b.constant)) {
        return lost;
    }
    size_t i = 0;
    size_t j = 0;
    while (i < a.count || j < b.count) {
        bool takes_a = j == b.count || (i < a.count && !comes_before(b.terms[j], a.terms[i]));
        bool takes_b = i == a.count || (j < b.count && !comes_before(a.terms[i], b.terms[j]));
        WeftTerm term = takes_a ? a.terms[i++] : (WeftTerm){b.terms[j].unknown, b.terms[j].axis, 0};
        if (takes_b && !add_multiple(&term.coefficient, factor, b.terms[j++].coefficient)) {
            return lost;
        }
        if (term.coefficient != 0 && sum.count == WEFT_MAX_TERMS) {
            return lost;
        }
        if (term.coefficient != 0) {
            sum.terms[sum.count++] = term;
        }
    }
    return sum;
}

WeftLinear weft_linear_excess(WeftLinear a, WeftLinear b, int64_t margin)
{
    return weft_linear_add(weft_linear_add(a, -1, b), -1, weft_linear_constant(margin));
}

static WeftLinear decompose(WeftValue *value, size_t depth);

static WeftLinear decompose_extent(WeftValue *array, size_t axis, size_t depth)
{
    WeftExtent extent = weft_trace_extent(array, axis);
    return extent.value ? decompose(extent.value, depth) : unknown(extent.array, extent.axis);
}

static WeftLinear decompose_op(const WeftOp *op, size_t depth)
{
    if (op->opcode == WEFT_OP_CONVERT) {
        return weft_is_integer(op->operands.items[0]->type)
                   ? decompose(op->operands.items[0], depth)
                   : lost;
    }
    if (op->opcode != WEFT_OP_ADD && op->opcode != WEFT_OP_SUB && op->opcode != WEFT_OP_MUL) {
        return lost;
    }
    WeftLinear left = decompose(op->operands.items[0], depth + 1);
    WeftLinear right = decompose(op->operands.items[1], depth + 1);
    if (op->opcode != WEFT_OP_MUL) {
        return weft_linear_add(left, op->opcode == WEFT_OP_ADD ? 1 : -1, right);
    }
    return right.count == 0 && !right.lost
               ? weft_linear_add(weft_linear_constant(0), right.constant, left)
               : lost;
}

static WeftLinear decompose(WeftValue *value, size_t depth)
{
    if (weft_is_constant(value)) {
        bool fits = value->type->kind != WEFT_U64 || value->constant.integer >= 0;
        return fits ? weft_linear_constant(value->constant.integer) : lost;
    }
    const WeftOp *op = value->op;
    if (op && op->opcode == WEFT_OP_DIM) {
        return decompose_extent(op->operands.items[0], op->number, depth);
    }
    bool exact = op && (op->opcode == WEFT_OP_CONVERT ? weft_convert_keeps_value(op)
                                                      : (op->flags & WEFT_FLAG_EXACT));
    WeftLinear sum = exact && depth < DEEPEST ? decompose_op(op, depth) : lost;
    return sum.lost ? unknown(value, 0) : sum;
}

WeftLinear weft_linear(WeftValue *value)
{
    return decompose(value, 0);
}

WeftLinear weft_linear_extent(WeftValue *array, size_t axis)
{
    return decompose_extent(array, axis, 0);
}

WeftLinear weft_linear_unwrapped(const WeftOp *op)
{
    return decompose_op(op, 0);
}
