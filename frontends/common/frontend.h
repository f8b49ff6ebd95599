/* What the driver asks of a frontend. */
#ifndef WEFT_FRONTENDS_FRONTEND_H
#define WEFT_FRONTENDS_FRONTEND_H

#include "ir/ir.h"

typedef struct {
    WeftStrings include_directories; /* -I, in order */
    WeftStrings definitions;         /* -D, as NAME or NAME=VALUE */
} WeftFrontendOptions;

typedef struct {
    const char *name;   /* for --dialect */
    const char *suffix; /* of its files, with the dot */
    /* NULL after errors, which go to the context. */
    WeftModule *(*compile)(WeftContext *context, const WeftSource *source,
                           const WeftFrontendOptions *options);
} WeftFrontend;

#endif
