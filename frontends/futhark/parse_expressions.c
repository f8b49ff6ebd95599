/* The grammar of expressions, down to the atoms. */
#include "frontends/futhark/parser.h"

#include <string.h>

typedef enum {
    PRECEDENCE_OR,
    PRECEDENCE_AND,
    PRECEDENCE_COMPARISON,
    PRECEDENCE_BITWISE,
    PRECEDENCE_SHIFT,
    PRECEDENCE_SUM,
    PRECEDENCE_PRODUCT,
    PRECEDENCE_POWER,
} Precedence;

enum {
    ONE_OR_MORE = 0,
};

typedef struct {
    const char *keyword;
    FormKind kind;
    bool takes_axis;
    bool is_commutative;
    size_t function_count;
    size_t argument_count;
} FormRule;

static const FormRule form_rules[] = {
    {"reshape", FORM_RESHAPE, .argument_count = 2},
    {"rearrange", FORM_REARRANGE, .argument_count = 1},
    {"rotate", FORM_ROTATE, .argument_count = 2, .takes_axis = true},
    {"split", FORM_SPLIT, .argument_count = 2, .takes_axis = true},
    {"concat", FORM_CONCAT, .argument_count = ONE_OR_MORE, .takes_axis = true},
    {"zip", FORM_ZIP, .argument_count = ONE_OR_MORE, .takes_axis = true},
    {"unzip", FORM_UNZIP, .argument_count = 1},
    {"map", FORM_MAP, .function_count = 1, .argument_count = ONE_OR_MORE},
    {"reduce", FORM_REDUCE, .function_count = 1, .argument_count = 2},
    {"reduce_comm", FORM_REDUCE, .function_count = 1, .argument_count = 2, .is_commutative = true},
    {"scan", FORM_SCAN, .function_count = 1, .argument_count = 2},
    {"filter", FORM_FILTER, .function_count = 1, .argument_count = 1},
    {"partition", FORM_PARTITION, .function_count = 1, .argument_count = 1},
    {"stream_map", FORM_STREAM_MAP, .function_count = 1, .argument_count = 1},
    {"stream_map_per", FORM_STREAM_MAP, .function_count = 1, .argument_count = 1},
    {"stream_red", FORM_STREAM_REDUCE, .function_count = 2, .argument_count = 1},
    {"stream_red_per", FORM_STREAM_REDUCE, .function_count = 2, .argument_count = 1},
};

static const Expression *parse_binary(Parser *parser, int loosest);

Expression *futhark_new_expression(Parser *parser, ExpressionKind kind, WeftPosition position)
{
    Expression *expression = WEFT_NEW(parser->arena, Expression);
    expression->kind = kind;
    expression->position = position;
    return expression;
}

void futhark_add_operand(Parser *parser, Expression *expression, const Expression *operand)
{
    WEFT_PUSH(parser->arena, &expression->operands, operand);
}

const Expression *futhark_variable_expression(Parser *parser, Name name)
{
    Expression *variable = futhark_new_expression(parser, EXPRESSION_APPLY, name.position);
    variable->name = name;
    return variable;
}

/* function = type-parameters pattern-atom* [":" type] separator expression */
void futhark_parse_function(Parser *parser, FunctionSyntax *function, const char *separator)
{
    function->type_parameters = futhark_parse_type_parameters(parser);
    while (futhark_starts_pattern(parser->token)) {
        WEFT_PUSH(parser->arena, &function->parameters, futhark_parse_pattern_atom(parser));
    }
    if (futhark_accept(parser, ":")) {
        function->result = futhark_parse_type(parser);
    }
    futhark_expect(parser, separator);
    function->body = futhark_parse_enclosed(parser);
}

/* permutation = "(" natural ("," natural)* ")" */
static Axes parse_permutation(Parser *parser)
{
    Axes axes = {0};
    futhark_expect(parser, "(");
    do {
        size_t axis = (size_t)futhark_parse_natural(parser, "the number of a dimension");
        WEFT_PUSH(parser->arena, &axes, axis);
    } while (futhark_next_item(parser, axes.count, ")"));
    return axes;
}

/* form = keyword ["@" natural] [permutation] function-argument* atom+ */
static const Expression *parse_form(Parser *parser, const FormRule *rule)
{
    Expression *expression =
        futhark_new_expression(parser, EXPRESSION_FORM, futhark_advance(parser)->position);
    FormSyntax *form = WEFT_NEW(parser->arena, FormSyntax);
    *form = (FormSyntax){rule->kind, rule->keyword, .is_commutative = rule->is_commutative};
    expression->form = form;
    if (rule->takes_axis && futhark_accept(parser, "@")) {
        form->axis = (size_t)futhark_parse_natural(parser, "the number of a dimension");
    }
    if (rule->kind == FORM_REARRANGE) {
        form->permutation = parse_permutation(parser);
    }
    for (size_t i = 0; i < rule->function_count; i++) {
        const Expression *function = futhark_parse_function_argument(parser);
        if (rule->kind == FORM_PARTITION && function->kind == EXPRESSION_RECORD) {
            form->functions = function->operands;
        } else {
            WEFT_PUSH(parser->arena, &form->functions, function);
        }
    }
    do {
        if (!futhark_starts_atom(parser->token)) {
            futhark_expected(parser,
                             weft_format(parser->arena, "an argument for `%s`", rule->keyword));
        }
        futhark_add_operand(parser, expression, futhark_parse_atom(parser));
    } while (rule->argument_count == ONE_OR_MORE
                 ? futhark_starts_atom(parser->token)
                 : expression->operands.count < rule->argument_count);
    return expression;
}

/* application = (qualified-name | "!" | "~") atom* | form | atom */
static const Expression *parse_application(Parser *parser)
{
    const Token *token = parser->token;
    for (size_t i = 0; token->kind == TOKEN_SYMBOL && i < WEFT_COUNT(form_rules); i++) {
        if (futhark_is_symbol(token, form_rules[i].keyword)) {
            return parse_form(parser, &form_rules[i]);
        }
    }
    const Token *next = futhark_peek(parser, 1);
    bool is_indexed = futhark_is_symbol(next, "[") && next->touches_previous;
    if (token->kind != TOKEN_PREFIX_OPERATOR && (token->kind != TOKEN_NAME || is_indexed)) {
        return futhark_parse_atom(parser);
    }
    Expression *call = futhark_new_expression(parser, EXPRESSION_APPLY, token->position);
    call->name = futhark_take_name(parser);
    while (futhark_starts_atom(parser->token)) {
        futhark_add_operand(parser, call, futhark_parse_atom(parser));
    }
    return call;
}

/* if = "if" expression "then" expression "else" expression */
static const Expression *parse_if(Parser *parser)
{
    Expression *branch =
        futhark_new_expression(parser, EXPRESSION_IF, futhark_advance(parser)->position);
    futhark_add_operand(parser, branch, futhark_parse_enclosed(parser));
    futhark_expect(parser, "then");
    futhark_add_operand(parser, branch, futhark_parse_enclosed(parser));
    futhark_expect(parser, "else");
    futhark_add_operand(parser, branch, futhark_parse_expression(parser));
    return branch;
}

/* `let a[n] = ...` updates an array, but `let f[n] (x: [n]i32) = ...` defines a function. */
static bool at_let_update(const Parser *parser)
{
    const Token *bracket = futhark_peek(parser, 1);
    if (!futhark_is_symbol(bracket, "[") || !bracket->touches_previous) {
        return false;
    }
    const Token *after = futhark_peek(parser, 4);
    bool has_size_parameter = futhark_peek(parser, 2)->kind == TOKEN_NAME &&
                              futhark_is_symbol(futhark_peek(parser, 3), "]") &&
                              !futhark_is_symbol(after, "=");
    return !has_size_parameter;
}

static LetSyntax parse_let_update(Parser *parser)
{
    Name name = futhark_parse_name(parser, "the name of an array");
    Expression *update = futhark_new_expression(parser, EXPRESSION_LET_UPDATE, name.position);
    update->indices = futhark_parse_indices(parser);
    futhark_expect(parser, "=");
    futhark_add_operand(parser, update, futhark_variable_expression(parser, name));
    futhark_add_operand(parser, update, futhark_parse_enclosed(parser));
    return (LetSyntax){.pattern = futhark_variable_pattern(parser, name), .value = update};
}

/* binding = name indices "=" expression | name function | type-parameters pattern "=" expression */
static LetSyntax parse_binding(Parser *parser)
{
    LetSyntax let = {0};
    const Token *next = futhark_peek(parser, 1);
    bool is_named = parser->token->kind == TOKEN_NAME;
    if (is_named && at_let_update(parser)) {
        return parse_let_update(parser);
    }
    if (is_named && (futhark_starts_pattern(next) || futhark_is_symbol(next, "[") ||
                     futhark_is_symbol(next, "'"))) {
        FunctionSyntax *function = WEFT_NEW(parser->arena, FunctionSyntax);
        function->name = futhark_parse_name(parser, "the name of a function");
        futhark_parse_function(parser, function, "=");
        let.function = function;
        return let;
    }
    let.type_parameters = futhark_parse_type_parameters(parser);
    let.pattern = futhark_parse_pattern(parser);
    futhark_expect(parser, "=");
    let.value = futhark_parse_enclosed(parser);
    return let;
}

/* let = ("let" binding ["in"])* "let" binding "in" expression */
static const Expression *parse_let(Parser *parser)
{
    Expression *chain = futhark_new_expression(parser, EXPRESSION_LET, parser->token->position);
    while (futhark_accept(parser, "let")) {
        WEFT_PUSH(parser->arena, &chain->lets, parse_binding(parser));
        if (!futhark_accept(parser, "in") && !futhark_at(parser, "let")) {
            futhark_expected(parser, "`in` or another `let`");
        }
    }
    futhark_add_operand(parser, chain, futhark_parse_expression(parser));
    return chain;
}

/* A loop with no initial value starts from the variables that its pattern names. */
static const Expression *pattern_as_expression(Parser *parser, const PatternSyntax *pattern)
{
    if (pattern->kind == PATTERN_VARIABLE) {
        return futhark_variable_expression(parser, pattern->name);
    }
    if (pattern->kind == PATTERN_ASCRIPTION) {
        return pattern_as_expression(parser, pattern->parts.items[0]);
    }
    if (pattern->kind == PATTERN_WILDCARD) {
        futhark_syntax_error(parser, pattern->position,
                             "a loop whose pattern holds `_` needs an initial value");
    }
    Expression *record = futhark_new_expression(parser, EXPRESSION_RECORD, pattern->position);
    record->fields = pattern->fields;
    for (size_t i = 0; i < pattern->parts.count; i++) {
        futhark_add_operand(parser, record, pattern_as_expression(parser, pattern->parts.items[i]));
    }
    return record;
}

/* loop-form = "for" name "<" expression | "for" pattern "in" expression | "while" expression */
static void parse_loop_form(Parser *parser, LoopSyntax *loop)
{
    if (futhark_accept(parser, "while")) {
        loop->form = LOOP_WHILE;
    } else if (futhark_accept(parser, "for")) {
        loop->element = futhark_parse_pattern(parser);
        loop->form = futhark_is_operator(parser->token, "<") ? LOOP_COUNT : LOOP_EACH;
        if (loop->form == LOOP_EACH && !futhark_at(parser, "in")) {
            futhark_expected(parser, "`<` or `in`");
        }
        futhark_advance(parser);
    } else {
        futhark_expected(parser, "`for` or `while`");
    }
    loop->limit = futhark_parse_enclosed(parser);
}

/* loop = "loop" type-parameters pattern ["=" expression] loop-form "do" expression */
static const Expression *parse_loop(Parser *parser)
{
    Expression *expression =
        futhark_new_expression(parser, EXPRESSION_LOOP, futhark_advance(parser)->position);
    LoopSyntax *loop = WEFT_NEW(parser->arena, LoopSyntax);
    loop->start.type_parameters = futhark_parse_type_parameters(parser);
    loop->start.pattern = futhark_parse_pattern(parser);
    loop->start.value = futhark_accept(parser, "=")
                            ? futhark_parse_enclosed(parser)
                            : pattern_as_expression(parser, loop->start.pattern);
    parse_loop_form(parser, loop);
    futhark_expect(parser, "do");
    loop->body = futhark_parse_expression(parser);
    expression->loop = loop;
    return expression;
}

/* operand = if | let | loop | "unsafe" expression | "-" product | application */
static const Expression *parse_operand(Parser *parser)
{
    WeftPosition position = parser->token->position;
    if (futhark_at(parser, "if")) {
        return parse_if(parser);
    }
    if (futhark_at(parser, "let")) {
        return parse_let(parser);
    }
    if (futhark_at(parser, "loop")) {
        return parse_loop(parser);
    }
    if (futhark_accept(parser, "unsafe")) {
        Expression *unsafe = futhark_new_expression(parser, EXPRESSION_UNSAFE, position);
        futhark_add_operand(parser, unsafe, futhark_parse_expression(parser));
        return unsafe;
    }
    if (futhark_is_operator(parser->token, "-")) {
        futhark_advance(parser);
        Expression *negation = futhark_new_expression(parser, EXPRESSION_NEGATE, position);
        futhark_add_operand(parser, negation, parse_binary(parser, PRECEDENCE_PRODUCT));
        return negation;
    }
    const Expression *application = parse_application(parser);
    if (futhark_starts_atom(parser->token)) {
        futhark_expected(parser, "an operator (only a named function takes arguments)");
    }
    return application;
}

/* An operator binds as its longest built-in prefix does. */
static Precedence precedence_of(const char *text)
{
    static const struct {
        const char *prefix;
        Precedence precedence;
    } table[] = {
        {"||", PRECEDENCE_OR},         {"&&", PRECEDENCE_AND},       {"<<", PRECEDENCE_SHIFT},
        {">>", PRECEDENCE_SHIFT},      {"**", PRECEDENCE_POWER},     {"==", PRECEDENCE_COMPARISON},
        {"!=", PRECEDENCE_COMPARISON}, {"<", PRECEDENCE_COMPARISON}, {">", PRECEDENCE_COMPARISON},
        {"&", PRECEDENCE_BITWISE},     {"^", PRECEDENCE_BITWISE},    {"|", PRECEDENCE_BITWISE},
        {"+", PRECEDENCE_SUM},         {"-", PRECEDENCE_SUM},        {"*", PRECEDENCE_PRODUCT},
        {"/", PRECEDENCE_PRODUCT},     {"%", PRECEDENCE_PRODUCT},
    };
    for (size_t i = 0; i < WEFT_COUNT(table); i++) {
        if (strncmp(text, table[i].prefix, strlen(table[i].prefix)) == 0) {
            return table[i].precedence;
        }
    }
    return PRECEDENCE_AND;
}

/* binary = operand (operator operand)*, all associating to the left.
 * An operator that stands before `)` is left for the section that it ends. */
static const Expression *parse_binary(Parser *parser, int loosest)
{
    futhark_enter_rule(parser);
    const Expression *left = parse_operand(parser);
    while (parser->token->kind == TOKEN_OPERATOR &&
           !futhark_is_symbol(futhark_peek(parser, 1), ")")) {
        int precedence = (int)precedence_of(parser->token->text);
        if (precedence < loosest) {
            break;
        }
        Expression *binary =
            futhark_new_expression(parser, EXPRESSION_BINARY, parser->token->position);
        binary->name = futhark_take_name(parser);
        futhark_add_operand(parser, binary, left);
        futhark_add_operand(parser, binary, parse_binary(parser, precedence + 1));
        left = binary;
    }
    futhark_leave_rule(parser);
    return left;
}

/* expression = binary ("with" indices "<-" binary | ":" type)* */
const Expression *futhark_parse_expression(Parser *parser)
{
    const Expression *left = parse_binary(parser, PRECEDENCE_OR);
    while (futhark_at(parser, "with") || (futhark_at(parser, ":") && !parser->in_index)) {
        bool updates = futhark_at(parser, "with");
        Expression *outer =
            futhark_new_expression(parser, updates ? EXPRESSION_UPDATE : EXPRESSION_ASCRIBE,
                                   futhark_advance(parser)->position);
        futhark_add_operand(parser, outer, left);
        if (updates) {
            outer->indices = futhark_parse_indices(parser);
            futhark_expect(parser, "<-");
            futhark_add_operand(parser, outer, parse_binary(parser, PRECEDENCE_OR));
        } else {
            outer->type = futhark_parse_type(parser);
        }
        left = outer;
    }
    return left;
}

const Expression *futhark_parse_enclosed(Parser *parser)
{
    bool was_in_index = parser->in_index;
    parser->in_index = false;
    const Expression *expression = futhark_parse_expression(parser);
    parser->in_index = was_in_index;
    return expression;
}
