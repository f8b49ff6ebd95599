/* Writing a module in the text form. All that it knows of an op comes from the op table. */
#include "ir/flag_table.h"
#include "ir/text_form.h"
#include "ir/text_labels.h"
#include "ir/text_syntax.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* The state for one function. */
typedef struct {
    WeftText *output;
    WeftPrintOptions options;
    const WeftFunction *function;
    WeftArena *scratch;
    WeftLabels labels;
} Printer;

static void put(Printer *printer, const char *text)
{
    weft_text_append(printer->output, text);
}

static void separate(Printer *printer, size_t index)
{
    put(printer, index > 0 ? ", " : "");
}

static void print_type(Printer *printer, const WeftType *type)
{
    put(printer, weft_type_name(printer->scratch, type));
}

static void print_constant(Printer *printer, const WeftValue *value)
{
    weft_wir_write_scalar(printer->output, printer->scratch, value->type, value->constant);
    if (weft_is_float(value->type) && !isfinite(value->constant.real)) {
        put(printer, "_");
    }
    if (value->type->kind != WEFT_BOOL) {
        print_type(printer, value->type);
    }
}

static void print_value(Printer *printer, const WeftValue *value)
{
    if (weft_is_constant(value)) {
        print_constant(printer, value);
        return;
    }
    const char *label = weft_label(&printer->labels, value);
    WeftMap *wanted = printer->options.spellings;
    if (wanted && !weft_map_get(wanted, value)) {
        weft_map_put(wanted, value, weft_format(wanted->arena, "%s", label));
    }
    put(printer, label);
}

static void print_definitions(Printer *printer, WeftValues values)
{
    for (size_t i = 0; i < values.count; i++) {
        separate(printer, i);
        print_value(printer, values.items[i]);
        put(printer, values.items[i]->owned ? ": owned " : ": ");
        print_type(printer, values.items[i]->type);
    }
}

/* The path is left out if it is that of `implied`. */
static void print_position(Printer *printer, WeftPosition position, const WeftSource *implied)
{
    if (printer->options.omit_positions) {
        return;
    }
    put(printer, " at ");
    if (!position.source) {
        put(printer, "unknown");
        return;
    }
    if (!implied || strcmp(implied->path, position.source->path) != 0) {
        weft_wir_write_string(printer->output, position.source->path);
        put(printer, ":");
    }
    weft_text_printf(printer->output, "%" PRIu32 ":%" PRIu32, position.line, position.column);
}

static void print_data(Printer *printer, const WeftOp *op)
{
    put(printer, "[");
    for (size_t i = 0; i < op->data.count; i++) {
        separate(printer, i);
        weft_wir_write_scalar(printer->output, printer->scratch,
                              op->results.items[0]->type->element, op->data.items[i]);
    }
    put(printer, "]");
}

static void print_attribute(Printer *printer, const WeftOp *op)
{
    switch (weft_op_info(op->opcode)->attribute) {
    case WEFT_ATTRIBUTE_NONE:
        break;
    case WEFT_ATTRIBUTE_NUMBER:
        weft_text_printf(printer->output, "[%zu]", op->number);
        break;
    case WEFT_ATTRIBUTE_TEXT:
        put(printer, " ");
        weft_wir_write_string(printer->output, op->text);
        break;
    case WEFT_ATTRIBUTE_CALLEE:
        put(printer, " @");
        weft_wir_write_name(printer->output, op->callee->name);
        break;
    case WEFT_ATTRIBUTE_DATA:
        print_data(printer, op);
        break;
    }
}

static void start_line(Printer *printer, const WeftOp *op, int indent)
{
    if (printer->options.origins) {
        WeftLineOrigin origin = {printer->output->length, printer->function, op};
        WEFT_PUSH(printer->output->arena, printer->options.origins, origin);
    }
    weft_text_printf(printer->output, "%*s", indent, "");
}

static void print_block(Printer *printer, const WeftRegion *region, int indent);

static void print_op(Printer *printer, const WeftOp *op, int indent)
{
    start_line(printer, op, indent);
    print_definitions(printer, op->results);
    put(printer, op->results.count > 0 ? " = " : "");
    put(printer, weft_op_info(op->opcode)->spelling);
    for (const WeftFlagInfo *info = weft_flag_table; info->spelling; info++) {
        if (op->flags & info->flag) {
            weft_text_printf(printer->output, " %s", info->spelling);
        }
    }
    print_attribute(printer, op);
    for (size_t i = 0; i < op->operands.count; i++) {
        put(printer, i > 0 ? ", " : " ");
        print_value(printer, op->operands.items[i]);
    }
    for (size_t i = 0; i < op->region_count; i++) {
        if (op->regions[i]->parameters.count > 0) {
            put(printer, " (");
            print_definitions(printer, op->regions[i]->parameters);
            put(printer, ")");
        }
        print_block(printer, op->regions[i], indent);
    }
    print_position(printer, op->position, printer->function->position.source);
    put(printer, "\n");
}

static void print_block(Printer *printer, const WeftRegion *region, int indent)
{
    put(printer, " {\n");
    WEFT_EACH_OP (op, region) {
        print_op(printer, op, indent + 2);
    }
    start_line(printer, region->owner, indent);
    put(printer, "}");
}

static void print_ports(Printer *printer, WeftPorts ports)
{
    put(printer, "(");
    for (size_t i = 0; i < ports.count; i++) {
        const WeftPort *port = &ports.items[i];
        separate(printer, i);
        if (port->name) {
            weft_wir_write_string(printer->output, port->name);
        } else {
            put(printer, "_");
        }
        if (port->opaque_type) {
            put(printer, " opaque ");
            weft_wir_write_string(printer->output, port->opaque_type);
            weft_text_printf(printer->output, " %zu", port->value_count);
        }
    }
    put(printer, ")");
}

static void print_function(Printer *printer, const WeftFunction *function)
{
    put(printer, "\n");
    start_line(printer, NULL, 0);
    put(printer, "function @");
    weft_wir_write_name(printer->output, function->name);
    put(printer, "(");
    print_definitions(printer, function->body->parameters);
    put(printer, ") -> (");
    for (size_t i = 0; i < function->result_types.count; i++) {
        separate(printer, i);
        print_type(printer, function->result_types.items[i]);
    }
    put(printer, ")");
    if (function->entry_name) {
        put(printer, " entry ");
        weft_wir_write_string(printer->output, function->entry_name);
        put(printer, " ");
        print_ports(printer, function->inputs);
        put(printer, " -> ");
        print_ports(printer, function->outputs);
    }
    print_position(printer, function->position, NULL);
    print_block(printer, function->body, 0);
    put(printer, "\n");
}

void weft_print_module(const WeftModule *module, WeftPrintOptions options, WeftText *output)
{
    weft_text_printf(output, "weft %d%s\n", WEFT_FORM_VERSION, module->counted ? " counted" : "");
    for (size_t i = 0; i < module->functions.count; i++) {
        WeftArena *scratch = weft_arena_create();
        Printer printer = {
            .output = output,
            .options = options,
            .function = module->functions.items[i],
            .scratch = scratch,
            .labels = weft_labels_create(module->context, scratch),
        };
        print_function(&printer, printer.function);
        weft_arena_destroy(scratch);
    }
}
