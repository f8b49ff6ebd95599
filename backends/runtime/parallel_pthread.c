/* Parallel loops on a pool of POSIX threads, which starts with the first loop that needs it.
 *
 * The caller opens a loop, works on it, closes it, and waits only for the workers that joined
 * meanwhile. So a worker that is asleep, or has no processor, never holds a loop up. */
#include "platform.h"

#include "shared_loop.h"

#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    /* The pool's state is one word: the workers in the loop, two flags, and the loop's number. */
    WF_POOL_WORKERS = (1 << 16) - 1,
    WF_POOL_OPEN = 1 << 16,
    WF_POOL_STOPPING = 1 << 17,
    WF_POOL_NEXT_LOOP = 1 << 18,

    /* About a tenth of a millisecond, which bridges the gap between two loops in a row. */
    WF_SPINS_BEFORE_SLEEP = 4096,
    WF_SPINS_BEFORE_YIELD = 128,
    WF_WORKER_STACK = 16 << 20
};

/* Where threads sleep until the state changes. */
typedef struct {
    pthread_cond_t changed;
    int sleepers; /* atomic */
} WfWaitingRoom;

static struct {
    uint64_t state;     /* atomic */
    WfSharedLoop *loop; /* while it is open or has workers */
    bool in_use;        /* atomic: a thread holds the pool, and it alone uses the next two */
    int thread_count;   /* with the caller; 0 until the pool starts */
    pthread_t *workers;
    pthread_mutex_t mutex;
    WfWaitingRoom idle_workers;
    WfWaitingRoom caller;
} wf_pool = {
    .mutex = PTHREAD_MUTEX_INITIALIZER,
    .idle_workers = {PTHREAD_COND_INITIALIZER, 0},
    .caller = {PTHREAD_COND_INITIALIZER, 0},
};

static uint64_t wf_pool_state(void)
{
    return __atomic_load_n(&wf_pool.state, __ATOMIC_SEQ_CST);
}

static void wf_spin_once(int spin)
{
    if (spin % WF_SPINS_BEFORE_YIELD == 0) {
        sched_yield();
    }
#if defined __x86_64__ || defined __i386__
    __builtin_ia32_pause();
#endif
}

/* Gives the state, once it differs from `seen`. */
static uint64_t wf_await_change(WfWaitingRoom *room, uint64_t seen)
{
    for (int spin = 1; spin <= WF_SPINS_BEFORE_SLEEP; spin++) {
        const uint64_t state = wf_pool_state();
        if (state != seen) {
            return state;
        }
        wf_spin_once(spin);
    }
    pthread_mutex_lock(&wf_pool.mutex);
    __atomic_add_fetch(&room->sleepers, 1, __ATOMIC_SEQ_CST);
    while (wf_pool_state() == seen) {
        pthread_cond_wait(&room->changed, &wf_pool.mutex);
    }
    __atomic_sub_fetch(&room->sleepers, 1, __ATOMIC_SEQ_CST);
    pthread_mutex_unlock(&wf_pool.mutex);
    return wf_pool_state();
}

/* Called after a change of state. A sleeper counts itself before its last look at the state, so
 * either it sees the change or this sees it. */
static void wf_wake(WfWaitingRoom *room)
{
    if (__atomic_load_n(&room->sleepers, __ATOMIC_SEQ_CST) > 0) {
        pthread_mutex_lock(&wf_pool.mutex);
        pthread_cond_broadcast(&room->changed);
        pthread_mutex_unlock(&wf_pool.mutex);
    }
}

static void *wf_run_worker(void *unused)
{
    uint64_t last_loop = 0;
    uint64_t state = wf_pool_state();
    while (!(state & WF_POOL_STOPPING)) {
        if (!(state & WF_POOL_OPEN) || state / WF_POOL_NEXT_LOOP == last_loop) {
            state = wf_await_change(&wf_pool.idle_workers, state);
        } else if (__atomic_compare_exchange_n(&wf_pool.state, &state, state + 1, false,
                                               __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)) {
            last_loop = state / WF_POOL_NEXT_LOOP;
            wf_loop_run_pieces(wf_pool.loop);
            state = __atomic_sub_fetch(&wf_pool.state, 1, __ATOMIC_SEQ_CST);
            if (!(state & WF_POOL_WORKERS)) {
                wf_wake(&wf_pool.caller);
            }
        }
    }
    wf_return_spare_blocks();
    return unused;
}

/* A container may see every processor of its host, and have the time of only a few. */
static long wf_limit_to_quota(long processors)
{
    char line[64];
    FILE *file = fopen("/sys/fs/cgroup/cpu.max", "r");
    if (!file) {
        return processors;
    }
    if (fgets(line, sizeof line, file)) {
        char *rest = NULL;
        const long quota = strtol(line, &rest, 10);
        const long period = strtol(rest, NULL, 10);
        if (quota > 0 && period > 0 && (quota - 1) / period < processors) {
            processors = (quota - 1) / period + 1;
        }
    }
    fclose(file);
    return processors;
}

static int wf_usable_processors(void)
{
    long count = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        count = CPU_COUNT(&allowed);
    }
#endif
    count = wf_limit_to_quota(count < 1 ? 1 : count);
    return count < WF_MAX_THREADS ? (int)count : WF_MAX_THREADS;
}

static bool wf_claim_pool(void)
{
    /* Looking first keeps nested loops from fighting over the cache line. */
    return !__atomic_load_n(&wf_pool.in_use, __ATOMIC_RELAXED) &&
           !__atomic_exchange_n(&wf_pool.in_use, true, __ATOMIC_ACQUIRE);
}

static void wf_stop_pool(void)
{
    if (!wf_claim_pool()) {
        return;
    }
    __atomic_or_fetch(&wf_pool.state, WF_POOL_STOPPING, __ATOMIC_SEQ_CST);
    wf_wake(&wf_pool.idle_workers);
    for (int i = 1; i < wf_pool.thread_count; i++) {
        pthread_join(wf_pool.workers[i], NULL);
    }
    free(wf_pool.workers);
}

/* If the system refuses a thread, the pool does with those that it has. */
static void wf_start_pool(void)
{
    const int requested = wf_requested_threads();
    const int wanted = requested > 0 ? requested : wf_usable_processors();
    pthread_attr_t attributes;
    wf_pool.thread_count = 1;
    wf_pool.workers = calloc((size_t)wanted, sizeof(pthread_t));
    if (!wf_pool.workers || atexit(wf_stop_pool) != 0 || pthread_attr_init(&attributes) != 0) {
        return;
    }
    pthread_attr_setstacksize(&attributes, WF_WORKER_STACK);
    while (wf_pool.thread_count < wanted && pthread_create(&wf_pool.workers[wf_pool.thread_count],
                                                           &attributes, wf_run_worker, NULL) == 0) {
        wf_pool.thread_count++;
    }
    pthread_attr_destroy(&attributes);
}

static int wf_share_loop(WfSharedLoop loop)
{
    wf_pool.loop = &loop;
    __atomic_add_fetch(&wf_pool.state, WF_POOL_NEXT_LOOP + WF_POOL_OPEN, __ATOMIC_SEQ_CST);
    wf_wake(&wf_pool.idle_workers);
    wf_loop_run_pieces(&loop);
    uint64_t state = __atomic_sub_fetch(&wf_pool.state, WF_POOL_OPEN, __ATOMIC_SEQ_CST);
    while (state & WF_POOL_WORKERS) {
        state = wf_await_change(&wf_pool.caller, state);
    }
    wf_pool.loop = NULL;
    return wf_loop_status(&loop);
}

int wf_parallel(WfError *error, WfTask task, const void *captured, int64_t begin, int64_t end,
                double work)
{
    if (!wf_loop_is_worth_sharing(begin, end, work) || !wf_claim_pool()) {
        return begin < end ? task(error, captured, begin, end) : 0;
    }
    if (wf_pool.thread_count == 0) {
        wf_start_pool();
    }
    const int status = wf_pool.thread_count == 1
                           ? task(error, captured, begin, end)
                           : wf_share_loop(wf_loop_prepare(error, task, captured, begin, end, work,
                                                           wf_pool.thread_count));
    __atomic_store_n(&wf_pool.in_use, false, __ATOMIC_RELEASE);
    return status;
}
