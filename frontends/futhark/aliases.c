/* Sets of storages, and the logs of what was read and consumed. */
#include "frontends/futhark/aliases.h"

bool futhark_alias_error(Aliases *aliases, WeftPosition position, const char *format, ...)
{
    if (aliases->failed) {
        return false;
    }
    va_list arguments;
    va_start(arguments, format);
    const char *message = weft_format_list(aliases->arena, format, arguments);
    va_end(arguments);
    weft_error(aliases->context, position, "%s", message);
    aliases->failed = true;
    return true;
}

/* The outermost array decides the uniqueness of all inside it. */
static void add_leaves(WeftArena *arena, const Type *declared, const Type *actual, Leaf outer,
                       Leaves *leaves)
{
    declared = declared ? futhark_resolve(arena, declared) : NULL;
    actual = futhark_resolve(arena, actual);
    if (actual->kind == TYPE_ARRAY) {
        outer.is_array = true;
        outer.is_unique |= declared && declared->is_unique;
        add_leaves(arena, NULL, actual->row, outer, leaves);
        return;
    }
    bool has_fields = declared && declared->kind == TYPE_RECORD;
    for (size_t i = 0; i < actual->fields.count; i++) {
        add_leaves(arena, has_fields ? declared->fields.items[i].type : NULL,
                   actual->fields.items[i].type, outer, leaves);
    }
    if (actual->fields.count == 0) {
        WEFT_PUSH(arena, leaves, outer);
    }
}

Leaves futhark_declared_leaves(Aliases *aliases, const Type *declared, const Type *actual)
{
    Leaves leaves = {0};
    add_leaves(aliases->arena, declared, actual, (Leaf){0}, &leaves);
    return leaves;
}

void futhark_make_fresh(Aliases *aliases, Leaf *leaf)
{
    leaf->storages = (Storages){0};
    if (leaf->is_array) {
        Storage *storage = WEFT_NEW(aliases->arena, Storage);
        storage->serial = aliases->storage_count++;
        WEFT_PUSH(aliases->arena, &leaf->storages, storage);
    }
}

Leaves futhark_unique_leaves(Aliases *aliases, const Type *type)
{
    Leaves leaves = futhark_declared_leaves(aliases, NULL, type);
    for (size_t i = 0; i < leaves.count; i++) {
        leaves.items[i].is_unique = leaves.items[i].is_array;
        futhark_make_fresh(aliases, &leaves.items[i]);
    }
    return leaves;
}

static size_t count_leaves(Aliases *aliases, const Type *type)
{
    return futhark_plain_type(aliases->arena, type)->leaf_count;
}

Leaves futhark_field_leaves(Aliases *aliases, Leaves leaves, const Type *record, size_t field)
{
    Fields fields = futhark_resolve(aliases->arena, record)->fields;
    size_t first = 0;
    for (size_t i = 0; i < field; i++) {
        first += count_leaves(aliases, fields.items[i].type);
    }
    return (Leaves){leaves.items + first, count_leaves(aliases, fields.items[field].type), 0};
}

const Type *futhark_type_with_uniqueness(Aliases *aliases, const Type *type, Leaves leaves)
{
    WeftArena *arena = aliases->context->arena;
    type = futhark_resolve(arena, type);
    if (type->kind == TYPE_ARRAY) {
        bool is_unique = true;
        for (size_t i = 0; i < leaves.count; i++) {
            is_unique = is_unique && leaves.items[i].is_unique;
        }
        return futhark_annotated_array(arena, type->row, type->size, is_unique);
    }
    if (type->kind != TYPE_RECORD) {
        return type;
    }
    Fields fields = {0};
    for (size_t i = 0; i < type->fields.count; i++) {
        Field field = type->fields.items[i];
        field.type = futhark_type_with_uniqueness(aliases, field.type,
                                                  futhark_field_leaves(aliases, leaves, type, i));
        WEFT_PUSH(arena, &fields, field);
    }
    return futhark_record_type(arena, fields);
}

static void add_unmarked(Aliases *aliases, Storages *set, Storage *storage)
{
    if (storage->mark != aliases->last_mark) {
        storage->mark = aliases->last_mark;
        WEFT_PUSH(aliases->arena, set, storage);
    }
}

Storages futhark_unite(Aliases *aliases, Storages first, Storages second)
{
    Storages united = {0};
    aliases->last_mark++;
    for (size_t i = 0; i < first.count + second.count; i++) {
        Storage *storage = i < first.count ? first.items[i] : second.items[i - first.count];
        if (!storage->is_consumed) {
            add_unmarked(aliases, &united, storage);
        }
    }
    return united;
}

bool futhark_overlap(Aliases *aliases, Storages first, Storages second)
{
    aliases->last_mark++;
    for (size_t i = 0; i < first.count; i++) {
        first.items[i]->mark = aliases->last_mark;
    }
    for (size_t i = 0; i < second.count; i++) {
        if (second.items[i]->mark == aliases->last_mark) {
            return true;
        }
    }
    return false;
}

bool futhark_shares_with_sibling(Aliases *aliases, Leaves leaves, size_t index)
{
    for (size_t i = 0; i < leaves.count; i++) {
        if (i != index &&
            futhark_overlap(aliases, leaves.items[i].storages, leaves.items[index].storages)) {
            return true;
        }
    }
    return false;
}

bool futhark_any_older(Storages storages, size_t serial)
{
    for (size_t i = 0; i < storages.count; i++) {
        if (storages.items[i]->serial < serial) {
            return true;
        }
    }
    return false;
}

static const char *describe(Aliases *aliases, const char *what)
{
    return what ? weft_format(aliases->arena, "`%s`", what) : "this array";
}

static void report_use_after_consumption(Aliases *aliases, const Storage *storage, const char *what,
                                         WeftPosition position)
{
    if (futhark_alias_error(aliases, position,
                            "%s is used after it, or an array that it aliases, was consumed",
                            describe(aliases, what))) {
        weft_report(aliases->context, WEFT_NOTE, storage->consumed_at, "it was consumed here");
    }
}

void futhark_read(Aliases *aliases, Storages storages, const char *what, WeftPosition position)
{
    for (size_t i = 0; i < storages.count; i++) {
        Storage *storage = storages.items[i];
        if (storage->is_consumed) {
            report_use_after_consumption(aliases, storage, what, position);
        }
        Reading reading = {aliases->read.count, position};
        WEFT_PUSH(aliases->arena, &storage->readings, reading);
        WEFT_PUSH(aliases->arena, &aliases->read, storage);
    }
}

/* The storage's first reading from `time` on; or NULL. */
static const Reading *reading_from(const Storage *storage, size_t time)
{
    size_t low = 0;
    size_t high = storage->readings.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (storage->readings.items[middle].time < time) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < storage->readings.count ? &storage->readings.items[low] : NULL;
}

static void check_siblings(Aliases *aliases, const Storage *storage, const char *what,
                           WeftPosition position)
{
    for (const Siblings *siblings = aliases->siblings; siblings; siblings = siblings->outer) {
        const Reading *reading = reading_from(storage, siblings->start);
        if (reading && reading->time < siblings->present_start &&
            futhark_alias_error(aliases, position,
                                "%s is consumed while another part of the expression uses it",
                                describe(aliases, what))) {
            weft_report(aliases->context, WEFT_NOTE, reading->position, "it is used here");
        }
    }
}

void futhark_consume(Aliases *aliases, Leaf leaf, const char *what, WeftPosition position)
{
    if (!leaf.is_unique) {
        futhark_alias_error(aliases, position,
                            "%s cannot be consumed, because it is not unique here; a `copy` of it "
                            "would be",
                            describe(aliases, what));
        return;
    }
    for (size_t i = 0; i < leaf.storages.count; i++) {
        Storage *storage = leaf.storages.items[i];
        if (storage->is_consumed) {
            report_use_after_consumption(aliases, storage, what, position);
        }
        check_siblings(aliases, storage, what, position);
        storage->is_consumed = true;
        storage->consumed_at = position;
        WEFT_PUSH(aliases->arena, &aliases->consumed, storage);
    }
}

Storages futhark_undo_consumption(Aliases *aliases, size_t count)
{
    Storages undone = {0};
    for (size_t i = count; i < aliases->consumed.count; i++) {
        aliases->consumed.items[i]->is_consumed = false;
        WEFT_PUSH(aliases->arena, &undone, aliases->consumed.items[i]);
    }
    aliases->consumed.count = count;
    return undone;
}

void futhark_redo_consumption(Aliases *aliases, Storages storages)
{
    for (size_t i = 0; i < storages.count; i++) {
        if (!storages.items[i]->is_consumed) {
            storages.items[i]->is_consumed = true;
            WEFT_PUSH(aliases->arena, &aliases->consumed, storages.items[i]);
        }
    }
}

Storages futhark_read_since(Aliases *aliases, size_t time, size_t serial)
{
    Storages read = {0};
    aliases->last_mark++;
    for (; time < aliases->read.count; time++) {
        if (aliases->read.items[time]->serial < serial) {
            add_unmarked(aliases, &read, aliases->read.items[time]);
        }
    }
    return read;
}

void futhark_begin_siblings(Aliases *aliases, Siblings *siblings)
{
    *siblings = (Siblings){aliases->read.count, aliases->read.count, aliases->siblings};
    aliases->siblings = siblings;
}

void futhark_next_sibling(Aliases *aliases, Siblings *siblings)
{
    siblings->present_start = aliases->read.count;
}

void futhark_end_siblings(Aliases *aliases, const Siblings *siblings)
{
    aliases->siblings = siblings->outer;
}
