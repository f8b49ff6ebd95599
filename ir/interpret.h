/* The interpreter: it runs a module at any stage, and is the oracle for passes and backends. */
#ifndef WEFT_INTERPRET_H
#define WEFT_INTERPRET_H

#include "ir/ir.h"

/* A scalar, or an array of scalars, going into or out of a function. The elements are packed in
 * row-major order as C would hold them, a bool being one byte; a scalar is one such element. */
typedef struct {
    int64_t extents[WEFT_MAX_RANK];
    void *elements;
} WeftDatum;

typedef enum {
    WEFT_RUN_FINISHED,
    WEFT_RUN_FAILED,    /* a check failed, or memory ran out */
    WEFT_RUN_UNDEFINED, /* an op's conditions did not hold: compiled code could do anything */
} WeftRunStatus;

typedef struct {
    WeftRunStatus status;
    WeftPosition position;
    const char *message;
} WeftRunOutcome;

/* The arguments are left as they are. The results and the message live in `arena`. */
WeftRunOutcome weft_interpret(const WeftModule *module, const WeftFunction *function,
                              const WeftDatum *arguments, WeftDatum *results, WeftArena *arena);

#endif
