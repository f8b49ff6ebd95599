/* Put the bodies of functions where they are called, and drop functions that nothing calls.
 *   before:  function square (%x) { %y = mul %x, %x; yield %y } ... %s = call square %a
 *   after:   %s = mul %a, %a
 * Fusion and the vectorizer see through no call, so this is generous. Size limits keep the growth
 * of the module linear in the number of its functions. */
#include "passes/analysis/loops.h"
#include "passes/passes.h"

enum {
    TINY_CALLEE = 24,
    LARGEST_CALLEE = 600,
    LARGEST_CALLER = 6000,
};

typedef struct {
    size_t call_count;
    size_t size;
    bool reached;
    bool finished; /* its own calls are settled; if not, a call of it is recursive */
} Summary;

typedef struct {
    WeftPassRun *run;
    WeftMap summaries;
} Inliner;

static Summary *summary_of(Inliner *inliner, const WeftFunction *function)
{
    Summary *summary = weft_map_get(&inliner->summaries, function);
    if (!summary) {
        summary = WEFT_NEW(inliner->run->scratch, Summary);
        weft_map_put(&inliner->summaries, function, summary);
    }
    return summary;
}

static WeftOps calls_in(const Inliner *inliner, const WeftFunction *function)
{
    WeftOps calls = {0};
    WEFT_EACH_NESTED_OP (op, function->body) {
        if (op->callee) {
            WEFT_PUSH(inliner->run->scratch, &calls, op);
        }
    }
    return calls;
}

static void count_calls(Inliner *inliner, const WeftFunction *function)
{
    WeftOps calls = calls_in(inliner, function);
    for (size_t i = 0; i < calls.count; i++) {
        summary_of(inliner, calls.items[i]->callee)->call_count++;
    }
}

static void reach(Inliner *inliner, const WeftFunction *function)
{
    if (summary_of(inliner, function)->reached) {
        return;
    }
    summary_of(inliner, function)->reached = true;
    count_calls(inliner, function);
    WeftOps calls = calls_in(inliner, function);
    for (size_t i = 0; i < calls.count; i++) {
        reach(inliner, calls.items[i]->callee);
    }
}

/* Drops what no entry point reaches, and counts the calls of the rest. */
static void survey(Inliner *inliner)
{
    WeftModule *module = inliner->run->module;
    inliner->summaries = (WeftMap){.arena = inliner->run->scratch};
    for (size_t i = 0; i < module->functions.count; i++) {
        if (module->functions.items[i]->entry_name) {
            reach(inliner, module->functions.items[i]);
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < module->functions.count; i++) {
        WeftFunction *function = module->functions.items[i];
        if (summary_of(inliner, function)->reached) {
            module->functions.items[kept++] = function;
        } else {
            weft_map_put(&module->functions_by_name, function->name, NULL);
        }
    }
    module->functions.count = kept;
}

static void consider_call(Inliner *inliner, Summary *caller, WeftOp *call)
{
    const Summary *callee = summary_of(inliner, call->callee);
    bool is_only_call = callee->call_count == 1 && !call->callee->entry_name;
    bool fits = callee->size <= TINY_CALLEE ||
                (callee->size <= LARGEST_CALLEE && caller->size <= LARGEST_CALLER);
    if (!callee->finished || !(is_only_call || fits)) {
        return;
    }
    WeftBuilder builder = weft_builder_before(call);
    caller->size += callee->size;
    if (is_only_call) {
        weft_op_replace(call, weft_move_body(&builder, call->callee->body, call->operands));
    } else {
        count_calls(inliner, call->callee);
        weft_op_replace(call, weft_clone_body(&builder, call->callee->body, call->operands));
    }
}

/* Callees first, so that each is measured with its own calls in place. */
static void inline_into(Inliner *inliner, WeftFunction *function)
{
    Summary *summary = summary_of(inliner, function);
    if (summary->size > 0) {
        return;
    }
    summary->size = weft_region_size(function->body);
    WeftOps calls = calls_in(inliner, function);
    for (size_t i = 0; i < calls.count; i++) {
        inline_into(inliner, calls.items[i]->callee);
        consider_call(inliner, summary, calls.items[i]);
    }
    summary->finished = true;
}

static void inline_calls(WeftPassRun *run)
{
    Inliner inliner = {.run = run};
    survey(&inliner);
    for (size_t i = 0; i < run->module->functions.count; i++) {
        inline_into(&inliner, run->module->functions.items[i]);
    }
    survey(&inliner);
}

const WeftPass weft_pass_inline = {
    .name = "inline",
    .summary = "Put small functions, and those called once, where they are called",
    .run_on_module = inline_calls,
};
