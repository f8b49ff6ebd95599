/* Starting a job's program. */
#include "driver/program.h"

#include "driver/files.h"
#include "driver/interpreter.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

extern char **environ;

WeftExit weft_job_prepare(WeftJob *job)
{
    return job->session->options.backend ? weft_job_build(job) : weft_job_compile(job);
}

int weft_job_run(WeftJob *job, WeftStrings arguments)
{
    WeftArena *arena = job->context->arena;
    char **argv = WEFT_NEW_ARRAY(arena, char *, arguments.count + 2);
    argv[0] = weft_format(arena, "%s", job->source->path);
    for (size_t i = 0; i < arguments.count; i++) {
        argv[i + 1] = weft_format(arena, "%s", arguments.items[i]);
    }
    if (!job->session->options.backend) {
        return weft_interpret_main(job->module, (int)arguments.count + 1, argv);
    }
    int executable = weft_anonymous_executable(arena, &job->executable);
    if (executable >= 0) {
        fexecve(executable, argv, environ);
    }
    return weft_complain(job->session, WEFT_EXIT_ERROR, "cannot start the program: %s",
                         strerror(errno));
}
