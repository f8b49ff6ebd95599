/* The parser's cursor, its errors, and the rules for names. */
#include "frontends/futhark/parser.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    DEEPEST_NESTING = 1000,
    LONGEST_TOKEN_SHOWN = 40,
};

const Token *futhark_peek(const Parser *parser, size_t ahead)
{
    return ahead < (size_t)(parser->end - parser->token) ? parser->token + ahead : parser->end;
}

const Token *futhark_advance(Parser *parser)
{
    const Token *token = parser->token;
    parser->token = futhark_peek(parser, 1);
    return token;
}

bool futhark_is_symbol(const Token *token, const char *symbol)
{
    return token->kind == TOKEN_SYMBOL && token->text[0] == symbol[0] &&
           strcmp(token->text, symbol) == 0;
}

bool futhark_is_operator(const Token *token, const char *text)
{
    return token->kind == TOKEN_OPERATOR && token->qualifiers.count == 0 &&
           strcmp(token->text, text) == 0;
}

bool futhark_at(const Parser *parser, const char *symbol)
{
    return futhark_is_symbol(parser->token, symbol);
}

bool futhark_accept(Parser *parser, const char *symbol)
{
    if (!futhark_at(parser, symbol)) {
        return false;
    }
    futhark_advance(parser);
    return true;
}

void futhark_syntax_error(Parser *parser, WeftPosition position, const char *message)
{
    if (!parser->failed) {
        weft_error(parser->context, position, "%s", message);
    }
    parser->failed = true;
    parser->token = parser->end;
}

static const char *describe_token(WeftArena *arena, const Token *token)
{
    switch (token->kind) {
    case TOKEN_END:
        return "the end of the file";
    case TOKEN_STRING:
        return "a string";
    case TOKEN_CHARACTER:
        return "a character";
    case TOKEN_DOCUMENTATION:
        return "a doc comment (`-- |`), which may only precede a declaration or a spec";
    default:
        break;
    }
    bool is_reserved = token->kind == TOKEN_SYMBOL && weft_is_letter(token->text[0]);
    int length = token->length < LONGEST_TOKEN_SHOWN ? (int)token->length : LONGEST_TOKEN_SHOWN;
    return weft_format(arena, "%s`%.*s`", is_reserved ? "the reserved word " : "", length,
                       token->spelling);
}

void futhark_expected(Parser *parser, const char *what)
{
    const char *found = describe_token(parser->arena, parser->token);
    futhark_syntax_error(parser, parser->token->position,
                         weft_format(parser->arena, "expected %s, found %s", what, found));
}

void futhark_expect(Parser *parser, const char *symbol)
{
    if (!futhark_accept(parser, symbol)) {
        futhark_expected(parser, weft_format(parser->arena, "`%s`", symbol));
    }
}

void futhark_enter_rule(Parser *parser)
{
    if (++parser->depth > DEEPEST_NESTING) {
        futhark_syntax_error(parser, parser->token->position,
                             weft_format(parser->arena, "nested too deeply: the limit is %d levels",
                                         DEEPEST_NESTING));
    }
}

void futhark_leave_rule(Parser *parser)
{
    parser->depth--;
}

bool futhark_next_item(Parser *parser, size_t count, const char *closer)
{
    if (futhark_accept(parser, closer)) {
        return false;
    }
    if (count > 0 && !futhark_accept(parser, ",")) {
        futhark_expected(parser, weft_format(parser->arena, "`,` or `%s`", closer));
    }
    return !parser->failed;
}

Name futhark_take_name(Parser *parser)
{
    const Token *token = futhark_advance(parser);
    return (Name){token->position, token->qualifiers, token->text};
}

/* qualified-name = (name ".")* name */
Name futhark_parse_qualified_name(Parser *parser, const char *what)
{
    if (parser->token->kind != TOKEN_NAME) {
        futhark_expected(parser, what);
    }
    return futhark_take_name(parser);
}

Name futhark_parse_name(Parser *parser, const char *what)
{
    if (parser->token->kind != TOKEN_NAME || parser->token->qualifiers.count > 0) {
        futhark_expected(parser, what);
    }
    return futhark_take_name(parser);
}

int64_t futhark_parse_natural(Parser *parser, const char *what)
{
    const Token *token = parser->token;
    if (token->kind != TOKEN_INTEGER || token->number.has_suffix ||
        token->number.value.bits > INT32_MAX) {
        futhark_expected(parser, what);
        return 0;
    }
    return futhark_advance(parser)->number.value.integer;
}

static const char *numbered_field(WeftContext *context, int64_t number)
{
    char digits[sizeof "-9223372036854775808"];
    int length = snprintf(digits, sizeof digits, "%" PRId64, number);
    return weft_intern_bytes(context, digits, (size_t)length);
}

/* field = name | natural */
Name futhark_parse_field(Parser *parser)
{
    if (parser->token->kind != TOKEN_INTEGER) {
        return futhark_parse_name(parser, "the name of a field");
    }
    Name name = {.position = parser->token->position};
    name.text = numbered_field(parser->context, futhark_parse_natural(parser, "a field's number"));
    return name;
}

const char *futhark_tuple_field(WeftContext *context, size_t index)
{
    return numbered_field(context, (int64_t)index + 1);
}

Names futhark_tuple_fields(Parser *parser, size_t count, WeftPosition position)
{
    Names fields = {WEFT_NEW_ARRAY(parser->arena, Name, count), count, count};
    for (size_t i = 0; i < count; i++) {
        fields.items[i].position = position;
        fields.items[i].text = futhark_tuple_field(parser->context, i);
    }
    return fields;
}
