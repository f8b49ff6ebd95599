/* The cache's database.
 *
 * Writes are not synced to disk, since losing them costs only time. A power cut may then damage the
 * file, so each entry has a checksum, and a file that SQLite finds corrupt is started afresh. */
#include "driver/cache.h"

#include "driver/files.h"
#include "driver/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <sqlite3.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    SCHEMA_VERSION = 1,
    PATIENCE_MILLISECONDS = 2000,
    /* Marking entries as used is not worth holding a program up for. */
    SHORT_PATIENCE_MILLISECONDS = 20,
};

/* The bytes stand apart so that marking an entry as used, which is a counter, rewrites little. */
static const char schema[] =
    "CREATE TABLE IF NOT EXISTS entries (id INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE,"
    "  kind INTEGER NOT NULL, size INTEGER NOT NULL, used INTEGER NOT NULL);"
    "CREATE INDEX IF NOT EXISTS entries_by_use ON entries (used, size);"
    "CREATE TABLE IF NOT EXISTS contents (id INTEGER PRIMARY KEY, checksum TEXT NOT NULL,"
    "  bytes BLOB NOT NULL);"
    "CREATE TRIGGER IF NOT EXISTS drop_contents AFTER DELETE ON entries"
    "  BEGIN DELETE FROM contents WHERE id = old.id; END;";

struct WeftCache {
    WeftArena *arena;
    WeftCacheSettings settings;
    sqlite3 *database; /* NULL when the cache is not in use */
    const char *problem;
    WEFT_LIST(WeftDigest) hits; /* not yet marked as used */
};

/* What a statement's parameters ?1 to ?4 stand for. */
typedef struct {
    const char *key;
    int64_t number;
    const char *checksum;
    const WeftText *content;
} Parameters;

/* Runs a statement to its first row, or its end. It must be finalized whatever happens. */
static int start(WeftCache *cache, const char *sql, Parameters parameters, sqlite3_stmt **statement)
{
    int code = sqlite3_prepare_v2(cache->database, sql, -1, statement, NULL);
    if (code != SQLITE_OK) {
        return code;
    }
    /* Binding a parameter that the statement lacks does nothing. */
    sqlite3_bind_text(*statement, 1, parameters.key, -1, SQLITE_STATIC);
    sqlite3_bind_int64(*statement, 2, parameters.number);
    sqlite3_bind_text(*statement, 3, parameters.checksum, -1, SQLITE_STATIC);
    if (parameters.content) {
        sqlite3_bind_blob64(*statement, 4, weft_text_string(parameters.content),
                            parameters.content->length, SQLITE_STATIC);
    }
    return sqlite3_step(*statement);
}

/* `answer`, unless NULL, gets the first column of the first row. */
static int query(WeftCache *cache, const char *sql, Parameters parameters, int64_t *answer)
{
    sqlite3_stmt *statement = NULL;
    int code = start(cache, sql, parameters, &statement);
    if (code == SQLITE_ROW && answer) {
        *answer = sqlite3_column_int64(statement, 0);
    }
    sqlite3_finalize(statement);
    return code == SQLITE_ROW || code == SQLITE_DONE ? SQLITE_OK : code;
}

static int execute(WeftCache *cache, const char *sql)
{
    return sqlite3_exec(cache->database, sql, NULL, NULL, NULL);
}

static void give_up(WeftCache *cache, const char *problem)
{
    sqlite3_close(cache->database);
    cache->database = NULL;
    cache->problem = problem;
}

/* Our statements are sound, so a plain error means that the tables are not ours. */
static bool means_damage(int code)
{
    return code == SQLITE_CORRUPT || code == SQLITE_NOTADB || code == SQLITE_ERROR ||
           code == SQLITE_CONSTRAINT;
}

/* Gives the problem, if any. weft runs what it finds in the file, so no one else may write it. */
static const char *claim_file(WeftCache *cache, const char *path)
{
    if (!weft_make_private_directories(cache->arena, cache->settings.directory)) {
        return strerror(errno);
    }
    int descriptor = open(path, O_RDONLY | O_CREAT | O_NONBLOCK | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (descriptor < 0) {
        return strerror(errno);
    }
    struct stat status;
    bool private = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) &&
                   status.st_uid == geteuid() && !(status.st_mode & (S_IWGRP | S_IWOTH));
    close(descriptor);
    return private ? NULL : "the file is not this user's alone";
}

static int create_tables(WeftCache *cache)
{
    const char *sql = weft_format(cache->arena,
                                  "PRAGMA auto_vacuum = FULL; BEGIN IMMEDIATE; %s"
                                  "PRAGMA user_version = %d; COMMIT;",
                                  schema, SCHEMA_VERSION);
    WeftSignalHold hold = weft_hold_signals();
    int code = execute(cache, sql);
    if (code != SQLITE_OK) {
        execute(cache, "ROLLBACK");
    }
    weft_release_signals(&hold);
    return code;
}

static int connect_database(WeftCache *cache)
{
    const char *path = weft_cache_path(cache->arena, cache->settings);
    cache->problem = claim_file(cache, path);
    if (cache->problem) {
        return SQLITE_CANTOPEN;
    }
    int64_t version = 0;
    int code = sqlite3_open_v2(path, &cache->database, SQLITE_OPEN_READWRITE, NULL);
    if (code == SQLITE_OK) {
        sqlite3_busy_timeout(cache->database, PATIENCE_MILLISECONDS);
        code = query(cache, "PRAGMA user_version", (Parameters){0}, &version);
    }
    if (code == SQLITE_OK && version > SCHEMA_VERSION) {
        give_up(cache, "it belongs to a newer version of weft");
        return SQLITE_CANTOPEN;
    }
    if (code == SQLITE_OK) {
        code = execute(cache, "PRAGMA synchronous = OFF; PRAGMA secure_delete = OFF");
    }
    if (code == SQLITE_OK && version != SCHEMA_VERSION) {
        code = create_tables(cache);
    }
    if (code != SQLITE_OK) {
        give_up(cache, sqlite3_errstr(code));
    }
    return code;
}

/* A lock that outlasts our patience once would do so again, so the cache is then left alone. */
static void recover(WeftCache *cache, int code)
{
    if (means_damage(code) || code == SQLITE_BUSY) {
        give_up(cache, sqlite3_errstr(code));
    }
    if (means_damage(code) && weft_cache_remove(cache->arena, cache->settings)) {
        connect_database(cache);
    }
}

WeftCache *weft_cache_open(WeftArena *arena, WeftCacheSettings settings)
{
    WeftCache *cache = WEFT_NEW(arena, WeftCache);
    *cache = (WeftCache){.arena = arena, .settings = settings, .problem = "it has no directory"};
    if (settings.directory) {
        recover(cache, connect_database(cache));
    }
    return cache;
}

const char *weft_cache_problem(const WeftCache *cache)
{
    return cache->problem;
}

/* It covers the key, so that a damaged index cannot pass one entry off as another. */
static WeftDigest checksum(WeftDigest key, const void *bytes, size_t length)
{
    WeftDigest pair[] = {key, weft_digest_bytes(bytes, length)};
    return weft_digest_bytes(pair, sizeof pair);
}

bool weft_cache_get(WeftCache *cache, WeftDigest key, WeftText *content)
{
    if (!cache->database) {
        return false;
    }
    sqlite3_stmt *statement = NULL;
    int code = start(cache,
                     "SELECT checksum, bytes FROM entries JOIN contents USING (id) "
                     "WHERE key = ?1",
                     (Parameters){.key = key.hex}, &statement);
    bool found = false;
    if (code == SQLITE_ROW) {
        const char *expected = (const char *)sqlite3_column_text(statement, 0);
        const void *bytes = sqlite3_column_blob(statement, 1);
        size_t length = (size_t)sqlite3_column_bytes(statement, 1);
        WeftDigest actual = checksum(key, bytes, length);
        found = expected && strcmp(expected, actual.hex) == 0;
        if (found) {
            weft_text_append_bytes(content, bytes, length);
            WEFT_PUSH(cache->arena, &cache->hits, key);
        }
    }
    sqlite3_finalize(statement);
    recover(cache, code);
    return found;
}

typedef struct {
    WeftDigest key;
    WeftCachedKind kind;
    const WeftText *content;
} Entry;

static int mark_hits(WeftCache *cache)
{
    int code = SQLITE_OK;
    for (size_t i = 0; code == SQLITE_OK && i < cache->hits.count; i++) {
        code = query(cache,
                     "UPDATE entries SET used = (SELECT max(used) + 1 FROM entries) WHERE key = ?1",
                     (Parameters){.key = cache->hits.items[i].hex}, NULL);
    }
    cache->hits.count = 0;
    return code;
}

static int insert(WeftCache *cache, const Entry *entry)
{
    static const char *const statements[] = {
        "DELETE FROM entries WHERE key = ?1",
        ("INSERT INTO entries (key, kind, size, used) "
         "SELECT ?1, ?2, length(?4), coalesce(max(used), 0) + 1 FROM entries"),
        "INSERT INTO contents VALUES (last_insert_rowid(), ?3, ?4)",
    };
    WeftDigest sum = checksum(entry->key, entry->content->bytes, entry->content->length);
    Parameters parameters = {entry->key.hex, entry->kind, sum.hex, entry->content};
    int code = SQLITE_OK;
    for (size_t i = 0; code == SQLITE_OK && i < WEFT_COUNT(statements); i++) {
        code = query(cache, statements[i], parameters, NULL);
    }
    return code;
}

static int evict(WeftCache *cache)
{
    int64_t total = 0;
    int code = query(cache, "SELECT sum(size) FROM entries", (Parameters){0}, &total);
    if (code != SQLITE_OK || total <= cache->settings.limit) {
        return code;
    }
    return query(cache,
                 "DELETE FROM entries WHERE id IN (SELECT id FROM ("
                 "  SELECT id, sum(size) OVER (ORDER BY used DESC) AS with_newer FROM entries"
                 ") WHERE with_newer > ?2)",
                 (Parameters){.number = cache->settings.limit}, NULL);
}

/* One transaction. Signals wait for it, or they would leave its journal behind. */
static int update(WeftCache *cache, const Entry *new_entry)
{
    WeftSignalHold hold = weft_hold_signals();
    int code = execute(cache, "BEGIN IMMEDIATE");
    if (code == SQLITE_OK) {
        code = mark_hits(cache);
    }
    if (code == SQLITE_OK && new_entry) {
        code = insert(cache, new_entry);
    }
    if (code == SQLITE_OK && new_entry) {
        code = evict(cache);
    }
    if (code == SQLITE_OK) {
        code = execute(cache, "COMMIT");
    }
    if (code != SQLITE_OK) {
        execute(cache, "ROLLBACK");
    }
    weft_release_signals(&hold);
    return code;
}

void weft_cache_put(WeftCache *cache, WeftDigest key, WeftCachedKind kind, const WeftText *content)
{
    if (cache->database && (int64_t)content->length <= cache->settings.limit) {
        recover(cache, update(cache, &(Entry){key, kind, content}));
    }
}

void weft_cache_close(WeftCache *cache)
{
    if (cache->database && cache->hits.count > 0) {
        sqlite3_busy_timeout(cache->database, SHORT_PATIENCE_MILLISECONDS);
        update(cache, NULL);
    }
    give_up(cache, "it is closed");
}

WeftCacheTally weft_cache_tally(WeftCache *cache, WeftCachedKind kind)
{
    WeftCacheTally tally = {0};
    if (cache->database) {
        sqlite3_stmt *statement = NULL;
        int code = start(cache, "SELECT count(*), sum(size) FROM entries WHERE kind = ?2",
                         (Parameters){.number = kind}, &statement);
        if (code == SQLITE_ROW) {
            tally.count = sqlite3_column_int64(statement, 0);
            tally.bytes = sqlite3_column_int64(statement, 1);
        }
        sqlite3_finalize(statement);
        recover(cache, code);
    }
    return tally;
}

bool weft_cache_remove(WeftArena *arena, WeftCacheSettings settings)
{
    const char *path = weft_cache_path(arena, settings);
    unlink(weft_format(arena, "%s-journal", path));
    return unlink(path) == 0 || errno == ENOENT;
}
