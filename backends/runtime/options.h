/* The command line of a compiled program. */
#ifndef WF_OPTIONS_H
#define WF_OPTIONS_H

#include "program.h"

#include <stdio.h>

typedef struct {
    const char *program;
    const char *entry_name;
    const char *runtime_path; /* NULL if times are not wanted */
    long runs;                /* after a warm-up; 0 for one run and no warm-up */
    bool binary_output;
    bool debugging;
    bool help;
} WfOptions;

/* False after it has printed what is wrong. */
bool wf_parse_options(int argc, char **argv, WfOptions *options);
void wf_print_help(const WfOptions *options, const WfEntry *entries, int entry_count);
void wf_print_entry_points(FILE *file, const WfEntry *entries, int entry_count);

#endif
