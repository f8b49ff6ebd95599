/* Planning the passes: -O or --passes chooses them, --disable-pass and --print-after filter. */
#include "driver/plan.h"

#include "driver/outside/outside.h"
#include "driver/pattern.h"

#include <string.h>

/* Whoever adds a pass on the command line expects it to run. */
static void warn_of_idle_passes(WeftSession *session)
{
    for (size_t i = 0; i < session->outside_passes.count; i++) {
        const WeftOutsidePass *outside = session->outside_passes.items[i];
        if (!outside->from_path && !weft_plan_has(session->plan, &outside->pass)) {
            WeftDiagnostic warning = {
                .severity = WEFT_WARNING,
                .message = weft_format(session->arena,
                                       "%s does not run, since --passes does not name '%s'",
                                       outside->pass.origin, outside->pass.name),
            };
            weft_diagnostic_render(&warning, session->color, &session->messages);
        }
    }
}

static WeftExit plan_named_passes(WeftSession *session, const WeftPipelineStep *pipeline)
{
    const char *names = session->options.passes;
    for (bool more = *names != '\0'; more;) {
        size_t length = strcspn(names, ",");
        const char *name = weft_copy_string(session->arena, names, length);
        WeftPlanStep step = {.pass = weft_find_pass(pipeline, name), .named = true};
        if (!step.pass) {
            return weft_complain(session, WEFT_EXIT_USAGE,
                                 "there is no pass '%s'; 'weft passes' lists them", name);
        }
        WEFT_PUSH(session->arena, &session->plan, step);
        more = names[length] == ',';
        names += length + 1;
    }
    warn_of_idle_passes(session);
    if (session->options.backend && session->options.form == WEFT_FORM_C) {
        weft_plan_complete(session->arena, pipeline, &session->plan);
    }
    return WEFT_EXIT_SUCCESS;
}

/* Puts the passes that match into `matched`. A pattern that matches none is surely mistyped. */
static WeftExit match_passes(WeftSession *session, const WeftPipelineStep *pipeline,
                             const char *option, WeftStrings patterns, WeftMap *matched)
{
    for (size_t i = 0; i < patterns.count; i++) {
        const char *pattern = patterns.items[i];
        bool matched_any = false;
        for (const WeftPipelineStep *step = pipeline; step->pass; step++) {
            bool found = false;
            const char *problem = weft_search(session->arena, pattern, step->pass->name, &found);
            if (problem) {
                return weft_complain(session, WEFT_EXIT_USAGE, "bad pattern in %s=%s: %s", option,
                                     pattern, problem);
            }
            if (found) {
                weft_map_put(matched, step->pass, pattern);
                matched_any = true;
            }
        }
        if (!matched_any) {
            return weft_complain(session, WEFT_EXIT_USAGE,
                                 "%s=%s matches no pass; 'weft passes' lists them", option,
                                 pattern);
        }
    }
    return WEFT_EXIT_SUCCESS;
}

static WeftExit remove_disabled_passes(WeftSession *session, const WeftPipelineStep *pipeline)
{
    WeftMap disabled = {.arena = session->arena};
    WeftExit status = match_passes(session, pipeline, "--disable-pass",
                                   session->options.disabled_passes, &disabled);
    if (status) {
        return status;
    }
    for (const WeftPipelineStep *step = pipeline; step->pass; step++) {
        const char *pattern = weft_map_get(&disabled, step->pass);
        if (pattern && step->pass->required) {
            return weft_complain(session, WEFT_EXIT_USAGE,
                                 "--disable-pass=%s matches '%s', which is required", pattern,
                                 step->pass->name);
        }
    }
    WeftPlan *plan = &session->plan;
    size_t kept = 0;
    for (size_t i = 0; i < plan->count; i++) {
        if (!weft_map_get(&disabled, plan->items[i].pass)) {
            plan->items[kept++] = plan->items[i];
        }
    }
    plan->count = kept;
    return WEFT_EXIT_SUCCESS;
}

static WeftExit mark_printed_passes(WeftSession *session, const WeftPipelineStep *pipeline)
{
    WeftMap printed = {.arena = session->arena};
    WeftExit status =
        match_passes(session, pipeline, "--print-after", session->options.printed_passes, &printed);
    for (size_t i = 0; i < session->plan.count; i++) {
        WeftPlanStep *step = &session->plan.items[i];
        step->print_after = weft_map_get(&printed, step->pass) != NULL;
    }
    return status;
}

WeftExit weft_make_plan(WeftSession *session, const WeftPipelineStep *pipeline)
{
    WeftExit status = WEFT_EXIT_SUCCESS;
    if (session->options.passes) {
        status = plan_named_passes(session, pipeline);
    } else {
        session->plan = weft_plan_for_level(session->arena, pipeline, session->options.level);
    }
    if (!status) {
        status = remove_disabled_passes(session, pipeline);
    }
    return status ? status : mark_printed_passes(session, pipeline);
}
