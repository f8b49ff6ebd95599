/* Searching with PCRE2. */
#include "driver/pattern.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

static const char *describe(WeftArena *arena, int code)
{
    PCRE2_UCHAR message[256] = {0};
    pcre2_get_error_message(code, message, sizeof message);
    return weft_format(arena, "%s", (const char *)message);
}

const char *weft_search(WeftArena *arena, const char *pattern, const char *subject, bool *found)
{
    int result = 0;
    PCRE2_SIZE offset = 0;
    *found = false;
    pcre2_code *code = pcre2_compile((PCRE2_SPTR)pattern, PCRE2_ZERO_TERMINATED, PCRE2_MULTILINE,
                                     &result, &offset, NULL);
    if (!code) {
        return weft_format(arena, "%s, at offset %zu", describe(arena, result), offset);
    }
    pcre2_match_data *match = pcre2_match_data_create_from_pattern(code, NULL);
    result = pcre2_match(code, (PCRE2_SPTR)subject, PCRE2_ZERO_TERMINATED, 0, 0, match, NULL);
    pcre2_match_data_free(match);
    pcre2_code_free(code);
    *found = result >= 0;
    return *found || result == PCRE2_ERROR_NOMATCH ? NULL : describe(arena, result);
}
