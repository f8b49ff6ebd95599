/* Finding test files, compiling each once, and reporting on their runs in the Test Anything
 * Protocol. */
#include "driver/test/test.h"

#include "driver/dialects.h"
#include "driver/program.h"
#include "driver/test/trial.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    WeftSession *session;
    size_t count;
    bool failed;
    bool broken; /* there is no point in going on */
} Report;

typedef struct {
    const char *name;
    const char *failure; /* NULL if it passed */
    const char *skipped; /* the reason, if it was */
} Verdict;

static void print_line(Report *report, const WeftText *line)
{
    report->broken = report->broken || weft_print(report->session, line) != WEFT_EXIT_SUCCESS;
}

/* A name must not start a directive or a line of its own. */
static void append_name(WeftText *text, const char *name)
{
    for (; *name; name++) {
        if (*name == '#' || *name == '\\') {
            weft_text_append(text, "\\");
        }
        weft_text_append_bytes(text, *name == '\n' ? " " : name, 1);
    }
}

static void record(Report *report, Verdict verdict)
{
    WeftText text = {.arena = report->session->arena};
    weft_text_printf(&text, "%s %zu - ", verdict.failure ? "not ok" : "ok", ++report->count);
    append_name(&text, verdict.name);
    if (verdict.skipped) {
        weft_text_printf(&text, " # SKIP %s", verdict.skipped);
    }
    weft_text_append(&text, "\n");
    for (const char *line = verdict.failure; line && *line;) {
        size_t length = strcspn(line, "\n");
        weft_text_printf(&text, "# %.*s\n", (int)length, line);
        line += length + (line[length] == '\n');
    }
    report->failed = report->failed || verdict.failure;
    print_line(report, &text);
}

static const char *take_messages(WeftSession *session)
{
    const char *messages = weft_text_string(&session->messages);
    session->messages = (WeftText){.arena = session->arena};
    return messages;
}

static const char *try_rejection(WeftJob *job, const char *pattern)
{
    WeftExit status = weft_job_compile(job);
    const char *messages = take_messages(job->session);
    if (status == WEFT_EXIT_SUCCESS) {
        return "expected an error, but the program compiled";
    }
    return status == WEFT_EXIT_ERROR ? weft_check_error_text(job->context->arena, pattern, messages)
                                     : messages;
}

static void try_runs(Report *report, WeftJob *job, const WeftTestBlocks *blocks)
{
    const char *path = job->source->path;
    WeftExit status = weft_job_prepare(job);
    const char *messages = take_messages(job->session);
    if (status || blocks->runs.count == 0) {
        record(report, (Verdict){weft_format(job->context->arena, "%s compiles", path),
                                 status ? messages : NULL, NULL});
        return;
    }
    for (size_t i = 0; i < blocks->runs.count && !report->broken; i++) {
        const WeftTestRun *run = &blocks->runs.items[i];
        Verdict verdict = {
            .name =
                weft_format(job->context->arena, "%s:%" PRIu32 " %s", path, run->line, run->entry),
        };
        if (run->compiled && !job->session->options.backend) {
            verdict.skipped = "too heavy to interpret";
        } else {
            verdict.failure = weft_try_run(job, run);
        }
        record(report, verdict);
    }
}

static void test_file(Report *report, const char *path)
{
    WeftSession *session = report->session;
    WeftJob job;
    WeftTestBlocks blocks;
    if (weft_job_start(&job, session, path) ||
        !weft_parse_test_blocks(job.context, job.source, &blocks)) {
        weft_collect_diagnostics(session, job.context);
        record(report, (Verdict){.name = path, .failure = take_messages(session)});
    } else if (blocks.disabled) {
        record(report, (Verdict){.name = path, .skipped = "disabled"});
    } else if (blocks.compile_error) {
        record(report, (Verdict){.name = weft_format(session->arena, "%s is rejected", path),
                                 .failure = try_rejection(&job, blocks.compile_error)});
    } else {
        try_runs(report, &job, &blocks);
    }
    weft_job_finish(&job);
}

/* Links to folders are not followed, since they may lead in a circle. */
static void test_folder(Report *report, const char *folder)
{
    WeftArena *arena = report->session->arena;
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, alphasort);
    if (count < 0) {
        const char *failure = weft_format(arena, "cannot read the folder: %s", strerror(errno));
        record(report, (Verdict){.name = folder, .failure = failure});
    }
    const char *separator = folder[strlen(folder) - 1] == '/' ? "" : "/";
    for (int i = 0; i < count; i++) {
        const char *path = weft_format(arena, "%s%s%s", folder, separator, entries[i]->d_name);
        struct stat status;
        bool wanted = entries[i]->d_name[0] != '.' && !report->broken && lstat(path, &status) == 0;
        free(entries[i]);
        if (wanted && S_ISDIR(status.st_mode)) {
            test_folder(report, path);
        } else if (wanted && weft_dialect_of_path(path) == weft_dialect_named("futhark")) {
            test_file(report, path);
        }
    }
    free(entries);
}

int weft_test_command(WeftSession *session)
{
    Report report = {.session = session};
    session->color = false;
    WeftStrings paths = session->options.operands;
    for (size_t i = 0; i < paths.count && !report.broken; i++) {
        struct stat status;
        if (stat(paths.items[i], &status) == 0 && S_ISDIR(status.st_mode)) {
            test_folder(&report, paths.items[i]);
        } else {
            test_file(&report, paths.items[i]);
        }
    }
    if (report.count == 0) {
        return weft_complain(session, WEFT_EXIT_ERROR, "found no .fut files to test");
    }
    WeftText plan = {.arena = session->arena};
    weft_text_printf(&plan, "1..%zu\n", report.count);
    print_line(&report, &plan);
    return report.failed || report.broken ? WEFT_EXIT_ERROR : WEFT_EXIT_SUCCESS;
}
