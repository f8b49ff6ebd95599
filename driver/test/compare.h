/* Comparing a program's results with those that a test expects. */
#ifndef WEFT_DRIVER_TEST_COMPARE_H
#define WEFT_DRIVER_TEST_COMPARE_H

#include "ir/text.h"

/* Gives the first difference, or NULL. `actual` is in the binary form, and `expected` in either. */
const char *weft_compare_results(WeftArena *arena, const WeftText *actual,
                                 const WeftText *expected);

#endif
