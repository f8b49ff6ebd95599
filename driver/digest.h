/* Keys of the cache: 128-bit hashes of a description of everything that a result depends on. */
#ifndef WEFT_DRIVER_DIGEST_H
#define WEFT_DRIVER_DIGEST_H

#include "ir/text.h"

typedef struct {
    char hex[33];
} WeftDigest;

WeftDigest weft_digest_bytes(const void *bytes, size_t length);
WeftDigest weft_digest(const WeftText *text);

/* Each appends a field to a description, such that no two lists of fields give the same text. */
void weft_describe(WeftText *description, const char *string); /* which may be NULL */
void weft_describe_list(WeftText *description, WeftStrings strings);
/* By its resolved path, size and times of change, which is cheaper than reading a compiler.
 * False if there is no such regular file. */
bool weft_describe_file(WeftText *description, const char *path);

#endif
