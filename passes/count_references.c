/* Insert `retain` and `release`, so that storage is freed just after its last use, and an array at
 * its last use is handed on rather than shared, which is what lets `thaw` write in place. After
 * Reinking, Xie, de Moura and Leijen, "Perceus" (2021), with borrowed parameters and views.
 *   before:  %ys = call @f %xs; %b = thaw %ys; ...; %x = index %ys, 0
 *   after:   %ys = call @f %xs; retain %ys; %b = thaw %ys; ...; %x = index %ys, 0; release %ys
 * ir/effects.h says which values come with a reference, and which operands take one. */
#include "ir/effects.h"
#include "passes/analysis/reduction.h"
#include "passes/passes.h"
#include "passes/uniqueness.h"

/* Whether the use needs the storage. Extents travel beside it, and outlive it. */
static bool needs_storage(const WeftUse *use)
{
    return use->user->opcode != WEFT_OP_DIM;
}

/* The last op in the region that uses the value or a view of it, itself or somewhere inside. */
static WeftOp *last_user(const WeftValue *value, const WeftRegion *region, WeftOp *last)
{
    WEFT_EACH_USE (use, value) {
        WeftOp *user = needs_storage(use) ? weft_op_ancestor_in(use->user, region) : NULL;
        if (user && (!last || weft_op_precedes(last, user))) {
            last = user;
        }
        if (weft_op_is_view(use->user)) {
            last = last_user(use->user->results.items[0], region, last);
        }
    }
    return last;
}

/* Whether `op` reads the storage other than through operands that it takes over. */
static bool is_borrowed_by(const WeftValue *value, const WeftOp *op)
{
    WEFT_EACH_USE (use, value) {
        bool borrows =
            use->user == op ? !weft_op_consumes(op, use->index) : weft_op_is_inside(use->user, op);
        if (borrows && needs_storage(use)) {
            return true;
        }
        if (weft_op_is_view(use->user) && is_borrowed_by(use->user->results.items[0], op)) {
            return true;
        }
    }
    return false;
}

static void build_count(WeftBuilder *builder, WeftOpcode opcode, WeftValue *value)
{
    weft_build_op(builder, opcode, WEFT_VALUES(value));
}

typedef struct {
    WeftArena *scratch;
    const WeftRegion *region;
    WeftMap dying; /* for an op, the list of owned values whose last use it is */
} Counter;

static void schedule_release(Counter *counter, WeftValues values, WeftBuilder if_unused)
{
    for (size_t i = 0; i < values.count; i++) {
        WeftValue *value = values.items[i];
        if (!weft_value_is_owned(value)) {
            continue;
        }
        const WeftOp *last = last_user(value, counter->region, NULL);
        if (!last) {
            build_count(&if_unused, WEFT_OP_RELEASE, value);
            continue;
        }
        WeftValues *list = weft_map_get(&counter->dying, last);
        if (!list) {
            list = WEFT_NEW(counter->scratch, WeftValues);
            weft_map_put(&counter->dying, last, list);
        }
        WEFT_PUSH(counter->scratch, list, value);
    }
}

/* Takes the value out of the list if it is there. */
static bool take(WeftValues *list, const WeftValue *value)
{
    for (size_t i = 0; i < list->count; i++) {
        if (list->items[i] == value) {
            list->items[i] = list->items[--list->count];
            return true;
        }
    }
    return false;
}

/* Finds a reference for each operand that the op takes over: a dying one, or else a new one. */
static void provide_references(WeftOp *op, WeftValues *dying)
{
    WeftBuilder builder = weft_builder_before(op);
    for (size_t i = 0; i < op->operands.count; i++) {
        WeftValue *operand = op->operands.items[i];
        if (weft_op_consumes(op, i) && (is_borrowed_by(operand, op) || !take(dying, operand))) {
            build_count(&builder, WEFT_OP_RETAIN, operand);
        }
    }
    /* A view now has a reference of its own, so the whole array's can go ahead of the op. */
    for (size_t i = 0; i < op->operands.count; i++) {
        WeftValue *storage = weft_storage_of(op->operands.items[i]);
        if (weft_op_consumes(op, i) && !is_borrowed_by(storage, op) && take(dying, storage)) {
            build_count(&builder, WEFT_OP_RELEASE, storage);
        }
    }
}

static void count_region(WeftArena *scratch, WeftRegion *region, WeftValues handed_in)
{
    Counter counter = {scratch, region, {.arena = scratch}};
    WeftOp *op = region->first;
    schedule_release(&counter, handed_in, weft_builder_before(op));
    schedule_release(&counter, region->parameters, weft_builder_before(op));
    while (op) {
        WeftOp *next = op->next;
        const WeftValues *scheduled = weft_map_get(&counter.dying, op);
        WeftValues dying = scheduled ? *scheduled : WEFT_NO_VALUES;
        provide_references(op, &dying);
        /* One branch runs once, so it can dispose of what dies with the `if`. A loop borrows. */
        bool hands_in = op->opcode == WEFT_OP_IF;
        for (size_t i = 0; i < op->region_count; i++) {
            count_region(scratch, op->regions[i], hands_in ? dying : WEFT_NO_VALUES);
        }
        WeftBuilder after = weft_builder_after(op);
        for (size_t i = 0; !hands_in && i < dying.count; i++) {
            build_count(&after, WEFT_OP_RELEASE, dying.items[i]);
        }
        schedule_release(&counter, op->results, after);
        op = next;
    }
}

/* Counts that came with the input would upset the pass's own. Nothing regroups a reduce from here
 * on. */
static void prepare(const WeftRegion *region)
{
    WEFT_EACH_OP_SAFELY (op, region) {
        if (op->opcode == WEFT_OP_RETAIN || op->opcode == WEFT_OP_RELEASE) {
            weft_op_erase(op);
        } else if (op->opcode == WEFT_OP_REDUCE) {
            weft_make_ordered(op);
        }
        for (size_t i = 0; i < op->region_count; i++) {
            prepare(op->regions[i]);
        }
    }
}

/* A function takes over the arrays that it would otherwise have to retain, and borrows the rest.
 * Callees go first, since passing an array to one may be such a use. */
static void choose_owned_parameters(WeftFunction *function, WeftMap *seen)
{
    if (weft_map_get(seen, function)) {
        return;
    }
    weft_map_put(seen, function, function);
    prepare(function->body);
    WEFT_EACH_NESTED_OP (op, function->body) {
        if (op->callee) {
            choose_owned_parameters(op->callee, seen);
        }
    }
    for (size_t i = 0; i < function->body->parameters.count; i++) {
        WeftValue *parameter = function->body->parameters.items[i];
        parameter->owned = weft_is_consumed(parameter);
    }
}

static bool is_lowered(const WeftFunction *function)
{
    WEFT_EACH_NESTED_OP (op, function->body) {
        if (weft_needs_lowering(op->opcode)) {
            return weft_error(
                op->context, op->position,
                "`%s` must be lowered by the other required passes before references are counted",
                weft_op_info(op->opcode)->spelling);
        }
    }
    return true;
}

static void count_references(WeftPassRun *run)
{
    WeftModule *module = run->module;
    WeftMap seen = {.arena = run->scratch};
    for (size_t i = 0; i < module->functions.count; i++) {
        choose_owned_parameters(module->functions.items[i], &seen);
    }
    for (size_t i = 0; i < module->functions.count; i++) {
        if (!is_lowered(module->functions.items[i])) {
            return;
        }
        count_region(run->scratch, module->functions.items[i]->body, WEFT_NO_VALUES);
        weft_mark_unique_thaws(run->scratch, module->functions.items[i]);
    }
    module->counted = true;
}

const WeftPass weft_pass_count_references = {
    .name = "count-references",
    .summary = "Free each array after its last use, and find the updates that need no copy",
    .required = true,
    .run_on_module = count_references,
};
