/* --backend=interp: a module run as if it were an executable. */
#ifndef WEFT_DRIVER_INTERPRETER_H
#define WEFT_DRIVER_INTERPRETER_H

#include "ir/ir.h"

/* Returns the exit status. */
int weft_interpret_main(const WeftModule *module, int argc, char **argv);

#endif
