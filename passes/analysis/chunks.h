/* Cutting a loop's range into chunks for threads. The cuts depend on the length and the estimated
 * work alone, so a regrouped float sum has the same bits on every backend and thread count. */
#ifndef WEFT_PASSES_CHUNKS_H
#define WEFT_PASSES_CHUNKS_H

#include "ir/builder.h"

typedef struct {
    WeftValue *begin;
    WeftValue *end;
    WeftValue *count; /* at least 1 */
    WeftValue *size;
    WeftValue *work; /* of one chunk */
} WeftChunks;

/* Whether the loop's trip counts are constants that leave too little work for two chunks. */
bool weft_is_small_loop(const WeftOp *loop);
WeftChunks weft_build_chunks(WeftBuilder *builder, const WeftOp *loop);
/* The begin and end of one chunk; the last ones may be empty. */
WeftValues weft_build_chunk_range(WeftBuilder *builder, const WeftChunks *chunks,
                                  WeftValue *number);
/* A `parallel` loop from 0 to `end`, whose body is left to fill. */
WeftOp *weft_build_parallel(WeftBuilder *builder, WeftValue *end, WeftValue *work);

/* Tables of one entry a chunk: a buffer for each of the values' types, and their rows. */
WeftValues weft_build_tables(WeftBuilder *builder, WeftValues like, WeftValue *length);
void weft_build_table_store(WeftBuilder *builder, WeftValues tables, WeftValue *row,
                            WeftValues values);
WeftValues weft_build_table_load(WeftBuilder *builder, WeftValues tables, WeftValue *row);

/* What a chunk of a reduce or scan starts from: the loop's own initial values for the first. */
WeftValues weft_build_chunk_start(WeftBuilder *builder, const WeftOp *loop, WeftValue *number);

#endif
