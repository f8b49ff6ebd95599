/* Turn exp, log, sin and cos into calls of functions made of plain arithmetic. The vectorizer can
 * make vector versions of those, which give the same bits as the scalar ones.
 *   before:  %y = exp %x
 *   after:   %y = call @exp_f64 %x
 *            function @exp_f64(%x) { ...; if %usual { yield %p } { %e = exp library %x; yield %e }
 * } Results are within 1.6 ulp, with or without fused multiply-add; tests/unit/math_kernels.c
 * measures that. An op with the flag `library` is left for libm. */
#include "passes/math_kernels.h"
#include "passes/passes.h"

static bool is_expanded(const WeftOp *op)
{
    bool has_kernel = op->opcode == WEFT_OP_EXP || op->opcode == WEFT_OP_LOG ||
                      op->opcode == WEFT_OP_SIN || op->opcode == WEFT_OP_COS;
    return has_kernel && !(op->flags & WEFT_FLAG_LIBRARY) &&
           weft_is_scalar(op->results.items[0]->type);
}

/* `kernels` has those made so far. The module cannot be asked: a user may have taken the name. */
static WeftFunction *kernel_for(WeftPassRun *run, WeftMap *kernels, const WeftOp *op)
{
    const WeftType *type = op->results.items[0]->type;
    const char *name = weft_format(run->scratch, "%s_%s", weft_op_info(op->opcode)->spelling,
                                   weft_type_name(run->scratch, type));
    name = weft_intern(run->context, name);
    WeftFunction *function = weft_map_get(kernels, name);
    if (function) {
        return function;
    }
    function = weft_function_create(run->module, name, op->position);
    weft_map_put(kernels, name, function);
    WEFT_PUSH(run->context->arena, &function->result_types, type);
    WeftValue *argument = weft_region_add_parameter(function->body, type);
    argument->name = weft_intern(run->context, "x");
    WeftBuilder builder = weft_builder_at_end(function->body, op->position);
    WeftValue *result =
        weft_build_math_kernel(&builder, op->opcode, argument, run->target.fused_multiply_add);
    weft_build_yield(&builder, WEFT_VALUES(result));
    return function;
}

static void expand_math(WeftPassRun *run)
{
    if (run->target.vector_bytes == 0) {
        return;
    }
    WeftOps found = {0};
    for (size_t i = 0; i < run->module->functions.count; i++) {
        WEFT_EACH_NESTED_OP (op, run->module->functions.items[i]->body) {
            if (is_expanded(op)) {
                WEFT_PUSH(run->scratch, &found, op);
            }
        }
    }
    WeftMap kernels = {.arena = run->scratch};
    for (size_t i = 0; i < found.count; i++) {
        WeftOp *op = found.items[i];
        WeftBuilder builder = weft_builder_before(op);
        weft_op_replace(op, weft_build_call(&builder, kernel_for(run, &kernels, op), op->operands));
    }
}

const WeftPass weft_pass_expand_math = {
    .name = "expand-math",
    .summary = "Replace exp, log, sin and cos by arithmetic that can be vectorized",
    .run_on_module = expand_math,
};
