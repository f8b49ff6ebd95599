/* Each flag's spelling, and the ops that may have it. */
#include "ir/flag_table.h"

const WeftFlagInfo weft_flag_table[] = {
    {WEFT_FLAG_EXACT,
     "exact",
     {[WEFT_OP_ADD] = true, [WEFT_OP_SUB] = true, [WEFT_OP_MUL] = true, [WEFT_OP_CONVERT] = true}},
    {WEFT_FLAG_COMMUTATIVE, "commutative", {[WEFT_OP_REDUCE] = true, [WEFT_OP_SCAN] = true}},
    {WEFT_FLAG_UNIQUE, "unique", {[WEFT_OP_THAW] = true}},
    {WEFT_FLAG_LIBRARY,
     "library",
     {[WEFT_OP_EXP] = true, [WEFT_OP_LOG] = true, [WEFT_OP_SIN] = true, [WEFT_OP_COS] = true}},
    {.spelling = NULL},
};
