/* What the interpreter's two sets of ops share: interpret.c has arithmetic and control, and
 * interpret_bulk.c arrays and buffers.
 *
 * Every counted reference is kept in a slot of some frame, even while an op is half done. A run
 * that stops can therefore just return, and each frame drops what it holds. */
#ifndef WEFT_INTERPRETER_H
#define WEFT_INTERPRETER_H

#include "ir/interpret_plan.h"
#include "ir/interpret_value.h"

typedef struct {
    WeftMachine *machine;
    WeftRunValue *slots;
} WeftFrame;

static inline WeftRunValue weft_step_operand(const WeftFrame *frame, const WeftStep *step,
                                             size_t index)
{
    return frame->slots[step->operands[index].slot];
}

static inline int64_t weft_step_integer(const WeftFrame *frame, const WeftStep *step, size_t index)
{
    return frame->slots[step->operands[index].slot].scalar.integer;
}

/* Gives `destination` references of its own to `count` operands, from `first` on. */
void weft_step_take(WeftFrame *frame, const WeftStep *step, size_t first, size_t count,
                    WeftRunValue *destination);
/* The caller has set the parameters, and must move or drop what the block yields. */
bool weft_run_block(WeftFrame *frame, const WeftBlock *block);
bool weft_run_bulk_step(WeftFrame *frame, const WeftStep *step);

#endif
