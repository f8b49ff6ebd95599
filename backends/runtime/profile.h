/* Time and allocation by source loop, for `weft run --profile`. Each thread notes which loop it is
 * in, and a timer of processor time samples that; a clock read round every inner loop would cost
 * more than many of them do. */
#ifndef WF_PROFILE_H
#define WF_PROFILE_H

#include "platform.h"

#include "core.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <time.h>

/* A loop or an allocation. Site 0 stands for all that is outside loops. */
typedef struct {
    const char *position;
    const char *source_line;
    uint64_t samples;
    uint64_t allocations;
    uint64_t bytes;
} WfSite;

static WfSite *wf_sites;
static __thread volatile int wf_current_site;

/* Returns the site to go back to. */
WF_INLINE int wf_enter_site(int site)
{
    int previous = wf_current_site;
    wf_current_site = site;
    return previous;
}

WF_INLINE void wf_note_allocation(int site, size_t bytes)
{
    __atomic_add_fetch(&wf_sites[site].allocations, 1, __ATOMIC_RELAXED);
    __atomic_add_fetch(&wf_sites[site].bytes, bytes, __ATOMIC_RELAXED);
}

static void wf_take_sample(int signal_number)
{
    (void)signal_number;
    __atomic_add_fetch(&wf_sites[wf_current_site].samples, 1, __ATOMIC_RELAXED);
}

static void wf_sample_every(long microseconds)
{
    struct itimerval timer = {{0, microseconds}, {0, microseconds}};
    setitimer(ITIMER_PROF, &timer, NULL);
}

WF_INLINE void wf_start_profile(WfSite *sites)
{
    struct sigaction action = {.sa_handler = wf_take_sample, .sa_flags = SA_RESTART};
    wf_sites = sites;
    sigaction(SIGPROF, &action, NULL);
    wf_sample_every(1000);
}

static int wf_compare_sites(const void *left, const void *right)
{
    const WfSite *a = left;
    const WfSite *b = right;
    if (a->samples != b->samples) {
        return a->samples > b->samples ? -1 : 1;
    }
    return a->bytes > b->bytes ? -1 : a->bytes < b->bytes;
}

/* The system may sample less often than it was asked to, so samples only share out the total. */
WF_INLINE void wf_report_profile(size_t site_count)
{
    wf_sample_every(0);
    const double milliseconds = (double)clock() * 1e3 / CLOCKS_PER_SEC;
    uint64_t samples = 0;
    for (size_t i = 0; i < site_count; i++) {
        samples += wf_sites[i].samples;
    }
    qsort(wf_sites, site_count, sizeof *wf_sites, wf_compare_sites);
    fprintf(stderr, "profile: %.0f ms of processor time, in %llu samples\n", milliseconds,
            (unsigned long long)samples);
    fprintf(stderr, "%6s %8s %12s %14s  %s\n", "time", "ms", "allocations", "bytes", "loop");
    for (const WfSite *site = wf_sites; site < wf_sites + site_count; site++) {
        const double share = samples > 0 ? (double)site->samples / (double)samples : 0;
        if (site->samples > 0 || site->allocations > 0) {
            fprintf(stderr, "%5.1f%% %8.0f %12llu %14llu  %s  %s\n", share * 100,
                    share * milliseconds, (unsigned long long)site->allocations,
                    (unsigned long long)site->bytes, site->position, site->source_line);
        }
    }
}

#endif
