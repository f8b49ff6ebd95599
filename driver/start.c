/* Setting the process up, and handing over to a command. */
#include "driver/start.h"

#include "driver/help.h"
#include "driver/outside/outside.h"
#include "driver/plan.h"

#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Parsers, passes and the interpreter recurse as deeply as the program nests. Only the pages of the
 * stack that are touched cost anything. */
enum {
    LARGEST_STACK = 1 << 30,
    SMALLEST_STACK = 1 << 23,
};

static bool wants_color(void)
{
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return isatty(STDERR_FILENO) && !(refusal && *refusal) && terminal &&
           strcmp(terminal, "dumb") != 0;
}

static int dispatch(WeftSession *session, int argc, char **argv, const WeftCommand *tool)
{
    const WeftOptions *options = &session->options;
    const char *problem = weft_parse_options(session->arena, argc, argv, tool, &session->options);
    if (problem) {
        return weft_complain(session, WEFT_EXIT_USAGE, "%s (see '%s --help')", problem,
                             weft_invocation(session->arena, options->command));
    }
    WeftText text = {.arena = session->arena};
    if (options->help) {
        weft_write_help(options->command, &text);
        return weft_print(session, &text);
    }
    if (options->version) {
        weft_write_version(&text);
        return weft_print(session, &text);
    }
    WeftExit status = weft_extend_pipeline(session, weft_pipeline);
    status = status ? status : weft_make_plan(session, session->pipeline);
    return status ? (int)status : options->command->run(session);
}

typedef struct {
    int argc;
    char **argv;
    const WeftCommand *tool;
    sigset_t signal_mask; /* as weft was started with */
    int status;
} Invocation;

static void *work(void *argument)
{
    Invocation *invocation = argument;
    pthread_sigmask(SIG_SETMASK, &invocation->signal_mask, NULL);
    WeftArena *arena = weft_arena_create();
    WeftSession session = {
        .arena = arena,
        .own_name = invocation->argv[0],
        .crash_watch = weft_watch_for_crashes(arena),
        .color = wants_color(),
        .messages = {.arena = arena},
    };
    invocation->status = dispatch(&session, invocation->argc, invocation->argv, invocation->tool);
    weft_session_close_cache(&session);
    weft_flush_messages(&session);
    weft_stop_watching(session.crash_watch);
    weft_arena_destroy(arena);
    return NULL;
}

static bool work_on_stack(Invocation *invocation, size_t size)
{
    pthread_attr_t attributes;
    pthread_t thread;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    bool started = pthread_attr_setstacksize(&attributes, size) == 0 &&
                   pthread_create(&thread, &attributes, work, invocation) == 0;
    pthread_attr_destroy(&attributes);
    return started && pthread_join(thread, NULL) == 0;
}

/* If a standard stream were closed, the next file to be opened would take its place. Opened for
 * reading, /dev/null fails writes as the closed stream would. */
static void occupy_standard_streams(void)
{
    int descriptor = open("/dev/null", O_RDONLY);
    while (descriptor >= 0 && descriptor <= STDERR_FILENO) {
        descriptor = open("/dev/null", O_RDONLY);
    }
    if (descriptor >= 0) {
        close(descriptor);
    }
}

int weft_start(int argc, char **argv, const WeftCommand *tool)
{
    Invocation invocation = {.argc = argc, .argv = argv, .tool = tool};
    occupy_standard_streams();
    /* Were it inherited as ignored, there would be no waiting for the C compiler. */
    signal(SIGCHLD, SIG_DFL);
    /* Signals must go to the working thread, which holds them while it has files to clean up. */
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &invocation.signal_mask);
    for (size_t size = LARGEST_STACK; size >= SMALLEST_STACK; size /= 4) {
        if (work_on_stack(&invocation, size)) {
            return invocation.status;
        }
    }
    work(&invocation);
    return invocation.status;
}
