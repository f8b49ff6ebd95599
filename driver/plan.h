/* From the options to the list of passes to run. */
#ifndef WEFT_DRIVER_PLAN_H
#define WEFT_DRIVER_PLAN_H

#include "driver/session.h"

/* Fills the session's plan. */
WeftExit weft_make_plan(WeftSession *session, const WeftPipelineStep *pipeline);

#endif
