/* Help, from the tables of commands and options. */
#include "driver/help.h"

static const char version[] = "0.1.0";

static const char environment[] =
    "Environment:\n"
    "  CC, CFLAGS        the C compiler (default: cc), and flags to follow weft's own\n"
    "  WEFT_THREADS      how many threads a program uses (default: one per processor)\n"
    "  WEFT_CACHE_DIR    where the cache is (default: ~/.cache/weft)\n"
    "  WEFT_CACHE_LIMIT  how large it may grow (default: 512M)\n"
    "  WEFT_PLUGIN_PATH  folders, with colons between, whose plugins are all loaded\n"
    "  NO_COLOR          no colour in messages\n";

static void write_overview(WeftText *output)
{
    weft_text_append(output, "Usage: weft COMMAND [options] ...\n\n"
                             "weft compiles array programs to fast C.\n\nCommands:\n");
    for (const WeftCommand *command = weft_commands; command->name; command++) {
        weft_text_printf(output, "  %-8s%s\n", command->name, command->summary);
    }
    weft_text_printf(output,
                     "\n'weft COMMAND --help' lists a command's options, and 'weft --version' "
                     "gives the version.\n\n%s\n"
                     "Exit status: 1 for an error in the program, 2 for wrong usage, 3 for a "
                     "fault in a plugin\nor a pass command, 70 for a fault in weft.\n",
                     environment);
}

const char *weft_invocation(WeftArena *arena, const WeftCommand *command)
{
    if (!command) {
        return "weft";
    }
    return command->is_tool ? command->name : weft_format(arena, "weft %s", command->name);
}

void weft_write_help(const WeftCommand *command, WeftText *output)
{
    if (!command) {
        write_overview(output);
        return;
    }
    weft_text_printf(output, "Usage: %s%s\n\n%s.\n", weft_invocation(output->arena, command),
                     command->synopsis, command->summary);
    if (command->groups) {
        weft_text_append(output, "\nOptions:\n");
        weft_describe_options(command->groups, output);
    }
}

void weft_write_version(WeftText *output)
{
    weft_text_printf(output, "weft %s\n", version);
}
