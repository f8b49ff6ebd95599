/* The view for scripts. docs/inspect.md promises its shape: a key may be added, but none removed or
 * changed in meaning without a new version. */
#include "tools/inspect/survey.h"

#include <inttypes.h>

enum {
    FORMAT_VERSION = 1,
};

static const char *quoted(WeftText *output, const char *string)
{
    if (!string) {
        return "null";
    }
    WeftText text = {.arena = output->arena};
    weft_text_append_json(&text, string);
    return weft_text_string(&text);
}

static const char *quoted_type(WeftText *output, const WeftType *type)
{
    /* It holds no text of the user's, and is easier to read with its < unescaped. */
    return weft_format(output->arena, "\"%s\"", weft_type_name(output->arena, type));
}

static const char *comma(size_t index)
{
    return index > 0 ? ", " : "";
}

/* Ahead of an item of a list that has a line for each. */
static void start_row(WeftText *output, size_t index)
{
    weft_text_append(output, index > 0 ? ",\n        " : "\n        ");
}

static void end_rows(WeftText *output, size_t count)
{
    weft_text_append(output, count > 0 ? "\n      ]" : "]");
}

static void write_quantity(WeftText *output, Quantity quantity)
{
    weft_text_printf(output, "{\"text\": %s, \"constant\": ", quoted(output, quantity.text));
    if (quantity.constant) {
        weft_text_printf(output, "%" PRId64 "}", quantity.constant->constant.integer);
    } else {
        weft_text_append(output, "null}");
    }
}

static void write_op_counts(WeftText *output, const OpCounts *counts)
{
    weft_text_printf(output, "\"op_count\": %zu, \"ops\": {", counts->total);
    size_t written = 0;
    for (size_t opcode = 0; opcode < WEFT_OPCODE_COUNT; opcode++) {
        if (counts->by_opcode[opcode] > 0) {
            weft_text_printf(output, "%s\"%s\": %zu", comma(written++),
                             weft_op_info((WeftOpcode)opcode)->spelling, counts->by_opcode[opcode]);
        }
    }
    weft_text_append(output, "}");
}

/* Opens the object of a loop or an allocation, with the keys that they share. */
static void start_op(WeftText *output, const WeftOp *op, Nesting nesting)
{
    weft_text_printf(output, "{\"kind\": \"%s\", ", weft_op_info(op->opcode)->spelling);
    weft_append_position_json(output, op->position);
    weft_text_printf(output, ", \"depth\": %zu, \"parent\": %s", nesting.depth,
                     nesting.depth > 0 ? weft_format(output->arena, "%zu", nesting.loop) : "null");
}

static void write_loop(WeftText *output, const Loop *loop)
{
    start_op(output, loop->op, loop->nesting);
    weft_text_append(output, ", \"ranges\": [");
    for (size_t i = 0; i < loop->ranges.count; i++) {
        weft_text_printf(output, "%s{\"begin\": ", comma(i));
        write_quantity(output, loop->ranges.items[i].begin);
        weft_text_append(output, ", \"end\": ");
        write_quantity(output, loop->ranges.items[i].end);
        weft_text_append(output, "}");
    }
    weft_text_printf(output, "], \"lanes\": %zu, \"parallel\": %s}", loop->lanes,
                     loop->op->opcode == WEFT_OP_PARALLEL ? "true" : "false");
}

static void write_value(WeftText *output, const Listing *listing, const WeftValue *value)
{
    weft_text_printf(output, "\"value\": %s, \"name\": %s, \"type\": %s",
                     quoted(output, inspect_spell_value(listing, value)),
                     quoted(output, value->name), quoted_type(output, value->type));
}

static void write_allocation(WeftText *output, const Listing *listing, const Allocation *allocation)
{
    start_op(output, allocation->value->op, allocation->nesting);
    weft_text_append(output, ", ");
    write_value(output, listing, allocation->value);
    weft_text_append(output, ", \"extents\": [");
    for (size_t i = 0; i < allocation->extents.count; i++) {
        weft_text_append(output, comma(i));
        write_quantity(output, allocation->extents.items[i]);
    }
    weft_text_printf(output, "], \"only_if_shared\": %s}",
                     allocation->only_if_shared ? "true" : "false");
}

static void write_signature(WeftText *output, const Listing *listing, const WeftFunction *function)
{
    weft_text_printf(output, "      \"name\": %s,\n      \"entry\": %s,\n      ",
                     quoted(output, function->name), quoted(output, function->entry_name));
    weft_append_position_json(output, function->position);
    weft_text_append(output, ",\n      \"parameters\": [");
    for (size_t i = 0; i < function->body->parameters.count; i++) {
        weft_text_printf(output, "%s{", comma(i));
        write_value(output, listing, function->body->parameters.items[i]);
        weft_text_append(output, "}");
    }
    weft_text_append(output, "],\n      \"results\": [");
    for (size_t i = 0; i < function->result_types.count; i++) {
        weft_text_printf(output, "%s{\"type\": %s}", comma(i),
                         quoted_type(output, function->result_types.items[i]));
    }
    weft_text_append(output, "],\n");
}

static void write_function(WeftText *output, const Listing *listing, const FunctionSurvey *function)
{
    write_signature(output, listing, function->function);
    weft_text_append(output, "      \"calls\": [");
    for (size_t i = 0; i < function->callees.count; i++) {
        weft_text_printf(output, "%s%s", comma(i),
                         quoted(output, function->callees.items[i]->name));
    }
    weft_text_append(output, "],\n      ");
    write_op_counts(output, &function->ops);
    weft_text_append(output, ",\n      \"loops\": [");
    for (size_t i = 0; i < function->loops.count; i++) {
        start_row(output, i);
        write_loop(output, &function->loops.items[i]);
    }
    end_rows(output, function->loops.count);
    weft_text_append(output, ",\n      \"allocations\": [");
    for (size_t i = 0; i < function->allocations.count; i++) {
        start_row(output, i);
        write_allocation(output, listing, &function->allocations.items[i]);
    }
    end_rows(output, function->allocations.count);
}

void inspect_write_json(const Survey *survey, WeftText *output)
{
    weft_text_printf(output, "{\n  \"format\": \"weft-inspect\",\n  \"version\": %d,\n",
                     FORMAT_VERSION);
    weft_text_printf(output, "  \"file\": %s,\n  \"passes\": [", quoted(output, survey->path));
    for (size_t i = 0; i < survey->passes.count; i++) {
        weft_text_printf(output, "%s%s", comma(i), quoted(output, survey->passes.items[i]));
    }
    weft_text_append(output, "],\n  ");
    write_op_counts(output, &survey->ops);
    weft_text_append(output, ",\n  \"functions\": [");
    for (size_t i = 0; i < survey->functions.count; i++) {
        weft_text_append(output, i > 0 ? ",\n    {\n" : "\n    {\n");
        write_function(output, &survey->listing, &survey->functions.items[i]);
        weft_text_append(output, "\n    }");
    }
    weft_text_append(output, "\n  ]\n}\n");
}
