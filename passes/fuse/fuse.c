/* Fusion: compute the elements of an array where they are read, so that it is never stored.
 *   before:  %squares = generate %n (%i) { %x = index %xs, %i; %s = mul %x, %x; yield %s }
 *            %sum = reduce 0, %n, 0 (%j, %t) { %s = index %squares, %j; %u = add %t, %s; yield %u }
 *   after:   %sum = reduce 0, %n, 0 (%j, %t) { %x = index %xs, %j; %s = mul %x, %x; ... }
 * A program that failed still fails, though of several failing checks another may come first. */
#include "passes/fuse/fuse.h"

#include "passes/passes.h"

enum {
    MOST_ROUNDS = 12,
};

static bool fuse_op(WeftFuser *fuser, WeftOp *op)
{
    switch (op->opcode) {
    case WEFT_OP_GENERATE:
        return weft_fuse_generate(fuser, op);
    case WEFT_OP_SCAN:
        return weft_fuse_scan(fuser, op);
    case WEFT_OP_FOR:
    case WEFT_OP_REDUCE:
        return weft_fuse_flattened(fuser, op);
    case WEFT_OP_FILTER:
        return weft_fuse_filter(fuser, op);
    default:
        return false;
    }
}

static bool merge_op(WeftFuser *fuser, WeftOp *op)
{
    return (op->opcode == WEFT_OP_GENERATE || op->opcode == WEFT_OP_REDUCE) &&
           weft_fuse_siblings(fuser, op);
}

/* Backwards, so that each body in a chain is copied once, straight into the last consumer. */
static bool visit(WeftFuser *fuser, const WeftRegion *region, bool (*rule)(WeftFuser *, WeftOp *))
{
    bool changed = false;
    for (WeftOp *op = region->last, *previous = NULL; op; op = previous) {
        previous = op->previous;
        changed |= rule(fuser, op);
    }
    WEFT_EACH_OP (op, region) {
        for (size_t i = 0; i < op->region_count; i++) {
            changed |= visit(fuser, op->regions[i], rule);
        }
    }
    return changed;
}

static void fuse(WeftPassRun *run, WeftFunction *function)
{
    WeftFuser fuser = {run, run->scratch, {.arena = run->scratch}, false};
    /* Siblings merge only when nothing else fuses: a merged loop is harder to fuse onwards. */
    for (size_t round = 0; round < MOST_ROUNDS; round++) {
        if (!visit(&fuser, function->body, fuse_op) && !visit(&fuser, function->body, merge_op)) {
            fuser.is_settled = true;
            break;
        }
        /* What a copied body does with its new indices decides the next round. */
        weft_pass_remove_checks.run_on_function(run, function);
        weft_pass_cse.run_on_function(run, function);
        weft_pass_simplify.run_on_function(run, function);
    }
    if (fuser.is_settled && run->context->wants_remarks) {
        visit(&fuser, function->body, fuse_op);
    }
}

const WeftPass weft_pass_fuse = {
    .name = "fuse",
    .summary = "Compute array elements where they are read, through maps, scans and filters",
    .run_on_function = fuse,
};
