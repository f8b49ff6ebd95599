/* The IR: typed SSA with nested regions. Read the fields freely; change operands, results,
 * parameters and the order of ops only through the functions here, which keep use lists right. */
#ifndef WEFT_IR_H
#define WEFT_IR_H

#include "ir/scalar.h"

typedef struct WeftValue WeftValue;
typedef struct WeftUse WeftUse;
typedef struct WeftOp WeftOp;
typedef struct WeftRegion WeftRegion;
typedef struct WeftFunction WeftFunction;

typedef WEFT_LIST(WeftValue *) WeftValues;
typedef WEFT_LIST(WeftOp *) WeftOps;
typedef WEFT_LIST(WeftScalar) WeftScalars;

/* A list of the arguments, valid in the enclosing block. */
#define WEFT_VALUES(...)                        \
    ((WeftValues){(WeftValue *[]){__VA_ARGS__}, \
                  sizeof((WeftValue *[]){__VA_ARGS__}) / sizeof(WeftValue *), 0})
#define WEFT_NO_VALUES ((WeftValues){0})

/* A result of an op, a parameter of a region, or (with neither) a constant. Equal constants are
 * one object, are visible everywhere, and keep neither a name nor a list of uses. */
struct WeftValue {
    const WeftType *type;
    WeftOp *op;
    WeftRegion *region;
    size_t index; /* among the results or the parameters */
    WeftScalar constant;
    const char *name; /* the source's name for it, or NULL; need not be unique */
    bool owned;       /* of a function's parameter: the caller hands its reference over */
    WeftUse *first_use;
};

struct WeftUse {
    WeftOp *user;
    size_t index; /* among the user's operands */
    WeftUse *previous;
    WeftUse *next;
};

typedef enum {
    WEFT_FLAG_EXACT = 1 << 0,       /* add, sub, mul and convert, on integers */
    WEFT_FLAG_COMMUTATIVE = 1 << 1, /* reduce and scan */
    WEFT_FLAG_UNIQUE = 1 << 2,      /* thaw */
    WEFT_FLAG_LIBRARY = 1 << 3,     /* exp, log, sin and cos: libm computes it, not expand-math */
} WeftFlag;

enum {
    WEFT_MAX_REGIONS = 2,
};

struct WeftOp {
    WeftOpcode opcode;
    unsigned flags;
    WeftPosition position;
    WeftValues operands;
    WeftValues results;
    size_t region_count;
    WeftRegion *regions[WEFT_MAX_REGIONS];

    /* The attribute, of which the op table allows an op one. */
    size_t number;
    const char *text; /* interned */
    WeftFunction *callee;
    WeftScalars data;

    WeftContext *context;
    WeftRegion *parent; /* NULL once erased */
    WeftOp *previous;
    WeftOp *next;
    WEFT_LIST(WeftUse *) uses; /* one for each operand */
    uint64_t order;            /* rises along the region; see weft_op_precedes */
};

/* Ops that run in order, the last being a yield. They see the values of the regions round them. */
struct WeftRegion {
    WeftContext *context;
    WeftValues parameters;
    WeftOp *first;
    WeftOp *last;
    WeftOp *owner;          /* NULL for the body of a function */
    WeftFunction *function; /* set for the body of a function alone */
    bool unordered;         /* its ops' `order` must be counted afresh */
};

/* One value that a program reads or prints. */
typedef struct {
    const char *name;        /* for messages; may be NULL */
    const char *opaque_type; /* the source's name for a type that has no external form, or NULL */
    size_t value_count;      /* the parameters or results that it covers; 1 unless opaque */
} WeftPort;

typedef WEFT_LIST(WeftPort) WeftPorts;

struct WeftFunction {
    const char *name; /* interned, and unique in the module */
    WeftPosition position;
    WeftRegion *body; /* its parameters are the function's, and its yield returns */
    WeftTypes result_types;

    /* An entry point, which users call by this name; NULL for other functions. */
    const char *entry_name;
    WeftPorts inputs;
    WeftPorts outputs;
};

typedef struct {
    WeftContext *context;
    WEFT_LIST(WeftFunction *) functions;
    WeftMap functions_by_name;
    bool counted; /* references are counted by `retain` and `release`: no pass may follow */
} WeftModule;

/* What a line of printed IR or C was written for. */
typedef struct {
    size_t offset; /* of the line's start in the output */
    const WeftFunction *function;
    const WeftOp *op; /* NULL for a line of the function itself */
} WeftLineOrigin;

typedef WEFT_LIST(WeftLineOrigin) WeftLineOrigins;

/* Modules and functions. */

WeftModule *weft_module_create(WeftContext *context);
/* Adds a function with an empty body. A name that is taken gets a number. */
WeftFunction *weft_function_create(WeftModule *module, const char *name, WeftPosition position);
WeftFunction *weft_module_find(const WeftModule *module, const char *name);
size_t weft_module_op_count(const WeftModule *module);

/* Constants. */

WeftValue *weft_constant(WeftContext *context, const WeftType *type, WeftScalar scalar);
/* `number` converted to any scalar type. */
WeftValue *weft_number(WeftContext *context, const WeftType *type, int64_t number);
WeftValue *weft_real(WeftContext *context, const WeftType *type, double number);
WeftValue *weft_i64(WeftContext *context, int64_t number);
WeftValue *weft_bool(WeftContext *context, bool truth);
bool weft_is_constant(const WeftValue *value);
/* Whether the value is the integer or bool constant `number`. */
bool weft_is_number(const WeftValue *value, int64_t number);

/* Values. */

/* The op that gives the value, if it has this opcode; else NULL. */
WeftOp *weft_defined_by(const WeftValue *value, WeftOpcode opcode);
/* The region that defines it; NULL for a constant. */
WeftRegion *weft_value_region(const WeftValue *value);
/* Whether it is defined in the op's regions, at any depth. */
bool weft_value_is_inside(const WeftValue *value, const WeftOp *op);
bool weft_has_one_use(const WeftValue *value);
/* Also hands the name on, if the replacement has none. */
void weft_replace_uses(WeftValue *value, WeftValue *replacement);
/* Names a value after the source, unless it has a name or is a constant. */
void weft_suggest_name(WeftValue *value, const char *name);
/* The items from `first` on, or `count` of them, sharing the list's storage. */
WeftValues weft_values_from(WeftValues values, size_t first);
WeftValues weft_values_slice(WeftValues values, size_t first, size_t count);
void weft_values_append(WeftArena *arena, WeftValues *list, WeftValues more);
WeftValues weft_values_copy(WeftArena *arena, WeftValues values);

/* Ops. */

/* An op in no region yet, with as many empty regions as the op table says. */
WeftOp *weft_op_create(WeftContext *context, WeftOpcode opcode, WeftPosition position);
void weft_op_add_operand(WeftOp *op, WeftValue *value);
void weft_op_add_operands(WeftOp *op, WeftValues values);
void weft_op_set_operand(WeftOp *op, size_t index, WeftValue *value);
void weft_op_remove_operand(WeftOp *op, size_t index);
WeftValue *weft_op_add_result(WeftOp *op, const WeftType *type);
void weft_op_remove_result(WeftOp *op, size_t index);
/* Puts the op, from wherever it was, ahead of `before`, or with NULL at the region's end. */
void weft_op_move(WeftOp *op, WeftRegion *region, WeftOp *before);
/* Removes the op and all inside it. Its memory stays valid, with `parent` NULL. */
void weft_op_erase(WeftOp *op);
/* Redirects the uses of its results, then erases it. */
void weft_op_replace(WeftOp *op, WeftValues replacements);
bool weft_op_is_unused(const WeftOp *op);
/* Whether a `convert` between scalar integers widens, or is exact. */
bool weft_convert_keeps_value(const WeftOp *convert);
/* Whether processors can do this LANEWISE op on whole vectors, rather than one lane at a time. */
bool weft_has_vector_form(const WeftOp *op);
/* Of two ops in one region. */
bool weft_op_precedes(const WeftOp *first, const WeftOp *second);
/* The op itself, or the op round it, that stands directly in `region`; NULL if there is none. */
WeftOp *weft_op_ancestor_in(WeftOp *op, const WeftRegion *region);
bool weft_op_is_inside(const WeftOp *op, const WeftOp *outer);
/* The values that the op's regions take from outside it, each once, and no constants. */
WeftValues weft_captured_values(WeftArena *arena, const WeftOp *op);
/* Its operands, and then those. */
WeftValues weft_op_inputs(WeftArena *arena, const WeftOp *op);
/* The op after `op` in a walk of `root` that enters regions before it goes on; NULL at the end. */
WeftOp *weft_op_walk_next(const WeftOp *op, const WeftRegion *root);

/* Regions. */

WeftValue *weft_region_add_parameter(WeftRegion *region, const WeftType *type);
void weft_region_remove_parameter(WeftRegion *region, size_t index);
/* The operands of its yield. */
WeftValues weft_region_results(const WeftRegion *region);
WeftFunction *weft_region_function(const WeftRegion *region);

#define WEFT_EACH_OP(op, region) for (WeftOp *op = (region)->first; op; op = op->next)
/* The body may erase or move `op`, and insert before it. */
#define WEFT_EACH_OP_SAFELY(op, region)                                       \
    for (WeftOp *op = (region)->first, *op##_next = op ? op->next : NULL; op; \
         op = op##_next, op##_next = op ? op->next : NULL)
#define WEFT_EACH_NESTED_OP(op, region) \
    for (WeftOp *op = (region)->first; op; op = weft_op_walk_next(op, region))
#define WEFT_EACH_USE(use, value) for (WeftUse *use = (value)->first_use; use; use = use->next)

/* The layout of loops. */

/* The first index of a counted loop; NULL for any other op. */
WeftValue *weft_loop_index(const WeftOp *op);
/* Where the initial values start among the operands of for, reduce, scan or while. */
size_t weft_loop_first_initial(const WeftOp *loop);
WeftValues weft_loop_initial(const WeftOp *loop);
/* The region that gives the next carried values, and its parameters that hold the present ones. */
WeftRegion *weft_loop_body(const WeftOp *loop);
WeftValues weft_loop_carried(const WeftOp *loop);
/* The range of an index parameter: begin <= index < end. False for any other value. */
bool weft_index_range(const WeftValue *index, WeftValue **begin, WeftValue **end);
/* The operand that gives an extent of a result of `generate`. */
WeftValue *weft_generate_extent(const WeftOp *generate, size_t result, size_t axis);

/* Extents. */

/* An extent: the value that gave it if there is one, else the oldest array known to have it. */
typedef struct {
    WeftValue *value;
    WeftValue *array;
    size_t axis;
} WeftExtent;

WeftExtent weft_trace_extent(WeftValue *array, size_t axis);
/* The same, but also through the branches and loops that keep the extent. With a `scope`, it looks
 * only inside that op, and may give a value from within a branch that the other computes alike. */
WeftExtent weft_trace_kept_extent(WeftValue *array, size_t axis, const WeftOp *scope);
/* Whether `value` can be seen to be that extent of the array. */
bool weft_is_extent_of(const WeftValue *value, WeftValue *array, size_t axis);

#endif
