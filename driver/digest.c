/* Hashing with xxHash. */
#include "driver/digest.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <xxhash.h>

WeftDigest weft_digest_bytes(const void *bytes, size_t length)
{
    XXH128_hash_t hash = XXH3_128bits(bytes, length);
    WeftDigest digest;
    snprintf(digest.hex, sizeof digest.hex, "%016" PRIx64 "%016" PRIx64, hash.high64, hash.low64);
    return digest;
}

WeftDigest weft_digest(const WeftText *text)
{
    return weft_digest_bytes(text->bytes, text->length);
}

void weft_describe(WeftText *description, const char *string)
{
    if (string) {
        weft_text_printf(description, "%zu:%s\n", strlen(string), string);
    } else {
        weft_text_append(description, "none\n");
    }
}

void weft_describe_list(WeftText *description, WeftStrings strings)
{
    weft_text_printf(description, "list of %zu\n", strings.count);
    for (size_t i = 0; i < strings.count; i++) {
        weft_describe(description, strings.items[i]);
    }
}

bool weft_describe_file(WeftText *description, const char *path)
{
    struct stat status;
    if (!path || stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        weft_describe(description, NULL);
        return false;
    }
    char *resolved = realpath(path, NULL);
    weft_describe(description, resolved);
    free(resolved);
    weft_text_printf(description, "file %jd %jd.%ld %jd.%ld\n", (intmax_t)status.st_size,
                     (intmax_t)status.st_mtim.tv_sec, status.st_mtim.tv_nsec,
                     (intmax_t)status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
    return true;
}
