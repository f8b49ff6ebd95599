/* Where the cache is and how large it may grow, by the environment. */
#include "driver/cache.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_LIMIT = 512 << 20,
};

static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

static const char *find_directory(WeftArena *arena)
{
    const char *chosen = variable("WEFT_CACHE_DIR");
    const char *caches = variable("XDG_CACHE_HOME");
    const char *home = variable("HOME");
    if (chosen) {
        return chosen;
    }
    /* The XDG specification has a relative path ignored. */
    if (caches && caches[0] == '/') {
        return weft_format(arena, "%s/weft", caches);
    }
    return home ? weft_format(arena, "%s/.cache/weft", home) : NULL;
}

/* size = digits ("K" | "M" | "G")?; negative if the text is not one */
static int64_t parse_size(const char *text)
{
    static const char units[] = "KMG";
    char *end = NULL;
    errno = 0;
    long long number = strtoll(text, &end, 10);
    const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    int shift = unit ? 10 * (int)(unit - units + 1) : 0;
    if (!isdigit((unsigned char)*text) || errno != 0 || end[unit ? 1 : 0] != '\0' ||
        number > INT64_MAX >> shift) {
        return -1;
    }
    return number << shift;
}

WeftCacheSettings weft_cache_settings(WeftArena *arena, WeftText *messages)
{
    const char *limit = variable("WEFT_CACHE_LIMIT");
    WeftCacheSettings settings = {find_directory(arena), limit ? parse_size(limit) : DEFAULT_LIMIT};
    if (settings.limit < 0) {
        weft_text_printf(messages,
                         "weft: warning: expected a size such as 512M in WEFT_CACHE_LIMIT, "
                         "found '%s'\n",
                         limit);
        settings.limit = DEFAULT_LIMIT;
    }
    return settings;
}

const char *weft_cache_path(WeftArena *arena, WeftCacheSettings settings)
{
    /* A path that began with "file:" would be a URI to SQLite. */
    bool absolute = settings.directory[0] == '/';
    return weft_format(arena, "%s%s/cache.sqlite", absolute ? "" : "./", settings.directory);
}
