/* Making an executable, with the cache's help at three points:
 *   the manifest,   by the main file, the options and weft itself, skips everything;
 *   the executable, by its C, skips the C compiler when an edit left the C as it was;
 *   the runtime,    by its C, is compiled once and linked into every program. */
#include "driver/files.h"
#include "driver/manifest.h"
#include "driver/outside/outside.h"
#include "driver/program.h"
#include "driver/toolchain.h"

#include <limits.h>
#include <unistd.h>

enum {
    RUNTIME_LEVEL = 2,
};

static WeftDigest compilation_key(const WeftToolchain *toolchain, int level, const WeftText *source,
                                  const char *linked_key)
{
    WeftDigest digest = weft_digest(source);
    WeftText description = {.arena = source->arena};
    weft_text_printf(&description, "cc %s -O%d %s %s", toolchain->identity.hex, level, digest.hex,
                     linked_key);
    return weft_digest(&description);
}

static WeftExit compile_and_store(const WeftToolchain *toolchain, WeftCompilation compilation,
                                  WeftDigest key, WeftText *product)
{
    WeftExit status = weft_compile_c(toolchain, compilation, product);
    if (!status) {
        weft_cache_put(weft_session_cache(toolchain->session), key,
                       compilation.object ? WEFT_CACHED_EXECUTABLE : WEFT_CACHED_RUNTIME, product);
    }
    return status;
}

static WeftExit build_module(WeftJob *job, const WeftToolchain *toolchain, WeftDigest *key)
{
    const WeftOptions *options = &job->session->options;
    WeftCache *cache = weft_session_cache(job->session);
    WeftText program = {.arena = job->context->arena};
    WeftText runtime = {.arena = job->context->arena};
    WeftText object = {.arena = job->context->arena};
    weft_emit_c(job->module, weft_emit_options(options), &program);
    weft_emit_runtime(options->backend, &runtime);
    WeftDigest runtime_key = compilation_key(toolchain, RUNTIME_LEVEL, &runtime, "");
    *key = compilation_key(toolchain, options->level, &program, runtime_key.hex);
    if (weft_cache_get(cache, *key, &job->executable)) {
        return WEFT_EXIT_SUCCESS;
    }
    if (!weft_cache_get(cache, runtime_key, &object)) {
        WeftCompilation compilation = {.source = &runtime, .level = RUNTIME_LEVEL};
        WeftExit status = compile_and_store(toolchain, compilation, runtime_key, &object);
        if (status) {
            return status;
        }
    }
    WeftCompilation compilation = {.source = &program, .level = options->level, .object = &object};
    return compile_and_store(toolchain, compilation, *key, &job->executable);
}

static bool describe_own_build(const WeftSession *session, WeftText *description)
{
    return weft_describe_file(description, "/proc/self/exe") ||
           weft_describe_file(description, weft_find_program(session->arena, session->own_name));
}

/* False if no manifest may stand in for this compilation. */
static bool manifest_key(const WeftJob *job, const WeftToolchain *toolchain, WeftDigest *key)
{
    const WeftSession *session = job->session;
    const WeftOptions *options = &session->options;
    WeftText description = {.arena = job->context->arena};
    bool watching_passes =
        options->verify_each || options->time_passes || options->printed_passes.count > 0;
    if (watching_passes || !describe_own_build(session, &description) ||
        !weft_describe_plan(&description, session->plan)) {
        return false;
    }
    char directory[PATH_MAX];
    WeftDigest source = weft_digest_bytes(job->source->text, job->source->length);
    weft_describe(&description, getcwd(directory, sizeof directory));
    weft_describe(&description, job->source->path);
    weft_describe(&description, source.hex);
    weft_describe(&description, job->dialect->name);
    weft_describe_list(&description, options->frontend.include_directories);
    weft_describe_list(&description, options->frontend.definitions);
    weft_describe(&description, options->backend->name);
    weft_describe(&description, options->passes);
    weft_describe_list(&description, options->disabled_passes);
    weft_describe(&description, toolchain->identity.hex);
    weft_text_printf(&description, "%d %d %d %d %d", options->profile, options->level,
                     options->portable, options->strict_floats, session->color);
    *key = weft_digest(&description);
    return true;
}

static bool recall(WeftJob *job, WeftDigest key)
{
    WeftCache *cache = weft_session_cache(job->session);
    WeftText record = {.arena = job->context->arena};
    WeftManifest manifest;
    if (weft_cache_get(cache, key, &record) &&
        weft_manifest_read(job->context, &record, &manifest) &&
        weft_cache_get(cache, manifest.executable, &job->executable)) {
        weft_text_append(&job->session->messages, manifest.warnings);
        return true;
    }
    job->context->dependencies.count = 1;
    return false;
}

WeftExit weft_job_build(WeftJob *job)
{
    WeftSession *session = job->session;
    WeftToolchain toolchain;
    WeftExit status = weft_find_toolchain(session, &toolchain);
    if (status) {
        return status;
    }
    WeftDigest key;
    bool has_key = manifest_key(job, &toolchain, &key);
    if (has_key && recall(job, key)) {
        return WEFT_EXIT_SUCCESS;
    }
    size_t earlier_messages = session->messages.length;
    status = weft_job_compile(job);
    if (status) {
        return status;
    }
    WeftManifest manifest = {
        .warnings = weft_format(job->context->arena, "%s",
                                weft_text_string(&session->messages) + earlier_messages),
    };
    status = build_module(job, &toolchain, &manifest.executable);
    if (!status && has_key) {
        WeftText record = {.arena = job->context->arena};
        weft_manifest_write(job->context, manifest, &record);
        weft_cache_put(weft_session_cache(session), key, WEFT_CACHED_MANIFEST, &record);
    }
    return status;
}
