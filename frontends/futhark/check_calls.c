/* Checking uses of names: variables, calls, operators, and the functions that built-in forms take.
 * Each way of writing such a function becomes a lambda. */
#include <assert.h>

#include "frontends/futhark/checker.h"

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static size_t arity_of(const Binding *binding)
{
    if (binding->primitive) {
        return binding->primitive->arity;
    }
    return binding->function ? binding->function->parameter_types.count : 0;
}

static const Binding *look_up_value(Checker *checker, Name name)
{
    const Binding *binding = futhark_look_up(checker, checker->scope, SPACE_VALUE, name);
    if (binding && name.text[0] == '_') {
        return futhark_fail(checker, name.position,
                            "`%s` cannot be used, because its name starts with `_`", name.text);
    }
    return binding;
}

static bool check_arity(Checker *checker, Name name, const Binding *binding, size_t count)
{
    size_t arity = arity_of(binding);
    if (arity == count) {
        return true;
    }
    const char *text = futhark_name_text(checker, name);
    if (arity == 0) {
        const Type *type = binding->type ? binding->type : binding->function->result;
        return weft_error(checker->context, name.position,
                          "`%s` is not a function, but a value of type %s", text,
                          futhark_show_type(checker, type));
    }
    return weft_error(checker->context, name.position,
                      "`%s` takes %zu argument%s, but is given %zu", text, arity, plural(arity),
                      count);
}

static const Type *primitive_result(Checker *checker, Name name, const Primitive *primitive,
                                    Terms arguments)
{
    Types types = {0};
    for (size_t i = 0; i < arguments.count; i++) {
        WEFT_PUSH(checker->arena, &types, arguments.items[i]->type);
    }
    const char *expected = NULL;
    const Type *result = futhark_primitive_result(checker->arena, primitive, types, &expected);
    if (result) {
        return result;
    }
    WeftText found = {.arena = checker->arena};
    for (size_t i = 0; i < types.count; i++) {
        weft_text_printf(&found, "%s%s", i > 0 ? " and " : "",
                         futhark_show_type(checker, types.items[i]));
    }
    return futhark_fail(checker, name.position, "expected %s for `%s`, found %s", expected,
                        futhark_name_text(checker, name), weft_text_string(&found));
}

static const Type *function_result(Checker *checker, Name name, const Function *function,
                                   Terms arguments)
{
    WeftArena *arena = checker->arena;
    TypeParameters parameters = function->type_parameters;
    TypeArguments chosen = futhark_blank_arguments(arena, parameters);
    for (size_t i = 0; i < arguments.count; i++) {
        const Type *declared = function->parameter_types.items[i];
        const Term *argument = arguments.items[i];
        if (!futhark_unify(arena, declared, argument->type, parameters, chosen)) {
            const char *what =
                weft_format(arena, "argument %zu of `%s`", i + 1, futhark_name_text(checker, name));
            futhark_expect_type(checker, argument->position,
                                futhark_substitute(arena, declared, parameters, chosen),
                                argument->type, what);
            return NULL;
        }
    }
    const Type *result = futhark_substitute(arena, function->result, parameters, chosen);
    return futhark_check_type_limits(checker, result, name.position) ? result : NULL;
}

static const Term *variable_term(Checker *checker, const Binding *variable, WeftPosition position)
{
    Term *term = futhark_new_term(checker, TERM_VARIABLE, position, variable->type);
    term->variable = variable;
    return term;
}

static const Term *apply(Checker *checker, Name name, const Binding *binding, Terms arguments)
{
    if (!check_arity(checker, name, binding, arguments.count)) {
        return NULL;
    }
    if (binding->type) {
        return variable_term(checker, binding, name.position);
    }
    const Type *result = binding->primitive
                             ? primitive_result(checker, name, binding->primitive, arguments)
                             : function_result(checker, name, binding->function, arguments);
    if (!result) {
        return NULL;
    }
    Term *call = futhark_new_term(checker, TERM_CALL, name.position, result);
    call->operands = arguments;
    call->call.callee = binding;
    if (arguments.count > 0) {
        call->call.rank = futhark_rank(checker->arena, arguments.items[0]->type);
    }
    return call;
}

/* `a && b` is `if a then b else false`, and `a || b` is `if a then true else b`. */
static const Term *short_circuit(Checker *checker, const Term *call)
{
    bool is_or = call->call.callee->primitive->opcode == WEFT_OP_OR;
    Term *decided = futhark_new_term(checker, TERM_LITERAL, call->position, call->type);
    decided->literal.integer = is_or;
    const Term *right = call->operands.items[1];
    Term *branch = futhark_new_term(checker, TERM_IF, call->position, call->type);
    WEFT_PUSH(checker->arena, &branch->operands, call->operands.items[0]);
    WEFT_PUSH(checker->arena, &branch->operands, is_or ? decided : right);
    WEFT_PUSH(checker->arena, &branch->operands, is_or ? right : decided);
    return branch;
}

const Term *futhark_check_application(Checker *checker, const Expression *expression)
{
    const Binding *binding = look_up_value(checker, expression->name);
    Terms arguments = {0};
    if (!binding || !futhark_check_operands(checker, expression->operands, &arguments)) {
        return NULL;
    }
    const Term *term = apply(checker, expression->name, binding, arguments);
    if (term && binding->primitive && binding->primitive->kind == PRIMITIVE_SHORT_CIRCUIT) {
        return short_circuit(checker, term);
    }
    return term;
}

const Term *futhark_check_negation(Checker *checker, const Expression *expression)
{
    Terms operands = {0};
    if (!futhark_check_operands(checker, expression->operands, &operands)) {
        return NULL;
    }
    const Binding *negate = weft_scope_find(checker->intrinsics->members, SPACE_VALUE,
                                            weft_intern(checker->context, "negate"));
    return apply(checker, (Name){.position = expression->position, .text = "-"}, negate, operands);
}

/* A pattern of one variable that the source has no name for. */
static const Pattern *hidden_pattern(Checker *checker, WeftPosition position, const Type *type)
{
    Pattern *pattern = WEFT_NEW(checker->arena, Pattern);
    pattern->kind = PATTERN_VARIABLE;
    pattern->position = position;
    pattern->type = futhark_plain_type(checker->arena, type);
    pattern->variable = futhark_new_variable(checker, (Name){.position = position}, pattern->type);
    return pattern;
}

/* Gives the lambda parameters of these types, and appends them to `terms`. */
static void add_parameters(Checker *checker, Function *lambda, Types types, Terms *terms)
{
    for (size_t i = 0; i < types.count; i++) {
        const Pattern *pattern = hidden_pattern(checker, lambda->position, types.items[i]);
        WEFT_PUSH(checker->arena, &lambda->parameters, pattern);
        WEFT_PUSH(checker->arena, &lambda->parameter_types, pattern->type);
        WEFT_PUSH(checker->arena, terms,
                  variable_term(checker, pattern->variable, lambda->position));
    }
}

static bool add_fixed_arguments(Checker *checker, Function *lambda, Expressions expressions,
                                Terms *terms)
{
    for (size_t i = 0; i < expressions.count; i++) {
        Let let = {.value = futhark_check_expression(checker, expressions.items[i])};
        if (!let.value) {
            return false;
        }
        let.pattern = hidden_pattern(checker, let.value->position, let.value->type);
        WEFT_PUSH(checker->arena, &lambda->fixed, let);
        WEFT_PUSH(checker->arena, terms,
                  variable_term(checker, let.pattern->variable, let.value->position));
    }
    return true;
}

/* A name, a partial application or a section. */
static const Term *check_partial_call(Checker *checker, const Expression *expression,
                                      Function *lambda, Types types)
{
    const Binding *binding = look_up_value(checker, expression->name);
    if (!binding) {
        return NULL;
    }
    bool fixes_right = expression->kind == EXPRESSION_RIGHT_SECTION;
    Terms arguments = {0};
    if (fixes_right) {
        add_parameters(checker, lambda, types, &arguments);
    }
    if (!add_fixed_arguments(checker, lambda, expression->operands, &arguments)) {
        return NULL;
    }
    if (!fixes_right) {
        add_parameters(checker, lambda, types, &arguments);
    }
    const Term *call = apply(checker, expression->name, binding, arguments);
    /* The lambda consumes what the function does. */
    size_t first = fixes_right ? 0 : lambda->fixed.count;
    for (size_t i = 0; call && binding->function && i < types.count; i++) {
        lambda->parameter_types.items[i] = binding->function->parameter_types.items[first + i];
    }
    return call;
}

static bool check_parameter_count(Checker *checker, const Expression *function, size_t count,
                                  Types arguments, const char *keyword)
{
    return count == arguments.count ||
           weft_error(checker->context, function->position,
                      "expected a function of %zu parameter%s for this `%s`, found one of %zu",
                      arguments.count, plural(arguments.count), keyword, count);
}

Function *futhark_check_function_argument(Checker *checker, const Expression *expression,
                                          Types arguments, const char *keyword)
{
    if (expression->kind == EXPRESSION_LAMBDA) {
        size_t count = expression->lambda->parameters.count;
        return check_parameter_count(checker, expression, count, arguments, keyword)
                   ? futhark_check_function(checker, FUNCTION_LAMBDA, expression->lambda, arguments)
                   : NULL;
    }
    Function *lambda =
        futhark_new_function(checker, FUNCTION_LAMBDA, (Name){.position = expression->position});
    if (expression->kind == EXPRESSION_APPLY || expression->kind == EXPRESSION_SECTION ||
        expression->kind == EXPRESSION_RIGHT_SECTION) {
        lambda->body = check_partial_call(checker, expression, lambda, arguments);
    } else if (expression->kind != EXPRESSION_PROJECT || expression->operands.count > 0) {
        futhark_fail(checker, expression->position,
                     "expected a function for `%s`: a name, a lambda, a section or a partial "
                     "application",
                     keyword);
    } else if (check_parameter_count(checker, expression, 1, arguments, keyword)) {
        Terms records = {0};
        add_parameters(checker, lambda, arguments, &records);
        assert(records.count == 1);
        lambda->body = futhark_project(checker, records.items[0], expression->name);
    }
    if (!lambda->body) {
        return NULL;
    }
    lambda->result = futhark_plain_type(checker->arena, lambda->body->type);
    return lambda;
}
