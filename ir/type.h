/* The types of the IR. Equal types are one object, so they compare by address. */
#ifndef WEFT_TYPE_H
#define WEFT_TYPE_H

#include "ir/context.h"

enum {
    WEFT_MAX_RANK = 32,
    WEFT_MAX_LANES = 64,
};

typedef enum {
    WEFT_BOOL,
    WEFT_I8,
    WEFT_I16,
    WEFT_I32,
    WEFT_I64,
    WEFT_U8,
    WEFT_U16,
    WEFT_U32,
    WEFT_U64,
    WEFT_F32,
    WEFT_F64,
    WEFT_VECTOR, /* SIMD lanes of one scalar type; a vector of bool is a mask */
    WEFT_TUPLE,
    WEFT_ARRAY,  /* an immutable, regular, row-major value; its elements hold no arrays */
    WEFT_BUFFER, /* storage of the same layout that may be written */
} WeftTypeKind;

enum {
    WEFT_SCALAR_KIND_COUNT = WEFT_F64 + 1,
};

typedef struct WeftType WeftType;
typedef WEFT_LIST(const WeftType *) WeftTypes;

struct WeftType {
    WeftTypeKind kind;
    const WeftType *element; /* of a vector, array or buffer */
    size_t lanes;            /* of a vector: a power of two, from 2 */
    size_t rank;             /* of an array or buffer; 0 for any other type */
    WeftTypes fields;        /* of a tuple */
};

const WeftType *weft_scalar_type(WeftTypeKind kind);
const WeftType *weft_integer_type(size_t bits, bool is_signed);
const WeftType *weft_vector_type(WeftContext *context, const WeftType *element, size_t lanes);
const WeftType *weft_tuple_type(WeftContext *context, WeftTypes fields);
/* `rank` more dimensions round `row`, which may be an array itself. Rank 0 gives `row`. */
const WeftType *weft_array_type(WeftContext *context, const WeftType *row, size_t rank);
const WeftType *weft_buffer_type(WeftContext *context, const WeftType *row, size_t rank);
/* What `count` indices select from an array or buffer: a smaller one, or an element. */
const WeftType *weft_indexed_type(WeftContext *context, const WeftType *type, size_t count);
/* The scalar type `lane`, as a vector if `model` is one. */
const WeftType *weft_type_shaped_like(WeftContext *context, const WeftType *lane,
                                      const WeftType *model);
/* The element of a vector; any other type itself. */
const WeftType *weft_lane_type(const WeftType *type);

/* These five are true of scalars only; use weft_lane_type to ask about a vector. */
bool weft_is_scalar(const WeftType *type);
bool weft_is_integer(const WeftType *type);
bool weft_is_signed(const WeftType *type);
bool weft_is_unsigned(const WeftType *type);
bool weft_is_float(const WeftType *type);
/* An array or a buffer. */
bool weft_is_bulk(const WeftType *type);
/* The bits that a scalar takes in memory; 8 for bool. */
size_t weft_type_bits(const WeftType *type);

/* As the text form spells it: i32, <8 x f64>, (i32, f32), array<2 x f32>, buffer<1 x u8>. */
const char *weft_type_name(WeftArena *arena, const WeftType *type);

#endif
