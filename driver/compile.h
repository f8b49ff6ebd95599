/* From a file to IR, and through the passes. Diagnostics go to the session's messages. */
#ifndef WEFT_DRIVER_COMPILE_H
#define WEFT_DRIVER_COMPILE_H

#include "driver/session.h"

/* The work on one input file. It lives in its context's arena. */
typedef struct {
    WeftSession *session;
    WeftContext *context;
    const WeftFrontend *dialect;
    const WeftSource *source;
    WeftModule *module;  /* NULL if the executable came from the cache */
    WeftText executable; /* empty for the interpreter */
} WeftJob;

/* Reads the file. Whatever this returns, the job must be finished. */
WeftExit weft_job_start(WeftJob *job, WeftSession *session, const char *path);
void weft_job_finish(WeftJob *job);

/* Runs the frontend and verifies its module. */
WeftExit weft_job_translate(WeftJob *job);
/* That, and then the session's passes. */
WeftExit weft_job_compile(WeftJob *job);

#endif
