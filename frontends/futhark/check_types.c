/* Turning the syntax of types into types. */
#include <stdlib.h>
#include <string.h>

#include "frontends/futhark/checker.h"

const char *futhark_show_type(Checker *checker, const Type *type)
{
    const Type *plain = futhark_plain_type(checker->arena, type);
    return weft_format(checker->arena, "`%s`", futhark_type_text(checker->arena, plain));
}

bool futhark_expect_type(Checker *checker, WeftPosition position, const Type *expected,
                         const Type *found, const char *what)
{
    if (futhark_types_equal(checker->arena, expected, found)) {
        return true;
    }
    const char *expected_text = futhark_show_type(checker, expected);
    const char *found_text = futhark_show_type(checker, found);
    bool look_alike = strcmp(expected_text, found_text) == 0;
    return weft_error(checker->context, position, "expected %s for %s, found %s%s", expected_text,
                      what, found_text, look_alike ? ", a different type of that name" : "");
}

bool futhark_check_type_limits(Checker *checker, const Type *type, WeftPosition position)
{
    const char *excess = futhark_type_excess(type);
    return !excess || weft_error(checker->context, position, "%s", excess);
}

typedef struct {
    const char *name;
    size_t place;
} PlacedField;

static int compare_placed_fields(const void *first, const void *second)
{
    const PlacedField *left = first;
    const PlacedField *right = second;
    int order = futhark_compare_fields(left->name, right->name);
    return order != 0 ? order : (left->place > right->place) - (left->place < right->place);
}

size_t *futhark_sort_fields(WeftArena *arena, Names fields)
{
    PlacedField *placed = WEFT_NEW_ARRAY(arena, PlacedField, fields.count);
    for (size_t i = 0; i < fields.count; i++) {
        placed[i] = (PlacedField){fields.items[i].text, i};
    }
    qsort(placed, fields.count, sizeof *placed, compare_placed_fields);
    size_t *order = WEFT_NEW_ARRAY(arena, size_t, fields.count);
    for (size_t i = 0; i < fields.count; i++) {
        order[i] = placed[i].place;
    }
    return order;
}

size_t *futhark_sort_distinct_fields(Checker *checker, Names fields)
{
    size_t *order = futhark_sort_fields(checker->arena, fields);
    for (size_t i = 1; i < fields.count; i++) {
        Name field = fields.items[order[i]];
        if (field.text == fields.items[order[i - 1]].text) {
            return futhark_fail(checker, field.position, "the field `%s` is given twice",
                                field.text);
        }
    }
    return order;
}

static bool check_size(Checker *checker, SizeSyntax syntax, Size *size)
{
    *size = (Size){syntax.kind, syntax.number, NULL};
    if (syntax.kind != SIZE_VARIABLE) {
        return true;
    }
    Name name = syntax.name;
    if (name.qualifiers.count == 0 && !weft_scope_find(checker->scope, SPACE_VALUE, name.text)) {
        const char *nearest = weft_scope_suggest(checker->scope, SPACE_VALUE, name.text);
        return weft_error(checker->context, name.position, "unknown size `%s`%s", name.text,
                          nearest[0] ? nearest
                                     : weft_format(checker->arena,
                                                   "; a size parameter is declared as `[%s]`, and "
                                                   "a sibling parameter cannot be a size",
                                                   name.text));
    }
    const Binding *binding = futhark_look_up(checker, checker->scope, SPACE_VALUE, name);
    if (!binding) {
        return false;
    }
    const Function *function = binding->function;
    const Type *type =
        function && function->parameters.count == 0 ? function->result : binding->type;
    if (!type) {
        return weft_error(checker->context, name.position,
                          "expected `i32` for a size, found the function `%s`", name.text);
    }
    size->variable = binding;
    return futhark_expect_type(checker, name.position, futhark_scalar_type(WEFT_I32), type,
                               "a size");
}

static bool check_type_argument(Checker *checker, const TypeSyntax *syntax, TypeParameter parameter,
                                TypeArgument *argument)
{
    bool is_size = syntax->kind == TYPE_SYNTAX_SIZE;
    if (is_size != (parameter.size != NULL)) {
        return weft_error(checker->context, syntax->position, "expected %s",
                          is_size ? "a type, found a size; an array type needs parentheses here"
                                  : "a size in brackets, found a type");
    }
    if (is_size) {
        return check_size(checker, syntax->size, &argument->size);
    }
    argument->type = futhark_check_type(checker, syntax);
    return argument->type != NULL;
}

static const Type *check_named_type(Checker *checker, const TypeSyntax *syntax)
{
    const TypeName *name = futhark_look_up(checker, checker->scope, SPACE_TYPE, syntax->name);
    if (!name) {
        return NULL;
    }
    size_t count = name->parameters.count;
    if (count != syntax->parts.count) {
        return futhark_fail(checker, syntax->position,
                            "the type `%s` takes %zu argument%s, but is given %zu",
                            futhark_name_text(checker, syntax->name), count, count == 1 ? "" : "s",
                            syntax->parts.count);
    }
    TypeArguments arguments = futhark_blank_arguments(checker->arena, name->parameters);
    for (size_t i = 0; i < count; i++) {
        if (!check_type_argument(checker, syntax->parts.items[i], name->parameters.items[i],
                                 &arguments.items[i])) {
            return NULL;
        }
    }
    return futhark_named_type(checker->arena, name, arguments);
}

static const Type *check_record_type(Checker *checker, const TypeSyntax *syntax)
{
    const size_t *order = futhark_sort_distinct_fields(checker, syntax->fields);
    if (!order) {
        return NULL;
    }
    Fields fields = {0};
    for (size_t i = 0; i < syntax->fields.count; i++) {
        Field field = {syntax->fields.items[order[i]].text,
                       futhark_check_type(checker, syntax->parts.items[order[i]])};
        if (!field.type) {
            return NULL;
        }
        WEFT_PUSH(checker->arena, &fields, field);
    }
    return futhark_record_type(checker->arena, fields);
}

static const Type *check_unique_type(Checker *checker, const TypeSyntax *syntax)
{
    const Type *type = futhark_check_type(checker, syntax->parts.items[0]);
    if (!type) {
        return NULL;
    }
    type = futhark_resolve(checker->arena, type);
    if (type->kind != TYPE_ARRAY) {
        return futhark_fail(checker, syntax->position,
                            "only an array can be unique, and %s is none",
                            futhark_show_type(checker, type));
    }
    return futhark_annotated_array(checker->arena, type->row, type->size, true);
}

static const Type *check_array_type(Checker *checker, const TypeSyntax *syntax)
{
    Size size;
    if (!check_size(checker, syntax->size, &size)) {
        return NULL;
    }
    const Type *row = futhark_check_type(checker, syntax->parts.items[0]);
    return row ? futhark_annotated_array(checker->arena, row, size, false) : NULL;
}

const Type *futhark_check_type(Checker *checker, const TypeSyntax *syntax)
{
    const Type *type = NULL;
    switch (syntax->kind) {
    case TYPE_SYNTAX_NAME:
        type = check_named_type(checker, syntax);
        break;
    case TYPE_SYNTAX_RECORD:
        type = check_record_type(checker, syntax);
        break;
    case TYPE_SYNTAX_UNIQUE:
        type = check_unique_type(checker, syntax);
        break;
    default:
        type = check_array_type(checker, syntax);
        break;
    }
    return type && futhark_check_type_limits(checker, type, syntax->position) ? type : NULL;
}

static TypeName *new_type_name(Checker *checker, Name name)
{
    TypeName *type = WEFT_NEW(checker->arena, TypeName);
    type->name = name.text;
    type->position = name.position;
    return type;
}

bool futhark_declare_type_parameters(Checker *checker, TypeParameterSyntaxes syntaxes,
                                     WeftScope *seen, TypeParameters *parameters)
{
    for (size_t i = 0; i < syntaxes.count; i++) {
        Name name = syntaxes.items[i].name;
        Space space = syntaxes.items[i].is_size ? SPACE_VALUE : SPACE_TYPE;
        if (!futhark_declare_once(checker, seen, space, name)) {
            return false;
        }
        TypeParameter parameter = {0};
        if (space == SPACE_VALUE) {
            Binding *size = futhark_new_variable(checker, name, futhark_scalar_type(WEFT_I32));
            weft_scope_define(checker->scope, SPACE_VALUE, name.text, size);
            parameter.size = size;
        } else {
            TypeName *type = new_type_name(checker, name);
            weft_scope_define(checker->scope, SPACE_TYPE, name.text, type);
            parameter.type = type;
        }
        WEFT_PUSH(checker->arena, parameters, parameter);
    }
    return true;
}

TypeName *futhark_check_type_declaration(Checker *checker, const Declaration *declaration)
{
    TypeName *name = new_type_name(checker, declaration->name);
    WeftScope *outer = futhark_push_scope(checker);
    bool is_valid =
        futhark_declare_type_parameters(checker, declaration->type_parameters,
                                        weft_scope_create(checker->arena, NULL), &name->parameters);
    if (is_valid && declaration->type) {
        name->definition = futhark_check_type(checker, declaration->type);
        name->is_abbreviation = true;
        is_valid = name->definition != NULL;
    }
    checker->scope = outer;
    return is_valid ? name : NULL;
}
