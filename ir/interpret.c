/* Interpreting functions, control flow, and the ops on scalars, vectors and tuples. */
#include "ir/interpreter.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_DEPTH = 4000, /* of calls and regions together, each of which takes some of the C stack */
    MAX_LANEWISE_OPERANDS = 3,
};

void weft_step_take(WeftFrame *frame, const WeftStep *step, size_t first, size_t count,
                    WeftRunValue *destination)
{
    for (size_t i = 0; i < count; i++) {
        WeftStepOperand operand = step->operands[first + i];
        WeftRunValue *slot = &frame->slots[operand.slot];
        destination[i] = operand.is_last_use ? weft_run_move(slot) : weft_run_share(*slot);
    }
}

static void move_values(WeftRunValue *destination, WeftRunValue *source, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        destination[i] = weft_run_move(&source[i]);
    }
}

static void drop_slots(WeftFrame *frame, WeftSlots slots)
{
    for (size_t i = 0; i < slots.count; i++) {
        weft_run_drop(&frame->slots[slots.items[i]]);
    }
}

/* Frames. */

static const WeftRunPlan *plan_of(WeftMachine *machine, const WeftFunction *function)
{
    const WeftRunPlan *plan = weft_map_get(&machine->plans, function);
    if (!plan) {
        plan = weft_plan_function(machine->scratch, function);
        weft_map_put(&machine->plans, function, plan);
    }
    return plan;
}

static bool open_frame(WeftMachine *machine, const WeftRunPlan *plan, WeftFrame *frame)
{
    frame->machine = machine;
    frame->slots = weft_run_allocate(machine, plan->slot_count * sizeof(WeftRunValue));
    for (size_t i = 0; frame->slots && i < plan->constants.count; i++) {
        frame->slots[plan->constants.items[i].slot].scalar = plan->constants.items[i].scalar;
    }
    return frame->slots != NULL;
}

static void close_frame(const WeftRunPlan *plan, WeftFrame *frame)
{
    for (size_t slot = 0; slot < plan->slot_count; slot++) {
        weft_run_drop(&frame->slots[slot]);
    }
    free(frame->slots);
}

/* Scalars, vectors and tuples. */

static bool run_lanewise(WeftFrame *frame, const WeftStep *step, WeftRunValue *result)
{
    const WeftOp *op = step->op;
    size_t count = op->operands.count;
    const WeftType *from = op->operands.items[count - 1]->type;
    const WeftType *to = op->results.items[0]->type;
    WeftScalar operands[MAX_LANEWISE_OPERANDS] = {{0}};
    if (to->kind != WEFT_VECTOR) {
        for (size_t i = 0; i < count; i++) {
            operands[i] = frame->slots[step->operands[i].slot].scalar;
        }
        result->scalar = weft_scalar_evaluate(op->opcode, from, to, operands);
        return true;
    }
    result->object = weft_object_create(frame->machine, to->lanes);
    for (size_t lane = 0; result->object && lane < to->lanes; lane++) {
        for (size_t i = 0; i < count; i++) {
            operands[i] = weft_step_operand(frame, step, i).object->items[lane].scalar;
        }
        result->object->items[lane].scalar =
            weft_scalar_evaluate(op->opcode, from->element, to->element, operands);
    }
    return result->object != NULL;
}

/* tuple and pack. */
static bool run_gather(WeftFrame *frame, const WeftStep *step, WeftRunValue *result)
{
    result->object = weft_object_create(frame->machine, step->op->operands.count);
    if (!result->object) {
        return false;
    }
    weft_step_take(frame, step, 0, result->object->count, result->object->items);
    return true;
}

static bool run_splat(WeftFrame *frame, const WeftStep *step, WeftRunValue *result)
{
    result->object = weft_object_create(frame->machine, step->op->results.items[0]->type->lanes);
    for (size_t lane = 0; result->object && lane < result->object->count; lane++) {
        result->object->items[lane] = weft_step_operand(frame, step, 0);
    }
    return result->object != NULL;
}

static bool run_lane(WeftFrame *frame, const WeftStep *step, WeftRunValue *result)
{
    const WeftObject *vector = weft_step_operand(frame, step, 0).object;
    int64_t lane = weft_step_integer(frame, step, 1);
    if ((uint64_t)lane >= vector->count) {
        return weft_run_stop(frame->machine, WEFT_RUN_UNDEFINED,
                             "a vector of %zu has no lane %" PRId64, vector->count, lane);
    }
    *result = vector->items[lane];
    return true;
}

static bool holds_in_any_lane(const WeftObject *mask)
{
    for (size_t lane = 0; lane < mask->count; lane++) {
        if (mask->items[lane].scalar.bits) {
            return true;
        }
    }
    return false;
}

/* Control. */

static bool fail_check(WeftFrame *frame, const WeftStep *step)
{
    WeftArena *scratch = frame->machine->scratch;
    WeftText message = {.arena = scratch};
    const char *rest = step->op->text;
    for (size_t i = 1; strstr(rest, "{}"); i++) {
        const char *hole = strstr(rest, "{}");
        weft_text_append_bytes(&message, rest, (size_t)(hole - rest));
        weft_text_append(&message, weft_scalar_text(scratch, step->op->operands.items[i]->type,
                                                    weft_step_operand(frame, step, i).scalar));
        rest = hole + 2;
    }
    return weft_run_stop(frame->machine, WEFT_RUN_FAILED, "%s%s", weft_text_string(&message), rest);
}

static bool run_check_index(WeftFrame *frame, const WeftStep *step)
{
    int64_t index = weft_step_integer(frame, step, 0);
    int64_t extent = weft_step_integer(frame, step, 1);
    return (index >= 0 && index < extent) ||
           weft_run_stop(frame->machine, WEFT_RUN_FAILED,
                         "index %" PRId64 " out of bounds for size %" PRId64, index, extent);
}

static bool run_if(WeftFrame *frame, const WeftStep *step, WeftRunValue *results)
{
    const WeftBlock *block = step->blocks[weft_step_integer(frame, step, 0) ? 0 : 1];
    if (!weft_run_block(frame, block)) {
        return false;
    }
    move_values(results, &frame->slots[block->first_yielded], step->op->results.count);
    return true;
}

/* for, reduce, forall and parallel, which all run from left to right here. */
static bool run_counted_loop(WeftFrame *frame, const WeftStep *step, WeftRunValue *results)
{
    const WeftBlock *body = step->blocks[0];
    WeftRunValue *parameters = &frame->slots[body->first_parameter];
    size_t count = step->op->results.count;
    int64_t end = weft_step_integer(frame, step, 1);
    weft_step_take(frame, step, 2, count, parameters + 1);
    for (int64_t index = weft_step_integer(frame, step, 0); index < end; index++) {
        parameters[0].scalar.integer = index;
        if (!weft_run_block(frame, body)) {
            return false;
        }
        move_values(parameters + 1, &frame->slots[body->first_yielded], count);
    }
    move_values(results, parameters + 1, count);
    return true;
}

static bool run_while(WeftFrame *frame, const WeftStep *step, WeftRunValue *carried)
{
    const WeftBlock *test = step->blocks[0];
    const WeftBlock *body = step->blocks[1];
    size_t count = step->op->results.count;
    weft_step_take(frame, step, 0, count, carried);
    for (;;) {
        for (size_t i = 0; i < count; i++) {
            frame->slots[test->first_parameter + i] = weft_run_share(carried[i]);
        }
        if (!weft_run_block(frame, test)) {
            return false;
        }
        if (!frame->slots[test->first_yielded].scalar.bits) {
            return true;
        }
        move_values(&frame->slots[body->first_parameter], carried, count);
        if (!weft_run_block(frame, body)) {
            return false;
        }
        move_values(carried, &frame->slots[body->first_yielded], count);
    }
}

static bool run_call(WeftFrame *frame, const WeftStep *step, WeftRunValue *results)
{
    const WeftRunPlan *plan = plan_of(frame->machine, step->op->callee);
    WeftFrame callee;
    if (!open_frame(frame->machine, plan, &callee)) {
        return false;
    }
    weft_step_take(frame, step, 0, step->op->operands.count,
                   &callee.slots[plan->body->first_parameter]);
    bool finished = weft_run_block(&callee, plan->body);
    move_values(results, &callee.slots[plan->body->first_yielded], step->op->results.count);
    close_frame(plan, &callee);
    return finished;
}

static bool run_step(WeftFrame *frame, const WeftStep *step)
{
    const WeftOp *op = step->op;
    WeftRunValue *results = &frame->slots[step->first_result];
    switch (op->opcode) {
    case WEFT_OP_YIELD:
    case WEFT_OP_OPAQUE:
        weft_step_take(frame, step, 0, op->operands.count, results);
        return true;
    case WEFT_OP_TUPLE:
    case WEFT_OP_PACK:
        return run_gather(frame, step, results);
    case WEFT_OP_FIELD:
    case WEFT_OP_DIM:
        *results = weft_run_share(weft_step_operand(frame, step, 0).object->items[op->number]);
        return true;
    case WEFT_OP_SPLAT:
        return run_splat(frame, step, results);
    case WEFT_OP_LANE:
        return run_lane(frame, step, results);
    case WEFT_OP_ANY:
        results->scalar.bits = holds_in_any_lane(weft_step_operand(frame, step, 0).object);
        return true;
    case WEFT_OP_CHECK:
        return weft_step_integer(frame, step, 0) || fail_check(frame, step);
    case WEFT_OP_REQUIRE:
        weft_step_take(frame, step, op->operands.count - 1, 1, results);
        return weft_step_integer(frame, step, 0) || fail_check(frame, step);
    case WEFT_OP_CHECK_INDEX:
        return run_check_index(frame, step);
    case WEFT_OP_IF:
        return run_if(frame, step, results);
    case WEFT_OP_FOR:
    case WEFT_OP_REDUCE:
    case WEFT_OP_FORALL:
    case WEFT_OP_PARALLEL:
        return run_counted_loop(frame, step, results);
    case WEFT_OP_WHILE:
        return run_while(frame, step, results);
    case WEFT_OP_CALL:
        return run_call(frame, step, results);
    default:
        return weft_opcode_has(op->opcode, WEFT_TRAIT_LANEWISE) ? run_lanewise(frame, step, results)
                                                                : weft_run_bulk_step(frame, step);
    }
}

bool weft_run_block(WeftFrame *frame, const WeftBlock *block)
{
    WeftMachine *machine = frame->machine;
    if (++machine->depth > MAX_DEPTH) {
        return weft_run_stop(machine, WEFT_RUN_FAILED, "calls and regions nest more than %d deep",
                             MAX_DEPTH);
    }
    drop_slots(frame, block->dead_on_entry);
    for (size_t i = 0; i < block->steps.count; i++) {
        const WeftStep *step = &block->steps.items[i];
        if (!run_step(frame, step)) {
            /* The innermost op with a known position takes the blame. */
            if (!machine->outcome.position.source) {
                machine->outcome.position = step->op->position;
            }
            return false;
        }
        if (step->dead_after.count > 0) {
            drop_slots(frame, step->dead_after);
        }
    }
    machine->depth--;
    return true;
}

static bool run_function(WeftMachine *machine, const WeftFunction *function,
                         const WeftDatum *arguments, WeftDatum *results)
{
    const WeftRunPlan *plan = plan_of(machine, function);
    WeftFrame frame;
    if (!open_frame(machine, plan, &frame)) {
        return false;
    }
    WeftValues parameters = function->body->parameters;
    bool running = true;
    for (size_t i = 0; running && i < parameters.count; i++) {
        running = weft_datum_import(machine, parameters.items[i]->type, &arguments[i],
                                    &frame.slots[plan->body->first_parameter + i]);
    }
    running = running && weft_run_block(&frame, plan->body);
    for (size_t i = 0; running && i < function->result_types.count; i++) {
        running = weft_datum_export(machine, function->result_types.items[i],
                                    frame.slots[plan->body->first_yielded + i], &results[i]);
    }
    close_frame(plan, &frame);
    return running;
}

WeftRunOutcome weft_interpret(const WeftModule *module, const WeftFunction *function,
                              const WeftDatum *arguments, WeftDatum *results, WeftArena *arena)
{
    (void)module; /* calls point straight at their functions */
    WeftArena *scratch = weft_arena_create();
    WeftMachine machine = {
        .arena = arena,
        .scratch = scratch,
        .plans = {.arena = scratch},
        .data = {.arena = scratch},
    };
    if (!run_function(&machine, function, arguments, results) && !machine.outcome.position.source) {
        machine.outcome.position = function->position;
    }
    for (size_t i = 0; i < machine.data_arrays.count; i++) {
        weft_object_release(machine.data_arrays.items[i]);
    }
    weft_arena_destroy(scratch);
    return machine.outcome;
}
