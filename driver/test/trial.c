/* Running a prepared program in a child process, on a test's input, and judging what comes out. */
#include "driver/test/trial.h"

#include "driver/files.h"
#include "driver/pattern.h"
#include "driver/program.h"
#include "driver/signals.h"
#include "driver/test/compare.h"

#include <errno.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    STREAM_COUNT = 3,
};

typedef struct {
    int wait_status;
    WeftText streams[STREAM_COUNT]; /* by descriptor */
} Transcript;

/* The child is a second main: it ends with the program's status. */
static _Noreturn void child_main(WeftJob *job, const char *entry, const int *descriptors)
{
    for (int stream = 0; stream < STREAM_COUNT; stream++) {
        dup2(descriptors[stream], stream);
    }
    const char *arguments[] = {"-b", "-e", entry};
    int status = weft_job_run(job, (WeftStrings){arguments, WEFT_COUNT(arguments), 0});
    weft_flush_messages(job->session);
    _exit(status);
}

static bool run_child(WeftJob *job, const char *entry, const int *descriptors, int *wait_status)
{
    WeftSignalHold hold = weft_hold_signals();
    pid_t child = fork();
    if (child == 0) {
        weft_release_signals(&hold);
        child_main(job, entry, descriptors);
    }
    bool ended = child > 0 && weft_await_child(&hold, child, wait_status);
    weft_release_signals(&hold);
    return ended;
}

/* The streams are files, not pipes, so that neither side can block on the other. */
static bool record_run(WeftJob *job, const char *entry, Transcript *transcript)
{
    int descriptors[STREAM_COUNT];
    bool succeeded = true;
    for (int stream = 0; stream < STREAM_COUNT; stream++) {
        descriptors[stream] =
            weft_anonymous_file(job->context->arena, &transcript->streams[stream]);
        succeeded = succeeded && descriptors[stream] >= 0;
    }
    succeeded = succeeded && run_child(job, entry, descriptors, &transcript->wait_status);
    for (int stream = STDOUT_FILENO; stream < STREAM_COUNT; stream++) {
        succeeded =
            succeeded && weft_read_from_start(descriptors[stream], &transcript->streams[stream]);
    }
    for (int stream = 0; stream < STREAM_COUNT; stream++) {
        if (descriptors[stream] >= 0) {
            close(descriptors[stream]);
        }
    }
    return succeeded;
}

static const char *load_values(WeftTestValues values, WeftText *content)
{
    if (values.text) {
        weft_text_append(content, values.text);
    } else if (values.path && !weft_read_file(values.path, content)) {
        return weft_format(content->arena, "cannot read '%s': %s", values.path, strerror(errno));
    }
    return NULL;
}

const char *weft_check_error_text(WeftArena *arena, const char *pattern, const char *text)
{
    bool found = false;
    const char *problem = weft_search(arena, pattern, text, &found);
    if (problem) {
        return weft_format(arena, "bad pattern '%s': %s", pattern, problem);
    }
    return found ? NULL
                 : weft_format(arena, "expected an error that matches '%s', found:\n%s", pattern,
                               text);
}

static const char *judge(WeftArena *arena, const WeftTestRun *run, const Transcript *transcript)
{
    const char *errors = weft_text_string(&transcript->streams[STDERR_FILENO]);
    if (!WIFEXITED(transcript->wait_status)) {
        return weft_format(arena, "the program was ended by a signal: %s\n%s",
                           strsignal(WTERMSIG(transcript->wait_status)), errors);
    }
    int status = WEXITSTATUS(transcript->wait_status);
    if (run->error && status == WEFT_EXIT_ERROR) {
        return weft_check_error_text(arena, run->error, errors);
    }
    if (status != WEFT_EXIT_SUCCESS) {
        return weft_format(arena, "the program failed with status %d:\n%s", status, errors);
    }
    if (run->error) {
        return "expected an error, but the program succeeded";
    }
    if (!run->output.text && !run->output.path) {
        return NULL;
    }
    WeftText expected = {.arena = arena};
    const char *problem = load_values(run->output, &expected);
    return problem ? problem
                   : weft_compare_results(arena, &transcript->streams[STDOUT_FILENO], &expected);
}

const char *weft_try_run(WeftJob *job, const WeftTestRun *run)
{
    WeftArena *arena = job->context->arena;
    Transcript transcript = {.streams = {{.arena = arena}, {.arena = arena}, {.arena = arena}}};
    const char *problem = load_values(run->input, &transcript.streams[STDIN_FILENO]);
    if (problem) {
        return problem;
    }
    if (!record_run(job, run->entry, &transcript)) {
        return weft_format(arena, "cannot run the program: %s", strerror(errno));
    }
    return judge(arena, run, &transcript);
}
