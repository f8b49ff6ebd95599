/* Regular expressions, in PCRE2's syntax. */
#ifndef WEFT_DRIVER_PATTERN_H
#define WEFT_DRIVER_PATTERN_H

#include "ir/arena.h"

/* Sets `found` to whether the pattern occurs anywhere in the subject, in which ^ and $ match at
 * each line. Gives what is wrong with the pattern, or NULL. */
const char *weft_search(WeftArena *arena, const char *pattern, const char *subject, bool *found);

#endif
