/* The table of built-in operations, and their typing rules. */
#include "frontends/futhark/primitives.h"

#include <assert.h>
#include <string.h>

#include "frontends/futhark/lexer.h"

#define CONVERSION(name, type)                                                          \
    {                                                                                   \
        name, PRIMITIVE_CONVERT, 1, OPERAND_SCALAR, .scalar = (type), .is_global = true \
    }

static const Primitive primitives[] = {
    {"+", PRIMITIVE_OP, 2, OPERAND_NUMERIC, WEFT_OP_ADD, .is_global = true},
    {"-", PRIMITIVE_OP, 2, OPERAND_NUMERIC, WEFT_OP_SUB, .is_global = true},
    {"*", PRIMITIVE_OP, 2, OPERAND_NUMERIC, WEFT_OP_MUL, .is_global = true},
    {"/", PRIMITIVE_DIVIDE, 2, OPERAND_NUMERIC, WEFT_OP_FLOOR_DIV, .is_global = true},
    {"%", PRIMITIVE_DIVIDE, 2, OPERAND_INTEGER, WEFT_OP_FLOOR_MOD, .is_global = true},
    {"//", PRIMITIVE_DIVIDE, 2, OPERAND_INTEGER, WEFT_OP_DIV, .is_global = true},
    {"%%", PRIMITIVE_DIVIDE, 2, OPERAND_INTEGER, WEFT_OP_REM, .is_global = true},
    {"**", PRIMITIVE_POWER, 2, OPERAND_NUMERIC, WEFT_OP_POW, .is_global = true},
    {"&", PRIMITIVE_OP, 2, OPERAND_INTEGER, WEFT_OP_AND, .is_global = true},
    {"|", PRIMITIVE_OP, 2, OPERAND_INTEGER, WEFT_OP_OR, .is_global = true},
    {"^", PRIMITIVE_OP, 2, OPERAND_INTEGER, WEFT_OP_XOR, .is_global = true},
    {"~", PRIMITIVE_OP, 1, OPERAND_INTEGER, WEFT_OP_NOT, .is_global = true},
    {"<<", PRIMITIVE_OP, 2, OPERAND_INTEGER, WEFT_OP_SHL, .is_global = true},
    {">>", PRIMITIVE_OP, 2, OPERAND_INTEGER, WEFT_OP_SHR, .is_global = true},
    {">>>", PRIMITIVE_OP, 2, OPERAND_INTEGER, WEFT_OP_SHR, .reads_unsigned = true,
     .is_global = true},
    {"==", PRIMITIVE_EQUALITY, 2, OPERAND_COMPARABLE, WEFT_OP_EQ, .is_global = true},
    {"!=", PRIMITIVE_EQUALITY, 2, OPERAND_COMPARABLE, WEFT_OP_NE, .is_global = true},
    {"<", PRIMITIVE_OP, 2, OPERAND_NUMERIC, WEFT_OP_LT, .is_global = true},
    {"<=", PRIMITIVE_OP, 2, OPERAND_NUMERIC, WEFT_OP_LE, .is_global = true},
    {">", PRIMITIVE_SWAPPED, 2, OPERAND_NUMERIC, WEFT_OP_LT, .is_global = true},
    {">=", PRIMITIVE_SWAPPED, 2, OPERAND_NUMERIC, WEFT_OP_LE, .is_global = true},
    {"!", PRIMITIVE_OP, 1, OPERAND_EXACT, WEFT_OP_NOT, WEFT_BOOL, .is_global = true},
    {"&&", PRIMITIVE_SHORT_CIRCUIT, 2, OPERAND_EXACT, WEFT_OP_AND, WEFT_BOOL, .is_global = true},
    {"||", PRIMITIVE_SHORT_CIRCUIT, 2, OPERAND_EXACT, WEFT_OP_OR, WEFT_BOOL, .is_global = true},
    CONVERSION("bool", WEFT_BOOL),
    CONVERSION("i8", WEFT_I8),
    CONVERSION("i16", WEFT_I16),
    CONVERSION("i32", WEFT_I32),
    CONVERSION("i64", WEFT_I64),
    CONVERSION("u8", WEFT_U8),
    CONVERSION("u16", WEFT_U16),
    CONVERSION("u32", WEFT_U32),
    CONVERSION("u64", WEFT_U64),
    CONVERSION("f32", WEFT_F32),
    CONVERSION("f64", WEFT_F64),
    {"shape", PRIMITIVE_SHAPE, 1, OPERAND_ARRAY, .is_global = true},
    {"opaque", PRIMITIVE_OPAQUE, 1, .operand = OPERAND_ANY},
    {"iota", PRIMITIVE_IOTA, 1, .operand = OPERAND_INTEGER},
    {"replicate", PRIMITIVE_REPLICATE, 2, .operand = OPERAND_INTEGER},
    {"copy", PRIMITIVE_COPY, 1, .operand = OPERAND_ARRAY},
    {"scatter", PRIMITIVE_SCATTER, 3, .operand = OPERAND_ARRAY},
    {"negate", PRIMITIVE_NEGATE, 1, .operand = OPERAND_NUMERIC},
    {"sgn", PRIMITIVE_SIGN, 1, .operand = OPERAND_NUMERIC},
    {"isnan", PRIMITIVE_IS_NAN, 1, .operand = OPERAND_FLOAT},
    {"isinf", PRIMITIVE_IS_INFINITE, 1, .operand = OPERAND_FLOAT},
    {"min", PRIMITIVE_OP, 2, OPERAND_NUMERIC, .opcode = WEFT_OP_MIN},
    {"max", PRIMITIVE_OP, 2, OPERAND_NUMERIC, .opcode = WEFT_OP_MAX},
    {"abs", PRIMITIVE_OP, 1, OPERAND_NUMERIC, .opcode = WEFT_OP_ABS},
    {"sqrt", PRIMITIVE_OP, 1, OPERAND_FLOAT, .opcode = WEFT_OP_SQRT},
    {"exp", PRIMITIVE_OP, 1, OPERAND_FLOAT, .opcode = WEFT_OP_EXP},
    {"log", PRIMITIVE_OP, 1, OPERAND_FLOAT, .opcode = WEFT_OP_LOG},
    {"sin", PRIMITIVE_OP, 1, OPERAND_FLOAT, .opcode = WEFT_OP_SIN},
    {"cos", PRIMITIVE_OP, 1, OPERAND_FLOAT, .opcode = WEFT_OP_COS},
    {"asin", PRIMITIVE_OP, 1, OPERAND_FLOAT, .opcode = WEFT_OP_ASIN},
    {"acos", PRIMITIVE_OP, 1, OPERAND_FLOAT, .opcode = WEFT_OP_ACOS},
    {"atan", PRIMITIVE_OP, 1, OPERAND_FLOAT, .opcode = WEFT_OP_ATAN},
    {"atan2", PRIMITIVE_OP, 2, OPERAND_FLOAT, .opcode = WEFT_OP_ATAN2},
    {"ceil", PRIMITIVE_OP, 1, OPERAND_FLOAT, .opcode = WEFT_OP_CEIL},
    {"floor", PRIMITIVE_OP, 1, OPERAND_FLOAT, .opcode = WEFT_OP_FLOOR},
    {"trunc", PRIMITIVE_OP, 1, OPERAND_FLOAT, .opcode = WEFT_OP_TRUNC},
    {"round", PRIMITIVE_OP, 1, OPERAND_FLOAT, .opcode = WEFT_OP_ROUND},
    {.name = NULL},
};

/* How a stem, followed by a width, reads its operands. */
typedef enum {
    STEM_SIGNED,
    STEM_UNSIGNED, /* they have signed types all the same */
    STEM_FLOAT,
} StemReading;

static const struct {
    const char *stem;
    const char *primitive;
    StemReading reading;
} stems[] = {
    {"add", "+", STEM_SIGNED},       {"sub", "-", STEM_SIGNED},
    {"mul", "*", STEM_SIGNED},       {"pow", "**", STEM_SIGNED},
    {"sdiv", "/", STEM_SIGNED},      {"smod", "%", STEM_SIGNED},
    {"squot", "//", STEM_SIGNED},    {"srem", "%%", STEM_SIGNED},
    {"udiv", "/", STEM_UNSIGNED},    {"umod", "%", STEM_UNSIGNED},
    {"and", "&", STEM_SIGNED},       {"or", "|", STEM_SIGNED},
    {"xor", "^", STEM_SIGNED},       {"shl", "<<", STEM_SIGNED},
    {"ashr", ">>", STEM_SIGNED},     {"lshr", ">>", STEM_UNSIGNED},
    {"slt", "<", STEM_SIGNED},       {"sle", "<=", STEM_SIGNED},
    {"ult", "<", STEM_UNSIGNED},     {"ule", "<=", STEM_UNSIGNED},
    {"smin", "min", STEM_SIGNED},    {"smax", "max", STEM_SIGNED},
    {"umin", "min", STEM_UNSIGNED},  {"umax", "max", STEM_UNSIGNED},
    {"ssignum", "sgn", STEM_SIGNED}, {"usignum", "sgn", STEM_UNSIGNED},
    {"abs", "abs", STEM_SIGNED},     {"eq_i", "==", STEM_SIGNED},
    {"fadd", "+", STEM_FLOAT},       {"fsub", "-", STEM_FLOAT},
    {"fmul", "*", STEM_FLOAT},       {"fdiv", "/", STEM_FLOAT},
    {"fpow", "**", STEM_FLOAT},      {"fabs", "abs", STEM_FLOAT},
    {"fmin", "min", STEM_FLOAT},     {"fmax", "max", STEM_FLOAT},
    {"lt", "<", STEM_FLOAT},         {"le", "<=", STEM_FLOAT},
    {"eq_f", "==", STEM_FLOAT},      {"sqrt", "sqrt", STEM_FLOAT},
    {"exp", "exp", STEM_FLOAT},      {"log", "log", STEM_FLOAT},
    {"sin", "sin", STEM_FLOAT},      {"cos", "cos", STEM_FLOAT},
    {"asin", "asin", STEM_FLOAT},    {"acos", "acos", STEM_FLOAT},
    {"atan", "atan", STEM_FLOAT},    {"atan2_", "atan2", STEM_FLOAT},
    {"isnan", "isnan", STEM_FLOAT},  {"isinf", "isinf", STEM_FLOAT},
};

const Primitive *futhark_primitives(void)
{
    return primitives;
}

const Primitive *futhark_find_primitive(const char *name)
{
    const Primitive *primitive = primitives;
    while (strcmp(primitive->name, name) != 0) {
        primitive++;
        assert(primitive->name);
    }
    return primitive;
}

static bool parse_width(const char *digits, StemReading reading, WeftTypeKind *scalar)
{
    int first = reading == STEM_FLOAT ? WEFT_F32 : WEFT_I8;
    int last = reading == STEM_FLOAT ? WEFT_F64 : WEFT_I64;
    for (int kind = first; kind <= last; kind++) {
        *scalar = (WeftTypeKind)kind;
        if (strcmp(digits, futhark_scalar_name(*scalar) + 1) == 0) {
            return true;
        }
    }
    return false;
}

const Primitive *futhark_monomorphic_primitive(WeftArena *arena, const char *name)
{
    for (size_t i = 0; i < WEFT_COUNT(stems); i++) {
        size_t length = strlen(stems[i].stem);
        WeftTypeKind scalar = WEFT_BOOL;
        if (strncmp(name, stems[i].stem, length) == 0 &&
            parse_width(name + length, stems[i].reading, &scalar)) {
            Primitive *primitive = WEFT_NEW(arena, Primitive);
            *primitive = *futhark_find_primitive(stems[i].primitive);
            primitive->name = name;
            primitive->operand = OPERAND_EXACT;
            primitive->scalar = scalar;
            primitive->reads_unsigned = stems[i].reading == STEM_UNSIGNED;
            return primitive;
        }
    }
    return NULL;
}

static bool is_in_class(WeftArena *arena, const Primitive *primitive, const Type *type)
{
    const WeftType *scalar = futhark_as_scalar(arena, type);
    switch (primitive->operand) {
    case OPERAND_ANY:
        return true;
    case OPERAND_COMPARABLE:
        return !futhark_plain_type(arena, type)->has_names;
    case OPERAND_ARRAY:
        return futhark_rank(arena, type) > 0;
    case OPERAND_SCALAR:
        return scalar != NULL;
    case OPERAND_NUMERIC:
        return scalar && scalar->kind != WEFT_BOOL;
    case OPERAND_INTEGER:
        return scalar && weft_is_integer(scalar);
    case OPERAND_FLOAT:
        return scalar && weft_is_float(scalar);
    case OPERAND_EXACT:
        return scalar && scalar->kind == primitive->scalar;
    }
    return false;
}

static const char *describe_operands(WeftArena *arena, const Primitive *primitive)
{
    static const char *const classes[] = {
        [OPERAND_ANY] = "",
        [OPERAND_COMPARABLE] = "non-abstract",
        [OPERAND_ARRAY] = "array",
        [OPERAND_SCALAR] = "primitive",
        [OPERAND_NUMERIC] = "numeric",
        [OPERAND_INTEGER] = "integer",
        [OPERAND_FLOAT] = "float",
    };
    if (primitive->kind == PRIMITIVE_SCATTER) {
        return "an array, its indices as `[]i32`, and an array of its type";
    }
    if (primitive->kind == PRIMITIVE_REPLICATE) {
        return "an integer and a value";
    }
    if (primitive->operand == OPERAND_EXACT) {
        return weft_format(arena, "%s of type `%s`",
                           primitive->arity == 1 ? "an operand" : "two operands",
                           futhark_scalar_name(primitive->scalar));
    }
    return weft_format(arena, "%s %s type",
                       primitive->arity == 1 ? "an operand of" : "two operands of one",
                       classes[primitive->operand]);
}

static bool takes(WeftArena *arena, const Primitive *primitive, Types arguments)
{
    const Type *first = arguments.items[0];
    if (!is_in_class(arena, primitive, first)) {
        return false;
    }
    if (primitive->kind == PRIMITIVE_SCATTER) {
        const Type *indices = futhark_array_type(arena, futhark_scalar_type(WEFT_I32), 1);
        return futhark_types_equal(arena, indices, arguments.items[1]) &&
               futhark_types_equal(arena, first, arguments.items[2]);
    }
    return primitive->arity == 1 || primitive->kind == PRIMITIVE_REPLICATE ||
           futhark_types_equal(arena, first, arguments.items[1]);
}

const Type *futhark_primitive_result(WeftArena *arena, const Primitive *primitive, Types arguments,
                                     const char **expected)
{
    if (!takes(arena, primitive, arguments)) {
        *expected = describe_operands(arena, primitive);
        return NULL;
    }
    const Type *last = arguments.items[arguments.count - 1];
    switch (primitive->kind) {
    case PRIMITIVE_CONVERT:
        return futhark_scalar_type(primitive->scalar);
    case PRIMITIVE_IS_NAN:
    case PRIMITIVE_IS_INFINITE:
        return futhark_scalar_type(WEFT_BOOL);
    case PRIMITIVE_SHAPE:
        return futhark_array_type(arena, futhark_scalar_type(WEFT_I32), 1);
    case PRIMITIVE_IOTA:
    case PRIMITIVE_REPLICATE:
        return futhark_annotated_array(arena, last, (Size){0}, true);
    default:
        break;
    }
    bool compares = weft_op_info(primitive->opcode)->signature == WEFT_SIGNATURE_COMPARE;
    return compares ? futhark_scalar_type(WEFT_BOOL) : last;
}
