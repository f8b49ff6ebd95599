/* A plugin's run: its options, its memory and what it tells the user. */
#include "passes/plugin/guard.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

size_t weft_plugin_option_count(const WeftPlugin *plugin)
{
    size_t count = 0;
    while (plugin->options && plugin->options[count].name) {
        count++;
    }
    return count;
}

bool weft_plugin_find_option(const WeftPlugin *plugin, const char *name, size_t *index)
{
    size_t count = weft_plugin_option_count(plugin);
    for (*index = 0; *index < count; ++*index) {
        if (strcmp(plugin->options[*index].name, name) == 0) {
            return true;
        }
    }
    return false;
}

/* Gives the text that follows the integer, or NULL if there is no integer. */
static const char *read_integer(const char *text, int64_t *integer)
{
    char *end = NULL;
    errno = 0;
    *integer = strtoll(text, &end, 10);
    return end == text || errno != 0 || isspace((unsigned char)*text) ? NULL : end;
}

static bool read_range(const char *accepts, int64_t *lowest, int64_t *highest)
{
    const char *rest = accepts ? read_integer(accepts, lowest) : NULL;
    rest = rest && strncmp(rest, "..", 2) == 0 ? read_integer(rest + 2, highest) : NULL;
    return rest && !*rest;
}

static bool is_among(const char *value, const char *choices)
{
    for (;; choices++) {
        size_t length = strcspn(choices, "|");
        if (length == strlen(value) && strncmp(choices, value, length) == 0) {
            return true;
        }
        choices += length;
        if (!*choices) {
            return false;
        }
    }
}

bool weft_plugin_option_accepts(const WeftPluginOption *option, const char *value)
{
    int64_t lowest = 0;
    int64_t highest = 0;
    if (!read_range(option->accepts, &lowest, &highest)) {
        return !option->accepts || is_among(value, option->accepts);
    }
    int64_t integer = 0;
    const char *rest = read_integer(value, &integer);
    return rest && !*rest && integer >= lowest && integer <= highest;
}

void weft_run_plugin(WeftPassRun *pass, const WeftPlugin *plugin, const char *const *values)
{
    WeftRun run = {
        .pass = pass,
        .plugin = plugin,
        .option_values = values,
        .cursor = {.context = pass->context},
        .remembered = {.arena = pass->scratch},
    };
    plugin->run(&run);
}

static bool find_option(WeftCall call, const char *name, size_t *index)
{
    return weft_guard_given(call, name, "a name") &&
           weft_guard_known(call, weft_plugin_find_option(call.run->plugin, name, index), "option",
                            name);
}

const char *weft_ir_option(WeftRun *run, const char *name)
{
    size_t index = 0;
    return find_option(THIS_CALL, name, &index) ? run->option_values[index] : "";
}

int64_t weft_ir_integer_option(WeftRun *run, const char *name)
{
    size_t index = 0;
    int64_t bound = 0;
    int64_t integer = 0;
    if (find_option(THIS_CALL, name, &index) &&
        weft_guard(THIS_CALL, read_range(run->plugin->options[index].accepts, &bound, &bound),
                   "the option '%s' does not accept a range", name)) {
        read_integer(run->option_values[index], &integer);
    }
    return integer;
}

int64_t weft_ir_target(WeftRun *run, const char *property)
{
    const WeftSpelling properties[] = {
        {"vector-bytes", (unsigned)run->pass->target.vector_bytes},
        {"fused-multiply-add", run->pass->target.fused_multiply_add},
        {0},
    };
    unsigned value = 0;
    return weft_guard_spelling(THIS_CALL, properties, "property", property, &value) ? value : 0;
}

void *weft_ir_allocate(WeftRun *run, size_t size)
{
    /* Such a size comes of a negative number, and would wrap when the arena rounds it up. */
    bool is_possible = size <= PTRDIFF_MAX;
    weft_guard(THIS_CALL, is_possible, "there cannot be %zu bytes", size);
    return is_possible ? weft_allocate(run->pass->scratch, size) : NULL;
}

void weft_ir_remember(WeftRun *run, const void *key, void *data)
{
    if (weft_guard_given(THIS_CALL, key, "a key")) {
        weft_map_put(&run->remembered, key, data);
    }
}

void *weft_ir_recall(WeftRun *run, const void *key)
{
    return weft_guard_given(THIS_CALL, key, "a key") ? weft_map_get(&run->remembered, key) : NULL;
}

void weft_ir_report(WeftRun *run, const char *kind, WeftOp *op, const char *format, ...)
{
    enum {
        DIAGNOSTIC = 1 << 8, /* marks a severity, as against a kind of remark */
    };
    static const WeftSpelling kinds[] = {
        {"applied", WEFT_REMARK_APPLIED},   {"declined", WEFT_REMARK_DECLINED},
        {"remains", WEFT_REMARK_REMAINS},   {"warning", DIAGNOSTIC | WEFT_WARNING},
        {"error", DIAGNOSTIC | WEFT_ERROR}, {0},
    };
    unsigned meaning = 0;
    if (!weft_guard_spelling(THIS_CALL, kinds, "kind of report", kind, &meaning) ||
        !weft_guard_given(THIS_CALL, format, "a message")) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    const char *message = weft_format_list(run->pass->scratch, format, arguments);
    va_end(arguments);
    /* An erased op keeps its position, so a rewrite may be reported after it is made. */
    WeftPosition position = op ? op->position : (WeftPosition){0};
    if (meaning & DIAGNOSTIC) {
        weft_report(run->pass->context, (WeftSeverity)(meaning - DIAGNOSTIC), position, "%s [%s]",
                    message, run->plugin->name);
    } else {
        weft_remark(run->pass, (WeftRemarkKind)meaning, position, "%s", message);
    }
}
