/* Saying whose fault a crash is. */
#ifndef WEFT_DRIVER_CRASH_H
#define WEFT_DRIVER_CRASH_H

#include "ir/arena.h"

typedef struct WeftCrashWatch WeftCrashWatch;

/* From now on, a crash on this thread prints a message and ends the process. */
WeftCrashWatch *weft_watch_for_crashes(WeftArena *arena);
void weft_stop_watching(WeftCrashWatch *watch);

/* Lays any crash to `suspect`, as in "the plugin 'x.so'", or with NULL to weft again. If `fault` is
 * set, it points to where a description of the suspect's earlier mistake may appear. */
void weft_suspect(WeftCrashWatch *watch, const char *suspect, const char *const *fault);

#endif
