/* What a pass is, and what it is given. */
#ifndef WEFT_PASS_H
#define WEFT_PASS_H

#include "ir/builder.h"

typedef struct {
    size_t vector_bytes;     /* of a SIMD register; 0 for plain C99 */
    bool fused_multiply_add; /* the processor has it, and the user allows it */
    bool threads;            /* the backend has them. No result may depend on this */
} WeftTarget;

typedef struct WeftPass WeftPass;

typedef struct {
    WeftContext *context;
    WeftModule *module;
    WeftTarget target;
    WeftArena *scratch;   /* freed when the pass returns */
    const WeftPass *pass; /* may be NULL in a test */
    const char *fault;    /* what an outside pass did wrong, as in "printed nothing" */
} WeftPassRun;

struct WeftPass {
    const char *name;
    const char *summary;
    const char *origin; /* of an outside pass, as in "the plugin 'x.so'"; NULL for weft's own */
    bool required;      /* no C can be emitted without it */
    /* A pass sets one of these: the first is called for each function in turn. */
    void (*run_on_function)(WeftPassRun *run, WeftFunction *function);
    void (*run_on_module)(WeftPassRun *run);
};

/* Tells the user, in the source's terms, what the pass did at a place or why it did not. The remark
 * goes to the context, if that wants remarks. */
void weft_remark(const WeftPassRun *run, WeftRemarkKind kind, WeftPosition position,
                 const char *format, ...) WEFT_PRINTF(4, 5);

#endif
