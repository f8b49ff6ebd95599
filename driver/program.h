/* A job's program, ready to run: an executable, or a module for the interpreter. */
#ifndef WEFT_DRIVER_PROGRAM_H
#define WEFT_DRIVER_PROGRAM_H

#include "driver/compile.h"

/* Fills the job's executable, from the cache if it can. */
WeftExit weft_job_build(WeftJob *job);
/* That, or for the interpreter weft_job_compile. */
WeftExit weft_job_prepare(WeftJob *job);
/* Runs a prepared job on this process's streams. The interpreter returns the program's status.
 * An executable replaces the process, so then it returns only if it could not start. */
int weft_job_run(WeftJob *job, WeftStrings arguments);

#endif
