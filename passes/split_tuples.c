/* Remove every tuple type: a tuple becomes its leaves, and an array or buffer of tuples one array
 * or buffer for each leaf. Later passes and the C emitter then never see a tuple. before:  %ps:
 * array<1 x (i64, f32)> = generate %n (%i) { %p = tuple %i, %x; yield %p } %q = index %ps, %k; %y =
 * field[1] %q after:   %ps_0: array<1 x i64>, %ps_1: array<1 x f32> = generate %n (%i) { yield %i,
 * %x } %q_0 = index %ps_0, %k; %y = index %ps_1, %k A tuple with no fields has one leaf, `false`,
 * so that an array of them still has its extents. Leaves that nothing uses are left for dead code
 * removal. */
#include "passes/passes.h"

#include <assert.h>

typedef struct {
    WeftContext *context;
    WeftArena *scratch;
    WeftMap leaf_types; /* a WeftTypes for each type that splits */
    WeftMap leaves;     /* a WeftValues for each value that has been split */
} Splitter;

static bool splits(const WeftType *type)
{
    return (weft_is_bulk(type) ? type->element : type)->kind == WEFT_TUPLE;
}

static bool any_splits(WeftValues values)
{
    for (size_t i = 0; i < values.count; i++) {
        if (splits(values.items[i]->type)) {
            return true;
        }
    }
    return false;
}

static WeftTypes leaf_types(Splitter *splitter, const WeftType *type);

static void append_leaf_types(Splitter *splitter, WeftArena *arena, WeftTypes *list,
                              WeftTypes types)
{
    for (size_t i = 0; i < types.count; i++) {
        WeftTypes leaves = leaf_types(splitter, types.items[i]);
        for (size_t leaf = 0; leaf < leaves.count; leaf++) {
            WEFT_PUSH(arena, list, leaves.items[leaf]);
        }
    }
}

static WeftTypes find_leaf_types(Splitter *splitter, const WeftType *type)
{
    WeftTypes leaves = {0};
    if (!splits(type)) {
        WEFT_PUSH(splitter->scratch, &leaves, type);
    } else if (weft_is_bulk(type)) {
        WeftTypes elements = leaf_types(splitter, type->element);
        for (size_t i = 0; i < elements.count; i++) {
            const WeftType *leaf =
                type->kind == WEFT_ARRAY
                    ? weft_array_type(splitter->context, elements.items[i], type->rank)
                    : weft_buffer_type(splitter->context, elements.items[i], type->rank);
            WEFT_PUSH(splitter->scratch, &leaves, leaf);
        }
    } else if (type->fields.count == 0) {
        WEFT_PUSH(splitter->scratch, &leaves, weft_scalar_type(WEFT_BOOL));
    } else {
        append_leaf_types(splitter, splitter->scratch, &leaves, type->fields);
    }
    return leaves;
}

static WeftTypes leaf_types(Splitter *splitter, const WeftType *type)
{
    WeftTypes *leaves = weft_map_get(&splitter->leaf_types, type);
    if (!leaves) {
        leaves = WEFT_NEW(splitter->scratch, WeftTypes);
        *leaves = find_leaf_types(splitter, type);
        weft_map_put(&splitter->leaf_types, type, leaves);
    }
    return *leaves;
}

static WeftValues leaves_of(Splitter *splitter, WeftValues values)
{
    WeftValues all = {0};
    for (size_t i = 0; i < values.count; i++) {
        const WeftValues *leaves = weft_map_get(&splitter->leaves, values.items[i]);
        weft_values_append(splitter->scratch, &all,
                           leaves ? *leaves : weft_values_slice(values, i, 1));
    }
    return all;
}

/* The users of a value that splits keep it as an operand until the walk reaches them. */
static void replace(Splitter *splitter, WeftValue *value, WeftValues leaves)
{
    assert(leaves.count > 0);
    if (!splits(value->type)) {
        weft_replace_uses(value, leaves.items[0]);
        return;
    }
    WeftValues *kept = WEFT_NEW(splitter->scratch, WeftValues);
    *kept = weft_values_copy(splitter->scratch, leaves);
    weft_map_put(&splitter->leaves, value, kept);
    for (size_t i = 0; value->name && i < leaves.count; i++) {
        const char *name = weft_format(splitter->scratch, "%s_%zu", value->name, i);
        weft_suggest_name(leaves.items[i], weft_intern(splitter->context, name));
    }
}

/* Ops that pass lists of values along, and so just get longer lists. */

static void split_parameters(Splitter *splitter, WeftRegion *region)
{
    WeftValues old = weft_values_copy(splitter->scratch, region->parameters);
    for (size_t i = old.count; i-- > 0;) {
        weft_region_remove_parameter(region, i);
    }
    for (size_t i = 0; i < old.count; i++) {
        WeftTypes types = leaf_types(splitter, old.items[i]->type);
        size_t first = region->parameters.count;
        for (size_t leaf = 0; leaf < types.count; leaf++) {
            weft_region_add_parameter(region, types.items[leaf])->owned = old.items[i]->owned;
        }
        replace(splitter, old.items[i], weft_values_from(region->parameters, first));
    }
}

static void split_results(Splitter *splitter, WeftOp *op)
{
    WeftValues old = weft_values_copy(splitter->scratch, op->results);
    for (size_t i = old.count; i-- > 0;) {
        weft_op_remove_result(op, i);
    }
    for (size_t i = 0; i < old.count; i++) {
        WeftTypes types = leaf_types(splitter, old.items[i]->type);
        size_t first = op->results.count;
        for (size_t leaf = 0; leaf < types.count; leaf++) {
            weft_op_add_result(op, types.items[leaf]);
        }
        replace(splitter, old.items[i], weft_values_from(op->results, first));
    }
}

/* Each leaf of a result needs that result's row extents. */
static WeftValues extents_for_leaves(Splitter *splitter, const WeftOp *generate)
{
    size_t depth = generate->regions[0]->parameters.count;
    WeftValues extents =
        weft_values_copy(splitter->scratch, weft_values_slice(generate->operands, 0, depth));
    size_t first = depth;
    for (size_t i = 0; i < generate->results.count; i++) {
        const WeftType *type = generate->results.items[i]->type;
        WeftValues row = weft_values_slice(generate->operands, first, type->rank - depth);
        for (size_t leaf = leaf_types(splitter, type).count; leaf > 0; leaf--) {
            weft_values_append(splitter->scratch, &extents, row);
        }
        first += row.count;
    }
    return extents;
}

static void widen(Splitter *splitter, WeftOp *op)
{
    WeftValues operands = op->opcode == WEFT_OP_GENERATE ? extents_for_leaves(splitter, op)
                                                         : leaves_of(splitter, op->operands);
    for (size_t i = op->operands.count; i-- > 0;) {
        weft_op_remove_operand(op, i);
    }
    weft_op_add_operands(op, operands);
    split_results(splitter, op);
}

/* Ops that act on one value, and so are repeated for each leaf. */

static WeftOp *build_for_leaf(Splitter *splitter, WeftOp *op, size_t leaf)
{
    WeftBuilder builder = weft_builder_before(op);
    WeftOp *copy = weft_build_op(&builder, op->opcode, WEFT_NO_VALUES);
    copy->flags = op->flags;
    for (size_t i = 0; i < op->operands.count; i++) {
        const WeftValues *leaves = weft_map_get(&splitter->leaves, op->operands.items[i]);
        weft_op_add_operand(copy, leaves ? leaves->items[leaf] : op->operands.items[i]);
    }
    return copy;
}

static void repeat(Splitter *splitter, WeftOp *op)
{
    WeftValue *result = op->results.count > 0 ? op->results.items[0] : NULL;
    WeftTypes types = leaf_types(splitter, (result ? result : op->operands.items[0])->type);
    WeftValues leaves = {0};
    for (size_t leaf = 0; leaf < types.count; leaf++) {
        WeftOp *copy = build_for_leaf(splitter, op, leaf);
        if (result) {
            WEFT_PUSH(splitter->scratch, &leaves, weft_op_add_result(copy, types.items[leaf]));
        }
    }
    if (result) {
        replace(splitter, result, leaves);
    }
    weft_op_erase(op);
}

/* Ops that only pick and group leaves, and so vanish. */

static void remove_tuple(Splitter *splitter, WeftOp *op)
{
    WeftValue *filler = weft_bool(splitter->context, false);
    replace(splitter, op->results.items[0],
            op->operands.count > 0 ? leaves_of(splitter, op->operands) : WEFT_VALUES(filler));
    weft_op_erase(op);
}

static void remove_field(Splitter *splitter, WeftOp *op)
{
    WeftTypes fields = op->operands.items[0]->type->fields;
    size_t first = 0;
    for (size_t i = 0; i < op->number; i++) {
        first += leaf_types(splitter, fields.items[i]).count;
    }
    size_t count = leaf_types(splitter, fields.items[op->number]).count;
    const WeftValues *leaves = weft_map_get(&splitter->leaves, op->operands.items[0]);
    replace(splitter, op->results.items[0], weft_values_slice(*leaves, first, count));
    weft_op_erase(op);
}

static void split_op(Splitter *splitter, WeftOp *op)
{
    if (op->region_count > 0 || op->opcode == WEFT_OP_YIELD || op->opcode == WEFT_OP_CALL) {
        widen(splitter, op);
    } else if (op->opcode == WEFT_OP_TUPLE) {
        remove_tuple(splitter, op);
    } else if (op->opcode == WEFT_OP_FIELD) {
        remove_field(splitter, op);
    } else if (op->opcode == WEFT_OP_DIM) {
        const WeftValues *leaves = weft_map_get(&splitter->leaves, op->operands.items[0]);
        weft_op_set_operand(op, 0, leaves->items[0]);
    } else {
        repeat(splitter, op);
    }
}

static void split_region(Splitter *splitter, WeftRegion *region)
{
    if (any_splits(region->parameters)) {
        split_parameters(splitter, region);
    }
    WEFT_EACH_OP_SAFELY (op, region) {
        for (size_t i = 0; i < op->region_count; i++) {
            split_region(splitter, op->regions[i]);
        }
        if (any_splits(op->operands) || any_splits(op->results)) {
            split_op(splitter, op);
        }
    }
}

static void split_tuples(WeftPassRun *run)
{
    Splitter splitter = {
        .context = run->context,
        .scratch = run->scratch,
        .leaf_types = {.arena = run->scratch},
        .leaves = {.arena = run->scratch},
    };
    for (size_t i = 0; i < run->module->functions.count; i++) {
        WeftFunction *function = run->module->functions.items[i];
        if (any_splits(weft_region_results(function->body))) {
            WeftTypes old = function->result_types;
            function->result_types = (WeftTypes){0};
            append_leaf_types(&splitter, run->context->arena, &function->result_types, old);
        }
        split_region(&splitter, function->body);
    }
}

const WeftPass weft_pass_split_tuples = {
    .name = "split-tuples",
    .summary = "Replace tuples, and arrays of them, by their leaves",
    .required = true,
    .run_on_module = split_tuples,
};
