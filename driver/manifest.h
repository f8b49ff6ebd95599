/* A manifest is the cache's record of one compilation: which files it looked at, what it said, and
 * which executable came of it. While the files are as they were, it need not be done again. */
#ifndef WEFT_DRIVER_MANIFEST_H
#define WEFT_DRIVER_MANIFEST_H

#include "driver/digest.h"
#include "ir/context.h"

typedef struct {
    WeftDigest executable;
    const char *warnings;
} WeftManifest;

/* Both leave out the context's first dependency, the main file, which the manifest's key covers. */
void weft_manifest_write(const WeftContext *context, WeftManifest manifest, WeftText *record);
/* False if any file has changed, come or gone. The files join the context's dependencies. */
bool weft_manifest_read(WeftContext *context, const WeftText *record, WeftManifest *manifest);

#endif
