/* The arithmetic of chunks, built as IR. */
#include "passes/analysis/chunks.h"

#include "passes/analysis/cost.h"
#include "passes/analysis/loops.h"
#include "passes/analysis/reduction.h"

/* Some microseconds: enough to hide the cost of handing a chunk to a thread. */
static const double least_chunk_work = 16384;
/* Enough to balance many cores, and few enough that joining their totals costs nothing. */
static const double most_chunks = 256;

static bool has_constant_trips(const WeftOp *loop)
{
    WeftValues parameters = loop->regions[0]->parameters;
    WeftValue *begin = NULL;
    WeftValue *end = NULL;
    for (size_t i = 0; i < parameters.count && weft_index_range(parameters.items[i], &begin, &end);
         i++) {
        if (!weft_is_constant(begin) || !weft_is_constant(end)) {
            return false;
        }
    }
    return loop->opcode != WEFT_OP_WHILE;
}

bool weft_is_small_loop(const WeftOp *loop)
{
    WEFT_EACH_NESTED_OP (op, loop->regions[0]) {
        if (weft_is_loop(op) && !has_constant_trips(op)) {
            return false;
        }
    }
    return has_constant_trips(loop) && weft_op_cost(loop) < 2 * least_chunk_work;
}

WeftChunks weft_build_chunks(WeftBuilder *builder, const WeftOp *loop)
{
    WeftContext *context = builder->context;
    const WeftType *f64 = weft_scalar_type(WEFT_F64);
    WeftChunks chunks = {0};
    weft_index_range(weft_loop_index(loop), &chunks.begin, &chunks.end);
    WeftValue *length = weft_build_binary(
        builder, WEFT_OP_SUB, weft_build_binary(builder, WEFT_OP_MAX, chunks.end, chunks.begin),
        chunks.begin);
    WeftValue *iteration = weft_build_iteration_work(builder, loop);
    WeftValue *total = weft_build_binary(builder, WEFT_OP_MUL,
                                         weft_build_convert(builder, length, f64), iteration);

    WeftValue *wanted =
        weft_build_binary(builder, WEFT_OP_DIV, total, weft_real(context, f64, least_chunk_work));
    wanted = weft_build_binary(builder, WEFT_OP_MIN, wanted, weft_real(context, f64, most_chunks));
    wanted = weft_build_binary(builder, WEFT_OP_MIN,
                               weft_build_convert(builder, wanted, length->type), length);
    chunks.count = weft_build_binary(builder, WEFT_OP_MAX, wanted, weft_i64(context, 1));
    weft_suggest_name(chunks.count, "chunks");

    WeftValue *padded = weft_build_binary(
        builder, WEFT_OP_ADD, length,
        weft_build_exact(builder, WEFT_OP_SUB, chunks.count, weft_i64(context, 1)));
    chunks.size = weft_build_binary(builder, WEFT_OP_DIV, padded, chunks.count);
    weft_suggest_name(chunks.size, "chunk_size");
    chunks.work = weft_build_binary(builder, WEFT_OP_MUL,
                                    weft_build_convert(builder, chunks.size, f64), iteration);
    return chunks;
}

WeftValues weft_build_chunk_range(WeftBuilder *builder, const WeftChunks *chunks, WeftValue *number)
{
    WeftValue *offset = weft_build_exact(builder, WEFT_OP_MUL, number, chunks->size);
    WeftValue *begin = weft_build_exact(builder, WEFT_OP_ADD, chunks->begin, offset);
    WeftValue *end =
        weft_build_binary(builder, WEFT_OP_MIN,
                          weft_build_exact(builder, WEFT_OP_ADD, begin, chunks->size), chunks->end);
    return weft_values_copy(builder->context->arena, WEFT_VALUES(begin, end));
}

WeftOp *weft_build_parallel(WeftBuilder *builder, WeftValue *end, WeftValue *work)
{
    WeftOp *loop = weft_build_op(builder, WEFT_OP_PARALLEL,
                                 WEFT_VALUES(weft_i64(builder->context, 0), end, work));
    weft_region_add_parameter(loop->regions[0], end->type)->name = "chunk";
    return loop;
}

WeftValues weft_build_tables(WeftBuilder *builder, WeftValues like, WeftValue *length)
{
    WeftValues tables = {0};
    for (size_t i = 0; i < like.count; i++) {
        WeftValue *table = weft_build_alloc(builder, like.items[i]->type, WEFT_VALUES(length));
        table->name = "chunk_totals";
        WEFT_PUSH(builder->context->arena, &tables, table);
    }
    return tables;
}

void weft_build_table_store(WeftBuilder *builder, WeftValues tables, WeftValue *row,
                            WeftValues values)
{
    for (size_t i = 0; i < tables.count; i++) {
        weft_build_store(builder, tables.items[i], values.items[i], WEFT_VALUES(row));
    }
}

WeftValues weft_build_table_load(WeftBuilder *builder, WeftValues tables, WeftValue *row)
{
    WeftValues values = {0};
    for (size_t i = 0; i < tables.count; i++) {
        WeftValue *value = weft_build_load(builder, tables.items[i], WEFT_VALUES(row));
        WEFT_PUSH(builder->context->arena, &values, value);
    }
    return values;
}

WeftValues weft_build_chunk_start(WeftBuilder *builder, const WeftOp *loop, WeftValue *number)
{
    WeftValues start = weft_reduction_identities(builder->context->arena, loop);
    WeftValue *is_first =
        weft_build_binary(builder, WEFT_OP_EQ, number, weft_i64(builder->context, 0));
    for (size_t i = 0; i < start.count; i++) {
        WeftValue *initial = weft_loop_initial(loop).items[i];
        if (initial != start.items[i]) {
            start.items[i] = weft_build_select(builder, is_first, initial, start.items[i]);
        }
    }
    return start;
}
