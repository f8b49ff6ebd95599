/* --bisect: finding the first pass after which the interpreter's answer changes. */
#ifndef WEFT_TOOLS_OPT_BISECT_H
#define WEFT_TOOLS_OPT_BISECT_H

#include "driver/compile.h"

enum {
    WEFT_EXIT_ANSWER_CHANGED = 3,
};

/* Gives the exit status. */
int weft_bisect(WeftJob *job);

#endif
