/* Reading the command line of a compiled program. C99 has no getopt_long. */
#include "platform.h"

#include "options.h"
#include "values.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char letter;
    const char *name;
    const char *argument; /* NULL if it takes none */
    const char *help;
} WfOption;

static const WfOption wf_option_table[] = {
    {'e', "entry-point", "NAME", "run this entry point (default: main)"},
    {'b', "binary-output", NULL, "print the results in the binary form"},
    {'r', "runs", "N", "warm up, then run N times; print the results once"},
    {'t', "write-runtime-to", "FILE", "write each run's microseconds, a line each"},
    {'D', "debugging", NULL, "report each run and its time on standard error"},
    {'h', "help", NULL, "show this help"},
    {0, NULL, NULL, NULL},
};

static bool wf_usage_error(const WfOptions *options, const char *problem, const char *word)
{
    fprintf(stderr, "%s: error: %s '%s' (see --help)\n", options->program, problem, word);
    return false;
}

/* 0 unless the text is a positive number. */
static long wf_parse_count(const char *text)
{
    char *end = NULL;
    errno = 0;
    const long count = strtol(text, &end, 10);
    return *end || errno != 0 || count < 0 ? 0 : count;
}

static bool wf_apply_option(WfOptions *options, char letter, const char *argument)
{
    switch (letter) {
    case 'e':
        options->entry_name = argument;
        break;
    case 'b':
        options->binary_output = true;
        break;
    case 'r':
        options->runs = wf_parse_count(argument);
        return options->runs > 0 ||
               wf_usage_error(options, "expected a positive number of runs, found", argument);
    case 't':
        options->runtime_path = argument;
        break;
    case 'D':
        options->debugging = true;
        break;
    default:
        options->help = true;
        break;
    }
    return true;
}

/* Finds the option of -x, -xVALUE, --name or --name=VALUE. `attached` gets the VALUE, if any. */
static const WfOption *wf_find_option(const char *word, const char **attached)
{
    for (const WfOption *option = wf_option_table; word[0] == '-' && option->name; option++) {
        const size_t length = strlen(option->name);
        if (word[1] == option->letter) {
            *attached = word[2] ? word + 2 : NULL;
            return option;
        }
        if (word[1] == '-' && strncmp(word + 2, option->name, length) == 0 &&
            (word[2 + length] == '\0' || word[2 + length] == '=')) {
            *attached = word[2 + length] ? word + 3 + length : NULL;
            return option;
        }
    }
    return NULL;
}

bool wf_parse_options(int argc, char **argv, WfOptions *options)
{
    const WfOptions defaults = {.program = argc > 0 ? argv[0] : "program", .entry_name = "main"};
    *options = defaults;
    for (int i = 1; i < argc; i++) {
        const char *argument = NULL;
        const WfOption *option = wf_find_option(argv[i], &argument);
        if (!option && argv[i][0] != '-') {
            return wf_usage_error(options, "values are read from standard input; unexpected",
                                  argv[i]);
        }
        if (!option || (argument && !option->argument)) {
            return wf_usage_error(options, "unknown option", argv[i]);
        }
        if (option->argument && !argument) {
            if (i + 1 == argc) {
                return wf_usage_error(options, "expected a value after", argv[i]);
            }
            argument = argv[++i];
        }
        if (!wf_apply_option(options, option->letter, argument ? argument : "")) {
            return false;
        }
    }
    const char *threads = getenv("WEFT_THREADS");
    if (threads && *threads && wf_parse_count(threads) == 0) {
        return wf_usage_error(options, "expected a positive number in WEFT_THREADS, found",
                              threads);
    }
    return true;
}

static void wf_print_ports(FILE *file, const WfPort *ports, int count)
{
    fputc('(', file);
    for (int i = 0; i < count; i++) {
        char type[WF_TYPE_TEXT_SIZE];
        const WfPort *port = &ports[i];
        fprintf(file, "%s%s%s%s", i > 0 ? ", " : "", port->name ? port->name : "",
                port->name ? ": " : "",
                port->opaque_type ? port->opaque_type
                                  : wf_spell_type(port->type, port->rank, type));
    }
    fputc(')', file);
}

void wf_print_entry_points(FILE *file, const WfEntry *entries, int entry_count)
{
    fputs(entry_count > 0 ? "Entry points:\n" : "The program has no entry points.\n", file);
    for (int i = 0; i < entry_count; i++) {
        fprintf(file, "  %s ", entries[i].name);
        wf_print_ports(file, entries[i].inputs, entries[i].input_count);
        fputs(" -> ", file);
        wf_print_ports(file, entries[i].outputs, entries[i].output_count);
        fputc('\n', file);
    }
}

void wf_print_help(const WfOptions *options, const WfEntry *entries, int entry_count)
{
    printf("Usage: %s [options] < INPUT\n\n"
           "Reads a value for each parameter, as text or binary, and prints the results.\n\n"
           "Options:\n",
           options->program);
    for (const WfOption *option = wf_option_table; option->name; option++) {
        const int width = printf("  -%c, --%s %s", option->letter, option->name,
                                 option->argument ? option->argument : "");
        printf("%*s%s\n", 31 - width, "", option->help);
    }
    printf("\nWEFT_THREADS sets the number of threads, if the program was built to use them.\n\n");
    wf_print_entry_points(stdout, entries, entry_count);
}
