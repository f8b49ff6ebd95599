/* Nested tables of names. A dialect numbers its name spaces as it likes, and names are interned.
 *
 * A scope sees only what its parent held when the scope was made. So a new, empty scope is also a
 * snapshot, in which a generic definition can be checked again later. */
#ifndef WEFT_FRONTENDS_SCOPE_H
#define WEFT_FRONTENDS_SCOPE_H

#include "ir/map.h"

typedef struct WeftScopeEntry WeftScopeEntry;
typedef struct WeftScope WeftScope;

struct WeftScopeEntry {
    int space;
    const char *name;
    void *meaning;
    size_t index;                  /* among its scope's entries */
    const WeftScopeEntry *earlier; /* of the same name, in any space of the same scope */
};

struct WeftScope {
    const WeftScope *parent;
    size_t visible_in_parent;
    WEFT_LIST(const WeftScopeEntry *) entries; /* in order, the shadowed ones too */
    WeftMap latest;
};

/* `parent` may be NULL. */
WeftScope *weft_scope_create(WeftArena *arena, const WeftScope *parent);
/* Shadows any earlier meaning. */
void weft_scope_define(WeftScope *scope, int space, const char *name, void *meaning);
/* Defines all that `source` itself defines. */
void weft_scope_include(WeftScope *scope, const WeftScope *source);
/* The innermost meaning, or NULL. */
void *weft_scope_find(const WeftScope *scope, int space, const char *name);
/* For a name that was not found: "; did you mean `x`?", or "" if no visible name is near. */
const char *weft_scope_suggest(const WeftScope *scope, int space, const char *name);

#endif
