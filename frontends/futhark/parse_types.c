/* The grammar of types and patterns. */
#include "frontends/futhark/parser.h"

static TypeSyntax *new_type(Parser *parser, TypeSyntaxKind kind)
{
    TypeSyntax *type = WEFT_NEW(parser->arena, TypeSyntax);
    type->kind = kind;
    type->position = parser->token->position;
    return type;
}

static void add_type_part(Parser *parser, TypeSyntax *type, const TypeSyntax *part)
{
    WEFT_PUSH(parser->arena, &type->parts, part);
}

/* size = "[" [natural | qualified-name] "]" */
static TypeSyntax *parse_size(Parser *parser, TypeSyntaxKind kind)
{
    TypeSyntax *type = new_type(parser, kind);
    futhark_expect(parser, "[");
    if (parser->token->kind == TOKEN_NAME) {
        type->size.kind = SIZE_VARIABLE;
        type->size.name = futhark_take_name(parser);
    } else if (!futhark_at(parser, "]")) {
        type->size.kind = SIZE_NUMBER;
        type->size.number = futhark_parse_natural(parser, "a size (a name or a number) or `]`");
    }
    futhark_expect(parser, "]");
    return type;
}

/* type-atom = qualified-name | "(" [type ("," type)*] ")"
 *           | "{" [field ":" type ("," field ":" type)*] "}" */
static const TypeSyntax *parse_type_atom(Parser *parser)
{
    TypeSyntax *type = new_type(parser, TYPE_SYNTAX_RECORD);
    if (futhark_accept(parser, "(")) {
        while (futhark_next_item(parser, type->parts.count, ")")) {
            add_type_part(parser, type, futhark_parse_type(parser));
        }
        if (type->parts.count == 1) {
            return type->parts.items[0];
        }
        type->fields = futhark_tuple_fields(parser, type->parts.count, type->position);
    } else if (futhark_accept(parser, "{")) {
        while (futhark_next_item(parser, type->parts.count, "}")) {
            WEFT_PUSH(parser->arena, &type->fields, futhark_parse_field(parser));
            futhark_expect(parser, ":");
            add_type_part(parser, type, futhark_parse_type(parser));
        }
    } else {
        type->kind = TYPE_SYNTAX_NAME;
        type->name = futhark_parse_qualified_name(parser, "a type");
    }
    return type;
}

/* applied-type = qualified-name (size | type-atom)* */
static const TypeSyntax *parse_applied_type(Parser *parser)
{
    TypeSyntax *type = new_type(parser, TYPE_SYNTAX_NAME);
    type->name = futhark_take_name(parser);
    while (true) {
        if (futhark_at(parser, "[")) {
            add_type_part(parser, type, parse_size(parser, TYPE_SYNTAX_SIZE));
        } else if (parser->token->kind == TOKEN_NAME || futhark_at(parser, "(") ||
                   futhark_at(parser, "{")) {
            add_type_part(parser, type, parse_type_atom(parser));
        } else {
            return type;
        }
    }
}

/* type = "*" type | size type | applied-type | type-atom */
static const TypeSyntax *parse_type(Parser *parser)
{
    TypeSyntax *type = NULL;
    if (futhark_is_operator(parser->token, "*")) {
        type = new_type(parser, TYPE_SYNTAX_UNIQUE);
        futhark_advance(parser);
    } else if (futhark_at(parser, "[")) {
        type = parse_size(parser, TYPE_SYNTAX_ARRAY);
    } else if (parser->token->kind == TOKEN_NAME) {
        return parse_applied_type(parser);
    } else {
        return parse_type_atom(parser);
    }
    add_type_part(parser, type, futhark_parse_type(parser));
    return type;
}

const TypeSyntax *futhark_parse_type(Parser *parser)
{
    futhark_enter_rule(parser);
    const TypeSyntax *type = parse_type(parser);
    futhark_leave_rule(parser);
    return type;
}

/* type-parameters = ("[" name "]" | "'" name)* */
TypeParameterSyntaxes futhark_parse_type_parameters(Parser *parser)
{
    TypeParameterSyntaxes parameters = {0};
    while (futhark_at(parser, "[") || futhark_at(parser, "'")) {
        TypeParameterSyntax parameter = {.is_size = futhark_at(parser, "[")};
        futhark_advance(parser);
        parameter.name = futhark_parse_name(parser, parameter.is_size ? "the name of a size"
                                                                      : "the name of a type");
        if (parameter.is_size) {
            futhark_expect(parser, "]");
        }
        WEFT_PUSH(parser->arena, &parameters, parameter);
    }
    return parameters;
}

static PatternSyntax *new_pattern(Parser *parser, PatternKind kind, WeftPosition position)
{
    PatternSyntax *pattern = WEFT_NEW(parser->arena, PatternSyntax);
    pattern->kind = kind;
    pattern->position = position;
    return pattern;
}

const PatternSyntax *futhark_variable_pattern(Parser *parser, Name name)
{
    PatternSyntax *pattern = new_pattern(parser, PATTERN_VARIABLE, name.position);
    pattern->name = name;
    return pattern;
}

const PatternSyntax *futhark_ascribed_pattern(Parser *parser, const PatternSyntax *pattern,
                                              const TypeSyntax *type)
{
    PatternSyntax *ascribed = new_pattern(parser, PATTERN_ASCRIPTION, pattern->position);
    WEFT_PUSH(parser->arena, &ascribed->parts, pattern);
    ascribed->type = type;
    return ascribed;
}

bool futhark_starts_pattern(const Token *token)
{
    return token->kind == TOKEN_NAME || futhark_is_symbol(token, "(") ||
           futhark_is_symbol(token, "{") || futhark_is_symbol(token, "_");
}

static const PatternSyntax *parse_ascription(Parser *parser, const PatternSyntax *pattern)
{
    if (!futhark_accept(parser, ":")) {
        return pattern;
    }
    return futhark_ascribed_pattern(parser, pattern, futhark_parse_type(parser));
}

/* field-pattern = field "=" pattern | name [":" type] */
static void parse_field_pattern(Parser *parser, PatternSyntax *record)
{
    bool is_named = parser->token->kind == TOKEN_NAME;
    Name field = futhark_parse_field(parser);
    const PatternSyntax *part = NULL;
    if (is_named && !futhark_at(parser, "=")) {
        part = parse_ascription(parser, futhark_variable_pattern(parser, field));
    } else {
        futhark_expect(parser, "=");
        part = futhark_parse_pattern(parser);
    }
    WEFT_PUSH(parser->arena, &record->fields, field);
    WEFT_PUSH(parser->arena, &record->parts, part);
}

/* pattern-atom = name | "_" | "(" [pattern ("," pattern)*] ")"
 *              | "{" [field-pattern ("," field-pattern)*] "}" */
const PatternSyntax *futhark_parse_pattern_atom(Parser *parser)
{
    PatternSyntax *pattern = new_pattern(parser, PATTERN_RECORD, parser->token->position);
    if (futhark_accept(parser, "(")) {
        while (futhark_next_item(parser, pattern->parts.count, ")")) {
            WEFT_PUSH(parser->arena, &pattern->parts, futhark_parse_pattern(parser));
        }
        if (pattern->parts.count == 1) {
            return pattern->parts.items[0];
        }
        pattern->fields = futhark_tuple_fields(parser, pattern->parts.count, pattern->position);
    } else if (futhark_accept(parser, "{")) {
        while (futhark_next_item(parser, pattern->parts.count, "}")) {
            parse_field_pattern(parser, pattern);
        }
    } else if (futhark_accept(parser, "_")) {
        pattern->kind = PATTERN_WILDCARD;
    } else {
        pattern->kind = PATTERN_VARIABLE;
        pattern->name = futhark_parse_name(parser, "a pattern");
    }
    return pattern;
}

/* pattern = pattern-atom [":" type] */
const PatternSyntax *futhark_parse_pattern(Parser *parser)
{
    futhark_enter_rule(parser);
    const PatternSyntax *pattern = parse_ascription(parser, futhark_parse_pattern_atom(parser));
    futhark_leave_rule(parser);
    return pattern;
}
