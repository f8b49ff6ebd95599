/* The flags of ops as data, for the verifier and the text form. */
#ifndef WEFT_FLAG_TABLE_H
#define WEFT_FLAG_TABLE_H

#include "ir/ir.h"

typedef struct {
    const char *spelling;
    WeftFlag flag;
    bool allowed[WEFT_OPCODE_COUNT];
} WeftFlagInfo;

/* Ends with a NULL spelling. */
extern const WeftFlagInfo weft_flag_table[];

#endif
