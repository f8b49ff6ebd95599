/* What the two halves of the verifier share: verify.c checks structure, and the rest types. */
#ifndef WEFT_VERIFIER_H
#define WEFT_VERIFIER_H

#include "ir/verify.h"

typedef struct {
    const WeftModule *module;
    WeftContext *context;
    WeftArena *scratch;
    const WeftFunction *function;
    const WeftOp *op; /* the one that a fault is laid to; NULL for the function itself */
    WeftMap definitions;
    WeftMap sound_types;
} WeftVerifier;

/* Reports a fault of the current op or function, and returns false. */
bool weft_verifier_fault(WeftVerifier *verifier, const char *format, ...) WEFT_PRINTF(2, 3);
bool weft_verify_type(WeftVerifier *verifier, const WeftType *type);
/* These two take the structure of the whole module to be sound. */
bool weft_verify_op_types(WeftVerifier *verifier, const WeftOp *op);
bool weft_verify_function_types(WeftVerifier *verifier, const WeftFunction *function);

#endif
