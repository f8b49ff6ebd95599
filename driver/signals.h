/* Putting off Ctrl-C and its kin while there is something to clean up.
 * A signal that comes between the hold and the release ends weft at the release. */
#ifndef WEFT_DRIVER_SIGNALS_H
#define WEFT_DRIVER_SIGNALS_H

#include <signal.h>
#include <stdbool.h>
#include <sys/types.h>

typedef struct {
    sigset_t held;
    sigset_t previous;
} WeftSignalHold;

WeftSignalHold weft_hold_signals(void);
/* It leaves errno as it was. */
void weft_release_signals(const WeftSignalHold *hold);

/* Waits for a child that was started during the hold, and gives its status as waitpid does.
 * If a held signal comes first, it kills the child, with any group that it leads, and gives false.
 */
bool weft_await_child(const WeftSignalHold *hold, pid_t child, int *wait_status);

#endif
