/* The rows of ops.def. */
#include "ir/op_table.h"

/* The short names that the table's columns use. */
enum {
    VARIADIC = WEFT_VARIADIC,
    PLAIN = 0,
    SPECULATES = WEFT_TRAIT_SPECULATES,
    ARITHMETIC = WEFT_TRAIT_SPECULATES | WEFT_TRAIT_LANEWISE,
    COMMUTES = WEFT_TRAIT_COMMUTES,
    INEXACT = WEFT_TRAIT_INEXACT,
    REPEATS = WEFT_TRAIT_REPEATS,
    FAILS = WEFT_TRAIT_FAILS,
    READS = WEFT_TRAIT_READS,
    WRITES = WEFT_TRAIT_WRITES,
    ALLOCATES = WEFT_TRAIT_ALLOCATES,
};

static const WeftOpInfo table[WEFT_OPCODE_COUNT] = {
#define WEFT_OP(id, spelling, signature, operands, regions, attribute, traits, meaning)           \
    {spelling, WEFT_SIGNATURE_##signature, operands, regions, WEFT_ATTRIBUTE_##attribute, traits, \
     meaning},
#include "ir/ops.def"
};

const WeftOpInfo *weft_op_info(WeftOpcode opcode)
{
    return &table[opcode];
}

bool weft_opcode_has(WeftOpcode opcode, unsigned any_of_traits)
{
    return (table[opcode].traits & any_of_traits) != 0;
}

bool weft_needs_lowering(WeftOpcode opcode)
{
    return opcode == WEFT_OP_GENERATE || opcode == WEFT_OP_REDUCE || opcode == WEFT_OP_SCAN ||
           opcode == WEFT_OP_FILTER || opcode == WEFT_OP_SCATTER || opcode == WEFT_OP_UPDATE ||
           opcode == WEFT_OP_ARRAY || opcode == WEFT_OP_REQUIRE || opcode == WEFT_OP_TUPLE ||
           opcode == WEFT_OP_FIELD;
}
