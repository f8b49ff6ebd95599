/* Whether and how a loop's iterations can run side by side in SIMD lanes. */
#ifndef WEFT_PASSES_VECTORIZE_PLAN_H
#define WEFT_PASSES_VECTORIZE_PLAN_H

#include "ir/pass.h"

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
    const char *obstacle; /* why it cannot be vectorized, or NULL */
    size_t lanes;
    double cost; /* of one vector iteration */
} WeftVectorPlan;

/* For a forall or a reduce. */
WeftVectorPlan weft_plan_vector_loop(const WeftPassRun *run, const WeftOp *loop);
/* For a function that a planned loop calls, with every parameter varying. */
WeftVectorPlan weft_plan_vector_function(WeftArena *arena, const WeftFunction *function);

/* shapes.c */

void weft_set_shape(WeftVectorPlan *plan, const WeftValue *value, WeftShape shape);
void weft_set_varying(WeftVectorPlan *plan, WeftValues values);
/* Spreads the shapes that are set through the region. */
void weft_find_shapes(WeftVectorPlan *plan, const WeftRegion *region);
WeftShape weft_shape(const WeftVectorPlan *plan, const WeftValue *value);
bool weft_are_uniform(const WeftVectorPlan *plan, WeftValues values);
/* For an i64 that only extends an i32, that i32; else the value. Such a value becomes a vector only
 * if need be, as it would take twice the registers. */
WeftValue *weft_narrowed(WeftValue *value);
/* Whether an index is consecutive in the lanes in which it is valid. */
bool weft_is_consecutive_index(const WeftVectorPlan *plan, WeftValue *index);
/* Whether the lanes of an access are neighbours in memory. */
bool weft_is_contiguous(const WeftVectorPlan *plan, WeftValues indices);
/* Whether lanes may take different branches of an `if`, or leave a loop at different times. */
bool weft_diverges(const WeftVectorPlan *plan, const WeftOp *op);

#endif
