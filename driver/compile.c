/* Running a frontend and the passes, and deciding whose fault a failure is. */
#include "driver/compile.h"

#include "driver/dialects.h"
#include "driver/files.h"
#include "driver/processor.h"
#include "frontends/common/source.h"
#include "ir/verify.h"
#include "ir/xml_form.h"

#include <errno.h>
#include <string.h>

WeftExit weft_job_start(WeftJob *job, WeftSession *session, const char *path)
{
    *job = (WeftJob){.session = session, .context = weft_context_create()};
    job->executable.arena = job->context->arena;
    bool is_piped = strcmp(path, "-") == 0;
    job->source = is_piped ? weft_source_load_standard_input(job->context)
                           : weft_source_load(job->context, path);
    if (!job->source) {
        return weft_complain(session, WEFT_EXIT_ERROR, "cannot read '%s': %s", path,
                             strerror(errno));
    }
    job->dialect = session->options.dialect;
    if (!job->dialect) {
        job->dialect = is_piped ? weft_dialect_of_ir(job->source) : weft_dialect_of_path(path);
    }
    if (!job->dialect) {
        return weft_complain(session, WEFT_EXIT_USAGE,
                             "cannot tell the language of '%s' from its suffix; use --dialect=%s",
                             path, weft_dialect_names(session->arena));
    }
    return WEFT_EXIT_SUCCESS;
}

void weft_job_finish(WeftJob *job)
{
    weft_context_destroy(job->context);
}

WeftExit weft_job_translate(WeftJob *job)
{
    WeftSession *session = job->session;
    job->module = job->dialect->compile(job->context, job->source, &session->options.frontend);
    weft_collect_diagnostics(session, job->context);
    if (job->context->error_count > 0) {
        return WEFT_EXIT_ERROR;
    }
    if (!job->module || !weft_verify(job->module)) {
        weft_collect_diagnostics(session, job->context);
        return weft_complain(session, WEFT_EXIT_FAULT, "the %s frontend gave no valid IR",
                             job->dialect->name);
    }
    return WEFT_EXIT_SUCCESS;
}

static WeftTarget choose_target(const WeftOptions *options)
{
    WeftTarget target = options->portable ? (WeftTarget){0} : weft_native_target();
    target.fused_multiply_add = target.fused_multiply_add && !options->strict_floats;
    target.threads = options->backend && options->backend->threads;
    return target;
}

WeftEmitOptions weft_emit_options(const WeftOptions *options)
{
    return (WeftEmitOptions){
        .backend = options->backend,
        .vector_bytes = choose_target(options).vector_bytes,
        .profile = options->profile,
    };
}

WeftExit weft_job_run_passes(WeftJob *job)
{
    WeftSession *session = job->session;
    WeftManagerOptions options = {
        .target = choose_target(&session->options),
        .verify_each = session->options.verify_each,
        .time_passes = session->options.time_passes,
        .print_options = {.omit_positions = session->options.omit_positions},
        .observe = job->observe,
        .observer = job->observer,
        .log = stderr,
    };
    WeftPlanOutcome outcome = weft_run_plan(job->module, session->plan, &options);
    weft_collect_diagnostics(session, job->context);
    switch (outcome.status) {
    case WEFT_PLAN_FINISHED:
    case WEFT_PLAN_STOPPED:
        break;
    case WEFT_PLAN_REJECTED:
        return WEFT_EXIT_ERROR;
    case WEFT_PLAN_TOO_LATE:
        return weft_complain(session, WEFT_EXIT_USAGE,
                             "the %spass '%s' must run before references are counted",
                             outcome.pass->required ? "required " : "", outcome.pass->name);
    case WEFT_PLAN_OUTSIDE_FAULT:
        return weft_complain(session, WEFT_EXIT_ERROR, "%s %s", outcome.pass->origin,
                             outcome.fault);
    case WEFT_PLAN_BROKE_IR:
        return weft_complain(session, WEFT_EXIT_FAULT, "the pass '%s' left invalid IR",
                             outcome.pass->name);
    }
    return WEFT_EXIT_SUCCESS;
}

WeftExit weft_job_compile(WeftJob *job)
{
    WeftExit status = weft_job_translate(job);
    return status ? status : weft_job_run_passes(job);
}

int weft_with_job(WeftSession *session, int (*work)(WeftJob *job))
{
    WeftJob job;
    int status = weft_job_start(&job, session, session->options.operands.items[0]);
    if (!status) {
        status = work(&job);
    }
    weft_job_finish(&job);
    return status;
}

WeftExit weft_job_write(WeftJob *job, const char *path, const WeftText *content, mode_t mode)
{
    if (strcmp(path, "-") == 0) {
        return weft_print(job->session, content);
    }
    for (size_t i = 0; i < job->context->dependencies.count; i++) {
        const char *input = job->context->dependencies.items[i].path;
        if (weft_same_file(path, input)) {
            return weft_complain(job->session, WEFT_EXIT_USAGE,
                                 "the output '%s' would overwrite the input '%s'", path, input);
        }
    }
    if (!weft_write_file(job->context->arena, path, content, mode)) {
        return weft_complain(job->session, WEFT_EXIT_ERROR, "cannot write '%s': %s", path,
                             strerror(errno));
    }
    return WEFT_EXIT_SUCCESS;
}

WeftExit weft_job_write_ir(WeftJob *job)
{
    const WeftOptions *options = &job->session->options;
    WeftPrintOptions print_options = {.omit_positions = options->omit_positions};
    WeftText text = {.arena = job->context->arena};
    if (options->form != WEFT_FORM_XML) {
        weft_print_module(job->module, print_options, &text);
    } else if (!weft_print_xml(job->module, print_options, &text)) {
        weft_collect_diagnostics(job->session, job->context);
        return WEFT_EXIT_ERROR;
    }
    weft_flush_messages(job->session);
    return weft_job_write(job, options->output ? options->output : "-", &text, WEFT_TEXT_MODE);
}
