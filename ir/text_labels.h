/* The labels of values in the text and XML forms: %sum, %sum.2, %"a name", %7. */
#ifndef WEFT_TEXT_LABELS_H
#define WEFT_TEXT_LABELS_H

#include "ir/ir.h"

/* For one function, within which no two values have the same label. */
typedef struct {
    WeftContext *context;
    WeftArena *arena;
    WeftMap labels;      /* by value */
    WeftMap name_counts; /* by interned name */
    size_t unnamed_count;
} WeftLabels;

WeftLabels weft_labels_create(WeftContext *context, WeftArena *arena);
/* A value is labelled when it is first seen, so IR that uses one too early can still be shown. */
const char *weft_label(WeftLabels *labels, const WeftValue *value);

#endif
