/* The arithmetic half of weft_fold. */
#ifndef WEFT_IR_FOLD_H
#define WEFT_IR_FOLD_H

#include "ir/builder.h"

WeftValue *weft_fold_arithmetic(WeftBuilder *builder, WeftOp *op);

#endif
