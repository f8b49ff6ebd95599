/* --backend=interp: a module run as if it were an executable. */
#ifndef WEFT_DRIVER_INTERPRETER_H
#define WEFT_DRIVER_INTERPRETER_H

#include "backends/runtime/program.h"
#include "ir/interpret.h"

/* Returns the exit status. */
int weft_interpret_main(const WeftModule *module, int argc, char **argv);

/* The runtime's description of a scalar type, or of an array of scalars. */
WfPort weft_port_of_type(const WeftType *type);
/* Words a run that did not finish as a compiled program would. The position lives in `arena`. */
void weft_describe_outcome(WfError *error, WeftArena *arena, WeftRunOutcome outcome);

#endif
