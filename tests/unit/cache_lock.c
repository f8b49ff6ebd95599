/* The cache while another process holds its lock. tests/cache.t has the rest. */
#include "driver/cache.h"
#include "driver/files.h"
#include "tests/unit/unit.h"

#include <sqlite3.h>

static void a_lock_that_stays_is_a_miss_and_harms_nothing(void **state)
{
    (void)state;
    WeftArena *arena = weft_arena_create();
    WeftCacheSettings settings = {weft_make_scratch_directory(arena), 1000};
    WeftDigest key = weft_digest_bytes("key", 3);
    WeftText stored = {.arena = arena};
    WeftText found = {.arena = arena};
    weft_text_append(&stored, "content");
    WeftCache *cache = weft_cache_open(arena, settings);
    weft_cache_put(cache, key, WEFT_CACHED_RUNTIME, &stored);

    sqlite3 *rival = NULL;
    assert_int_equal(sqlite3_open(weft_cache_path(arena, settings), &rival), SQLITE_OK);
    assert_int_equal(sqlite3_exec(rival, "BEGIN EXCLUSIVE", NULL, NULL, NULL), SQLITE_OK);
    assert_false(weft_cache_get(cache, key, &found));
    assert_string_equal(weft_cache_problem(cache), "database is locked");
    weft_cache_put(cache, key, WEFT_CACHED_RUNTIME, &found);
    weft_cache_close(cache);
    sqlite3_close(rival);

    cache = weft_cache_open(arena, settings);
    assert_true(weft_cache_get(cache, key, &found));
    assert_string_equal(weft_text_string(&found), "content");
    weft_cache_close(cache);
    weft_remove_scratch_directory(settings.directory);
    weft_arena_destroy(arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lock_that_stays_is_a_miss_and_harms_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
