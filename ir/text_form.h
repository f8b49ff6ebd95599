/* The IR as text (.wir), which reads back to the same module. */
#ifndef WEFT_TEXT_FORM_H
#define WEFT_TEXT_FORM_H

#include "ir/ir.h"

typedef struct {
    bool omit_positions;      /* easier on the eye, but no longer lossless */
    WeftLineOrigins *origins; /* if set, it is filled in order, in the output's arena */
    WeftMap *spellings;       /* if set, it gets the spelling of each value but the constants */
} WeftPrintOptions;

void weft_print_module(const WeftModule *module, WeftPrintOptions options, WeftText *output);
/* A verified module, or NULL after a located error. */
WeftModule *weft_parse_module(WeftContext *context, const WeftSource *source);

#endif
