/* The form of a manifest, a run of terminated strings:
 *   manifest = executable-key warnings (path digest)*, with an empty digest for an absent file */
#include "driver/manifest.h"

#include "frontends/common/source.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static void write_field(WeftText *record, const char *field)
{
    weft_text_append_bytes(record, field, strlen(field) + 1);
}

static WeftDigest digest_of(const WeftDependency *dependency)
{
    return dependency->bytes ? weft_digest_bytes(dependency->bytes, dependency->length)
                             : (WeftDigest){""};
}

void weft_manifest_write(const WeftContext *context, WeftManifest manifest, WeftText *record)
{
    write_field(record, manifest.executable.hex);
    write_field(record, manifest.warnings);
    for (size_t i = 1; i < context->dependencies.count; i++) {
        const WeftDependency *dependency = &context->dependencies.items[i];
        WeftDigest digest = digest_of(dependency);
        write_field(record, dependency->path);
        write_field(record, digest.hex);
    }
}

static const char *read_field(const WeftText *record, size_t *offset)
{
    const char *field = *offset < record->length ? record->bytes + *offset : "";
    *offset += strlen(field) + 1;
    return field;
}

static bool is_unchanged(WeftContext *context, const char *path, const char *recorded_digest)
{
    /* A file that is there but unreadable may be an error, where one that is absent was not. */
    if (!weft_source_load(context, path) && errno != ENOENT && errno != ENOTDIR) {
        return false;
    }
    WeftDigest digest = digest_of(&context->dependencies.items[context->dependencies.count - 1]);
    return strcmp(digest.hex, recorded_digest) == 0;
}

bool weft_manifest_read(WeftContext *context, const WeftText *record, WeftManifest *manifest)
{
    size_t offset = 0;
    snprintf(manifest->executable.hex, sizeof manifest->executable.hex, "%s",
             read_field(record, &offset));
    manifest->warnings = read_field(record, &offset);
    while (offset < record->length) {
        const char *path = read_field(record, &offset);
        if (!is_unchanged(context, path, read_field(record, &offset))) {
            return false;
        }
    }
    return true;
}
