/* Move arithmetic that is the same in every iteration out of its loop.
 *   before:  for 0, %n (%i) { %scale = mul %a, %b; ... }
 *   after:   %scale = mul %a, %b; for 0, %n (%i) { ... }
 * Only ops that may run unasked move, so it does not matter whether the loop runs at all. */
#include "passes/analysis/loops.h"
#include "passes/passes.h"

static bool is_invariant(const WeftOp *op, const WeftOp *loop)
{
    for (size_t i = 0; i < op->operands.count; i++) {
        if (weft_value_is_inside(op->operands.items[i], loop)) {
            return false;
        }
    }
    return weft_opcode_has(op->opcode, WEFT_TRAIT_SPECULATES);
}

/* Inner loops have been emptied already, so only branches need a look inside. */
static void hoist_from(WeftOp *loop, const WeftRegion *region)
{
    WEFT_EACH_OP_SAFELY (op, region) {
        if (is_invariant(op, loop)) {
            weft_op_move(op, loop->parent, loop);
        } else if (op->opcode == WEFT_OP_IF) {
            hoist_from(loop, op->regions[0]);
            hoist_from(loop, op->regions[1]);
        }
    }
}

static void visit(const WeftRegion *region)
{
    WEFT_EACH_OP (op, region) {
        for (size_t i = 0; i < op->region_count; i++) {
            visit(op->regions[i]);
            if (weft_is_loop(op)) {
                hoist_from(op, op->regions[i]);
            }
        }
    }
}

static void hoist(WeftPassRun *run, WeftFunction *function)
{
    (void)run;
    visit(function->body);
}

const WeftPass weft_pass_hoist = {
    .name = "hoist",
    .summary = "Move invariant arithmetic out of loops",
    .run_on_function = hoist,
};
