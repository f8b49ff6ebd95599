/* Each flag's spelling, and the ops that may have it. */
#include "ir/flag_table.h"

const WeftFlagInfo weft_flag_table[] = {
    {"exact",
     WEFT_FLAG_EXACT,
     {[WEFT_OP_ADD] = true, [WEFT_OP_SUB] = true, [WEFT_OP_MUL] = true, [WEFT_OP_CONVERT] = true}},
    {"commutative", WEFT_FLAG_COMMUTATIVE, {[WEFT_OP_REDUCE] = true, [WEFT_OP_SCAN] = true}},
    {"unique", WEFT_FLAG_UNIQUE, {[WEFT_OP_THAW] = true}},
    {"library",
     WEFT_FLAG_LIBRARY,
     {[WEFT_OP_EXP] = true, [WEFT_OP_LOG] = true, [WEFT_OP_SIN] = true, [WEFT_OP_COS] = true}},
    {.spelling = NULL},
};
