/* A loop that threads take pieces of: the part of wf_parallel that every backend has in common. */
#ifndef WF_SHARED_LOOP_H
#define WF_SHARED_LOOP_H

#include "parallel.h"

enum {
    WF_MAX_THREADS = 1024
};

typedef struct {
    WfTask task;
    const void *captured;
    int64_t begin;
    uint64_t count;
    uint64_t smallest_piece;
    uint64_t piece_divisor; /* a piece is this fraction of what is left */
    uint64_t taken;         /* atomic: the iterations handed out so far */

    bool failure_lock;     /* atomic; it guards the next two */
    uint64_t failed_piece; /* where the lowest piece that failed starts; `count` if none has */
    WfError *error;
} WfSharedLoop;

/* Whether the loop is long enough to repay waking other threads. */
bool wf_loop_is_worth_sharing(int64_t begin, int64_t end, double work);
WfSharedLoop wf_loop_prepare(WfError *error, WfTask task, const void *captured, int64_t begin,
                             int64_t end, double work, int thread_count);
/* Runs pieces until there are none left. Any number of threads may call it at once. */
void wf_loop_run_pieces(WfSharedLoop *loop);
/* What wf_parallel returns, once every thread has left the loop. */
int wf_loop_status(const WfSharedLoop *loop);

/* WEFT_THREADS, or 0 if it holds no count. */
int wf_requested_threads(void);

#endif
