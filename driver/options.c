/* Reading the command line. One table serves the parser and the help. getopt_long is not used: it
 * accepts abbreviations, which every new option could break. */
#include "driver/options.h"

#include "driver/dialects.h"

#include <string.h>

typedef enum {
    OPTION_OUTPUT,
    OPTION_TO,
    OPTION_DIALECT,
    OPTION_INCLUDE,
    OPTION_DEFINE,
    OPTION_BACKEND,
    OPTION_LEVEL,
    OPTION_TARGET,
    OPTION_FP,
    OPTION_NO_CACHE,
    OPTION_PASSES,
    OPTION_DISABLE_PASS,
    OPTION_PLUGIN,
    OPTION_PASS_COMMAND,
    OPTION_PASS_OPTION,
    OPTION_PLACE_PASS,
    OPTION_PRINT_AFTER,
    OPTION_NO_POSITIONS,
    OPTION_VERIFY_EACH,
    OPTION_TIME_PASSES,
    OPTION_JSON,
    OPTION_DOT,
    OPTION_HTML,
    OPTION_BISECT,
    OPTION_PROFILE,
    OPTION_COUNT,
} OptionId;

typedef struct {
    const char *name;
    const char *value; /* NULL if it takes none */
    WeftOptionGroup group;
    const char *help;
} Option;

static const Option option_table[OPTION_COUNT] = {
    [OPTION_OUTPUT] = {"-o", "OUTPUT", WEFT_TAKES_OUTPUT,
                       "the file to write; - is standard output"},
    [OPTION_TO] = {"--to", "c|ir|xml", WEFT_TAKES_FORM, "the form to print"},
    [OPTION_DIALECT] = {"--dialect", "NAME", WEFT_TAKES_SOURCE_OPTIONS,
                        "the source language (default: by the suffix)"},
    [OPTION_INCLUDE] = {"-I", "DIRECTORY", WEFT_TAKES_SOURCE_OPTIONS, "look for imports here too"},
    [OPTION_DEFINE] = {"-D", "NAME[=VALUE]", WEFT_TAKES_SOURCE_OPTIONS,
                       "define a name, in dialects that have such"},
    [OPTION_BACKEND] = {"--backend", "seq|pthread|openmp|interp", WEFT_TAKES_COMPILE_OPTIONS,
                        "how the program runs (default: pthread)"},
    [OPTION_LEVEL] = {"-O", "0|1|2", WEFT_TAKES_COMPILE_OPTIONS,
                      "how much to optimize (default: 2)"},
    [OPTION_TARGET] = {"--target", "native|portable", WEFT_TAKES_COMPILE_OPTIONS,
                       "this processor (default), or plain C99"},
    [OPTION_FP] = {"--fp", "contract|strict", WEFT_TAKES_COMPILE_OPTIONS,
                   "fuse multiply-adds (default), or not"},
    [OPTION_NO_CACHE] = {"--no-cache", NULL, WEFT_TAKES_COMPILE_OPTIONS,
                         "neither read nor write the cache"},
    [OPTION_PASSES] = {"--passes", "A,B", WEFT_TAKES_COMPILE_OPTIONS,
                       "run these passes, in this order"},
    [OPTION_DISABLE_PASS] = {"--disable-pass", "REGEX", WEFT_TAKES_COMPILE_OPTIONS,
                             "leave out the passes that match"},
    [OPTION_PLUGIN] = {"--plugin", "FILE", WEFT_TAKES_OUTSIDE_PASSES,
                       "add the pass of a shared object"},
    [OPTION_PASS_COMMAND] = {"--pass-command", "PROGRAM", WEFT_TAKES_OUTSIDE_PASSES,
                             "add a pass that reads and writes the IR as XML"},
    [OPTION_PASS_OPTION] = {"--pass-option", "PASS.NAME=VALUE", WEFT_TAKES_OUTSIDE_PASSES,
                            "set an option of an added pass"},
    [OPTION_PLACE_PASS] = {"--place-pass", "PASS=PLACE", WEFT_TAKES_OUTSIDE_PASSES,
                           "move an added pass: before:fuse, after:cse:2"},
    [OPTION_PRINT_AFTER] = {"--print-after", "REGEX", WEFT_TAKES_COMPILE_OPTIONS,
                            "print the IR after the passes that match"},
    [OPTION_NO_POSITIONS] = {"--no-positions", NULL, WEFT_TAKES_COMPILE_OPTIONS,
                             "print IR without source positions"},
    [OPTION_VERIFY_EACH] = {"--verify-each", NULL, WEFT_TAKES_COMPILE_OPTIONS,
                            "verify the IR after each pass"},
    [OPTION_TIME_PASSES] = {"--time-passes", NULL, WEFT_TAKES_COMPILE_OPTIONS,
                            "print the time that each pass takes"},
    [OPTION_JSON] = {"--json", NULL, WEFT_TAKES_JSON, "print JSON, for scripts"},
    [OPTION_DOT] = {"--dot", NULL, WEFT_TAKES_VIEWS,
                    "print the call and data-flow graphs, for Graphviz"},
    [OPTION_HTML] = {"--html", NULL, WEFT_TAKES_VIEWS,
                     "write a page with the source, the IR after each pass, and the C"},
    [OPTION_BISECT] = {"--bisect", NULL, WEFT_TAKES_BISECT,
                       "name the first pass that changes the interpreter's answer"},
    [OPTION_PROFILE] = {"--profile", NULL, WEFT_TAKES_PROFILE,
                        "report time and allocation by source loop"},
};

static bool is_long(const Option *option)
{
    return option->name[1] == '-';
}

void weft_describe_options(unsigned groups, WeftText *output)
{
    for (const Option *option = option_table; option < option_table + OPTION_COUNT; option++) {
        if (!(option->group & groups)) {
            continue;
        }
        const char *form = option->name;
        if (option->value) {
            const char *joint = option == &option_table[OPTION_LEVEL] ? "" : " ";
            form = weft_format(output->arena, "%s%s%s", option->name, is_long(option) ? "=" : joint,
                               option->value);
        }
        weft_text_printf(output, "  %-37s%s\n", form, option->help);
    }
}

static bool choose_backend(WeftOptions *options, const char *name)
{
    for (const WeftBackend *const *backend = weft_backends; *backend; backend++) {
        if (strcmp((*backend)->name, name) == 0) {
            options->backend = *backend;
            return true;
        }
    }
    options->backend = NULL;
    return strcmp(name, "interp") == 0;
}

static bool choose(const char *value, const char *if_false, const char *if_true, bool *choice)
{
    *choice = strcmp(value, if_true) == 0;
    return *choice || strcmp(value, if_false) == 0;
}

static bool choose_form(WeftOptions *options, const char *name)
{
    static const char *const names[] = {
        [WEFT_FORM_C] = "c", [WEFT_FORM_IR] = "ir", [WEFT_FORM_XML] = "xml"};
    for (size_t form = 0; form < WEFT_COUNT(names); form++) {
        if (strcmp(name, names[form]) == 0) {
            options->form = (WeftForm)form;
            return true;
        }
    }
    return false;
}

/* False if the option cannot have this value. */
static bool apply(WeftArena *arena, WeftOptions *options, OptionId id, const char *value)
{
    switch (id) {
    case OPTION_OUTPUT:
        options->output = value;
        return *value != '\0';
    case OPTION_TO:
        return choose_form(options, value);
    case OPTION_DIALECT:
        options->dialect = weft_dialect_named(value);
        return options->dialect != NULL;
    case OPTION_INCLUDE:
        WEFT_PUSH(arena, &options->frontend.include_directories, value);
        return *value != '\0';
    case OPTION_DEFINE:
        WEFT_PUSH(arena, &options->frontend.definitions, value);
        return *value != '\0' && *value != '=';
    case OPTION_BACKEND:
        return choose_backend(options, value);
    case OPTION_LEVEL:
        options->level = value[0] - '0';
        options->level_given = true;
        return options->level >= 0 && options->level <= 2 && value[1] == '\0';
    case OPTION_TARGET:
        return choose(value, "native", "portable", &options->portable);
    case OPTION_FP:
        return choose(value, "contract", "strict", &options->strict_floats);
    case OPTION_NO_CACHE:
        options->no_cache = true;
        break;
    case OPTION_PASSES:
        options->passes = value;
        break;
    case OPTION_DISABLE_PASS:
        WEFT_PUSH(arena, &options->disabled_passes, value);
        break;
    case OPTION_PLUGIN:
        WEFT_PUSH(arena, &options->plugins, value);
        return *value != '\0';
    case OPTION_PASS_COMMAND:
        WEFT_PUSH(arena, &options->pass_commands, value);
        return *value != '\0';
    case OPTION_PASS_OPTION:
        WEFT_PUSH(arena, &options->pass_options, value);
        break;
    case OPTION_PLACE_PASS:
        WEFT_PUSH(arena, &options->pass_places, value);
        break;
    case OPTION_PRINT_AFTER:
        WEFT_PUSH(arena, &options->printed_passes, value);
        break;
    case OPTION_NO_POSITIONS:
        options->omit_positions = true;
        break;
    case OPTION_VERIFY_EACH:
        options->verify_each = true;
        break;
    case OPTION_TIME_PASSES:
        options->time_passes = true;
        break;
    case OPTION_JSON:
        options->json = true;
        break;
    case OPTION_DOT:
        options->dot = true;
        break;
    case OPTION_HTML:
        options->html = true;
        break;
    case OPTION_BISECT:
        options->bisect = true;
        break;
    case OPTION_PROFILE:
        options->profile = true;
        break;
    case OPTION_COUNT:
        break;
    }
    return true;
}

/* Finds the option of -x, -xVALUE, --name or --name=VALUE. `attached` gets the VALUE, if any. */
static const Option *find_option(const char *word, const char **attached)
{
    for (const Option *option = option_table; option < option_table + OPTION_COUNT; option++) {
        size_t length = strlen(option->name);
        if (strncmp(word, option->name, length) != 0) {
            continue;
        }
        if (word[length] == '\0') {
            *attached = option == &option_table[OPTION_LEVEL] ? "" : NULL;
            return option;
        }
        if (!is_long(option) || word[length] == '=') {
            *attached = word + length + is_long(option);
            return option;
        }
    }
    return NULL;
}

/* Takes the option at `*words`, and the word after it if that is its value. */
static const char *parse_option(WeftArena *arena, WeftOptions *options, char ***words)
{
    const char *value = NULL;
    const Option *option = find_option(**words, &value);
    if (!option) {
        bool forwards = options->command->groups & WEFT_TAKES_PROGRAM_ARGUMENTS;
        return weft_format(arena, "unknown option '%s'%s", **words,
                           forwards ? "; the program's own options go after '--'" : "");
    }
    if (!(option->group & options->command->groups)) {
        return weft_format(arena, "'%s' does not take %s", options->command->name, option->name);
    }
    if (value && !option->value) {
        return weft_format(arena, "%s takes no value", option->name);
    }
    if (!value && option->value) {
        value = *++*words;
        if (!value) {
            return weft_format(arena, "expected %s after %s", option->value, option->name);
        }
    }
    OptionId id = (OptionId)(option - option_table);
    if (!apply(arena, options, id, value ? value : "")) {
        return weft_format(arena, "expected %s for %s, found '%s'",
                           id == OPTION_DIALECT ? weft_dialect_names(arena) : option->value,
                           option->name, value);
    }
    return NULL;
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static const char *check_operands(WeftArena *arena, const WeftOptions *options)
{
    const WeftCommand *command = options->command;
    size_t expected = command->operand ? 1 : 0;
    if (options->operands.count < expected) {
        return weft_format(arena, "'%s' needs %s", command->name, command->operand);
    }
    if (options->operands.count > expected && !command->many_operands) {
        return weft_format(arena, "unexpected argument '%s'", options->operands.items[expected]);
    }
    return NULL;
}

static const char *parse_words(WeftArena *arena, WeftOptions *options, char **words)
{
    bool after_dashes = false;
    for (; *words; words++) {
        const char *word = *words;
        if (after_dashes && options->command->groups & WEFT_TAKES_PROGRAM_ARGUMENTS) {
            WEFT_PUSH(arena, &options->program_arguments, word);
        } else if (after_dashes || word[0] != '-' || word[1] == '\0') {
            WEFT_PUSH(arena, &options->operands, word);
        } else if (strcmp(word, "--") == 0) {
            after_dashes = true;
        } else if (asks_for_help(word)) {
            options->help = true;
            return NULL;
        } else {
            const char *problem = parse_option(arena, options, &words);
            if (problem) {
                return problem;
            }
        }
    }
    return check_operands(arena, options);
}

static const char *parse_command(WeftArena *arena, WeftOptions *options, const WeftCommand *command,
                                 char **words)
{
    options->command = command;
    options->form = command->form;
    options->passes = command->passes;
    return parse_words(arena, options, words);
}

const char *weft_parse_options(WeftArena *arena, int argc, char **argv, const WeftCommand *tool,
                               WeftOptions *options)
{
    *options = (WeftOptions){.backend = &weft_backend_pthread, .level = 2};
    if (tool && !(argc > 1 && strcmp(argv[1], "--version") == 0)) {
        return parse_command(arena, options, tool, argv + 1);
    }
    if (argc < 2) {
        return "expected a command";
    }
    options->help = asks_for_help(argv[1]);
    options->version = strcmp(argv[1], "--version") == 0;
    if (options->help || options->version) {
        return NULL;
    }
    for (const WeftCommand *command = weft_commands; command->name; command++) {
        if (strcmp(command->name, argv[1]) == 0) {
            return parse_command(arena, options, command, argv + 2);
        }
    }
    return weft_format(arena, "expected a command, found '%s'", argv[1]);
}
