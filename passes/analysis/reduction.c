/* Recognising how totals are joined, and building the parts of a regrouped reduction. */
#include "passes/analysis/reduction.h"

static bool takes_pair(WeftValues operands, const WeftValue *left, const WeftValue *right)
{
    return operands.count == 2 && ((operands.items[0] == left && operands.items[1] == right) ||
                                   (operands.items[0] == right && operands.items[1] == left));
}

/* The op that joins total number `slot`, if that is all that the region does with it. */
static const WeftOp *joining_op(const WeftOp *loop, size_t slot)
{
    const WeftRegion *join = loop->regions[1];
    const WeftValue *left = join->parameters.items[slot];
    const WeftValue *right = join->parameters.items[loop->results.count + slot];
    const WeftOp *op = weft_region_results(join).items[slot]->op;
    if (!op || op->parent != join) {
        return NULL;
    }
    if (op->opcode != WEFT_OP_SELECT) {
        return weft_opcode_has(op->opcode, WEFT_TRAIT_COMMUTES) &&
                       takes_pair(op->operands, left, right)
                   ? op
                   : NULL;
    }
    const WeftOp *test = op->operands.items[0]->op;
    bool orders = test && (test->opcode == WEFT_OP_LT || test->opcode == WEFT_OP_LE);
    return orders && takes_pair(test->operands, left, right) &&
                   takes_pair(weft_values_from(op->operands, 1), left, right)
               ? op
               : NULL;
}

bool weft_reduction_commutes(const WeftOp *loop)
{
    bool commutes = true;
    for (size_t slot = 0; commutes && slot < loop->results.count; slot++) {
        commutes = joining_op(loop, slot) != NULL;
    }
    return commutes || (loop->flags & WEFT_FLAG_COMMUTATIVE);
}

/* NULL for ops that are idempotent, to which any start may be added twice. */
static WeftValue *identity_of(const WeftOp *op)
{
    const WeftType *type = op->results.items[0]->type;
    if (!weft_is_scalar(type)) {
        return NULL;
    }
    switch (op->opcode) {
    case WEFT_OP_ADD:
        return weft_real(op->context, type, -0.0);
    case WEFT_OP_XOR:
    case WEFT_OP_NE:
        return weft_number(op->context, type, 0);
    case WEFT_OP_MUL:
    case WEFT_OP_EQ:
        return weft_number(op->context, type, 1);
    default:
        return NULL;
    }
}

WeftValues weft_reduction_identities(WeftArena *arena, const WeftOp *loop)
{
    WeftValues identities = weft_values_copy(arena, weft_loop_initial(loop));
    for (size_t slot = 0; slot < identities.count; slot++) {
        const WeftOp *op = joining_op(loop, slot);
        WeftValue *identity = op ? identity_of(op) : NULL;
        if (identity) {
            identities.items[slot] = identity;
        }
    }
    return identities;
}

bool weft_reduction_is_exact(const WeftOp *loop)
{
    WeftValues totals = weft_loop_initial(loop);
    for (size_t slot = 0; slot < totals.count; slot++) {
        if (weft_is_float(weft_lane_type(totals.items[slot]->type))) {
            return false;
        }
    }
    return true;
}

WeftValues weft_build_join(WeftBuilder *builder, const WeftOp *loop, WeftValues left,
                           WeftValues right)
{
    WeftValues both = weft_values_copy(builder->context->arena, left);
    weft_values_append(builder->context->arena, &both, right);
    return weft_clone_body(builder, loop->regions[1], both);
}

WeftOp *weft_build_partial_fold(WeftBuilder *builder, const WeftOp *loop, WeftOpcode opcode,
                                WeftValues range, WeftValues initial)
{
    WeftOp *fold = weft_build_loop(builder, opcode, range.items[0], range.items[1], initial);
    fold->flags = opcode == WEFT_OP_REDUCE ? loop->flags : 0;
    for (size_t i = 0; i < fold->region_count; i++) {
        WeftBuilder inside = weft_builder_inside(fold, i);
        weft_build_yield(&inside,
                         weft_clone_body(&inside, loop->regions[i], fold->regions[i]->parameters));
    }
    return fold;
}

WeftValue *weft_build_kept_count(WeftBuilder *builder, const WeftOp *filter, WeftValue *begin,
                                 WeftValue *end)
{
    WeftValue *zero = weft_i64(builder->context, 0);
    WeftOp *sum = weft_build_loop(builder, WEFT_OP_REDUCE, begin, end, WEFT_VALUES(zero));
    WeftBuilder step = weft_builder_inside(sum, 0);
    WeftValue *keep =
        weft_clone_body(&step, filter->regions[0], WEFT_VALUES(weft_loop_index(sum))).items[0];
    WeftValue *one = weft_build_convert(&step, keep, zero->type);
    weft_build_yield(&step, WEFT_VALUES(weft_build_exact(&step, WEFT_OP_ADD,
                                                         weft_loop_carried(sum).items[0], one)));
    WeftBuilder join = weft_builder_inside(sum, 1);
    WeftValue **parts = sum->regions[1]->parameters.items;
    weft_build_yield(&join, WEFT_VALUES(weft_build_exact(&join, WEFT_OP_ADD, parts[0], parts[1])));
    return sum->results.items[0];
}

void weft_make_ordered(WeftOp *reduce)
{
    while (reduce->regions[1]->last) {
        weft_op_erase(reduce->regions[1]->last);
    }
    reduce->opcode = WEFT_OP_FOR;
    reduce->flags = 0;
    reduce->regions[1] = NULL;
    reduce->region_count = 1;
}
