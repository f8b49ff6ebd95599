/* Passes from outside weft: plugins and commands. */
#ifndef WEFT_DRIVER_OUTSIDE_OUTSIDE_H
#define WEFT_DRIVER_OUTSIDE_OUTSIDE_H

#include "driver/session.h"
#include "passes/plugin/plugin.h"

struct WeftOutsidePass {
    WeftPass pass; /* first, so that a run can find the rest */
    WeftSession *session;
    const char *path;
    const char *place;
    bool from_path;           /* found by WEFT_PLUGIN_PATH, and not on the command line */
    const WeftPlugin *plugin; /* NULL for a command */
    WeftDigest digest;        /* of a plugin's file */
    /* For a plugin, the value of each of its options; for a command, its arguments. */
    WeftStrings settings;
};

/* Loads the passes that the options and the environment name, and makes the session's pipeline. */
WeftExit weft_extend_pipeline(WeftSession *session, const WeftPipelineStep *built_in);
/* NULL for a pass of weft's own. */
const WeftOutsidePass *weft_as_outside(const WeftPass *pass);
/* Describes the plan for a cache key. False if it runs a command, which may read anything. */
bool weft_describe_plan(WeftText *description, WeftPlan plan);

/* These add to the session's outside passes. */
WeftExit weft_load_plugins(WeftSession *session);
WeftExit weft_add_pass_command(WeftSession *session, const char *program);

/* Gives the session a pipeline with each outside pass at its place. */
WeftExit weft_place_passes(WeftSession *session, const WeftPipelineStep *built_in);

#endif
