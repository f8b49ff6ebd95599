/* What the files of the parser share.
 *
 * The first error moves the parser to the end of the input and silences the rest. So every rule
 * returns a tree, which after an error is incomplete and is thrown away. */
#ifndef WEFT_FUTHARK_PARSER_H
#define WEFT_FUTHARK_PARSER_H

#include "frontends/futhark/lexer.h"
#include "frontends/futhark/syntax.h"

typedef struct {
    WeftContext *context;
    WeftArena *arena;
    const Token *token; /* the next one */
    const Token *end;
    bool failed;
    size_t depth;
    bool in_index; /* where a colon starts a slice, not a type */
    WeftTypeKind default_integer;
    WeftTypeKind default_float;
} Parser;

/* parser.c: stepping through tokens. */

const Token *futhark_peek(const Parser *parser, size_t ahead);
const Token *futhark_advance(Parser *parser);
bool futhark_is_symbol(const Token *token, const char *symbol);
/* Whether the token is this operator, with no qualifier. */
bool futhark_is_operator(const Token *token, const char *text);
bool futhark_at(const Parser *parser, const char *symbol);
bool futhark_accept(Parser *parser, const char *symbol);
void futhark_expect(Parser *parser, const char *symbol);
void futhark_syntax_error(Parser *parser, WeftPosition position, const char *message);
/* "expected WHAT, found" the next token. */
void futhark_expected(Parser *parser, const char *what);
/* Brackets a rule that may reach itself, to bound the stack. */
void futhark_enter_rule(Parser *parser);
void futhark_leave_rule(Parser *parser);
/* Steps to an item of a list that ends with `closer`, of which `count` have been read; or steps
 * over the closer and gives false. */
bool futhark_next_item(Parser *parser, size_t count, const char *closer);

/* Takes the next token, which is a name or an operator. */
Name futhark_take_name(Parser *parser);
Name futhark_parse_name(Parser *parser, const char *what);
Name futhark_parse_qualified_name(Parser *parser, const char *what);
Name futhark_parse_field(Parser *parser);
int64_t futhark_parse_natural(Parser *parser, const char *what);
Names futhark_tuple_fields(Parser *parser, size_t count, WeftPosition position);

/* parse_types.c */

const TypeSyntax *futhark_parse_type(Parser *parser);
TypeParameterSyntaxes futhark_parse_type_parameters(Parser *parser);
bool futhark_starts_pattern(const Token *token);
const PatternSyntax *futhark_parse_pattern(Parser *parser);
const PatternSyntax *futhark_parse_pattern_atom(Parser *parser);
const PatternSyntax *futhark_variable_pattern(Parser *parser, Name name);
const PatternSyntax *futhark_ascribed_pattern(Parser *parser, const PatternSyntax *pattern,
                                              const TypeSyntax *type);

/* parse_expressions.c */

Expression *futhark_new_expression(Parser *parser, ExpressionKind kind, WeftPosition position);
void futhark_add_operand(Parser *parser, Expression *expression, const Expression *operand);
const Expression *futhark_variable_expression(Parser *parser, Name name);
const Expression *futhark_parse_expression(Parser *parser);
/* An expression that some token will close, so that a colon in it cannot belong to a slice. */
const Expression *futhark_parse_enclosed(Parser *parser);
/* The rest of a function after its name, with `separator` ahead of its body. */
void futhark_parse_function(Parser *parser, FunctionSyntax *function, const char *separator);

/* parse_atoms.c */

bool futhark_starts_atom(const Token *token);
const Expression *futhark_parse_atom(Parser *parser);
const Expression *futhark_parse_function_argument(Parser *parser);
IndexSyntaxes futhark_parse_indices(Parser *parser);

#endif
