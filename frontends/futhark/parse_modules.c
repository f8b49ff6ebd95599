/* The grammar of files, declarations, modules and module types. */
#include "frontends/futhark/parser.h"

#include <stdlib.h>
#include <string.h>

static const ModuleSyntax *parse_module(Parser *parser);
static const SignatureSyntax *parse_signature(Parser *parser);
static Declarations parse_declarations(Parser *parser);

/* Gives whether there was any. */
static bool skip_documentation(Parser *parser)
{
    const Token *first = parser->token;
    while (parser->token->kind == TOKEN_DOCUMENTATION) {
        futhark_advance(parser);
    }
    return parser->token != first;
}

static Name parse_defined_operator(Parser *parser)
{
    if (parser->token->kind != TOKEN_OPERATOR || parser->token->qualifiers.count > 0) {
        futhark_expected(parser, "the operator to define");
    }
    if (futhark_is_operator(parser->token, "&&") || futhark_is_operator(parser->token, "||")) {
        futhark_syntax_error(parser, parser->token->position,
                             weft_format(parser->arena,
                                         "`%s` cannot be defined, as it would not short-circuit",
                                         parser->token->text));
    }
    return futhark_take_name(parser);
}

/* defined-name = name | "!" | "~" */
static Name parse_defined_name(Parser *parser, const char *what)
{
    if (parser->token->kind == TOKEN_PREFIX_OPERATOR && parser->token->qualifiers.count == 0) {
        return futhark_take_name(parser);
    }
    return futhark_parse_name(parser, what);
}

/* value = defined-name function
 *       | pattern-atom operator pattern-atom [":" type] "=" expression */
static const FunctionSyntax *parse_value(Parser *parser)
{
    FunctionSyntax *function = WEFT_NEW(parser->arena, FunctionSyntax);
    if (!futhark_starts_pattern(parser->token) ||
        (parser->token->kind == TOKEN_NAME && futhark_peek(parser, 1)->kind != TOKEN_OPERATOR)) {
        function->name = parse_defined_name(parser, "the name to define");
        futhark_parse_function(parser, function, "=");
        return function;
    }
    WEFT_PUSH(parser->arena, &function->parameters, futhark_parse_pattern_atom(parser));
    function->name = parse_defined_operator(parser);
    WEFT_PUSH(parser->arena, &function->parameters, futhark_parse_pattern_atom(parser));
    function->result = futhark_accept(parser, ":") ? futhark_parse_type(parser) : NULL;
    futhark_expect(parser, "=");
    function->body = futhark_parse_expression(parser);
    return function;
}

/* type-head = name type-parameters */
static void parse_type_head(Parser *parser, Declaration *declaration)
{
    declaration->kind = DECLARATION_TYPE;
    declaration->name = futhark_parse_name(parser, "the name of a type");
    declaration->type_parameters = futhark_parse_type_parameters(parser);
}

static bool at_named_parameter(const Parser *parser)
{
    return futhark_at(parser, "(") && futhark_peek(parser, 1)->kind == TOKEN_NAME &&
           futhark_is_symbol(futhark_peek(parser, 2), ":");
}

/* value-spec = (defined-name | operator) type-parameters ":"
 *              (("(" name ":" type ")" | type) "->")* type */
static void parse_value_spec(Parser *parser, Declaration *spec)
{
    spec->kind = SPEC_VALUE;
    spec->name = parser->token->kind == TOKEN_OPERATOR
                     ? parse_defined_operator(parser)
                     : parse_defined_name(parser, "the name of a value");
    spec->type_parameters = futhark_parse_type_parameters(parser);
    futhark_expect(parser, ":");
    while (true) {
        if (at_named_parameter(parser)) {
            WEFT_PUSH(parser->arena, &spec->parameters, futhark_parse_pattern_atom(parser));
            futhark_expect(parser, "->");
            continue;
        }
        spec->type = futhark_parse_type(parser);
        if (!futhark_accept(parser, "->")) {
            return;
        }
        PatternSyntax *wildcard = WEFT_NEW(parser->arena, PatternSyntax);
        *wildcard = (PatternSyntax){.kind = PATTERN_WILDCARD, .position = spec->type->position};
        WEFT_PUSH(parser->arena, &spec->parameters,
                  futhark_ascribed_pattern(parser, wildcard, spec->type));
    }
}

/* spec = "val" value-spec | "type" type-head ["=" type] | "module" name ":" signature
 *      | "include" signature */
static const Declaration *parse_spec(Parser *parser)
{
    Declaration *spec = WEFT_NEW(parser->arena, Declaration);
    bool is_documented = skip_documentation(parser);
    spec->name.position = parser->token->position;
    if (futhark_accept(parser, "val")) {
        parse_value_spec(parser, spec);
    } else if (futhark_accept(parser, "type")) {
        parse_type_head(parser, spec);
        spec->type = futhark_accept(parser, "=") ? futhark_parse_type(parser) : NULL;
    } else if (futhark_accept(parser, "module")) {
        spec->kind = SPEC_MODULE;
        spec->name = futhark_parse_name(parser, "the name of a module");
        futhark_expect(parser, ":");
        spec->signature = parse_signature(parser);
    } else if (futhark_accept(parser, "include")) {
        spec->kind = SPEC_INCLUDE;
        spec->signature = parse_signature(parser);
    } else {
        futhark_expected(parser, is_documented ? "a spec after the doc comment"
                                               : "`val`, `type`, `module`, `include` or `}`");
    }
    return spec;
}

static SignatureSyntax *new_signature(Parser *parser, SignatureSyntaxKind kind)
{
    SignatureSyntax *signature = WEFT_NEW(parser->arena, SignatureSyntax);
    signature->kind = kind;
    signature->position = parser->token->position;
    return signature;
}

/* signature-atom = qualified-name | "{" spec* "}" | "(" signature ")" */
static const SignatureSyntax *parse_signature_atom(Parser *parser)
{
    if (futhark_accept(parser, "(")) {
        const SignatureSyntax *inner = parse_signature(parser);
        futhark_expect(parser, ")");
        return inner;
    }
    SignatureSyntax *signature = new_signature(parser, SIGNATURE_SPECS);
    if (futhark_accept(parser, "{")) {
        while (!parser->failed && !futhark_accept(parser, "}")) {
            WEFT_PUSH(parser->arena, &signature->specs, parse_spec(parser));
        }
    } else {
        signature->kind = SIGNATURE_NAME;
        signature->name = futhark_parse_qualified_name(parser, "a module type");
    }
    return signature;
}

/* refined = signature-atom ("with" qualified-name "=" type)* */
static const SignatureSyntax *parse_refined_signature(Parser *parser)
{
    const SignatureSyntax *signature = parse_signature_atom(parser);
    while (futhark_accept(parser, "with")) {
        SignatureSyntax *refined = new_signature(parser, SIGNATURE_WITH);
        refined->operand = signature;
        refined->name = futhark_parse_qualified_name(parser, "the name of a type");
        futhark_expect(parser, "=");
        refined->type = futhark_parse_type(parser);
        signature = refined;
    }
    return signature;
}

/* module-parameter = "(" name ":" signature ")" */
static const SignatureSyntax *parse_module_parameter(Parser *parser, Name *name)
{
    futhark_expect(parser, "(");
    *name = futhark_parse_name(parser, "the name of a module parameter");
    futhark_expect(parser, ":");
    const SignatureSyntax *signature = parse_signature(parser);
    futhark_expect(parser, ")");
    return signature;
}

/* signature = (module-parameter | refined) "->" signature | refined */
static const SignatureSyntax *parse_signature(Parser *parser)
{
    futhark_enter_rule(parser);
    SignatureSyntax *arrow = new_signature(parser, SIGNATURE_ARROW);
    arrow->operand = at_named_parameter(parser) ? parse_module_parameter(parser, &arrow->name)
                                                : parse_refined_signature(parser);
    if (arrow->name.text || futhark_at(parser, "->")) {
        futhark_expect(parser, "->");
        arrow->result = parse_signature(parser);
    }
    futhark_leave_rule(parser);
    return arrow->result ? arrow : arrow->operand;
}

static ModuleSyntax *new_module(Parser *parser, ModuleSyntaxKind kind)
{
    ModuleSyntax *module = WEFT_NEW(parser->arena, ModuleSyntax);
    module->kind = kind;
    module->position = parser->token->position;
    return module;
}

/* import = "import" string */
static const ModuleSyntax *parse_import(Parser *parser)
{
    futhark_advance(parser);
    ModuleSyntax *import = new_module(parser, MODULE_IMPORT);
    if (parser->token->kind != TOKEN_STRING) {
        futhark_expected(parser, "the path to import, in quotes");
        return import;
    }
    const Token *string = futhark_advance(parser);
    import->path = weft_copy_string(parser->arena, string->spelling + 1, string->length - 2);
    if (strchr(import->path, '\\') || strlen(import->path) != string->length - 2) {
        futhark_syntax_error(parser, string->position, "a path cannot hold escapes");
    }
    return import;
}

/* module-atom = qualified-name | "{" declaration* "}" | "(" module ")" | import */
static const ModuleSyntax *parse_module_atom(Parser *parser)
{
    if (futhark_at(parser, "import")) {
        return parse_import(parser);
    }
    if (futhark_accept(parser, "(")) {
        const ModuleSyntax *inner = parse_module(parser);
        futhark_expect(parser, ")");
        return inner;
    }
    ModuleSyntax *module = new_module(parser, MODULE_BODY);
    if (futhark_accept(parser, "{")) {
        module->declarations = parse_declarations(parser);
        futhark_expect(parser, "}");
    } else {
        module->kind = MODULE_NAME;
        module->name = futhark_parse_qualified_name(parser, "a module");
    }
    return module;
}

/* module-function = module-parameter* [":" signature] separator module
 * Where an arrow is the separator, it ends the signature. */
static const ModuleSyntax *parse_module_function(Parser *parser, const char *separator)
{
    if (futhark_at(parser, "(")) {
        ModuleSyntax *lambda = new_module(parser, MODULE_LAMBDA);
        futhark_enter_rule(parser);
        lambda->signature = parse_module_parameter(parser, &lambda->name);
        lambda->operand = parse_module_function(parser, separator);
        futhark_leave_rule(parser);
        return lambda;
    }
    ModuleSyntax *ascribed = new_module(parser, MODULE_ASCRIBE);
    if (futhark_accept(parser, ":")) {
        ascribed->position = parser->token->position;
        ascribed->signature = strcmp(separator, "->") == 0 ? parse_refined_signature(parser)
                                                           : parse_signature(parser);
    }
    futhark_expect(parser, separator);
    ascribed->operand = parse_module(parser);
    return ascribed->signature ? ascribed : ascribed->operand;
}

/* applied-module = module-atom+ (":" signature)* */
static const ModuleSyntax *parse_applied_module(Parser *parser)
{
    const ModuleSyntax *module = parse_module_atom(parser);
    while (parser->token->kind == TOKEN_NAME || futhark_at(parser, "(") ||
           futhark_at(parser, "{")) {
        ModuleSyntax *application = new_module(parser, MODULE_APPLY);
        application->operand = module;
        application->argument = parse_module_atom(parser);
        module = application;
    }
    while (futhark_accept(parser, ":")) {
        ModuleSyntax *ascribed = new_module(parser, MODULE_ASCRIBE);
        ascribed->operand = module;
        ascribed->signature = parse_signature(parser);
        module = ascribed;
    }
    return module;
}

/* module = "\" module-function | applied-module */
static const ModuleSyntax *parse_module(Parser *parser)
{
    futhark_enter_rule(parser);
    bool is_lambda = futhark_accept(parser, "\\");
    if (is_lambda && !futhark_at(parser, "(")) {
        futhark_expected(parser, "`(` and a module parameter");
    }
    const ModuleSyntax *module =
        is_lambda ? parse_module_function(parser, "->") : parse_applied_module(parser);
    futhark_leave_rule(parser);
    return module;
}

/* Takes the name of a type from `first` to `last` if it comes next. */
static bool accept_default(Parser *parser, WeftTypeKind first, WeftTypeKind last,
                           WeftTypeKind *chosen)
{
    const Token *token = parser->token;
    for (int kind = (int)first; token->kind == TOKEN_NAME && kind <= (int)last; kind++) {
        if (strcmp(token->text, futhark_scalar_name((WeftTypeKind)kind)) == 0) {
            *chosen = (WeftTypeKind)kind;
            futhark_advance(parser);
            return true;
        }
    }
    return false;
}

/* default = "(" (integer-type ["," float-type] | float-type ["," integer-type]) ")" */
static void parse_default(Parser *parser)
{
    futhark_expect(parser, "(");
    bool has_integer = accept_default(parser, WEFT_I8, WEFT_U64, &parser->default_integer);
    if (!has_integer && !accept_default(parser, WEFT_F32, WEFT_F64, &parser->default_float)) {
        futhark_expected(parser, "an integer or float type");
    } else if (futhark_accept(parser, ",")) {
        bool has_other = has_integer
                             ? accept_default(parser, WEFT_F32, WEFT_F64, &parser->default_float)
                             : accept_default(parser, WEFT_I8, WEFT_U64, &parser->default_integer);
        if (!has_other) {
            futhark_expected(parser, has_integer ? "a float type" : "an integer type");
        }
    }
    futhark_expect(parser, ")");
}

/* module-declaration = "type" name "=" signature | name module-function */
static void parse_module_declaration(Parser *parser, Declaration *declaration)
{
    if (futhark_accept(parser, "type")) {
        declaration->kind = DECLARATION_SIGNATURE;
        declaration->name = futhark_parse_name(parser, "the name of a module type");
        futhark_expect(parser, "=");
        declaration->signature = parse_signature(parser);
    } else {
        declaration->kind = DECLARATION_MODULE;
        declaration->name = futhark_parse_name(parser, "the name of a module");
        declaration->module = parse_module_function(parser, "=");
    }
}

/* declaration = "local"* (("let" | "entry") value | "type" type-head "=" type
 *                         | "module" module-declaration | "open" module | import) */
static const Declaration *parse_declaration(Parser *parser)
{
    Declaration *declaration = WEFT_NEW(parser->arena, Declaration);
    while (futhark_accept(parser, "local")) {
        declaration->is_local = true;
        skip_documentation(parser);
    }
    declaration->name.position = parser->token->position;
    if (futhark_at(parser, "let") || futhark_at(parser, "entry")) {
        declaration->kind = DECLARATION_VALUE;
        declaration->is_entry = futhark_is_symbol(futhark_advance(parser), "entry");
        declaration->function = parse_value(parser);
        declaration->name = declaration->function->name;
    } else if (futhark_accept(parser, "type")) {
        parse_type_head(parser, declaration);
        futhark_expect(parser, "=");
        declaration->type = futhark_parse_type(parser);
    } else if (futhark_accept(parser, "module")) {
        parse_module_declaration(parser, declaration);
    } else if (futhark_accept(parser, "open")) {
        declaration->kind = DECLARATION_OPEN;
        declaration->module = parse_module(parser);
    } else if (futhark_at(parser, "import")) {
        declaration->kind = DECLARATION_OPEN;
        declaration->is_local = true;
        declaration->module = parse_import(parser);
    } else {
        futhark_expected(parser, "a declaration");
    }
    return declaration;
}

/* declarations = ([documentation] (declaration | "default" default))* */
static Declarations parse_declarations(Parser *parser)
{
    Declarations declarations = {0};
    while (parser->token->kind != TOKEN_END && !futhark_at(parser, "}")) {
        skip_documentation(parser);
        if (futhark_accept(parser, "default")) {
            parse_default(parser);
        } else {
            WEFT_PUSH(parser->arena, &declarations, parse_declaration(parser));
        }
    }
    return declarations;
}

static bool parse_file(WeftContext *context, Tokens tokens, Declarations *declarations)
{
    Parser parser = {
        .context = context,
        .arena = context->arena,
        .token = tokens.items,
        .end = &tokens.items[tokens.count - 1],
        .default_integer = WEFT_I32,
        .default_float = WEFT_F64,
    };
    *declarations = parse_declarations(&parser);
    if (parser.token->kind != TOKEN_END) {
        futhark_expected(&parser, "a declaration");
    }
    return !parser.failed;
}

bool futhark_parse(WeftContext *context, const WeftSource *source, Declarations *declarations)
{
    Tokens tokens = {0};
    bool is_valid =
        futhark_tokenize(context, source, &tokens) && parse_file(context, tokens, declarations);
    free(tokens.items);
    return is_valid;
}
