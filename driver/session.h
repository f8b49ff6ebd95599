/* One invocation of weft: its options, what follows from them, and what it has to say. */
#ifndef WEFT_DRIVER_SESSION_H
#define WEFT_DRIVER_SESSION_H

#include "driver/cache.h"
#include "driver/crash.h"
#include "driver/options.h"
#include "driver/status.h"
#include "passes/manager.h"

typedef struct WeftOutsidePass WeftOutsidePass;

struct WeftSession {
    WeftArena *arena;
    const char *own_name; /* argv[0] */
    WeftOptions options;
    WeftCrashWatch *crash_watch;
    WEFT_LIST(WeftOutsidePass *) outside_passes;
    const WeftPipelineStep *pipeline; /* with the outside passes in their places */
    WeftPlan plan;
    WeftCache *cache; /* NULL until it is first wanted */
    bool color;
    /* For standard error. They are held back so that the cache and `weft test` can read them. */
    WeftText messages;
};

/* Adds "weft: error: ..." to the messages, and returns `status`. */
WeftExit weft_complain(WeftSession *session, WeftExit status, const char *format, ...)
    WEFT_PRINTF(3, 4);
/* Moves the context's diagnostics to the messages. */
void weft_collect_diagnostics(WeftSession *session, WeftContext *context);
void weft_flush_messages(WeftSession *session);
/* Writes to standard output. */
WeftExit weft_print(WeftSession *session, const WeftText *text);

/* Never NULL. With --no-cache it holds nothing. */
WeftCache *weft_session_cache(WeftSession *session);
void weft_session_close_cache(WeftSession *session);

#endif
