/* The syntax tree. The checker never changes it, so the body of a parametric module can be checked
 * again at each application. */
#ifndef WEFT_FUTHARK_SYNTAX_H
#define WEFT_FUTHARK_SYNTAX_H

#include "ir/ir.h"

typedef struct TypeSyntax TypeSyntax;
typedef struct PatternSyntax PatternSyntax;
typedef struct Expression Expression;
typedef struct ModuleSyntax ModuleSyntax;
typedef struct SignatureSyntax SignatureSyntax;

typedef WEFT_LIST(const TypeSyntax *) TypeSyntaxes;
typedef WEFT_LIST(const PatternSyntax *) PatternSyntaxes;
typedef WEFT_LIST(const Expression *) Expressions;
typedef WEFT_LIST(size_t) Axes;

/* In `a.b.c`, the text is `c`. All parts are interned. */
typedef struct {
    WeftPosition position;
    WeftStrings qualifiers;
    const char *text;
} Name;

typedef WEFT_LIST(Name) Names;

/* Types. A tuple is a record with the fields 1, 2 and so on, here as in patterns and values. */

typedef enum {
    SIZE_ANY,
    SIZE_NUMBER,
    SIZE_VARIABLE,
} SizeKind;

typedef struct {
    SizeKind kind;
    int64_t number;
    Name name;
} SizeSyntax;

typedef enum {
    TYPE_SYNTAX_NAME,   /* name parts... */
    TYPE_SYNTAX_ARRAY,  /* [size]part */
    TYPE_SYNTAX_UNIQUE, /* *part */
    TYPE_SYNTAX_RECORD, /* {field: part, ...} */
    TYPE_SYNTAX_SIZE,   /* [size], as the argument of a named type */
} TypeSyntaxKind;

struct TypeSyntax {
    TypeSyntaxKind kind;
    WeftPosition position;
    Name name;
    SizeSyntax size;
    Names fields;
    TypeSyntaxes parts;
};

typedef struct {
    bool is_size; /* [n], and not 't */
    Name name;
} TypeParameterSyntax;

typedef WEFT_LIST(TypeParameterSyntax) TypeParameterSyntaxes;

/* Patterns. */

typedef enum {
    PATTERN_VARIABLE,
    PATTERN_WILDCARD,
    PATTERN_RECORD,
    PATTERN_ASCRIPTION, /* part: type */
} PatternKind;

struct PatternSyntax {
    PatternKind kind;
    WeftPosition position;
    Name name;
    Names fields;
    PatternSyntaxes parts;
    const TypeSyntax *type;
};

/* Expressions. */

/* A named function, a constant (no parameters) or a lambda (no name). */
typedef struct {
    Name name;
    TypeParameterSyntaxes type_parameters;
    PatternSyntaxes parameters;
    const TypeSyntax *result; /* may be NULL */
    const Expression *body;
} FunctionSyntax;

/* One `let`: of a function, or else of a pattern. */
typedef struct {
    const FunctionSyntax *function;
    TypeParameterSyntaxes type_parameters;
    const PatternSyntax *pattern;
    const Expression *value;
} LetSyntax;

typedef WEFT_LIST(LetSyntax) LetSyntaxes;

/* A slice may lack any of its parts; a plain index has just `start`. */
typedef struct {
    bool is_slice;
    const Expression *start;
    const Expression *end;
    const Expression *stride;
} IndexSyntax;

typedef WEFT_LIST(IndexSyntax) IndexSyntaxes;

typedef enum {
    LOOP_COUNT, /* for element < limit */
    LOOP_EACH,  /* for element in limit */
    LOOP_WHILE, /* while limit */
} LoopForm;

typedef struct {
    LoopForm form;
    LetSyntax start;
    const PatternSyntax *element;
    const Expression *limit;
    const Expression *body;
} LoopSyntax;

typedef enum {
    RANGE_THROUGH, /* ... */
    RANGE_BELOW,   /* ..< */
    RANGE_ABOVE,   /* ..> */
} RangeEnd;

/* The built-in forms. Those from FORM_MAP on take functions. */
typedef enum {
    FORM_RESHAPE,
    FORM_REARRANGE,
    FORM_ROTATE,
    FORM_SPLIT,
    FORM_CONCAT,
    FORM_ZIP,
    FORM_UNZIP,
    FORM_MAP,
    FORM_REDUCE,
    FORM_SCAN,
    FORM_FILTER,
    FORM_PARTITION,
    FORM_STREAM_MAP,
    FORM_STREAM_REDUCE,
} FormKind;

typedef struct {
    FormKind kind;
    const char *keyword;
    bool is_commutative;
    size_t axis; /* after @ */
    Axes permutation;
    Expressions functions;
} FormSyntax;

/* Each kind is shown with its operands, and the member of the union that it uses. */
typedef enum {
    EXPRESSION_LITERAL,       /* literal */
    EXPRESSION_STRING,        /* string */
    EXPRESSION_EMPTY,         /* type */
    EXPRESSION_APPLY,         /* (argument...) name; a variable has no arguments */
    EXPRESSION_BINARY,        /* (left, right) name */
    EXPRESSION_NEGATE,        /* (operand) */
    EXPRESSION_RECORD,        /* (value...) fields, whose text is NULL for a record spliced in */
    EXPRESSION_PROJECT,       /* (record) name; as a function it has no operand */
    EXPRESSION_ARRAY,         /* (row...) */
    EXPRESSION_RANGE,         /* (first, end, [second]) range_end */
    EXPRESSION_INDEX,         /* (array) indices */
    EXPRESSION_UPDATE,        /* (array, value) indices: `array with [indices] <- value` */
    EXPRESSION_LET_UPDATE,    /* the same from `let array[indices] = value`, which may read array */
    EXPRESSION_ASCRIBE,       /* (value) type */
    EXPRESSION_IF,            /* (condition, then, else) */
    EXPRESSION_LET,           /* (body) lets: a whole chain, so that its length costs no stack */
    EXPRESSION_LOOP,          /* loop */
    EXPRESSION_UNSAFE,        /* (body) */
    EXPRESSION_LOCAL_OPEN,    /* (body) name */
    EXPRESSION_FORM,          /* (argument...) form */
    EXPRESSION_LAMBDA,        /* lambda */
    EXPRESSION_SECTION,       /* ([left]) name: `(+)` or `(left +)` */
    EXPRESSION_RIGHT_SECTION, /* (right) name: `(+ right)` */
} ExpressionKind;

struct Expression {
    ExpressionKind kind;
    WeftPosition position;
    Expressions operands;
    union {
        struct {
            WeftTypeKind type;
            WeftScalar value;
        } literal;
        struct {
            WeftTypeKind type;
            WeftScalars characters;
        } string;
        const TypeSyntax *type;
        Name name;
        Names fields;
        RangeEnd range_end;
        IndexSyntaxes indices;
        LetSyntaxes lets;
        const LoopSyntax *loop;
        const FormSyntax *form;
        const FunctionSyntax *lambda;
    };
};

/* Declarations, the specs of module types, and modules. */

typedef enum {
    DECLARATION_VALUE,     /* function */
    DECLARATION_TYPE,      /* name type_parameters = type, which a spec may lack */
    DECLARATION_MODULE,    /* name = module */
    DECLARATION_SIGNATURE, /* name = signature */
    DECLARATION_OPEN,      /* module */
    SPEC_VALUE,            /* name type_parameters: parameters -> type */
    SPEC_MODULE,           /* name: signature */
    SPEC_INCLUDE,          /* signature */
} DeclarationKind;

typedef struct {
    DeclarationKind kind;
    bool is_local;
    bool is_entry;
    Name name;
    TypeParameterSyntaxes type_parameters;
    PatternSyntaxes parameters;
    const TypeSyntax *type;
    const FunctionSyntax *function;
    const ModuleSyntax *module;
    const SignatureSyntax *signature;
} Declaration;

typedef WEFT_LIST(const Declaration *) Declarations;

typedef enum {
    MODULE_NAME,    /* name */
    MODULE_BODY,    /* {declarations} */
    MODULE_IMPORT,  /* import path */
    MODULE_APPLY,   /* operand argument */
    MODULE_ASCRIBE, /* operand: signature */
    MODULE_LAMBDA,  /* \(name: signature) -> operand */
} ModuleSyntaxKind;

struct ModuleSyntax {
    ModuleSyntaxKind kind;
    WeftPosition position;
    Name name;
    const char *path;
    Declarations declarations;
    const ModuleSyntax *operand;
    const ModuleSyntax *argument;
    const SignatureSyntax *signature;
};

typedef enum {
    SIGNATURE_NAME,  /* name */
    SIGNATURE_SPECS, /* {specs} */
    SIGNATURE_WITH,  /* operand with name = type */
    SIGNATURE_ARROW, /* (name: operand) -> result, where the name's text may be NULL */
} SignatureSyntaxKind;

struct SignatureSyntax {
    SignatureSyntaxKind kind;
    WeftPosition position;
    Name name;
    Declarations specs;
    const SignatureSyntax *operand;
    const SignatureSyntax *result;
    const TypeSyntax *type;
};

/* False after an error. */
bool futhark_parse(WeftContext *context, const WeftSource *source, Declarations *declarations);
/* The interned name of a tuple's part, counted from 0. */
const char *futhark_tuple_field(WeftContext *context, size_t index);

#endif
