/* Planning and running passes. */
#include "passes/manager.h"

#include "ir/verify.h"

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

static bool plan_has(WeftPlan plan, const WeftPass *pass)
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
        if (step->pass->required && !plan_has(given, step->pass)) {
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

static void run_pass(WeftModule *module, const WeftPass *pass, WeftTarget target)
{
    WeftPassRun run = {module->context, module, target, weft_arena_create(), pass};
    if (pass->run_on_module) {
        pass->run_on_module(&run);
    } else {
        for (size_t i = 0; i < module->functions.count; i++) {
            pass->run_on_function(&run, module->functions.items[i]);
        }
    }
    weft_arena_destroy(run.scratch);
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

static WeftPlanStatus run_step(WeftModule *module, WeftPlanStep step,
                               const WeftManagerOptions *options, double *total_time)
{
    double start = milliseconds();
    run_pass(module, step.pass, options->target);
    double elapsed = milliseconds() - start;
    *total_time += elapsed;
    if (options->time_passes) {
        fprintf(options->log, "%10.3f ms %9zu ops  %s\n", elapsed, count_ops(module),
                step.pass->name);
    }
    if (module->context->error_count > 0) {
        return WEFT_PLAN_REJECTED;
    }
    if (step.print_after) {
        dump(module, step.pass, options);
    }
    if (options->verify_each && !weft_verify(module)) {
        return WEFT_PLAN_BROKE_IR;
    }
    bool goes_on = !options->observe || options->observe(options->observer, module, step.pass);
    return goes_on ? WEFT_PLAN_FINISHED : WEFT_PLAN_STOPPED;
}

WeftPlanOutcome weft_run_plan(WeftModule *module, WeftPlan plan, const WeftManagerOptions *options)
{
    /* A module that arrives counted has been through the required passes already. */
    bool arrived_counted = module->counted;
    double total_time = 0;
    for (size_t i = 0; i < plan.count; i++) {
        WeftPlanStep step = plan.items[i];
        WeftPlanStatus status = WEFT_PLAN_FINISHED;
        if (!module->counted) {
            status = run_step(module, step, options, &total_time);
        } else if (step.named || (step.pass->required && !arrived_counted)) {
            status = WEFT_PLAN_TOO_LATE;
        }
        if (status != WEFT_PLAN_FINISHED) {
            return (WeftPlanOutcome){status, step.pass};
        }
    }
    if (options->time_passes) {
        fprintf(options->log, "%10.3f ms %9zu ops  (all passes)\n", total_time, count_ops(module));
    }
    return (WeftPlanOutcome){WEFT_PLAN_FINISHED, NULL};
}
