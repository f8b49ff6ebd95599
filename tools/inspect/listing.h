/* A module printed as IR or C, with the way back from the text to its ops and values. */
#ifndef WEFT_INSPECT_LISTING_H
#define WEFT_INSPECT_LISTING_H

#include "backends/backend.h"

typedef struct {
    const char *text;
    WeftLineOrigins origins;
    WeftMap spellings; /* by value; empty for C */
} Listing;

/* Without positions, which the origins give. */
Listing inspect_list_ir(WeftArena *arena, const WeftModule *module);
/* The program alone, without the runtime. */
Listing inspect_list_c(WeftArena *arena, const WeftModule *module, WeftEmitOptions options);

/* As the IR spells it, though a constant has no type suffix. */
const char *inspect_spell_value(const Listing *listing, const WeftValue *value);
/* With its @, as the IR spells it. */
const char *inspect_spell_function(WeftArena *arena, const WeftFunction *function);

#endif
