/* Regions as C statements: control flow, checks and calls, and which values get a variable. */
#include "backends/emitter.h"

#include <string.h>

enum {
    LONGEST_INLINE_EXPRESSION = 56,
    FURTHEST_INLINE_READ = 16,
};

static void hold_if_owned(WeftEmitter *emitter, WeftValues values)
{
    for (size_t i = 0; i < values.count; i++) {
        if (weft_value_is_owned(values.items[i])) {
            WEFT_PUSH(emitter->arena, &emitter->held, values.items[i]);
        }
    }
}

static void drop_reference(WeftValues *held, const WeftValue *value)
{
    for (size_t i = held->count; i-- > 0;) {
        if (held->items[i] == value) {
            held->items[i] = held->items[--held->count];
            return;
        }
    }
}

/* Whether nothing between the read and its user can change or free what it reads. */
static bool read_can_wait(const WeftOp *read, const WeftOp *user)
{
    const WeftOp *op = read->next;
    for (size_t distance = 0; op != user && distance < FURTHEST_INLINE_READ; distance++) {
        if (!weft_opcode_has(op->opcode, WEFT_TRAIT_SPECULATES) && op->opcode != WEFT_OP_INDEX) {
            return false;
        }
        op = op->next;
    }
    return op == user;
}

static bool goes_by_lanes(const WeftCFile *file, const WeftOp *op)
{
    const WeftType *result = op->results.items[0]->type;
    const WeftType *operand = op->operands.items[0]->type;
    /* A conversion from integers needs no function. */
    if (op->opcode == WEFT_OP_CONVERT && weft_is_integer(weft_lane_type(operand)) &&
        weft_lane_type(result)->kind != WEFT_BOOL) {
        return false;
    }
    return weft_c_is_oversized(file, result) || weft_c_is_oversized(file, operand) ||
           (result->kind == WEFT_VECTOR && !weft_has_vector_form(op));
}

/* Whether the op spells out that operand just once, outside any loop of its own. */
static bool takes_expression(const WeftCFile *file, const WeftOp *user, size_t operand)
{
    switch (user->opcode) {
    case WEFT_OP_IF:
    case WEFT_OP_CHECK:
        return operand == 0;
    case WEFT_OP_YIELD:
    case WEFT_OP_CALL:
    case WEFT_OP_INDEX:
    case WEFT_OP_LOAD:
    case WEFT_OP_STORE:
    case WEFT_OP_SPLAT:
    case WEFT_OP_ANY:
        return true;
    default:
        return weft_opcode_has(user->opcode, WEFT_TRAIT_LANEWISE) && !goes_by_lanes(file, user);
    }
}

/* An expression that holds a read may wait only as long as the read could. */
static bool can_inline(const WeftCFile *file, const WeftOp *op, const char *expression)
{
    const WeftValue *result = op->results.items[0];
    if (result->name || !weft_has_one_use(result) ||
        strlen(expression) > LONGEST_INLINE_EXPRESSION) {
        return false;
    }
    const WeftUse *use = result->first_use;
    return use->user->parent == op->parent && takes_expression(file, use->user, use->index) &&
           read_can_wait(op, use->user);
}

/* NULL for an op that needs statements. */
static const char *expression_of(WeftEmitter *emitter, const WeftOp *op)
{
    if (op->opcode == WEFT_OP_OPAQUE && !weft_op_is_view(op)) {
        return weft_c_cast(emitter, op->results.items[0]->type,
                           weft_c_value(emitter, op->operands.items[0]));
    }
    bool lanewise = weft_opcode_has(op->opcode, WEFT_TRAIT_LANEWISE);
    if (lanewise && weft_is_scalar(op->results.items[0]->type)) {
        const char *operands[3] = {"", "", ""};
        for (size_t i = 0; i < op->operands.count; i++) {
            operands[i] = weft_c_value(emitter, op->operands.items[i]);
        }
        return weft_c_scalar_expression(emitter, op, operands);
    }
    if (lanewise && goes_by_lanes(emitter->file, op)) {
        return NULL;
    }
    if (lanewise || op->opcode == WEFT_OP_SPLAT || op->opcode == WEFT_OP_PACK ||
        op->opcode == WEFT_OP_LANE || op->opcode == WEFT_OP_ANY) {
        return weft_c_vector_expression(emitter, op);
    }
    return weft_c_access_expression(emitter, op);
}

static void emit_expression(WeftEmitter *emitter, const WeftOp *op, const char *expression)
{
    const WeftValue *result = op->results.items[0];
    bool is_plain_extent = op->opcode == WEFT_OP_DIM && !result->name;
    if (is_plain_extent || weft_c_is_constant_splat(result) ||
        can_inline(emitter->file, op, expression)) {
        weft_map_put(&emitter->expressions, result, expression);
    } else {
        weft_c_declare(emitter, result, expression);
    }
}

static void emit_check(WeftEmitter *emitter, const WeftOp *op)
{
    const char *position = weft_c_position(emitter->arena, op->position);
    if (op->opcode == WEFT_OP_CHECK_INDEX) {
        const char *operands = weft_c_value_list(emitter, op->operands);
        weft_c_line(emitter, "if (wf_out_of_bounds(%s)) {", operands);
        weft_c_line(emitter, "wf_fail_index(error, %s, %s);", position, operands);
    } else {
        WeftValues shown = weft_values_from(op->operands, 1);
        const char *values = shown.count == 0 ? "NULL"
                                              : weft_c_format(emitter, "(int64_t[]){%s}",
                                                              weft_c_value_list(emitter, shown));
        weft_c_line(emitter, "if (WF_UNLIKELY(!%s)) {",
                    weft_c_operand(emitter, op->operands.items[0]));
        weft_c_line(emitter, "wf_fail(error, %s, %s, %s);", position,
                    weft_c_string(emitter->arena, op->text), values);
    }
    weft_c_close_with_failure(emitter);
}

static void emit_call(WeftEmitter *emitter, const WeftOp *op)
{
    const char *callee = weft_c_function_name(emitter->file, op->callee);
    WeftText arguments = {.arena = emitter->arena};
    weft_text_append(&arguments, weft_c_value_list(emitter, op->operands));
    if (weft_c_returns_directly(emitter->file, op->callee)) {
        weft_c_declare(emitter, op->results.items[0],
                       weft_c_format(emitter, "%s(%s)", callee, weft_text_string(&arguments)));
        return;
    }
    for (size_t i = 0; i < op->results.count; i++) {
        const char *name = weft_c_declare(emitter, op->results.items[i], NULL);
        weft_text_printf(&arguments, "%s&%s", arguments.length > 0 ? ", " : "", name);
    }
    if (weft_c_can_fail(emitter->file, op->callee)) {
        weft_c_line(emitter, "if (%s(error%s%s)) {", callee, arguments.length > 0 ? ", " : "",
                    weft_text_string(&arguments));
        weft_c_close_with_failure(emitter);
    } else {
        weft_c_line(emitter, "%s(%s);", callee, weft_text_string(&arguments));
    }
}

static void emit_branch(WeftEmitter *emitter, const WeftOp *op, const WeftRegion *region)
{
    weft_c_emit_body(emitter, region);
    WeftValues yielded = weft_region_results(region);
    for (size_t i = 0; i < yielded.count; i++) {
        weft_c_line(emitter, "%s = %s;", weft_c_value(emitter, op->results.items[i]),
                    weft_c_value(emitter, yielded.items[i]));
    }
}

static void emit_if(WeftEmitter *emitter, const WeftOp *op)
{
    for (size_t i = 0; i < op->results.count; i++) {
        const WeftValue *result = op->results.items[i];
        weft_c_line(emitter, "%s %s;", weft_c_type(emitter->file, result->type),
                    weft_c_bind(emitter, result));
    }
    WeftValues held_before = weft_values_copy(emitter->arena, emitter->held);
    weft_c_line(emitter, "if (%s) {", weft_c_value(emitter, op->operands.items[0]));
    emit_branch(emitter, op, op->regions[0]);
    emitter->held = held_before;
    if (op->results.count > 0 || op->regions[1]->first != op->regions[1]->last) {
        weft_c_line(emitter, "} else {");
        emit_branch(emitter, op, op->regions[1]);
    }
    weft_c_line(emitter, "}");
}

/* One C variable serves as a carried value in each region, and as the loop's result. */
static void declare_carried(WeftEmitter *emitter, const WeftOp *loop)
{
    WeftValues carried = weft_loop_carried(loop);
    for (size_t i = 0; i < carried.count; i++) {
        const WeftValue *result = loop->results.items[i];
        const char *name =
            weft_c_declare(emitter, carried.items[i]->name ? carried.items[i] : result,
                           weft_c_value(emitter, weft_loop_initial(loop).items[i]));
        weft_map_put(&emitter->expressions, result, name);
        weft_map_put(&emitter->expressions, carried.items[i], name);
        if (loop->opcode == WEFT_OP_WHILE) {
            weft_map_put(&emitter->expressions, loop->regions[0]->parameters.items[i], name);
        }
    }
}

/* Whether the expression names one of the first `count` carried variables. A longer name that ends
 * or starts alike also counts, which only costs a temporary. */
static bool mentions_carried(WeftEmitter *emitter, const char *expression, WeftValues carried,
                             size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (strstr(expression, weft_c_value(emitter, carried.items[i]))) {
            return true;
        }
    }
    return false;
}

/* The next values replace the carried ones all at once. */
static void emit_iteration(WeftEmitter *emitter, const WeftOp *loop)
{
    WeftValues carried = weft_loop_carried(loop);
    hold_if_owned(emitter, carried);
    weft_c_emit_body(emitter, weft_loop_body(loop));
    WeftValues next = weft_region_results(weft_loop_body(loop));
    const char **sources = WEFT_NEW_ARRAY(emitter->arena, const char *, next.count);
    for (size_t i = 0; i < next.count; i++) {
        sources[i] = weft_c_value(emitter, next.items[i]);
        if (mentions_carried(emitter, sources[i], carried, i)) {
            const char *temporary = weft_c_local_name(emitter, "next");
            weft_c_line(emitter, "%s %s = %s;", weft_c_type(emitter->file, next.items[i]->type),
                        temporary, sources[i]);
            sources[i] = temporary;
        }
    }
    for (size_t i = 0; i < next.count; i++) {
        const char *variable = weft_c_value(emitter, carried.items[i]);
        if (strcmp(variable, sources[i]) != 0) {
            weft_c_line(emitter, "%s = %s;", variable, sources[i]);
        }
    }
}

void weft_c_emit_counted_loop(WeftEmitter *emitter, const WeftOp *loop, const char *begin,
                              const char *end)
{
    const WeftValue *index = loop->regions[0]->parameters.items[0];
    const char *name = weft_c_local_name(emitter, index->name ? index->name : "i");
    weft_map_put(&emitter->expressions, index, name);
    const char *outer_site = weft_c_enter_site(emitter, loop);
    weft_c_line(emitter, "for (int64_t %s = %s; %s < %s; %s++) {", name, begin, name, end, name);
    emit_iteration(emitter, loop);
    weft_c_line(emitter, "}");
    weft_c_leave_site(emitter, outer_site);
}

static void emit_for(WeftEmitter *emitter, const WeftOp *loop)
{
    if (loop->opcode == WEFT_OP_FOR) {
        declare_carried(emitter, loop);
    }
    if (loop->opcode == WEFT_OP_PARALLEL) {
        weft_c_line(emitter, "(void)%s;", weft_c_operand(emitter, loop->operands.items[2]));
    }
    weft_c_emit_counted_loop(emitter, loop, weft_c_value(emitter, loop->operands.items[0]),
                             weft_c_value(emitter, loop->operands.items[1]));
}

static void emit_while(WeftEmitter *emitter, const WeftOp *loop)
{
    declare_carried(emitter, loop);
    const char *outer_site = weft_c_enter_site(emitter, loop);
    weft_c_line(emitter, "for (;;) {");
    /* The condition only borrows the carried values, but its failure must release them. */
    WeftValues held_before = weft_values_copy(emitter->arena, emitter->held);
    hold_if_owned(emitter, weft_loop_carried(loop));
    weft_c_emit_body(emitter, loop->regions[0]);
    emitter->held = held_before;
    weft_c_line(emitter, "if (!%s) {",
                weft_c_operand(emitter, weft_region_results(loop->regions[0]).items[0]));
    weft_c_line(emitter, "break;");
    weft_c_line(emitter, "}");
    emit_iteration(emitter, loop);
    weft_c_line(emitter, "}");
    weft_c_leave_site(emitter, outer_site);
}

static void emit_statement(WeftEmitter *emitter, const WeftOp *op)
{
    switch (op->opcode) {
    case WEFT_OP_YIELD:
        break;
    case WEFT_OP_CHECK:
    case WEFT_OP_CHECK_INDEX:
        emit_check(emitter, op);
        break;
    case WEFT_OP_CALL:
        emit_call(emitter, op);
        break;
    case WEFT_OP_IF:
        emit_if(emitter, op);
        break;
    case WEFT_OP_PARALLEL:
        (emitter->file->backend->threads ? weft_c_emit_parallel : emit_for)(emitter, op);
        break;
    case WEFT_OP_FOR:
    case WEFT_OP_FORALL:
        emit_for(emitter, op);
        break;
    case WEFT_OP_WHILE:
        emit_while(emitter, op);
        break;
    default:
        (weft_opcode_has(op->opcode, WEFT_TRAIT_LANEWISE) ? weft_c_emit_by_lanes
                                                          : weft_c_emit_memory_op)(emitter, op);
        break;
    }
}

static void emit_op(WeftEmitter *emitter, const WeftOp *op)
{
    emitter->op = op;
    for (size_t i = 0; i < op->operands.count; i++) {
        if (weft_op_consumes(op, i)) {
            drop_reference(&emitter->held, op->operands.items[i]);
        }
    }
    const char *expression = expression_of(emitter, op);
    if (expression) {
        emit_expression(emitter, op, expression);
    } else {
        emit_statement(emitter, op);
        emitter->op = op; /* its regions may have changed it */
    }
    if (op->opcode == WEFT_OP_RETAIN) {
        WEFT_PUSH(emitter->arena, &emitter->held, op->operands.items[0]);
    }
    hold_if_owned(emitter, op->results);
    for (size_t i = 0; i < op->results.count; i++) {
        weft_c_silence_if_unused(emitter, op->results.items[i]);
    }
}

void weft_c_emit_body(WeftEmitter *emitter, const WeftRegion *region)
{
    if (region->function) {
        hold_if_owned(emitter, region->parameters);
    }
    WEFT_EACH_OP (op, region) {
        emit_op(emitter, op);
    }
}
