/* The program is run after every pass. A binary search would run it less often, but could miss a
 * change that a later pass undoes. */
#include "tools/opt/bisect.h"

#include "backends/runtime/values.h"
#include "tools/opt/answer.h"

#include <inttypes.h>
#include <string.h>

enum {
    INPUT_BUFFER_SIZE = 1 << 16,
};

typedef struct {
    WeftSession *session;
    const char *entry_name;
    WeftTypes parameter_types;
    WeftDatum *arguments;
    WeftAnswer answer; /* the latest */
    size_t pass_count;
    bool changed;
    WeftText report;
} Bisection;

static const WeftFunction *find_entry(const WeftModule *module, const char *name)
{
    for (size_t i = 0; i < module->functions.count; i++) {
        const WeftFunction *function = module->functions.items[i];
        if (function->entry_name && strcmp(function->entry_name, name) == 0) {
            return function;
        }
    }
    return NULL;
}

/* The spellings are those of a compiled program, whose other options make no sense here. */
static WeftExit choose_entry(Bisection *bisection)
{
    static const char attached[] = "--entry-point=";
    WeftStrings words = bisection->session->options.program_arguments;
    bisection->entry_name = "main";
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        bool has_next = i + 1 < words.count;
        if (has_next && (strcmp(word, "-e") == 0 || strcmp(word, "--entry-point") == 0)) {
            bisection->entry_name = words.items[++i];
        } else if (strncmp(word, attached, strlen(attached)) == 0) {
            bisection->entry_name = word + strlen(attached);
        } else {
            return weft_complain(bisection->session, WEFT_EXIT_USAGE,
                                 "expected -e and an entry point after '--', found '%s'", word);
        }
    }
    return WEFT_EXIT_SUCCESS;
}

static bool read_argument(WeftArena *arena, WfReader *reader, const WeftType *type,
                          WeftDatum *argument)
{
    WfPort port = weft_port_of_type(type);
    WfValue value = {0};
    if (!wf_read_value(reader, port.type, port.rank, &value)) {
        return false;
    }
    size_t size = wf_type_size(port.type) * wf_element_count(&value, port.rank);
    memcpy(argument->extents, value.extents, sizeof argument->extents);
    argument->elements = weft_allocate(arena, size);
    if (size > 0) {
        memcpy(argument->elements, wf_value_bytes(&value, port.rank), size);
    }
    wf_release(value.block);
    wf_return_spare_blocks();
    return true;
}

static WeftExit check_readable(WeftSession *session, const WeftFunction *entry)
{
    if (entry->inputs.count > 0 && strcmp(session->options.operands.items[0], "-") == 0) {
        return weft_complain(session, WEFT_EXIT_USAGE,
                             "'%s' reads standard input, so the IR must be in a file",
                             entry->entry_name);
    }
    for (size_t i = 0; i < entry->inputs.count; i++) {
        if (entry->inputs.items[i].opaque_type) {
            return weft_complain(session, WEFT_EXIT_ERROR,
                                 "input %zu of '%s' has type %s, which cannot be read", i + 1,
                                 entry->entry_name, entry->inputs.items[i].opaque_type);
        }
    }
    return WEFT_EXIT_SUCCESS;
}

static WeftExit read_arguments(Bisection *bisection, const WeftFunction *entry)
{
    WeftSession *session = bisection->session;
    WeftValues parameters = entry->body->parameters;
    WfReader reader = wf_reader_of_standard_input(weft_allocate(session->arena, INPUT_BUFFER_SIZE),
                                                  INPUT_BUFFER_SIZE);
    bisection->arguments = WEFT_NEW_ARRAY(session->arena, WeftDatum, parameters.count);
    for (size_t i = 0; i < parameters.count; i++) {
        const WeftType *type = parameters.items[i]->type;
        WEFT_PUSH(session->arena, &bisection->parameter_types, type);
        if (!read_argument(session->arena, &reader, type, &bisection->arguments[i])) {
            weft_text_printf(&session->messages,
                             "<stdin>:%" PRIu64 ":%" PRIu64 ": error: %s\n  in input %zu of '%s'\n",
                             reader.error_place.line, reader.error_place.column, reader.message,
                             i + 1, entry->entry_name);
            return WEFT_EXIT_ERROR;
        }
    }
    return WEFT_EXIT_SUCCESS;
}

static bool takes_the_arguments(const Bisection *bisection, const WeftFunction *entry)
{
    WeftValues parameters = entry->body->parameters;
    bool fits = parameters.count == bisection->parameter_types.count;
    for (size_t i = 0; fits && i < parameters.count; i++) {
        fits = parameters.items[i]->type == bisection->parameter_types.items[i];
    }
    return fits;
}

static void report_change(Bisection *bisection, const WeftPass *pass, const char *difference)
{
    bisection->changed = true;
    weft_text_printf(&bisection->report, "pass %zu, '%s', changes the answer: %s\n",
                     bisection->pass_count, pass->name, difference);
}

static bool observe(void *observer, const WeftModule *module, const WeftPass *pass)
{
    Bisection *bisection = observer;
    WeftText *report = &bisection->report;
    bisection->pass_count++;
    const WeftFunction *entry = find_entry(module, bisection->entry_name);
    if (!entry || !takes_the_arguments(bisection, entry)) {
        report_change(bisection, pass, "the entry point is gone, or has other parameters");
        return false;
    }
    WeftAnswer answer = weft_answer_compute(module, entry, bisection->arguments);
    WeftAnswerChange change = weft_answer_compare(report->arena, &bisection->answer, &answer);
    if (change.difference) {
        report_change(bisection, pass, change.difference);
        weft_answer_show(&bisection->answer, "before:", report);
        weft_answer_show(&answer, "after:", report);
    } else if (change.rounds_differently) {
        weft_text_printf(report, "pass %zu, '%s', changes only how floats round\n",
                         bisection->pass_count, pass->name);
    }
    weft_answer_free(&bisection->answer);
    bisection->answer = answer;
    return !bisection->changed;
}

static WeftExit prepare(Bisection *bisection, WeftJob *job)
{
    WeftSession *session = job->session;
    if (job->module->counted) {
        return weft_complain(session, WEFT_EXIT_USAGE,
                             "no pass can run, since this IR has its references counted");
    }
    const WeftFunction *entry = find_entry(job->module, bisection->entry_name);
    if (!entry) {
        return weft_complain(session, WEFT_EXIT_ERROR,
                             "there is no entry point '%s'; name one with '-- -e NAME'",
                             bisection->entry_name);
    }
    WeftExit status = check_readable(session, entry);
    status = status ? status : read_arguments(bisection, entry);
    if (!status) {
        bisection->answer = weft_answer_compute(job->module, entry, bisection->arguments);
    }
    return status;
}

int weft_bisect(WeftJob *job)
{
    WeftSession *session = job->session;
    Bisection bisection = {.session = session, .report = {.arena = session->arena}};
    WeftExit status = choose_entry(&bisection);
    status = status ? status : weft_job_translate(job);
    status = status ? status : prepare(&bisection, job);
    if (status) {
        return status;
    }
    job->observe = observe;
    job->observer = &bisection;
    status = weft_job_run_passes(job);
    if (!status && !bisection.changed) {
        weft_text_printf(&bisection.report, "no pass changes the answer (%zu ran)\n",
                         bisection.pass_count);
        weft_answer_show(&bisection.answer, "answer:", &bisection.report);
    }
    weft_answer_free(&bisection.answer);
    weft_flush_messages(session);
    const char *output = session->options.output ? session->options.output : "-";
    status = status ? status : weft_job_write(job, output, &bisection.report, WEFT_TEXT_MODE);
    return !status && bisection.changed ? WEFT_EXIT_ANSWER_CHANGED : (int)status;
}
