/* Every pass. pipeline.c puts them in order. */
#ifndef WEFT_PASSES_PASSES_H
#define WEFT_PASSES_PASSES_H

#include "ir/pass.h"

extern const WeftPass weft_pass_split_tuples;
extern const WeftPass weft_pass_inline;
extern const WeftPass weft_pass_simplify;
extern const WeftPass weft_pass_enforce;
extern const WeftPass weft_pass_cse;
extern const WeftPass weft_pass_remove_checks;
extern const WeftPass weft_pass_hoist;
extern const WeftPass weft_pass_hoist_guarded;
extern const WeftPass weft_pass_fuse;
extern const WeftPass weft_pass_contract;
extern const WeftPass weft_pass_expand_math;
extern const WeftPass weft_pass_chunk_scans;
extern const WeftPass weft_pass_bufferize;
extern const WeftPass weft_pass_split_borders;
extern const WeftPass weft_pass_vectorize;
extern const WeftPass weft_pass_parallelize;
extern const WeftPass weft_pass_count_references;

#endif
