/* Finding the name that a misspelt one was probably meant to be. */
#ifndef WEFT_FRONTENDS_SUGGEST_H
#define WEFT_FRONTENDS_SUGGEST_H

#include "ir/arena.h"

/* Starts as {.wanted = name}. */
typedef struct {
    const char *wanted;
    const char *nearest; /* NULL while no candidate is near enough */
    size_t distance;
} WeftSuggestion;

/* Of equally near candidates, the first is kept. */
void weft_suggestion_consider(WeftSuggestion *suggestion, const char *candidate);
/* "; did you mean `x`?" or "", to end a message with. */
const char *weft_suggestion_text(WeftArena *arena, const WeftSuggestion *suggestion);

#endif
