/* The rules of fusion. Each tries one producer, and is true if it changed anything. */
#ifndef WEFT_PASSES_FUSE_H
#define WEFT_PASSES_FUSE_H

#include "ir/builder.h"
#include "passes/analysis/facts.h"

typedef struct {
    WeftContext *context;
    WeftArena *scratch;
    WeftMap effects;
} WeftFuser;

bool weft_fuse_generate(WeftFuser *fuser, WeftOp *generate);
bool weft_fuse_scan(WeftFuser *fuser, WeftOp *scan);
bool weft_fuse_filter(WeftFuser *fuser, WeftOp *filter);
bool weft_fuse_siblings(WeftFuser *fuser, WeftOp *first);

/* What the rules share. */

/* The `index` ops that read the producer's results; `others` gets their other users. */
WeftOps weft_reads_of(const WeftFuser *fuser, const WeftOp *producer, WeftOps *others);
/* The loop beside the producer whose index is the first index of each read, or NULL. */
WeftOp *weft_sole_consumer(const WeftOp *producer, WeftOps reads);
/* Replaces each read by the part that it wants of `rows`, the results at its leading indices. */
void weft_replace_reads(WeftOps reads, WeftValues rows, size_t index_count);
/* Whether an index runs from 0 to just that extent. */
bool weft_runs_over(const WeftFuser *fuser, const WeftValue *index, WeftValue *extent);
/* Whether the producer may run as late as `last`, an op beside it. Not if it touches buffers, or
 * reads an array that is updated meanwhile, which would then have to be copied. */
bool weft_can_postpone(WeftFuser *fuser, const WeftOp *producer, const WeftOp *last);

#endif
