/* Trying one run of a test. */
#ifndef WEFT_DRIVER_TEST_TRIAL_H
#define WEFT_DRIVER_TEST_TRIAL_H

#include "driver/compile.h"
#include "driver/test/blocks.h"

/* Both give why the test fails, or NULL if it passes. */
const char *weft_try_run(WeftJob *job, const WeftTestRun *run);
const char *weft_check_error_text(WeftArena *arena, const char *pattern, const char *text);

#endif
