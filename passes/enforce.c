/* Turn each `require` that is still there into a `check`, which later passes keep and learn from.
 *   before:  %checked = require "lengths differ" %equal, %ys; %y = index %checked, %i
 *   after:   check "lengths differ" %equal; %y = index %ys, %i */
#include "passes/passes.h"

static void visit(const WeftRegion *region)
{
    WEFT_EACH_OP_SAFELY (op, region) {
        for (size_t i = 0; i < op->region_count; i++) {
            visit(op->regions[i]);
        }
        if (op->opcode == WEFT_OP_REQUIRE) {
            WeftBuilder builder = weft_builder_before(op);
            size_t last = op->operands.count - 1;
            weft_build_check(&builder, op->operands.items[0], op->text,
                             weft_values_slice(op->operands, 1, last - 1));
            weft_op_replace(op, weft_values_from(op->operands, last));
        }
    }
}

static void enforce(WeftPassRun *run, WeftFunction *function)
{
    (void)run;
    visit(function->body);
}

const WeftPass weft_pass_enforce = {
    .name = "enforce",
    .summary = "Make checks of the conditions on arrays that are used",
    .required = true,
    .run_on_function = enforce,
};
