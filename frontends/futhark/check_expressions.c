/* Checking expressions: records, control flow, and the dispatch to the files for the rest. */
#include "frontends/common/suggest.h"
#include "frontends/futhark/checker.h"

Term *futhark_new_term(Checker *checker, TermKind kind, WeftPosition position, const Type *type)
{
    Term *term = WEFT_NEW(checker->arena, Term);
    term->kind = kind;
    term->position = position;
    term->type = type;
    return term;
}

bool futhark_check_operands(Checker *checker, Expressions expressions, Terms *terms)
{
    for (size_t i = 0; i < expressions.count; i++) {
        const Term *term = futhark_check_expression(checker, expressions.items[i]);
        if (!term) {
            return false;
        }
        WEFT_PUSH(checker->arena, terms, term);
    }
    return true;
}

/* A term with the expression's operands, and as yet the type of the last. */
static Term *check_compound(Checker *checker, TermKind kind, const Expression *expression)
{
    Term *term = futhark_new_term(checker, kind, expression->position, NULL);
    if (!futhark_check_operands(checker, expression->operands, &term->operands)) {
        return NULL;
    }
    if (term->operands.count > 0) {
        term->type = term->operands.items[term->operands.count - 1]->type;
    }
    return term;
}

static const Term *check_literal(Checker *checker, const Expression *expression)
{
    Term *term = futhark_new_term(checker, TERM_LITERAL, expression->position,
                                  futhark_scalar_type(expression->literal.type));
    term->literal = expression->literal.value;
    return term;
}

static const Term *check_string(Checker *checker, const Expression *expression)
{
    const Type *character = futhark_scalar_type(expression->string.type);
    Term *term = futhark_new_term(checker, TERM_DATA, expression->position,
                                  futhark_array_type(checker->arena, character, 1));
    term->data = expression->string.characters;
    return term;
}

static const Term *check_empty(Checker *checker, const Expression *expression)
{
    const Type *row = futhark_check_type(checker, expression->type);
    if (!row) {
        return NULL;
    }
    return futhark_new_term(checker, TERM_EMPTY, expression->position,
                            futhark_array_type(checker->arena, row, 1));
}

/* Every field that a record expression gives, those that later ones replace too. */
typedef struct {
    Names names;
    Types types;
    FieldSources sources;
} GivenFields;

static void give_field(Checker *checker, GivenFields *given, Field field, FieldSource source)
{
    WEFT_PUSH(checker->arena, &given->names, (Name){.text = field.name});
    WEFT_PUSH(checker->arena, &given->types, field.type);
    WEFT_PUSH(checker->arena, &given->sources, source);
}

static bool gather_fields(Checker *checker, Names names, Terms values, GivenFields *given)
{
    for (size_t i = 0; i < values.count; i++) {
        const Type *type = futhark_resolve(checker->arena, values.items[i]->type);
        if (names.items[i].text) {
            give_field(checker, given, (Field){names.items[i].text, type},
                       (FieldSource){.operand = i});
            continue;
        }
        if (type->kind != TYPE_RECORD) {
            return weft_error(checker->context, values.items[i]->position,
                              "expected `field = value`, or a record to splice in, found %s",
                              futhark_show_type(checker, type));
        }
        for (size_t field = 0; field < type->fields.count; field++) {
            give_field(checker, given, type->fields.items[field], (FieldSource){i, true, field});
        }
    }
    return true;
}

static const Term *check_record(Checker *checker, const Expression *expression)
{
    Term *term = check_compound(checker, TERM_RECORD, expression);
    GivenFields given = {0};
    if (!term || !gather_fields(checker, expression->fields, term->operands, &given)) {
        return NULL;
    }
    const size_t *order = futhark_sort_fields(checker->arena, given.names);
    Fields fields = {0};
    for (size_t i = 0; i < given.names.count; i++) {
        Field field = {given.names.items[order[i]].text, given.types.items[order[i]]};
        if (i + 1 == given.names.count || given.names.items[order[i + 1]].text != field.name) {
            WEFT_PUSH(checker->arena, &fields, field);
            WEFT_PUSH(checker->arena, &term->sources, given.sources.items[order[i]]);
        }
    }
    term->type = futhark_record_type(checker->arena, fields);
    return term;
}

const Term *futhark_project(Checker *checker, const Term *record, Name field)
{
    const Type *type = futhark_resolve(checker->arena, record->type);
    size_t index = futhark_find_field(type, field.text);
    if (index == type->fields.count) {
        WeftSuggestion suggestion = {.wanted = field.text};
        for (size_t i = 0; i < type->fields.count; i++) {
            weft_suggestion_consider(&suggestion, type->fields.items[i].name);
        }
        return futhark_fail(checker, field.position, "%s has no field `%s`%s",
                            futhark_show_type(checker, type), field.text,
                            weft_suggestion_text(checker->arena, &suggestion));
    }
    Term *term =
        futhark_new_term(checker, TERM_PROJECT, field.position, type->fields.items[index].type);
    WEFT_PUSH(checker->arena, &term->operands, record);
    term->field = index;
    return term;
}

static const Term *reject_function(Checker *checker, const Expression *expression)
{
    return futhark_fail(checker, expression->position,
                        "a function is not a value: it can only be given to a built-in form such "
                        "as `map`");
}

static const Term *check_projection(Checker *checker, const Expression *expression)
{
    if (expression->operands.count == 0) {
        return reject_function(checker, expression);
    }
    const Term *record = futhark_check_expression(checker, expression->operands.items[0]);
    return record ? futhark_project(checker, record, expression->name) : NULL;
}

static const Term *check_ascription(Checker *checker, const Expression *expression)
{
    Term *term = check_compound(checker, TERM_ASCRIBE, expression);
    const Type *declared = term ? futhark_check_type(checker, expression->type) : NULL;
    if (!declared ||
        !futhark_expect_type(checker, term->position, declared, term->type, "this ascription")) {
        return NULL;
    }
    term->type = declared;
    return term;
}

static bool expect_condition(Checker *checker, const Term *condition)
{
    return futhark_expect_type(checker, condition->position, futhark_scalar_type(WEFT_BOOL),
                               condition->type, "a condition");
}

static const Term *check_if(Checker *checker, const Expression *expression)
{
    const Term *term = check_compound(checker, TERM_IF, expression);
    if (!term || !expect_condition(checker, term->operands.items[0])) {
        return NULL;
    }
    const Term *otherwise = term->operands.items[2];
    bool agree = futhark_expect_type(checker, otherwise->position, term->operands.items[1]->type,
                                     otherwise->type, "the `else` branch, as for `then`");
    return agree ? term : NULL;
}

static bool check_one_let(Checker *checker, const LetSyntax *syntax, Let *let)
{
    if (!syntax->function) {
        let->value = futhark_check_expression(checker, syntax->value);
        return let->value && futhark_check_binding(checker, syntax, let->value->type, let);
    }
    let->function = futhark_check_function(checker, FUNCTION_LOCAL, syntax->function, (Types){0});
    if (let->function) {
        weft_scope_define(checker->scope, SPACE_VALUE, let->function->name,
                          futhark_function_binding(checker, let->function));
    }
    return let->function != NULL;
}

static const Term *check_let(Checker *checker, const Expression *expression)
{
    WeftScope *outer = futhark_push_scope(checker);
    Lets lets = {0};
    for (size_t i = 0; i < expression->lets.count; i++) {
        Let let = {0};
        if (!check_one_let(checker, &expression->lets.items[i], &let)) {
            return NULL;
        }
        WEFT_PUSH(checker->arena, &lets, let);
    }
    Term *term = check_compound(checker, TERM_LET, expression);
    if (term) {
        term->lets = lets;
    }
    checker->scope = outer;
    return term;
}

/* The type of what a `for` binds, given its limit. */
static const Type *loop_element_type(Checker *checker, const Loop *loop)
{
    const Type *type = loop->limit->type;
    if (loop->form == LOOP_EACH) {
        return futhark_expect_array(checker, loop->limit, 1, "`for ... in`")
                   ? futhark_row_type(checker->arena, type, 1)
                   : NULL;
    }
    const WeftType *scalar = futhark_as_scalar(checker->arena, type);
    if (!scalar || !weft_is_signed(scalar)) {
        return futhark_fail(checker, loop->limit->position,
                            "expected a signed integer for the bound of a loop, found %s",
                            futhark_show_type(checker, type));
    }
    return type;
}

/* The limit of a `for` is outside the scope of the loop's pattern, and that of `while` inside. */
static bool check_loop_head(Checker *checker, const LoopSyntax *syntax, Loop *loop)
{
    const Type *carried = loop->start.value->type;
    if (syntax->form == LOOP_WHILE) {
        if (!futhark_check_binding(checker, &syntax->start, carried, &loop->start)) {
            return false;
        }
        loop->limit = futhark_check_expression(checker, syntax->limit);
        return loop->limit && expect_condition(checker, loop->limit);
    }
    loop->limit = futhark_check_expression(checker, syntax->limit);
    const Type *type = loop->limit ? loop_element_type(checker, loop) : NULL;
    Let element = {0};
    if (!type || !futhark_check_binding(checker, &syntax->start, carried, &loop->start) ||
        !futhark_check_binding(checker, &(LetSyntax){.pattern = syntax->element}, type, &element)) {
        return false;
    }
    loop->element = element.pattern;
    return true;
}

static const Term *check_loop(Checker *checker, const Expression *expression)
{
    const LoopSyntax *syntax = expression->loop;
    Loop *loop = WEFT_NEW(checker->arena, Loop);
    loop->form = syntax->form;
    loop->start.value = futhark_check_expression(checker, syntax->start.value);
    WeftScope *outer = futhark_push_scope(checker);
    if (!loop->start.value || !check_loop_head(checker, syntax, loop)) {
        return NULL;
    }
    loop->body = futhark_check_expression(checker, syntax->body);
    checker->scope = outer;
    const Type *type = loop->start.value->type;
    if (!loop->body || !futhark_expect_type(checker, loop->body->position, type, loop->body->type,
                                            "the body of the loop, as for its initial value")) {
        return NULL;
    }
    Term *term = futhark_new_term(checker, TERM_LOOP, expression->position, type);
    term->loop = loop;
    return term;
}

static const Term *check_unsafe(Checker *checker, const Expression *expression)
{
    bool was_unsafe = checker->is_unsafe;
    checker->is_unsafe = true;
    const Term *term = check_compound(checker, TERM_UNSAFE, expression);
    checker->is_unsafe = was_unsafe;
    return term;
}

static const Term *check_local_open(Checker *checker, const Expression *expression)
{
    const Module *module = futhark_look_up(checker, checker->scope, SPACE_MODULE, expression->name);
    if (!module) {
        return NULL;
    }
    if (!module->members) {
        return futhark_fail(checker, expression->position, "a parametric module cannot be opened");
    }
    WeftScope *outer = futhark_push_scope(checker);
    weft_scope_include(checker->scope, module->members);
    const Term *body = futhark_check_expression(checker, expression->operands.items[0]);
    checker->scope = outer;
    return body;
}

static const Term *check_by_kind(Checker *checker, const Expression *expression)
{
    switch (expression->kind) {
    case EXPRESSION_LITERAL:
        return check_literal(checker, expression);
    case EXPRESSION_STRING:
        return check_string(checker, expression);
    case EXPRESSION_EMPTY:
        return check_empty(checker, expression);
    case EXPRESSION_APPLY:
    case EXPRESSION_BINARY:
        return futhark_check_application(checker, expression);
    case EXPRESSION_NEGATE:
        return futhark_check_negation(checker, expression);
    case EXPRESSION_RECORD:
        return check_record(checker, expression);
    case EXPRESSION_PROJECT:
        return check_projection(checker, expression);
    case EXPRESSION_ARRAY:
        return futhark_check_array(checker, expression);
    case EXPRESSION_RANGE:
        return futhark_check_range(checker, expression);
    case EXPRESSION_INDEX:
    case EXPRESSION_UPDATE:
    case EXPRESSION_LET_UPDATE:
        return futhark_check_access(checker, expression);
    case EXPRESSION_ASCRIBE:
        return check_ascription(checker, expression);
    case EXPRESSION_IF:
        return check_if(checker, expression);
    case EXPRESSION_LET:
        return check_let(checker, expression);
    case EXPRESSION_LOOP:
        return check_loop(checker, expression);
    case EXPRESSION_UNSAFE:
        return check_unsafe(checker, expression);
    case EXPRESSION_LOCAL_OPEN:
        return check_local_open(checker, expression);
    case EXPRESSION_FORM:
        return futhark_check_form(checker, expression);
    case EXPRESSION_LAMBDA:
    case EXPRESSION_SECTION:
    case EXPRESSION_RIGHT_SECTION:
        break;
    }
    return reject_function(checker, expression);
}

const Term *futhark_check_expression(Checker *checker, const Expression *expression)
{
    bool is_repeated = checker->is_rechecking && expression->kind != EXPRESSION_LITERAL;
    if ((is_repeated && !futhark_count_module_work(checker, expression->position)) ||
        !futhark_enter(checker, expression->position)) {
        return NULL;
    }
    const Term *term = check_by_kind(checker, expression);
    futhark_leave(checker);
    return term && futhark_check_type_limits(checker, term->type, term->position) ? term : NULL;
}
