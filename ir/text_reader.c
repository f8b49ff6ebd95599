/* What the readers of the text and XML forms share: tokens, types, scopes, and the last steps. */
#include "ir/text_reader.h"

#include "ir/verify.h"

#include <string.h>

/* Tokens. */

static bool stop(WeftWirReader *reader)
{
    reader->failed = true;
    *reader->token = (WeftWirToken){.kind = WEFT_TOKEN_END, .spelling = ""};
    return false;
}

bool weft_wir_fail(WeftWirReader *reader, WeftPosition position, const char *format, ...)
{
    if (!reader->failed) {
        va_list arguments;
        va_start(arguments, format);
        weft_error(reader->context, position, "%s",
                   weft_format_list(reader->scratch, format, arguments));
        va_end(arguments);
    }
    return stop(reader);
}

bool weft_wir_expected(WeftWirReader *reader, const char *what)
{
    const WeftWirToken *token = reader->token;
    if (token->kind == WEFT_TOKEN_END) {
        return weft_wir_fail(reader, token->position, "expected %s, found the end of the %s", what,
                             reader->lexer.in_attribute ? "attribute" : "file");
    }
    return weft_wir_fail(reader, token->position, "expected %s, found `%s`", what, token->spelling);
}

WeftWirToken weft_wir_take(WeftWirReader *reader)
{
    WeftWirToken token = *reader->token;
    if (!reader->failed && !weft_wir_advance(&reader->lexer)) {
        stop(reader);
    }
    return token;
}

bool weft_wir_sees(const WeftWirReader *reader, const char *spelling)
{
    return strcmp(reader->token->spelling, spelling) == 0;
}

bool weft_wir_accept(WeftWirReader *reader, const char *spelling)
{
    bool seen = weft_wir_sees(reader, spelling);
    if (seen) {
        weft_wir_take(reader);
    }
    return seen;
}

bool weft_wir_expect(WeftWirReader *reader, const char *spelling)
{
    return weft_wir_accept(reader, spelling) ||
           weft_wir_expected(reader, weft_format(reader->scratch, "`%s`", spelling));
}

bool weft_wir_expect_kind(WeftWirReader *reader, WeftWirTokenKind kind, const char *what,
                          WeftWirToken *token)
{
    if (reader->token->kind != kind) {
        weft_wir_expected(reader, what);
        return false;
    }
    *token = weft_wir_take(reader);
    return true;
}

bool weft_wir_has_item(WeftWirReader *reader, size_t count, const char *closer)
{
    if (reader->failed || weft_wir_accept(reader, closer)) {
        return false;
    }
    return count == 0 || weft_wir_accept(reader, ",") ||
           weft_wir_expected(reader, weft_format(reader->scratch, "`,` or `%s`", closer));
}

bool weft_wir_parse_number(WeftWirReader *reader, uint32_t *number)
{
    WeftScalar scalar = {0};
    if (!weft_wir_read_scalar(reader->token->spelling, weft_scalar_type(WEFT_U32), &scalar)) {
        return weft_wir_expected(reader, "a number");
    }
    *number = (uint32_t)scalar.bits;
    weft_wir_take(reader);
    return true;
}

bool weft_wir_descend(WeftWirReader *reader)
{
    return ++reader->depth <= WEFT_MAX_NESTING ||
           weft_wir_fail(reader, reader->token->position, "nested more than %d deep",
                         WEFT_MAX_NESTING);
}

/* Types. Each of these gives NULL after an error. */

const WeftType *weft_wir_find_scalar_type(WeftWirReader *reader, const char *name)
{
    for (int kind = 0; kind < WEFT_SCALAR_KIND_COUNT; kind++) {
        const WeftType *type = weft_scalar_type((WeftTypeKind)kind);
        if (strcmp(name, weft_type_name(reader->scratch, type)) == 0) {
            return type;
        }
    }
    return NULL;
}

/* types = "(" [type {"," type}] ")" */
bool weft_wir_parse_types(WeftWirReader *reader, WeftTypes *types)
{
    weft_wir_expect(reader, "(");
    while (weft_wir_has_item(reader, types->count, ")")) {
        const WeftType *type = weft_wir_parse_type(reader);
        WEFT_PUSH(reader->context->arena, types, type);
    }
    return !reader->failed;
}

/* shape = "<" number "x" type ">" */
static const WeftType *parse_shape(WeftWirReader *reader, WeftTypeKind kind)
{
    WeftPosition position = reader->token->position;
    uint32_t count = 0;
    bool begun = weft_wir_expect(reader, "<") && weft_wir_parse_number(reader, &count) &&
                 weft_wir_expect(reader, "x");
    const WeftType *element = begun ? weft_wir_parse_type(reader) : NULL;
    if (!element || !weft_wir_expect(reader, ">")) {
        return NULL;
    }
    if (kind == WEFT_VECTOR) {
        if (count < 2 || count > WEFT_MAX_LANES || (count & (count - 1)) != 0 ||
            !weft_is_scalar(element)) {
            weft_wir_fail(reader, position, "a vector holds 2, 4, 8, 16, 32 or 64 scalars");
            return NULL;
        }
        return weft_vector_type(reader->context, element, count);
    }
    if (count < 1 || count > WEFT_MAX_RANK || weft_is_bulk(element)) {
        weft_wir_fail(reader, position,
                      "expected a rank from 1 to %d, and elements that have no rank",
                      WEFT_MAX_RANK);
        return NULL;
    }
    return kind == WEFT_ARRAY ? weft_array_type(reader->context, element, count)
                              : weft_buffer_type(reader->context, element, count);
}

/* type = scalar | types | ["array" | "buffer"] shape */
const WeftType *weft_wir_parse_type(WeftWirReader *reader)
{
    if (!weft_wir_descend(reader)) {
        return NULL;
    }
    const WeftType *type = weft_wir_find_scalar_type(reader, reader->token->spelling);
    WeftTypes fields = {0};
    if (type) {
        weft_wir_take(reader);
    } else if (weft_wir_sees(reader, "(")) {
        type =
            weft_wir_parse_types(reader, &fields) ? weft_tuple_type(reader->context, fields) : NULL;
    } else if (weft_wir_sees(reader, "<")) {
        type = parse_shape(reader, WEFT_VECTOR);
    } else if (weft_wir_accept(reader, "array")) {
        type = parse_shape(reader, WEFT_ARRAY);
    } else if (weft_wir_accept(reader, "buffer")) {
        type = parse_shape(reader, WEFT_BUFFER);
    } else {
        weft_wir_expected(reader, "a type");
    }
    reader->depth--;
    return type;
}

/* Values. */

void weft_wir_bind(WeftWirReader *reader, const WeftWirToken *label, WeftValue *value)
{
    if (weft_map_get(&reader->values, label->spelling)) {
        weft_wir_fail(reader, label->position, "%s is already defined", label->spelling);
        return;
    }
    value->name = label->text;
    weft_map_put(&reader->values, label->spelling, value);
    WEFT_PUSH(reader->scratch, &reader->defined, label->spelling);
}

void weft_wir_unbind(WeftWirReader *reader, size_t count)
{
    while (reader->defined.count > count) {
        weft_map_put(&reader->values, reader->defined.items[--reader->defined.count], NULL);
    }
}

WeftValue *weft_wir_look_up(WeftWirReader *reader, const WeftWirToken *label)
{
    WeftValue *value = weft_map_get(&reader->values, label->spelling);
    if (!value) {
        weft_wir_fail(reader, label->position, "%s is not defined here", label->spelling);
    }
    return value;
}

const WeftType *weft_wir_data_type(WeftWirReader *reader, const WeftOp *op)
{
    const WeftType *element = op->results.count == 1 ? op->results.items[0]->type->element : NULL;
    if (!element || !weft_is_scalar(element)) {
        weft_wir_fail(reader, op->position, "expected one result, an array of scalars");
        return NULL;
    }
    return element;
}

bool weft_wir_parse_scalar(WeftWirReader *reader, const WeftType *type, WeftScalar *scalar)
{
    if (!weft_wir_read_scalar(reader->token->spelling, type, scalar)) {
        return weft_wir_expected(reader,
                                 weft_format(reader->scratch, "a scalar of type %s, unsuffixed",
                                             weft_type_name(reader->scratch, type)));
    }
    weft_wir_take(reader);
    return true;
}

void weft_wir_parse_datum(WeftWirReader *reader, const WeftType *type, WeftOp *op)
{
    WeftScalar scalar = {0};
    if (weft_wir_parse_scalar(reader, type, &scalar)) {
        WEFT_PUSH(reader->context->arena, &op->data, scalar);
    }
}

/* Positions. */

const WeftSource *weft_wir_source_named(WeftWirReader *reader, const char *path)
{
    WeftSource *source = weft_map_get(&reader->sources, path);
    if (!source) {
        source = WEFT_NEW(reader->context->arena, WeftSource);
        source->path = path;
        weft_map_put(&reader->sources, path, source);
    }
    return source;
}

WeftPosition *weft_wir_restate(WeftWirReader *reader, WeftPosition *place)
{
    WeftWirRestatement *restatement = WEFT_NEW(reader->scratch, WeftWirRestatement);
    restatement->place = place;
    WEFT_PUSH(reader->scratch, &reader->restatements, restatement);
    if (place == reader->function_position) {
        reader->function_position = &restatement->stated;
    }
    return &restatement->stated;
}

/* The module. */

void weft_wir_start(WeftWirReader *reader, WeftContext *context)
{
    static const WeftOpcode opcodes[WEFT_OPCODE_COUNT] = {
#define WEFT_OP(id, ...) WEFT_OP_##id,
#include "ir/ops.def"
    };
    WeftArena *scratch = weft_arena_create();
    *reader = (WeftWirReader){
        .context = context,
        .scratch = scratch,
        .token = &reader->lexer.token,
        .module = weft_module_create(context),
        .opcodes = {.arena = scratch},
        .sources = {.arena = scratch},
        .values = {.arena = scratch},
    };
    for (size_t i = 0; i < WEFT_COUNT(opcodes); i++) {
        const char *spelling = weft_intern(context, weft_op_info(opcodes[i])->spelling);
        weft_map_put(&reader->opcodes, spelling, &opcodes[i]);
    }
}

void weft_wir_open(WeftWirReader *reader, WeftWirLexer lexer)
{
    if (!reader->failed) {
        reader->lexer = lexer;
        reader->lexer.context = reader->context;
        weft_wir_take(reader);
    }
}

void weft_wir_parse_version(WeftWirReader *reader, const char *form, WeftPosition position)
{
    uint32_t version = 0;
    if (weft_wir_parse_number(reader, &version) && version != WEFT_FORM_VERSION) {
        weft_wir_fail(reader, position, "expected version %d of the %s form, found version %u",
                      WEFT_FORM_VERSION, form, (unsigned)version);
    }
}

WeftFunction *weft_wir_begin_function(WeftWirReader *reader, const WeftWirToken *name,
                                      WeftPosition position)
{
    if (weft_module_find(reader->module, name->text)) {
        weft_wir_fail(reader, name->position, "%s is already defined", name->spelling);
        return NULL;
    }
    WeftFunction *function = weft_function_create(reader->module, name->text, position);
    reader->function_position = &function->position;
    weft_wir_unbind(reader, 0);
    return function;
}

static bool resolve_calls(WeftWirReader *reader)
{
    for (size_t i = 0; i < reader->calls.count; i++) {
        const WeftWirCall *call = &reader->calls.items[i];
        call->op->callee = weft_module_find(reader->module, call->callee.text);
        if (!call->op->callee) {
            return weft_wir_fail(reader, call->callee.position, "%s is not defined",
                                 call->callee.spelling);
        }
    }
    return true;
}

WeftModule *weft_wir_finish(WeftWirReader *reader)
{
    bool is_valid = !reader->failed && resolve_calls(reader) && weft_verify(reader->module);
    for (size_t i = 0; i < reader->restatements.count; i++) {
        *reader->restatements.items[i]->place = reader->restatements.items[i]->stated;
    }
    weft_arena_destroy(reader->scratch);
    return is_valid ? reader->module : NULL;
}
