/* What a file's test blocks ask for. */
#ifndef WEFT_DRIVER_TEST_BLOCKS_H
#define WEFT_DRIVER_TEST_BLOCKS_H

#include "ir/context.h"

/* Values are written in the block, or kept in a file. With neither, there are none to check. */
typedef struct {
    const char *text;
    const char *path;
} WeftTestValues;

typedef struct {
    const char *entry;
    uint32_t line;
    bool compiled; /* too heavy for the interpreter */
    WeftTestValues input;
    WeftTestValues output;
    const char *error; /* the pattern of a failure that is expected; else NULL */
} WeftTestRun;

typedef struct {
    bool disabled;
    const char *compile_error; /* the pattern of one that is expected; else NULL */
    WEFT_LIST(WeftTestRun) runs;
} WeftTestBlocks;

/* False after a located error. */
bool weft_parse_test_blocks(WeftContext *context, const WeftSource *source, WeftTestBlocks *blocks);

#endif
