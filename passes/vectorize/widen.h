/* Building the vector form of a region, by its plan. */
#ifndef WEFT_PASSES_VECTORIZE_WIDEN_H
#define WEFT_PASSES_VECTORIZE_WIDEN_H

#include "passes/vectorize/plan.h"

enum {
    WEFT_MAX_PARTS = 4,
};

/* One value across all lanes. Several vectors are in flight at once, so that the processor has
 * independent work while it waits for a result. As a mask, no parts at all means every lane. */
typedef struct {
    WeftValue *parts[WEFT_MAX_PARTS];
} WeftWide;

typedef struct {
    WeftPassRun *run;
    const WeftVectorPlan *plan;
    size_t lanes;
    size_t part_count;
    WeftMap scalars; /* for uniform and consecutive values, what the first lane holds */
    WeftMap vectors; /* for varying values, a WeftWide */
} WeftWidener;

WeftWidener weft_widener(WeftPassRun *run, const WeftVectorPlan *plan, size_t lanes,
                         size_t part_count);

/* widen_values.c */

/* Any scalar of the original as vectors. */
WeftWide weft_wide(WeftWidener *widener, WeftBuilder *builder, WeftValue *value);
WeftWide weft_wide_splat(const WeftWidener *widener, WeftBuilder *builder, WeftValue *scalar);
void weft_bind_wide(WeftWidener *widener, const WeftValue *value, WeftWide wide);
WeftWide weft_wide_binary(const WeftWidener *widener, WeftBuilder *builder, WeftOpcode opcode,
                          WeftWide left, WeftWide right);
WeftWide weft_wide_select(const WeftWidener *widener, WeftBuilder *builder, WeftWide mask,
                          WeftWide chosen, WeftWide otherwise);
/* The lanes of `mask` in which `condition` has the given value. */
WeftWide weft_narrow_mask(const WeftWidener *widener, WeftBuilder *builder, WeftWide mask,
                          WeftWide condition, bool truth);
WeftValue *weft_any_lane(const WeftWidener *widener, WeftBuilder *builder, WeftWide mask);

/* Regions pass values as flat lists: a scalar where `model` is uniform, and else every part. */
WeftValues weft_flatten(WeftWidener *widener, WeftBuilder *builder, WeftValues values,
                        WeftValues model);
/* Binds the originals to the front of such a list, and returns the rest of it. */
WeftValues weft_bind_flat(WeftWidener *widener, WeftValues originals, WeftValues flat);
void weft_append_wide(const WeftWidener *widener, WeftValues *flat, WeftWide wide);
WeftWide weft_take_wide(const WeftWidener *widener, WeftValues *flat);

/* widen_ops.c and widen_control.c. At least one lane of a mask is always active, so uniform ops
 * may run just as they are. */

/* The region's ops but for its yield. */
void weft_widen_body(WeftWidener *widener, WeftBuilder *builder, const WeftRegion *region,
                     WeftWide mask);
void weft_widen_control(WeftWidener *widener, WeftBuilder *builder, const WeftOp *op,
                        WeftWide mask);

#endif
