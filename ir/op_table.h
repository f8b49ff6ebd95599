/* The op table, ops.def, as an enum and as data. */
#ifndef WEFT_OP_TABLE_H
#define WEFT_OP_TABLE_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
#define WEFT_OP(id, ...) WEFT_OP_##id,
#include "ir/ops.def"
    WEFT_OPCODE_COUNT
} WeftOpcode;

/* In all but SPECIAL, the operands have one type, a scalar or a vector, and the result has it too.
 */
typedef enum {
    WEFT_SIGNATURE_NUMERIC, /* integers or floats */
    WEFT_SIGNATURE_INTEGER,
    WEFT_SIGNATURE_FLOAT,
    WEFT_SIGNATURE_LOGICAL, /* integers or bool */
    WEFT_SIGNATURE_COMPARE, /* any scalar, but the result is bool */
    WEFT_SIGNATURE_SPECIAL, /* a rule of its own in the verifier */
} WeftSignature;

/* Which field of WeftOp an op uses beside its operands. */
typedef enum {
    WEFT_ATTRIBUTE_NONE,
    WEFT_ATTRIBUTE_NUMBER,
    WEFT_ATTRIBUTE_TEXT,
    WEFT_ATTRIBUTE_CALLEE,
    WEFT_ATTRIBUTE_DATA,
} WeftAttribute;

/* An op's own traits. What its regions or its callee do comes on top. */
typedef enum {
    WEFT_TRAIT_SPECULATES = 1 << 0, /* cheap and defined for all operands: may run unasked */
    WEFT_TRAIT_LANEWISE = 1 << 1,   /* scalar arithmetic that also takes vectors */
    WEFT_TRAIT_COMMUTES = 1 << 2,
    WEFT_TRAIT_INEXACT = 1 << 3, /* the last bit depends on the implementation */
    WEFT_TRAIT_REPEATS = 1 << 4, /* runs its regions any number of times */
    WEFT_TRAIT_FAILS = 1 << 5,
    WEFT_TRAIT_READS = 1 << 6, /* the result depends on what a buffer holds */
    WEFT_TRAIT_WRITES = 1 << 7,
    WEFT_TRAIT_ALLOCATES = 1 << 8, /* each run gives a distinct buffer */
} WeftTrait;

enum {
    WEFT_VARIADIC = -1,
};

typedef struct {
    const char *spelling;
    WeftSignature signature;
    int operand_count;
    size_t region_count;
    WeftAttribute attribute;
    unsigned traits;
    const char *meaning;
} WeftOpInfo;

const WeftOpInfo *weft_op_info(WeftOpcode opcode);
bool weft_opcode_has(WeftOpcode opcode, unsigned any_of_traits);
/* Whether it is an op that a required pass removes, and that no backend takes. */
bool weft_needs_lowering(WeftOpcode opcode);

#endif
