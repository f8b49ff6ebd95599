/* The languages that weft reads. The IR's two forms count among them. */
#ifndef WEFT_DRIVER_DIALECTS_H
#define WEFT_DRIVER_DIALECTS_H

#include "frontends/common/frontend.h"

/* Both give NULL if there is none. */
const WeftFrontend *weft_dialect_named(const char *name);
const WeftFrontend *weft_dialect_of_path(const char *path);
/* The form of the IR that a source with no suffix is in. */
const WeftFrontend *weft_dialect_of_ir(const WeftSource *source);
/* For messages: "futhark|ir|xml". */
const char *weft_dialect_names(WeftArena *arena);

#endif
