/* The cost model. Its numbers are rough throughputs of a recent x86 core. */
#include "passes/analysis/cost.h"

#include "passes/analysis/loops.h"

#include <math.h>

const double weft_heavy_iteration = 40;

static const double guessed_trips = 64;
/* A callee may be recursive or huge, so it is not measured. */
static const double call_cost = 30;

double weft_own_cost(const WeftOp *op)
{
    switch (op->opcode) {
    case WEFT_OP_YIELD:
    case WEFT_OP_DIM:
    case WEFT_OP_RESHAPE:
    case WEFT_OP_DATA:
    case WEFT_OP_FREEZE:
    case WEFT_OP_BITCAST:
        return 0;
    case WEFT_OP_CONVERT:
        return weft_is_integer(op->results.items[0]->type) &&
                       weft_is_integer(op->operands.items[0]->type)
                   ? 0
                   : 1;
    case WEFT_OP_DIV:
    case WEFT_OP_REM:
    case WEFT_OP_FLOOR_DIV:
    case WEFT_OP_FLOOR_MOD:
        return weft_is_constant(op->operands.items[1]) ? 5 : 10;
    case WEFT_OP_SQRT:
        return 10;
    case WEFT_OP_CALL:
    case WEFT_OP_POW:
    case WEFT_OP_ALLOC:
    case WEFT_OP_GENERATE:
    case WEFT_OP_SCAN:
    case WEFT_OP_FILTER:
    case WEFT_OP_ARRAY:
        return call_cost;
    default:
        return weft_opcode_has(op->opcode, WEFT_TRAIT_INEXACT) ? call_cost : 1;
    }
}

double weft_trip_estimate(const WeftOp *loop)
{
    WeftValues parameters = loop->regions[0]->parameters;
    double trips = loop->opcode == WEFT_OP_WHILE ? guessed_trips : 1;
    WeftValue *begin = NULL;
    WeftValue *end = NULL;
    for (size_t i = 0; i < parameters.count && weft_index_range(parameters.items[i], &begin, &end);
         i++) {
        bool known = weft_is_constant(begin) && weft_is_constant(end);
        trips *= known ? fmax((double)end->constant.integer - (double)begin->constant.integer, 0)
                       : guessed_trips;
    }
    return trips;
}

double weft_op_cost(const WeftOp *op)
{
    if (op->region_count == 0) {
        return weft_own_cost(op);
    }
    double inside = weft_region_cost(op->regions[0]);
    if (op->opcode == WEFT_OP_IF) {
        return weft_own_cost(op) + fmax(inside, weft_region_cost(op->regions[1]));
    }
    if (op->opcode == WEFT_OP_WHILE) {
        inside += weft_region_cost(op->regions[1]);
    }
    return weft_own_cost(op) + weft_trip_estimate(op) * (inside + 1);
}

double weft_region_cost(const WeftRegion *region)
{
    double cost = 0;
    WEFT_EACH_OP (op, region) {
        cost += weft_op_cost(op);
    }
    return cost;
}

typedef struct {
    WeftBuilder *builder;
    const WeftOp *outermost;
} WorkEstimate;

static WeftValue *real(const WorkEstimate *estimate, double number)
{
    return weft_real(estimate->builder->context, weft_scalar_type(WEFT_F64), number);
}

/* A bound of an inner loop as an f64, or NULL. An outer index stands in for it at its own end. */
static WeftValue *build_bound(const WorkEstimate *estimate, WeftValue *bound)
{
    WeftValue *begin = NULL;
    while (weft_value_is_inside(bound, estimate->outermost)) {
        const WeftOp *op = bound->op;
        if (op && (op->opcode == WEFT_OP_CONVERT || op->opcode == WEFT_OP_MIN ||
                   (op->opcode == WEFT_OP_ADD && weft_is_constant(op->operands.items[1])))) {
            bound = op->operands.items[0];
        } else if (!weft_index_range(bound, &begin, &bound)) {
            return NULL;
        }
    }
    return weft_build_convert(estimate->builder, bound, weft_scalar_type(WEFT_F64));
}

static WeftValue *build_trips(const WorkEstimate *estimate, const WeftOp *loop)
{
    WeftValues parameters = loop->regions[0]->parameters;
    WeftValue *trips = real(estimate, loop->opcode == WEFT_OP_WHILE ? guessed_trips : 1);
    WeftValue *begin = NULL;
    WeftValue *end = NULL;
    for (size_t i = 0; i < parameters.count && weft_index_range(parameters.items[i], &begin, &end);
         i++) {
        WeftValue *count = build_bound(estimate, end);
        if (count && !weft_is_number(begin, 0) &&
            !weft_value_is_inside(begin, estimate->outermost)) {
            count = weft_build_binary(estimate->builder, WEFT_OP_SUB, count,
                                      build_bound(estimate, begin));
        }
        trips = weft_build_binary(estimate->builder, WEFT_OP_MUL,
                                  count ? count : real(estimate, guessed_trips), trips);
    }
    return trips;
}

static WeftValue *build_region_work(const WorkEstimate *estimate, const WeftRegion *region)
{
    double fixed = 1;
    WeftValue *varying = NULL;
    WEFT_EACH_NESTED_OP (op, region) {
        const WeftOp *owner = op->parent->owner;
        while (owner != region->owner && !weft_is_loop(owner)) {
            owner = owner->parent->owner;
        }
        if (owner != region->owner) {
            continue;
        }
        fixed += weft_own_cost(op);
        if (weft_is_loop(op)) {
            WeftValue *inner = build_region_work(estimate, weft_loop_body(op));
            inner =
                weft_build_binary(estimate->builder, WEFT_OP_MUL, build_trips(estimate, op), inner);
            varying =
                varying ? weft_build_binary(estimate->builder, WEFT_OP_ADD, varying, inner) : inner;
        }
    }
    return varying
               ? weft_build_binary(estimate->builder, WEFT_OP_ADD, varying, real(estimate, fixed))
               : real(estimate, fixed);
}

WeftValue *weft_build_iteration_work(WeftBuilder *builder, const WeftOp *loop)
{
    WorkEstimate estimate = {builder, loop};
    return build_region_work(&estimate, weft_loop_body(loop));
}
