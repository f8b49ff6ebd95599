/* The interpreter's counted objects, and reading and writing the places in arrays and buffers. */
#include "ir/interpret_value.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* More than any machine holds, and small enough that sizes in bytes cannot overflow. */
static const size_t max_cells = SIZE_MAX >> 24;

bool weft_run_stop(WeftMachine *machine, WeftRunStatus status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    machine->outcome.status = status;
    machine->outcome.message = weft_format_list(machine->arena, format, arguments);
    va_end(arguments);
    return false;
}

void *weft_run_allocate(WeftMachine *machine, size_t size)
{
    void *memory = calloc(1, size > 0 ? size : 1);
    if (!memory) {
        weft_run_stop(machine, WEFT_RUN_FAILED, "out of memory");
    }
    return memory;
}

WeftObject *weft_object_create(WeftMachine *machine, size_t count)
{
    WeftObject *object =
        weft_run_allocate(machine, sizeof(WeftObject) + count * sizeof(WeftRunValue));
    if (object) {
        object->references = 1;
        object->count = count;
    }
    return object;
}

void weft_object_release(WeftObject *object)
{
    if (--object->references > 0) {
        return;
    }
    for (size_t i = 0; i < object->count; i++) {
        weft_run_drop(&object->items[i]);
    }
    if (object->storage && --object->storage->references == 0) {
        free(object->storage->unset);
        free(object->storage);
    }
    free(object);
}

/* Arrays and buffers. */

static size_t width_of(const WeftType *element)
{
    if (element->kind != WEFT_TUPLE) {
        return element->kind == WEFT_VECTOR ? element->lanes : 1;
    }
    size_t width = 0;
    for (size_t i = 0; i < element->fields.count; i++) {
        width += width_of(element->fields.items[i]);
    }
    return width;
}

/* A product that stops just above `max_cells`. */
static size_t times(size_t size, size_t factor)
{
    return factor != 0 && size > max_cells / factor ? max_cells + 1 : size * factor;
}

static size_t element_count(const WeftObject *bulk)
{
    size_t count = 1;
    for (size_t axis = 0; axis < bulk->count; axis++) {
        count = times(count, (size_t)bulk->items[axis].scalar.integer);
    }
    return count;
}

/* An array or buffer that has no storage yet. */
static WeftObject *describe(WeftMachine *machine, const WeftType *type, const int64_t *extents)
{
    for (size_t axis = 0; axis < type->rank; axis++) {
        if (extents[axis] < 0) {
            weft_run_stop(machine, WEFT_RUN_UNDEFINED, "the extent %" PRId64 " is negative",
                          extents[axis]);
            return NULL;
        }
    }
    WeftObject *bulk = weft_object_create(machine, type->rank);
    if (!bulk) {
        return NULL;
    }
    for (size_t axis = 0; axis < type->rank; axis++) {
        bulk->items[axis].scalar.integer = extents[axis];
    }
    bulk->size = times(element_count(bulk), width_of(type->element));
    return bulk;
}

static bool give_storage(WeftMachine *machine, WeftObject *bulk, size_t width)
{
    if (bulk->size > max_cells) {
        weft_run_stop(machine, WEFT_RUN_FAILED, "out of memory");
        return false;
    }
    bulk->storage =
        weft_run_allocate(machine, sizeof(WeftStorage) + bulk->size * sizeof(WeftScalar));
    if (!bulk->storage) {
        return false;
    }
    bulk->storage->references = 1;
    bulk->storage->width = width;
    return true;
}

static bool mark_unset(WeftMachine *machine, WeftObject *buffer)
{
    buffer->storage->unset = weft_run_allocate(machine, buffer->size);
    if (!buffer->storage->unset) {
        return false;
    }
    memset(buffer->storage->unset, true, buffer->size);
    return true;
}

WeftObject *weft_bulk_create(WeftMachine *machine, const WeftType *type, const int64_t *extents)
{
    WeftObject *bulk = describe(machine, type, extents);
    if (bulk && !(give_storage(machine, bulk, width_of(type->element)) &&
                  (type->kind == WEFT_ARRAY || mark_unset(machine, bulk)))) {
        weft_object_release(bulk);
        return NULL;
    }
    return bulk;
}

/* The shape of a place, with no storage yet. */
static WeftObject *describe_place(WeftMachine *machine, WeftPlace place)
{
    WeftObject *bulk = weft_object_create(machine, place.whole->count - place.depth);
    if (bulk) {
        memcpy(bulk->items, place.whole->items + place.depth, bulk->count * sizeof(WeftRunValue));
        bulk->size = place.size;
    }
    return bulk;
}

WeftObject *weft_bulk_share(WeftMachine *machine, WeftPlace place)
{
    WeftObject *bulk = describe_place(machine, place);
    if (bulk) {
        bulk->storage = place.whole->storage;
        bulk->storage->references++;
        bulk->offset = place.offset;
    }
    return bulk;
}

WeftObject *weft_bulk_reshape(WeftMachine *machine, const WeftObject *bulk, const WeftType *type,
                              const int64_t *extents)
{
    WeftObject *reshaped = describe(machine, type, extents);
    if (!reshaped) {
        return NULL;
    }
    if (element_count(reshaped) > element_count(bulk)) {
        weft_run_stop(machine, WEFT_RUN_UNDEFINED, "the new extents need more than %zu elements",
                      element_count(bulk));
        weft_object_release(reshaped);
        return NULL;
    }
    reshaped->storage = bulk->storage;
    reshaped->storage->references++;
    reshaped->offset = bulk->offset;
    return reshaped;
}

bool weft_bulk_unshare(WeftMachine *machine, WeftRunValue *slot)
{
    const WeftObject *bulk = slot->object;
    if (bulk->references == 1 && bulk->storage->references == 1) {
        bulk->storage->is_frozen = false;
        return true;
    }
    WeftRunValue original = weft_run_move(slot);
    slot->object = describe_place(machine, weft_place_whole(bulk));
    bool copied = slot->object && give_storage(machine, slot->object, bulk->storage->width) &&
                  (!bulk->storage->unset || mark_unset(machine, slot->object)) &&
                  weft_place_write(machine, weft_place_whole(slot->object), original);
    weft_run_drop(&original);
    return copied;
}

/* Places. */

WeftPlace weft_place_whole(const WeftObject *bulk)
{
    return (WeftPlace){.whole = bulk, .offset = bulk->offset, .size = bulk->size};
}

bool weft_place_find(WeftMachine *machine, const WeftObject *bulk, const int64_t *indices,
                     size_t depth, WeftPlace *place)
{
    size_t row = 0;
    size_t row_size = bulk->storage->width;
    for (size_t axis = 0; axis < bulk->count; axis++) {
        int64_t extent = bulk->items[axis].scalar.integer;
        if (axis >= depth) {
            row_size *= (size_t)extent;
        } else if (indices[axis] >= 0 && indices[axis] < extent) {
            row = row * (size_t)extent + (size_t)indices[axis];
        } else {
            return weft_run_stop(machine, WEFT_RUN_UNDEFINED,
                                 "unchecked index %" PRId64 " is outside the extent %" PRId64,
                                 indices[axis], extent);
        }
    }
    *place = (WeftPlace){bulk, depth, bulk->offset + row * row_size, row_size};
    return true;
}

static bool require_set(WeftMachine *machine, WeftPlace place)
{
    const bool *unset = place.whole->storage->unset;
    return !unset || !memchr(unset + place.offset, true, place.size) ||
           weft_run_stop(machine, WEFT_RUN_UNDEFINED, "an element is read before it is set");
}

/* Builds an element from the cells at `*cursor`, and moves past them. */
static bool unflatten(WeftMachine *machine, const WeftType *type, const WeftScalar **cursor,
                      WeftRunValue *value)
{
    if (weft_is_scalar(type)) {
        value->scalar = *(*cursor)++;
        return true;
    }
    bool is_vector = type->kind == WEFT_VECTOR;
    value->object = weft_object_create(machine, is_vector ? type->lanes : type->fields.count);
    bool built = value->object != NULL;
    for (size_t i = 0; built && i < value->object->count; i++) {
        built = unflatten(machine, is_vector ? type->element : type->fields.items[i], cursor,
                          &value->object->items[i]);
    }
    return built;
}

/* Returns the cell after the last that it set. */
static WeftScalar *flatten(WeftRunValue value, WeftScalar *cell)
{
    if (!value.object) {
        *cell = value.scalar;
        return cell + 1;
    }
    for (size_t i = 0; i < value.object->count; i++) {
        cell = flatten(value.object->items[i], cell);
    }
    return cell;
}

bool weft_place_read(WeftMachine *machine, WeftPlace place, const WeftType *element,
                     WeftRunValue *value)
{
    if (place.depth < place.whole->count) {
        value->object = weft_bulk_share(machine, place);
        return value->object != NULL;
    }
    const WeftScalar *cursor = place.whole->storage->cells + place.offset;
    return require_set(machine, place) && unflatten(machine, element, &cursor, value);
}

static bool copy_row(WeftMachine *machine, WeftPlace place, const WeftObject *row)
{
    for (size_t axis = 0; axis < row->count; axis++) {
        int64_t wanted = place.whole->items[place.depth + axis].scalar.integer;
        if (row->items[axis].scalar.integer != wanted) {
            return weft_run_stop(machine, WEFT_RUN_UNDEFINED,
                                 "a row has the extent %" PRId64 " where %" PRId64 " is needed",
                                 row->items[axis].scalar.integer, wanted);
        }
    }
    WeftStorage *storage = place.whole->storage;
    memmove(storage->cells + place.offset, row->storage->cells + row->offset,
            place.size * sizeof(WeftScalar));
    if (!storage->unset) {
        /* There is nowhere to note what was unset, so the copy counts as reading it. */
        return require_set(machine, weft_place_whole(row));
    }
    if (row->storage->unset) {
        memmove(storage->unset + place.offset, row->storage->unset + row->offset, place.size);
    } else {
        memset(storage->unset + place.offset, false, place.size);
    }
    return true;
}

bool weft_place_write(WeftMachine *machine, WeftPlace place, WeftRunValue value)
{
    if (place.depth < place.whole->count) {
        return copy_row(machine, place, value.object);
    }
    WeftStorage *storage = place.whole->storage;
    flatten(value, storage->cells + place.offset);
    if (storage->unset) {
        memset(storage->unset + place.offset, false, place.size);
    }
    return true;
}

/* Data as C holds it. */

static WeftScalar load_packed(const WeftType *type, const void *elements, size_t index)
{
    if (type->kind == WEFT_F32) {
        return (WeftScalar){.real = ((const float *)elements)[index]};
    }
    if (type->kind == WEFT_F64) {
        return (WeftScalar){.real = ((const double *)elements)[index]};
    }
    switch (weft_type_bits(type)) {
    case 8:
        return weft_scalar_wrap(type, ((const uint8_t *)elements)[index]);
    case 16:
        return weft_scalar_wrap(type, ((const uint16_t *)elements)[index]);
    case 32:
        return weft_scalar_wrap(type, ((const uint32_t *)elements)[index]);
    default:
        return weft_scalar_wrap(type, ((const uint64_t *)elements)[index]);
    }
}

static void store_packed(const WeftType *type, void *elements, size_t index, WeftScalar scalar)
{
    size_t bits = weft_type_bits(type);
    if (type->kind == WEFT_F32) {
        ((float *)elements)[index] = (float)scalar.real;
    } else if (type->kind == WEFT_F64) {
        ((double *)elements)[index] = scalar.real;
    } else if (bits == 8) {
        ((uint8_t *)elements)[index] = (uint8_t)scalar.bits;
    } else if (bits == 16) {
        ((uint16_t *)elements)[index] = (uint16_t)scalar.bits;
    } else if (bits == 32) {
        ((uint32_t *)elements)[index] = (uint32_t)scalar.bits;
    } else {
        ((uint64_t *)elements)[index] = scalar.bits;
    }
}

static bool require_external(WeftMachine *machine, const WeftType *type)
{
    return weft_is_scalar(type->kind == WEFT_ARRAY ? type->element : type) ||
           weft_run_stop(machine, WEFT_RUN_FAILED, "a value of type %s cannot pass in or out",
                         weft_type_name(machine->scratch, type));
}

bool weft_datum_import(WeftMachine *machine, const WeftType *type, const WeftDatum *datum,
                       WeftRunValue *value)
{
    if (!require_external(machine, type)) {
        return false;
    }
    if (weft_is_scalar(type)) {
        value->scalar = load_packed(type, datum->elements, 0);
        return true;
    }
    value->object = weft_bulk_create(machine, type, datum->extents);
    for (size_t i = 0; value->object && i < value->object->size; i++) {
        value->object->storage->cells[i] = load_packed(type->element, datum->elements, i);
    }
    return value->object != NULL;
}

bool weft_datum_export(WeftMachine *machine, const WeftType *type, WeftRunValue value,
                       WeftDatum *datum)
{
    if (!require_external(machine, type)) {
        return false;
    }
    *datum = (WeftDatum){0};
    const WeftObject *array = value.object;
    if (!array) {
        datum->elements = weft_allocate(machine->arena, sizeof(WeftScalar));
        store_packed(type, datum->elements, 0, value.scalar);
        return true;
    }
    for (size_t axis = 0; axis < array->count; axis++) {
        datum->extents[axis] = array->items[axis].scalar.integer;
    }
    datum->elements =
        weft_allocate(machine->arena, array->size * weft_type_bits(type->element) / 8);
    for (size_t i = 0; i < array->size; i++) {
        store_packed(type->element, datum->elements, i, array->storage->cells[array->offset + i]);
    }
    return require_set(machine, weft_place_whole(array));
}
