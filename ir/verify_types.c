/* The verifier's type rules. Most work out, from a few operands, the types that all the operands,
 * results, parameters and yielded values of an op must have, and then compare lists. */
#include "ir/verifier.h"

#include <string.h>

#define TYPES(...)                                  \
    ((WeftTypes){(const WeftType *[]){__VA_ARGS__}, \
                 sizeof((const WeftType *[]){__VA_ARGS__}) / sizeof(const WeftType *), 0})
#define NO_TYPES ((WeftTypes){0})
#define BOOL weft_scalar_type(WEFT_BOOL)
#define I64 weft_scalar_type(WEFT_I64)

typedef bool Rule(WeftVerifier *verifier, const WeftOp *op);

/* Comparing and reporting. */

/* Reports that `what` has the type `found` unless the condition holds. */
static bool require(WeftVerifier *verifier, bool holds, const char *what, const char *expected,
                    const WeftType *found)
{
    return holds || weft_verifier_fault(verifier, "expected %s to be %s, found %s", what, expected,
                                        weft_type_name(verifier->scratch, found));
}

static WeftTypes types_of(WeftVerifier *verifier, WeftValues values)
{
    WeftTypes types = {0};
    for (size_t i = 0; i < values.count; i++) {
        WEFT_PUSH(verifier->scratch, &types, values.items[i]->type);
    }
    return types;
}

static WeftTypes join(WeftVerifier *verifier, WeftTypes first, WeftTypes second)
{
    WeftTypes types = {0};
    for (size_t i = 0; i < first.count + second.count; i++) {
        const WeftType *type = i < first.count ? first.items[i] : second.items[i - first.count];
        WEFT_PUSH(verifier->scratch, &types, type);
    }
    return types;
}

static WeftTypes repeat(WeftVerifier *verifier, const WeftType *type, size_t count)
{
    WeftTypes types = {0};
    for (size_t i = 0; i < count; i++) {
        WEFT_PUSH(verifier->scratch, &types, type);
    }
    return types;
}

static bool expect(WeftVerifier *verifier, const char *what, WeftValues found, WeftTypes expected)
{
    bool equal = found.count == expected.count;
    for (size_t i = 0; equal && i < found.count; i++) {
        equal = found.items[i]->type == expected.items[i];
    }
    if (equal) {
        return true;
    }
    const WeftType *expected_list = weft_tuple_type(verifier->context, expected);
    const WeftType *found_list = weft_tuple_type(verifier->context, types_of(verifier, found));
    return require(verifier, false, what, weft_type_name(verifier->scratch, expected_list),
                   found_list);
}

static bool expect_op(WeftVerifier *verifier, WeftTypes operands, WeftTypes results)
{
    return expect(verifier, "the operands", verifier->op->operands, operands) &&
           expect(verifier, "the results", verifier->op->results, results);
}

static bool expect_region(WeftVerifier *verifier, size_t index, WeftTypes parameters,
                          WeftTypes yielded)
{
    static const char *const parameter_names[] = {"the parameters of its first region",
                                                  "the parameters of its second region"};
    static const char *const yield_names[] = {"what its first region yields",
                                              "what its second region yields"};
    const WeftRegion *region = verifier->op->regions[index];
    return expect(verifier, parameter_names[index], region->parameters, parameters) &&
           expect(verifier, yield_names[index], weft_region_results(region), yielded);
}

static bool has_operands(WeftVerifier *verifier, size_t least)
{
    size_t count = verifier->op->operands.count;
    return count >= least ||
           weft_verifier_fault(verifier, "expected %zu or more operands, found %zu", least, count);
}

static bool has_one_result(WeftVerifier *verifier)
{
    size_t count = verifier->op->results.count;
    return count == 1 || weft_verifier_fault(verifier, "expected 1 result, found %zu", count);
}

static const WeftType *operand_type(const WeftOp *op, size_t index)
{
    return op->operands.items[index]->type;
}

static const WeftType *result_type(const WeftOp *op)
{
    return op->results.items[0]->type;
}

static bool has_kind(WeftVerifier *verifier, const char *what, const WeftType *type,
                     WeftTypeKind kind)
{
    static const char *const names[] = {[WEFT_VECTOR] = "a vector",
                                        [WEFT_TUPLE] = "a tuple",
                                        [WEFT_ARRAY] = "an array",
                                        [WEFT_BUFFER] = "a buffer"};
    return require(verifier, type->kind == kind, what, names[kind], type);
}

static bool starts_with(WeftVerifier *verifier, WeftTypeKind kind)
{
    return has_operands(verifier, 1) &&
           has_kind(verifier, "the first operand", operand_type(verifier->op, 0), kind);
}

static bool starts_with_bulk(WeftVerifier *verifier)
{
    const WeftType *type = operand_type(verifier->op, 0);
    return require(verifier, weft_is_bulk(type), "the first operand", "an array or buffer", type);
}

static bool gives(WeftVerifier *verifier, WeftTypeKind kind)
{
    return has_one_result(verifier) &&
           has_kind(verifier, "the result", result_type(verifier->op), kind);
}

/* Types by themselves. */

static bool holds_only_scalars(const WeftType *type)
{
    for (size_t i = 0; i < type->fields.count; i++) {
        if (!holds_only_scalars(type->fields.items[i])) {
            return false;
        }
    }
    return type->kind == WEFT_TUPLE || weft_is_scalar(type);
}

static bool is_sound(WeftVerifier *verifier, const WeftType *type)
{
    if (type->kind == WEFT_VECTOR) {
        bool lanes_fit = type->lanes >= 2 && type->lanes <= WEFT_MAX_LANES &&
                         (type->lanes & (type->lanes - 1)) == 0;
        return require(verifier, lanes_fit && weft_is_scalar(type->element), "a vector",
                       "2, 4, 8, 16, 32 or 64 scalars", type);
    }
    if (weft_is_bulk(type)) {
        const WeftType *element = type->element;
        return require(verifier, type->rank >= 1 && type->rank <= WEFT_MAX_RANK, "a rank",
                       "from 1 to 32", type) &&
               require(verifier, element->kind == WEFT_VECTOR || holds_only_scalars(element),
                       "an element", "a scalar, a tuple of scalars or a vector", element) &&
               weft_verify_type(verifier, element);
    }
    for (size_t i = 0; i < type->fields.count; i++) {
        if (!weft_verify_type(verifier, type->fields.items[i])) {
            return false;
        }
    }
    return true;
}

bool weft_verify_type(WeftVerifier *verifier, const WeftType *type)
{
    if (!type) {
        return weft_verifier_fault(verifier, "a type is missing");
    }
    if (weft_is_scalar(type) || weft_map_get(&verifier->sound_types, type)) {
        return true;
    }
    weft_map_put(&verifier->sound_types, type, type);
    return is_sound(verifier, type);
}

/* Arithmetic. */

static bool is_numeric(const WeftType *type)
{
    return weft_is_integer(type) || weft_is_float(type);
}

static bool is_logical(const WeftType *type)
{
    return weft_is_integer(type) || type->kind == WEFT_BOOL;
}

static bool verify_exact(WeftVerifier *verifier, const WeftOp *op, const WeftType *type)
{
    return require(verifier,
                   !(op->flags & WEFT_FLAG_EXACT) || weft_is_integer(weft_lane_type(type)),
                   "the values of an `exact` op", "integers", type);
}

static bool verify_arithmetic(WeftVerifier *verifier, const WeftOp *op)
{
    static const struct {
        bool (*admits)(const WeftType *lane);
        const char *description;
    } signatures[] = {
        [WEFT_SIGNATURE_NUMERIC] = {is_numeric, "integers or floats"},
        [WEFT_SIGNATURE_INTEGER] = {weft_is_integer, "integers"},
        [WEFT_SIGNATURE_FLOAT] = {weft_is_float, "floats"},
        [WEFT_SIGNATURE_LOGICAL] = {is_logical, "integers or bool"},
        [WEFT_SIGNATURE_COMPARE] = {weft_is_scalar, "scalars or vectors"},
    };
    WeftSignature signature = weft_op_info(op->opcode)->signature;
    const WeftType *type = operand_type(op, 0);
    const WeftType *result = signature == WEFT_SIGNATURE_COMPARE
                                 ? weft_type_shaped_like(verifier->context, BOOL, type)
                                 : type;
    return require(verifier, signatures[signature].admits(weft_lane_type(type)), "the operands",
                   signatures[signature].description, type) &&
           expect_op(verifier, repeat(verifier, type, op->operands.count), TYPES(result)) &&
           verify_exact(verifier, op, type);
}

static bool verify_select(WeftVerifier *verifier, const WeftOp *op)
{
    const WeftType *type = operand_type(op, 1);
    const WeftType *condition = weft_type_shaped_like(verifier->context, BOOL, type);
    return require(verifier, weft_is_scalar(weft_lane_type(type)), "the choices",
                   "scalars or vectors", type) &&
           expect_op(verifier, TYPES(condition, type, type), TYPES(type));
}

static bool verify_convert(WeftVerifier *verifier, const WeftOp *op)
{
    if (!has_one_result(verifier)) {
        return false;
    }
    const WeftType *from = operand_type(op, 0);
    const WeftType *to = result_type(op);
    return require(verifier, weft_is_scalar(weft_lane_type(from)), "the operand",
                   "a scalar or a vector", from) &&
           require(verifier, weft_is_scalar(weft_lane_type(to)) && to->lanes == from->lanes,
                   "the result", "as many scalars as the operand", to) &&
           verify_exact(verifier, op, from) && verify_exact(verifier, op, to);
}

static bool verify_bitcast(WeftVerifier *verifier, const WeftOp *op)
{
    if (!verify_convert(verifier, op)) {
        return false;
    }
    const WeftType *from = weft_lane_type(operand_type(op, 0));
    const WeftType *to = weft_lane_type(result_type(op));
    return require(verifier, is_numeric(from), "the operand", "numeric", from) &&
           require(verifier, is_numeric(to) && weft_type_bits(to) == weft_type_bits(from),
                   "the result", "numeric and as wide as the operand", to);
}

/* Tuples and control. */

static bool verify_tuple(WeftVerifier *verifier, const WeftOp *op)
{
    WeftTypes fields = types_of(verifier, op->operands);
    return expect_op(verifier, fields, TYPES(weft_tuple_type(verifier->context, fields)));
}

static bool number_is_below(WeftVerifier *verifier, size_t limit)
{
    size_t number = verifier->op->number;
    return number < limit ||
           weft_verifier_fault(verifier, "expected a number below %zu, found %zu", limit, number);
}

static bool verify_field(WeftVerifier *verifier, const WeftOp *op)
{
    const WeftType *tuple = operand_type(op, 0);
    return starts_with(verifier, WEFT_TUPLE) && number_is_below(verifier, tuple->fields.count) &&
           expect_op(verifier, TYPES(tuple), TYPES(tuple->fields.items[op->number]));
}

static bool verify_opaque(WeftVerifier *verifier, const WeftOp *op)
{
    return expect(verifier, "the results", op->results, TYPES(operand_type(op, 0)));
}

/* The owner of the region checks the operands. */
static bool verify_yield(WeftVerifier *verifier, const WeftOp *op)
{
    return expect(verifier, "the results", op->results, NO_TYPES);
}

static bool verify_if(WeftVerifier *verifier, const WeftOp *op)
{
    WeftTypes results = types_of(verifier, op->results);
    return expect_op(verifier, TYPES(BOOL), results) &&
           expect_region(verifier, 0, NO_TYPES, results) &&
           expect_region(verifier, 1, NO_TYPES, results);
}

/* The regions of for, reduce and scan. */
static bool expect_fold(WeftVerifier *verifier, WeftTypes carried)
{
    return expect_region(verifier, 0, join(verifier, TYPES(I64), carried), carried) &&
           (verifier->op->region_count == 1 ||
            expect_region(verifier, 1, join(verifier, carried, carried), carried));
}

static bool verify_fold(WeftVerifier *verifier, const WeftOp *op)
{
    WeftTypes carried = types_of(verifier, op->results);
    return expect_op(verifier, join(verifier, TYPES(I64, I64), carried), carried) &&
           expect_fold(verifier, carried);
}

static bool verify_while(WeftVerifier *verifier, const WeftOp *op)
{
    WeftTypes carried = types_of(verifier, op->results);
    return expect_op(verifier, carried, carried) &&
           expect_region(verifier, 0, carried, TYPES(BOOL)) &&
           expect_region(verifier, 1, carried, carried);
}

static bool verify_forall(WeftVerifier *verifier, const WeftOp *op)
{
    WeftTypes operands = op->opcode == WEFT_OP_PARALLEL
                             ? TYPES(I64, I64, weft_scalar_type(WEFT_F64))
                             : TYPES(I64, I64);
    return expect_op(verifier, operands, NO_TYPES) &&
           expect_region(verifier, 0, TYPES(I64), NO_TYPES);
}

static bool verify_call(WeftVerifier *verifier, const WeftOp *op)
{
    return expect_op(verifier, types_of(verifier, op->callee->body->parameters),
                     op->callee->result_types);
}

static bool verify_check(WeftVerifier *verifier, const WeftOp *op)
{
    size_t holes = 0;
    for (const char *hole = strstr(op->text, "{}"); hole; hole = strstr(hole + 2, "{}")) {
        holes++;
    }
    if (op->operands.count != holes + 1) {
        return weft_verifier_fault(verifier,
                                   "expected a condition and %zu integers, one for each {}, but "
                                   "found %zu operands",
                                   holes, op->operands.count);
    }
    WeftTypes shown = types_of(verifier, weft_values_from(op->operands, 1));
    for (size_t i = 0; i < shown.count; i++) {
        if (!require(verifier, weft_is_integer(shown.items[i]), "what is shown", "an integer",
                     shown.items[i])) {
            return false;
        }
    }
    return expect_op(verifier, join(verifier, TYPES(BOOL), shown), NO_TYPES);
}

static bool verify_check_index(WeftVerifier *verifier, const WeftOp *op)
{
    (void)op;
    return expect_op(verifier, TYPES(I64, I64), NO_TYPES);
}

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

bool weft_verify_op_types(WeftVerifier *verifier, const WeftOp *op)
{
    static Rule *const special_rules[WEFT_OPCODE_COUNT] = {
        [WEFT_OP_SELECT] = verify_select,
        [WEFT_OP_CONVERT] = verify_convert,
        [WEFT_OP_BITCAST] = verify_bitcast,
        [WEFT_OP_TUPLE] = verify_tuple,
        [WEFT_OP_FIELD] = verify_field,
        [WEFT_OP_OPAQUE] = verify_opaque,
        [WEFT_OP_YIELD] = verify_yield,
        [WEFT_OP_IF] = verify_if,
        [WEFT_OP_FOR] = verify_fold,
        [WEFT_OP_WHILE] = verify_while,
        [WEFT_OP_CALL] = verify_call,
        [WEFT_OP_CHECK] = verify_check,
        [WEFT_OP_CHECK_INDEX] = verify_check_index,
        [WEFT_OP_GENERATE] = verify_generate,
        [WEFT_OP_REDUCE] = verify_fold,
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
        [WEFT_OP_FORALL] = verify_forall,
        [WEFT_OP_PARALLEL] = verify_forall,
        [WEFT_OP_RETAIN] = verify_counting,
        [WEFT_OP_RELEASE] = verify_counting,
        [WEFT_OP_SPLAT] = verify_vector,
        [WEFT_OP_PACK] = verify_vector,
        [WEFT_OP_LANE] = verify_lane,
        [WEFT_OP_ANY] = verify_any,
        [WEFT_OP_LOAD_LANES] = verify_load_lanes,
        [WEFT_OP_STORE_LANES] = verify_store_lanes,
    };
    if (weft_op_info(op->opcode)->signature != WEFT_SIGNATURE_SPECIAL) {
        return verify_arithmetic(verifier, op);
    }
    Rule *rule = special_rules[op->opcode];
    return rule ? rule(verifier, op)
                : weft_verifier_fault(verifier, "the verifier has no rule for it");
}

/* Functions. */

static bool verify_ports(WeftVerifier *verifier, WeftPorts ports, WeftTypes types, const char *what)
{
    size_t covered = 0;
    for (size_t i = 0; i < ports.count; i++) {
        if (!ports.items[i].opaque_type && ports.items[i].value_count != 1) {
            return weft_verifier_fault(verifier, "a port that is not opaque must cover one value");
        }
        covered += ports.items[i].value_count;
    }
    if (covered != types.count) {
        return weft_verifier_fault(verifier, "expected ports for %zu %s, found them for %zu",
                                   types.count, what, covered);
    }
    for (size_t i = 0; i < types.count; i++) {
        const WeftType *type = types.items[i];
        if (!require(verifier, weft_is_scalar(type->kind == WEFT_ARRAY ? type->element : type),
                     "the values of an entry point", "scalars or arrays of scalars", type)) {
            return false;
        }
    }
    return true;
}

static bool has_own_entry_name(WeftVerifier *verifier, const WeftFunction *function)
{
    for (WeftFunction **other = verifier->module->functions.items; *other != function; other++) {
        if ((*other)->entry_name && strcmp((*other)->entry_name, function->entry_name) == 0) {
            return weft_verifier_fault(verifier, "@%s is the entry point \"%s\" too",
                                       (*other)->name, function->entry_name);
        }
    }
    return true;
}

bool weft_verify_function_types(WeftVerifier *verifier, const WeftFunction *function)
{
    if (!expect(verifier, "what it yields", weft_region_results(function->body),
                function->result_types)) {
        return false;
    }
    if (!function->entry_name) {
        return (function->inputs.count == 0 && function->outputs.count == 0) ||
               weft_verifier_fault(verifier, "it has ports but is not an entry point");
    }
    WeftTypes parameters = types_of(verifier, function->body->parameters);
    return has_own_entry_name(verifier, function) &&
           verify_ports(verifier, function->inputs, parameters, "parameters") &&
           verify_ports(verifier, function->outputs, function->result_types, "results");
}
