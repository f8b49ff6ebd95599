/* A function made ready to interpret: each value has a slot in a frame, and each step knows which
 * values it is the last to need. */
#ifndef WEFT_INTERPRET_PLAN_H
#define WEFT_INTERPRET_PLAN_H

#include "ir/ir.h"

typedef WEFT_LIST(size_t) WeftSlots;
typedef struct WeftStep WeftStep;

typedef struct {
    size_t slot;
    bool is_last_use; /* the step may take the value out of its slot */
} WeftStepOperand;

/* The parameters are in consecutive slots, and so are the values that it has yielded. */
typedef struct {
    size_t first_parameter;
    size_t first_yielded;
    WeftSlots dead_on_entry;
    WEFT_LIST(WeftStep) steps;
} WeftBlock;

struct WeftStep {
    const WeftOp *op;
    WeftStepOperand *operands;
    size_t first_result;
    WeftSlots dead_after; /* scalars are not listed: they hold no memory */
    WeftBlock *blocks[WEFT_MAX_REGIONS];
};

typedef struct {
    size_t slot;
    WeftScalar scalar;
} WeftPlannedConstant;

typedef struct {
    WeftBlock *body;
    size_t slot_count;
    WEFT_LIST(WeftPlannedConstant) constants;
} WeftRunPlan;

WeftRunPlan *weft_plan_function(WeftArena *arena, const WeftFunction *function);

#endif
