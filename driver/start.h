/* What the `main` of weft and of each of its tools does. */
#ifndef WEFT_DRIVER_START_H
#define WEFT_DRIVER_START_H

#include "driver/options.h"

/* Gives the exit status. `tool` is the one command of a tool; with NULL, the first word names it.
 */
int weft_start(int argc, char **argv, const WeftCommand *tool);

#endif
