/* Whether and how a loop's iterations can run side by side in SIMD lanes. */
#ifndef WEFT_PASSES_VECTORIZE_PLAN_H
#define WEFT_PASSES_VECTORIZE_PLAN_H

#include "weft/pass.h"

typedef enum {
    WEFT_UNIFORM,     /* the same in every lane */
    WEFT_CONSECUTIVE, /* an integer that is one more in each lane than in the one before, wrapping
                       */
    WEFT_VARYING,
} WeftShape;

typedef struct {
    WeftArena *arena;
    WeftMap shapes;
    bool changed;
    size_t lanes; /* 0 if it cannot be vectorized */
    double cost;  /* of one vector iteration */
} WeftPlan;

/* For a forall or a reduce. */
WeftPlan weft_plan_loop(const WeftPassRun *run, const WeftOp *loop);
/* For a function that a planned loop calls, with every parameter varying. */
WeftPlan weft_plan_function(WeftArena *arena, const WeftFunction *function);

/* shapes.c */

void weft_set_shape(WeftPlan *plan, const WeftValue *value, WeftShape shape);
void weft_set_varying(WeftPlan *plan, WeftValues values);
/* Spreads the shapes that are set through the region. */
void weft_find_shapes(WeftPlan *plan, const WeftRegion *region);
WeftShape weft_shape(const WeftPlan *plan, const WeftValue *value);
bool weft_are_uniform(const WeftPlan *plan, WeftValues values);
/* For an i64 that only extends an i32, that i32; else the value. Such a value becomes a vector only
 * if need be, as it would take twice the registers. */
WeftValue *weft_narrowed(WeftValue *value);
/* Whether an index is consecutive in the lanes in which it is valid. */
bool weft_is_consecutive_index(const WeftPlan *plan, WeftValue *index);
/* Whether the lanes of an access are neighbours in memory. */
bool weft_is_contiguous(const WeftPlan *plan, WeftValues indices);
/* Whether lanes may take different branches of an `if`, or leave a loop at different times. */
bool weft_diverges(const WeftPlan *plan, const WeftOp *op);

#endif
