/* The context, and its table of interned strings. */
#include "ir/context.h"

#include <string.h>

struct WeftInterned {
    const char *bytes;
    size_t length;
    uint64_t hash;
};

WeftContext *weft_context_create(void)
{
    WeftArena *arena = weft_arena_create();
    WeftContext *context = WEFT_NEW(arena, WeftContext);
    context->arena = arena;
    context->types.arena = arena;
    context->constants.arena = arena;
    return context;
}

void weft_context_destroy(WeftContext *context)
{
    weft_arena_destroy(context->arena);
}

static WeftInterned *find_slot(const WeftContext *context, WeftInterned wanted)
{
    for (size_t index = wanted.hash;; index++) {
        WeftInterned *slot = &context->interned[index & (context->interned_capacity - 1)];
        if (!slot->bytes) {
            return slot;
        }
        if (slot->hash == wanted.hash && slot->length == wanted.length &&
            memcmp(slot->bytes, wanted.bytes, wanted.length) == 0) {
            return slot;
        }
    }
}

static void grow(WeftContext *context)
{
    const WeftInterned *old = context->interned;
    size_t old_capacity = context->interned_capacity;
    context->interned_capacity = old_capacity == 0 ? 64 : old_capacity * 2;
    context->interned = WEFT_NEW_ARRAY(context->arena, WeftInterned, context->interned_capacity);
    for (size_t i = 0; i < old_capacity; i++) {
        if (old[i].bytes) {
            *find_slot(context, old[i]) = old[i];
        }
    }
}

const char *weft_intern_bytes(WeftContext *context, const void *bytes, size_t length)
{
    if (context->interned_count * 2 >= context->interned_capacity) {
        grow(context);
    }
    WeftInterned wanted = {length == 0 ? "" : bytes, length, weft_hash_bytes(bytes, length)};
    WeftInterned *slot = find_slot(context, wanted);
    if (!slot->bytes) {
        *slot = wanted;
        slot->bytes = weft_copy_string(context->arena, bytes, length);
        context->interned_count++;
    }
    return slot->bytes;
}

const char *weft_intern(WeftContext *context, const char *string)
{
    return weft_intern_bytes(context, string, strlen(string));
}
