/* Putting outside passes into the pipeline.
 *   place = ("before" | "after") ":" pass [":" (number | "last")]
 * The number counts that pass's steps in the whole pipeline, from 1, and is 1 if left out. So a
 * place is the same at every level, even where the pass that it names does not run. */
#include "driver/outside/outside.h"

#include <stdlib.h>
#include <string.h>

typedef WEFT_LIST(WeftPipelineStep) Steps;

typedef struct {
    bool after;
    const char *anchor;
    bool last;
    size_t occurrence;
} Place;

static bool parse_place(WeftArena *arena, const char *text, Place *place)
{
    *place = (Place){.after = strncmp(text, "after:", strlen("after:")) == 0, .occurrence = 1};
    if (!place->after && strncmp(text, "before:", strlen("before:")) != 0) {
        return false;
    }
    const char *anchor = strchr(text, ':') + 1;
    size_t length = strcspn(anchor, ":");
    place->anchor = weft_copy_string(arena, anchor, length);
    if (!anchor[length]) {
        return true;
    }
    const char *number = anchor + length + 1;
    place->last = strcmp(number, "last") == 0;
    place->occurrence = strtoul(number, NULL, 10);
    return place->last || (place->occurrence > 0 && !number[strspn(number, "0123456789")]);
}

/* Gives how many steps the anchor has. `index` gets the one that is meant, if there is such. */
static size_t find_anchor(Steps steps, Place place, size_t *index)
{
    size_t count = 0;
    for (size_t i = 0; i < steps.count; i++) {
        if (strcmp(steps.items[i].pass->name, place.anchor) == 0) {
            count++;
            *index = place.last || count == place.occurrence ? i : *index;
        }
    }
    return count;
}

/* Passes with one place run in the order in which they were loaded. */
static size_t skip_followers(WeftArena *arena, Steps steps, size_t index)
{
    size_t first = index;
    for (index++; index < steps.count; index++) {
        const WeftOutsidePass *outside = weft_as_outside(steps.items[index].pass);
        Place place;
        size_t anchor = 0;
        if (!outside || !parse_place(arena, outside->place, &place) || !place.after) {
            break;
        }
        find_anchor(steps, place, &anchor);
        if (anchor < first) {
            break;
        }
    }
    return index;
}

static WeftExit refuse(WeftSession *session, const WeftOutsidePass *outside, const char *reason)
{
    return weft_complain(session, WEFT_EXIT_USAGE, "cannot place the pass '%s' of %s at '%s': %s",
                         outside->pass.name, outside->pass.origin, outside->place, reason);
}

static WeftExit insert(WeftSession *session, Steps *steps, const WeftOutsidePass *outside)
{
    WeftArena *arena = session->arena;
    Place place;
    if (!parse_place(arena, outside->place, &place)) {
        return refuse(session, outside,
                      "expected before:PASS or after:PASS, and perhaps :NUMBER or :last");
    }
    size_t index = 0;
    size_t count = find_anchor(*steps, place, &index);
    if (count == 0) {
        return refuse(session, outside,
                      weft_format(arena,
                                  "there is no pass '%s' among weft's own or those loaded "
                                  "earlier",
                                  place.anchor));
    }
    if (!place.last && place.occurrence > count) {
        return refuse(session, outside,
                      weft_format(arena, "the last '%s' is number %zu", place.anchor, count));
    }
    index = place.after ? skip_followers(arena, *steps, index) : index;
    if (index == steps->count) {
        return refuse(session, outside, "no pass may run once references are counted");
    }
    WEFT_PUSH(arena, steps, (WeftPipelineStep){0});
    memmove(&steps->items[index + 1], &steps->items[index],
            (steps->count - 1 - index) * sizeof(WeftPipelineStep));
    steps->items[index] = (WeftPipelineStep){.pass = &outside->pass};
    return WEFT_EXIT_SUCCESS;
}

WeftExit weft_place_passes(WeftSession *session, const WeftPipelineStep *built_in)
{
    Steps steps = {0};
    for (const WeftPipelineStep *step = built_in; step->pass; step++) {
        WEFT_PUSH(session->arena, &steps, *step);
    }
    WeftExit status = WEFT_EXIT_SUCCESS;
    for (size_t i = 0; !status && i < session->outside_passes.count; i++) {
        status = insert(session, &steps, session->outside_passes.items[i]);
    }
    WEFT_PUSH(session->arena, &steps, (WeftPipelineStep){0});
    session->pipeline = steps.items;
    return status;
}
