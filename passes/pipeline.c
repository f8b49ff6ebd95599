/* The order of the passes. */
#include "passes/pipeline.h"

const WeftPipelineStep weft_pipeline[] = {
    {NULL, 0},
};
