/* The C compiler. */
#ifndef WEFT_DRIVER_TOOLCHAIN_H
#define WEFT_DRIVER_TOOLCHAIN_H

#include "driver/session.h"

typedef struct {
    WeftSession *session;
    const char *program;    /* the first word of $CC, as found on the PATH */
    WeftStrings command;    /* the words of $CC */
    WeftStrings flags;      /* weft's own, but for -O */
    WeftStrings user_flags; /* the words of $CFLAGS */
    WeftDigest identity;    /* of all that decides its output, but for -O and the source */
} WeftToolchain;

/* It starts no process. */
WeftExit weft_find_toolchain(WeftSession *session, WeftToolchain *toolchain);

typedef struct {
    const WeftText *source;
    int level;
    /* With an object to link to, the product is an executable. Without, it is an object. */
    const WeftText *object;
} WeftCompilation;

/* The compiler's output goes to the session's messages. */
WeftExit weft_compile_c(const WeftToolchain *toolchain, WeftCompilation compilation,
                        WeftText *product);

#endif
