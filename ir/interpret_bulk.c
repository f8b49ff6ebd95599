/* Interpreting the ops on arrays and buffers. */
#include "ir/interpreter.h"

#include <inttypes.h>

static const WeftType *result_type(const WeftStep *step, size_t index)
{
    return step->op->results.items[index]->type;
}

static void read_integers(const WeftFrame *frame, const WeftStep *step, size_t first, size_t count,
                          int64_t *integers)
{
    for (size_t i = 0; i < count; i++) {
        integers[i] = weft_step_integer(frame, step, first + i);
    }
}

static bool create(WeftFrame *frame, const WeftType *type, const int64_t *extents,
                   WeftRunValue *result)
{
    result->object = weft_bulk_create(frame->machine, type, extents);
    return result->object != NULL;
}

/* An array of `count` rows, each shaped like `row`. */
static bool create_rows(WeftFrame *frame, const WeftType *type, int64_t count, WeftRunValue row,
                        WeftRunValue *result)
{
    int64_t extents[WEFT_MAX_RANK] = {count};
    for (size_t axis = 1; axis < type->rank; axis++) {
        extents[axis] = row.object->items[axis - 1].scalar.integer;
    }
    return create(frame, type, extents, result);
}

static bool write_at(WeftFrame *frame, WeftRunValue bulk, const int64_t *indices, size_t depth,
                     WeftRunValue value)
{
    WeftPlace place;
    return weft_place_find(frame->machine, bulk.object, indices, depth, &place) &&
           weft_place_write(frame->machine, place, value);
}

/* Puts each of the rows into the result of the same number. */
static bool write_rows(WeftFrame *frame, const WeftStep *step, const int64_t *indices, size_t depth,
                       const WeftRunValue *rows)
{
    for (size_t i = 0; i < step->op->results.count; i++) {
        if (!write_at(frame, frame->slots[step->first_result + i], indices, depth, rows[i])) {
            return false;
        }
    }
    return true;
}

static void drop_values(WeftRunValue *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        weft_run_drop(&values[i]);
    }
}

static bool require_count(WeftFrame *frame, int64_t count)
{
    return count >= 0 || weft_run_stop(frame->machine, WEFT_RUN_UNDEFINED,
                                       "the extent %" PRId64 " is negative", count);
}

/* The ops that loop. */

/* Steps to the next index in row-major order; false after the last. */
static bool advance(int64_t *indices, const int64_t *extents, size_t depth)
{
    for (size_t axis = depth; axis-- > 0;) {
        if (++indices[axis] < extents[axis]) {
            return true;
        }
        indices[axis] = 0;
    }
    return false;
}

static bool create_generated(WeftFrame *frame, const WeftStep *step, size_t depth,
                             WeftRunValue *results)
{
    int64_t extents[WEFT_MAX_RANK];
    read_integers(frame, step, 0, depth, extents);
    size_t next_extent = depth;
    for (size_t i = 0; i < step->op->results.count; i++) {
        size_t row_rank = result_type(step, i)->rank - depth;
        read_integers(frame, step, next_extent, row_rank, extents + depth);
        next_extent += row_rank;
        if (!create(frame, result_type(step, i), extents, &results[i])) {
            return false;
        }
    }
    return true;
}

static bool run_generate(WeftFrame *frame, const WeftStep *step, WeftRunValue *results)
{
    const WeftBlock *body = step->blocks[0];
    WeftRunValue *rows = &frame->slots[body->first_yielded];
    size_t depth = step->op->regions[0]->parameters.count;
    int64_t extents[WEFT_MAX_RANK];
    int64_t indices[WEFT_MAX_RANK] = {0};
    read_integers(frame, step, 0, depth, extents);
    bool more = true;
    for (size_t axis = 0; axis < depth; axis++) {
        if (!require_count(frame, extents[axis])) {
            return false;
        }
        more = more && extents[axis] > 0;
    }
    if (!create_generated(frame, step, depth, results)) {
        return false;
    }
    for (; more; more = advance(indices, extents, depth)) {
        for (size_t axis = 0; axis < depth; axis++) {
            frame->slots[body->first_parameter + axis].scalar.integer = indices[axis];
        }
        if (!weft_run_block(frame, body) || !write_rows(frame, step, indices, depth, rows)) {
            return false;
        }
        drop_values(rows, step->op->results.count);
    }
    return true;
}

static bool run_at(WeftFrame *frame, const WeftBlock *body, int64_t index)
{
    frame->slots[body->first_parameter].scalar.integer = index;
    return weft_run_block(frame, body);
}

static bool run_scan(WeftFrame *frame, const WeftStep *step, WeftRunValue *results)
{
    const WeftBlock *body = step->blocks[0];
    WeftRunValue *totals = &frame->slots[body->first_parameter + 1];
    WeftRunValue *next = &frame->slots[body->first_yielded];
    size_t total_count = step->op->results.count;
    int64_t count = weft_step_integer(frame, step, 0);
    weft_step_take(frame, step, 1, total_count, totals);
    for (size_t i = 0; i < total_count; i++) {
        if (!create_rows(frame, result_type(step, i), count, totals[i], &results[i])) {
            return false;
        }
    }
    for (int64_t index = 0; index < count; index++) {
        if (!run_at(frame, body, index) || !write_rows(frame, step, &index, 1, next)) {
            return false;
        }
        for (size_t i = 0; i < total_count; i++) {
            totals[i] = weft_run_move(&next[i]);
        }
    }
    drop_values(totals, total_count);
    return true;
}

static bool run_filter(WeftFrame *frame, const WeftStep *step, WeftRunValue *results)
{
    const WeftBlock *body = step->blocks[0];
    WeftRunValue *yielded = &frame->slots[body->first_yielded];
    size_t result_count = step->op->results.count;
    int64_t count = weft_step_integer(frame, step, 0);
    for (size_t i = 0; i < result_count; i++) {
        if (!create(frame, result_type(step, i), &count, &results[i])) {
            return false;
        }
    }
    int64_t kept = 0;
    for (int64_t index = 0; index < count; index++) {
        if (!run_at(frame, body, index) ||
            (yielded->scalar.bits && !write_rows(frame, step, &kept, 1, yielded + 1))) {
            return false;
        }
        kept += yielded->scalar.integer;
        drop_values(yielded + 1, result_count);
    }
    for (size_t i = 0; i < result_count; i++) {
        results[i].object->items[0].scalar.integer = kept;
        results[i].object->size = (size_t)kept * results[i].object->storage->width;
    }
    return true;
}

static bool run_scatter(WeftFrame *frame, const WeftStep *step, WeftRunValue *results)
{
    const WeftBlock *body = step->blocks[0];
    WeftRunValue *yielded = &frame->slots[body->first_yielded];
    size_t result_count = step->op->results.count;
    int64_t count = weft_step_integer(frame, step, 0);
    weft_step_take(frame, step, 1, result_count, results);
    int64_t length = result_count > 0 ? results[0].object->items[0].scalar.integer : 0;
    for (size_t i = 0; i < result_count; i++) {
        if (results[i].object->items[0].scalar.integer != length) {
            return weft_run_stop(frame->machine, WEFT_RUN_UNDEFINED,
                                 "the arrays differ in length: %" PRId64 " and %" PRId64, length,
                                 results[i].object->items[0].scalar.integer);
        }
        if (!weft_bulk_unshare(frame->machine, &results[i])) {
            return false;
        }
    }
    for (int64_t index = 0; index < count; index++) {
        if (!run_at(frame, body, index)) {
            return false;
        }
        int64_t target = yielded->scalar.integer;
        if (target >= 0 && target < length && !write_rows(frame, step, &target, 1, yielded + 1)) {
            return false;
        }
        drop_values(yielded + 1, result_count);
    }
    return true;
}

/* Whole arrays and buffers. */

static bool run_reshape(WeftFrame *frame, const WeftStep *step, WeftRunValue *result)
{
    int64_t extents[WEFT_MAX_RANK];
    read_integers(frame, step, 1, step->op->operands.count - 1, extents);
    result->object = weft_bulk_reshape(frame->machine, weft_step_operand(frame, step, 0).object,
                                       result_type(step, 0), extents);
    return result->object != NULL;
}

static bool run_array(WeftFrame *frame, const WeftStep *step, WeftRunValue *result)
{
    int64_t count = (int64_t)step->op->operands.count;
    bool running =
        create_rows(frame, result_type(step, 0), count, weft_step_operand(frame, step, 0), result);
    for (int64_t i = 0; running && i < count; i++) {
        running = write_at(frame, *result, &i, 1, weft_step_operand(frame, step, (size_t)i));
    }
    return running;
}

static bool run_alloc(WeftFrame *frame, const WeftStep *step, WeftRunValue *result)
{
    int64_t extents[WEFT_MAX_RANK];
    read_integers(frame, step, 0, step->op->operands.count, extents);
    return create(frame, result_type(step, 0), extents, result);
}

/* A table is made once. The machine's own reference keeps it from being updated in place. */
static bool run_data(WeftFrame *frame, const WeftStep *step, WeftRunValue *result)
{
    WeftMachine *machine = frame->machine;
    result->object = weft_map_get(&machine->data, step->op);
    if (!result->object) {
        if (!run_alloc(frame, step, result)) {
            return false;
        }
        for (size_t i = 0; i < step->op->data.count; i++) {
            result->object->storage->cells[i] = step->op->data.items[i];
        }
        weft_map_put(&machine->data, step->op, result->object);
        WEFT_PUSH(machine->scratch, &machine->data_arrays, result->object);
    }
    result->object->references++;
    return true;
}

/* The rest of a buffer stays in use when a view of it is frozen, so that array is a copy. */
static bool run_freeze(WeftFrame *frame, const WeftStep *step, WeftRunValue *result)
{
    weft_step_take(frame, step, 0, 1, result);
    if (result->object->is_view) {
        return weft_bulk_unshare(frame->machine, result);
    }
    result->object->storage->is_frozen = true;
    return true;
}

/* Elements and rows. */

/* index, view and load. */
static bool run_read(WeftFrame *frame, const WeftStep *step, WeftRunValue *result)
{
    int64_t indices[WEFT_MAX_RANK];
    size_t depth = step->op->operands.count - 1;
    read_integers(frame, step, 1, depth, indices);
    WeftPlace place;
    if (!weft_place_find(frame->machine, weft_step_operand(frame, step, 0).object, indices, depth,
                         &place) ||
        !weft_place_read(frame->machine, place, result_type(step, 0), result)) {
        return false;
    }
    if (step->op->opcode == WEFT_OP_VIEW) {
        result->object->is_view = true;
    }
    return true;
}

/* update and store. */
static bool run_write(WeftFrame *frame, const WeftStep *step, WeftRunValue bulk)
{
    int64_t indices[WEFT_MAX_RANK];
    size_t depth = step->op->operands.count - 2;
    read_integers(frame, step, 2, depth, indices);
    return write_at(frame, bulk, indices, depth, weft_step_operand(frame, step, 1));
}

static bool take_unshared(WeftFrame *frame, const WeftStep *step, WeftRunValue *result)
{
    weft_step_take(frame, step, 0, 1, result);
    return weft_bulk_unshare(frame->machine, result);
}

static bool find_lane(WeftFrame *frame, const WeftStep *step, size_t lane, WeftPlace *place)
{
    const WeftObject *bulk = weft_step_operand(frame, step, 0).object;
    size_t first = step->op->operands.count - bulk->count;
    int64_t indices[WEFT_MAX_RANK] = {0};
    bool are_neighbours = true;
    for (size_t axis = 0; axis < bulk->count; axis++) {
        WeftRunValue index = weft_step_operand(frame, step, first + axis);
        indices[axis] = (index.object ? index.object->items[lane] : index).scalar.integer;
        are_neighbours = are_neighbours && !index.object;
    }
    if (are_neighbours) {
        indices[bulk->count - 1] = (int64_t)((uint64_t)indices[bulk->count - 1] + lane);
    }
    return weft_place_find(frame->machine, bulk, indices, bulk->count, place);
}

/* Loads into the vector's lanes, or stores them. */
static bool move_lanes(WeftFrame *frame, const WeftStep *step, WeftObject *vector)
{
    const WeftType *element = step->op->operands.items[0]->type->element;
    const WeftObject *mask = weft_step_operand(frame, step, 1).object;
    bool running = true;
    for (size_t lane = 0; running && lane < vector->count; lane++) {
        WeftPlace place;
        if (!mask || mask->items[lane].scalar.bits) {
            running = find_lane(frame, step, lane, &place) &&
                      (step->op->opcode == WEFT_OP_LOAD_LANES
                           ? weft_place_read(frame->machine, place, element, &vector->items[lane])
                           : weft_place_write(frame->machine, place, vector->items[lane]));
        }
    }
    return running;
}

static bool uses_frozen_buffer(const WeftFrame *frame, const WeftStep *step)
{
    WeftValues operands = step->op->operands;
    return operands.count > 0 && operands.items[0]->type->kind == WEFT_BUFFER &&
           weft_step_operand(frame, step, 0).object->storage->is_frozen;
}

bool weft_run_bulk_step(WeftFrame *frame, const WeftStep *step)
{
    WeftRunValue *results = &frame->slots[step->first_result];
    if (uses_frozen_buffer(frame, step)) {
        return weft_run_stop(frame->machine, WEFT_RUN_UNDEFINED,
                             "a buffer is used after it was frozen");
    }
    switch (step->op->opcode) {
    case WEFT_OP_GENERATE:
        return run_generate(frame, step, results);
    case WEFT_OP_SCAN:
        return run_scan(frame, step, results);
    case WEFT_OP_FILTER:
        return run_filter(frame, step, results);
    case WEFT_OP_SCATTER:
        return run_scatter(frame, step, results);
    case WEFT_OP_RESHAPE:
        return run_reshape(frame, step, results);
    case WEFT_OP_ARRAY:
        return run_array(frame, step, results);
    case WEFT_OP_DATA:
        return run_data(frame, step, results);
    case WEFT_OP_ALLOC:
        return run_alloc(frame, step, results);
    case WEFT_OP_THAW:
        return take_unshared(frame, step, results);
    case WEFT_OP_FREEZE:
        return run_freeze(frame, step, results);
    case WEFT_OP_INDEX:
    case WEFT_OP_VIEW:
    case WEFT_OP_LOAD:
        return run_read(frame, step, results);
    case WEFT_OP_UPDATE:
        return take_unshared(frame, step, results) && run_write(frame, step, *results);
    case WEFT_OP_STORE:
        return run_write(frame, step, weft_step_operand(frame, step, 0));
    case WEFT_OP_LOAD_LANES:
        results->object = weft_object_create(frame->machine, result_type(step, 0)->lanes);
        return results->object && move_lanes(frame, step, results->object);
    case WEFT_OP_STORE_LANES:
        return move_lanes(frame, step, weft_step_operand(frame, step, 2).object);
    default:
        return weft_run_stop(frame->machine, WEFT_RUN_FAILED,
                             "the interpreter has no rule for `%s`",
                             weft_op_info(step->op->opcode)->spelling);
    }
}
