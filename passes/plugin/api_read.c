/* The API for finding one's way: functions, regions and ops. */
#include "ir/effects.h"
#include "passes/plugin/guard.h"

size_t weft_ir_function_count(WeftRun *run)
{
    return run->pass->fault ? 0 : run->pass->module->functions.count;
}

WeftFunction *weft_ir_function(WeftRun *run, size_t index)
{
    const WeftModule *module = run->pass->module;
    bool sound = weft_guard_index(THIS_CALL, index, module->functions.count);
    return sound ? module->functions.items[index] : NULL;
}

WeftFunction *weft_ir_find_function(WeftRun *run, const char *name)
{
    bool sound = weft_guard_given(THIS_CALL, name, "a name");
    return sound ? weft_module_find(run->pass->module, name) : NULL;
}

const char *weft_ir_function_name(WeftRun *run, WeftFunction *function)
{
    return weft_guard_given(THIS_CALL, function, "a function") ? function->name : "";
}

const char *weft_ir_entry_name(WeftRun *run, WeftFunction *function)
{
    bool sound = weft_guard_given(THIS_CALL, function, "a function");
    return sound && function->entry_name ? function->entry_name : "";
}

WeftRegion *weft_ir_function_body(WeftRun *run, WeftFunction *function)
{
    return weft_guard_given(THIS_CALL, function, "a function") ? function->body : NULL;
}

WeftOp *weft_ir_first_op(WeftRun *run, WeftRegion *region)
{
    return weft_guard_region(THIS_CALL, region) ? region->first : NULL;
}

WeftOp *weft_ir_last_op(WeftRun *run, WeftRegion *region)
{
    return weft_guard_region(THIS_CALL, region) ? region->last : NULL;
}

WeftOp *weft_ir_region_owner(WeftRun *run, WeftRegion *region)
{
    return weft_guard_region(THIS_CALL, region) ? region->owner : NULL;
}

WeftFunction *weft_ir_region_function(WeftRun *run, WeftRegion *region)
{
    return weft_guard_region(THIS_CALL, region) ? weft_region_function(region) : NULL;
}

size_t weft_ir_parameter_count(WeftRun *run, WeftRegion *region)
{
    return weft_guard_region(THIS_CALL, region) ? region->parameters.count : 0;
}

static WeftValue *item_of(WeftCall call, WeftValues values, size_t index)
{
    return weft_guard_index(call, index, values.count) ? values.items[index] : NULL;
}

WeftValue *weft_ir_parameter(WeftRun *run, WeftRegion *region, size_t index)
{
    bool sound = weft_guard_region(THIS_CALL, region);
    return sound ? item_of(THIS_CALL, region->parameters, index) : NULL;
}

/* The ops are listed first, so that no change by the visitor can lead the walk astray. */
static void walk(WeftCall call, WeftRegion *region, WeftVisitor *visit, void *data)
{
    if (!weft_guard_region(call, region) ||
        !weft_guard(call, visit != NULL, "expected a visitor, found NULL") || !visit) {
        return;
    }
    WeftArena *arena = weft_arena_create();
    WeftOps ops = {0};
    WEFT_EACH_NESTED_OP (op, region) {
        WEFT_PUSH(arena, &ops, op);
    }
    for (size_t i = 0; i < ops.count && !call.run->pass->fault; i++) {
        if (ops.items[i]->parent) {
            visit(call.run, ops.items[i], data);
        }
    }
    weft_arena_destroy(arena);
}

void weft_ir_walk(WeftRun *run, WeftRegion *region, WeftVisitor *visit, void *data)
{
    walk(THIS_CALL, region, visit, data);
}

void weft_ir_walk_module(WeftRun *run, WeftVisitor *visit, void *data)
{
    const WeftModule *module = run->pass->module;
    size_t count = module->functions.count;
    for (size_t i = 0; i < count; i++) {
        walk(THIS_CALL, module->functions.items[i]->body, visit, data);
    }
}

const char *weft_ir_op_name(WeftRun *run, WeftOp *op)
{
    return weft_guard_op(THIS_CALL, op) ? weft_op_info(op->opcode)->spelling : "";
}

bool weft_ir_op_is(WeftRun *run, WeftOp *op, const char *name)
{
    WeftOpcode opcode = WEFT_OPCODE_COUNT;
    return weft_guard_opcode(THIS_CALL, name, &opcode) && op && weft_guard_op(THIS_CALL, op) &&
           op->opcode == opcode;
}

WeftOp *weft_ir_next_op(WeftRun *run, WeftOp *op)
{
    return weft_guard_op(THIS_CALL, op) ? op->next : NULL;
}

WeftOp *weft_ir_previous_op(WeftRun *run, WeftOp *op)
{
    return weft_guard_op(THIS_CALL, op) ? op->previous : NULL;
}

WeftRegion *weft_ir_op_parent(WeftRun *run, WeftOp *op)
{
    return weft_guard_op(THIS_CALL, op) ? op->parent : NULL;
}

size_t weft_ir_operand_count(WeftRun *run, WeftOp *op)
{
    return weft_guard_op(THIS_CALL, op) ? op->operands.count : 0;
}

WeftValue *weft_ir_operand(WeftRun *run, WeftOp *op, size_t index)
{
    return weft_guard_op(THIS_CALL, op) ? item_of(THIS_CALL, op->operands, index) : NULL;
}

size_t weft_ir_result_count(WeftRun *run, WeftOp *op)
{
    return weft_guard_op(THIS_CALL, op) ? op->results.count : 0;
}

WeftValue *weft_ir_result(WeftRun *run, WeftOp *op, size_t index)
{
    return weft_guard_op(THIS_CALL, op) ? item_of(THIS_CALL, op->results, index) : NULL;
}

size_t weft_ir_region_count(WeftRun *run, WeftOp *op)
{
    return weft_guard_op(THIS_CALL, op) ? op->region_count : 0;
}

WeftRegion *weft_ir_region(WeftRun *run, WeftOp *op, size_t index)
{
    bool sound =
        weft_guard_op(THIS_CALL, op) && weft_guard_index(THIS_CALL, index, op->region_count);
    return sound ? op->regions[index] : NULL;
}

const char *weft_ir_op_file(WeftRun *run, WeftOp *op)
{
    return weft_guard_op(THIS_CALL, op) && op->position.source ? op->position.source->path : "";
}

size_t weft_ir_op_line(WeftRun *run, WeftOp *op)
{
    return weft_guard_op(THIS_CALL, op) ? op->position.line : 0;
}

size_t weft_ir_op_column(WeftRun *run, WeftOp *op)
{
    return weft_guard_op(THIS_CALL, op) ? op->position.column : 0;
}

bool weft_ir_has_trait(WeftRun *run, WeftOp *op, const char *trait)
{
    static const WeftSpelling traits[] = {
        {"speculates", WEFT_TRAIT_SPECULATES}, {"lanewise", WEFT_TRAIT_LANEWISE},
        {"commutes", WEFT_TRAIT_COMMUTES},     {"inexact", WEFT_TRAIT_INEXACT},
        {"repeats", WEFT_TRAIT_REPEATS},       {0},
    };
    unsigned wanted = 0;
    return weft_guard_op(THIS_CALL, op) &&
           weft_guard_spelling(THIS_CALL, traits, "trait", trait, &wanted) &&
           weft_opcode_has(op->opcode, wanted);
}

bool weft_ir_has_effect(WeftRun *run, WeftOp *op, const char *effect)
{
    static const WeftSpelling effects[] = {
        {"fails", WEFT_TRAIT_FAILS},         {"reads", WEFT_TRAIT_READS},
        {"writes", WEFT_TRAIT_WRITES},       {"any", WEFT_ALL_EFFECTS},
        {"allocates", WEFT_TRAIT_ALLOCATES}, {0},
    };
    /* Nothing is kept between calls, since the plugin may have changed a callee. */
    WeftMap known = {.arena = run->pass->scratch};
    unsigned wanted = 0;
    return weft_guard_op(THIS_CALL, op) &&
           weft_guard_spelling(THIS_CALL, effects, "effect", effect, &wanted) &&
           (weft_op_effects(&known, op) & wanted) != 0;
}
