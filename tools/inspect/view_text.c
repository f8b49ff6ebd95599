/* The default view: a report for people to read. */
#include "ir/text_syntax.h"
#include "tools/inspect/survey.h"

#include <inttypes.h>
#include <string.h>

enum {
    LINE_WIDTH = 100,
};

typedef struct {
    const Survey *survey;
    WeftArena *arena;
    WeftText *output;
} Report;

static const char *counted(const Report *report, size_t count, const char *one, const char *many)
{
    return weft_format(report->arena, "%zu %s", count, count == 1 ? one : many);
}

/* The report's first line names the input, so its path is not repeated. */
static const char *place_of(const Report *report, WeftPosition position)
{
    if (!position.source) {
        return "unknown";
    }
    bool in_input = strcmp(position.source->path, report->survey->path) == 0;
    return weft_format(report->arena, "%s%s%" PRIu32 ":%" PRIu32,
                       in_input ? "" : position.source->path, in_input ? "" : ":", position.line,
                       position.column);
}

/* Breaks the line between items. */
static void write_list(const Report *report, const char *label, WeftStrings items)
{
    if (items.count == 0) {
        return;
    }
    size_t line_start = report->output->length;
    weft_text_printf(report->output, "  %s:", label);
    for (size_t i = 0; i < items.count; i++) {
        size_t width = report->output->length - line_start + strlen(items.items[i]) + strlen(" ,");
        if (i > 0 && width > LINE_WIDTH) {
            line_start = report->output->length + 1;
            weft_text_append(report->output, "\n   ");
        }
        weft_text_printf(report->output, " %s%s", items.items[i], i + 1 < items.count ? "," : "\n");
    }
}

/* The most frequent first. */
static void write_op_counts(const Report *report, OpCounts left)
{
    const char *label = counted(report, left.total, "op", "ops");
    WeftStrings items = {0};
    while (left.total > 0) {
        size_t most = 0;
        for (size_t opcode = 0; opcode < WEFT_OPCODE_COUNT; opcode++) {
            most = left.by_opcode[opcode] > left.by_opcode[most] ? opcode : most;
        }
        WEFT_PUSH(report->arena, &items,
                  weft_format(report->arena, "%zu %s", left.by_opcode[most],
                              weft_op_info((WeftOpcode)most)->spelling));
        left.total -= left.by_opcode[most];
        left.by_opcode[most] = 0;
    }
    write_list(report, label, items);
}

static void write_heading(const Report *report, const WeftFunction *function)
{
    WeftText *output = report->output;
    weft_text_printf(output, "\nfunction %s(", inspect_spell_function(report->arena, function));
    for (size_t i = 0; i < function->body->parameters.count; i++) {
        const WeftValue *parameter = function->body->parameters.items[i];
        weft_text_printf(output, "%s%s: %s", i > 0 ? ", " : "",
                         inspect_spell_value(&report->survey->listing, parameter),
                         weft_type_name(report->arena, parameter->type));
    }
    weft_text_append(output, ") -> (");
    for (size_t i = 0; i < function->result_types.count; i++) {
        weft_text_printf(output, "%s%s", i > 0 ? ", " : "",
                         weft_type_name(report->arena, function->result_types.items[i]));
    }
    weft_text_printf(output, ") at %s", place_of(report, function->position));
    if (function->entry_name) {
        weft_text_append(output, ", entry ");
        weft_wir_write_string(output, function->entry_name);
    }
    weft_text_append(output, "\n");
}

static void write_loop(const Report *report, const Loop *loop)
{
    WeftText *output = report->output;
    weft_text_printf(output, "    %*s%s at %s", (int)loop->nesting.depth * 2, "",
                     weft_op_info(loop->op->opcode)->spelling,
                     place_of(report, loop->op->position));
    for (size_t i = 0; i < loop->ranges.count; i++) {
        weft_text_printf(output, "%s %s .. %s", i > 0 ? " by" : ",",
                         loop->ranges.items[i].begin.text, loop->ranges.items[i].end.text);
    }
    if (loop->lanes > 1) {
        weft_text_printf(output, ", %zu lanes", loop->lanes);
    }
    weft_text_append(output, loop->op->opcode == WEFT_OP_PARALLEL ? ", on threads\n" : "\n");
}

static void write_allocation(const Report *report, const Allocation *allocation)
{
    WeftText *output = report->output;
    const WeftValue *value = allocation->value;
    weft_text_printf(output, "    %s at %s, %s: %s, ", weft_op_info(value->op->opcode)->spelling,
                     place_of(report, value->op->position),
                     inspect_spell_value(&report->survey->listing, value),
                     weft_type_name(report->arena, value->type));
    for (size_t i = 0; i < allocation->extents.count; i++) {
        weft_text_printf(output, "[%s]", allocation->extents.items[i].text);
    }
    if (allocation->nesting.depth > 0) {
        weft_text_printf(output, ", inside %s",
                         counted(report, allocation->nesting.depth, "loop", "loops"));
    }
    weft_text_append(output, allocation->only_if_shared ? ", only if shared\n" : "\n");
}

static void write_function(const Report *report, const FunctionSurvey *function)
{
    write_heading(report, function->function);
    write_op_counts(report, function->ops);
    WeftStrings callees = {0};
    for (size_t i = 0; i < function->callees.count; i++) {
        WEFT_PUSH(report->arena, &callees,
                  inspect_spell_function(report->arena, function->callees.items[i]));
    }
    write_list(report, "calls", callees);
    weft_text_append(report->output, function->loops.count > 0 ? "  loops:\n" : "");
    for (size_t i = 0; i < function->loops.count; i++) {
        write_loop(report, &function->loops.items[i]);
    }
    weft_text_append(report->output, function->allocations.count > 0 ? "  allocations:\n" : "");
    for (size_t i = 0; i < function->allocations.count; i++) {
        write_allocation(report, &function->allocations.items[i]);
    }
}

void inspect_write_text(const Survey *survey, WeftText *output)
{
    Report report = {survey, output->arena, output};
    size_t loop_count = 0;
    size_t allocation_count = 0;
    for (size_t i = 0; i < survey->functions.count; i++) {
        loop_count += survey->functions.items[i].loops.count;
        allocation_count += survey->functions.items[i].allocations.count;
    }
    weft_text_printf(output, "%s, after %s: %s, %s, %s, %s\n", survey->path,
                     counted(&report, survey->passes.count, "pass", "passes"),
                     counted(&report, survey->functions.count, "function", "functions"),
                     counted(&report, survey->ops.total, "op", "ops"),
                     counted(&report, loop_count, "loop", "loops"),
                     counted(&report, allocation_count, "allocation", "allocations"));
    for (size_t i = 0; i < survey->functions.count; i++) {
        write_function(&report, &survey->functions.items[i]);
    }
}
