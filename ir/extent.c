/* Following an extent of an array back to where it was decided. */
#include "ir/ir.h"

static WeftExtent given(WeftValue *value)
{
    return (WeftExtent){.value = value};
}

static WeftExtent same_as(WeftValue *array, size_t axis)
{
    return (WeftExtent){.array = array, .axis = axis};
}

/* One step back, or the same extent if the op that made the array does not tell. */
static WeftExtent step_back(WeftValue *array, size_t axis)
{
    const WeftOp *op = array->op;
    WeftValue **operands = op->operands.items;
    switch (op->opcode) {
    case WEFT_OP_GENERATE:
        return given(weft_generate_extent(op, array->index, axis));
    case WEFT_OP_DATA:
    case WEFT_OP_ALLOC:
        return given(operands[axis]);
    case WEFT_OP_RESHAPE:
        return given(operands[1 + axis]);
    case WEFT_OP_SCAN:
        return axis == 0 ? given(operands[0]) : same_as(operands[1 + array->index], axis - 1);
    case WEFT_OP_ARRAY:
        return axis == 0 ? given(weft_i64(op->context, (int64_t)op->operands.count))
                         : same_as(operands[0], axis - 1);
    case WEFT_OP_FILTER:
        return same_as(op->results.items[0], axis);
    case WEFT_OP_SCATTER:
        return same_as(operands[1 + array->index], axis);
    case WEFT_OP_INDEX:
    case WEFT_OP_VIEW:
        return same_as(operands[0], axis + op->operands.count - 1);
    case WEFT_OP_REQUIRE:
        return same_as(operands[op->operands.count - 1], axis);
    case WEFT_OP_UPDATE:
    case WEFT_OP_THAW:
    case WEFT_OP_FREEZE:
        return same_as(operands[0], axis);
    default:
        return same_as(array, axis);
    }
}

WeftExtent weft_trace_extent(WeftValue *array, size_t axis)
{
    WeftExtent extent = same_as(array, axis);
    while (extent.array && extent.array->op) {
        WeftExtent earlier = step_back(extent.array, extent.axis);
        if (earlier.array == extent.array) {
            break;
        }
        extent = earlier;
    }
    return extent;
}

/* Equal extents that came by different `dim` ops get one description. */
static WeftExtent through_dims(WeftExtent extent)
{
    while (extent.value && weft_defined_by(extent.value, WEFT_OP_DIM)) {
        extent = weft_trace_extent(extent.value->op->operands.items[0], extent.value->op->number);
    }
    return extent;
}

bool weft_is_extent_of(const WeftValue *value, WeftValue *array, size_t axis)
{
    WeftExtent left = through_dims(given((WeftValue *)value));
    WeftExtent right = through_dims(weft_trace_extent(array, axis));
    return left.value == right.value && left.array == right.array && left.axis == right.axis;
}
