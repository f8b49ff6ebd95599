/* The operations that Futhark has built in: the members of the pseudo-module `intrinsics`. */
#ifndef WEFT_FUTHARK_PRIMITIVES_H
#define WEFT_FUTHARK_PRIMITIVES_H

#include "frontends/futhark/types.h"

typedef enum {
    PRIMITIVE_OP,      /* just the IR op */
    PRIMITIVE_SWAPPED, /* the IR op, on the operands in the other order */
    PRIMITIVE_DIVIDE,  /* an IR op that divides */
    PRIMITIVE_POWER,
    PRIMITIVE_EQUALITY,      /* eq or ne, on values of any type */
    PRIMITIVE_SHORT_CIRCUIT, /* and, or: the checker makes an `if` of the infix form */
    PRIMITIVE_NEGATE,
    PRIMITIVE_SIGN,
    PRIMITIVE_IS_NAN,
    PRIMITIVE_IS_INFINITE,
    PRIMITIVE_CONVERT,
    PRIMITIVE_OPAQUE,
    PRIMITIVE_SHAPE,
    PRIMITIVE_IOTA,
    PRIMITIVE_REPLICATE,
    PRIMITIVE_COPY,
    PRIMITIVE_SCATTER,
} PrimitiveKind;

/* What the first operand may be. */
typedef enum {
    OPERAND_ANY,
    OPERAND_COMPARABLE, /* any type with nothing abstract in it */
    OPERAND_ARRAY,
    OPERAND_SCALAR,
    OPERAND_NUMERIC,
    OPERAND_INTEGER,
    OPERAND_FLOAT,
    OPERAND_EXACT, /* the primitive's `scalar` */
} OperandClass;

typedef struct {
    const char *name;
    PrimitiveKind kind;
    size_t arity;
    OperandClass operand;
    WeftOpcode opcode;
    WeftTypeKind scalar; /* for OPERAND_EXACT, and the result of a conversion */
    bool reads_unsigned; /* treats the bits of its integers as unsigned */
    bool is_global;      /* visible without `intrinsics.` */
} Primitive;

/* The table, which ends with a NULL name. */
const Primitive *futhark_primitives(void);
/* An overloaded operation by its name, which must exist. */
const Primitive *futhark_find_primitive(const char *name);
/* The operation on one type that a name such as `add32` or `lt64` stands for; or NULL. */
const Primitive *futhark_monomorphic_primitive(WeftArena *arena, const char *name);

/* The type of the result, given as many arguments as the primitive takes. If it does not apply to
 * them, NULL, with a description of what it takes in `expected`. */
const Type *futhark_primitive_result(WeftArena *arena, const Primitive *primitive, Types arguments,
                                     const char **expected);

#endif
