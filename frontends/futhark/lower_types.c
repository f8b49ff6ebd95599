/* Types as lowering sees them: with nothing abstract, and flattened to leaves. */
#include "frontends/futhark/lower.h"

static const Type *expand_names(Lowerer *lowerer, const Type *type)
{
    while (type->kind == TYPE_NAMED && type->name->definition) {
        type = futhark_expand(lowerer->arena, type);
    }
    return type;
}

static const Type *ground_parameter(Lowerer *lowerer, const TypeName *name)
{
    const Type *argument = weft_map_get(&lowerer->type_arguments, name);
    if (argument) {
        return argument;
    }
    /* It occurs only as an argument that some abstract type ignores. */
    futhark_lowering_error(
        lowerer,
        weft_format(lowerer->arena, "no argument's value determines the type `%s`", name->name));
    return futhark_scalar_type(WEFT_BOOL);
}

const Type *futhark_ground(Lowerer *lowerer, const Type *type)
{
    type = expand_names(lowerer, type);
    if (!type->has_names) {
        return type;
    }
    if (type->kind == TYPE_NAMED) {
        return ground_parameter(lowerer, type->name);
    }
    if (type->kind == TYPE_ARRAY) {
        return futhark_annotated_array(lowerer->arena, futhark_ground(lowerer, type->row),
                                       type->size, type->is_unique);
    }
    Fields fields = {0};
    for (size_t i = 0; i < type->fields.count; i++) {
        Field field = type->fields.items[i];
        field.type = futhark_ground(lowerer, field.type);
        WEFT_PUSH(lowerer->arena, &fields, field);
    }
    return futhark_record_type(lowerer->arena, fields);
}

static void match_type_parameters(Lowerer *lowerer, const Type *declared, const Type *actual)
{
    declared = expand_names(lowerer, declared);
    if (!declared->has_names) {
        return;
    }
    if (declared->kind == TYPE_NAMED) {
        weft_map_put(&lowerer->type_arguments, declared->name, actual);
    } else if (declared->kind == TYPE_ARRAY) {
        match_type_parameters(lowerer, declared->row, actual->row);
    }
    for (size_t i = 0; i < declared->fields.count; i++) {
        match_type_parameters(lowerer, declared->fields.items[i].type,
                              actual->fields.items[i].type);
    }
}

/* One table serves all functions, since none is ever entered while it is being lowered. */
void futhark_bind_type_parameters(Lowerer *lowerer, const Function *function, Types arguments)
{
    for (size_t i = 0; i < arguments.count; i++) {
        match_type_parameters(lowerer, function->parameter_types.items[i], arguments.items[i]);
    }
}

static void add_leaf_types(Lowerer *lowerer, const Type *type, size_t rank, WeftTypes *leaves)
{
    if (type->kind == TYPE_ARRAY) {
        add_leaf_types(lowerer, type->row, rank + 1, leaves);
    } else if (type->fields.count == 0) {
        const WeftType *scalar =
            weft_scalar_type(type->kind == TYPE_SCALAR ? type->scalar : WEFT_BOOL);
        WEFT_PUSH(lowerer->arena, leaves, weft_array_type(lowerer->context, scalar, rank));
    }
    for (size_t i = 0; i < type->fields.count; i++) {
        add_leaf_types(lowerer, type->fields.items[i].type, rank, leaves);
    }
}

WeftTypes futhark_leaf_types(Lowerer *lowerer, const Type *type)
{
    WeftTypes leaves = {0};
    add_leaf_types(lowerer, futhark_ground(lowerer, type), 0, &leaves);
    return leaves;
}

WeftValues futhark_field_values(Lowerer *lowerer, WeftValues leaves, const Type *record,
                                size_t field)
{
    Fields fields = futhark_ground(lowerer, record)->fields;
    size_t first = 0;
    for (size_t i = 0; i < field; i++) {
        first += fields.items[i].type->leaf_count;
    }
    return weft_values_slice(leaves, first, fields.items[field].type->leaf_count);
}
