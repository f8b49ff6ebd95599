/* Lowering functions: an IR function for each instance that an entry point reaches.
 *
 * Instances wait in a list, so a long chain of calls costs no stack. A top-level constant is
 * computed once, as an entry point starts, and is passed down to the functions that need it. */
#include <stdlib.h>

#include "frontends/futhark/lower.h"

enum {
    MOST_WORK = 1000000,
};

void futhark_lowering_error(Lowerer *lowerer, const char *message)
{
    if (!lowerer->failed) {
        weft_error(lowerer->context, lowerer->builder.position, "%s", message);
    }
    lowerer->failed = true;
}

void futhark_count_work(Lowerer *lowerer, size_t amount)
{
    lowerer->work += amount;
    if (lowerer->work > MOST_WORK) {
        futhark_lowering_error(lowerer, "the program expands to too much: the limit is 1000000 "
                                        "operations");
    }
}

Instance *futhark_add_instance(Lowerer *lowerer, const Function *function, Types argument_types,
                               const Type *result)
{
    Instance *instance = WEFT_NEW(lowerer->arena, Instance);
    instance->function = function;
    instance->argument_types = argument_types;
    instance->number = lowerer->instances.count;
    instance->constants_by_function.arena = lowerer->arena;
    instance->lowered = weft_function_create(lowerer->module, function->name, function->position);
    instance->lowered->result_types = futhark_leaf_types(lowerer, result);
    WEFT_PUSH(lowerer->arena, &lowerer->instances, instance);
    weft_map_put(&lowerer->instances_by_function, instance->lowered, instance);
    return instance;
}

static Instance *find_instance(Lowerer *lowerer, const Function *function, Types argument_types,
                               const Type *result)
{
    WeftText text = {.arena = lowerer->arena};
    weft_text_printf(&text, "%zu", function->serial);
    for (size_t i = 0; i < argument_types.count; i++) {
        weft_text_printf(&text, " %s", futhark_type_text(lowerer->arena, argument_types.items[i]));
    }
    const char *key = weft_intern(lowerer->context, weft_text_string(&text));
    Instance *instance = weft_map_get(&lowerer->instances_by_key, key);
    if (!instance) {
        instance = futhark_add_instance(lowerer, function, argument_types, result);
        weft_map_put(&lowerer->instances_by_key, key, instance);
    }
    return instance;
}

static Instance *constant_instance(Lowerer *lowerer, const Function *constant)
{
    return find_instance(lowerer, constant, (Types){0}, constant->result);
}

/* The parameters by which `user` gets the constant. */
static WeftValues constant_parameters(Lowerer *lowerer, Instance *user, const Function *constant)
{
    ConstantUse *use = weft_map_get(&user->constants_by_function, constant);
    if (use) {
        return use->parameters;
    }
    use = WEFT_NEW(lowerer->arena, ConstantUse);
    use->constant = constant;
    WeftTypes types = constant_instance(lowerer, constant)->lowered->result_types;
    for (size_t i = 0; i < types.count; i++) {
        WeftValue *parameter = weft_region_add_parameter(user->lowered->body, types.items[i]);
        weft_suggest_name(parameter, constant->name);
        WEFT_PUSH(lowerer->arena, &use->parameters, parameter);
    }
    futhark_count_work(lowerer, types.count);
    weft_map_put(&user->constants_by_function, constant, use);
    WEFT_PUSH(lowerer->arena, &user->constants, use);
    return use->parameters;
}

WeftValues futhark_lower_constant(Lowerer *lowerer, const Function *constant)
{
    if (constant->kind == FUNCTION_PRELUDE) {
        return futhark_expand_function(lowerer, constant, WEFT_NO_VALUES);
    }
    const WeftValues *folded = weft_map_get(&lowerer->folded, constant);
    return folded ? *folded : constant_parameters(lowerer, lowerer->present, constant);
}

WeftValues futhark_expand_function(Lowerer *lowerer, const Function *function, WeftValues arguments)
{
    bool was_unsafe = lowerer->is_unsafe;
    bool was_in_prelude = lowerer->in_prelude;
    if (function->kind == FUNCTION_PRELUDE) {
        lowerer->in_prelude = true;
    } else if (!lowerer->in_prelude) {
        lowerer->is_unsafe = function->is_unsafe;
    }
    futhark_bind_patterns(lowerer, function->type_parameters, function->parameters, arguments,
                          SIZES_CHECKED);
    WeftValues results = futhark_lower_term(lowerer, function->body);
    if (function->has_declared_result) {
        WeftPosition position = lowerer->builder.position;
        if (!lowerer->in_prelude) {
            lowerer->builder.position = function->position;
        }
        results = futhark_apply_sizes(lowerer, function->result, results, SIZES_CHECKED);
        lowerer->builder.position = position;
    }
    lowerer->in_prelude = was_in_prelude;
    lowerer->is_unsafe = was_unsafe;
    return results;
}

/* The callee checks the sizes of its result. The caller restates them, so that they can be seen
 * without looking into the callee. */
static WeftValues restate_result_sizes(Lowerer *lowerer, const Function *function,
                                       WeftValues arguments, WeftValues results)
{
    if (!function->has_declared_result ||
        !futhark_ground(lowerer, function->result)->has_annotations) {
        return results;
    }
    futhark_bind_patterns(lowerer, function->type_parameters, function->parameters, arguments,
                          SIZES_DEDUCED);
    return futhark_apply_sizes(lowerer, function->result, results, SIZES_TRUSTED);
}

WeftValues futhark_lower_call(Lowerer *lowerer, const Term *call)
{
    const Binding *callee = futhark_implementation(call->call.callee);
    if (call->operands.count == 0) {
        return futhark_lower_constant(lowerer, callee->function);
    }
    ValueLists lists = futhark_lower_each(lowerer, call->operands);
    if (callee->primitive) {
        return futhark_lower_primitive(lowerer, call, callee->primitive, lists);
    }
    const Function *function = callee->function;
    Types types = {0};
    for (size_t i = 0; i < call->operands.count; i++) {
        const Type *type = futhark_ground(lowerer, call->operands.items[i]->type);
        WEFT_PUSH(lowerer->arena, &types, futhark_plain_type(lowerer->arena, type));
    }
    futhark_bind_type_parameters(lowerer, function, types);
    WeftValues arguments = futhark_join(lowerer, lists);
    if (function->kind != FUNCTION_GLOBAL) {
        return futhark_expand_function(lowerer, function, arguments);
    }
    const Instance *instance = find_instance(lowerer, function, types, call->type);
    WeftValues results = weft_build_call(&lowerer->builder, instance->lowered, arguments);
    return restate_result_sizes(lowerer, function, arguments, results);
}

/* Lowering makes extents and rows in case they are wanted. */
static void remove_unused_values(WeftRegion *region)
{
    WeftOp *previous = NULL;
    for (WeftOp *op = region->last; op; op = previous) {
        previous = op->previous;
        for (size_t i = 0; i < op->region_count; i++) {
            remove_unused_values(op->regions[i]);
        }
        bool is_inert = weft_opcode_has(op->opcode, WEFT_TRAIT_SPECULATES) ||
                        op->opcode == WEFT_OP_INDEX || op->opcode == WEFT_OP_RESHAPE ||
                        op->opcode == WEFT_OP_ARRAY;
        if (is_inert && weft_op_is_unused(op)) {
            weft_op_erase(op);
        }
    }
}

static void lower_instance(Lowerer *lowerer, Instance *instance)
{
    const Function *function = instance->function;
    WeftRegion *body = instance->lowered->body;
    lowerer->present = instance;
    lowerer->builder = weft_builder_at_end(body, function->position);
    WeftValues arguments = {0};
    for (size_t i = 0; i < instance->argument_types.count; i++) {
        const Type *type = instance->argument_types.items[i];
        WeftTypes leaves = futhark_leaf_types(lowerer, type);
        bool is_absent = instance->lowered->entry_name && instance->lowered->inputs.count == 0;
        for (size_t leaf = 0; leaf < leaves.count; leaf++) {
            WEFT_PUSH(lowerer->arena, &arguments,
                      is_absent ? weft_bool(lowerer->context, false)
                                : weft_region_add_parameter(body, leaves.items[leaf]));
        }
    }
    if (instance->lowered->entry_name) {
        futhark_check_inputs(lowerer, arguments);
    }
    futhark_bind_type_parameters(lowerer, function, instance->argument_types);
    WeftValues results = futhark_expand_function(lowerer, function, arguments);
    /* An entry point returns nothing for the empty tuple. */
    results.count = instance->lowered->result_types.count;
    weft_build_yield(&lowerer->builder, results);
    remove_unused_values(body);
}

/* Whether the term is arithmetic on constants that are known. */
static bool may_fold(const Lowerer *lowerer, const Term *term)
{
    if (term->kind == TERM_CALL) {
        const Binding *callee = futhark_implementation(term->call.callee);
        if (callee->function && callee->function->kind != FUNCTION_PRELUDE) {
            return weft_map_get(&lowerer->folded, callee->function) != NULL;
        }
    } else if (term->kind != TERM_LITERAL && term->kind != TERM_RECORD &&
               term->kind != TERM_PROJECT && term->kind != TERM_ASCRIBE && term->kind != TERM_IF) {
        return false;
    }
    for (size_t i = 0; i < term->operands.count; i++) {
        if (!may_fold(lowerer, term->operands.items[i])) {
            return false;
        }
    }
    return term->type->deepest == 0;
}

static WeftRegion *detached_region(WeftContext *context)
{
    return weft_op_create(context, WEFT_OP_IF, (WeftPosition){0})->regions[0];
}

static void fold_constant(Lowerer *lowerer, const Function *constant)
{
    if (!may_fold(lowerer, constant->body)) {
        return;
    }
    WeftRegion *region = detached_region(lowerer->context);
    lowerer->builder = weft_builder_at_end(region, constant->position);
    WeftValues *leaves = WEFT_NEW(lowerer->arena, WeftValues);
    *leaves = futhark_lower_term(lowerer, constant->body);
    /* With no op left, every leaf is a constant and no check can fail. */
    if (!region->first) {
        weft_map_put(&lowerer->folded, constant, leaves);
    }
}

static int compare_numbers(size_t first, size_t second)
{
    return (first > second) - (first < second);
}

static int compare_instances(const void *first, const void *second)
{
    const Instance *left = *(const Instance *const *)first;
    const Instance *right = *(const Instance *const *)second;
    int order = compare_numbers(left->function->serial, right->function->serial);
    return order != 0 ? order : compare_numbers(left->number, right->number);
}

static int compare_uses(const void *first, const void *second)
{
    const ConstantUse *left = *(const ConstantUse *const *)first;
    const ConstantUse *right = *(const ConstantUse *const *)second;
    return compare_numbers(left->constant->serial, right->constant->serial);
}

static WeftValues constants_for(Lowerer *lowerer, Instance *caller, const Instance *callee)
{
    WeftValues values = {0};
    for (size_t i = 0; i < callee->constants.count; i++) {
        const Function *constant = callee->constants.items[i]->constant;
        weft_values_append(lowerer->arena, &values, constant_parameters(lowerer, caller, constant));
    }
    return values;
}

/* The callees' needs are complete already. */
static void pass_constants(Lowerer *lowerer, Instance *caller)
{
    WEFT_EACH_NESTED_OP (op, caller->lowered->body) {
        if (op->opcode == WEFT_OP_CALL) {
            const Instance *callee = weft_map_get(&lowerer->instances_by_function, op->callee);
            weft_op_add_operands(op, constants_for(lowerer, caller, callee));
        }
    }
}

/* Trades the entry point's parameters for constants for the calls that compute them. */
static void compute_constants(Lowerer *lowerer, Instance *entry)
{
    if (entry->constants.count == 0) {
        return;
    }
    for (size_t i = 0; i < entry->constants.count; i++) {
        constants_for(lowerer, entry,
                      constant_instance(lowerer, entry->constants.items[i]->constant));
    }
    qsort((void *)entry->constants.items, entry->constants.count, sizeof(ConstantUse *),
          compare_uses);
    WeftRegion *body = entry->lowered->body;
    WeftBuilder builder = weft_builder_before(body->first);
    size_t parameter_count = body->parameters.count;
    for (size_t i = 0; i < entry->constants.count; i++) {
        ConstantUse *use = entry->constants.items[i];
        const Instance *constant = constant_instance(lowerer, use->constant);
        builder.position = use->constant->position;
        WeftValues results =
            weft_build_call(&builder, constant->lowered, constants_for(lowerer, entry, constant));
        for (size_t leaf = 0; leaf < results.count; leaf++) {
            weft_replace_uses(use->parameters.items[leaf], results.items[leaf]);
        }
        use->parameters = results;
        parameter_count -= results.count;
    }
    while (body->parameters.count > parameter_count) {
        weft_region_remove_parameter(body, body->parameters.count - 1);
    }
}

/* Puts callees ahead of their callers, and hands the constants down. */
static void link_instances(Lowerer *lowerer)
{
    if (lowerer->instances.count == 0) {
        return;
    }
    qsort((void *)lowerer->instances.items, lowerer->instances.count, sizeof(Instance *),
          compare_instances);
    for (size_t i = 0; i < lowerer->instances.count && !lowerer->failed; i++) {
        Instance *instance = lowerer->instances.items[i];
        lowerer->module->functions.items[i] = instance->lowered;
        lowerer->builder.position = instance->function->position;
        pass_constants(lowerer, instance);
        if (instance->lowered->entry_name) {
            compute_constants(lowerer, instance);
        }
    }
}

WeftModule *futhark_lower_program(WeftContext *context, const Program *program)
{
    WeftMap empty = {.arena = context->arena};
    Lowerer lowerer = {
        .context = context,
        .arena = context->arena,
        .module = weft_module_create(context),
        .instances_by_key = empty,
        .instances_by_function = empty,
        .folded = empty,
        .variables = empty,
        .type_arguments = empty,
        .wide_sizes = empty,
        .known_extents = empty,
        .originals = empty,
        .scratch = detached_region(context),
    };
    for (size_t i = 0; i < program->constants.count; i++) {
        fold_constant(&lowerer, program->constants.items[i]);
    }
    for (size_t i = 0; i < program->entry_points.count; i++) {
        futhark_add_entry_point(&lowerer, program->entry_points.items[i]);
    }
    for (size_t i = 0; i < lowerer.instances.count && !lowerer.failed; i++) {
        lower_instance(&lowerer, lowerer.instances.items[i]);
    }
    link_instances(&lowerer);
    return lowerer.failed ? NULL : lowerer.module;
}
