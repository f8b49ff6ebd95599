/* Open addressing with linear probing, at most half full. */
#include "ir/map.h"

struct WeftMapSlot {
    const void *key;
    const void *value;
};

static WeftMapSlot *find_slot(const WeftMap *map, const void *key)
{
    const uint64_t golden_ratio = 0x9e3779b97f4a7c15U;
    size_t index = (size_t)(((uint64_t)(uintptr_t)key * golden_ratio) >> 32);
    for (;; index++) {
        WeftMapSlot *slot = &map->slots[index & (map->capacity - 1)];
        if (slot->key == key || !slot->key) {
            return slot;
        }
    }
}

void *weft_map_get(const WeftMap *map, const void *key)
{
    return map->count == 0 ? NULL : (void *)find_slot(map, key)->value;
}

static void grow(WeftMap *map)
{
    WeftMap old = *map;
    map->capacity = old.capacity == 0 ? 8 : old.capacity * 2;
    map->slots = WEFT_NEW_ARRAY(map->arena, WeftMapSlot, map->capacity);
    for (size_t i = 0; i < old.capacity; i++) {
        if (old.slots[i].key) {
            *find_slot(map, old.slots[i].key) = old.slots[i];
        }
    }
}

void weft_map_put(WeftMap *map, const void *key, const void *value)
{
    if (map->count * 2 >= map->capacity) {
        grow(map);
    }
    WeftMapSlot *slot = find_slot(map, key);
    if (!slot->key) {
        slot->key = key;
        map->count++;
    }
    slot->value = value;
}

/* FNV-1a, with the high half folded down because tables index by the low bits. */
uint64_t weft_hash_bytes(const void *bytes, size_t length)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < length; i++) {
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * 0x100000001b3U;
    }
    return hash ^ (hash >> 32);
}
