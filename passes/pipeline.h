/* The passes, and the order in which they run. */
#ifndef WEFT_PASSES_PIPELINE_H
#define WEFT_PASSES_PIPELINE_H

#include "ir/pass.h"

typedef struct {
    const WeftPass *pass;
    int level; /* the lowest -O level that runs this step */
} WeftPipelineStep;

/* It ends with a NULL pass. Every pass is in it, some more than once. */
extern const WeftPipelineStep weft_pipeline[];

#endif
