/* Planning and running passes. */
#include "passes/manager.h"

#include "ir/verify.h"
#include "passes/plugin/stage.h"

#include <string.h>
#include <time.h>

const WeftPass *weft_find_pass(const WeftPipelineStep *pipeline, const char *name)
{
    for (const WeftPipelineStep *step = pipeline; step->pass; step++) {
        if (strcmp(step->pass->name, name) == 0) {
            return step->pass;
        }
    }
    return NULL;
}

WeftPlan weft_plan_for_level(WeftArena *arena, const WeftPipelineStep *pipeline, int level)
{
    WeftPlan plan = {0};
    for (const WeftPipelineStep *step = pipeline; step->pass; step++) {
        if (step->level <= level) {
            WEFT_PUSH(arena, &plan, (WeftPlanStep){.pass = step->pass});
        }
    }
    return plan;
}

bool weft_plan_has(WeftPlan plan, const WeftPass *pass)
{
    for (size_t i = 0; i < plan.count; i++) {
        if (plan.items[i].pass == pass) {
            return true;
        }
    }
    return false;
}

void weft_plan_complete(WeftArena *arena, const WeftPipelineStep *pipeline, WeftPlan *plan)
{
    WeftPlan given = *plan;
    for (const WeftPipelineStep *step = pipeline; step->pass; step++) {
        if (step->pass->required && !weft_plan_has(given, step->pass)) {
            WEFT_PUSH(arena, plan, (WeftPlanStep){.pass = step->pass});
        }
    }
}

static double milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

/* Gives the fault of an outside pass, or NULL. */
static const char *run_pass(WeftModule *module, const WeftPass *pass, WeftTarget target)
{
    WeftPassRun run = {module->context, module, target, weft_arena_create(), pass, NULL};
    if (pass->run_on_module) {
        pass->run_on_module(&run);
    } else {
        for (size_t i = 0; i < module->functions.count; i++) {
            pass->run_on_function(&run, module->functions.items[i]);
        }
    }
    weft_arena_destroy(run.scratch);
    return run.fault;
}

static size_t count_ops(const WeftModule *module)
{
    size_t count = 0;
    for (size_t i = 0; i < module->functions.count; i++) {
        WEFT_EACH_NESTED_OP (op, module->functions.items[i]->body) {
            count++;
        }
    }
    return count;
}

static void dump(const WeftModule *module, const WeftPass *pass, const WeftManagerOptions *options)
{
    WeftText text = {.arena = weft_arena_create()};
    weft_print_module(module, options->print_options, &text);
    fprintf(options->log, "// after %s\n%s", pass->name, weft_text_string(&text));
    weft_arena_destroy(text.arena);
}

static WeftPlanOutcome run_step(WeftModule *module, WeftPlan plan, size_t index,
                                const WeftManagerOptions *options, double *total_time)
{
    const WeftPass *pass = plan.items[index].pass;
    double start = milliseconds();
    const char *fault = run_pass(module, pass, options->target);
    double elapsed = milliseconds() - start;
    *total_time += elapsed;
    if (options->time_passes) {
        fprintf(options->log, "%10.3f ms %9zu ops  %s\n", elapsed, count_ops(module), pass->name);
    }
    if (fault) {
        return (WeftPlanOutcome){WEFT_PLAN_OUTSIDE_FAULT, pass, fault};
    }
    if (module->context->error_count > 0) {
        return (WeftPlanOutcome){WEFT_PLAN_REJECTED, pass, NULL};
    }
    /* Ahead of the dump, since the printer trusts the IR too. */
    if (pass->origin && !(weft_verify(module) && weft_verify_stage(module, plan, index))) {
        return (WeftPlanOutcome){WEFT_PLAN_OUTSIDE_FAULT, pass, "left invalid IR"};
    }
    if (plan.items[index].print_after) {
        dump(module, pass, options);
    }
    if (options->verify_each && !pass->origin && !weft_verify(module)) {
        return (WeftPlanOutcome){WEFT_PLAN_BROKE_IR, pass, NULL};
    }
    bool goes_on = !options->observe || options->observe(options->observer, module, pass);
    return (WeftPlanOutcome){goes_on ? WEFT_PLAN_FINISHED : WEFT_PLAN_STOPPED, pass, NULL};
}

WeftPlanOutcome weft_run_plan(WeftModule *module, WeftPlan plan, const WeftManagerOptions *options)
{
    /* A module that arrives counted has been through the required passes already. */
    bool arrived_counted = module->counted;
    double total_time = 0;
    for (size_t i = 0; i < plan.count; i++) {
        WeftPlanStep step = plan.items[i];
        WeftPlanOutcome outcome = {WEFT_PLAN_FINISHED, step.pass, NULL};
        if (!module->counted) {
            outcome = run_step(module, plan, i, options, &total_time);
        } else if (step.named || step.pass->origin || (step.pass->required && !arrived_counted)) {
            outcome.status = WEFT_PLAN_TOO_LATE;
        }
        if (outcome.status != WEFT_PLAN_FINISHED) {
            return outcome;
        }
    }
    if (options->time_passes) {
        fprintf(options->log, "%10.3f ms %9zu ops  (all passes)\n", total_time, count_ops(module));
    }
    return (WeftPlanOutcome){WEFT_PLAN_FINISHED, NULL, NULL};
}
