/* What the files that lower terms to IR share.
 *
 * A Futhark value is a list of IR values, its leaves: one for each scalar in its type, with all the
 * arrays round that scalar. So an array of pairs is two arrays, and `zip` makes nothing. The empty
 * record has one leaf, `false`, so that an array of them has a shape.
 *
 * Sizes are i32 in Futhark and i64 in the IR. Every extent of every array fits in i32. */
#ifndef WEFT_FUTHARK_LOWER_H
#define WEFT_FUTHARK_LOWER_H

#include "frontends/futhark/term.h"
#include "ir/builder.h"

/* A top-level constant that a function needs, and the parameters by which it gets it. */
typedef struct {
    const Function *constant;
    WeftValues parameters;
} ConstantUse;

/* A top-level function at the types of some arguments. */
typedef struct {
    const Function *function;
    Types argument_types;
    size_t number; /* in order of first use */
    WeftFunction *lowered;
    WEFT_LIST(ConstantUse *) constants;
    WeftMap constants_by_function;
} Instance;

typedef struct {
    WeftContext *context;
    WeftArena *arena;
    WeftModule *module;
    WeftBuilder builder;

    WEFT_LIST(Instance *) instances;
    WeftMap instances_by_key;
    WeftMap instances_by_function; /* from the WeftFunction */
    Instance *present;
    WeftMap folded; /* the leaves of each constant whose value is known */

    WeftMap variables;      /* the leaves of each Binding */
    WeftMap type_arguments; /* the ground type of each type parameter */
    WeftMap wide_sizes;     /* the i64 last made of an integer */
    WeftMap known_extents;  /* for an i64, a region from whose end on it is a valid extent */
    WeftMap originals;      /* for an updated array, the first of its chain of updates */

    bool is_unsafe;
    bool in_prelude; /* ops keep the position of the user's call */

    /* Only the limits on size can make lowering fail. From then on each term gives placeholders. */
    bool failed;
    WeftRegion *scratch;
    size_t depth;
    size_t work;
} Lowerer;

/* lower_program.c */

WeftModule *futhark_lower_program(WeftContext *context, const Program *program);
void futhark_lowering_error(Lowerer *lowerer, const char *message);
/* Counts terms and copied ops, which expansion in place can multiply. */
void futhark_count_work(Lowerer *lowerer, size_t amount);
Instance *futhark_add_instance(Lowerer *lowerer, const Function *function, Types argument_types,
                               const Type *result);
WeftValues futhark_lower_call(Lowerer *lowerer, const Term *call);
WeftValues futhark_lower_constant(Lowerer *lowerer, const Function *constant);
/* Expands a function in place. `arguments` are the leaves of all of them. */
WeftValues futhark_expand_function(Lowerer *lowerer, const Function *function,
                                   WeftValues arguments);

/* lower_entries.c */

void futhark_add_entry_point(Lowerer *lowerer, const Function *function);
/* Checks that what an entry point is given can be indexed by i32. */
void futhark_check_inputs(Lowerer *lowerer, WeftValues inputs);

/* lower_types.c */

/* The type with every name replaced by what it stands for. */
const Type *futhark_ground(Lowerer *lowerer, const Type *type);
/* Chooses the function's type parameters to suit arguments of these ground types. */
void futhark_bind_type_parameters(Lowerer *lowerer, const Function *function, Types arguments);
WeftTypes futhark_leaf_types(Lowerer *lowerer, const Type *type);
WeftValues futhark_field_values(Lowerer *lowerer, WeftValues leaves, const Type *record,
                                size_t field);

/* lower_sizes.c */

typedef enum {
    SIZES_CHECKED, /* fail unless they hold, and then make them the arrays' extents */
    SIZES_TRUSTED, /* they were checked elsewhere: make them the arrays' extents */
    SIZES_DEDUCED, /* only find the values of size parameters */
} SizeUse;

/* Applies the sizes that a written type gives. */
WeftValues futhark_apply_sizes(Lowerer *lowerer, const Type *type, WeftValues leaves, SizeUse use);
/* Binds the patterns, and the size parameters among `parameters`, to the leaves of all the values.
 * Gives the leaves with the patterns' sizes applied. */
WeftValues futhark_bind_patterns(Lowerer *lowerer, TypeParameters parameters, Patterns patterns,
                                 WeftValues leaves, SizeUse use);
WeftValues futhark_bind_let(Lowerer *lowerer, Let let, WeftValues leaves, SizeUse use);
WeftValues futhark_lower_empty(Lowerer *lowerer, const Type *type);

/* lower_checks.c: extents and the run-time checks, none of which is made inside `unsafe`. */

WeftValue *futhark_dim(Lowerer *lowerer, WeftValue *array, size_t axis);
/* `updated` comes from `source` by an `update` or a `scatter`. */
void futhark_note_update(Lowerer *lowerer, WeftValue *updated, WeftValue *source);
WeftValues futhark_extents(Lowerer *lowerer, WeftValue *value);
/* An extent as the i32 that the program sees. */
WeftValue *futhark_narrow_size(Lowerer *lowerer, WeftValue *extent);
WeftValue *futhark_widen_size(Lowerer *lowerer, WeftValue *integer);
/* Any integer as an extent, which is checked. `what` is the thing that it sizes. */
WeftValue *futhark_checked_extent(Lowerer *lowerer, WeftValue *integer, const char *what);
void futhark_note_extents(Lowerer *lowerer, WeftValues extents);
bool futhark_is_known_extent(const Lowerer *lowerer, const WeftValue *value);
void futhark_check(Lowerer *lowerer, WeftValue *condition, const char *message, WeftValues shown);
void futhark_check_fits(Lowerer *lowerer, WeftValue *extent, const char *what);
WeftValue *futhark_same_extent(Lowerer *lowerer, WeftValue *first, WeftValue *second);
WeftValue *futhark_same_extents(Lowerer *lowerer, WeftValues first, WeftValues second);
/* Fails with "WHAT: expected shape [..], found [..]" unless the condition holds. */
void futhark_check_shape(Lowerer *lowerer, WeftValue *condition, const char *what,
                         WeftValues expected, WeftValues found);
void futhark_expect_shape(Lowerer *lowerer, const char *what, WeftValues expected,
                          WeftValues found);
void futhark_expect_length(Lowerer *lowerer, const char *keyword, WeftValue *first,
                           WeftValue *second);

/* lower_terms.c */

typedef WEFT_LIST(WeftValues) ValueLists;

WeftValues futhark_lower_term(Lowerer *lowerer, const Term *term);
/* Of a term with one leaf. */
WeftValue *futhark_lower_scalar(Lowerer *lowerer, const Term *term);
ValueLists futhark_lower_each(Lowerer *lowerer, Terms terms);
WeftValues futhark_join(Lowerer *lowerer, ValueLists lists);
void futhark_lower_lets(Lowerer *lowerer, Lets lets);
WeftValues futhark_one_leaf(Lowerer *lowerer, WeftValue *value);
/* Builds in the op's region until futhark_yield ends it, and gives its parameters. */
WeftValues futhark_enter_region(Lowerer *lowerer, WeftOp *op, size_t region);
void futhark_yield(Lowerer *lowerer, WeftValues values);

/* lower_primitives.c */

WeftValues futhark_lower_primitive(Lowerer *lowerer, const Term *call, const Primitive *primitive,
                                   ValueLists arguments);
WeftValue *futhark_binary(Lowerer *lowerer, WeftOpcode opcode, WeftValue *left, WeftValue *right);
WeftValue *futhark_exact(Lowerer *lowerer, WeftOpcode opcode, WeftValue *left, WeftValue *right);
WeftValue *futhark_i64(Lowerer *lowerer, int64_t number);

/* lower_arrays.c */

/* A `generate` that takes each scalar from an array. The caller decides the outer indices; the
 * axes of `source` from some axis on are kept as they are. */
typedef struct {
    WeftOp *generate;
    WeftValue *source;
    WeftValues outer; /* the indices for the extents that were given */
    WeftValues inner;
} Gather;

Gather futhark_begin_gather(Lowerer *lowerer, WeftValue *source, WeftValues extents,
                            size_t first_kept_axis);
/* `indices` are those of the source's axes before the first that is kept. */
WeftValue *futhark_finish_gather(Lowerer *lowerer, Gather gather, WeftValues indices);
/* The same row of every leaf. */
WeftValues futhark_rows_at(Lowerer *lowerer, WeftValues arrays, WeftValues indices);
WeftValues futhark_lower_array(Lowerer *lowerer, const Term *term);
/* The forms that take no function. */
WeftValues futhark_lower_rearrangement(Lowerer *lowerer, const Term *term);
/* iota, replicate, copy, scatter and shape. */
WeftValues futhark_lower_array_primitive(Lowerer *lowerer, const Term *call, PrimitiveKind kind,
                                         ValueLists arguments);

/* lower_ranges.c */

WeftValues futhark_lower_range(Lowerer *lowerer, const Term *term);

/* lower_indexing.c */

WeftValues futhark_lower_index(Lowerer *lowerer, const Term *term);
WeftValues futhark_lower_update(Lowerer *lowerer, const Term *term);

/* lower_combinators.c */

WeftValues futhark_lower_combinator(Lowerer *lowerer, const Term *term);

/* lower_rows.c */

/* Finishes a `generate` over one index whose body is complete, finding the extents of its rows. */
WeftValues futhark_finish_map(Lowerer *lowerer, WeftOp *generate);

#endif
