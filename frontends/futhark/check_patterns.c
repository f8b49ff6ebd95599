/* Checking patterns, and the functions whose parameters they are. */
#include "frontends/futhark/checker.h"

/* The names of patterns that are bound together. They come into scope only when all the patterns
 * are checked, so none can be a size in another. */
typedef struct {
    WeftScope *seen;
    WeftScope *variables;
} Bound;

static const Pattern *check_pattern(Checker *checker, const PatternSyntax *syntax, const Type *type,
                                    Bound *bound);

Binding *futhark_new_variable(Checker *checker, Name name, const Type *type)
{
    Binding *variable = WEFT_NEW(checker->arena, Binding);
    variable->name = name.text;
    variable->position = name.position;
    variable->type = type;
    return variable;
}

static bool check_ascription(Checker *checker, const PatternSyntax *syntax, Pattern *pattern,
                             Bound *bound)
{
    const Type *outer = pattern->type;
    pattern->type = futhark_check_type(checker, syntax->type);
    if (!pattern->type || (outer && !futhark_expect_type(checker, syntax->position, pattern->type,
                                                         outer, "this pattern"))) {
        return false;
    }
    if (outer && !futhark_sizes_agree(checker->arena, pattern->type, outer, SIZES_COMPATIBLE)) {
        return weft_error(checker->context, syntax->position,
                          "the sizes in `%s` cannot match those in `%s`",
                          futhark_type_text(checker->arena, pattern->type),
                          futhark_type_text(checker->arena, outer));
    }
    const Pattern *inner = check_pattern(checker, syntax->parts.items[0], pattern->type, bound);
    WEFT_PUSH(checker->arena, &pattern->parts, inner);
    return inner != NULL;
}

static bool has_fields(const Type *type, Names fields, const size_t *order)
{
    if (type->kind != TYPE_RECORD || type->fields.count != fields.count) {
        return false;
    }
    for (size_t i = 0; i < fields.count; i++) {
        if (type->fields.items[i].name != fields.items[order[i]].text) {
            return false;
        }
    }
    return true;
}

static const char *describe_record_pattern(Checker *checker, Names fields)
{
    size_t count = fields.count;
    if (count != 1 && (count == 0 || fields.items[count - 1].text ==
                                         futhark_tuple_field(checker->context, count - 1))) {
        return weft_format(checker->arena, "a tuple of %zu parts", count);
    }
    WeftText text = {.arena = checker->arena};
    weft_text_append(&text, "a record of just the fields ");
    for (size_t i = 0; i < count; i++) {
        weft_text_printf(&text, "%s`%s`", i > 0 ? ", " : "", fields.items[i].text);
    }
    return weft_text_string(&text);
}

static bool check_record_pattern(Checker *checker, const PatternSyntax *syntax, Pattern *pattern,
                                 Bound *bound)
{
    const size_t *order = futhark_sort_distinct_fields(checker, syntax->fields);
    if (!order) {
        return false;
    }
    const Type *outer = pattern->type ? futhark_resolve(checker->arena, pattern->type) : NULL;
    if (outer && !has_fields(outer, syntax->fields, order)) {
        return weft_error(
            checker->context, syntax->position, "expected %s for this pattern, found %s",
            describe_record_pattern(checker, syntax->fields), futhark_show_type(checker, outer));
    }
    Fields fields = {0};
    for (size_t i = 0; i < syntax->parts.count; i++) {
        const Pattern *part = check_pattern(checker, syntax->parts.items[order[i]],
                                            outer ? outer->fields.items[i].type : NULL, bound);
        if (!part) {
            return false;
        }
        Field field = {syntax->fields.items[order[i]].text, part->type};
        WEFT_PUSH(checker->arena, &fields, field);
        WEFT_PUSH(checker->arena, &pattern->parts, part);
    }
    pattern->type = futhark_record_type(checker->arena, fields);
    return futhark_check_type_limits(checker, pattern->type, syntax->position);
}

/* `type` is that of the value matched, or NULL if only the pattern can tell. */
static const Pattern *check_pattern(Checker *checker, const PatternSyntax *syntax, const Type *type,
                                    Bound *bound)
{
    Pattern *pattern = WEFT_NEW(checker->arena, Pattern);
    *pattern = (Pattern){.kind = syntax->kind, .position = syntax->position, .type = type};
    if (syntax->kind == PATTERN_ASCRIPTION) {
        return check_ascription(checker, syntax, pattern, bound) ? pattern : NULL;
    }
    if (syntax->kind == PATTERN_RECORD) {
        return check_record_pattern(checker, syntax, pattern, bound) ? pattern : NULL;
    }
    if (!type) {
        const char *name = syntax->kind == PATTERN_VARIABLE ? syntax->name.text : "_";
        return futhark_fail(checker, syntax->position,
                            "the parameter `%s` needs a type, as in `(%s: i32)`", name, name);
    }
    if (syntax->kind == PATTERN_VARIABLE) {
        if (!futhark_declare_once(checker, bound->seen, SPACE_VALUE, syntax->name)) {
            return NULL;
        }
        Binding *variable = futhark_new_variable(checker, syntax->name, type);
        weft_scope_define(bound->variables, SPACE_VALUE, variable->name, variable);
        pattern->variable = variable;
    }
    return pattern;
}

static bool patterns_mention(Patterns patterns, TypeParameter parameter)
{
    for (size_t i = 0; i < patterns.count; i++) {
        const Pattern *pattern = patterns.items[i];
        if ((pattern->kind == PATTERN_ASCRIPTION &&
             futhark_type_mentions(pattern->type, parameter)) ||
            patterns_mention(pattern->parts, parameter)) {
            return true;
        }
    }
    return false;
}

static bool check_parameters_used(Checker *checker, TypeParameters parameters, Patterns patterns)
{
    for (size_t i = 0; i < parameters.count; i++) {
        TypeParameter parameter = parameters.items[i];
        if (!patterns_mention(patterns, parameter)) {
            const Binding *size = parameter.size;
            return weft_error(checker->context, size ? size->position : parameter.type->position,
                              "the %s parameter `%s` must occur in the type of a value parameter",
                              size ? "size" : "type", size ? size->name : parameter.type->name);
        }
    }
    return true;
}

/* `types` are those of the values matched, or NULL for a function's declared parameters. */
static bool bind_patterns(Checker *checker, const FunctionSyntax *syntax, const Type *const *types,
                          TypeParameters *parameters, Patterns *patterns)
{
    for (size_t i = 0; types && i < syntax->type_parameters.count; i++) {
        TypeParameterSyntax parameter = syntax->type_parameters.items[i];
        if (!parameter.is_size) {
            return weft_error(checker->context, parameter.name.position,
                              "only a named function can have a type parameter");
        }
    }
    Bound bound = {weft_scope_create(checker->arena, NULL),
                   weft_scope_create(checker->arena, NULL)};
    if (!futhark_declare_type_parameters(checker, syntax->type_parameters, bound.seen,
                                         parameters)) {
        return false;
    }
    for (size_t i = 0; i < syntax->parameters.count; i++) {
        const Type *type = types ? futhark_plain_type(checker->arena, types[i]) : NULL;
        const Pattern *pattern = check_pattern(checker, syntax->parameters.items[i], type, &bound);
        if (!pattern) {
            return false;
        }
        WEFT_PUSH(checker->arena, patterns, pattern);
    }
    weft_scope_include(checker->scope, bound.variables);
    return check_parameters_used(checker, *parameters, *patterns);
}

bool futhark_check_binding(Checker *checker, const LetSyntax *syntax, const Type *type, Let *let)
{
    const PatternSyntax *pattern = syntax->pattern;
    FunctionSyntax head = {.type_parameters = syntax->type_parameters,
                           .parameters = {&pattern, 1, 0}};
    Patterns patterns = {0};
    if (!bind_patterns(checker, &head, &type, &let->sizes, &patterns)) {
        return false;
    }
    let->pattern = patterns.items[0];
    return true;
}

Function *futhark_new_function(Checker *checker, FunctionKind kind, Name name)
{
    Function *function = WEFT_NEW(checker->arena, Function);
    function->kind = kind;
    function->name = name.text;
    function->position = name.position;
    function->serial = checker->function_count++;
    function->is_unsafe = checker->is_unsafe;
    return function;
}

Binding *futhark_function_binding(Checker *checker, Function *function)
{
    Binding *binding = WEFT_NEW(checker->arena, Binding);
    binding->name = function->name;
    binding->position = function->position;
    binding->function = function;
    return binding;
}

/* Where a mismatch with the return type is best shown. */
static WeftPosition result_position(const Term *term)
{
    while (term->kind == TERM_LET || term->kind == TERM_UNSAFE) {
        term = term->operands.items[0];
    }
    return term->position;
}

static bool check_result(Checker *checker, const FunctionSyntax *syntax, Function *function)
{
    if (syntax->result) {
        function->has_declared_result = true;
        function->result = futhark_check_type(checker, syntax->result);
        if (!function->result || !syntax->body) {
            return function->result != NULL;
        }
    }
    function->body = futhark_check_expression(checker, syntax->body);
    if (!function->body) {
        return false;
    }
    if (!syntax->result) {
        function->result = futhark_plain_type(checker->arena, function->body->type);
        return true;
    }
    const char *what = function->name
                           ? weft_format(checker->arena, "the result of `%s`", function->name)
                           : "the result of the lambda";
    return futhark_expect_type(checker, result_position(function->body), function->result,
                               function->body->type, what);
}

Function *futhark_check_function(Checker *checker, FunctionKind kind, const FunctionSyntax *syntax,
                                 Types arguments)
{
    Function *function = futhark_new_function(checker, kind, syntax->name);
    WeftScope *outer = futhark_push_scope(checker);
    bool is_valid = bind_patterns(checker, syntax, arguments.items, &function->type_parameters,
                                  &function->parameters) &&
                    check_result(checker, syntax, function);
    checker->scope = outer;
    for (size_t i = 0; i < function->parameters.count; i++) {
        WEFT_PUSH(checker->arena, &function->parameter_types, function->parameters.items[i]->type);
    }
    return is_valid ? function : NULL;
}
