/* The rules of fusion. Each tries one producer, and is true if it changed anything. */
#ifndef WEFT_PASSES_FUSE_H
#define WEFT_PASSES_FUSE_H

#include "ir/pass.h"
#include "passes/analysis/facts.h"

typedef struct {
    const WeftPassRun *run;
    WeftArena *scratch;
    WeftMap effects;
    bool is_settled; /* nothing more will fuse, so a refusal is final and worth a remark */
} WeftFuser;

bool weft_fuse_generate(WeftFuser *fuser, WeftOp *generate);
bool weft_fuse_scan(WeftFuser *fuser, WeftOp *scan);
bool weft_fuse_filter(WeftFuser *fuser, WeftOp *filter);
/* This one is given the consumer, a for or a reduce. */
bool weft_fuse_flattened(WeftFuser *fuser, WeftOp *fold);
bool weft_fuse_siblings(WeftFuser *fuser, WeftOp *first);

/* What the rules share. */

/* Remarks that the producer is computed inside the op that holds `read`. */
void weft_remark_fused(const WeftFuser *fuser, const WeftOp *producer, WeftOp *read);
/* Remarks why the producer stays, if that is final. Returns false, as the rule then does. */
bool weft_decline_fusion(const WeftFuser *fuser, const WeftOp *producer, const char *reason);

/* The `index` ops that read the producer's results; `others` gets their other users. */
WeftOps weft_reads_of(const WeftFuser *fuser, const WeftOp *producer, WeftOps *others);
/* The loop beside the producer whose index is the first index of each read, or NULL. */
WeftOp *weft_sole_consumer(const WeftOp *producer, WeftOps reads);
/* Replaces each read by the part that it wants of `rows`, the results at its leading indices. */
void weft_replace_reads(WeftOps reads, WeftValues rows, size_t index_count);
/* Whether an index runs from 0 to just that extent. */
bool weft_runs_over(const WeftFuser *fuser, const WeftValue *index, WeftValue *extent);
/* Why a producer that fails the next test stays. */
extern const char weft_input_is_updated[];
/* Whether the producer may run as late as `last`, an op beside it. Not if it touches buffers, or
 * reads an array that is updated meanwhile, which would then have to be copied. */
bool weft_can_postpone(WeftFuser *fuser, const WeftOp *producer, const WeftOp *last);

#endif
