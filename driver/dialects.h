/* The languages that weft reads. The IR's text form counts as one. */
#ifndef WEFT_DRIVER_DIALECTS_H
#define WEFT_DRIVER_DIALECTS_H

#include "frontends/common/frontend.h"

/* Both give NULL if there is none. */
const WeftFrontend *weft_dialect_named(const char *name);
const WeftFrontend *weft_dialect_of_path(const char *path);
/* For messages: "futhark|ir". */
const char *weft_dialect_names(WeftArena *arena);

#endif
