/* Arrays and buffers in C: a struct of the counted block, the first element, and the extents. */
#include "backends/emitter.h"

#include <assert.h>

/* The row-major offset that the indices give, with missing ones taken as 0.
 * Of an index that is a vector, it takes the lane in the C variable `lane`. */
static const char *offset_of(WeftEmitter *emitter, const WeftValue *array, WeftValues indices)
{
    const char *name = weft_c_value(emitter, array);
    const char *offset = indices.count > 0 ? weft_c_lane(emitter, indices.items[0], "lane") : "0";
    for (size_t axis = 1; axis < array->type->rank; axis++) {
        offset = weft_c_format(emitter, "%s * %s.extent[%zu]",
                               weft_c_parenthesized(emitter, offset), name, axis);
        if (axis < indices.count) {
            const char *index = weft_c_lane(emitter, indices.items[axis], "lane");
            offset =
                weft_c_format(emitter, "%s + %s", offset, weft_c_parenthesized(emitter, index));
        }
    }
    return offset;
}

static const char *element_of(WeftEmitter *emitter, const WeftValue *array, WeftValues indices)
{
    return weft_c_format(emitter, "%s.at[%s]", weft_c_value(emitter, array),
                         offset_of(emitter, array, indices));
}

static const char *address_of(WeftEmitter *emitter, const WeftValue *array, WeftValues indices)
{
    if (indices.count == 0) {
        return weft_c_format(emitter, "%s.at", weft_c_value(emitter, array));
    }
    return weft_c_format(emitter, "&%s", element_of(emitter, array, indices));
}

/* The extents from one axis on, with commas between. */
static const char *extents_of(WeftEmitter *emitter, const WeftValue *array, size_t first_axis)
{
    WeftText list = {.arena = emitter->arena};
    for (size_t axis = first_axis; axis < array->type->rank; axis++) {
        weft_text_printf(&list, "%s%s.extent[%zu]", axis > first_axis ? ", " : "",
                         weft_c_value(emitter, array), axis);
    }
    return weft_text_string(&list);
}

/* It never takes the struct's address, which would keep the struct out of registers. */
static const char *count_of(WeftEmitter *emitter, const WeftValue *array)
{
    WeftText product = {.arena = emitter->arena};
    for (size_t axis = 0; axis < array->type->rank; axis++) {
        weft_text_printf(&product, "%s(size_t)%s.extent[%zu]", axis > 0 ? " * " : "",
                         weft_c_value(emitter, array), axis);
    }
    return weft_text_string(&product);
}

static void emit_copy(WeftEmitter *emitter, const char *address, const WeftValue *source)
{
    const char *name = weft_c_value(emitter, source);
    weft_c_line(emitter, "memcpy(%s, %s.at, %s * sizeof *%s.at);", address, name,
                count_of(emitter, source), name);
}

static bool are_neighbours(WeftValues indices)
{
    for (size_t i = 0; i < indices.count; i++) {
        if (indices.items[i]->type->kind == WEFT_VECTOR) {
            return false;
        }
    }
    return true;
}

static bool moves_whole_vector(const WeftEmitter *emitter, const WeftType *vector,
                               WeftValues indices)
{
    return are_neighbours(indices) && !weft_c_is_oversized(emitter->file, vector);
}

/* The element that the lane in the C variable `lane` reads or writes. */
static const char *element_of_lane(WeftEmitter *emitter, const WeftValue *array, WeftValues indices)
{
    const char *offset = offset_of(emitter, array, indices);
    if (are_neighbours(indices)) {
        offset = weft_c_format(emitter, "%s + lane", weft_c_parenthesized(emitter, offset));
    }
    return weft_c_format(emitter, "%s.at[%s]", weft_c_value(emitter, array), offset);
}

/* How a vector's lanes lie in memory: a bool is one byte, 0 or 1. */
static const WeftType *stored_type(WeftEmitter *emitter, const WeftType *vector)
{
    if (vector->element->kind != WEFT_BOOL) {
        return vector;
    }
    return weft_vector_type(emitter->file->context, weft_scalar_type(WEFT_I8), vector->lanes);
}

static const char *load_neighbours(WeftEmitter *emitter, const WeftOp *op)
{
    const WeftValue *source = op->operands.items[0];
    const WeftValue *mask = op->operands.items[1];
    WeftValues indices = weft_values_from(op->operands, 2);
    const WeftType *type = op->results.items[0]->type;
    const WeftType *stored = stored_type(emitter, type);
    const char *suffix = weft_c_type_suffix(emitter->file, stored);
    const char *loaded = NULL;
    if (weft_is_constant(mask)) {
        loaded =
            weft_c_format(emitter, "wf_load_%s(%s)", suffix, address_of(emitter, source, indices));
    } else {
        loaded = weft_c_format(emitter, "wf_load_masked_%s(%s.at, %s, %s, %s)", suffix,
                               weft_c_value(emitter, source), offset_of(emitter, source, indices),
                               count_of(emitter, source), weft_c_mask_for(emitter, mask, stored));
    }
    return stored == type
               ? loaded
               : weft_c_mask_from(emitter, weft_c_format(emitter, "%s != 0", loaded), stored);
}

const char *weft_c_access_expression(WeftEmitter *emitter, const WeftOp *op)
{
    switch (op->opcode) {
    case WEFT_OP_DIM:
        return weft_c_format(emitter, "%s.extent[%zu]",
                             weft_c_value(emitter, op->operands.items[0]), op->number);
    case WEFT_OP_INDEX:
    case WEFT_OP_LOAD:
        if (weft_op_is_view(op)) {
            return NULL;
        }
        return element_of(emitter, op->operands.items[0], weft_values_from(op->operands, 1));
    case WEFT_OP_LOAD_LANES:
        return moves_whole_vector(emitter, op->results.items[0]->type,
                                  weft_values_from(op->operands, 2))
                   ? load_neighbours(emitter, op)
                   : NULL;
    default:
        return NULL;
    }
}

/* Runs the statement for each lane in the mask. */
static void emit_for_lanes(WeftEmitter *emitter, const WeftValue *mask, size_t lanes,
                           const char *statement)
{
    if (weft_is_constant(mask)) {
        weft_c_line(emitter, "WF_EACH_LANE(%zu) {", lanes);
        weft_c_line(emitter, "%s;", statement);
    } else {
        weft_c_line(emitter, "for (int lane = 0; lane < %zu; lane++) {", lanes);
        weft_c_line(emitter, "if (%s) {", weft_c_lane(emitter, mask, "lane"));
        weft_c_line(emitter, "%s;", statement);
        weft_c_line(emitter, "}");
    }
    weft_c_line(emitter, "}");
}

static void emit_gather(WeftEmitter *emitter, const WeftOp *op)
{
    const WeftType *type = op->results.items[0]->type;
    const char *element =
        element_of_lane(emitter, op->operands.items[0], weft_values_from(op->operands, 2));
    const char *name = weft_c_declare(emitter, op->results.items[0], NULL);
    const char *sign = type->element->kind == WEFT_BOOL ? "-" : "";
    emit_for_lanes(emitter, op->operands.items[1], type->lanes,
                   weft_c_format(emitter, "%s[lane] = %s%s", name, sign, element));
}

static void emit_store_lanes(WeftEmitter *emitter, const WeftOp *op)
{
    const WeftValue *buffer = op->operands.items[0];
    const WeftValue *mask = op->operands.items[1];
    const WeftValue *vector = op->operands.items[2];
    WeftValues indices = weft_values_from(op->operands, 3);
    if (moves_whole_vector(emitter, vector->type, indices) && weft_is_constant(mask)) {
        const WeftType *stored = stored_type(emitter, vector->type);
        const char *value = weft_c_value(emitter, vector);
        if (stored != vector->type) {
            value = weft_c_format(
                emitter, "%s & 1",
                weft_c_parenthesized(emitter, weft_c_mask_for(emitter, vector, stored)));
        }
        weft_c_line(emitter, "wf_store_%s(%s, %s);", weft_c_type_suffix(emitter->file, stored),
                    address_of(emitter, buffer, indices), value);
        return;
    }
    emit_for_lanes(emitter, mask, vector->type->lanes,
                   weft_c_format(emitter, "%s = %s", element_of_lane(emitter, buffer, indices),
                                 weft_c_lane(emitter, vector, "lane")));
}

static void emit_store(WeftEmitter *emitter, const WeftOp *op)
{
    const WeftValue *buffer = op->operands.items[0];
    const WeftValue *value = op->operands.items[1];
    WeftValues indices = weft_values_from(op->operands, 2);
    if (weft_is_bulk(value->type)) {
        emit_copy(emitter, address_of(emitter, buffer, indices), value);
    } else {
        weft_c_line(emitter, "%s = %s;", element_of(emitter, buffer, indices),
                    weft_c_value(emitter, value));
    }
}

/* Gives new storage to a buffer whose extents are set. */
static void emit_allocation(WeftEmitter *emitter, const WeftOp *op)
{
    const WeftValue *buffer = op->results.items[0];
    const char *name = weft_c_value(emitter, buffer);
    weft_c_line(emitter, "%s.block = wf_allocate(error, %s, sizeof *%s.at, %zu, (int64_t[]){%s});",
                name, weft_c_position(emitter->arena, op->position), name, buffer->type->rank,
                extents_of(emitter, buffer, 0));
    weft_c_line(emitter, "if (WF_UNLIKELY(!%s.block)) {", name);
    weft_c_close_with_failure(emitter);
    weft_c_line(emitter, "%s.at = wf_elements(%s.block);", name, name);
    weft_c_note_allocation(
        emitter, op, weft_c_format(emitter, "%s * sizeof *%s.at", count_of(emitter, buffer), name));
}

static void emit_thaw(WeftEmitter *emitter, const WeftOp *op)
{
    WeftValue *array = op->operands.items[0];
    const char *source = weft_c_value(emitter, array);
    const char *name = weft_c_declare(emitter, op->results.items[0], source);
    weft_c_line(emitter, "if (WF_UNLIKELY(!wf_is_unique(%s.block))) {", source);
    WEFT_PUSH(emitter->arena, &emitter->held, array);
    emit_allocation(emitter, op);
    emitter->held.count--;
    emit_copy(emitter, weft_c_format(emitter, "%s.at", name), array);
    weft_c_line(emitter, "wf_abandon(%s.block);", source);
    weft_c_line(emitter, "}");
}

static void emit_data(WeftEmitter *emitter, const WeftOp *op)
{
    const size_t items_per_line = 8;
    const WeftValue *array = op->results.items[0];
    const char *element = weft_c_type(emitter->file, array->type->element);
    const char *table = weft_c_local_name(emitter, "table");
    weft_c_line(emitter, "static const %s %s[] = {", element, table);
    for (size_t first = 0; first < op->data.count; first += items_per_line) {
        WeftText line = {.arena = emitter->arena};
        for (size_t i = first; i < first + items_per_line && i < op->data.count; i++) {
            weft_text_printf(
                &line, "%s%s,", i > first ? " " : "",
                weft_c_literal(emitter->arena, array->type->element, op->data.items[i]));
        }
        weft_c_line(emitter, "%s", weft_text_string(&line));
    }
    if (op->data.count == 0) {
        weft_c_line(emitter, "0 /* C has no empty arrays */");
    }
    weft_c_line(emitter, "};");
    weft_c_declare(emitter, array,
                   weft_c_format(emitter, "{NULL, (%s *)%s, {%s}}", element, table,
                                 weft_c_value_list(emitter, op->operands)));
}

static void emit_view(WeftEmitter *emitter, const WeftOp *op)
{
    const WeftValue *whole = op->operands.items[0];
    WeftValues rest = weft_values_from(op->operands, 1);
    bool reshapes = op->opcode == WEFT_OP_RESHAPE;
    const char *address = address_of(emitter, whole, reshapes ? WEFT_NO_VALUES : rest);
    const char *extents =
        reshapes ? weft_c_value_list(emitter, rest) : extents_of(emitter, whole, rest.count);
    weft_c_declare(emitter, op->results.items[0],
                   weft_c_format(emitter, "{%s.block, %s, {%s}}", weft_c_value(emitter, whole),
                                 address, extents));
}

/* The same storage under another type needs no variable of its own. */
static void emit_alias(WeftEmitter *emitter, const WeftOp *op)
{
    weft_map_put(&emitter->expressions, op->results.items[0],
                 weft_c_value(emitter, op->operands.items[0]));
}

void weft_c_emit_memory_op(WeftEmitter *emitter, const WeftOp *op)
{
    switch (op->opcode) {
    case WEFT_OP_ALLOC:
        weft_c_declare(
            emitter, op->results.items[0],
            weft_c_format(emitter, "{.extent = {%s}}", weft_c_value_list(emitter, op->operands)));
        emit_allocation(emitter, op);
        break;
    case WEFT_OP_THAW:
        (op->flags & WEFT_FLAG_UNIQUE ? emit_alias : emit_thaw)(emitter, op);
        break;
    case WEFT_OP_FREEZE:
        emit_alias(emitter, op);
        break;
    case WEFT_OP_DATA:
        emit_data(emitter, op);
        break;
    case WEFT_OP_STORE:
        emit_store(emitter, op);
        break;
    case WEFT_OP_LOAD_LANES:
        emit_gather(emitter, op);
        break;
    case WEFT_OP_STORE_LANES:
        emit_store_lanes(emitter, op);
        break;
    case WEFT_OP_RETAIN:
    case WEFT_OP_RELEASE:
        weft_c_line(emitter, "wf_%s(%s.block);", weft_op_info(op->opcode)->spelling,
                    weft_c_value(emitter, op->operands.items[0]));
        break;
    default:
        assert(weft_op_is_view(op));
        emit_view(emitter, op);
        break;
    }
}
