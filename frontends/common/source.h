/* Loading source files: the one place where a compilation reads the user's files. */
#ifndef WEFT_FRONTENDS_SOURCE_H
#define WEFT_FRONTENDS_SOURCE_H

#include "ir/context.h"

/* Reads a file, drops a byte-order mark, turns UTF-16 into UTF-8 and every line end into \n.
 * Gives NULL, with errno set, if it cannot be read. Either way the path joins the context's
 * dependencies. */
const WeftSource *weft_source_load(WeftContext *context, const char *path);
/* The same, under the path "<stdin>". */
const WeftSource *weft_source_load_standard_input(WeftContext *context);

#endif
