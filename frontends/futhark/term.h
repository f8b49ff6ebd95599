/* The checked program. Each term has its type and each name its binding. Modules are gone: every
 * application of a parametric module has made functions of its own. */
#ifndef WEFT_FUTHARK_TERM_H
#define WEFT_FUTHARK_TERM_H

#include "frontends/futhark/primitives.h"

typedef struct Term Term;
typedef struct Pattern Pattern;
typedef struct Function Function;

typedef WEFT_LIST(const Term *) Terms;
typedef WEFT_LIST(const Pattern *) Patterns;
typedef WEFT_LIST(Function *) Functions;

/* What a value's name stands for: just one of `type`, `function` and `primitive` is set. */
struct Binding {
    const char *name;
    WeftPosition position;
    const Type *type; /* of a variable or a size parameter */
    Function *function;
    const Primitive *primitive;
    const Binding *implementation; /* of a spec, once a module has been matched with it */
};

/* What is behind any number of specs. */
const Binding *futhark_implementation(const Binding *binding);

struct Pattern {
    PatternKind kind;
    WeftPosition position;
    const Type *type; /* for an ascription, as it was written */
    const Binding *variable;
    Patterns parts; /* of a record, in the order of its type's fields */
};

/* One `let`: of a function, or else of a pattern. */
typedef struct {
    Function *function;
    TypeParameters sizes;
    const Pattern *pattern;
    const Term *value;
} Let;

typedef WEFT_LIST(Let) Lets;

typedef enum {
    FUNCTION_GLOBAL,  /* at the top of a file or module; without parameters, a constant */
    FUNCTION_PRELUDE, /* the same, but expanded in place so that failures point at the caller */
    FUNCTION_LOCAL,
    FUNCTION_LAMBDA, /* any function argument of a built-in form */
    FUNCTION_SPEC,   /* has no body */
} FunctionKind;

struct Function {
    FunctionKind kind;
    const char *name;
    WeftPosition position;
    size_t serial;  /* a function calls only those with smaller numbers */
    bool is_unsafe; /* it was defined inside `unsafe` */
    TypeParameters type_parameters;
    Patterns parameters;
    Types parameter_types; /* which tell what it consumes */
    const Type *result;    /* if inferred, the uniqueness check puts in its uniqueness */
    bool has_declared_result;
    Lets fixed; /* the arguments of a partial application, which are evaluated once */
    const Term *body;
};

/* A slice may lack any of its parts; a plain index has just `start`. */
typedef struct {
    bool is_slice;
    const Term *start;
    const Term *end;
    const Term *stride;
} Index;

typedef WEFT_LIST(Index) Indices;

/* Where a field of a new record comes from: an operand, or a field of one that is spliced in. */
typedef struct {
    size_t operand;
    bool is_spliced;
    size_t field;
} FieldSource;

typedef WEFT_LIST(FieldSource) FieldSources;

typedef struct {
    LoopForm form;
    Let start;
    const Pattern *element;
    const Term *limit;
    const Term *body;
} Loop;

typedef struct {
    const FormSyntax *syntax;
    Functions functions;
    size_t rank; /* for `reshape`, the dimensions that it replaces */
} Form;

/* Each kind is shown with its operands, and the member of the union that it uses. */
typedef enum {
    TERM_LITERAL,  /* literal */
    TERM_DATA,     /* data: a string, or an array literal of numbers */
    TERM_EMPTY,    /* its type has the sizes that were written */
    TERM_VARIABLE, /* variable */
    TERM_CALL,     /* (argument...) call; a constant is called with none */
    TERM_RECORD,   /* (value...) sources */
    TERM_PROJECT,  /* (record) field */
    TERM_ARRAY,    /* (row...) */
    TERM_RANGE,    /* (first, end, [second]) range_end */
    TERM_INDEX,    /* (array) access */
    TERM_UPDATE,   /* (array, value) access */
    TERM_ASCRIBE,  /* (value); its type is the one that was written */
    TERM_IF,       /* (condition, then, else) */
    TERM_LET,      /* (body) lets */
    TERM_LOOP,     /* loop */
    TERM_UNSAFE,   /* (body) */
    TERM_FORM,     /* (argument...) form */
} TermKind;

struct Term {
    TermKind kind;
    WeftPosition position;
    const Type *type;
    Terms operands;
    union {
        WeftScalar literal;
        WeftScalars data;
        const Binding *variable;
        struct {
            const Binding *callee;
            size_t rank; /* for `shape`, the dimensions that the program can see */
        } call;
        FieldSources sources;
        size_t field;
        RangeEnd range_end;
        struct {
            Indices indices;
            bool may_read_array; /* `let a[i] = a[j]` may, and `a with [i] <- a[j]` may not */
        } access;
        Lets lets;
        const Loop *loop;
        const Form *form;
    };
};

typedef struct {
    Functions entry_points;
    Functions constants; /* in order of definition, those that are never used too */
} Program;

#endif
