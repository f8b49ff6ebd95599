/* Guided self-scheduling (Polychronopoulos and Kuck, 1987): pieces start large, which keeps them
 * few, and shrink towards the end, so that threads finish together however uneven the iterations.
 */
#include "platform.h"

#include "shared_loop.h"

#include <stdlib.h>

enum {
    WF_LEAST_SHARED_WORK = 32768,
    WF_LEAST_PIECE_WORK = 8192,
    WF_PIECES_PER_THREAD = 8,
    WF_PIECE_MULTIPLE = 64
};

bool wf_loop_is_worth_sharing(int64_t begin, int64_t end, double work)
{
    const uint64_t count = (uint64_t)end - (uint64_t)begin;
    return begin < end && count > 1 && (double)count * work >= WF_LEAST_SHARED_WORK;
}

WfSharedLoop wf_loop_prepare(WfError *error, WfTask task, const void *captured, int64_t begin,
                             int64_t end, double work, int thread_count)
{
    const uint64_t count = (uint64_t)end - (uint64_t)begin;
    const WfSharedLoop loop = {
        .task = task,
        .captured = captured,
        .begin = begin,
        .count = count,
        .smallest_piece = 1 + (uint64_t)(WF_LEAST_PIECE_WORK / (work > 1 ? work : 1)),
        .piece_divisor = (uint64_t)thread_count * WF_PIECES_PER_THREAD,
        .failed_piece = count,
        .error = error,
    };
    return loop;
}

static uint64_t wf_piece_length(const WfSharedLoop *loop, uint64_t left)
{
    uint64_t length = left / loop->piece_divisor;
    if (length < loop->smallest_piece) {
        length = loop->smallest_piece;
    }
    /* Whole vectors and whole cache lines, where a piece is long enough to choose. */
    if (length > WF_PIECE_MULTIPLE) {
        length -= length % WF_PIECE_MULTIPLE;
    }
    return length < left ? length : left;
}

/* Pieces go out in rising order, so all those below this one are in hand and none above matters. */
static void wf_record_failure(WfSharedLoop *loop, uint64_t piece, const WfError *error)
{
    __atomic_store_n(&loop->taken, loop->count, __ATOMIC_RELAXED);
    while (__atomic_test_and_set(&loop->failure_lock, __ATOMIC_ACQUIRE)) {
    }
    if (piece < loop->failed_piece) {
        loop->failed_piece = piece;
        if (loop->error) {
            *loop->error = *error;
        }
    }
    __atomic_clear(&loop->failure_lock, __ATOMIC_RELEASE);
}

void wf_loop_run_pieces(WfSharedLoop *loop)
{
    WfError error;
    uint64_t first = __atomic_load_n(&loop->taken, __ATOMIC_RELAXED);
    while (first < loop->count) {
        const uint64_t after = first + wf_piece_length(loop, loop->count - first);
        if (!__atomic_compare_exchange_n(&loop->taken, &first, after, false, __ATOMIC_RELAXED,
                                         __ATOMIC_RELAXED)) {
            continue;
        }
        const uint64_t origin = (uint64_t)loop->begin;
        if (loop->task(&error, loop->captured, (int64_t)(origin + first),
                       (int64_t)(origin + after)) != 0) {
            wf_record_failure(loop, first, &error);
            return;
        }
        first = __atomic_load_n(&loop->taken, __ATOMIC_RELAXED);
    }
}

int wf_loop_status(const WfSharedLoop *loop)
{
    return loop->failed_piece < loop->count;
}

int wf_requested_threads(void)
{
    const char *setting = getenv("WEFT_THREADS");
    const long count = setting ? strtol(setting, NULL, 10) : 0;
    if (count < 1) {
        return 0;
    }
    return count < WF_MAX_THREADS ? (int)count : WF_MAX_THREADS;
}
