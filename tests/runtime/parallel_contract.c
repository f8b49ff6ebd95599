/* Tries the promises of wf_parallel. tests/threads.t builds it with each implementation.
 * Its argument is the number of threads that it should find. */
#include "backends/runtime/parallel.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    COUNT = 10000,
    HEAVY = 1000000,
    MOST_THREADS = 64,
    PATIENCE_MILLISECONDS = 60000,
};

static void expect(bool kept, const char *promise)
{
    if (!kept) {
        printf("broken: %s\n", promise);
    }
}

static void sleep_milliseconds(long count)
{
    nanosleep(&(struct timespec){.tv_nsec = count * 1000000}, NULL);
}

typedef struct {
    int64_t begin;
    int *visits;
} Tally;

static int tally(WfError *error, const void *captured, int64_t begin, int64_t end)
{
    const Tally *counts = captured;
    (void)error;
    for (int64_t i = begin; i < end; i++) {
        counts->visits[i - counts->begin]++;
    }
    return 0;
}

static bool visits_each_once(int64_t begin, int64_t count, double work)
{
    int visits[COUNT] = {0};
    WfError error;
    bool kept =
        wf_parallel(&error, tally, &(Tally){begin, visits}, begin, begin + count, work) == 0;
    for (int64_t i = 0; i < COUNT; i++) {
        kept = kept && visits[i] == (i < count);
    }
    return kept;
}

static void try_coverage(void)
{
    expect(visits_each_once(0, 0, HEAVY) && visits_each_once(5, -3, HEAVY), "empty ranges");
    expect(visits_each_once(-70, COUNT, 10), "a range that starts below zero");
    expect(visits_each_once(INT64_MAX - COUNT, COUNT, HEAVY), "a range that ends at the top");
    for (int64_t count = 1; count < 500; count++) {
        expect(visits_each_once(0, count, HEAVY), "many short loops in a row");
    }
    sleep_milliseconds(50);
    expect(visits_each_once(0, COUNT, HEAVY), "a loop after the workers have gone to sleep");
}

typedef struct {
    pthread_t caller;
    int64_t count;
} Whole;

static int fail_unless_whole(WfError *error, const void *captured, int64_t begin, int64_t end)
{
    const Whole *whole = captured;
    if (pthread_equal(whole->caller, pthread_self()) && end - begin == whole->count) {
        return 0;
    }
    wf_fail(error, NULL, "the loop was shared", NULL);
    return 1;
}

static int run_inner_loops(WfError *error, const void *captured, int64_t begin, int64_t end)
{
    (void)captured;
    int status = 0;
    for (int64_t i = begin; i < end && status == 0; i++) {
        Whole whole = {pthread_self(), COUNT};
        status = wf_parallel(error, fail_unless_whole, &whole, 0, COUNT, HEAVY);
    }
    return status;
}

static void try_serial_loops(void)
{
    WfError error;
    Whole whole = {pthread_self(), 100};
    expect(wf_parallel(&error, fail_unless_whole, &whole, 0, 100, 10) == 0, "small loops stay");
    expect(wf_parallel(&error, run_inner_loops, NULL, 0, 100, HEAVY) == 0, "nested loops stay");
}

/* The lowest failure is the slowest to be reported. */
static int fail_from(WfError *error, const void *captured, int64_t begin, int64_t end)
{
    int64_t first = *(const int64_t *)captured;
    if (end <= first) {
        return 0;
    }
    sleep_milliseconds(begin <= first ? 2 : 0);
    wf_fail_index(error, "here", begin > first ? begin : first, 0);
    return 1;
}

static void try_failures(void)
{
    for (int64_t first = 0; first < COUNT; first += 1111) {
        WfError error;
        WfError lowest;
        wf_fail_index(&lowest, "here", first, 0);
        expect(wf_parallel(&error, fail_from, &first, 0, COUNT, HEAVY) == 1 &&
                   strcmp(error.message, lowest.message) == 0,
               "the lowest failure is reported");
    }
}

static int replace_blocks(WfError *error, const void *captured, int64_t begin, int64_t end)
{
    WfBlock **blocks = *(WfBlock * *const *)captured;
    for (int64_t i = begin; i < end; i++) {
        wf_release(blocks[i]);
        blocks[i] = wf_allocate(error, NULL, 1, 1, &i);
        if (!blocks[i]) {
            return 1;
        }
        memset(wf_elements(blocks[i]), 1, (size_t)i);
    }
    return 0;
}

static void try_blocks_across_threads(void)
{
    WfBlock *storage[COUNT] = {0};
    WfBlock **blocks = storage;
    WfError error;
    for (int round = 0; round < 3; round++) {
        expect(wf_parallel(&error, replace_blocks, &blocks, 0, COUNT, HEAVY) == 0, "allocation");
    }
    for (int i = 0; i < COUNT; i++) {
        wf_release(blocks[i]);
    }
    wf_return_spare_blocks();
}

typedef struct {
    pthread_mutex_t mutex;
    pthread_t threads[MOST_THREADS];
    int count;
    int expected;
} Roll;

/* Signs the roll, and gives the number who have. */
static int sign(Roll *roll)
{
    pthread_mutex_lock(&roll->mutex);
    bool present = false;
    for (int i = 0; i < roll->count; i++) {
        present = present || pthread_equal(roll->threads[i], pthread_self());
    }
    if (!present && roll->count < MOST_THREADS) {
        roll->threads[roll->count++] = pthread_self();
    }
    int count = roll->count;
    pthread_mutex_unlock(&roll->mutex);
    return count;
}

/* No piece ends before all the expected threads have one, so the count is not left to chance. */
static int await_everyone(WfError *error, const void *captured, int64_t begin, int64_t end)
{
    Roll *roll = *(Roll *const *)captured;
    for (int waited = 0; sign(roll) < roll->expected; waited++) {
        if (waited == PATIENCE_MILLISECONDS) {
            wf_fail_index(error, NULL, begin, end);
            return 1;
        }
        sleep_milliseconds(1);
    }
    sleep_milliseconds(1);
    return 0;
}

static int count_threads(int expected)
{
    Roll roll = {.mutex = PTHREAD_MUTEX_INITIALIZER, .expected = expected};
    Roll *shared = &roll;
    WfError error;
    wf_parallel(&error, await_everyone, &shared, 0, 100, HEAVY);
    return roll.count;
}

int main(int argc, char **argv)
{
    try_coverage();
    try_serial_loops();
    try_failures();
    try_blocks_across_threads();
    printf("%d threads\n", count_threads(argc > 1 ? (int)strtol(argv[1], NULL, 10) : 1));
    return 0;
}
