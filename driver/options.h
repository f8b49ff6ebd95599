/* The commands of weft, and what its command line can say. */
#ifndef WEFT_DRIVER_OPTIONS_H
#define WEFT_DRIVER_OPTIONS_H

#include "backends/backend.h"
#include "frontends/common/frontend.h"

typedef struct WeftSession WeftSession;

/* A command takes the options of some of these groups. */
typedef enum {
    WEFT_TAKES_SOURCE_OPTIONS = 1 << 0,
    WEFT_TAKES_COMPILE_OPTIONS = 1 << 1,
    WEFT_TAKES_OUTPUT = 1 << 2,
    WEFT_TAKES_FORM = 1 << 3,
    WEFT_TAKES_PROGRAM_ARGUMENTS = 1 << 4,
    WEFT_TAKES_JSON = 1 << 5,
    WEFT_TAKES_VIEWS = 1 << 6,
    WEFT_TAKES_BISECT = 1 << 7,
    WEFT_TAKES_PROFILE = 1 << 8,
    WEFT_TAKES_PIPELINE = 1 << 9, /* it compiles nothing, but shows the passes */
    WEFT_TAKES_OUTSIDE_PASSES = WEFT_TAKES_COMPILE_OPTIONS | WEFT_TAKES_PIPELINE,
} WeftOptionGroup;

typedef enum {
    WEFT_FORM_C,
    WEFT_FORM_IR,
    WEFT_FORM_XML,
} WeftForm;

typedef struct {
    const char *name;
    const char *synopsis;
    const char *summary;
    const char *operand; /* what it needs, for messages; NULL if nothing */
    bool many_operands;
    bool is_tool; /* a program of its own, not a command of weft */
    unsigned groups;
    WeftForm form;                    /* what it makes unless --to says otherwise */
    const char *passes;               /* those that it runs unless told; NULL to go by the level */
    int (*run)(WeftSession *session); /* gives the exit status */
} WeftCommand;

/* It ends with a NULL name. */
extern const WeftCommand weft_commands[];

typedef struct {
    const WeftCommand *command; /* NULL for a bare --help or --version */
    bool help;
    bool version;
    WeftStrings operands;
    WeftStrings program_arguments;

    const WeftFrontend *dialect; /* NULL to go by the file's suffix */
    WeftFrontendOptions frontend;

    const WeftBackend *backend; /* NULL for the interpreter */
    int level;
    bool level_given;
    const char *passes; /* names and commas; NULL to go by the level */
    WeftStrings disabled_passes;
    WeftStrings printed_passes;
    WeftStrings plugins;
    WeftStrings pass_commands;
    WeftStrings pass_options; /* each PASS.NAME=VALUE */
    WeftStrings pass_places;  /* each PASS=PLACE */
    bool portable;
    bool strict_floats;
    bool verify_each;
    bool time_passes;
    bool omit_positions;
    bool no_cache;

    const char *output;
    WeftForm form;
    bool json;
    bool dot;
    bool html;
    bool bisect;
    bool profile;
} WeftOptions;

/* Gives what is wrong with the command line, or NULL. */
const char *weft_parse_options(WeftArena *arena, int argc, char **argv, const WeftCommand *tool,
                               WeftOptions *options);
/* Appends a line of help for each option of the groups. */
void weft_describe_options(unsigned groups, WeftText *output);

#endif
