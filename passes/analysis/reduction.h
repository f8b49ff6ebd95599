/* What the joining region of a reduce or scan allows. */
#ifndef WEFT_PASSES_REDUCTION_H
#define WEFT_PASSES_REDUCTION_H

#include "ir/builder.h"

/* Whether parts may be joined in any order: by the op's flag, or because each total is joined by
 * one commutative op. The minimum or maximum of floats counts, though it may then give either zero.
 */
bool weft_reduction_commutes(const WeftOp *loop);

/* What every part but the first starts from: the identity of the joining op if it has one, so that
 * a sum that starts from 1 is still right, and else the loop's own neutral value. */
WeftValues weft_reduction_identities(WeftArena *arena, const WeftOp *loop);

/* Whether regrouping cannot change a bit of the totals: none of them is a float. */
bool weft_reduction_is_exact(const WeftOp *loop);

/* Joins two lists of totals by a copy of the loop's joining region. */
WeftValues weft_build_join(WeftBuilder *builder, const WeftOp *loop, WeftValues left,
                           WeftValues right);

/* A copy of a reduce or scan's steps, as a reduce or a for over another range. */
WeftOp *weft_build_partial_fold(WeftBuilder *builder, const WeftOp *loop, WeftOpcode opcode,
                                WeftValues range, WeftValues initial);

/* How many elements a filter keeps of a range, by a reduce. */
WeftValue *weft_build_kept_count(WeftBuilder *builder, const WeftOp *filter, WeftValue *begin,
                                 WeftValue *end);

/* Turns a reduce into a for. */
void weft_make_ordered(WeftOp *reduce);

#endif
