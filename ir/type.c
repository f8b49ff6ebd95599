/* Making each type once, and naming it. */
#include "ir/type.h"

static const struct {
    WeftType type;
    const char *name;
    size_t bits;
} scalars[WEFT_SCALAR_KIND_COUNT] = {
    {{.kind = WEFT_BOOL}, "bool", 8}, {{.kind = WEFT_I8}, "i8", 8},
    {{.kind = WEFT_I16}, "i16", 16},  {{.kind = WEFT_I32}, "i32", 32},
    {{.kind = WEFT_I64}, "i64", 64},  {{.kind = WEFT_U8}, "u8", 8},
    {{.kind = WEFT_U16}, "u16", 16},  {{.kind = WEFT_U32}, "u32", 32},
    {{.kind = WEFT_U64}, "u64", 64},  {{.kind = WEFT_F32}, "f32", 32},
    {{.kind = WEFT_F64}, "f64", 64},
};

const WeftType *weft_scalar_type(WeftTypeKind kind)
{
    return &scalars[kind].type;
}

const WeftType *weft_integer_type(size_t bits, bool is_signed)
{
    WeftTypeKind kind = is_signed ? WEFT_I8 : WEFT_U8;
    while (scalars[kind].bits < bits) {
        kind++;
    }
    return weft_scalar_type(kind);
}

static const WeftType *unique_type(WeftContext *context, WeftType wanted, const char *key)
{
    WeftType *type = weft_map_get(&context->types, key);
    if (!type) {
        type = WEFT_NEW(context->arena, WeftType);
        *type = wanted;
        type->fields = (WeftTypes){0};
        for (size_t i = 0; i < wanted.fields.count; i++) {
            WEFT_PUSH(context->arena, &type->fields, wanted.fields.items[i]);
        }
        weft_map_put(&context->types, key, type);
    }
    return type;
}

static const WeftType *container_type(WeftContext *context, WeftType wanted)
{
    /* The odd byte keeps this key apart from any tuple's, which is a whole number of pointers. */
    const uintptr_t words[] = {wanted.kind, (uintptr_t)wanted.element, wanted.lanes, wanted.rank,
                               0};
    size_t length = sizeof words - sizeof words[0] + 1;
    return unique_type(context, wanted, weft_intern_bytes(context, words, length));
}

const WeftType *weft_vector_type(WeftContext *context, const WeftType *element, size_t lanes)
{
    return container_type(context,
                          (WeftType){.kind = WEFT_VECTOR, .element = element, .lanes = lanes});
}

const WeftType *weft_tuple_type(WeftContext *context, WeftTypes fields)
{
    const char *key = weft_intern_bytes(context, fields.items, fields.count * sizeof(WeftType *));
    return unique_type(context, (WeftType){.kind = WEFT_TUPLE, .fields = fields}, key);
}

static const WeftType *bulk_type(WeftContext *context, WeftTypeKind kind, const WeftType *row,
                                 size_t rank)
{
    if (rank == 0) {
        return row;
    }
    const WeftType *element = weft_is_bulk(row) ? row->element : row;
    return container_type(context,
                          (WeftType){.kind = kind, .element = element, .rank = rank + row->rank});
}

const WeftType *weft_array_type(WeftContext *context, const WeftType *row, size_t rank)
{
    return bulk_type(context, WEFT_ARRAY, row, rank);
}

const WeftType *weft_buffer_type(WeftContext *context, const WeftType *row, size_t rank)
{
    return bulk_type(context, WEFT_BUFFER, row, rank);
}

const WeftType *weft_indexed_type(WeftContext *context, const WeftType *type, size_t count)
{
    return count == 0 ? type : bulk_type(context, type->kind, type->element, type->rank - count);
}

const WeftType *weft_type_shaped_like(WeftContext *context, const WeftType *lane,
                                      const WeftType *model)
{
    return model->kind == WEFT_VECTOR ? weft_vector_type(context, lane, model->lanes) : lane;
}

const WeftType *weft_lane_type(const WeftType *type)
{
    return type->kind == WEFT_VECTOR ? type->element : type;
}

bool weft_is_scalar(const WeftType *type)
{
    return type->kind <= WEFT_F64;
}

bool weft_is_integer(const WeftType *type)
{
    return weft_is_signed(type) || weft_is_unsigned(type);
}

bool weft_is_signed(const WeftType *type)
{
    return type->kind >= WEFT_I8 && type->kind <= WEFT_I64;
}

bool weft_is_unsigned(const WeftType *type)
{
    return type->kind >= WEFT_U8 && type->kind <= WEFT_U64;
}

bool weft_is_float(const WeftType *type)
{
    return type->kind == WEFT_F32 || type->kind == WEFT_F64;
}

bool weft_is_bulk(const WeftType *type)
{
    return type->kind == WEFT_ARRAY || type->kind == WEFT_BUFFER;
}

size_t weft_type_bits(const WeftType *type)
{
    return scalars[type->kind].bits;
}

static const char *tuple_name(WeftArena *arena, WeftTypes fields)
{
    WeftText text = {.arena = arena};
    weft_text_append(&text, "(");
    for (size_t i = 0; i < fields.count; i++) {
        weft_text_printf(&text, "%s%s", i > 0 ? ", " : "", weft_type_name(arena, fields.items[i]));
    }
    weft_text_append(&text, ")");
    return weft_text_string(&text);
}

const char *weft_type_name(WeftArena *arena, const WeftType *type)
{
    switch (type->kind) {
    case WEFT_VECTOR:
        return weft_format(arena, "<%zu x %s>", type->lanes, weft_type_name(arena, type->element));
    case WEFT_TUPLE:
        return tuple_name(arena, type->fields);
    case WEFT_ARRAY:
    case WEFT_BUFFER:
        return weft_format(arena, "%s<%zu x %s>", type->kind == WEFT_ARRAY ? "array" : "buffer",
                           type->rank, weft_type_name(arena, type->element));
    default:
        return scalars[type->kind].name;
    }
}
