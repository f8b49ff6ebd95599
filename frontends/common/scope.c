/* Scopes as hash maps from a name to its latest entry. */
#include "frontends/common/scope.h"

#include "frontends/common/suggest.h"

WeftScope *weft_scope_create(WeftArena *arena, const WeftScope *parent)
{
    WeftScope *scope = WEFT_NEW(arena, WeftScope);
    scope->parent = parent;
    scope->visible_in_parent = parent ? parent->entries.count : 0;
    scope->latest.arena = arena;
    return scope;
}

void weft_scope_define(WeftScope *scope, int space, const char *name, void *meaning)
{
    WeftArena *arena = scope->latest.arena;
    WeftScopeEntry *entry = WEFT_NEW(arena, WeftScopeEntry);
    *entry = (WeftScopeEntry){space, name, meaning, scope->entries.count,
                              weft_map_get(&scope->latest, name)};
    WEFT_PUSH(arena, &scope->entries, entry);
    weft_map_put(&scope->latest, name, entry);
}

void weft_scope_include(WeftScope *scope, const WeftScope *source)
{
    for (size_t i = 0; i < source->entries.count; i++) {
        const WeftScopeEntry *entry = source->entries.items[i];
        /* Leaving out what would be shadowed keeps repeated inclusion from doubling the size. */
        if (weft_scope_find(source, entry->space, entry->name) == entry->meaning &&
            weft_scope_find(scope, entry->space, entry->name) != entry->meaning) {
            weft_scope_define(scope, entry->space, entry->name, entry->meaning);
        }
    }
}

void *weft_scope_find(const WeftScope *scope, int space, const char *name)
{
    for (size_t visible = SIZE_MAX; scope; scope = scope->parent) {
        const WeftScopeEntry *entry = weft_map_get(&scope->latest, name);
        for (; entry; entry = entry->earlier) {
            if (entry->space == space && entry->index < visible) {
                return entry->meaning;
            }
        }
        visible = scope->visible_in_parent;
    }
    return NULL;
}

const char *weft_scope_suggest(const WeftScope *scope, int space, const char *name)
{
    WeftArena *arena = scope->latest.arena;
    WeftSuggestion suggestion = {.wanted = name};
    for (size_t visible = scope->entries.count; scope; scope = scope->parent) {
        for (size_t i = visible; i > 0; i--) {
            if (scope->entries.items[i - 1]->space == space) {
                weft_suggestion_consider(&suggestion, scope->entries.items[i - 1]->name);
            }
        }
        visible = scope->visible_in_parent;
    }
    return weft_suggestion_text(arena, &suggestion);
}
