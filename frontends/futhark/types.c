/* Making types, taking them apart and writing them. Comparing them is in unify.c. */
#include "frontends/futhark/types.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/futhark/lexer.h"
#include "frontends/futhark/term.h"

enum {
    /* Nesting pairs doubles a type at each step, and every walk over it would follow suit. */
    HEAVIEST_TYPE = 10000,
};

const Type *futhark_scalar_type(WeftTypeKind kind)
{
#define SCALAR(id) [id] = {.kind = TYPE_SCALAR, .scalar = (id), .weight = 1, .leaf_count = 1 }
    static const Type scalars[] = {
        SCALAR(WEFT_BOOL), SCALAR(WEFT_I8),  SCALAR(WEFT_I16), SCALAR(WEFT_I32),
        SCALAR(WEFT_I64),  SCALAR(WEFT_U8),  SCALAR(WEFT_U16), SCALAR(WEFT_U32),
        SCALAR(WEFT_U64),  SCALAR(WEFT_F32), SCALAR(WEFT_F64),
    };
#undef SCALAR
    return &scalars[kind];
}

static Type *new_type(WeftArena *arena, TypeKind kind)
{
    Type *type = WEFT_NEW(arena, Type);
    type->kind = kind;
    type->weight = 1;
    return type;
}

static void account_for_part(Type *type, const Type *part)
{
    type->weight += part->weight;
    if (type->weight > HEAVIEST_TYPE) {
        type->weight = HEAVIEST_TYPE + 1;
    }
    type->deepest = part->deepest > type->deepest ? part->deepest : type->deepest;
    type->has_names |= part->has_names;
    type->has_annotations |= part->has_annotations;
}

const Type *futhark_annotated_array(WeftArena *arena, const Type *row, Size size, bool is_unique)
{
    Type *type = new_type(arena, TYPE_ARRAY);
    type->row = row;
    type->size = size;
    type->is_unique = is_unique;
    type->has_annotations = is_unique || size.kind != SIZE_ANY;
    type->leaf_count = row->leaf_count;
    account_for_part(type, row);
    type->deepest++;
    return type;
}

const Type *futhark_array_type(WeftArena *arena, const Type *row, size_t rank)
{
    for (size_t axis = 0; axis < rank; axis++) {
        row = futhark_annotated_array(arena, row, (Size){0}, false);
    }
    return row;
}

const Type *futhark_record_type(WeftArena *arena, Fields fields)
{
    Type *type = new_type(arena, TYPE_RECORD);
    type->fields = fields;
    type->leaf_count = fields.count == 0 ? 1 : 0;
    for (size_t i = 0; i < fields.count; i++) {
        account_for_part(type, fields.items[i].type);
        type->leaf_count += fields.items[i].type->leaf_count;
    }
    return type;
}

const Type *futhark_tuple_type(WeftContext *context, Types parts)
{
    Fields fields = {0};
    for (size_t i = 0; i < parts.count; i++) {
        Field field = {futhark_tuple_field(context, i), parts.items[i]};
        WEFT_PUSH(context->arena, &fields, field);
    }
    return futhark_record_type(context->arena, fields);
}

const Type *futhark_named_type(WeftArena *arena, const TypeName *name, TypeArguments arguments)
{
    if (name->is_abbreviation) {
        return futhark_substitute(arena, name->definition, name->parameters, arguments);
    }
    Type *type = new_type(arena, TYPE_NAMED);
    type->name = name;
    type->arguments = arguments;
    type->has_names = true;
    type->leaf_count = 1;
    for (size_t i = 0; i < arguments.count; i++) {
        if (arguments.items[i].type) {
            account_for_part(type, arguments.items[i].type);
        }
    }
    if (name->definition) {
        /* What the name hides is paid for too, since lowering expands it. */
        const Type *expanded = futhark_expand(arena, type);
        type->weight = 0;
        account_for_part(type, expanded);
    }
    return type;
}

const char *futhark_type_excess(const Type *type)
{
    if (type->weight > HEAVIEST_TYPE) {
        return "this type is too large: the limit is 10000 parts";
    }
    if (type->deepest > WEFT_MAX_RANK) {
        return "this array has too many dimensions: the limit is 32";
    }
    return NULL;
}

int futhark_compare_fields(const char *first, const char *second)
{
    if (weft_is_digit(first[0]) && weft_is_digit(second[0]) && strlen(first) != strlen(second)) {
        return strlen(first) < strlen(second) ? -1 : 1;
    }
    return strcmp(first, second);
}

size_t futhark_find_field(const Type *record, const char *name)
{
    size_t index = 0;
    while (index < record->fields.count && record->fields.items[index].name != name) {
        index++;
    }
    return index;
}

bool futhark_is_tuple(const Type *type)
{
    for (size_t i = 0; i < type->fields.count; i++) {
        if (strtoull(type->fields.items[i].name, NULL, 10) != i + 1) {
            return false;
        }
    }
    return type->kind == TYPE_RECORD;
}

static Size substitute_size(Size size, TypeParameters parameters, TypeArguments arguments)
{
    for (size_t i = 0; size.kind == SIZE_VARIABLE && i < parameters.count; i++) {
        if (parameters.items[i].size == size.variable) {
            return arguments.items[i].size;
        }
    }
    return size;
}

static const Type *substitute_named(WeftArena *arena, const Type *type, TypeParameters parameters,
                                    TypeArguments arguments)
{
    for (size_t i = 0; i < parameters.count; i++) {
        if (parameters.items[i].type == type->name && arguments.items[i].type) {
            return arguments.items[i].type;
        }
    }
    if (type->arguments.count == 0) {
        return type;
    }
    Type *copy = WEFT_NEW(arena, Type);
    *copy = *type;
    copy->arguments = (TypeArguments){0};
    for (size_t i = 0; i < type->arguments.count; i++) {
        TypeArgument argument = type->arguments.items[i];
        if (argument.type) {
            argument.type = futhark_substitute(arena, argument.type, parameters, arguments);
            size_t deepest = copy->deepest;
            account_for_part(copy, argument.type);
            copy->deepest = deepest;
        }
        argument.size = substitute_size(argument.size, parameters, arguments);
        WEFT_PUSH(arena, &copy->arguments, argument);
    }
    return copy;
}

const Type *futhark_substitute(WeftArena *arena, const Type *type, TypeParameters parameters,
                               TypeArguments arguments)
{
    if (parameters.count == 0 || (!type->has_names && !type->has_annotations)) {
        return type;
    }
    if (type->kind == TYPE_ARRAY) {
        return futhark_annotated_array(
            arena, futhark_substitute(arena, type->row, parameters, arguments),
            substitute_size(type->size, parameters, arguments), type->is_unique);
    }
    if (type->kind == TYPE_NAMED) {
        return substitute_named(arena, type, parameters, arguments);
    }
    Fields fields = {0};
    for (size_t i = 0; i < type->fields.count; i++) {
        Field field = type->fields.items[i];
        field.type = futhark_substitute(arena, field.type, parameters, arguments);
        WEFT_PUSH(arena, &fields, field);
    }
    return futhark_record_type(arena, fields);
}

const Type *futhark_expand(WeftArena *arena, const Type *named)
{
    const TypeName *name = named->name;
    return futhark_substitute(arena, name->definition, name->parameters, named->arguments);
}

const Type *futhark_resolve(WeftArena *arena, const Type *type)
{
    while (type->kind == TYPE_NAMED && type->name->is_transparent) {
        type = futhark_expand(arena, type);
    }
    return type;
}

static const Type *plain_named_type(WeftArena *arena, const Type *type)
{
    TypeArguments arguments = {0};
    for (size_t i = 0; i < type->arguments.count; i++) {
        const Type *argument = type->arguments.items[i].type;
        TypeArgument plain = {.type = argument ? futhark_plain_type(arena, argument) : NULL};
        WEFT_PUSH(arena, &arguments, plain);
    }
    return futhark_named_type(arena, type->name, arguments);
}

const Type *futhark_plain_type(WeftArena *arena, const Type *type)
{
    type = futhark_resolve(arena, type);
    if (!type->has_names && !type->has_annotations) {
        return type;
    }
    if (type->kind == TYPE_ARRAY) {
        return futhark_array_type(arena, futhark_plain_type(arena, type->row), 1);
    }
    if (type->kind == TYPE_NAMED) {
        return plain_named_type(arena, type);
    }
    Fields fields = {0};
    for (size_t i = 0; i < type->fields.count; i++) {
        Field field = type->fields.items[i];
        field.type = futhark_plain_type(arena, field.type);
        WEFT_PUSH(arena, &fields, field);
    }
    return futhark_record_type(arena, fields);
}

size_t futhark_rank(WeftArena *arena, const Type *type)
{
    size_t rank = 0;
    for (type = futhark_resolve(arena, type); type->kind == TYPE_ARRAY; rank++) {
        type = futhark_resolve(arena, type->row);
    }
    return rank;
}

const Type *futhark_row_type(WeftArena *arena, const Type *type, size_t count)
{
    for (type = futhark_resolve(arena, type); count > 0; count--) {
        type = futhark_resolve(arena, type->row);
    }
    return type;
}

const WeftType *futhark_as_scalar(WeftArena *arena, const Type *type)
{
    type = futhark_resolve(arena, type);
    return type->kind == TYPE_SCALAR ? weft_scalar_type(type->scalar) : NULL;
}

static void write_type(WeftText *text, const Type *type);

static void write_size(WeftText *text, Size size)
{
    if (size.kind == SIZE_NUMBER) {
        weft_text_printf(text, "[%" PRId64 "]", size.number);
    } else {
        weft_text_printf(text, "[%s]", size.kind == SIZE_VARIABLE ? size.variable->name : "");
    }
}

static void write_record(WeftText *text, const Type *type)
{
    bool is_tuple = futhark_is_tuple(type) && type->fields.count != 1;
    weft_text_append(text, is_tuple ? "(" : "{");
    for (size_t i = 0; i < type->fields.count; i++) {
        weft_text_append(text, i > 0 ? ", " : "");
        if (!is_tuple) {
            weft_text_printf(text, "%s: ", type->fields.items[i].name);
        }
        write_type(text, type->fields.items[i].type);
    }
    weft_text_append(text, is_tuple ? ")" : "}");
}

static void write_named(WeftText *text, const Type *type)
{
    weft_text_append(text, type->name->name);
    for (size_t i = 0; i < type->arguments.count; i++) {
        const Type *argument = type->arguments.items[i].type;
        weft_text_append(text, " ");
        if (!argument) {
            write_size(text, type->arguments.items[i].size);
            continue;
        }
        argument = futhark_resolve(text->arena, argument);
        bool is_compound = argument->kind == TYPE_ARRAY || argument->arguments.count > 0;
        weft_text_append(text, is_compound ? "(" : "");
        write_type(text, argument);
        weft_text_append(text, is_compound ? ")" : "");
    }
}

static void write_type(WeftText *text, const Type *type)
{
    type = futhark_resolve(text->arena, type);
    switch (type->kind) {
    case TYPE_SCALAR:
        weft_text_append(text, futhark_scalar_name(type->scalar));
        break;
    case TYPE_ARRAY:
        weft_text_append(text, type->is_unique ? "*" : "");
        write_size(text, type->size);
        write_type(text, type->row);
        break;
    case TYPE_RECORD:
        write_record(text, type);
        break;
    case TYPE_NAMED:
        write_named(text, type);
        break;
    }
}

const char *futhark_type_text(WeftArena *arena, const Type *type)
{
    WeftText text = {.arena = arena};
    write_type(&text, type);
    return weft_text_string(&text);
}
