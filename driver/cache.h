/* The cache: a table from keys to bytes, in one SQLite file. It is only ever a short cut: if
 * anything is wrong with it, lookups miss and stores are dropped. */
#ifndef WEFT_DRIVER_CACHE_H
#define WEFT_DRIVER_CACHE_H

#include "driver/digest.h"

typedef struct WeftCache WeftCache;

typedef struct {
    const char *directory; /* NULL for no cache */
    int64_t limit;         /* on the bytes of all entries */
} WeftCacheSettings;

typedef enum {
    WEFT_CACHED_MANIFEST,
    WEFT_CACHED_EXECUTABLE,
    WEFT_CACHED_RUNTIME,
    WEFT_CACHED_KIND_COUNT,
} WeftCachedKind;

typedef struct {
    int64_t count;
    int64_t bytes;
} WeftCacheTally;

/* From the environment. A bad setting adds a warning to `messages`. */
WeftCacheSettings weft_cache_settings(WeftArena *arena, WeftText *messages);
const char *weft_cache_path(WeftArena *arena, WeftCacheSettings settings);

/* Never NULL. */
WeftCache *weft_cache_open(WeftArena *arena, WeftCacheSettings settings);
void weft_cache_close(WeftCache *cache);
/* Why the cache is not in use; NULL if it is. */
const char *weft_cache_problem(const WeftCache *cache);

/* Appends the entry to `content`. */
bool weft_cache_get(WeftCache *cache, WeftDigest key, WeftText *content);
/* Drops the least recently used entries to make room. */
void weft_cache_put(WeftCache *cache, WeftDigest key, WeftCachedKind kind, const WeftText *content);
WeftCacheTally weft_cache_tally(WeftCache *cache, WeftCachedKind kind);
/* Removes the file, whatever its state. False, with errno set, if it stays. */
bool weft_cache_remove(WeftArena *arena, WeftCacheSettings settings);

#endif
