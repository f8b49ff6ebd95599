/* From a file to IR, and through the passes. Diagnostics go to the session's messages. */
#ifndef WEFT_DRIVER_COMPILE_H
#define WEFT_DRIVER_COMPILE_H

#include "driver/session.h"

#include <sys/types.h>

/* The work on one input file. It lives in its context's arena. */
typedef struct {
    WeftSession *session;
    WeftContext *context;
    const WeftFrontend *dialect;
    const WeftSource *source;
    WeftModule *module;  /* NULL if the executable came from the cache */
    WeftText executable; /* empty for the interpreter */
    /* For the pass manager, which see. */
    bool (*observe)(void *observer, const WeftModule *module, const WeftPass *pass);
    void *observer;
} WeftJob;

/* Reads the file, or with "-" standard input. Whatever this returns, the job must be finished. */
WeftExit weft_job_start(WeftJob *job, WeftSession *session, const char *path);
void weft_job_finish(WeftJob *job);

/* Runs the frontend and verifies its module. */
WeftExit weft_job_translate(WeftJob *job);
/* Runs the session's passes on it. */
WeftExit weft_job_run_passes(WeftJob *job);
/* Both. */
WeftExit weft_job_compile(WeftJob *job);

/* For the backend and the target that the options ask for. */
WeftEmitOptions weft_emit_options(const WeftOptions *options);

/* Starts a job on the command's operand, does the work, and finishes the job. */
int weft_with_job(WeftSession *session, int (*work)(WeftJob *job));

enum {
    WEFT_TEXT_MODE = 0666,
    WEFT_EXECUTABLE_MODE = 0777,
};

/* Writes a whole file that is not one of the job's inputs, or with "-" to standard output. */
WeftExit weft_job_write(WeftJob *job, const char *path, const WeftText *content, mode_t mode);
/* Writes the module in the form of the IR that --to names, where -o says. */
WeftExit weft_job_write_ir(WeftJob *job);

#endif
