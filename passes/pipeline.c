/* The order of the passes. */
#include "passes/pipeline.h"

#include "passes/passes.h"

const WeftPipelineStep weft_pipeline[] = {
    {&weft_pass_split_tuples, 0},
    {&weft_pass_inline, 1},
    {&weft_pass_simplify, 1},
    /* By now it is known which arrays are used. */
    {&weft_pass_enforce, 0},
    {&weft_pass_cse, 1},
    /* A producer with no checks left is free to fuse anywhere. */
    {&weft_pass_remove_checks, 1},
    {&weft_pass_simplify, 1},
    /* The cost model should not count what is invariant. */
    {&weft_pass_hoist, 1},
    {&weft_pass_cse, 1},
    {&weft_pass_fuse, 1},
    {&weft_pass_hoist, 1},
    /* After fusion and the last proofs, since a guard hides where a value came from. */
    {&weft_pass_hoist_guarded, 1},
    {&weft_pass_cse, 1},
    {&weft_pass_simplify, 1},
    /* Ahead of every pass that copies a loop's body, so that all the copies round alike. */
    {&weft_pass_contract, 2},
    {&weft_pass_expand_math, 2},
    {&weft_pass_chunk_scans, 0},
    {&weft_pass_bufferize, 0},
    {&weft_pass_simplify, 1},
    {&weft_pass_hoist, 1},
    {&weft_pass_split_borders, 2},
    {&weft_pass_simplify, 2},
    {&weft_pass_hoist, 2},
    {&weft_pass_vectorize, 2},
    /* The bounds of the new loops leave their nests here, where work estimates can see them. */
    {&weft_pass_hoist, 2},
    {&weft_pass_parallelize, 0},
    {&weft_pass_hoist, 1},
    {&weft_pass_cse, 1},
    {&weft_pass_simplify, 1},
    {&weft_pass_count_references, 0},
    {NULL, 0},
};
