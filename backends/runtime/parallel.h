/* Sharing a loop among threads. */
#ifndef WF_PARALLEL_H
#define WF_PARALLEL_H

#include "core.h"

/* Runs the iterations from `begin` up to `end`, in order, and stops at one that fails. */
typedef int (*WfTask)(WfError *error, const void *captured, int64_t begin, int64_t end);

/* Runs the task over the range, in pieces. `work` estimates the operations in one iteration: a
 * small loop, or one inside another parallel loop, runs on the calling thread alone. Of several
 * failures it reports that of the lowest iteration, as one thread would. */
int wf_parallel(WfError *error, WfTask task, const void *captured, int64_t begin, int64_t end,
                double work);

#endif
