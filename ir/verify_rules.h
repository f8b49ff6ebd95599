/* The words in which the verifier's type rules are written. Most rules work out, from a few
 * operands, the types that all the operands, results, parameters and yielded values of an op must
 * have, and then compare lists. */
#ifndef WEFT_VERIFY_RULES_H
#define WEFT_VERIFY_RULES_H

#include "ir/verifier.h"

#define TYPES(...)                                  \
    ((WeftTypes){(const WeftType *[]){__VA_ARGS__}, \
                 sizeof((const WeftType *[]){__VA_ARGS__}) / sizeof(const WeftType *), 0})
#define NO_TYPES ((WeftTypes){0})
#define BOOL weft_scalar_type(WEFT_BOOL)
#define I64 weft_scalar_type(WEFT_I64)

typedef bool Rule(WeftVerifier *verifier, const WeftOp *op);

/* The rule for an op on arrays, buffers or vectors; NULL for any other. */
Rule *weft_bulk_rule(WeftOpcode opcode);

/* Reports that `what` has the type `found` unless the condition holds. */
static inline bool require(WeftVerifier *verifier, bool holds, const char *what,
                           const char *expected, const WeftType *found)
{
    return holds || weft_verifier_fault(verifier, "expected %s to be %s, found %s", what, expected,
                                        weft_type_name(verifier->scratch, found));
}

static inline WeftTypes types_of(WeftVerifier *verifier, WeftValues values)
{
    WeftTypes types = {0};
    for (size_t i = 0; i < values.count; i++) {
        WEFT_PUSH(verifier->scratch, &types, values.items[i]->type);
    }
    return types;
}

static inline WeftTypes join(WeftVerifier *verifier, WeftTypes first, WeftTypes second)
{
    WeftTypes types = {0};
    for (size_t i = 0; i < first.count + second.count; i++) {
        const WeftType *type = i < first.count ? first.items[i] : second.items[i - first.count];
        WEFT_PUSH(verifier->scratch, &types, type);
    }
    return types;
}

static inline WeftTypes repeat(WeftVerifier *verifier, const WeftType *type, size_t count)
{
    WeftTypes types = {0};
    for (size_t i = 0; i < count; i++) {
        WEFT_PUSH(verifier->scratch, &types, type);
    }
    return types;
}

static inline bool expect(WeftVerifier *verifier, const char *what, WeftValues found,
                          WeftTypes expected)
{
    bool equal = found.count == expected.count;
    for (size_t i = 0; equal && i < found.count; i++) {
        equal = found.items[i]->type == expected.items[i];
    }
    if (equal) {
        return true;
    }
    const WeftType *expected_list = weft_tuple_type(verifier->context, expected);
    const WeftType *found_list = weft_tuple_type(verifier->context, types_of(verifier, found));
    return require(verifier, false, what, weft_type_name(verifier->scratch, expected_list),
                   found_list);
}

static inline bool expect_op(WeftVerifier *verifier, WeftTypes operands, WeftTypes results)
{
    return expect(verifier, "the operands", verifier->op->operands, operands) &&
           expect(verifier, "the results", verifier->op->results, results);
}

static inline bool expect_region(WeftVerifier *verifier, size_t index, WeftTypes parameters,
                                 WeftTypes yielded)
{
    static const char *const parameter_names[] = {"the parameters of its first region",
                                                  "the parameters of its second region"};
    static const char *const yield_names[] = {"what its first region yields",
                                              "what its second region yields"};
    const WeftRegion *region = verifier->op->regions[index];
    return expect(verifier, parameter_names[index], region->parameters, parameters) &&
           expect(verifier, yield_names[index], weft_region_results(region), yielded);
}

static inline bool has_operands(WeftVerifier *verifier, size_t least)
{
    size_t count = verifier->op->operands.count;
    return count >= least ||
           weft_verifier_fault(verifier, "expected %zu or more operands, found %zu", least, count);
}

static inline bool has_one_result(WeftVerifier *verifier)
{
    size_t count = verifier->op->results.count;
    return count == 1 || weft_verifier_fault(verifier, "expected 1 result, found %zu", count);
}

static inline const WeftType *operand_type(const WeftOp *op, size_t index)
{
    return op->operands.items[index]->type;
}

static inline const WeftType *result_type(const WeftOp *op)
{
    return op->results.items[0]->type;
}

static inline bool has_kind(WeftVerifier *verifier, const char *what, const WeftType *type,
                            WeftTypeKind kind)
{
    static const char *const names[] = {[WEFT_VECTOR] = "a vector",
                                        [WEFT_TUPLE] = "a tuple",
                                        [WEFT_ARRAY] = "an array",
                                        [WEFT_BUFFER] = "a buffer"};
    return require(verifier, type->kind == kind, what, names[kind], type);
}

static inline bool starts_with(WeftVerifier *verifier, WeftTypeKind kind)
{
    return has_operands(verifier, 1) &&
           has_kind(verifier, "the first operand", operand_type(verifier->op, 0), kind);
}

static inline bool starts_with_bulk(WeftVerifier *verifier)
{
    const WeftType *type = operand_type(verifier->op, 0);
    return require(verifier, weft_is_bulk(type), "the first operand", "an array or buffer", type);
}

static inline bool gives(WeftVerifier *verifier, WeftTypeKind kind)
{
    return has_one_result(verifier) &&
           has_kind(verifier, "the result", result_type(verifier->op), kind);
}

static inline bool number_is_below(WeftVerifier *verifier, size_t limit)
{
    size_t number = verifier->op->number;
    return number < limit ||
           weft_verifier_fault(verifier, "expected a number below %zu, found %zu", limit, number);
}

/* The regions of for, reduce and scan. */
static inline bool expect_fold(WeftVerifier *verifier, WeftTypes carried)
{
    return expect_region(verifier, 0, join(verifier, TYPES(I64), carried), carried) &&
           (verifier->op->region_count == 1 ||
            expect_region(verifier, 1, join(verifier, carried, carried), carried));
}

#endif
