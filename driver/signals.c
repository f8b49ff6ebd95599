/* Signals are blocked and waited for, not handled, so cleaning up is ordinary code. */
#include "driver/signals.h"

#include "ir/arena.h"

#include <errno.h>
#include <sys/wait.h>

WeftSignalHold weft_hold_signals(void)
{
    static const int endings[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXFSZ};
    WeftSignalHold hold;
    sigemptyset(&hold.held);
    sigaddset(&hold.held, SIGCHLD);
    for (size_t i = 0; i < WEFT_COUNT(endings); i++) {
        /* One that is ignored, as under nohup, would be delivered to sigwait if it were blocked. */
        struct sigaction action;
        if (sigaction(endings[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
            sigaddset(&hold.held, endings[i]);
        }
    }
    pthread_sigmask(SIG_BLOCK, &hold.held, &hold.previous);
    return hold;
}

void weft_release_signals(const WeftSignalHold *hold)
{
    int saved = errno;
    pthread_sigmask(SIG_SETMASK, &hold->previous, NULL);
    errno = saved;
}

bool weft_await_child(const WeftSignalHold *hold, pid_t child, int *wait_status)
{
    pid_t ended = waitpid(child, wait_status, WNOHANG);
    while (ended == 0) {
        int number = SIGCHLD;
        sigwait(&hold->held, &number);
        if (number != SIGCHLD) {
            kill(-child, SIGKILL);
            kill(child, SIGKILL);
            waitpid(child, wait_status, 0);
            raise(number);
            return false;
        }
        ended = waitpid(child, wait_status, WNOHANG);
    }
    return ended == child;
}
