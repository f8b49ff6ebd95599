/* Reuse the result of an equal op that has already run, and the outcome of a condition that has
 * already been tested.
 *   before:  %a = mul %x, %y; check_index %i, %n; %b = mul %y, %x; check_index %i, %n
 *   after:   %a = mul %x, %y; check_index %i, %n
 * Ops that make new arrays are left alone: one array in place of two could not be updated in place.
 */
#include "ir/effects.h"
#include "passes/analysis/loops.h"
#include "passes/passes.h"

typedef struct {
    WeftContext *keys; /* interns a description of each op, and is dropped with the pass */
    WeftMap available; /* descriptions to ops, and conditions to constants */
    WEFT_LIST(const void *) added;
    WeftMap effects;
} Scope;

static void make_available(Scope *scope, const void *key, const void *value)
{
    if (!weft_map_get(&scope->available, key)) {
        weft_map_put(&scope->available, key, value);
        WEFT_PUSH(scope->keys->arena, &scope->added, key);
    }
}

static bool can_be_shared(Scope *scope, const WeftOp *op)
{
    if (op->region_count > 0 || op->opcode == WEFT_OP_YIELD || op->opcode == WEFT_OP_OPAQUE) {
        return false;
    }
    bool makes_array = !weft_are_plain(op->results) && !weft_op_is_view(op);
    return !makes_array &&
           (weft_op_effects(&scope->effects, op) & ~(unsigned)WEFT_TRAIT_FAILS) == 0;
}

static const char *describe(const Scope *scope, const WeftOp *op)
{
    const WeftType *type = op->results.count > 0 ? op->results.items[0]->type : NULL;
    const uintptr_t head[] = {op->opcode, op->flags, op->number, (uintptr_t)op->callee,
                              (uintptr_t)type};
    WeftValues operands = op->operands;
    WeftValue *ordered[2];
    bool tells_zeros_apart = op->opcode == WEFT_OP_MIN || op->opcode == WEFT_OP_MAX;
    if (weft_opcode_has(op->opcode, WEFT_TRAIT_COMMUTES) && !tells_zeros_apart) {
        size_t first = (uintptr_t)operands.items[0] < (uintptr_t)operands.items[1] ? 0 : 1;
        ordered[0] = operands.items[first];
        ordered[1] = operands.items[1 - first];
        operands.items = ordered;
    }
    WeftText bytes = {.arena = scope->keys->arena};
    weft_text_append_bytes(&bytes, head, sizeof head);
    weft_text_append_bytes(&bytes, operands.items, operands.count * sizeof(WeftValue *));
    return weft_intern_bytes(scope->keys, bytes.bytes, bytes.length);
}

static void use_known_conditions(const Scope *scope, WeftOp *op)
{
    for (size_t i = 0; i < op->operands.count; i++) {
        WeftValue *outcome = op->operands.items[i]->type->kind == WEFT_BOOL
                                 ? weft_map_get(&scope->available, op->operands.items[i])
                                 : NULL;
        if (outcome) {
            weft_op_set_operand(op, i, outcome);
        }
    }
}

static void note_outcome(Scope *scope, const WeftOp *test, bool truth)
{
    if (!weft_is_constant(test->operands.items[0])) {
        make_available(scope, test->operands.items[0], weft_bool(test->context, truth));
    }
}

static void share(Scope *scope, WeftOp *op)
{
    const char *description = describe(scope, op);
    const WeftOp *earlier = weft_map_get(&scope->available, description);
    if (earlier) {
        weft_op_replace(op, earlier->results);
    } else {
        make_available(scope, description, op);
    }
}

static void visit(Scope *scope, const WeftRegion *region)
{
    size_t outer_count = scope->added.count;
    if (region->owner && region->owner->opcode == WEFT_OP_IF) {
        note_outcome(scope, region->owner, region == region->owner->regions[0]);
    }
    WEFT_EACH_OP_SAFELY (op, region) {
        use_known_conditions(scope, op);
        for (size_t i = 0; i < op->region_count; i++) {
            visit(scope, op->regions[i]);
        }
        if (op->opcode == WEFT_OP_CHECK) {
            note_outcome(scope, op, true);
        } else if (can_be_shared(scope, op)) {
            share(scope, op);
        }
    }
    while (scope->added.count > outer_count) {
        weft_map_put(&scope->available, scope->added.items[--scope->added.count], NULL);
    }
}

static void share_subexpressions(WeftPassRun *run, WeftFunction *function)
{
    (void)run;
    WeftContext *keys = weft_context_create();
    Scope scope = {
        .keys = keys, .available = {.arena = keys->arena}, .effects = {.arena = keys->arena}};
    visit(&scope, function->body);
    weft_context_destroy(keys);
}

const WeftPass weft_pass_cse = {
    .name = "cse",
    .summary = "Compute equal expressions once",
    .run_on_function = share_subexpressions,
};
