/* The commands, but for `test`, which has a folder of its own. */
#include "driver/explain.h"
#include "driver/files.h"
#include "driver/outside/outside.h"
#include "driver/program.h"
#include "driver/test/test.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

static int run_job(WeftJob *job)
{
    WeftExit status = weft_job_prepare(job);
    if (status) {
        return status;
    }
    weft_session_close_cache(job->session);
    weft_flush_messages(job->session);
    return weft_job_run(job, job->session->options.program_arguments);
}

static int run_command(WeftSession *session)
{
    if (session->options.profile && !session->options.backend) {
        return weft_complain(
            session, WEFT_EXIT_USAGE,
            "--profile measures compiled code, so it cannot go with --backend=interp");
    }
    return weft_with_job(session, run_job);
}

static int build_job(WeftJob *job)
{
    WeftExit status = weft_job_build(job);
    if (status) {
        return status;
    }
    return weft_job_write(job, job->session->options.output, &job->executable,
                          WEFT_EXECUTABLE_MODE);
}

static int build_command(WeftSession *session)
{
    if (!session->options.output) {
        return weft_complain(session, WEFT_EXIT_USAGE, "'build' needs -o and a file to write");
    }
    if (!session->options.backend) {
        return weft_complain(session, WEFT_EXIT_USAGE,
                             "--backend=interp makes no executable; use it with 'weft run'");
    }
    return weft_with_job(session, build_job);
}

static int check_job(WeftJob *job)
{
    return weft_job_translate(job);
}

static int check_command(WeftSession *session)
{
    return weft_with_job(session, check_job);
}

static int emit_job(WeftJob *job)
{
    const WeftOptions *options = &job->session->options;
    WeftExit status = weft_job_compile(job);
    if (status) {
        return status;
    }
    if (options->form != WEFT_FORM_C) {
        return weft_job_write_ir(job);
    }
    WeftText text = {.arena = job->context->arena};
    WeftEmitOptions emit_options = weft_emit_options(options);
    emit_options.self_contained = true;
    weft_emit_c(job->module, emit_options, &text);
    weft_flush_messages(job->session);
    return weft_job_write(job, options->output ? options->output : "-", &text, WEFT_TEXT_MODE);
}

static int emit_command(WeftSession *session)
{
    if (!session->options.backend && session->options.form == WEFT_FORM_C) {
        return weft_complain(session, WEFT_EXIT_USAGE, "--backend=interp makes no C");
    }
    return weft_with_job(session, emit_job);
}

static void list_plugin_options(const WeftOutsidePass *outside, WeftText *text)
{
    for (size_t i = 0; i < outside->settings.count; i++) {
        const WeftPluginOption *option = &outside->plugin->options[i];
        weft_text_printf(text, "    %s.%s=%s  %s (%s)\n", outside->pass.name, option->name,
                         outside->settings.items[i], option->summary,
                         option->accepts ? option->accepts : "any text");
    }
}

static int passes_command(WeftSession *session)
{
    int width = 0;
    for (const WeftPipelineStep *step = session->pipeline; step->pass; step++) {
        int length = (int)strlen(step->pass->name);
        width = length > width ? length : width;
    }
    WeftText text = {.arena = session->arena};
    for (const WeftPipelineStep *step = session->pipeline; step->pass; step++) {
        const WeftOutsidePass *outside = weft_as_outside(step->pass);
        weft_text_printf(&text, "%-*s  -O%d  %s%s", width, step->pass->name, step->level,
                         step->pass->summary, step->pass->required ? " (required)" : "");
        if (outside) {
            weft_text_printf(&text, " (from %s)", outside->path);
        }
        weft_text_append(&text, "\n");
        if (outside && outside->plugin) {
            list_plugin_options(outside, &text);
        }
    }
    return weft_print(session, &text);
}

static WeftExit print_cache_statistics(WeftSession *session, WeftCacheSettings settings)
{
    static const char *const labels[WEFT_CACHED_KIND_COUNT] = {
        [WEFT_CACHED_MANIFEST] = "manifests:",
        [WEFT_CACHED_EXECUTABLE] = "executables:",
        [WEFT_CACHED_RUNTIME] = "runtimes:",
    };
    const char *path = weft_cache_path(session->arena, settings);
    session->cache = weft_cache_open(session->arena, settings);
    WeftText text = {.arena = session->arena};
    weft_text_printf(&text, "%-13s%s\n", "file:", path);
    int64_t bytes = 0;
    for (int kind = 0; kind < WEFT_CACHED_KIND_COUNT; kind++) {
        WeftCacheTally tally = weft_cache_tally(session->cache, (WeftCachedKind)kind);
        weft_text_printf(&text, "%-13s%" PRId64 "\n", labels[kind], tally.count);
        bytes += tally.bytes;
    }
    weft_text_printf(&text, "%-13s%" PRId64 "\n%-13s%" PRId64 "\n", "bytes:", bytes,
                     "limit:", settings.limit);
    const char *problem = weft_cache_problem(session->cache);
    if (problem) {
        return weft_complain(session, WEFT_EXIT_ERROR, "the cache '%s' is not in use: %s", path,
                             problem);
    }
    return weft_print(session, &text);
}

static int cache_command(WeftSession *session)
{
    const char *action = session->options.operands.items[0];
    bool clear = strcmp(action, "clear") == 0;
    if (!clear && strcmp(action, "stats") != 0) {
        return weft_complain(session, WEFT_EXIT_USAGE, "expected 'stats' or 'clear', found '%s'",
                             action);
    }
    WeftCacheSettings settings = weft_cache_settings(session->arena, &session->messages);
    if (!settings.directory) {
        return weft_complain(session, WEFT_EXIT_ERROR,
                             "there is no cache; set WEFT_CACHE_DIR or HOME to have one");
    }
    if (!clear) {
        return print_cache_statistics(session, settings);
    }
    if (!weft_cache_remove(session->arena, settings)) {
        const char *reason = strerror(errno);
        return weft_complain(session, WEFT_EXIT_ERROR, "cannot remove '%s': %s",
                             weft_cache_path(session->arena, settings), reason);
    }
    return WEFT_EXIT_SUCCESS;
}

enum {
    COMPILES = WEFT_TAKES_SOURCE_OPTIONS | WEFT_TAKES_COMPILE_OPTIONS,
};

const WeftCommand weft_commands[] = {
    {
        .name = "run",
        .synopsis = " [options] FILE [-- ARGUMENTS]",
        .summary = "Compile a program and run it; '-- --help' shows its own options",
        .operand = "a file",
        .groups = COMPILES | WEFT_TAKES_PROGRAM_ARGUMENTS | WEFT_TAKES_PROFILE,
        .run = run_command,
    },
    {
        .name = "build",
        .synopsis = " [options] FILE -o OUTPUT",
        .summary = "Compile a program to an executable",
        .operand = "a file",
        .groups = COMPILES | WEFT_TAKES_OUTPUT,
        .run = build_command,
    },
    {
        .name = "check",
        .synopsis = " [options] FILE",
        .summary = "Report a program's errors and warnings",
        .operand = "a file",
        .groups = WEFT_TAKES_SOURCE_OPTIONS,
        .run = check_command,
    },
    {
        .name = "emit",
        .synopsis = " [options] FILE",
        .summary = "Print a program as self-contained C, or as IR",
        .operand = "a file",
        .groups = COMPILES | WEFT_TAKES_OUTPUT | WEFT_TAKES_FORM,
        .run = emit_command,
    },
    {
        .name = "explain",
        .synopsis = " [options] FILE",
        .summary = "Say, by source line, what the optimizer did and what it left",
        .operand = "a file",
        .groups = COMPILES | WEFT_TAKES_JSON,
        .run = weft_explain_command,
    },
    {
        .name = "test",
        .synopsis = " [options] PATH...",
        .summary = "Run the test blocks of Futhark files and folders, and print TAP",
        .operand = "a file or a folder",
        .many_operands = true,
        .groups = COMPILES,
        .run = weft_test_command,
    },
    {
        .name = "passes",
        .synopsis = " [options]",
        .summary = "List the passes in order, with the lowest level that runs each",
        .groups = WEFT_TAKES_PIPELINE,
        .run = passes_command,
    },
    {
        .name = "cache",
        .synopsis = " stats|clear",
        .summary = "Show what the cache holds, or remove it",
        .operand = "'stats' or 'clear'",
        .run = cache_command,
    },
    {0},
};
