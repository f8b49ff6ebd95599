/* Reading a module from the text form. All that it knows of an op comes from the op table; the
 * verifier then judges what was read. */
#include "ir/flag_table.h"
#include "ir/text_form.h"
#include "ir/text_reader.h"

#include <string.h>

enum {
    SUFFIX_MAX_LENGTH = 3,
};

typedef struct {
    WeftWirToken name;
    const WeftType *type;
    bool owned;
} Definition;

typedef WEFT_LIST(Definition) Definitions;

static bool parse_string(WeftWirReader *reader, const char **string)
{
    WeftWirToken token = {0};
    bool found = weft_wir_expect_kind(reader, WEFT_TOKEN_STRING, "a string", &token);
    *string = token.text;
    return found;
}

/* Values. */

/* definition = value ":" ["owned"] type */
static bool parse_definition(WeftWirReader *reader, Definitions *definitions)
{
    Definition definition = {0};
    if (weft_wir_expect_kind(reader, WEFT_TOKEN_VALUE, "a value", &definition.name) &&
        weft_wir_expect(reader, ":")) {
        definition.owned = weft_wir_accept(reader, "owned");
        definition.type = weft_wir_parse_type(reader);
    }
    WEFT_PUSH(reader->scratch, definitions, definition);
    return !reader->failed;
}

static bool bind_all(WeftWirReader *reader, Definitions definitions, WeftValues values)
{
    for (size_t i = 0; i < definitions.count; i++) {
        values.items[i]->owned = definitions.items[i].owned;
        weft_wir_bind(reader, &definitions.items[i].name, values.items[i]);
    }
    return !reader->failed;
}

/* constant = "true" | "false" | number ["_"] scalar */
static WeftValue *find_constant(WeftWirReader *reader, const char *word)
{
    const WeftType *type = NULL;
    size_t length = strlen(word);
    for (size_t suffix = 2; !type && suffix <= SUFFIX_MAX_LENGTH && suffix < length; suffix++) {
        type = weft_wir_find_scalar_type(reader, word + length - suffix);
        length -= type ? suffix : 0;
    }
    length -= type && word[length - 1] == '_' ? 1 : 0;
    type = type ? type : weft_scalar_type(WEFT_BOOL);
    WeftScalar scalar = {0};
    if (!weft_wir_read_scalar(weft_copy_string(reader->scratch, word, length), type, &scalar)) {
        return NULL;
    }
    return weft_constant(reader->context, type, scalar);
}

/* operand = value | constant */
static bool parse_operand(WeftWirReader *reader, WeftOp *op)
{
    const WeftWirToken *token = reader->token;
    WeftValue *value = token->kind == WEFT_TOKEN_VALUE ? weft_wir_look_up(reader, token)
                                                       : find_constant(reader, token->spelling);
    if (!value) {
        return weft_wir_expected(reader, "a value, or a constant that fits its type suffix");
    }
    weft_op_add_operand(op, value);
    weft_wir_take(reader);
    return true;
}

/* Ops. */

/* position = "at" ("unknown" | [string ":"] number ":" number), and the "at" has been read. */
static bool parse_position(WeftWirReader *reader, const WeftSource *implied, WeftPosition *place)
{
    WeftPosition *position = weft_wir_restate(reader, place);
    if (weft_wir_accept(reader, "unknown")) {
        return true;
    }
    position->source = implied;
    if (!implied || reader->token->kind == WEFT_TOKEN_STRING) {
        const char *path = NULL;
        if (!parse_string(reader, &path) || !weft_wir_expect(reader, ":")) {
            return false;
        }
        position->source = weft_wir_source_named(reader, path);
    }
    return weft_wir_parse_number(reader, &position->line) && weft_wir_expect(reader, ":") &&
           weft_wir_parse_number(reader, &position->column);
}

static bool parse_flag(WeftWirReader *reader, WeftOp *op)
{
    for (const WeftFlagInfo *info = weft_flag_table; info->spelling; info++) {
        if (weft_wir_accept(reader, info->spelling)) {
            op->flags |= info->flag;
            return true;
        }
    }
    return false;
}

/* data = "[" [scalar {"," scalar}] "]", in the type of the result's elements and with no suffix */
static bool parse_data(WeftWirReader *reader, WeftOp *op)
{
    const WeftType *element = weft_wir_data_type(reader, op);
    weft_wir_expect(reader, "[");
    while (weft_wir_has_item(reader, op->data.count, "]")) {
        weft_wir_parse_datum(reader, element, op);
    }
    return !reader->failed;
}

/* attribute = "[" number "]" | string | function | data */
static bool parse_attribute(WeftWirReader *reader, WeftOp *op)
{
    uint32_t number = 0;
    WeftWirCall call = {.op = op};
    switch (weft_op_info(op->opcode)->attribute) {
    case WEFT_ATTRIBUTE_NONE:
        break;
    case WEFT_ATTRIBUTE_NUMBER:
        if (weft_wir_expect(reader, "[") && weft_wir_parse_number(reader, &number) &&
            weft_wir_expect(reader, "]")) {
            op->number = number;
        }
        break;
    case WEFT_ATTRIBUTE_TEXT:
        return parse_string(reader, &op->text);
    case WEFT_ATTRIBUTE_CALLEE:
        if (weft_wir_expect_kind(reader, WEFT_TOKEN_FUNCTION, "a function", &call.callee)) {
            WEFT_PUSH(reader->scratch, &reader->calls, call);
        }
        break;
    case WEFT_ATTRIBUTE_DATA:
        return parse_data(reader, op);
    }
    return !reader->failed;
}

/* The first operand is on the op's line, which tells it from the result of the next op. */
static bool parse_operands(WeftWirReader *reader, WeftOp *op)
{
    const WeftWirToken *token = reader->token;
    bool more =
        !token->starts_line && token->kind != WEFT_TOKEN_MARK && !weft_wir_sees(reader, "at");
    while (more) {
        more = parse_operand(reader, op) && weft_wir_accept(reader, ",");
    }
    return !reader->failed;
}

/* parameters = "(" [definition {"," definition}] ")" */
static bool parse_parameters(WeftWirReader *reader, WeftRegion *region)
{
    Definitions parameters = {0};
    weft_wir_expect(reader, "(");
    while (weft_wir_has_item(reader, parameters.count, ")") &&
           parse_definition(reader, &parameters)) {
        weft_region_add_parameter(region, parameters.items[parameters.count - 1].type);
    }
    return !reader->failed && bind_all(reader, parameters, region->parameters);
}

static bool parse_op(WeftWirReader *reader, WeftRegion *region);

/* block = "{" {op} "}" */
static bool parse_block(WeftWirReader *reader, WeftRegion *region)
{
    bool more = weft_wir_descend(reader) && weft_wir_expect(reader, "{");
    while (more) {
        more = !weft_wir_accept(reader, "}") && parse_op(reader, region);
    }
    reader->depth--;
    return !reader->failed;
}

/* region = [parameters] block */
static bool parse_region(WeftWirReader *reader, WeftRegion *region)
{
    size_t outer_count = reader->defined.count;
    bool parsed = (!weft_wir_sees(reader, "(") || parse_parameters(reader, region)) &&
                  parse_block(reader, region);
    weft_wir_unbind(reader, outer_count);
    return parsed;
}

/* results = [definition {"," definition} "="] */
static bool parse_results(WeftWirReader *reader, Definitions *results)
{
    bool more = reader->token->kind == WEFT_TOKEN_VALUE;
    while (more) {
        more = weft_wir_has_item(reader, results->count, "=") && parse_definition(reader, results);
    }
    return !reader->failed;
}

/* op = results word {flag} [attribute] [operand {"," operand}] {region} [position] */
static bool parse_op(WeftWirReader *reader, WeftRegion *region)
{
    WeftPosition position = reader->token->position;
    Definitions results = {0};
    if (!parse_results(reader, &results)) {
        return false;
    }
    const WeftOpcode *opcode = weft_map_get(&reader->opcodes, reader->token->spelling);
    if (!opcode) {
        return weft_wir_expected(reader, results.count > 0 ? "an op" : "an op or `}`");
    }
    weft_wir_take(reader);
    WeftOp *op = weft_op_create(reader->context, *opcode, position);
    weft_op_move(op, region, NULL);
    for (size_t i = 0; i < results.count; i++) {
        weft_op_add_result(op, results.items[i].type);
    }
    while (parse_flag(reader, op)) {
    }
    bool parsed = parse_attribute(reader, op) && parse_operands(reader, op);
    for (size_t i = 0; parsed && i < op->region_count; i++) {
        parsed = parse_region(reader, op->regions[i]);
    }
    if (weft_wir_accept(reader, "at")) {
        parse_position(reader, reader->function_position->source, &op->position);
    }
    return !reader->failed && bind_all(reader, results, op->results);
}

/* Functions. */

/* ports = "(" [port {"," port}] ")"
 * port = (string | "_") ["opaque" string number] */
static bool parse_ports(WeftWirReader *reader, WeftPorts *ports)
{
    weft_wir_expect(reader, "(");
    while (weft_wir_has_item(reader, ports->count, ")")) {
        WeftPort port = {.value_count = 1};
        uint32_t count = 0;
        if ((weft_wir_accept(reader, "_") || parse_string(reader, &port.name)) &&
            weft_wir_accept(reader, "opaque") && parse_string(reader, &port.opaque_type) &&
            weft_wir_parse_number(reader, &count)) {
            port.value_count = count;
        }
        WEFT_PUSH(reader->context->arena, ports, port);
    }
    return !reader->failed;
}

static void add_plain_ports(WeftWirReader *reader, WeftPorts *ports, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        WEFT_PUSH(reader->context->arena, ports, (WeftPort){.value_count = 1});
    }
}

/* entry = "entry" [string] [ports "->" ports], and the "entry" has been read. */
static bool parse_entry(WeftWirReader *reader, WeftFunction *function)
{
    bool is_named = reader->token->kind == WEFT_TOKEN_STRING;
    function->entry_name = is_named ? weft_wir_take(reader).text : function->name;
    if (weft_wir_sees(reader, "(")) {
        return parse_ports(reader, &function->inputs) && weft_wir_expect(reader, "->") &&
               parse_ports(reader, &function->outputs);
    }
    add_plain_ports(reader, &function->inputs, function->body->parameters.count);
    add_plain_ports(reader, &function->outputs, function->result_types.count);
    return true;
}

/* function = "function" name parameters "->" types [entry] [position] block */
static bool parse_function(WeftWirReader *reader)
{
    WeftPosition position = reader->token->position;
    WeftWirToken name = {0};
    if (!weft_wir_expect(reader, "function") ||
        !weft_wir_expect_kind(reader, WEFT_TOKEN_FUNCTION, "a function's name", &name)) {
        return false;
    }
    WeftFunction *function = weft_wir_begin_function(reader, &name, position);
    return function && parse_parameters(reader, function->body) && weft_wir_expect(reader, "->") &&
           weft_wir_parse_types(reader, &function->result_types) &&
           (!weft_wir_accept(reader, "entry") || parse_entry(reader, function)) &&
           (!weft_wir_accept(reader, "at") || parse_position(reader, NULL, &function->position)) &&
           parse_block(reader, function->body);
}

/* module = "weft" number ["counted"] {function} */
static void parse_module(WeftWirReader *reader)
{
    WeftPosition position = reader->token->position;
    weft_wir_expect(reader, "weft");
    weft_wir_parse_version(reader, "text", position);
    reader->module->counted = weft_wir_accept(reader, "counted");
    while (reader->token->kind != WEFT_TOKEN_END) {
        parse_function(reader);
    }
}

WeftModule *weft_parse_module(WeftContext *context, const WeftSource *source)
{
    WeftWirReader reader;
    weft_wir_start(&reader, context);
    weft_wir_open(&reader, (WeftWirLexer){.next = source->text,
                                          .end = source->text + source->length,
                                          .position = {source, 1, 1}});
    parse_module(&reader);
    return weft_wir_finish(&reader);
}
