/* Reading a module from the text form. All that it knows of an op comes from the op table; the
 * verifier then judges what was read. */
#include "ir/flag_table.h"
#include "ir/text_form.h"
#include "ir/text_syntax.h"
#include "ir/verify.h"

#include <string.h>

enum {
    MAX_NESTING = 2000, /* of regions and types together, which bounds the parser's stack */
    SUFFIX_MAX_LENGTH = 3,
};

typedef struct {
    WeftWirToken name;
    const WeftType *type;
    bool owned;
} Definition;

typedef WEFT_LIST(Definition) Definitions;

typedef struct {
    WeftOp *op;
    WeftWirToken callee;
} PendingCall;

typedef struct {
    WeftContext *context;
    WeftArena *scratch;
    WeftWirLexer lexer;
    WeftWirToken *token; /* the lexer's */
    bool failed;         /* after the first error, the input seems to have ended */
    size_t depth;

    WeftModule *module;
    WeftFunction *function;
    WeftMap opcodes;     /* by spelling */
    WeftMap sources;     /* by path */
    WeftMap values;      /* by spelling; those in scope */
    WeftStrings defined; /* their spellings, innermost last */
    WEFT_LIST(PendingCall) calls;
} Parser;

/* Tokens. */

static bool stop(Parser *parser)
{
    parser->failed = true;
    *parser->token = (WeftWirToken){.kind = WEFT_TOKEN_END, .spelling = ""};
    return false;
}

WEFT_PRINTF(3, 4)
static bool fail(Parser *parser, WeftPosition position, const char *format, ...)
{
    if (!parser->failed) {
        va_list arguments;
        va_start(arguments, format);
        weft_error(parser->context, position, "%s",
                   weft_format_list(parser->scratch, format, arguments));
        va_end(arguments);
    }
    return stop(parser);
}

static bool expected(Parser *parser, const char *what)
{
    const WeftWirToken *token = parser->token;
    if (token->kind == WEFT_TOKEN_END) {
        return fail(parser, token->position, "expected %s, found the end of the file", what);
    }
    return fail(parser, token->position, "expected %s, found `%s`", what, token->spelling);
}

static WeftWirToken take(Parser *parser)
{
    WeftWirToken token = *parser->token;
    if (!parser->failed && !weft_wir_advance(&parser->lexer)) {
        stop(parser);
    }
    return token;
}

static bool sees(const Parser *parser, const char *spelling)
{
    return strcmp(parser->token->spelling, spelling) == 0;
}

static bool accept(Parser *parser, const char *spelling)
{
    bool seen = sees(parser, spelling);
    if (seen) {
        take(parser);
    }
    return seen;
}

static bool expect(Parser *parser, const char *spelling)
{
    return accept(parser, spelling) ||
           expected(parser, weft_format(parser->scratch, "`%s`", spelling));
}

static bool expect_kind(Parser *parser, WeftWirTokenKind kind, const char *what,
                        WeftWirToken *token)
{
    if (parser->token->kind != kind) {
        expected(parser, what);
        return false;
    }
    *token = take(parser);
    return true;
}

/* Whether a list that ends with `closer` has an item after its first `count`. It is false after an
 * error too, so a loop over a list ends either way. */
static bool has_item(Parser *parser, size_t count, const char *closer)
{
    if (parser->failed || accept(parser, closer)) {
        return false;
    }
    return count == 0 || accept(parser, ",") ||
           expected(parser, weft_format(parser->scratch, "`,` or `%s`", closer));
}

static bool parse_number(Parser *parser, uint32_t *number)
{
    WeftScalar scalar = {0};
    if (!weft_wir_read_scalar(parser->token->spelling, weft_scalar_type(WEFT_U32), &scalar)) {
        return expected(parser, "a number");
    }
    *number = (uint32_t)scalar.bits;
    take(parser);
    return true;
}

static bool parse_string(Parser *parser, const char **string)
{
    WeftWirToken token = {0};
    bool found = expect_kind(parser, WEFT_TOKEN_STRING, "a string", &token);
    *string = token.text;
    return found;
}

/* The caller takes one off the depth when it is done. */
static bool descend(Parser *parser)
{
    return ++parser->depth <= MAX_NESTING ||
           fail(parser, parser->token->position, "nested more than %d deep", MAX_NESTING);
}

/* Types. Each of these gives NULL after an error. */

static const WeftType *find_scalar_type(Parser *parser, const char *name)
{
    for (int kind = 0; kind < WEFT_SCALAR_KIND_COUNT; kind++) {
        const WeftType *type = weft_scalar_type((WeftTypeKind)kind);
        if (strcmp(name, weft_type_name(parser->scratch, type)) == 0) {
            return type;
        }
    }
    return NULL;
}

static const WeftType *parse_type(Parser *parser);

/* types = "(" [type {"," type}] ")" */
static bool parse_types(Parser *parser, WeftTypes *types)
{
    expect(parser, "(");
    while (has_item(parser, types->count, ")")) {
        const WeftType *type = parse_type(parser);
        WEFT_PUSH(parser->context->arena, types, type);
    }
    return !parser->failed;
}

/* shape = "<" number "x" type ">" */
static const WeftType *parse_shape(Parser *parser, WeftTypeKind kind)
{
    WeftPosition position = parser->token->position;
    uint32_t count = 0;
    bool begun = expect(parser, "<") && parse_number(parser, &count) && expect(parser, "x");
    const WeftType *element = begun ? parse_type(parser) : NULL;
    if (!element || !expect(parser, ">")) {
        return NULL;
    }
    if (kind == WEFT_VECTOR) {
        if (count < 2 || count > WEFT_MAX_LANES || (count & (count - 1)) != 0 ||
            !weft_is_scalar(element)) {
            fail(parser, position, "a vector holds 2, 4, 8, 16, 32 or 64 scalars");
            return NULL;
        }
        return weft_vector_type(parser->context, element, count);
    }
    if (count < 1 || count > WEFT_MAX_RANK || weft_is_bulk(element)) {
        fail(parser, position, "expected a rank from 1 to %d, and elements that have no rank",
             WEFT_MAX_RANK);
        return NULL;
    }
    return kind == WEFT_ARRAY ? weft_array_type(parser->context, element, count)
                              : weft_buffer_type(parser->context, element, count);
}

/* type = scalar | types | ["array" | "buffer"] shape */
static const WeftType *parse_type(Parser *parser)
{
    if (!descend(parser)) {
        return NULL;
    }
    const WeftType *type = find_scalar_type(parser, parser->token->spelling);
    WeftTypes fields = {0};
    if (type) {
        take(parser);
    } else if (sees(parser, "(")) {
        type = parse_types(parser, &fields) ? weft_tuple_type(parser->context, fields) : NULL;
    } else if (sees(parser, "<")) {
        type = parse_shape(parser, WEFT_VECTOR);
    } else if (accept(parser, "array")) {
        type = parse_shape(parser, WEFT_ARRAY);
    } else if (accept(parser, "buffer")) {
        type = parse_shape(parser, WEFT_BUFFER);
    } else {
        expected(parser, "a type");
    }
    parser->depth--;
    return type;
}

/* Values. */

/* definition = value ":" ["owned"] type */
static bool parse_definition(Parser *parser, Definitions *definitions)
{
    Definition definition = {0};
    if (expect_kind(parser, WEFT_TOKEN_VALUE, "a value", &definition.name) && expect(parser, ":")) {
        definition.owned = accept(parser, "owned");
        definition.type = parse_type(parser);
    }
    WEFT_PUSH(parser->scratch, definitions, definition);
    return !parser->failed;
}

/* Brings values into scope. */
static bool bind(Parser *parser, Definitions definitions, WeftValues values)
{
    for (size_t i = 0; i < definitions.count; i++) {
        const WeftWirToken *name = &definitions.items[i].name;
        if (weft_map_get(&parser->values, name->spelling)) {
            return fail(parser, name->position, "%s is already defined", name->spelling);
        }
        values.items[i]->name = name->text;
        values.items[i]->owned = definitions.items[i].owned;
        weft_map_put(&parser->values, name->spelling, values.items[i]);
        WEFT_PUSH(parser->scratch, &parser->defined, name->spelling);
    }
    return true;
}

/* Takes out of scope all but the first `count` values. */
static void unbind(Parser *parser, size_t count)
{
    while (parser->defined.count > count) {
        weft_map_put(&parser->values, parser->defined.items[--parser->defined.count], NULL);
    }
}

/* constant = "true" | "false" | number ["_"] scalar */
static WeftValue *find_constant(Parser *parser, const char *word)
{
    const WeftType *type = NULL;
    size_t length = strlen(word);
    for (size_t suffix = 2; !type && suffix <= SUFFIX_MAX_LENGTH && suffix < length; suffix++) {
        type = find_scalar_type(parser, word + length - suffix);
        length -= type ? suffix : 0;
    }
    length -= type && word[length - 1] == '_' ? 1 : 0;
    type = type ? type : weft_scalar_type(WEFT_BOOL);
    WeftScalar scalar = {0};
    if (!weft_wir_read_scalar(weft_copy_string(parser->scratch, word, length), type, &scalar)) {
        return NULL;
    }
    return weft_constant(parser->context, type, scalar);
}

/* operand = value | constant */
static bool parse_operand(Parser *parser, WeftOp *op)
{
    const WeftWirToken *token = parser->token;
    bool is_named = token->kind == WEFT_TOKEN_VALUE;
    WeftValue *value = is_named ? weft_map_get(&parser->values, token->spelling)
                                : find_constant(parser, token->spelling);
    if (!value) {
        return is_named ? fail(parser, token->position, "%s is not defined here", token->spelling)
                        : expected(parser, "a value, or a constant that fits its type suffix");
    }
    weft_op_add_operand(op, value);
    take(parser);
    return true;
}

/* Ops. */

/* position = "at" ("unknown" | [string ":"] number ":" number), and the "at" has been read. */
static bool parse_position(Parser *parser, const WeftSource *implied, WeftPosition *position)
{
    *position = (WeftPosition){0};
    if (accept(parser, "unknown")) {
        return true;
    }
    position->source = implied;
    if (!implied || parser->token->kind == WEFT_TOKEN_STRING) {
        const char *path = NULL;
        if (!parse_string(parser, &path) || !expect(parser, ":")) {
            return false;
        }
        WeftSource *source = weft_map_get(&parser->sources, path);
        if (!source) {
            source = WEFT_NEW(parser->context->arena, WeftSource);
            source->path = path;
            weft_map_put(&parser->sources, path, source);
        }
        position->source = source;
    }
    return parse_number(parser, &position->line) && expect(parser, ":") &&
           parse_number(parser, &position->column);
}

static bool parse_flag(Parser *parser, WeftOp *op)
{
    for (const WeftFlagInfo *info = weft_flag_table; info->spelling; info++) {
        if (accept(parser, info->spelling)) {
            op->flags |= info->flag;
            return true;
        }
    }
    return false;
}

/* data = "[" [scalar {"," scalar}] "]", in the type of the result's elements and with no suffix */
static bool parse_data(Parser *parser, WeftOp *op)
{
    const WeftType *element = op->results.count == 1 ? op->results.items[0]->type->element : NULL;
    if (!element || !weft_is_scalar(element)) {
        return fail(parser, op->position, "expected one result, an array of scalars");
    }
    expect(parser, "[");
    while (has_item(parser, op->data.count, "]")) {
        WeftScalar scalar = {0};
        if (!weft_wir_read_scalar(parser->token->spelling, element, &scalar)) {
            return expected(parser, weft_format(parser->scratch, "a scalar of type %s, unsuffixed",
                                                weft_type_name(parser->scratch, element)));
        }
        WEFT_PUSH(parser->context->arena, &op->data, scalar);
        take(parser);
    }
    return !parser->failed;
}

/* attribute = "[" number "]" | string | function | data */
static bool parse_attribute(Parser *parser, WeftOp *op)
{
    uint32_t number = 0;
    PendingCall call = {.op = op};
    switch (weft_op_info(op->opcode)->attribute) {
    case WEFT_ATTRIBUTE_NONE:
        break;
    case WEFT_ATTRIBUTE_NUMBER:
        if (expect(parser, "[") && parse_number(parser, &number) && expect(parser, "]")) {
            op->number = number;
        }
        break;
    case WEFT_ATTRIBUTE_TEXT:
        return parse_string(parser, &op->text);
    case WEFT_ATTRIBUTE_CALLEE:
        if (expect_kind(parser, WEFT_TOKEN_FUNCTION, "a function", &call.callee)) {
            WEFT_PUSH(parser->scratch, &parser->calls, call);
        }
        break;
    case WEFT_ATTRIBUTE_DATA:
        return parse_data(parser, op);
    }
    return !parser->failed;
}

/* The first operand is on the op's line, which tells it from the result of the next op. */
static bool parse_operands(Parser *parser, WeftOp *op)
{
    const WeftWirToken *token = parser->token;
    bool more = !token->starts_line && token->kind != WEFT_TOKEN_MARK && !sees(parser, "at");
    while (more) {
        more = parse_operand(parser, op) && accept(parser, ",");
    }
    return !parser->failed;
}

/* parameters = "(" [definition {"," definition}] ")" */
static bool parse_parameters(Parser *parser, WeftRegion *region)
{
    Definitions parameters = {0};
    expect(parser, "(");
    while (has_item(parser, parameters.count, ")") && parse_definition(parser, &parameters)) {
        weft_region_add_parameter(region, parameters.items[parameters.count - 1].type);
    }
    return !parser->failed && bind(parser, parameters, region->parameters);
}

static bool parse_op(Parser *parser, WeftRegion *region);

/* block = "{" {op} "}" */
static bool parse_block(Parser *parser, WeftRegion *region)
{
    bool more = descend(parser) && expect(parser, "{");
    while (more) {
        more = !accept(parser, "}") && parse_op(parser, region);
    }
    parser->depth--;
    return !parser->failed;
}

/* region = [parameters] block */
static bool parse_region(Parser *parser, WeftRegion *region)
{
    size_t outer_count = parser->defined.count;
    bool parsed =
        (!sees(parser, "(") || parse_parameters(parser, region)) && parse_block(parser, region);
    unbind(parser, outer_count);
    return parsed;
}

/* results = [definition {"," definition} "="] */
static bool parse_results(Parser *parser, Definitions *results)
{
    bool more = parser->token->kind == WEFT_TOKEN_VALUE;
    while (more) {
        more = has_item(parser, results->count, "=") && parse_definition(parser, results);
    }
    return !parser->failed;
}

/* op = results word {flag} [attribute] [operand {"," operand}] {region} [position] */
static bool parse_op(Parser *parser, WeftRegion *region)
{
    WeftPosition position = parser->token->position;
    Definitions results = {0};
    if (!parse_results(parser, &results)) {
        return false;
    }
    const WeftOpcode *opcode = weft_map_get(&parser->opcodes, parser->token->spelling);
    if (!opcode) {
        return expected(parser, results.count > 0 ? "an op" : "an op or `}`");
    }
    take(parser);
    WeftOp *op = weft_op_create(parser->context, *opcode, position);
    weft_op_move(op, region, NULL);
    for (size_t i = 0; i < results.count; i++) {
        weft_op_add_result(op, results.items[i].type);
    }
    while (parse_flag(parser, op)) {
    }
    bool parsed = parse_attribute(parser, op) && parse_operands(parser, op);
    for (size_t i = 0; parsed && i < op->region_count; i++) {
        parsed = parse_region(parser, op->regions[i]);
    }
    if (accept(parser, "at")) {
        parse_position(parser, parser->function->position.source, &op->position);
    }
    return !parser->failed && bind(parser, results, op->results);
}

/* Functions. */

/* ports = "(" [port {"," port}] ")"
 * port = (string | "_") ["opaque" string number] */
static bool parse_ports(Parser *parser, WeftPorts *ports)
{
    expect(parser, "(");
    while (has_item(parser, ports->count, ")")) {
        WeftPort port = {.value_count = 1};
        uint32_t count = 0;
        if ((accept(parser, "_") || parse_string(parser, &port.name)) && accept(parser, "opaque") &&
            parse_string(parser, &port.opaque_type) && parse_number(parser, &count)) {
            port.value_count = count;
        }
        WEFT_PUSH(parser->context->arena, ports, port);
    }
    return !parser->failed;
}

static void add_plain_ports(Parser *parser, WeftPorts *ports, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        WEFT_PUSH(parser->context->arena, ports, (WeftPort){.value_count = 1});
    }
}

/* entry = "entry" [string] [ports "->" ports], and the "entry" has been read. */
static bool parse_entry(Parser *parser, WeftFunction *function)
{
    bool is_named = parser->token->kind == WEFT_TOKEN_STRING;
    function->entry_name = is_named ? take(parser).text : function->name;
    if (sees(parser, "(")) {
        return parse_ports(parser, &function->inputs) && expect(parser, "->") &&
               parse_ports(parser, &function->outputs);
    }
    add_plain_ports(parser, &function->inputs, function->body->parameters.count);
    add_plain_ports(parser, &function->outputs, function->result_types.count);
    return true;
}

/* function = "function" name parameters "->" types [entry] [position] block */
static bool parse_function(Parser *parser)
{
    WeftPosition position = parser->token->position;
    WeftWirToken name = {0};
    if (!expect(parser, "function") ||
        !expect_kind(parser, WEFT_TOKEN_FUNCTION, "a function's name", &name)) {
        return false;
    }
    if (weft_module_find(parser->module, name.text)) {
        return fail(parser, name.position, "%s is already defined", name.spelling);
    }
    WeftFunction *function = weft_function_create(parser->module, name.text, position);
    parser->function = function;
    unbind(parser, 0);
    return parse_parameters(parser, function->body) && expect(parser, "->") &&
           parse_types(parser, &function->result_types) &&
           (!accept(parser, "entry") || parse_entry(parser, function)) &&
           (!accept(parser, "at") || parse_position(parser, NULL, &function->position)) &&
           parse_block(parser, function->body);
}

static bool resolve_calls(Parser *parser)
{
    for (size_t i = 0; i < parser->calls.count; i++) {
        const PendingCall *call = &parser->calls.items[i];
        call->op->callee = weft_module_find(parser->module, call->callee.text);
        if (!call->op->callee) {
            return fail(parser, call->callee.position, "%s is not defined", call->callee.spelling);
        }
    }
    return true;
}

/* module = "weft" number ["counted"] {function} */
static bool parse_module(Parser *parser)
{
    take(parser);
    WeftPosition position = parser->token->position;
    uint32_t version = 0;
    if (!expect(parser, "weft") || !parse_number(parser, &version)) {
        return false;
    }
    if (version != WEFT_TEXT_VERSION) {
        return fail(parser, position, "expected version %d of the text form, found version %u",
                    WEFT_TEXT_VERSION, (unsigned)version);
    }
    parser->module->counted = accept(parser, "counted");
    while (parser->token->kind != WEFT_TOKEN_END) {
        parse_function(parser);
    }
    return !parser->failed && resolve_calls(parser);
}

WeftModule *weft_parse_module(WeftContext *context, const WeftSource *source)
{
    WeftArena *scratch = weft_arena_create();
    Parser parser = {
        .context = context,
        .scratch = scratch,
        .lexer = {.context = context, .next = source->text, .position = {source, 1, 1}},
        .module = weft_module_create(context),
        .opcodes = {.arena = scratch},
        .sources = {.arena = scratch},
        .values = {.arena = scratch},
    };
    parser.token = &parser.lexer.token;
    WeftOpcode opcodes[WEFT_OPCODE_COUNT];
    for (int i = 0; i < WEFT_OPCODE_COUNT; i++) {
        opcodes[i] = (WeftOpcode)i;
        weft_map_put(&parser.opcodes, weft_intern(context, weft_op_info(opcodes[i])->spelling),
                     &opcodes[i]);
    }
    bool parsed = parse_module(&parser);
    weft_arena_destroy(scratch);
    return parsed && weft_verify(parser.module) ? parser.module : NULL;
}
