/* From IR to C. */
#ifndef WEFT_BACKENDS_BACKEND_H
#define WEFT_BACKENDS_BACKEND_H

#include "ir/ir.h"

/* Backends share one emitter. They differ in the runtime file that shares out a parallel loop. */
typedef struct {
    const char *name;
    bool threads;
    const char *parallel_file; /* in the runtime; NULL if there are no threads */
    const char *compiler_flag; /* for compiling and linking; may be NULL */
} WeftBackend;

extern const WeftBackend weft_backend_seq;
extern const WeftBackend weft_backend_pthread;
extern const WeftBackend weft_backend_openmp;

/* It ends with NULL. */
extern const WeftBackend *const weft_backends[];

typedef struct {
    const WeftBackend *backend;
    /* With the whole runtime in it, the file builds alone. Without, it has the runtime's headers
     * only, and links with the object made from weft_emit_runtime. */
    bool self_contained;
    size_t vector_bytes; /* of the target's registers; 0 if it is not known */
    bool profile;        /* the program reports time and allocation by source loop when it ends */
    WeftLineOrigins *origins; /* if set, it is filled in order, in the output's arena */
} WeftEmitOptions;

/* A C program with a `main`, from a module that the required passes have run on. */
void weft_emit_c(const WeftModule *module, WeftEmitOptions options, WeftText *output);

/* The backend's whole runtime, as one C file that includes none of weft's. */
void weft_emit_runtime(const WeftBackend *backend, WeftText *output);
/* The part of that which a program needs to be compiled: core.h, parallel.h and program.h. */
void weft_emit_runtime_headers(const WeftBackend *backend, WeftText *output);
/* One file of the runtime, less the lines that include others of it. */
void weft_emit_runtime_file(const char *name, WeftText *output);

#endif
