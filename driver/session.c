/* The session's messages, and its hold on the cache. */
#include "driver/session.h"

#include "driver/files.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

WeftExit weft_complain(WeftSession *session, WeftExit status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *message = weft_format_list(session->arena, format, arguments);
    va_end(arguments);
    if (status == WEFT_EXIT_FAULT) {
        message = weft_format(session->arena, "%s; this is a fault in weft", message);
    }
    WeftDiagnostic diagnostic = {.severity = WEFT_ERROR, .message = message};
    weft_diagnostic_render(&diagnostic, session->color, &session->messages);
    return status;
}

void weft_collect_diagnostics(WeftSession *session, WeftContext *context)
{
    for (size_t i = 0; i < context->diagnostics.count; i++) {
        weft_diagnostic_render(&context->diagnostics.items[i], session->color, &session->messages);
    }
    context->diagnostics.count = 0;
}

void weft_flush_messages(WeftSession *session)
{
    weft_write_all(STDERR_FILENO, &session->messages);
    session->messages = (WeftText){.arena = session->arena};
}

WeftExit weft_print(WeftSession *session, const WeftText *text)
{
    if (!weft_write_all(STDOUT_FILENO, text)) {
        return weft_complain(session, WEFT_EXIT_ERROR, "cannot write to standard output: %s",
                             strerror(errno));
    }
    return WEFT_EXIT_SUCCESS;
}

WeftCache *weft_session_cache(WeftSession *session)
{
    if (!session->cache) {
        WeftCacheSettings settings = {0};
        if (!session->options.no_cache) {
            settings = weft_cache_settings(session->arena, &session->messages);
        }
        session->cache = weft_cache_open(session->arena, settings);
    }
    return session->cache;
}

void weft_session_close_cache(WeftSession *session)
{
    if (session->cache) {
        weft_cache_close(session->cache);
        session->cache = NULL;
    }
}
