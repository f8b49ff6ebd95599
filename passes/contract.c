/* Fuse a float multiplication into the one addition or subtraction that uses it.
 *   before:  %p = mul %a, %b; %s = add %p, %c
 *   after:   %s = fma %a, %b, %c
 * The C compiler is told not to: it would choose differently in a vector loop and in its tail. */
#include "passes/passes.h"

/* A product from outside the sum's region would be computed again in each iteration. */
static WeftOp *fusable_product(const WeftOp *sum, size_t side)
{
    const WeftValue *operand = sum->operands.items[side];
    WeftOp *product = weft_defined_by(operand, WEFT_OP_MUL);
    return product && product->parent == sum->parent && weft_has_one_use(operand) ? product : NULL;
}

static void contract_sum(WeftOp *sum)
{
    size_t side = fusable_product(sum, 0) ? 0 : 1;
    WeftOp *product = fusable_product(sum, side);
    if (!product) {
        return;
    }
    WeftBuilder builder = weft_builder_before(sum);
    WeftValues operands = WEFT_VALUES(product->operands.items[0], product->operands.items[1],
                                      sum->operands.items[1 - side]);
    if (sum->opcode == WEFT_OP_SUB) {
        WeftValue **subtracted = &operands.items[side == 0 ? 2 : 1];
        *subtracted = weft_build_unary(&builder, WEFT_OP_NEG, *subtracted);
    }
    WeftValue *fused =
        weft_build_value(&builder, WEFT_OP_FMA, sum->results.items[0]->type, operands);
    weft_op_replace(sum, WEFT_VALUES(fused));
    weft_op_erase(product);
}

static void visit(const WeftRegion *region)
{
    WEFT_EACH_OP_SAFELY (op, region) {
        for (size_t i = 0; i < op->region_count; i++) {
            visit(op->regions[i]);
        }
        if ((op->opcode == WEFT_OP_ADD || op->opcode == WEFT_OP_SUB) &&
            weft_is_float(weft_lane_type(op->results.items[0]->type))) {
            contract_sum(op);
        }
    }
}

static void contract(WeftPassRun *run, WeftFunction *function)
{
    if (run->target.fused_multiply_add) {
        visit(function->body);
    }
}

const WeftPass weft_pass_contract = {
    .name = "contract",
    .summary = "Choose the multiply-adds that are rounded once",
    .run_on_function = contract,
};
