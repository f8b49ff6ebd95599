/* The interpreter's values and their memory. A function that takes a machine and gives false or
 * NULL has recorded there why the run must stop. */
#ifndef WEFT_INTERPRET_VALUE_H
#define WEFT_INTERPRET_VALUE_H

#include "ir/interpret.h"

typedef struct {
    WeftArena *arena; /* the caller's */
    WeftRunOutcome outcome;
    WeftArena *scratch;
    WeftMap plans; /* by function */
    WeftMap data;  /* the arrays of `data` ops, by op */
    WEFT_LIST(struct WeftObject *) data_arrays;
    size_t depth;
} WeftMachine;

/* The elements of arrays and buffers, each flattened to `width` scalar cells. */
typedef struct {
    size_t references;
    size_t width;
    bool is_frozen;
    bool *unset; /* for each cell; NULL if none ever was */
    WeftScalar cells[];
} WeftStorage;

/* A scalar, or one counted reference to an object. */
typedef struct {
    WeftScalar scalar;
    struct WeftObject *object;
} WeftRunValue;

/* A tuple, vector, array or buffer, whose items are its fields, lanes or extents. */
typedef struct WeftObject {
    size_t references;
    WeftStorage *storage;
    size_t offset; /* in cells, as is the size */
    size_t size;
    bool is_view;
    size_t count;
    WeftRunValue items[];
} WeftObject;

/* What the first `depth` indices select from an array or buffer. */
typedef struct {
    const WeftObject *whole;
    size_t depth;
    size_t offset;
    size_t size;
} WeftPlace;

bool weft_run_stop(WeftMachine *machine, WeftRunStatus status, const char *format, ...)
    WEFT_PRINTF(3, 4);
void *weft_run_allocate(WeftMachine *machine, size_t size);

WeftObject *weft_object_create(WeftMachine *machine, size_t count);
void weft_object_release(WeftObject *object);

static inline WeftRunValue weft_run_share(WeftRunValue value)
{
    if (value.object) {
        value.object->references++;
    }
    return value;
}

static inline WeftRunValue weft_run_move(WeftRunValue *slot)
{
    WeftRunValue value = *slot;
    slot->object = NULL;
    return value;
}

static inline void weft_run_drop(WeftRunValue *slot)
{
    if (slot->object) {
        weft_object_release(slot->object);
        slot->object = NULL;
    }
}

/* An array or buffer of zeros; those of a buffer are marked as unset. */
WeftObject *weft_bulk_create(WeftMachine *machine, const WeftType *type, const int64_t *extents);
/* Another array or buffer on the same storage. */
WeftObject *weft_bulk_share(WeftMachine *machine, WeftPlace place);
/* The same, on as many of the leading elements as fill the extents of `type`. */
WeftObject *weft_bulk_reshape(WeftMachine *machine, const WeftObject *bulk, const WeftType *type,
                              const int64_t *extents);
/* Replaces the array in the slot by a copy, unless nothing else can see it. */
bool weft_bulk_unshare(WeftMachine *machine, WeftRunValue *slot);

WeftPlace weft_place_whole(const WeftObject *bulk);
bool weft_place_find(WeftMachine *machine, const WeftObject *bulk, const int64_t *indices,
                     size_t depth, WeftPlace *place);
/* An element of type `element` or, if the place is a row, the row itself. `value` starts empty. */
bool weft_place_read(WeftMachine *machine, WeftPlace place, const WeftType *element,
                     WeftRunValue *value);
bool weft_place_write(WeftMachine *machine, WeftPlace place, WeftRunValue value);

bool weft_datum_import(WeftMachine *machine, const WeftType *type, const WeftDatum *datum,
                       WeftRunValue *value);
bool weft_datum_export(WeftMachine *machine, const WeftType *type, WeftRunValue value,
                       WeftDatum *datum);

#endif
