/* The `weft-inspect` command: it runs the passes that were asked for, and writes one view. */
#include "driver/compile.h"
#include "driver/start.h"
#include "tools/inspect/page.h"
#include "tools/inspect/survey.h"

#include <string.h>

typedef struct {
    WeftStrings passes; /* those that have run */
    Page *page;         /* NULL for the other views */
} History;

static bool record_pass(void *observer, const WeftModule *module, const WeftPass *pass)
{
    History *history = observer;
    WEFT_PUSH(module->context->arena, &history->passes, pass->name);
    if (history->page) {
        inspect_page_add_stage(history->page, module, pass);
    }
    return true;
}

/* IR is shown as it is, unless an option speaks of passes. */
static bool wants_passes(const WeftJob *job)
{
    const WeftOptions *options = &job->session->options;
    bool is_ir = strcmp(job->dialect->name, "ir") == 0 || strcmp(job->dialect->name, "xml") == 0;
    return !is_ir || options->level_given || options->passes ||
           options->disabled_passes.count > 0 || options->printed_passes.count > 0 ||
           options->plugins.count > 0 || options->pass_commands.count > 0;
}

static WeftExit run_passes(WeftJob *job, History *history)
{
    job->observe = record_pass;
    job->observer = history;
    return weft_job_run_passes(job);
}

/* The passes that C needs follow those that were asked for, and the page opens between the two. */
static WeftExit make_page(WeftJob *job, WeftText *output)
{
    WeftSession *session = job->session;
    const WeftBackend *backend = session->options.backend;
    size_t asked_count = session->plan.count;
    if (backend) {
        weft_plan_complete(session->arena, weft_pipeline, &session->plan);
    }
    job->context->wants_remarks = true;
    History history = {.page = inspect_page_create(job->source, job->module)};
    WeftExit status = run_passes(job, &history);
    if (status) {
        return status;
    }
    if (backend) {
        inspect_page_add_c(history.page, job->module, weft_emit_options(&session->options));
    }
    size_t run_count = history.passes.count;
    inspect_write_page(history.page, asked_count < run_count ? asked_count : run_count, output);
    return WEFT_EXIT_SUCCESS;
}

static WeftExit make_report(WeftJob *job, WeftText *output)
{
    const WeftOptions *options = &job->session->options;
    History history = {0};
    WeftExit status = run_passes(job, &history);
    if (status) {
        return status;
    }
    Survey survey = inspect_survey(output->arena, job->module, job->source->path, history.passes);
    if (options->json) {
        inspect_write_json(&survey, output);
    } else if (options->dot) {
        inspect_write_dot(&survey, output);
    } else {
        inspect_write_text(&survey, output);
    }
    return WEFT_EXIT_SUCCESS;
}

static int inspect_job(WeftJob *job)
{
    const WeftOptions *options = &job->session->options;
    WeftExit status = weft_job_translate(job);
    if (status) {
        return status;
    }
    if (!wants_passes(job)) {
        job->session->plan = (WeftPlan){0};
    }
    WeftText output = {.arena = job->context->arena};
    status = options->html ? make_page(job, &output) : make_report(job, &output);
    if (status) {
        return status;
    }
    weft_flush_messages(job->session);
    return weft_job_write(job, options->output ? options->output : "-", &output, WEFT_TEXT_MODE);
}

static int inspect_command(WeftSession *session)
{
    const WeftOptions *options = &session->options;
    if (options->json + options->dot + options->html > 1) {
        return weft_complain(session, WEFT_EXIT_USAGE, "give only one of --json, --dot and --html");
    }
    if (options->html && !options->output) {
        return weft_complain(session, WEFT_EXIT_USAGE, "--html needs -o and a file to write");
    }
    return weft_with_job(session, inspect_job);
}

static const WeftCommand command = {
    .name = "weft-inspect",
    .synopsis = " [options] FILE",
    .summary = "Show a program's functions, loops and allocations, and what the passes did to it",
    .operand = "a file",
    .is_tool = true,
    .groups = WEFT_TAKES_SOURCE_OPTIONS | WEFT_TAKES_COMPILE_OPTIONS | WEFT_TAKES_OUTPUT |
              WEFT_TAKES_JSON | WEFT_TAKES_VIEWS,
    .form = WEFT_FORM_IR,
    .run = inspect_command,
};

int main(int argc, char **argv)
{
    return weft_start(argc, argv, &command);
}
