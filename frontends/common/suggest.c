/* Nearness is edit distance, in which swapping two neighbours counts as one edit. */
#include "frontends/common/suggest.h"

#include <string.h>

enum {
    LONGEST_NAME = 64,
    CHARACTERS_PER_EDIT = 3,
};

static size_t smaller(size_t first, size_t second)
{
    return first < second ? first : second;
}

static size_t edit_distance(const char *from, size_t from_length, const char *to, size_t to_length)
{
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= from_length; i++) {
        for (size_t j = 0; j <= to_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            size_t best = cost[i - 1][j - 1] + (from[i - 1] != to[j - 1]);
            best = smaller(best, smaller(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
                best = smaller(best, cost[i - 2][j - 2] + 1);
            }
            cost[i][j] = best;
        }
    }
    return cost[from_length][to_length];
}

void weft_suggestion_consider(WeftSuggestion *suggestion, const char *candidate)
{
    size_t wanted_length = strlen(suggestion->wanted);
    size_t candidate_length = strlen(candidate);
    if (wanted_length > LONGEST_NAME || candidate_length > LONGEST_NAME) {
        return;
    }
    size_t distance = edit_distance(suggestion->wanted, wanted_length, candidate, candidate_length);
    bool is_near = distance <= (wanted_length + 1) / CHARACTERS_PER_EDIT;
    if (is_near && (!suggestion->nearest || distance < suggestion->distance)) {
        suggestion->nearest = candidate;
        suggestion->distance = distance;
    }
}

const char *weft_suggestion_text(WeftArena *arena, const WeftSuggestion *suggestion)
{
    if (!suggestion->nearest) {
        return "";
    }
    return weft_format(arena, "; did you mean `%s`?", suggestion->nearest);
}
