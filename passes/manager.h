/* The pass manager: it plans which passes run, and runs, verifies, times and dumps them. */
#ifndef WEFT_PASSES_MANAGER_H
#define WEFT_PASSES_MANAGER_H

#include "ir/text_form.h"
#include "passes/pipeline.h"

#include <stdio.h>

typedef struct {
    const WeftPass *pass;
    bool named; /* the user asked for it, so it may not be skipped in silence */
    bool print_after;
} WeftPlanStep;

typedef WEFT_LIST(WeftPlanStep) WeftPlan;

/* NULL if the pipeline has no such pass. */
const WeftPass *weft_find_pass(const WeftPipelineStep *pipeline, const char *name);
WeftPlan weft_plan_for_level(WeftArena *arena, const WeftPipelineStep *pipeline, int level);
bool weft_plan_has(WeftPlan plan, const WeftPass *pass);
/* Appends the steps of the required passes that the plan lacks. */
void weft_plan_complete(WeftArena *arena, const WeftPipelineStep *pipeline, WeftPlan *plan);

typedef struct {
    WeftTarget target;
    bool verify_each;
    bool time_passes;
    WeftPrintOptions print_options;
    /* If set, it is called after each pass, and stops the plan by returning false. */
    bool (*observe)(void *observer, const WeftModule *module, const WeftPass *pass);
    void *observer;
    FILE *log; /* for dumps and times, which must be out before a later pass can crash */
} WeftManagerOptions;

typedef enum {
    WEFT_PLAN_FINISHED,
    WEFT_PLAN_REJECTED,      /* a pass found an error in the program */
    WEFT_PLAN_TOO_LATE,      /* a pass had to run, but references were already counted */
    WEFT_PLAN_BROKE_IR,      /* the verifier refused what a pass left */
    WEFT_PLAN_OUTSIDE_FAULT, /* of a plugin or a pass command */
    WEFT_PLAN_STOPPED,       /* by the observer */
} WeftPlanStatus;

typedef struct {
    WeftPlanStatus status;
    const WeftPass *pass; /* where it stopped */
    const char *fault;    /* what an outside pass did wrong */
} WeftPlanOutcome;

/* Diagnostics go to the module's context. */
WeftPlanOutcome weft_run_plan(WeftModule *module, WeftPlan plan, const WeftManagerOptions *options);

#endif
