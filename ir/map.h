/* A hash map from pointers to pointers. Interned names are pointers, so it maps names too.
 * It cannot be walked, which keeps addresses from deciding the order of any output. */
#ifndef WEFT_MAP_H
#define WEFT_MAP_H

#include "ir/arena.h"

typedef struct WeftMapSlot WeftMapSlot;

/* Starts as {.arena = arena}. */
typedef struct {
    WeftArena *arena;
    WeftMapSlot *slots;
    size_t count;
    size_t capacity;
} WeftMap;

/* NULL for a key that has no value. */
void *weft_map_get(const WeftMap *map, const void *key);
/* The key is not NULL. Putting NULL removes the key's value. */
void weft_map_put(WeftMap *map, const void *key, const void *value);

uint64_t weft_hash_bytes(const void *bytes, size_t length);

#endif
