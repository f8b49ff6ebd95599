/* The type rules of the ops on arrays, buffers and vectors. */
#include "ir/verify_rules.h"

/* Arrays and buffers. */

/* What `depth` indices select from each result, all of which must be arrays of that rank or more.
 */
static bool rows_of_results(WeftVerifier *verifier, size_t depth, WeftTypes *rows)
{
    WeftValues results = verifier->op->results;
    for (size_t i = 0; i < results.count; i++) {
        const WeftType *type = results.items[i]->type;
        if (!require(verifier, type->kind == WEFT_ARRAY && type->rank >= depth, "each result",
                     "an array with a dimension for each index", type)) {
            return false;
        }
        const WeftType *row = weft_indexed_type(verifier->context, type, depth);
        WEFT_PUSH(verifier->scratch, rows, row);
    }
    return true;
}

static bool verify_generate(WeftVerifier *verifier, const WeftOp *op)
{
    size_t depth = op->regions[0]->parameters.count;
    if (depth == 0 || depth > WEFT_MAX_RANK) {
        return weft_verifier_fault(verifier, "expected 1 to %d indices, found %zu", WEFT_MAX_RANK,
                                   depth);
    }
    WeftTypes rows = {0};
    if (!rows_of_results(verifier, depth, &rows)) {
        return false;
    }
    size_t extent_count = depth;
    for (size_t i = 0; i < rows.count; i++) {
        extent_count += rows.items[i]->rank;
    }
    return expect_region(verifier, 0, repeat(verifier, I64, depth), rows) &&
           expect(verifier, "the extents", op->operands, repeat(verifier, I64, extent_count));
}

static bool verify_scan(WeftVerifier *verifier, const WeftOp *op)
{
    WeftTypes rows = {0};
    return rows_of_results(verifier, 1, &rows) &&
           expect(verifier, "the operands", op->operands, join(verifier, TYPES(I64), rows)) &&
           expect_fold(verifier, rows);
}

static bool verify_filter(WeftVerifier *verifier, const WeftOp *op)
{
    for (size_t i = 0; i < op->results.count; i++) {
        const WeftType *type = op->results.items[i]->type;
        if (!require(verifier, type->rank == 1, "each result", "an array of rank 1", type)) {
            return false;
        }
    }
    WeftTypes rows = {0};
    return rows_of_results(verifier, 1, &rows) &&
           expect(verifier, "the operands", op->operands, TYPES(I64)) &&
           expect_region(verifier, 0, TYPES(I64), join(verifier, TYPES(BOOL), rows));
}

static bool verify_scatter(WeftVerifier *verifier, const WeftOp *op)
{
    WeftTypes arrays = types_of(verifier, op->results);
    WeftTypes rows = {0};
    return rows_of_results(verifier, 1, &rows) &&
           expect_op(verifier, join(verifier, TYPES(I64), arrays), arrays) &&
           expect_region(verifier, 0, TYPES(I64), join(verifier, TYPES(I64), rows));
}

/* The operands from `first` on index the first operand, and there are `least` to `most` of them. */
static bool has_indices(WeftVerifier *verifier, size_t first, size_t least, size_t most)
{
    if (!has_operands(verifier, first)) {
        return false;
    }
    WeftValues indices = weft_values_from(verifier->op->operands, first);
    if (indices.count < least || indices.count > most) {
        const WeftType *type = operand_type(verifier->op, 0);
        return weft_verifier_fault(verifier, "expected %zu to %zu indices into %s, found %zu",
                                   least, most, weft_type_name(verifier->scratch, type),
                                   indices.count);
    }
    return expect(verifier, "the indices", indices, repeat(verifier, I64, indices.count));
}

/* index, view and load. */
static bool verify_read(WeftVerifier *verifier, const WeftOp *op)
{
    if (!starts_with(verifier, op->opcode == WEFT_OP_INDEX ? WEFT_ARRAY : WEFT_BUFFER)) {
        return false;
    }
    const WeftType *type = operand_type(op, 0);
    size_t least = op->opcode == WEFT_OP_LOAD ? type->rank : 1;
    size_t most = op->opcode == WEFT_OP_VIEW ? type->rank - 1 : type->rank;
    return has_indices(verifier, 1, least, most) &&
           expect(verifier, "the results", op->results,
                  TYPES(weft_indexed_type(verifier->context, type, op->operands.count - 1)));
}

/* update and store. */
static bool verify_write(WeftVerifier *verifier, const WeftOp *op)
{
    bool is_update = op->opcode == WEFT_OP_UPDATE;
    if (!starts_with(verifier, is_update ? WEFT_ARRAY : WEFT_BUFFER)) {
        return false;
    }
    const WeftType *type = operand_type(op, 0);
    if (!has_indices(verifier, 2, is_update ? 1 : 0, type->rank)) {
        return false;
    }
    size_t rank = type->rank - (op->operands.count - 2);
    return expect(verifier, "the value", weft_values_slice(op->operands, 1, 1),
                  TYPES(weft_array_type(verifier->context, type->element, rank))) &&
           expect(verifier, "the results", op->results, is_update ? TYPES(type) : NO_TYPES);
}

static bool verify_dim(WeftVerifier *verifier, const WeftOp *op)
{
    return starts_with_bulk(verifier) && number_is_below(verifier, operand_type(op, 0)->rank) &&
           expect(verifier, "the results", op->results, TYPES(I64));
}

/* The operands from `first` on are the extents of the one result. */
static bool has_extents(WeftVerifier *verifier, size_t first)
{
    const WeftOp *op = verifier->op;
    return expect(verifier, "the extents", weft_values_from(op->operands, first),
                  repeat(verifier, I64, result_type(op)->rank));
}

static bool verify_reshape(WeftVerifier *verifier, const WeftOp *op)
{
    return starts_with(verifier, WEFT_ARRAY) && gives(verifier, WEFT_ARRAY) &&
           require(verifier, result_type(op)->element == operand_type(op, 0)->element, "the result",
                   "an array of the same elements", result_type(op)) &&
           has_extents(verifier, 1);
}

static bool verify_array(WeftVerifier *verifier, const WeftOp *op)
{
    if (!has_operands(verifier, 1) || !gives(verifier, WEFT_ARRAY)) {
        return false;
    }
    const WeftType *row = weft_indexed_type(verifier->context, result_type(op), 1);
    return expect(verifier, "the operands", op->operands,
                  repeat(verifier, row, op->operands.count));
}

static bool verify_data(WeftVerifier *verifier, const WeftOp *op)
{
    if (!gives(verifier, WEFT_ARRAY) || !has_extents(verifier, 0)) {
        return false;
    }
    /* A double cannot overflow into a false match, and is exact for any count that fits memory. */
    double count = 1;
    for (size_t i = 0; i < op->operands.count; i++) {
        const WeftValue *extent = op->operands.items[i];
        if (!weft_is_constant(extent) || extent->constant.integer < 0) {
            return weft_verifier_fault(verifier, "extent %zu is negative or not a constant", i);
        }
        count *= (double)extent->constant.integer;
    }
    if (count != (double)op->data.count) {
        return weft_verifier_fault(verifier, "expected %.0f scalars, found %zu", count,
                                   op->data.count);
    }
    return require(verifier, weft_is_scalar(result_type(op)->element), "the result",
                   "an array of scalars", result_type(op));
}

static bool verify_alloc(WeftVerifier *verifier, const WeftOp *op)
{
    (void)op;
    return gives(verifier, WEFT_BUFFER) && has_extents(verifier, 0);
}

static bool verify_thaw(WeftVerifier *verifier, const WeftOp *op)
{
    const WeftType *array = operand_type(op, 0);
    return starts_with(verifier, WEFT_ARRAY) &&
           expect(verifier, "the results", op->results,
                  TYPES(weft_buffer_type(verifier->context, array->element, array->rank)));
}

static bool verify_freeze(WeftVerifier *verifier, const WeftOp *op)
{
    const WeftType *buffer = operand_type(op, 0);
    return starts_with(verifier, WEFT_BUFFER) &&
           expect(verifier, "the results", op->results,
                  TYPES(weft_array_type(verifier->context, buffer->element, buffer->rank)));
}

static bool verify_counting(WeftVerifier *verifier, const WeftOp *op)
{
    return starts_with_bulk(verifier) && expect(verifier, "the results", op->results, NO_TYPES);
}

/* Vectors. */

/* splat and pack. */
static bool verify_vector(WeftVerifier *verifier, const WeftOp *op)
{
    if (!gives(verifier, WEFT_VECTOR)) {
        return false;
    }
    const WeftType *vector = result_type(op);
    size_t count = op->opcode == WEFT_OP_SPLAT ? 1 : vector->lanes;
    return expect(verifier, "the operands", op->operands, repeat(verifier, vector->element, count));
}

static bool verify_lane(WeftVerifier *verifier, const WeftOp *op)
{
    const WeftType *vector = operand_type(op, 0);
    return starts_with(verifier, WEFT_VECTOR) &&
           expect_op(verifier, TYPES(vector, I64), TYPES(vector->element));
}

static bool verify_any(WeftVerifier *verifier, const WeftOp *op)
{
    const WeftType *mask = weft_type_shaped_like(verifier->context, BOOL, operand_type(op, 0));
    return starts_with(verifier, WEFT_VECTOR) && expect_op(verifier, TYPES(mask), TYPES(BOOL));
}

/* The bulk value, the mask, and the indices from `first` on, by which `vector` is moved. */
static bool verify_lanes(WeftVerifier *verifier, const WeftType *vector, size_t first)
{
    const WeftOp *op = verifier->op;
    const WeftType *bulk = operand_type(op, 0);
    const WeftValue *mask = op->operands.items[1];
    if (op->operands.count - first != bulk->rank) {
        return weft_verifier_fault(verifier, "expected %zu indices, found %zu", bulk->rank,
                                   op->operands.count - first);
    }
    for (size_t i = first; i < op->operands.count; i++) {
        const WeftType *index = operand_type(op, i);
        WeftTypeKind lane = weft_lane_type(index)->kind;
        bool varies = index->lanes == vector->lanes && (lane == WEFT_I32 || lane == WEFT_I64);
        if (!require(verifier, index == I64 || varies, "an index",
                     "i64, or an i32 or i64 for each lane", index)) {
            return false;
        }
    }
    bool is_full = mask->type == BOOL && weft_is_number(mask, 1);
    bool is_mask = mask->type == weft_type_shaped_like(verifier->context, BOOL, vector);
    return require(verifier, is_full || is_mask, "the mask", "`true`, or a bool for each lane",
                   mask->type) &&
           require(verifier, vector->element == bulk->element, "the vector",
                   "of the first operand's elements", vector);
}

static bool verify_load_lanes(WeftVerifier *verifier, const WeftOp *op)
{
    return has_operands(verifier, 3) && starts_with_bulk(verifier) &&
           gives(verifier, WEFT_VECTOR) && verify_lanes(verifier, result_type(op), 2);
}

static bool verify_store_lanes(WeftVerifier *verifier, const WeftOp *op)
{
    return has_operands(verifier, 4) && starts_with(verifier, WEFT_BUFFER) &&
           has_kind(verifier, "the third operand", operand_type(op, 2), WEFT_VECTOR) &&
           verify_lanes(verifier, operand_type(op, 2), 3) &&
           expect(verifier, "the results", op->results, NO_TYPES);
}

Rule *weft_bulk_rule(WeftOpcode opcode)
{
    static Rule *const rules[WEFT_OPCODE_COUNT] = {
        [WEFT_OP_GENERATE] = verify_generate,
        [WEFT_OP_SCAN] = verify_scan,
        [WEFT_OP_FILTER] = verify_filter,
        [WEFT_OP_SCATTER] = verify_scatter,
        [WEFT_OP_INDEX] = verify_read,
        [WEFT_OP_UPDATE] = verify_write,
        [WEFT_OP_DIM] = verify_dim,
        [WEFT_OP_RESHAPE] = verify_reshape,
        [WEFT_OP_ARRAY] = verify_array,
        [WEFT_OP_DATA] = verify_data,
        [WEFT_OP_ALLOC] = verify_alloc,
        [WEFT_OP_THAW] = verify_thaw,
        [WEFT_OP_FREEZE] = verify_freeze,
        [WEFT_OP_VIEW] = verify_read,
        [WEFT_OP_LOAD] = verify_read,
        [WEFT_OP_STORE] = verify_write,
        [WEFT_OP_RETAIN] = verify_counting,
        [WEFT_OP_RELEASE] = verify_counting,
        [WEFT_OP_SPLAT] = verify_vector,
        [WEFT_OP_PACK] = verify_vector,
        [WEFT_OP_LANE] = verify_lane,
        [WEFT_OP_ANY] = verify_any,
        [WEFT_OP_LOAD_LANES] = verify_load_lanes,
        [WEFT_OP_STORE_LANES] = verify_store_lanes,
    };
    return rules[opcode];
}
