/* Estimates of running time, in units of one simple instruction. */
#ifndef WEFT_PASSES_COST_H
#define WEFT_PASSES_COST_H

#include "ir/builder.h"

/* The cost of an iteration beyond which threads and lanes matter more than a saved array. */
extern const double weft_heavy_iteration;

/* The op alone, without its regions. */
double weft_own_cost(const WeftOp *op);
/* With its regions, and a guess for each trip count that is not a constant. */
double weft_op_cost(const WeftOp *op);
double weft_region_cost(const WeftRegion *region);
/* How often a loop runs its body, or a guess. */
double weft_trip_estimate(const WeftOp *loop);

/* An f64 for the cost of one iteration of the loop, from those trip counts inside it that are known
 * where the builder stands. It depends on the program and its data, never on the backend. */
WeftValue *weft_build_iteration_work(WeftBuilder *builder, const WeftOp *loop);

#endif
