/* The `main` of an executable: read the inputs, run and time the entry point, print the results. */
#include "platform.h"

#include "options.h"
#include "values.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    WF_STATUS_FAILED = 1,
    WF_STATUS_USAGE = 2,
    WF_INPUT_BUFFER_SIZE = 1 << 16
};

typedef struct {
    const WfOptions *options;
    const WfEntry *entry;
    WfValue *inputs;    /* as they were read */
    WfValue *arguments; /* what one run consumes */
    WfValue *outputs;
    FILE *runtime_file;
} WfInvocation;

static int64_t wf_microseconds(void)
{
#ifdef CLOCK_MONOTONIC
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
#else
    return (int64_t)((double)clock() * 1e6 / CLOCKS_PER_SEC);
#endif
}

static void wf_release_values(WfValue *values, int count)
{
    for (int i = 0; i < count; i++) {
        wf_release(values[i].block);
        memset(&values[i], 0, sizeof values[i]);
    }
}

static bool wf_report_failure(const WfOptions *options, const WfError *error)
{
    const bool located = error->position && *error->position;
    fprintf(stderr, "%s: error: %s\n", located ? error->position : options->program,
            error->message);
    return false;
}

static bool wf_report_write_failure(const WfOptions *options, const char *what)
{
    fprintf(stderr, "%s: error: cannot write %s: %s\n", options->program, what, strerror(errno));
    return false;
}

static bool wf_check_inputs_readable(const WfInvocation *invocation)
{
    const WfEntry *entry = invocation->entry;
    for (int i = 0; i < entry->input_count; i++) {
        if (entry->inputs[i].opaque_type) {
            fprintf(stderr, "%s: error: input %d of '%s' has type %s, which cannot be read\n",
                    invocation->options->program, i + 1, entry->name, entry->inputs[i].opaque_type);
            return false;
        }
    }
    return true;
}

static bool wf_read_inputs(WfInvocation *invocation)
{
    unsigned char buffer[WF_INPUT_BUFFER_SIZE];
    WfReader reader = wf_reader_of_standard_input(buffer, sizeof buffer);
    const WfEntry *entry = invocation->entry;
    for (int i = 0; i < entry->input_count; i++) {
        const WfPort *port = &entry->inputs[i];
        if (!wf_read_value(&reader, port->type, port->rank, &invocation->inputs[i])) {
            char type[WF_TYPE_TEXT_SIZE];
            fprintf(stderr, "<stdin>:%" PRIu64 ":%" PRIu64 ": error: %s\n", reader.error_place.line,
                    reader.error_place.column, reader.message);
            fprintf(stderr, "  in input %d of '%s' (%s%s%s)\n", i + 1, entry->name,
                    port->name ? port->name : "", port->name ? ": " : "",
                    wf_spell_type(port->type, port->rank, type));
            return false;
        }
    }
    return true;
}

static bool wf_copy_value(WfError *error, const WfPort *port, const WfValue *value, WfValue *copy)
{
    *copy = *value;
    if (port->rank == 0) {
        return true;
    }
    const size_t size = wf_type_size(port->type);
    copy->block = wf_allocate(error, NULL, size, port->rank, value->extents);
    if (!copy->block) {
        return false;
    }
    copy->elements = wf_elements(copy->block);
    memcpy(copy->elements, value->elements, size * wf_element_count(value, port->rank));
    return true;
}

/* A run may update its arguments in place, so each has its own. The last takes the originals. */
static bool wf_prepare_arguments(WfInvocation *invocation, bool last_run)
{
    const WfEntry *entry = invocation->entry;
    for (int i = 0; i < entry->input_count; i++) {
        WfError error;
        if (last_run) {
            invocation->arguments[i] = invocation->inputs[i];
            invocation->inputs[i].block = NULL;
        } else if (!wf_copy_value(&error, &entry->inputs[i], &invocation->inputs[i],
                                  &invocation->arguments[i])) {
            wf_release_values(invocation->arguments, i);
            return wf_report_failure(invocation->options, &error);
        }
    }
    return true;
}

/* Run 0 is the warm-up, unless it is the only run. */
static bool wf_run_once(WfInvocation *invocation, long run)
{
    const WfOptions *options = invocation->options;
    const WfEntry *entry = invocation->entry;
    const bool warming_up = run == 0 && options->runs > 0;
    wf_release_values(invocation->outputs, entry->output_count);
    if (!wf_prepare_arguments(invocation, run == options->runs)) {
        return false;
    }
    WfError error = {NULL, ""};
    const int64_t start = wf_microseconds();
    const int status = entry->run(&error, entry, invocation->arguments, invocation->outputs);
    const int64_t elapsed = wf_microseconds() - start;
    if (status != 0) {
        memset(invocation->outputs, 0, sizeof(WfValue) * (size_t)entry->output_count);
        return wf_report_failure(options, &error);
    }
    if (invocation->runtime_file && !warming_up) {
        fprintf(invocation->runtime_file, "%" PRId64 "\n", elapsed);
    }
    if (options->debugging) {
        fprintf(stderr, "%s: %s took %" PRId64 " microseconds\n", entry->name,
                warming_up ? "the warm-up" : "a run", elapsed);
    }
    return true;
}

static bool wf_run_all(WfInvocation *invocation)
{
    const WfOptions *options = invocation->options;
    if (options->runtime_path) {
        invocation->runtime_file = fopen(options->runtime_path, "w");
        if (!invocation->runtime_file) {
            return wf_report_write_failure(options, options->runtime_path);
        }
    }
    bool succeeded = wf_run_once(invocation, 0);
    for (long run = 0; succeeded && run < options->runs; run++) {
        succeeded = wf_run_once(invocation, run + 1);
    }
    if (invocation->runtime_file) {
        const bool incomplete = ferror(invocation->runtime_file) != 0;
        if (fclose(invocation->runtime_file) != 0 || incomplete) {
            return wf_report_write_failure(options, options->runtime_path);
        }
    }
    return succeeded;
}

static bool wf_flush_output(const WfOptions *options)
{
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           wf_report_write_failure(options, "to standard output");
}

static bool wf_print_outputs(const WfInvocation *invocation)
{
    const WfEntry *entry = invocation->entry;
    for (int i = 0; i < entry->output_count; i++) {
        if (invocation->options->binary_output) {
            wf_write_binary_value(stdout, &entry->outputs[i], &invocation->outputs[i]);
        } else {
            wf_write_text_value(stdout, &entry->outputs[i], &invocation->outputs[i]);
        }
    }
    return wf_flush_output(invocation->options);
}

static bool wf_invoke(const WfOptions *options, const WfEntry *entry)
{
    const size_t input_count = (size_t)entry->input_count;
    WfValue *values = calloc(2 * input_count + (size_t)entry->output_count + 1, sizeof(WfValue));
    if (!values) {
        fprintf(stderr, "%s: error: out of memory\n", options->program);
        return false;
    }
    WfInvocation invocation = {
        .options = options,
        .entry = entry,
        .inputs = values,
        .arguments = values + input_count,
        .outputs = values + 2 * input_count,
    };
    const bool succeeded = wf_check_inputs_readable(&invocation) && wf_read_inputs(&invocation) &&
                           wf_run_all(&invocation) && wf_print_outputs(&invocation);
    wf_release_values(invocation.inputs, entry->input_count);
    wf_release_values(invocation.outputs, entry->output_count);
    free(values);
    wf_return_spare_blocks();
    return succeeded;
}

int wf_main(int argc, char **argv, const WfEntry *entries, int entry_count)
{
    WfOptions options;
    if (!wf_parse_options(argc, argv, &options)) {
        return WF_STATUS_USAGE;
    }
    if (options.help) {
        wf_print_help(&options, entries, entry_count);
        return wf_flush_output(&options) ? 0 : WF_STATUS_FAILED;
    }
    for (int i = 0; i < entry_count; i++) {
        if (strcmp(entries[i].name, options.entry_name) == 0) {
            return wf_invoke(&options, &entries[i]) ? 0 : WF_STATUS_FAILED;
        }
    }
    fprintf(stderr, "%s: error: there is no entry point '%s'\n", options.program,
            options.entry_name);
    wf_print_entry_points(stderr, entries, entry_count);
    return WF_STATUS_FAILED;
}
