/* Comparing types, and finding the type arguments of a call. */
#include "frontends/futhark/term.h"

TypeArguments futhark_blank_arguments(WeftArena *arena, TypeParameters parameters)
{
    return (TypeArguments){WEFT_NEW_ARRAY(arena, TypeArgument, parameters.count), parameters.count,
                           parameters.count};
}

static bool unify_named(WeftArena *arena, const Type *declared, const Type *actual,
                        TypeParameters parameters, TypeArguments arguments)
{
    for (size_t i = 0; i < parameters.count; i++) {
        if (parameters.items[i].type != declared->name) {
            continue;
        }
        if (arguments.items[i].type) {
            return futhark_types_equal(arena, arguments.items[i].type, actual);
        }
        arguments.items[i].type = futhark_plain_type(arena, actual);
        return true;
    }
    if (declared->name != actual->name) {
        return false;
    }
    for (size_t i = 0; i < declared->arguments.count; i++) {
        const Type *argument = declared->arguments.items[i].type;
        if (argument && !futhark_unify(arena, argument, actual->arguments.items[i].type, parameters,
                                       arguments)) {
            return false;
        }
    }
    return true;
}

bool futhark_unify(WeftArena *arena, const Type *declared, const Type *actual,
                   TypeParameters parameters, TypeArguments arguments)
{
    declared = futhark_resolve(arena, declared);
    actual = futhark_resolve(arena, actual);
    if (declared->kind == TYPE_NAMED) {
        return unify_named(arena, declared, actual, parameters, arguments);
    }
    if (declared->kind != actual->kind || declared->fields.count != actual->fields.count) {
        return false;
    }
    if (declared->kind == TYPE_ARRAY) {
        return futhark_unify(arena, declared->row, actual->row, parameters, arguments);
    }
    for (size_t i = 0; i < declared->fields.count; i++) {
        Field wanted = declared->fields.items[i];
        Field found = actual->fields.items[i];
        if (wanted.name != found.name ||
            !futhark_unify(arena, wanted.type, found.type, parameters, arguments)) {
            return false;
        }
    }
    return declared->scalar == actual->scalar;
}

bool futhark_types_equal(WeftArena *arena, const Type *first, const Type *second)
{
    return first == second ||
           futhark_unify(arena, first, second, (TypeParameters){0}, (TypeArguments){0});
}

static bool size_is(Size size, TypeParameter parameter)
{
    return size.kind == SIZE_VARIABLE && size.variable == parameter.size;
}

bool futhark_type_mentions(const Type *type, TypeParameter parameter)
{
    if (type->kind == TYPE_ARRAY) {
        return size_is(type->size, parameter) || futhark_type_mentions(type->row, parameter);
    }
    for (size_t i = 0; i < type->fields.count; i++) {
        if (futhark_type_mentions(type->fields.items[i].type, parameter)) {
            return true;
        }
    }
    for (size_t i = 0; i < type->arguments.count; i++) {
        TypeArgument argument = type->arguments.items[i];
        if (argument.type ? futhark_type_mentions(argument.type, parameter)
                          : size_is(argument.size, parameter)) {
            return true;
        }
    }
    return type->kind == TYPE_NAMED && type->name == parameter.type;
}

const Binding *futhark_implementation(const Binding *binding)
{
    while (binding->implementation) {
        binding = binding->implementation;
    }
    return binding;
}

static bool size_agrees(Size first, Size second, SizeComparison comparison)
{
    if (first.kind != second.kind) {
        return comparison == SIZES_COMPATIBLE &&
               (first.kind == SIZE_ANY || second.kind == SIZE_ANY);
    }
    if (first.kind == SIZE_VARIABLE) {
        return futhark_implementation(first.variable) == futhark_implementation(second.variable);
    }
    return first.number == second.number;
}

bool futhark_sizes_agree(WeftArena *arena, const Type *first, const Type *second,
                         SizeComparison comparison)
{
    first = futhark_resolve(arena, first);
    second = futhark_resolve(arena, second);
    if (first->kind == TYPE_ARRAY) {
        return size_agrees(first->size, second->size, comparison) &&
               futhark_sizes_agree(arena, first->row, second->row, comparison);
    }
    for (size_t i = 0; i < first->fields.count; i++) {
        if (!futhark_sizes_agree(arena, first->fields.items[i].type, second->fields.items[i].type,
                                 comparison)) {
            return false;
        }
    }
    for (size_t i = 0; i < first->arguments.count; i++) {
        TypeArgument left = first->arguments.items[i];
        TypeArgument right = second->arguments.items[i];
        if (left.type ? !futhark_sizes_agree(arena, left.type, right.type, comparison)
                      : !size_agrees(left.size, right.size, comparison)) {
            return false;
        }
    }
    return true;
}
