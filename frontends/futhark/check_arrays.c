/* Checking array literals, ranges, indexing, updates and the built-in forms. */
#include "frontends/futhark/checker.h"

bool futhark_expect_array(Checker *checker, const Term *term, size_t rank, const char *what)
{
    if (futhark_rank(checker->arena, term->type) >= rank) {
        return true;
    }
    const char *expected =
        rank == 1 ? "an array"
                  : weft_format(checker->arena, "an array of at least %zu dimensions", rank);
    return weft_error(checker->context, term->position, "expected %s for %s, found %s", expected,
                      what, futhark_show_type(checker, term->type));
}

/* Whether the terms from the second on have the type of the first. */
static bool expect_same_types(Checker *checker, Terms terms, const char *what)
{
    for (size_t i = 1; i < terms.count; i++) {
        if (!futhark_expect_type(checker, terms.items[i]->position, terms.items[0]->type,
                                 terms.items[i]->type, what)) {
            return false;
        }
    }
    return true;
}

static bool expect_integer(Checker *checker, WeftPosition position, const Type *type,
                           const char *what)
{
    const WeftType *scalar = futhark_as_scalar(checker->arena, type);
    return (scalar && weft_is_integer(scalar)) ||
           weft_error(checker->context, position, "expected an integer for %s, found %s", what,
                      futhark_show_type(checker, type));
}

static bool expect_i32(Checker *checker, WeftPosition position, const Type *type, const char *what)
{
    return futhark_expect_type(checker, position, futhark_scalar_type(WEFT_I32), type, what);
}

/* An array whose elements have the type that all the operands share. */
static Term *check_elements(Checker *checker, TermKind kind, const Expression *expression,
                            const char *what)
{
    Term *term = futhark_new_term(checker, kind, expression->position, NULL);
    if (!futhark_check_operands(checker, expression->operands, &term->operands) ||
        !expect_same_types(checker, term->operands, what)) {
        return NULL;
    }
    term->type = futhark_array_type(checker->arena, term->operands.items[0]->type, 1);
    return term;
}

static bool are_literals_of_one_type(Expressions elements)
{
    for (size_t i = 0; i < elements.count; i++) {
        if (elements.items[i]->kind != EXPRESSION_LITERAL ||
            elements.items[i]->literal.type != elements.items[0]->literal.type) {
            return false;
        }
    }
    return true;
}

/* A table may have a million numbers, so they do not get a term each. */
static const Term *check_table(Checker *checker, const Expression *expression)
{
    Expressions elements = expression->operands;
    const Type *element = futhark_scalar_type(elements.items[0]->literal.type);
    Term *term = futhark_new_term(checker, TERM_DATA, expression->position,
                                  futhark_array_type(checker->arena, element, 1));
    term->data = (WeftScalars){WEFT_NEW_ARRAY(checker->arena, WeftScalar, elements.count),
                               elements.count, elements.count};
    for (size_t i = 0; i < elements.count; i++) {
        term->data.items[i] = elements.items[i]->literal.value;
    }
    return term;
}

const Term *futhark_check_array(Checker *checker, const Expression *expression)
{
    if (are_literals_of_one_type(expression->operands)) {
        return check_table(checker, expression);
    }
    return check_elements(checker, TERM_ARRAY, expression, "this element, as for the first");
}

const Term *futhark_check_range(Checker *checker, const Expression *expression)
{
    Term *term =
        check_elements(checker, TERM_RANGE, expression, "this part of the range, as for its start");
    if (!term || !expect_integer(checker, term->position, term->type->row, "a range")) {
        return NULL;
    }
    term->range_end = expression->range_end;
    return term;
}

static bool check_index_part(Checker *checker, const Expression *expression, const Term **term)
{
    if (!expression) {
        return true;
    }
    *term = futhark_check_expression(checker, expression);
    return *term && expect_i32(checker, (*term)->position, (*term)->type, "an index");
}

/* The type of what the indices select from the term's array. */
static const Type *check_indices(Checker *checker, IndexSyntaxes syntaxes, Term *term)
{
    const Term *array = term->operands.items[0];
    if (!futhark_expect_array(checker, array, syntaxes.count,
                              syntaxes.count == 1 ? "indexing" : "these indices")) {
        return NULL;
    }
    size_t slice_count = 0;
    for (size_t i = 0; i < syntaxes.count; i++) {
        IndexSyntax syntax = syntaxes.items[i];
        Index index = {.is_slice = syntax.is_slice};
        if (!check_index_part(checker, syntax.start, &index.start) ||
            !check_index_part(checker, syntax.end, &index.end) ||
            !check_index_part(checker, syntax.stride, &index.stride)) {
            return NULL;
        }
        slice_count += index.is_slice;
        WEFT_PUSH(checker->arena, &term->access.indices, index);
    }
    const Type *row = futhark_row_type(checker->arena, array->type, syntaxes.count);
    return futhark_array_type(checker->arena, row, slice_count);
}

const Term *futhark_check_access(Checker *checker, const Expression *expression)
{
    TermKind kind = expression->kind == EXPRESSION_INDEX ? TERM_INDEX : TERM_UPDATE;
    Term *term = futhark_new_term(checker, kind, expression->position, NULL);
    if (!futhark_check_operands(checker, expression->operands, &term->operands)) {
        return NULL;
    }
    const Type *selected = check_indices(checker, expression->indices, term);
    if (!selected) {
        return NULL;
    }
    if (kind == TERM_INDEX) {
        term->type = selected;
        return term;
    }
    term->type = term->operands.items[0]->type;
    term->access.may_read_array = expression->kind == EXPRESSION_LET_UPDATE;
    const Term *value = term->operands.items[1];
    bool fits =
        futhark_expect_type(checker, value->position, selected, value->type, "the value to store");
    return fits ? term : NULL;
}

/* The parts of a tuple, or else the one type. */
static Types tuple_parts(Checker *checker, const Type *type)
{
    type = futhark_resolve(checker->arena, type);
    Types parts = {0};
    for (size_t i = 0; futhark_is_tuple(type) && i < type->fields.count; i++) {
        WEFT_PUSH(checker->arena, &parts, type->fields.items[i].type);
    }
    if (parts.count == 0) {
        WEFT_PUSH(checker->arena, &parts, type);
    }
    return parts;
}

static const Type *repeated_tuple(Checker *checker, const Type *part, size_t count)
{
    Types parts = {0};
    while (parts.count < count) {
        WEFT_PUSH(checker->arena, &parts, part);
    }
    return futhark_tuple_type(checker->context, parts);
}

/* Futhark 0.1.0 lets `reshape` take a tuple of arrays that have the new shape's rank already. */
static bool reshapes_each_part(Checker *checker, Terms operands)
{
    const Type *type = operands.items[1]->type;
    size_t rank = tuple_parts(checker, operands.items[0]->type).count;
    bool fits = type->kind == TYPE_RECORD && type->fields.count > 0;
    for (size_t i = 0; fits && i < type->fields.count; i++) {
        fits = futhark_rank(checker->arena, type->fields.items[i].type) == rank;
    }
    return fits;
}

static const Type *check_reshape(Checker *checker, Terms operands, Form *form)
{
    Types extents = tuple_parts(checker, operands.items[0]->type);
    for (size_t i = 0; i < extents.count; i++) {
        if (!expect_integer(checker, operands.items[0]->position, extents.items[i], "a size")) {
            return NULL;
        }
    }
    const Type *array = operands.items[1]->type;
    if (reshapes_each_part(checker, operands)) {
        form->rank = extents.count;
        return array;
    }
    form->rank = futhark_rank(checker->arena, array);
    return futhark_array_type(checker->arena, futhark_row_type(checker->arena, array, form->rank),
                              extents.count);
}

static const Type *check_rearrange(Checker *checker, const Term *term, Axes permutation)
{
    const Type *array = term->operands.items[0]->type;
    size_t rank = futhark_rank(checker->arena, array);
    bool *taken = WEFT_NEW_ARRAY(checker->arena, bool, rank);
    bool is_valid = permutation.count == rank;
    for (size_t i = 0; is_valid && i < rank; i++) {
        size_t axis = permutation.items[i];
        is_valid = axis < rank && !taken[axis];
        taken[is_valid ? axis : 0] = true;
    }
    if (!is_valid) {
        return futhark_fail(checker, term->position,
                            "expected a permutation of the dimensions 0 to %zu of %s", rank - 1,
                            futhark_show_type(checker, array));
    }
    return array;
}

static const Type *check_split(Checker *checker, Terms operands)
{
    Types points = tuple_parts(checker, operands.items[0]->type);
    for (size_t i = 0; i < points.count; i++) {
        if (!expect_i32(checker, operands.items[0]->position, points.items[i], "a split point")) {
            return NULL;
        }
    }
    return repeated_tuple(checker, operands.items[1]->type, points.count + 1);
}

static Types row_types(Checker *checker, Terms arrays, size_t depth)
{
    Types rows = {0};
    for (size_t i = 0; i < arrays.count; i++) {
        WEFT_PUSH(checker->arena, &rows,
                  futhark_row_type(checker->arena, arrays.items[i]->type, depth));
    }
    return rows;
}

static const Type *check_unzip(Checker *checker, const Term *array)
{
    size_t rank = futhark_rank(checker->arena, array->type);
    const Type *element = futhark_row_type(checker->arena, array->type, rank);
    if (!futhark_is_tuple(element) || element->fields.count == 0) {
        return futhark_fail(checker, array->position,
                            "expected an array of tuples for `unzip`, found %s",
                            futhark_show_type(checker, array->type));
    }
    Types parts = tuple_parts(checker, element);
    for (size_t i = 0; i < parts.count; i++) {
        parts.items[i] = futhark_array_type(checker->arena, parts.items[i], rank);
    }
    return futhark_tuple_type(checker->context, parts);
}

/* Checks one of the form's functions, and gives its result, which must be `expected` if given. */
static const Type *check_applied(Checker *checker, Form *form, size_t index, Types arguments,
                                 const Type *expected)
{
    const char *keyword = form->syntax->keyword;
    Function *function = futhark_check_function_argument(
        checker, form->syntax->functions.items[index], arguments, keyword);
    if (!function) {
        return NULL;
    }
    form->functions.items[index] = function;
    if (expected &&
        !futhark_expect_type(
            checker, function->position, expected, function->result,
            weft_format(checker->arena, "the result of the function given to `%s`", keyword))) {
        return NULL;
    }
    return function->result;
}

static const Type *check_operator(Checker *checker, Form *form, const Type *total)
{
    const Type *both[] = {total, total};
    return check_applied(checker, form, 0, (Types){both, WEFT_COUNT(both), 0}, total);
}

static const Type *check_fold(Checker *checker, Terms operands, Form *form)
{
    const Term *neutral = operands.items[0];
    const Type *array = operands.items[1]->type;
    const Type *row = futhark_row_type(checker->arena, array, 1);
    if (!futhark_expect_type(checker, neutral->position, row, neutral->type,
                             "the neutral element, as for the array's elements") ||
        !check_operator(checker, form, row)) {
        return NULL;
    }
    return form->syntax->kind == FORM_SCAN ? array : row;
}

static const Type *check_selection(Checker *checker, Terms operands, Form *form)
{
    Types rows = row_types(checker, operands, 1);
    for (size_t i = 0; i < form->functions.count; i++) {
        if (!check_applied(checker, form, i, rows, futhark_scalar_type(WEFT_BOOL))) {
            return NULL;
        }
    }
    const Type *array = operands.items[0]->type;
    if (form->syntax->kind == FORM_FILTER) {
        return array;
    }
    return repeated_tuple(checker, array, form->functions.count + 1);
}

static const Type *check_stream(Checker *checker, Terms operands, Form *form)
{
    size_t last = form->functions.count - 1;
    const Type *result = check_applied(checker, form, last, row_types(checker, operands, 0), NULL);
    if (result && form->syntax->kind == FORM_STREAM_REDUCE) {
        return check_operator(checker, form, result);
    }
    if (result && futhark_rank(checker->arena, result) == 0) {
        return futhark_fail(checker, form->functions.items[last]->position,
                            "expected an array for the result of the function given to `%s`, "
                            "found %s",
                            form->syntax->keyword, futhark_show_type(checker, result));
    }
    return result;
}

/* The operands that should be arrays are known to be so. */
static const Type *form_type(Checker *checker, const Term *term, Form *form)
{
    Terms operands = term->operands;
    const Term *first = operands.items[0];
    size_t depth = form->syntax->axis + 1;
    switch (form->syntax->kind) {
    case FORM_RESHAPE:
        return check_reshape(checker, operands, form);
    case FORM_REARRANGE:
        return check_rearrange(checker, term, form->syntax->permutation);
    case FORM_ROTATE:
        return expect_i32(checker, first->position, first->type, "the amount to rotate by")
                   ? operands.items[1]->type
                   : NULL;
    case FORM_SPLIT:
        return check_split(checker, operands);
    case FORM_CONCAT:
        return expect_same_types(checker, operands, "this array, as for the first") ? first->type
                                                                                    : NULL;
    case FORM_ZIP:
        return futhark_array_type(
            checker->arena,
            futhark_tuple_type(checker->context, row_types(checker, operands, depth)), depth);
    case FORM_UNZIP:
        return check_unzip(checker, first);
    case FORM_MAP: {
        const Type *row = check_applied(checker, form, 0, row_types(checker, operands, 1), NULL);
        return row ? futhark_array_type(checker->arena, row, 1) : NULL;
    }
    case FORM_REDUCE:
    case FORM_SCAN:
        return check_fold(checker, operands, form);
    case FORM_FILTER:
    case FORM_PARTITION:
        return check_selection(checker, operands, form);
    case FORM_STREAM_MAP:
    case FORM_STREAM_REDUCE:
        break;
    }
    return check_stream(checker, operands, form);
}

static size_t first_array_operand(FormKind kind)
{
    return kind == FORM_RESHAPE || kind == FORM_ROTATE || kind == FORM_SPLIT ||
           kind == FORM_REDUCE || kind == FORM_SCAN;
}

const Term *futhark_check_form(Checker *checker, const Expression *expression)
{
    const FormSyntax *syntax = expression->form;
    Term *term = futhark_new_term(checker, TERM_FORM, expression->position, NULL);
    if (!futhark_check_operands(checker, expression->operands, &term->operands)) {
        return NULL;
    }
    const char *what = weft_format(checker->arena, "`%s`", syntax->keyword);
    bool takes_tuple = syntax->kind == FORM_RESHAPE && reshapes_each_part(checker, term->operands);
    for (size_t i = first_array_operand(syntax->kind); !takes_tuple && i < term->operands.count;
         i++) {
        if (!futhark_expect_array(checker, term->operands.items[i], syntax->axis + 1, what)) {
            return NULL;
        }
    }
    size_t count = syntax->functions.count;
    if (syntax->kind == FORM_PARTITION && count == 0) {
        return futhark_fail(checker, term->position, "`partition` needs at least one function");
    }
    Form *form = WEFT_NEW(checker->arena, Form);
    form->syntax = syntax;
    form->functions = (Functions){WEFT_NEW_ARRAY(checker->arena, Function *, count), count, count};
    term->form = form;
    term->type = form_type(checker, term, form);
    return term->type ? term : NULL;
}
