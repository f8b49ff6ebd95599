/* What one run in the interpreter came to: results, a failure, or undefined behaviour. */
#ifndef WEFT_TOOLS_OPT_ANSWER_H
#define WEFT_TOOLS_OPT_ANSWER_H

#include "driver/interpreter.h"
#include "ir/interpret.h"

typedef struct {
    WeftArena *arena; /* its own */
    WeftRunOutcome outcome;
    size_t count;
    WfPort *ports;
    WfValue *values;
} WeftAnswer;

typedef struct {
    const char *difference; /* the first; NULL if the answers agree */
    bool rounds_differently;
} WeftAnswerChange;

WeftAnswer weft_answer_compute(const WeftModule *module, const WeftFunction *entry,
                               const WeftDatum *arguments);
void weft_answer_free(WeftAnswer *answer);
WeftAnswerChange weft_answer_compare(WeftArena *arena, const WeftAnswer *before,
                                     const WeftAnswer *after);
/* Appends the heading, and a line for each result. Long ones are cut. */
void weft_answer_show(const WeftAnswer *answer, const char *heading, WeftText *output);

#endif
