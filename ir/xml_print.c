/* Writing a module as XML. All that it knows of an op comes from the op table. */
#include "ir/flag_table.h"
#include "ir/text_labels.h"
#include "ir/text_syntax.h"
#include "ir/xml_form.h"
#include "ir/xml_library.h"

#include <string.h>

enum {
    /* Further in, the margins would make the file grow as the square of the nesting. */
    DEEPEST_INDENTED = 100,
    SCALARS_PER_LINE = 16,
};

typedef struct {
    WeftXmlLibrary library;
    xmlTextWriter *writer;
    bool failed;
    WeftPrintOptions options;
    size_t depth;

    /* These are for one function. */
    const WeftFunction *function;
    WeftArena *scratch;
    WeftLabels labels;
} Printer;

static void check(Printer *printer, int status)
{
    printer->failed = printer->failed || status < 0;
}

static void begin(Printer *printer, const char *name)
{
    check(printer, printer->library.xmlTextWriterStartElement(printer->writer, BAD_CAST name));
    if (++printer->depth == DEEPEST_INDENTED) {
        check(printer, printer->library.xmlTextWriterSetIndent(printer->writer, false));
    }
}

static void end(Printer *printer)
{
    if (printer->depth-- == DEEPEST_INDENTED) {
        check(printer, printer->library.xmlTextWriterSetIndent(printer->writer, true));
    }
    check(printer, printer->library.xmlTextWriterEndElement(printer->writer));
}

static void set(Printer *printer, const char *name, const char *value)
{
    check(printer, printer->library.xmlTextWriterWriteAttribute(printer->writer, BAD_CAST name,
                                                                BAD_CAST value));
}

static void set_number(Printer *printer, const char *name, size_t number)
{
    set(printer, name, weft_format(printer->scratch, "%zu", number));
}

static void set_type(Printer *printer, const WeftType *type)
{
    set(printer, "type", weft_type_name(printer->scratch, type));
}

/* The length of the character at `bytes`, or 0 for a byte that must be escaped. */
static size_t plain_length(const unsigned char *bytes)
{
    if (*bytes < 0x80) {
        return *bytes >= ' ' && *bytes <= '~' && *bytes != '\\';
    }
    size_t length = weft_utf8_sequence_length(bytes);
    /* XML has no U+FFFE or U+FFFF. */
    return length == 3 && bytes[0] == 0xef && bytes[1] == 0xbf && bytes[2] >= 0xbe ? 0 : length;
}

/* XML cannot hold every byte, even by reference, so strings have the text form's escapes too. */
static void set_string(Printer *printer, const char *name, const char *string)
{
    WeftText text = {.arena = printer->scratch};
    for (const unsigned char *next = (const unsigned char *)string; *next;) {
        size_t length = plain_length(next);
        if (length > 0) {
            weft_text_append_bytes(&text, next, length);
        } else if (*next == '\\') {
            weft_text_append(&text, "\\\\");
        } else {
            weft_text_printf(&text, "\\%02x", *next);
        }
        next += length > 0 ? length : 1;
    }
    set(printer, name, weft_text_string(&text));
}

/* The path is left out if it is that of `implied`. */
static void set_position(Printer *printer, WeftPosition position, const WeftSource *implied)
{
    if (printer->options.omit_positions) {
        return;
    }
    if (!position.source) {
        set(printer, "position", "unknown");
        return;
    }
    if (!implied || strcmp(implied->path, position.source->path) != 0) {
        set_string(printer, "file", position.source->path);
    }
    set_number(printer, "line", position.line);
    set_number(printer, "column", position.column);
}

static void print_definitions(Printer *printer, const char *element, WeftValues values)
{
    for (size_t i = 0; i < values.count; i++) {
        begin(printer, element);
        set(printer, "id", weft_label(&printer->labels, values.items[i]));
        set_type(printer, values.items[i]->type);
        if (values.items[i]->owned) {
            set(printer, "owned", "true");
        }
        end(printer);
    }
}

static void print_operand(Printer *printer, const WeftValue *value)
{
    begin(printer, "operand");
    if (weft_is_constant(value)) {
        WeftText text = {.arena = printer->scratch};
        weft_wir_write_scalar(&text, printer->scratch, value->type, value->constant);
        set(printer, "constant", weft_text_string(&text));
        set_type(printer, value->type);
    } else {
        set(printer, "ref", weft_label(&printer->labels, value));
    }
    end(printer);
}

static void print_data(Printer *printer, const WeftOp *op)
{
    WeftText text = {.arena = printer->scratch};
    for (size_t i = 0; i < op->data.count; i++) {
        if (i > 0) {
            weft_text_append(&text, i % SCALARS_PER_LINE == 0 ? "\n" : " ");
        }
        weft_wir_write_scalar(&text, printer->scratch, op->results.items[0]->type->element,
                              op->data.items[i]);
    }
    begin(printer, "data");
    const xmlChar *scalars = (const xmlChar *)weft_text_string(&text);
    check(printer, printer->library.xmlTextWriterWriteString(printer->writer, scalars));
    end(printer);
}

static void set_attribute(Printer *printer, const WeftOp *op)
{
    switch (weft_op_info(op->opcode)->attribute) {
    case WEFT_ATTRIBUTE_NONE:
    case WEFT_ATTRIBUTE_DATA:
        break;
    case WEFT_ATTRIBUTE_NUMBER:
        set_number(printer, "number", op->number);
        break;
    case WEFT_ATTRIBUTE_TEXT:
        set_string(printer, "text", op->text);
        break;
    case WEFT_ATTRIBUTE_CALLEE:
        set_string(printer, "callee", op->callee->name);
        break;
    }
}

static void print_region(Printer *printer, const WeftRegion *region);

static void print_op(Printer *printer, const WeftOp *op)
{
    begin(printer, "op");
    set(printer, "name", weft_op_info(op->opcode)->spelling);
    for (const WeftFlagInfo *info = weft_flag_table; info->spelling; info++) {
        if (op->flags & info->flag) {
            set(printer, info->spelling, "true");
        }
    }
    set_attribute(printer, op);
    set_position(printer, op->position, printer->function->position.source);
    print_definitions(printer, "result", op->results);
    for (size_t i = 0; i < op->operands.count; i++) {
        print_operand(printer, op->operands.items[i]);
    }
    if (weft_op_info(op->opcode)->attribute == WEFT_ATTRIBUTE_DATA) {
        print_data(printer, op);
    }
    for (size_t i = 0; i < op->region_count; i++) {
        print_region(printer, op->regions[i]);
    }
    end(printer);
}

static void print_region(Printer *printer, const WeftRegion *region)
{
    begin(printer, "region");
    print_definitions(printer, "parameter", region->parameters);
    WEFT_EACH_OP (op, region) {
        print_op(printer, op);
    }
    end(printer);
}

static void print_ports(Printer *printer, const char *element, WeftPorts ports)
{
    for (size_t i = 0; i < ports.count; i++) {
        const WeftPort *port = &ports.items[i];
        begin(printer, element);
        if (port->name) {
            set_string(printer, "name", port->name);
        }
        if (port->opaque_type) {
            set_string(printer, "opaque", port->opaque_type);
            set_number(printer, "count", port->value_count);
        }
        end(printer);
    }
}

static void print_function(Printer *printer, const WeftFunction *function)
{
    begin(printer, "function");
    set_string(printer, "name", function->name);
    set_position(printer, function->position, NULL);
    if (function->entry_name) {
        begin(printer, "entry");
        set_string(printer, "name", function->entry_name);
        print_ports(printer, "input", function->inputs);
        print_ports(printer, "output", function->outputs);
        end(printer);
    }
    for (size_t i = 0; i < function->result_types.count; i++) {
        begin(printer, "returns");
        set_type(printer, function->result_types.items[i]);
        end(printer);
    }
    print_region(printer, function->body);
    end(printer);
}

static void print_module(Printer *printer, const WeftModule *module)
{
    const WeftXmlLibrary *library = &printer->library;
    check(printer, library->xmlTextWriterSetIndent(printer->writer, true));
    check(printer, library->xmlTextWriterSetIndentString(printer->writer, BAD_CAST "  "));
    check(printer, library->xmlTextWriterStartDocument(printer->writer, NULL, "UTF-8", NULL));
    begin(printer, "weft");
    set(printer, "version", weft_format(module->context->arena, "%d", WEFT_FORM_VERSION));
    if (module->counted) {
        set(printer, "counted", "true");
    }
    for (size_t i = 0; i < module->functions.count; i++) {
        printer->function = module->functions.items[i];
        printer->scratch = weft_arena_create();
        printer->labels = weft_labels_create(module->context, printer->scratch);
        print_function(printer, printer->function);
        weft_arena_destroy(printer->scratch);
    }
    end(printer);
    check(printer, library->xmlTextWriterEndDocument(printer->writer));
}

static int append_output(void *output, const char *bytes, int length)
{
    weft_text_append_bytes(output, bytes, (size_t)length);
    return length;
}

bool weft_print_xml(const WeftModule *module, WeftPrintOptions options, WeftText *output)
{
    Printer printer = {.options = options};
    const WeftXmlLibrary *library = &printer.library;
    if (!weft_xml_load(module->context, &printer.library)) {
        return false;
    }
    xmlOutputBuffer *buffer = library->xmlOutputBufferCreateIO(append_output, NULL, output, NULL);
    printer.writer = buffer ? library->xmlNewTextWriter(buffer) : NULL;
    printer.failed = !printer.writer;
    if (printer.writer) {
        print_module(&printer, module);
        library->xmlFreeTextWriter(printer.writer);
    }
    return !printer.failed ||
           weft_error(module->context, (WeftPosition){0}, "libxml2 could not write the module");
}
