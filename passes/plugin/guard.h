/* What the API's functions share: the state of a run, and the checks of their arguments.
 * Each check is false after any fault, so a function that begins with one does nothing then. */
#ifndef WEFT_PASSES_PLUGIN_GUARD_H
#define WEFT_PASSES_PLUGIN_GUARD_H

#include "passes/plugin/plugin.h"

struct WeftRun {
    WeftPassRun *pass;
    const WeftPlugin *plugin;
    const char *const *option_values;
    WeftBuilder cursor; /* its region is NULL until the plugin sets it */
    WeftMap remembered;
};

/* One call by the plugin, so that a fault can name the function. */
typedef struct {
    WeftRun *run;
    const char *function;
} WeftCall;

#define THIS_CALL ((WeftCall){run, __func__})

/* Unless the condition holds, it records a fault. */
bool weft_guard(WeftCall call, bool condition, const char *format, ...) WEFT_PRINTF(3, 4);
bool weft_guard_given(WeftCall call, const void *argument, const char *what);
/* `known` says whether the name, which is not NULL, was found. */
bool weft_guard_known(WeftCall call, bool known, const char *what, const char *name);
bool weft_guard_index(WeftCall call, size_t index, size_t count);

/* These check that a handle is there, and still part of the module. */
bool weft_guard_op(WeftCall call, const WeftOp *op);
bool weft_guard_region(WeftCall call, const WeftRegion *region);
bool weft_guard_value(WeftCall call, const WeftValue *value);
bool weft_guard_values(WeftCall call, WeftValue *const *values, size_t count);
bool weft_guard_types(WeftCall call, const WeftType *const *types, size_t count);

/* Finds an op by its spelling. */
bool weft_guard_opcode(WeftCall call, const char *name, WeftOpcode *opcode);

/* A row of a table of names, which ends with a NULL name. */
typedef struct {
    const char *name;
    unsigned meaning;
} WeftSpelling;

bool weft_guard_spelling(WeftCall call, const WeftSpelling *table, const char *what,
                         const char *name, unsigned *meaning);

#endif
