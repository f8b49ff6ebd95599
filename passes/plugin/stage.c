/* Each required pass removes some ops for good. The passes after it, and the emitter, trust that.
 */
#include "passes/plugin/stage.h"

#include "passes/passes.h"

static const WeftPass *const removers[WEFT_OPCODE_COUNT] = {
    [WEFT_OP_TUPLE] = &weft_pass_split_tuples, [WEFT_OP_FIELD] = &weft_pass_split_tuples,
    [WEFT_OP_REQUIRE] = &weft_pass_enforce,    [WEFT_OP_GENERATE] = &weft_pass_bufferize,
    [WEFT_OP_ARRAY] = &weft_pass_bufferize,    [WEFT_OP_SCAN] = &weft_pass_bufferize,
    [WEFT_OP_FILTER] = &weft_pass_bufferize,   [WEFT_OP_SCATTER] = &weft_pass_bufferize,
    [WEFT_OP_UPDATE] = &weft_pass_bufferize,
};

static bool is_over(const WeftPass *pass, WeftPlan plan, size_t step)
{
    for (size_t i = plan.count; i-- > 0;) {
        if (plan.items[i].pass == pass) {
            return i < step;
        }
    }
    return false;
}

bool weft_verify_stage(const WeftModule *module, WeftPlan plan, size_t step)
{
    for (size_t i = 0; i < module->functions.count; i++) {
        WEFT_EACH_NESTED_OP (op, module->functions.items[i]->body) {
            const WeftPass *remover = removers[op->opcode];
            const char *spelling = weft_op_info(op->opcode)->spelling;
            if (remover && is_over(remover, plan, step)) {
                return weft_error(module->context, op->position,
                                  "there may be no `%s` after the pass '%s'", spelling,
                                  remover->name);
            }
            if (op->opcode == WEFT_OP_RETAIN || op->opcode == WEFT_OP_RELEASE) {
                return weft_error(module->context, op->position,
                                  "there may be no `%s` before references are counted", spelling);
            }
        }
    }
    return true;
}
