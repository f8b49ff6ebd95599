/* The grammar of atoms: the expressions that may be an argument without parentheses. */
#include "frontends/futhark/parser.h"

bool futhark_starts_atom(const Token *token)
{
    static const char *const openers[] = {"(", "[", "{", "#", "true", "false", "empty"};
    switch (token->kind) {
    case TOKEN_NAME:
    case TOKEN_LOCAL_OPEN:
    case TOKEN_INTEGER:
    case TOKEN_FLOAT:
    case TOKEN_CHARACTER:
    case TOKEN_STRING:
        return true;
    default:
        break;
    }
    for (size_t i = 0; i < WEFT_COUNT(openers); i++) {
        if (futhark_is_symbol(token, openers[i])) {
            return true;
        }
    }
    return false;
}

/* Makes a node for the next token, and steps over that. */
static Expression *open_expression(Parser *parser, ExpressionKind kind)
{
    return futhark_new_expression(parser, kind, futhark_advance(parser)->position);
}

static const Expression *parse_number(Parser *parser)
{
    Number number = parser->token->number;
    bool is_float = parser->token->kind == TOKEN_FLOAT;
    WeftTypeKind type = is_float ? parser->default_float : parser->default_integer;
    if (number.has_suffix) {
        type = number.suffix;
    }
    Expression *literal = open_expression(parser, EXPRESSION_LITERAL);
    literal->literal.type = type;
    if (is_float) {
        literal->literal.value.real = type == WEFT_F32 ? number.single : number.value.real;
    } else {
        literal->literal.value = weft_scalar_wrap(weft_scalar_type(type), number.value.bits);
    }
    return literal;
}

static const Expression *parse_string(Parser *parser)
{
    WeftScalars codes = parser->token->characters;
    Expression *string = open_expression(parser, EXPRESSION_STRING);
    const WeftType *type = weft_scalar_type(parser->default_integer);
    string->string.type = type->kind;
    for (size_t i = 0; i < codes.count; i++) {
        WEFT_PUSH(parser->arena, &string->string.characters,
                  weft_scalar_wrap(type, codes.items[i].bits));
    }
    return string;
}

static const Expression *parse_slice_part(Parser *parser)
{
    if (futhark_at(parser, ":") || futhark_at(parser, ",") || futhark_at(parser, "]")) {
        return NULL;
    }
    return futhark_parse_expression(parser);
}

/* index = expression | [expression] ":" [expression] [":" [expression]] */
static IndexSyntax parse_index(Parser *parser)
{
    IndexSyntax index = {0};
    if (!futhark_at(parser, ":")) {
        index.start = futhark_parse_expression(parser);
    }
    index.is_slice = futhark_accept(parser, ":");
    if (index.is_slice) {
        index.end = parse_slice_part(parser);
        index.stride = futhark_accept(parser, ":") ? parse_slice_part(parser) : NULL;
    }
    return index;
}

/* indices = "[" index ("," index)* "]" */
IndexSyntaxes futhark_parse_indices(Parser *parser)
{
    bool was_in_index = parser->in_index;
    parser->in_index = true;
    IndexSyntaxes indices = {0};
    futhark_expect(parser, "[");
    do {
        WEFT_PUSH(parser->arena, &indices, parse_index(parser));
    } while (futhark_next_item(parser, indices.count, "]"));
    parser->in_index = was_in_index;
    return indices;
}

static bool at_touching_bracket(const Parser *parser)
{
    return futhark_at(parser, "[") && parser->token->touches_previous;
}

static const Expression *parse_indexing(Parser *parser, const Expression *array)
{
    if (!at_touching_bracket(parser)) {
        return array;
    }
    Expression *indexed = futhark_new_expression(parser, EXPRESSION_INDEX, array->position);
    futhark_add_operand(parser, indexed, array);
    indexed->indices = futhark_parse_indices(parser);
    if (at_touching_bracket(parser)) {
        futhark_syntax_error(parser, parser->token->position,
                             "indices cannot be chained; write `a[i, j]` or `(a[i])[j]`");
    }
    return indexed;
}

static bool ends_item(const Token *token)
{
    return futhark_is_symbol(token, ")") || futhark_is_symbol(token, ",");
}

static Expression *parse_section_operator(Parser *parser, ExpressionKind kind)
{
    Expression *section = futhark_new_expression(parser, kind, parser->token->position);
    section->name = futhark_take_name(parser);
    return section;
}

/* Whether the parentheses that the parser is in end with an operator, as `(-1 +)` does. */
static bool at_left_section(const Parser *parser)
{
    size_t open = 1;
    for (const Token *token = parser->token; token < parser->end; token++) {
        if (futhark_is_symbol(token, "(") || token->kind == TOKEN_LOCAL_OPEN) {
            open++;
        } else if (futhark_is_symbol(token, ")") && --open == 0) {
            return token[-1].kind == TOKEN_OPERATOR;
        }
    }
    return false;
}

/* item = "\" function | operator | operator expression | expression [operator]
 *
 * The checker allows the items that are functions only where a function is wanted. There `(-1)`
 * subtracts one. */
static const Expression *parse_item(Parser *parser, bool wants_function)
{
    TokenKind kind = parser->token->kind;
    if (futhark_at(parser, "\\")) {
        Expression *lambda = open_expression(parser, EXPRESSION_LAMBDA);
        FunctionSyntax *function = WEFT_NEW(parser->arena, FunctionSyntax);
        function->name.position = lambda->position;
        futhark_parse_function(parser, function, "->");
        lambda->lambda = function;
        return lambda;
    }
    if ((kind == TOKEN_OPERATOR || kind == TOKEN_PREFIX_OPERATOR) &&
        ends_item(futhark_peek(parser, 1))) {
        return parse_section_operator(parser, EXPRESSION_SECTION);
    }
    bool negates =
        futhark_is_operator(parser->token, "-") && (!wants_function || at_left_section(parser));
    if (kind == TOKEN_OPERATOR && !negates) {
        Expression *section = parse_section_operator(parser, EXPRESSION_RIGHT_SECTION);
        futhark_add_operand(parser, section, futhark_parse_expression(parser));
        return section;
    }
    const Expression *expression = futhark_parse_expression(parser);
    if (parser->token->kind != TOKEN_OPERATOR) {
        return expression;
    }
    Expression *section = parse_section_operator(parser, EXPRESSION_SECTION);
    futhark_add_operand(parser, section, expression);
    return section;
}

/* parenthesised = "(" [item ("," item)*] ")" */
static const Expression *parse_parenthesised(Parser *parser, bool wants_function)
{
    bool was_in_index = parser->in_index;
    parser->in_index = false;
    Expression *tuple = open_expression(parser, EXPRESSION_RECORD);
    while (futhark_next_item(parser, tuple->operands.count, ")")) {
        futhark_add_operand(parser, tuple, parse_item(parser, wants_function));
    }
    parser->in_index = was_in_index;
    if (tuple->operands.count == 1) {
        return tuple->operands.items[0];
    }
    tuple->fields = futhark_tuple_fields(parser, tuple->operands.count, tuple->position);
    return tuple;
}

/* record = "{" [[field "="] expression ("," [field "="] expression)*] "}" */
static const Expression *parse_record(Parser *parser)
{
    Expression *record = open_expression(parser, EXPRESSION_RECORD);
    while (futhark_next_item(parser, record->operands.count, "}")) {
        Name field = {0};
        if (futhark_is_symbol(futhark_peek(parser, 1), "=")) {
            field = futhark_parse_field(parser);
            futhark_advance(parser);
        }
        WEFT_PUSH(parser->arena, &record->fields, field);
        futhark_add_operand(parser, record, futhark_parse_enclosed(parser));
    }
    return record;
}

/* range = "[" expression [".." expression] ("..." | "..<" | "..>") expression "]" */
static void parse_range(Parser *parser, Expression *range)
{
    const Expression *second = futhark_accept(parser, "..") ? futhark_parse_enclosed(parser) : NULL;
    range->kind = EXPRESSION_RANGE;
    if (futhark_accept(parser, "..<")) {
        range->range_end = RANGE_BELOW;
    } else if (futhark_accept(parser, "..>")) {
        range->range_end = RANGE_ABOVE;
    } else if (futhark_accept(parser, "...")) {
        range->range_end = RANGE_THROUGH;
    } else {
        futhark_expected(parser, "`...`, `..<` or `..>` and the end of the range");
    }
    futhark_add_operand(parser, range, futhark_parse_enclosed(parser));
    if (second) {
        futhark_add_operand(parser, range, second);
    }
    futhark_expect(parser, "]");
}

/* array = "[" expression ("," expression)* "]" | range */
static const Expression *parse_array(Parser *parser)
{
    Expression *array = open_expression(parser, EXPRESSION_ARRAY);
    if (futhark_at(parser, "]")) {
        futhark_syntax_error(parser, array->position,
                             "an array literal needs an element; write `empty(TYPE)` for none");
    }
    futhark_add_operand(parser, array, futhark_parse_enclosed(parser));
    if (parser->token->kind == TOKEN_SYMBOL && parser->token->text[0] == '.') {
        parse_range(parser, array);
        return array;
    }
    while (futhark_next_item(parser, array->operands.count, "]")) {
        futhark_add_operand(parser, array, futhark_parse_enclosed(parser));
    }
    return array;
}

static Expression *parse_projection(Parser *parser)
{
    Expression *projection = open_expression(parser, EXPRESSION_PROJECT);
    projection->name = futhark_parse_field(parser);
    return projection;
}

static const Expression *parse_symbol_atom(Parser *parser)
{
    if (futhark_at(parser, "(")) {
        return parse_indexing(parser, parse_parenthesised(parser, false));
    }
    if (futhark_at(parser, "[")) {
        return parse_array(parser);
    }
    if (futhark_at(parser, "{")) {
        return parse_record(parser);
    }
    if (futhark_at(parser, "#")) {
        Expression *projection = parse_projection(parser);
        if (!ends_item(parser->token)) {
            futhark_enter_rule(parser);
            futhark_add_operand(parser, projection, futhark_parse_atom(parser));
            futhark_leave_rule(parser);
        }
        return projection;
    }
    if (futhark_at(parser, "empty")) {
        Expression *empty = open_expression(parser, EXPRESSION_EMPTY);
        futhark_expect(parser, "(");
        empty->type = futhark_parse_type(parser);
        futhark_expect(parser, ")");
        return empty;
    }
    bool truth = futhark_at(parser, "true");
    if (!truth && !futhark_at(parser, "false")) {
        futhark_expected(parser, "an expression");
    }
    Expression *literal = open_expression(parser, EXPRESSION_LITERAL);
    literal->literal.type = WEFT_BOOL;
    literal->literal.value.integer = truth;
    return literal;
}

/* atom = literal | string | qualified-name [indices] | parenthesised [indices] | array | record
 *      | "#" field atom | "empty" "(" type ")" | qualified-name ".(" expression ")" */
const Expression *futhark_parse_atom(Parser *parser)
{
    switch (parser->token->kind) {
    case TOKEN_INTEGER:
    case TOKEN_FLOAT:
    case TOKEN_CHARACTER:
        return parse_number(parser);
    case TOKEN_STRING:
        return parse_string(parser);
    case TOKEN_NAME:
        return parse_indexing(parser,
                              futhark_variable_expression(parser, futhark_take_name(parser)));
    case TOKEN_LOCAL_OPEN: {
        Name module = futhark_take_name(parser);
        Expression *open = futhark_new_expression(parser, EXPRESSION_LOCAL_OPEN, module.position);
        open->name = module;
        futhark_add_operand(parser, open, futhark_parse_enclosed(parser));
        futhark_expect(parser, ")");
        return parse_indexing(parser, open);
    }
    default:
        return parse_symbol_atom(parser);
    }
}

/* function-argument = qualified-name | "#" field | parenthesised */
const Expression *futhark_parse_function_argument(Parser *parser)
{
    if (futhark_at(parser, "#")) {
        return parse_projection(parser);
    }
    if (futhark_at(parser, "(")) {
        return parse_parenthesised(parser, true);
    }
    return futhark_variable_expression(parser, futhark_parse_qualified_name(parser, "a function"));
}
