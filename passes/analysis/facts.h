/* What is known about integers at one place in a function, and proofs from it. */
#ifndef WEFT_PASSES_FACTS_H
#define WEFT_PASSES_FACTS_H

#include "passes/analysis/linear.h"

typedef struct WeftFact WeftFact;

/* Starts as {.newest = {.arena = arena}}. */
typedef struct {
    WeftMap newest; /* for each unknown, the last fact in which it is the latest defined */
    WEFT_LIST(WeftFact *) stack;
    size_t effort; /* left for the proof in progress */
} WeftFacts;

/* The facts that hold just ahead of the op, as far as a short look back finds them. */
WeftFacts weft_facts_at(WeftArena *arena, const WeftOp *op);

/* For a pass that walks a function in order: what holds in a region, and after an op. */
void weft_facts_enter(WeftFacts *facts, const WeftRegion *region);
void weft_facts_pass(WeftFacts *facts, const WeftOp *op);
/* Drops what was learned since the stack had this size. */
void weft_facts_forget(WeftFacts *facts, size_t stack_size);

/* False means only that no proof was found. */
bool weft_prove_at_most(WeftFacts *facts, WeftLinear smaller, WeftLinear larger);
bool weft_prove_below(WeftFacts *facts, WeftLinear smaller, WeftLinear larger);
bool weft_prove_equal(WeftFacts *facts, WeftLinear a, WeftLinear b);
/* That a bool has the given value. */
bool weft_prove_condition(WeftFacts *facts, WeftValue *condition, bool truth);

#endif
