/* Parallel loops on OpenMP's threads. */
#include "platform.h"

#include "shared_loop.h"

#include <omp.h>

static int wf_openmp_thread_count(void)
{
    const int requested = wf_requested_threads();
    return requested > 0 ? requested : omp_get_max_threads();
}

int wf_parallel(WfError *error, WfTask task, const void *captured, int64_t begin, int64_t end,
                double work)
{
    const bool shared = wf_loop_is_worth_sharing(begin, end, work) && !omp_in_parallel();
    const int thread_count = shared ? wf_openmp_thread_count() : 1;
    if (thread_count == 1) {
        return begin < end ? task(error, captured, begin, end) : 0;
    }
    WfSharedLoop loop = wf_loop_prepare(error, task, captured, begin, end, work, thread_count);
#pragma omp parallel num_threads(thread_count)
    {
        wf_loop_run_pieces(&loop);
        /* OpenMP ends its threads without telling us, so they keep nothing between loops. */
        if (omp_get_thread_num() != 0) {
            wf_return_spare_blocks();
        }
    }
    return wf_loop_status(&loop);
}
