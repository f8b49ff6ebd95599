/* Futhark's types. They never change once made, except that a name may come to show or hide its
 * definition.
 *
 * Sizes and uniqueness play no part in type checking. They mean something only in a type that the
 * programmer wrote at that place; futhark_plain_type drops them from one that was inferred. */
#ifndef WEFT_FUTHARK_TYPES_H
#define WEFT_FUTHARK_TYPES_H

#include "frontends/futhark/syntax.h"

typedef struct Type Type;
typedef struct TypeName TypeName;
typedef struct Binding Binding;

typedef WEFT_LIST(const Type *) Types;

typedef struct {
    SizeKind kind;
    int64_t number;
    const Binding *variable;
} Size;

/* A 't, or else an [n]. */
typedef struct {
    const TypeName *type;
    const Binding *size;
} TypeParameter;

typedef WEFT_LIST(TypeParameter) TypeParameters;

/* A type, or if that is NULL a size. */
typedef struct {
    const Type *type;
    Size size;
} TypeArgument;

typedef WEFT_LIST(TypeArgument) TypeArguments;

/* An abbreviation, an abstract type or a type parameter. */
struct TypeName {
    const char *name;
    WeftPosition position;
    TypeParameters parameters;
    const Type *definition; /* NULL for a type parameter, and until an abstract type is matched */
    bool is_transparent;    /* the checker may see the definition; lowering always does */
    bool is_abbreviation;   /* transparent for good, and expanded where it is used */
};

typedef struct {
    const char *name;
    const Type *type;
} Field;

typedef WEFT_LIST(Field) Fields;

typedef enum {
    TYPE_SCALAR,
    TYPE_ARRAY,
    TYPE_RECORD,
    TYPE_NAMED,
} TypeKind;

struct Type {
    TypeKind kind;
    WeftTypeKind scalar;
    const Type *row; /* of an array, with its size */
    Size size;
    Fields fields; /* in the order of futhark_compare_fields */
    const TypeName *name;
    TypeArguments arguments;

    size_t weight;     /* its nodes when written out */
    size_t deepest;    /* the most arrays round any one scalar */
    size_t leaf_count; /* of the scalars, names and empty records in it */
    bool is_unique;    /* of an array */
    bool has_names;
    bool has_annotations; /* sizes or uniqueness */
};

const Type *futhark_scalar_type(WeftTypeKind kind);
const Type *futhark_annotated_array(WeftArena *arena, const Type *row, Size size, bool is_unique);
/* `rank` dimensions of any size round `row`. */
const Type *futhark_array_type(WeftArena *arena, const Type *row, size_t rank);
/* The fields are in order already. */
const Type *futhark_record_type(WeftArena *arena, Fields fields);
const Type *futhark_tuple_type(WeftContext *context, Types parts);
/* The name applied to its arguments. */
const Type *futhark_named_type(WeftArena *arena, const TypeName *name, TypeArguments arguments);
/* Why the type is too large to compile, or NULL. */
const char *futhark_type_excess(const Type *type);

/* Numbers come first, by value, so that a tuple's parts stay in order. */
int futhark_compare_fields(const char *first, const char *second);
/* The field's place in the record, or the count of fields if it has none of that name. */
size_t futhark_find_field(const Type *record, const char *name);
bool futhark_is_tuple(const Type *type);

/* An argument that is neither a type nor a size leaves a type parameter as it is. */
const Type *futhark_substitute(WeftArena *arena, const Type *type, TypeParameters parameters,
                               TypeArguments arguments);
/* The definition of a named type, with its arguments put in. */
const Type *futhark_expand(WeftArena *arena, const Type *named);
/* Expands transparent names until the type's outermost form shows. */
const Type *futhark_resolve(WeftArena *arena, const Type *type);
const Type *futhark_plain_type(WeftArena *arena, const Type *type);
/* How many arrays stand directly inside one another. */
size_t futhark_rank(WeftArena *arena, const Type *type);
/* What `count` indices select; there are at most as many as the rank. */
const Type *futhark_row_type(WeftArena *arena, const Type *type, size_t count);
/* The IR's type for a scalar; NULL for any other type. */
const WeftType *futhark_as_scalar(WeftArena *arena, const Type *type);

/* Whether `actual` is `declared` for some choice of the type parameters. The choices are made in
 * `arguments`, which has a place for each parameter and may hold earlier ones. */
bool futhark_unify(WeftArena *arena, const Type *declared, const Type *actual,
                   TypeParameters parameters, TypeArguments arguments);
bool futhark_types_equal(WeftArena *arena, const Type *first, const Type *second);
TypeArguments futhark_blank_arguments(WeftArena *arena, TypeParameters parameters);
bool futhark_type_mentions(const Type *type, TypeParameter parameter);

typedef enum {
    SIZES_COMPATIBLE, /* `[]` goes with any size */
    SIZES_IDENTICAL,
} SizeComparison;

/* Of two equal types. */
bool futhark_sizes_agree(WeftArena *arena, const Type *first, const Type *second,
                         SizeComparison comparison);

/* As the source would write it. */
const char *futhark_type_text(WeftArena *arena, const Type *type);

#endif
