/* Reading a module from the XML form. All that it knows of an op comes from the op table; the
 * verifier then judges what was read. Children of different names may come in any order, so a
 * script can append to an element without looking for the right place. */
#include "ir/flag_table.h"
#include "ir/xml_fields.h"
#include "ir/xml_form.h"

#include <string.h>

enum {
    /* A <region> and an <op> for each level, within <weft> and <function>, and an <operand>. */
    MAX_ELEMENT_DEPTH = 2 * WEFT_MAX_NESTING + 3,
};

typedef WEFT_LIST(WeftXmlElement *) Elements;

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})
static const char *const no_names[] = {NULL};

static bool is_named(const WeftXmlElement *element, const char *name)
{
    return strcmp(element->name, name) == 0;
}

static Elements children(WeftWirReader *reader, const WeftXmlElement *parent, const char *name)
{
    Elements found = {0};
    for (WeftXmlElement *child = parent->first_child; child; child = child->next) {
        if (is_named(child, name)) {
            WEFT_PUSH(reader->scratch, &found, child);
        }
    }
    return found;
}

/* None, and an error, unless there are `count` of them. */
static Elements exactly(WeftWirReader *reader, const WeftXmlElement *parent, const char *name,
                        size_t count)
{
    Elements found = children(reader, parent, name);
    if (found.count == count) {
        return found;
    }
    weft_wir_fail(reader, (found.count > count ? found.items[count] : parent)->position,
                  "expected %zu <%s> in this <%s>, found %zu", count, name, parent->name,
                  found.count);
    return (Elements){0};
}

/* To be called once the attributes are read: the element may hold nothing else but such children.
 */
static bool allow_only(WeftWirReader *reader, const WeftXmlElement *element,
                       const char *const *names)
{
    weft_xml_refuse_other_attributes(reader, element);
    if (element->text.length > 0 && !is_named(element, "data")) {
        weft_wir_fail(reader, element->position, "<%s> cannot hold text", element->name);
    }
    for (const WeftXmlElement *child = element->first_child; child; child = child->next) {
        const char *const *name = names;
        while (*name && !is_named(child, *name)) {
            name++;
        }
        if (!*name) {
            weft_wir_fail(reader, child->position, "<%s> cannot hold <%s>", element->name,
                          child->name);
        }
    }
    return !reader->failed;
}

/* Values. */

static void bind(WeftWirReader *reader, WeftXmlElement *element, WeftValue *value)
{
    WeftWirToken label = weft_xml_label(reader, element, "id");
    value->owned = is_named(element, "parameter") && weft_xml_truth(reader, element, "owned");
    if (allow_only(reader, element, no_names)) {
        weft_wir_bind(reader, &label, value);
    }
}

static WeftValue *read_constant(WeftWirReader *reader, WeftXmlElement *element)
{
    weft_xml_open(reader, element, "type");
    const WeftType *type = weft_wir_find_scalar_type(reader, reader->token->spelling);
    if (!type) {
        weft_wir_expected(reader, "a scalar type");
        return NULL;
    }
    weft_wir_take(reader);
    weft_xml_close(reader);
    WeftScalar scalar = {0};
    weft_xml_open(reader, element, "constant");
    weft_wir_parse_scalar(reader, type, &scalar);
    weft_xml_close(reader);
    return reader->failed ? NULL : weft_constant(reader->context, type, scalar);
}

static void read_operand(WeftWirReader *reader, WeftXmlElement *element, WeftOp *op)
{
    WeftValue *value = NULL;
    if (weft_xml_has(element, "constant")) {
        value = read_constant(reader, element);
    } else {
        WeftWirToken label = weft_xml_label(reader, element, "ref");
        value = weft_wir_look_up(reader, &label);
    }
    if (allow_only(reader, element, no_names)) {
        weft_op_add_operand(op, value);
    }
}

/* Ops. */

static void read_data(WeftWirReader *reader, const WeftXmlElement *element, WeftOp *op)
{
    const WeftType *type = weft_wir_data_type(reader, op);
    const char *text = weft_text_string(&element->text);
    allow_only(reader, element, no_names);
    weft_wir_open(reader, (WeftWirLexer){.next = text,
                                         .end = text + element->text.length,
                                         .position = element->position,
                                         .in_attribute = true});
    while (reader->token->kind != WEFT_TOKEN_END) {
        weft_wir_parse_datum(reader, type, op);
    }
}

static void read_attribute(WeftWirReader *reader, WeftXmlElement *element, WeftOp *op)
{
    WeftAttribute attribute = weft_op_info(op->opcode)->attribute;
    Elements data = exactly(reader, element, "data", attribute == WEFT_ATTRIBUTE_DATA ? 1 : 0);
    WeftWirCall call = {.op = op};
    switch (attribute) {
    case WEFT_ATTRIBUTE_NONE:
        break;
    case WEFT_ATTRIBUTE_NUMBER:
        op->number = weft_xml_number(reader, element, "number");
        break;
    case WEFT_ATTRIBUTE_TEXT:
        op->text = weft_xml_string(reader, element, "text").text;
        break;
    case WEFT_ATTRIBUTE_CALLEE:
        call.callee = weft_xml_string(reader, element, "callee");
        WEFT_PUSH(reader->scratch, &reader->calls, call);
        break;
    case WEFT_ATTRIBUTE_DATA:
        if (data.count > 0) {
            read_data(reader, data.items[0], op);
        }
        break;
    }
}

/* NULL after an error. */
static WeftOp *create_op(WeftWirReader *reader, WeftXmlElement *element, Elements results)
{
    weft_xml_open(reader, element, "name");
    const WeftOpcode *opcode = weft_map_get(&reader->opcodes, reader->token->spelling);
    if (!opcode) {
        weft_wir_expected(reader, "an op");
        return NULL;
    }
    weft_wir_take(reader);
    weft_xml_close(reader);
    WeftOp *op = weft_op_create(reader->context, *opcode, element->position);
    for (size_t i = 0; i < results.count; i++) {
        const WeftType *type = weft_xml_type(reader, results.items[i]);
        if (!type) {
            return NULL;
        }
        weft_op_add_result(op, type);
    }
    return op;
}

static void read_region(WeftWirReader *reader, const WeftXmlElement *element, WeftRegion *region);

static void read_op(WeftWirReader *reader, WeftXmlElement *element, WeftRegion *region)
{
    Elements results = children(reader, element, "result");
    WeftOp *op = create_op(reader, element, results);
    if (!op) {
        return;
    }
    weft_op_move(op, region, NULL);
    for (const WeftFlagInfo *info = weft_flag_table; info->spelling; info++) {
        op->flags |= weft_xml_truth(reader, element, info->spelling) ? info->flag : 0;
    }
    read_attribute(reader, element, op);
    weft_xml_position(reader, element, reader->function_position->source, &op->position);
    allow_only(reader, element, NAMES("result", "operand", "data", "region"));

    Elements operands = children(reader, element, "operand");
    for (size_t i = 0; i < operands.count; i++) {
        read_operand(reader, operands.items[i], op);
    }
    Elements regions = exactly(reader, element, "region", op->region_count);
    for (size_t i = 0; i < regions.count; i++) {
        read_region(reader, regions.items[i], op->regions[i]);
    }
    for (size_t i = 0; i < results.count; i++) {
        bind(reader, results.items[i], op->results.items[i]);
    }
}

static void read_region(WeftWirReader *reader, const WeftXmlElement *element, WeftRegion *region)
{
    size_t outer_count = reader->defined.count;
    allow_only(reader, element, NAMES("parameter", "op"));
    Elements parameters = children(reader, element, "parameter");
    for (size_t i = 0; i < parameters.count; i++) {
        const WeftType *type = weft_xml_type(reader, parameters.items[i]);
        if (type) {
            bind(reader, parameters.items[i], weft_region_add_parameter(region, type));
        }
    }
    Elements ops = children(reader, element, "op");
    weft_wir_descend(reader);
    for (size_t i = 0; i < ops.count && !reader->failed; i++) {
        read_op(reader, ops.items[i], region);
    }
    reader->depth--;
    weft_wir_unbind(reader, outer_count);
}

/* Functions. */

static WeftPorts read_ports(WeftWirReader *reader, Elements elements)
{
    WeftPorts ports = {0};
    for (size_t i = 0; i < elements.count; i++) {
        WeftXmlElement *element = elements.items[i];
        WeftPort port = {.value_count = 1};
        if (weft_xml_has(element, "name")) {
            port.name = weft_xml_string(reader, element, "name").text;
        }
        if (weft_xml_has(element, "opaque")) {
            port.opaque_type = weft_xml_string(reader, element, "opaque").text;
            port.value_count = weft_xml_number(reader, element, "count");
        }
        allow_only(reader, element, no_names);
        WEFT_PUSH(reader->context->arena, &ports, port);
    }
    return ports;
}

static void read_entry(WeftWirReader *reader, WeftXmlElement *element, WeftFunction *function)
{
    if (function->entry_name) {
        weft_wir_fail(reader, element->position, "a <function> has at most one <entry>");
    }
    function->entry_name = weft_xml_string(reader, element, "name").text;
    allow_only(reader, element, NAMES("input", "output"));
    function->inputs = read_ports(reader, children(reader, element, "input"));
    function->outputs = read_ports(reader, children(reader, element, "output"));
}

static void read_function(WeftWirReader *reader, WeftXmlElement *element)
{
    WeftWirToken name = weft_xml_string(reader, element, "name");
    WeftFunction *function =
        name.text ? weft_wir_begin_function(reader, &name, element->position) : NULL;
    if (!function) {
        return;
    }
    weft_xml_position(reader, element, NULL, &function->position);
    allow_only(reader, element, NAMES("entry", "returns", "region"));
    for (WeftXmlElement *child = element->first_child; child; child = child->next) {
        if (is_named(child, "entry")) {
            read_entry(reader, child, function);
        } else if (is_named(child, "returns")) {
            const WeftType *type = weft_xml_type(reader, child);
            allow_only(reader, child, no_names);
            WEFT_PUSH(reader->context->arena, &function->result_types, type);
        }
    }
    Elements body = exactly(reader, element, "region", 1);
    if (body.count > 0) {
        read_region(reader, body.items[0], function->body);
    }
}

static void read_module(WeftWirReader *reader, WeftXmlElement *root)
{
    if (!is_named(root, "weft")) {
        weft_wir_fail(reader, root->position, "expected <weft>, found <%s>", root->name);
    }
    /* The version comes first, as a newer one may explain everything else that is wrong. */
    weft_xml_open(reader, root, "version");
    weft_wir_parse_version(reader, "XML", reader->token->position);
    weft_xml_close(reader);
    reader->module->counted = weft_xml_truth(reader, root, "counted");
    allow_only(reader, root, NAMES("function"));
    for (WeftXmlElement *child = root->first_child; child && !reader->failed; child = child->next) {
        read_function(reader, child);
    }
}

WeftModule *weft_parse_xml(WeftContext *context, const WeftSource *source)
{
    WeftWirReader reader;
    weft_wir_start(&reader, context);
    WeftXmlElement *root = weft_xml_read_tree(context, source, MAX_ELEMENT_DEPTH, reader.scratch);
    if (root) {
        read_module(&reader, root);
    } else {
        reader.failed = true;
    }
    return weft_wir_finish(&reader);
}
