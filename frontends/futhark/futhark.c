/* The Futhark frontend from end to end: parse and check the files, then lower to IR. */
#include "frontends/futhark/futhark.h"

#include "frontends/futhark/checker.h"
#include "frontends/futhark/lower.h"

static WeftModule *compile(WeftContext *context, const WeftSource *source,
                           const WeftFrontendOptions *options)
{
    Program program;
    if (!futhark_check_program(context, source, options, &program)) {
        return NULL;
    }
    return futhark_lower_program(context, &program);
}

const WeftFrontend weft_frontend_futhark = {
    .name = "futhark",
    .suffix = ".fut",
    .compile = compile,
};
