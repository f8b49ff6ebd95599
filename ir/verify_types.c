/* The rules for types themselves, for the types of arithmetic and control, and for functions. */
#include "ir/verify_rules.h"

#include <string.h>

/* Types by themselves. */

static bool holds_only_scalars(const WeftType *type)
{
    for (size_t i = 0; i < type->fields.count; i++) {
        if (!holds_only_scalars(type->fields.items[i])) {
            return false;
        }
    }
    return type->kind == WEFT_TUPLE || weft_is_scalar(type);
}

static bool is_sound(WeftVerifier *verifier, const WeftType *type)
{
    if (type->kind == WEFT_VECTOR) {
        bool lanes_fit = type->lanes >= 2 && type->lanes <= WEFT_MAX_LANES &&
                         (type->lanes & (type->lanes - 1)) == 0;
        return require(verifier, lanes_fit && weft_is_scalar(type->element), "a vector",
                       "2, 4, 8, 16, 32 or 64 scalars", type);
    }
    if (weft_is_bulk(type)) {
        const WeftType *element = type->element;
        return require(verifier, type->rank >= 1 && type->rank <= WEFT_MAX_RANK, "a rank",
                       "from 1 to 32", type) &&
               require(verifier, element->kind == WEFT_VECTOR || holds_only_scalars(element),
                       "an element", "a scalar, a tuple of scalars or a vector", element) &&
               weft_verify_type(verifier, element);
    }
    for (size_t i = 0; i < type->fields.count; i++) {
        if (!weft_verify_type(verifier, type->fields.items[i])) {
            return false;
        }
    }
    return true;
}

bool weft_verify_type(WeftVerifier *verifier, const WeftType *type)
{
    if (!type) {
        return weft_verifier_fault(verifier, "a type is missing");
    }
    if (weft_is_scalar(type) || weft_map_get(&verifier->sound_types, type)) {
        return true;
    }
    weft_map_put(&verifier->sound_types, type, type);
    return is_sound(verifier, type);
}

/* Arithmetic. */

static bool is_numeric(const WeftType *type)
{
    return weft_is_integer(type) || weft_is_float(type);
}

static bool is_logical(const WeftType *type)
{
    return weft_is_integer(type) || type->kind == WEFT_BOOL;
}

static bool verify_exact(WeftVerifier *verifier, const WeftOp *op, const WeftType *type)
{
    return require(verifier,
                   !(op->flags & WEFT_FLAG_EXACT) || weft_is_integer(weft_lane_type(type)),
                   "the values of an `exact` op", "integers", type);
}

static bool verify_arithmetic(WeftVerifier *verifier, const WeftOp *op)
{
    static const struct {
        bool (*admits)(const WeftType *lane);
        const char *description;
    } signatures[] = {
        [WEFT_SIGNATURE_NUMERIC] = {is_numeric, "integers or floats"},
        [WEFT_SIGNATURE_INTEGER] = {weft_is_integer, "integers"},
        [WEFT_SIGNATURE_FLOAT] = {weft_is_float, "floats"},
        [WEFT_SIGNATURE_LOGICAL] = {is_logical, "integers or bool"},
        [WEFT_SIGNATURE_COMPARE] = {weft_is_scalar, "scalars or vectors"},
    };
    WeftSignature signature = weft_op_info(op->opcode)->signature;
    const WeftType *type = operand_type(op, 0);
    const WeftType *result = signature == WEFT_SIGNATURE_COMPARE
                                 ? weft_type_shaped_like(verifier->context, BOOL, type)
                                 : type;
    return require(verifier, signatures[signature].admits(weft_lane_type(type)), "the operands",
                   signatures[signature].description, type) &&
           expect_op(verifier, repeat(verifier, type, op->operands.count), TYPES(result)) &&
           verify_exact(verifier, op, type);
}

static bool verify_select(WeftVerifier *verifier, const WeftOp *op)
{
    const WeftType *type = operand_type(op, 1);
    const WeftType *condition = weft_type_shaped_like(verifier->context, BOOL, type);
    return require(verifier, weft_is_scalar(weft_lane_type(type)), "the choices",
                   "scalars or vectors", type) &&
           expect_op(verifier, TYPES(condition, type, type), TYPES(type));
}

static bool verify_convert(WeftVerifier *verifier, const WeftOp *op)
{
    if (!has_one_result(verifier)) {
        return false;
    }
    const WeftType *from = operand_type(op, 0);
    const WeftType *to = result_type(op);
    return require(verifier, weft_is_scalar(weft_lane_type(from)), "the operand",
                   "a scalar or a vector", from) &&
           require(verifier, weft_is_scalar(weft_lane_type(to)) && to->lanes == from->lanes,
                   "the result", "as many scalars as the operand", to) &&
           verify_exact(verifier, op, from) && verify_exact(verifier, op, to);
}

static bool verify_bitcast(WeftVerifier *verifier, const WeftOp *op)
{
    if (!verify_convert(verifier, op)) {
        return false;
    }
    const WeftType *from = weft_lane_type(operand_type(op, 0));
    const WeftType *to = weft_lane_type(result_type(op));
    return require(verifier, is_numeric(from), "the operand", "numeric", from) &&
           require(verifier, is_numeric(to) && weft_type_bits(to) == weft_type_bits(from),
                   "the result", "numeric and as wide as the operand", to);
}

/* Tuples and control. */

static bool verify_tuple(WeftVerifier *verifier, const WeftOp *op)
{
    WeftTypes fields = types_of(verifier, op->operands);
    return expect_op(verifier, fields, TYPES(weft_tuple_type(verifier->context, fields)));
}

static bool verify_field(WeftVerifier *verifier, const WeftOp *op)
{
    const WeftType *tuple = operand_type(op, 0);
    return starts_with(verifier, WEFT_TUPLE) && number_is_below(verifier, tuple->fields.count) &&
           expect_op(verifier, TYPES(tuple), TYPES(tuple->fields.items[op->number]));
}

static bool verify_opaque(WeftVerifier *verifier, const WeftOp *op)
{
    return expect(verifier, "the results", op->results, TYPES(operand_type(op, 0)));
}

/* The owner of the region checks the operands. */
static bool verify_yield(WeftVerifier *verifier, const WeftOp *op)
{
    return expect(verifier, "the results", op->results, NO_TYPES);
}

static bool verify_if(WeftVerifier *verifier, const WeftOp *op)
{
    WeftTypes results = types_of(verifier, op->results);
    return expect_op(verifier, TYPES(BOOL), results) &&
           expect_region(verifier, 0, NO_TYPES, results) &&
           expect_region(verifier, 1, NO_TYPES, results);
}

static bool verify_fold(WeftVerifier *verifier, const WeftOp *op)
{
    WeftTypes carried = types_of(verifier, op->results);
    return expect_op(verifier, join(verifier, TYPES(I64, I64), carried), carried) &&
           expect_fold(verifier, carried);
}

static bool verify_while(WeftVerifier *verifier, const WeftOp *op)
{
    WeftTypes carried = types_of(verifier, op->results);
    return expect_op(verifier, carried, carried) &&
           expect_region(verifier, 0, carried, TYPES(BOOL)) &&
           expect_region(verifier, 1, carried, carried);
}

static bool verify_forall(WeftVerifier *verifier, const WeftOp *op)
{
    WeftTypes operands = op->opcode == WEFT_OP_PARALLEL
                             ? TYPES(I64, I64, weft_scalar_type(WEFT_F64))
                             : TYPES(I64, I64);
    return expect_op(verifier, operands, NO_TYPES) &&
           expect_region(verifier, 0, TYPES(I64), NO_TYPES);
}

static bool verify_call(WeftVerifier *verifier, const WeftOp *op)
{
    return expect_op(verifier, types_of(verifier, op->callee->body->parameters),
                     op->callee->result_types);
}

static bool verify_check(WeftVerifier *verifier, const WeftOp *op)
{
    size_t holes = 0;
    for (const char *hole = strstr(op->text, "{}"); hole; hole = strstr(hole + 2, "{}")) {
        holes++;
    }
    size_t arrays = op->opcode == WEFT_OP_REQUIRE ? 1 : 0;
    if (op->operands.count != holes + 1 + arrays) {
        return weft_verifier_fault(verifier,
                                   "expected a condition and %zu integers, one for each {}, %sbut "
                                   "found %zu operands",
                                   holes, arrays > 0 ? "and an array, " : "", op->operands.count);
    }
    WeftTypes shown = types_of(verifier, weft_values_slice(op->operands, 1, holes));
    for (size_t i = 0; i < shown.count; i++) {
        if (!require(verifier, weft_is_integer(shown.items[i]), "what is shown", "an integer",
                     shown.items[i])) {
            return false;
        }
    }
    WeftTypes array = types_of(verifier, weft_values_from(op->operands, 1 + holes));
    if (arrays > 0 &&
        !require(verifier,
                 array.items[0]->kind == WEFT_ARRAY && weft_is_scalar(array.items[0]->element),
                 "the last operand", "an array of scalars", array.items[0])) {
        return false;
    }
    return expect_op(verifier, join(verifier, join(verifier, TYPES(BOOL), shown), array), array);
}

static bool verify_check_index(WeftVerifier *verifier, const WeftOp *op)
{
    (void)op;
    return expect_op(verifier, TYPES(I64, I64), NO_TYPES);
}

bool weft_verify_op_types(WeftVerifier *verifier, const WeftOp *op)
{
    static Rule *const special_rules[WEFT_OPCODE_COUNT] = {
        [WEFT_OP_SELECT] = verify_select,   [WEFT_OP_CONVERT] = verify_convert,
        [WEFT_OP_BITCAST] = verify_bitcast, [WEFT_OP_TUPLE] = verify_tuple,
        [WEFT_OP_FIELD] = verify_field,     [WEFT_OP_OPAQUE] = verify_opaque,
        [WEFT_OP_YIELD] = verify_yield,     [WEFT_OP_IF] = verify_if,
        [WEFT_OP_FOR] = verify_fold,        [WEFT_OP_WHILE] = verify_while,
        [WEFT_OP_CALL] = verify_call,       [WEFT_OP_CHECK] = verify_check,
        [WEFT_OP_REQUIRE] = verify_check,   [WEFT_OP_CHECK_INDEX] = verify_check_index,
        [WEFT_OP_REDUCE] = verify_fold,     [WEFT_OP_FORALL] = verify_forall,
        [WEFT_OP_PARALLEL] = verify_forall,
    };
    if (weft_op_info(op->opcode)->signature != WEFT_SIGNATURE_SPECIAL) {
        return verify_arithmetic(verifier, op);
    }
    Rule *rule = special_rules[op->opcode] ? special_rules[op->opcode] : weft_bulk_rule(op->opcode);
    return rule ? rule(verifier, op)
                : weft_verifier_fault(verifier, "the verifier has no rule for it");
}

/* Functions. */

static bool verify_ports(WeftVerifier *verifier, WeftPorts ports, WeftTypes types, const char *what)
{
    size_t covered = 0;
    for (size_t i = 0; i < ports.count; i++) {
        if (!ports.items[i].opaque_type && ports.items[i].value_count != 1) {
            return weft_verifier_fault(verifier, "a port that is not opaque must cover one value");
        }
        covered += ports.items[i].value_count;
    }
    if (covered != types.count) {
        return weft_verifier_fault(verifier, "expected ports for %zu %s, found them for %zu",
                                   types.count, what, covered);
    }
    for (size_t i = 0; i < types.count; i++) {
        const WeftType *type = types.items[i];
        if (!require(verifier, weft_is_scalar(type->kind == WEFT_ARRAY ? type->element : type),
                     "the values of an entry point", "scalars or arrays of scalars", type)) {
            return false;
        }
    }
    return true;
}

static bool has_own_entry_name(WeftVerifier *verifier, const WeftFunction *function)
{
    for (WeftFunction **other = verifier->module->functions.items; *other != function; other++) {
        if ((*other)->entry_name && strcmp((*other)->entry_name, function->entry_name) == 0) {
            return weft_verifier_fault(verifier, "@%s is the entry point \"%s\" too",
                                       (*other)->name, function->entry_name);
        }
    }
    return true;
}

bool weft_verify_function_types(WeftVerifier *verifier, const WeftFunction *function)
{
    if (!expect(verifier, "what it yields", weft_region_results(function->body),
                function->result_types)) {
        return false;
    }
    if (!function->entry_name) {
        return (function->inputs.count == 0 && function->outputs.count == 0) ||
               weft_verifier_fault(verifier, "it has ports but is not an entry point");
    }
    WeftTypes parameters = types_of(verifier, function->body->parameters);
    return has_own_entry_name(verifier, function) &&
           verify_ports(verifier, function->inputs, parameters, "parameters") &&
           verify_ports(verifier, function->outputs, function->result_types, "results");
}
