/* Rewrites that need to see only an op and the ops that made its operands. */
#include "ir/fold.h"

static WeftValue *fold_index_of_data(const WeftOp *data, WeftValues indices)
{
    uint64_t offset = 0;
    for (size_t axis = 0; axis < indices.count; axis++) {
        uint64_t extent = data->operands.items[axis]->constant.bits;
        if (!weft_is_constant(indices.items[axis]) ||
            indices.items[axis]->constant.bits >= extent) {
            return NULL;
        }
        offset = offset * extent + indices.items[axis]->constant.bits;
    }
    return weft_constant(data->context, data->results.items[0]->type->element,
                         data->data.items[offset]);
}

/* Whether the reshape moves no element: only the outermost extent may differ. */
static bool keeps_rows(const WeftOp *reshape)
{
    WeftValue *source = reshape->operands.items[0];
    if (source->type != reshape->results.items[0]->type) {
        return false;
    }
    for (size_t axis = 1; axis < source->type->rank; axis++) {
        if (!weft_is_extent_of(reshape->operands.items[1 + axis], source, axis)) {
            return false;
        }
    }
    return true;
}

static WeftValue *fold_index_of_reshape(WeftBuilder *builder, const WeftOp *reshape,
                                        WeftValues indices)
{
    WeftValue *source = reshape->operands.items[0];
    WeftValues extents = weft_values_from(reshape->operands, 1);
    if (keeps_rows(reshape)) {
        return weft_build_index(builder, source, indices);
    }
    if (source->type->rank != 1 || indices.count != extents.count) {
        return NULL;
    }
    WeftValue *offset = indices.items[0];
    for (size_t axis = 1; axis < indices.count; axis++) {
        offset = weft_build_exact(builder, WEFT_OP_MUL, offset, extents.items[axis]);
        offset = weft_build_exact(builder, WEFT_OP_ADD, offset, indices.items[axis]);
    }
    return weft_build_index(builder, source, WEFT_VALUES(offset));
}

/* A row of a row is one access to the whole. */
static WeftValue *fold_nested_access(WeftBuilder *builder, const WeftOp *op, const WeftOp *row)
{
    WeftValues operands = weft_values_copy(op->context->arena, row->operands);
    weft_values_append(op->context->arena, &operands, weft_values_from(op->operands, 1));
    return weft_build_value(builder, op->opcode, op->results.items[0]->type, operands);
}

static WeftValue *fold_index(WeftBuilder *builder, const WeftOp *op)
{
    WeftValue *array = op->operands.items[0];
    WeftValues indices = weft_values_from(op->operands, 1);
    const WeftOp *maker = array->op;
    if (!maker || indices.count == 0) {
        return NULL;
    }
    const WeftValue *first = indices.items[0];
    switch (maker->opcode) {
    case WEFT_OP_INDEX:
        return fold_nested_access(builder, op, maker);
    case WEFT_OP_RESHAPE:
        return fold_index_of_reshape(builder, maker, indices);
    case WEFT_OP_DATA:
        return indices.count == array->type->rank ? fold_index_of_data(maker, indices) : NULL;
    case WEFT_OP_ARRAY:
        /* A row would stay in use after the literal had copied it, and so block updates in place.
         */
        if (array->type->rank == 1 && weft_is_constant(first) &&
            first->constant.bits < maker->operands.count) {
            return maker->operands.items[first->constant.bits];
        }
        return NULL;
    default:
        return NULL;
    }
}

static WeftValue *fold_reshape(WeftBuilder *builder, const WeftOp *op)
{
    WeftValue *source = op->operands.items[0];
    if (keeps_rows(op) && weft_is_extent_of(op->operands.items[1], source, 0)) {
        return source;
    }
    const WeftOp *inner = weft_defined_by(source, WEFT_OP_RESHAPE);
    if (inner) {
        return weft_build_reshape(builder, inner->operands.items[0],
                                  weft_values_from(op->operands, 1));
    }
    return NULL;
}

static WeftValue *fold_array(WeftBuilder *builder, const WeftOp *op)
{
    WeftScalars data = {0};
    for (size_t i = 0; i < op->operands.count; i++) {
        if (!weft_is_constant(op->operands.items[i])) {
            return NULL;
        }
        WEFT_PUSH(op->context->arena, &data, op->operands.items[i]->constant);
    }
    WeftValue *length = weft_i64(op->context, (int64_t)data.count);
    return weft_build_data(builder, op->results.items[0]->type->element, WEFT_VALUES(length), data);
}

static WeftValue *fold_dim(WeftBuilder *builder, const WeftOp *op)
{
    WeftValue *array = op->operands.items[0];
    if (weft_trace_extent(array, op->number).array == array) {
        return NULL;
    }
    return weft_build_dim(builder, array, op->number);
}

WeftValue *weft_fold(WeftOp *op)
{
    WeftBuilder builder = weft_builder_before(op);
    if (weft_opcode_has(op->opcode, WEFT_TRAIT_LANEWISE)) {
        return weft_fold_arithmetic(&builder, op);
    }
    const WeftOp *maker = op->operands.count > 0 ? op->operands.items[0]->op : NULL;
    switch (op->opcode) {
    case WEFT_OP_INDEX:
        return fold_index(&builder, op);
    case WEFT_OP_RESHAPE:
        return fold_reshape(&builder, op);
    case WEFT_OP_ARRAY:
        return fold_array(&builder, op);
    case WEFT_OP_DIM:
        return fold_dim(&builder, op);
    case WEFT_OP_FIELD:
        return maker && maker->opcode == WEFT_OP_TUPLE ? maker->operands.items[op->number] : NULL;
    case WEFT_OP_VIEW:
    case WEFT_OP_LOAD:
        return maker && maker->opcode == WEFT_OP_VIEW ? fold_nested_access(&builder, op, maker)
                                                      : NULL;
    default:
        return NULL;
    }
}
