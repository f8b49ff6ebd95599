/* The handler of crashes. It has a stack of its own, in case the crash is an overflow. */
#include "driver/crash.h"

#include "driver/status.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

enum {
    SIGNAL_STACK = 1 << 16,
};

/* The stack comes first, so that the handler can find the rest by asking where its stack is. */
struct WeftCrashWatch {
    char stack[SIGNAL_STACK];
    const WeftCrashWatch *self; /* tells this stack from one that a plugin or a sanitizer set */
    const char *suspect;
    const char *const *fault;
    stack_t previous_stack;
};

static void say(const char *text)
{
    ssize_t written = write(STDERR_FILENO, text, strlen(text));
    (void)written;
}

static const WeftCrashWatch *find_watch(void)
{
    stack_t stack;
    bool may_be_ours = sigaltstack(NULL, &stack) == 0 && stack.ss_size == SIGNAL_STACK;
    const WeftCrashWatch *watch = may_be_ours ? stack.ss_sp : NULL;
    return watch && watch->self == watch ? watch : NULL;
}

static void report_crash(int number)
{
    (void)number;
    const WeftCrashWatch *watch = find_watch();
    if (!watch || !watch->suspect) {
        say("weft: error: weft has crashed; this is a fault in weft\n");
        _exit(WEFT_EXIT_FAULT);
    }
    say("weft: error: ");
    say(watch->suspect);
    say(" has crashed");
    if (watch->fault && *watch->fault) {
        say(", after it ");
        say(*watch->fault);
    }
    say("\n");
    _exit(WEFT_EXIT_ERROR);
}

/* A handler that is there already is a sanitizer's, which has more to say. */
WeftCrashWatch *weft_watch_for_crashes(WeftArena *arena)
{
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP};
    WeftCrashWatch *watch = WEFT_NEW(arena, WeftCrashWatch);
    watch->self = watch;
    stack_t stack = {.ss_sp = watch->stack, .ss_size = SIGNAL_STACK};
    sigaltstack(&stack, &watch->previous_stack);
    for (size_t i = 0; i < WEFT_COUNT(crashes); i++) {
        struct sigaction action;
        if (sigaction(crashes[i], NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
            action.sa_handler = report_crash;
            action.sa_flags = SA_ONSTACK;
            sigaction(crashes[i], &action, NULL);
        }
    }
    return watch;
}

void weft_stop_watching(WeftCrashWatch *watch)
{
    sigaltstack(&watch->previous_stack, NULL);
}

void weft_suspect(WeftCrashWatch *watch, const char *suspect, const char *const *fault)
{
    watch->suspect = suspect;
    watch->fault = fault;
}
