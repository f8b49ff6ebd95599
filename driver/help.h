/* The text of --help and --version. */
#ifndef WEFT_DRIVER_HELP_H
#define WEFT_DRIVER_HELP_H

#include "driver/options.h"

/* Of one command, or with NULL of weft as a whole. */
void weft_write_help(const WeftCommand *command, WeftText *output);
void weft_write_version(WeftText *output);
/* The words that start the command, as in "weft run". */
const char *weft_invocation(WeftArena *arena, const WeftCommand *command);

#endif
