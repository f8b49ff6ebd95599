/* The bookkeeping of the uniqueness check: which arrays may share storage, and when each storage is
 * read and consumed. The rules for each kind of term are in uniqueness.c. */
#ifndef WEFT_FUTHARK_ALIASES_H
#define WEFT_FUTHARK_ALIASES_H

#include "frontends/futhark/term.h"

typedef struct {
    size_t time;
    WeftPosition position;
} Reading;

/* The memory of one newly made array. */
typedef struct {
    size_t serial; /* in order of making, which tells what is from outside a loop or function */
    bool is_consumed;
    WeftPosition consumed_at;
    WEFT_LIST(Reading) readings;
    size_t mark;
} Storage;

typedef WEFT_LIST(Storage *) Storages;

/* One scalar part of a value, with all the arrays round it. */
typedef struct {
    bool is_array;
    bool is_unique;
    Storages storages;
} Leaf;

typedef WEFT_LIST(Leaf) Leaves;

/* The operands of one term. They are unordered, so none may consume what another reads. */
typedef struct Siblings {
    size_t start;
    size_t present_start; /* from `start` to here, the earlier operands did their reading */
    const struct Siblings *outer;
} Siblings;

typedef struct {
    WeftContext *context;
    WeftArena *arena;
    bool failed; /* the check goes on after an error, but reports no more */
    size_t storage_count;
    size_t last_mark;
    Storages read;     /* by time */
    Storages consumed; /* in order, so that it can be undone */
    const Siblings *siblings;
} Aliases;

/* Gives whether this is the first error, to which a note may be added. */
bool futhark_alias_error(Aliases *aliases, WeftPosition position, const char *format, ...)
    WEFT_PRINTF(3, 4);

/* The leaves of a value of type `actual`, with no storage. They are unique where `declared`, which
 * may be NULL and may have type parameters, says so. */
Leaves futhark_declared_leaves(Aliases *aliases, const Type *declared, const Type *actual);
/* Gives an array storage of its own. */
void futhark_make_fresh(Aliases *aliases, Leaf *leaf);
Leaves futhark_unique_leaves(Aliases *aliases, const Type *type);
Leaves futhark_field_leaves(Aliases *aliases, Leaves leaves, const Type *record, size_t field);
/* The type with `*` on each array all of whose leaves are unique. */
const Type *futhark_type_with_uniqueness(Aliases *aliases, const Type *type, Leaves leaves);

/* Those of both that are not consumed. */
Storages futhark_unite(Aliases *aliases, Storages first, Storages second);
bool futhark_overlap(Aliases *aliases, Storages first, Storages second);
/* Whether the numbered leaf shares storage with another. */
bool futhark_shares_with_sibling(Aliases *aliases, Leaves leaves, size_t index);
/* Whether any of them was made before the count of storages reached `serial`. */
bool futhark_any_older(Storages storages, size_t serial);

/* `what` names the array for messages, and is NULL if the source has no name for it. */
void futhark_read(Aliases *aliases, Storages storages, const char *what, WeftPosition position);
void futhark_consume(Aliases *aliases, Leaf leaf, const char *what, WeftPosition position);
/* Takes back the consumptions after the first `count`, and gives them. */
Storages futhark_undo_consumption(Aliases *aliases, size_t count);
void futhark_redo_consumption(Aliases *aliases, Storages storages);
/* The storages older than `serial` that were read from `time` on. */
Storages futhark_read_since(Aliases *aliases, size_t time, size_t serial);

void futhark_begin_siblings(Aliases *aliases, Siblings *siblings);
void futhark_next_sibling(Aliases *aliases, Siblings *siblings);
void futhark_end_siblings(Aliases *aliases, const Siblings *siblings);

#endif
