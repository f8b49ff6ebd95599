/* The facts about a module that the text and JSON views report. */
#ifndef WEFT_INSPECT_SURVEY_H
#define WEFT_INSPECT_SURVEY_H

#include "tools/inspect/listing.h"

/* A bound or an extent. */
typedef struct {
    const char *text;
    const WeftValue *constant; /* NULL if it is not known before the program runs */
} Quantity;

/* begin <= index < end */
typedef struct {
    Quantity begin;
    Quantity end;
} Range;

/* Where an op stands among the loops of its function. */
typedef struct {
    size_t depth; /* how many are round it */
    size_t loop;  /* the number of the innermost, unless the depth is 0 */
} Nesting;

typedef struct {
    const WeftOp *op;
    Nesting nesting;
    WEFT_LIST(Range) ranges; /* one for each index */
    size_t lanes;            /* of the vectors that it carries, loads or stores; else 1 */
} Loop;

typedef struct {
    const WeftValue *value;
    Nesting nesting;
    WEFT_LIST(Quantity) extents;
    bool only_if_shared; /* it takes over its operand's storage when nothing else holds that */
} Allocation;

typedef struct {
    size_t total;
    size_t by_opcode[WEFT_OPCODE_COUNT];
} OpCounts;

typedef WEFT_LIST(const WeftFunction *) Functions;

typedef struct {
    const WeftFunction *function;
    OpCounts ops;
    Functions callees;     /* each once */
    WEFT_LIST(Loop) loops; /* in the order of the text, so each precedes those inside it */
    WEFT_LIST(Allocation) allocations;
} FunctionSurvey;

typedef struct {
    const char *path;
    WeftStrings passes; /* those that have run */
    Listing listing;
    OpCounts ops;
    WEFT_LIST(FunctionSurvey) functions;
} Survey;

Survey inspect_survey(WeftArena *arena, const WeftModule *module, const char *path,
                      WeftStrings passes);

/* The views, each in a file of its own. */
void inspect_write_text(const Survey *survey, WeftText *output);
void inspect_write_json(const Survey *survey, WeftText *output);
void inspect_write_dot(const Survey *survey, WeftText *output);

#endif
