/* The API for building and changing. It keeps the links of the IR right, whatever it is asked, and
 * leaves types and visibility to the verifier. It folds nothing, since folding trusts both. */
#include "passes/plugin/guard.h"

WeftFunction *weft_ir_add_function(WeftRun *run, const char *name)
{
    if (!weft_guard_given(THIS_CALL, name, "a name") ||
        !weft_guard(THIS_CALL, *name != '\0', "the name is empty")) {
        return NULL;
    }
    return weft_function_create(run->pass->module, name, run->cursor.position);
}

void weft_ir_set_function_results(WeftRun *run, WeftFunction *function,
                                  const WeftType *const *types, size_t count)
{
    if (!weft_guard_given(THIS_CALL, function, "a function") ||
        !weft_guard_types(THIS_CALL, types, count)) {
        return;
    }
    function->result_types = (WeftTypes){0};
    for (size_t i = 0; i < count; i++) {
        WEFT_PUSH(run->pass->context->arena, &function->result_types, types[i]);
    }
}

/* The cursor. */

void weft_ir_cursor_before(WeftRun *run, WeftOp *op)
{
    if (weft_guard_op(THIS_CALL, op)) {
        run->cursor = weft_builder_before(op);
    }
}

void weft_ir_cursor_after(WeftRun *run, WeftOp *op)
{
    if (weft_guard_op(THIS_CALL, op)) {
        run->cursor = weft_builder_after(op);
    }
}

void weft_ir_cursor_at_end(WeftRun *run, WeftRegion *region)
{
    if (weft_guard_region(THIS_CALL, region)) {
        run->cursor = weft_builder_at_end(region, run->cursor.position);
    }
}

static bool guard_cursor(WeftCall call)
{
    const WeftRegion *region = call.run->cursor.region;
    return weft_guard(call, region != NULL, "the cursor has not been set") && region &&
           weft_guard(call, !region->owner || region->owner->parent,
                      "the cursor is inside an op that has been erased");
}

/* An op that went into itself would make a cycle, or a copy without end. */
static bool guard_cursor_outside(WeftCall call, const WeftOp *op)
{
    if (!weft_guard_op(call, op) || !guard_cursor(call)) {
        return false;
    }
    const WeftOp *owner = call.run->cursor.region->owner;
    return weft_guard(call, owner != op && !weft_op_is_inside(owner, op),
                      "the cursor is inside the op");
}

/* Building. */

static WeftOp *build(WeftCall call, const char *name, WeftValue *const *operands,
                     size_t operand_count, const WeftType *const *types, size_t result_count)
{
    WeftOpcode opcode = WEFT_OPCODE_COUNT;
    if (!weft_guard_opcode(call, name, &opcode) || !guard_cursor(call) ||
        !weft_guard_values(call, operands, operand_count) ||
        !weft_guard_types(call, types, result_count)) {
        return NULL;
    }
    WeftOp *op = weft_build_op(&call.run->cursor, opcode, WEFT_NO_VALUES);
    for (size_t i = 0; i < operand_count; i++) {
        weft_op_add_operand(op, operands[i]);
    }
    for (size_t i = 0; i < result_count; i++) {
        weft_op_add_result(op, types[i]);
    }
    return op;
}

WeftOp *weft_ir_build(WeftRun *run, const char *name, WeftValue *const *operands,
                      size_t operand_count, const WeftType *const *result_types,
                      size_t result_count)
{
    return build(THIS_CALL, name, operands, operand_count, result_types, result_count);
}

WeftValue *weft_ir_build_value(WeftRun *run, const char *name, const WeftType *type,
                               WeftValue *const *operands, size_t operand_count)
{
    const WeftOp *op = build(THIS_CALL, name, operands, operand_count, &type, 1);
    return op ? op->results.items[0] : NULL;
}

WeftOp *weft_ir_clone(WeftRun *run, WeftOp *op, WeftValue *const *originals,
                      WeftValue *const *substitutes, size_t count)
{
    if (!guard_cursor_outside(THIS_CALL, op) || !weft_guard_values(THIS_CALL, originals, count) ||
        !weft_guard_values(THIS_CALL, substitutes, count)) {
        return NULL;
    }
    WeftMap mapping = {.arena = weft_arena_create()};
    for (size_t i = 0; i < count; i++) {
        weft_map_put(&mapping, originals[i], substitutes[i]);
    }
    WeftOp *copy = weft_clone_op(&run->cursor, op, &mapping);
    weft_arena_destroy(mapping.arena);
    return copy;
}

/* The cursor is held by the op that follows it, so it must let go of one that is leaving. */
static void step_over(WeftRun *run, const WeftOp *op)
{
    if (run->cursor.before == op) {
        run->cursor.before = op->next;
    }
}

void weft_ir_move(WeftRun *run, WeftOp *op)
{
    if (guard_cursor_outside(THIS_CALL, op)) {
        step_over(run, op);
        weft_op_move(op, run->cursor.region, run->cursor.before);
    }
}

/* Changing. */

static bool guard_operand(WeftCall call, const WeftOp *op, size_t index)
{
    return weft_guard_op(call, op) && weft_guard_index(call, index, op->operands.count);
}

void weft_ir_set_operand(WeftRun *run, WeftOp *op, size_t index, WeftValue *value)
{
    if (guard_operand(THIS_CALL, op, index) && weft_guard_value(THIS_CALL, value)) {
        weft_op_set_operand(op, index, value);
    }
}

void weft_ir_add_operand(WeftRun *run, WeftOp *op, WeftValue *value)
{
    if (weft_guard_op(THIS_CALL, op) && weft_guard_value(THIS_CALL, value)) {
        weft_op_add_operand(op, value);
    }
}

WeftValue *weft_ir_add_result(WeftRun *run, WeftOp *op, const WeftType *type)
{
    bool sound = weft_guard_op(THIS_CALL, op) && weft_guard_types(THIS_CALL, &type, 1);
    return sound ? weft_op_add_result(op, type) : NULL;
}

WeftValue *weft_ir_add_parameter(WeftRun *run, WeftRegion *region, const WeftType *type)
{
    bool sound = weft_guard_region(THIS_CALL, region) && weft_guard_types(THIS_CALL, &type, 1);
    return sound ? weft_region_add_parameter(region, type) : NULL;
}

void weft_ir_remove_operand(WeftRun *run, WeftOp *op, size_t index)
{
    if (guard_operand(THIS_CALL, op, index)) {
        weft_op_remove_operand(op, index);
    }
}

static bool guard_unused(WeftCall call, WeftValues values, size_t index)
{
    return weft_guard_index(call, index, values.count) &&
           weft_guard(call, !values.items[index]->first_use, "value %zu is still used", index);
}

void weft_ir_remove_result(WeftRun *run, WeftOp *op, size_t index)
{
    if (weft_guard_op(THIS_CALL, op) && guard_unused(THIS_CALL, op->results, index)) {
        weft_op_remove_result(op, index);
    }
}

void weft_ir_remove_parameter(WeftRun *run, WeftRegion *region, size_t index)
{
    if (weft_guard_region(THIS_CALL, region) &&
        guard_unused(THIS_CALL, region->parameters, index)) {
        weft_region_remove_parameter(region, index);
    }
}

void weft_ir_copy_position(WeftRun *run, WeftOp *op, WeftOp *model)
{
    if (weft_guard_op(THIS_CALL, op) && weft_guard_given(THIS_CALL, model, "an op")) {
        op->position = model->position;
    }
}

static void replace_uses(WeftCall call, WeftValue *value, WeftValue *replacement)
{
    WeftArena *scratch = call.run->pass->scratch;
    if (!weft_guard_value(call, value) || !weft_guard_value(call, replacement) ||
        !weft_guard(call, !weft_is_constant(value), "a constant lists no uses to replace")) {
        return;
    }
    if (value->type == replacement->type) {
        weft_replace_uses(value, replacement);
    } else {
        weft_guard(call, false, "expected a replacement of type %s, found %s",
                   weft_type_name(scratch, value->type),
                   weft_type_name(scratch, replacement->type));
    }
}

void weft_ir_replace_uses(WeftRun *run, WeftValue *value, WeftValue *replacement)
{
    replace_uses(THIS_CALL, value, replacement);
}

static void erase(WeftCall call, WeftOp *op)
{
    if (weft_guard_op(call, op) &&
        weft_guard(call, weft_op_is_unused(op), "a result of the `%s` is still used",
                   weft_op_info(op->opcode)->spelling)) {
        step_over(call.run, op);
        weft_op_erase(op);
    }
}

void weft_ir_replace(WeftRun *run, WeftOp *op, WeftValue *const *replacements, size_t count)
{
    if (!weft_guard_op(THIS_CALL, op) || !weft_guard_values(THIS_CALL, replacements, count) ||
        !weft_guard(THIS_CALL, count == op->results.count, "expected %zu replacements, found %zu",
                    op->results.count, count)) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        replace_uses(THIS_CALL, op->results.items[i], replacements[i]);
    }
    erase(THIS_CALL, op);
}

void weft_ir_erase(WeftRun *run, WeftOp *op)
{
    erase(THIS_CALL, op);
}
