/* Lowering terms: records, control flow, and the dispatch to the files for the rest. */
#include <assert.h>

#include "frontends/futhark/lower.h"

enum {
    /* More than the checker's limit, since functions expanded in place add their depths. */
    DEEPEST_NESTING = 3000,
    /* A term of a large type is that much more work. */
    TYPE_PARTS_PER_OPERATION = 8,
};

WeftValues futhark_one_leaf(Lowerer *lowerer, WeftValue *value)
{
    return weft_values_copy(lowerer->arena, WEFT_VALUES(value));
}

WeftValues futhark_enter_region(Lowerer *lowerer, WeftOp *op, size_t region)
{
    lowerer->builder.region = op->regions[region];
    return weft_values_from(op->regions[region]->parameters, 0);
}

void futhark_yield(Lowerer *lowerer, WeftValues values)
{
    weft_build_yield(&lowerer->builder, values);
    lowerer->builder.region = lowerer->builder.region->owner->parent;
}

WeftValue *futhark_lower_scalar(Lowerer *lowerer, const Term *term)
{
    WeftValues leaves = futhark_lower_term(lowerer, term);
    assert(leaves.count == 1);
    return leaves.items[0];
}

ValueLists futhark_lower_each(Lowerer *lowerer, Terms terms)
{
    ValueLists lists = {WEFT_NEW_ARRAY(lowerer->arena, WeftValues, terms.count), terms.count, 0};
    for (size_t i = 0; i < terms.count; i++) {
        lists.items[i] = futhark_lower_term(lowerer, terms.items[i]);
    }
    return lists;
}

WeftValues futhark_join(Lowerer *lowerer, ValueLists lists)
{
    WeftValues joined = {0};
    for (size_t i = 0; i < lists.count; i++) {
        weft_values_append(lowerer->arena, &joined, lists.items[i]);
    }
    return joined;
}

void futhark_lower_lets(Lowerer *lowerer, Lets lets)
{
    for (size_t i = 0; i < lets.count; i++) {
        Let let = lets.items[i];
        if (!let.function) {
            futhark_bind_let(lowerer, let, futhark_lower_term(lowerer, let.value), SIZES_CHECKED);
        }
    }
}

static WeftValues lower_data(Lowerer *lowerer, const Term *term)
{
    WeftValue *length = futhark_i64(lowerer, (int64_t)term->data.count);
    const WeftType *element = weft_scalar_type(term->type->row->scalar);
    return futhark_one_leaf(
        lowerer, weft_build_data(&lowerer->builder, element, WEFT_VALUES(length), term->data));
}

static WeftValues lower_record(Lowerer *lowerer, const Term *term)
{
    ValueLists operands = futhark_lower_each(lowerer, term->operands);
    if (term->sources.count == 0) {
        return futhark_one_leaf(lowerer, weft_bool(lowerer->context, false));
    }
    WeftValues leaves = {0};
    for (size_t i = 0; i < term->sources.count; i++) {
        FieldSource source = term->sources.items[i];
        WeftValues part = operands.items[source.operand];
        if (source.is_spliced) {
            part = futhark_field_values(lowerer, part, term->operands.items[source.operand]->type,
                                        source.field);
        }
        weft_values_append(lowerer->arena, &leaves, part);
    }
    return leaves;
}

static WeftValues lower_if(Lowerer *lowerer, const Term *term)
{
    WeftValue *condition = futhark_lower_scalar(lowerer, term->operands.items[0]);
    if (weft_is_constant(condition)) {
        return futhark_lower_term(lowerer,
                                  term->operands.items[weft_is_number(condition, true) ? 1 : 2]);
    }
    WeftOp *branch = weft_build_if(&lowerer->builder, condition);
    for (size_t region = 0; region < 2; region++) {
        futhark_enter_region(lowerer, branch, region);
        futhark_yield(lowerer, futhark_lower_term(lowerer, term->operands.items[1 + region]));
    }
    return weft_finish_if(branch);
}

/* The pattern's sizes are checked of the initial value and of each next one, so they need no check
 * where the pattern is bound. */
static void lower_loop_body(Lowerer *lowerer, const Loop *loop, WeftValues carried)
{
    futhark_bind_let(lowerer, loop->start, carried, SIZES_DEDUCED);
    WeftValues next = futhark_lower_term(lowerer, loop->body);
    futhark_yield(lowerer, futhark_bind_let(lowerer, loop->start, next, SIZES_CHECKED));
}

static WeftValues lower_while(Lowerer *lowerer, const Loop *loop, WeftValues initial)
{
    WeftOp *op = weft_build_while(&lowerer->builder, initial);
    futhark_bind_let(lowerer, loop->start, futhark_enter_region(lowerer, op, 0), SIZES_DEDUCED);
    futhark_yield(lowerer, futhark_lower_term(lowerer, loop->limit));
    lower_loop_body(lowerer, loop, futhark_enter_region(lowerer, op, 1));
    return weft_values_from(op->results, 0);
}

static WeftValues lower_for(Lowerer *lowerer, const Loop *loop, WeftValues initial)
{
    WeftValues limit = futhark_lower_term(lowerer, loop->limit);
    WeftValue *end = loop->form == LOOP_EACH ? futhark_dim(lowerer, limit.items[0], 0)
                                             : futhark_widen_size(lowerer, limit.items[0]);
    WeftOp *op =
        weft_build_loop(&lowerer->builder, WEFT_OP_FOR, futhark_i64(lowerer, 0), end, initial);
    WeftValues parameters = futhark_enter_region(lowerer, op, 0);
    WeftValue *index = parameters.items[0];
    WeftValues element =
        loop->form == LOOP_EACH
            ? futhark_rows_at(lowerer, limit, WEFT_VALUES(index))
            : futhark_one_leaf(lowerer, weft_build_convert_exact(&lowerer->builder, index,
                                                                 limit.items[0]->type));
    futhark_bind_let(lowerer, (Let){.pattern = loop->element}, element, SIZES_CHECKED);
    if (loop->form == LOOP_COUNT) {
        weft_suggest_name(index, element.items[0]->name);
    }
    lower_loop_body(lowerer, loop, weft_values_from(parameters, 1));
    return weft_values_from(op->results, 0);
}

static WeftValues lower_loop(Lowerer *lowerer, const Loop *loop)
{
    WeftValues initial = futhark_lower_term(lowerer, loop->start.value);
    initial = futhark_bind_let(lowerer, loop->start, initial, SIZES_CHECKED);
    return loop->form == LOOP_WHILE ? lower_while(lowerer, loop, initial)
                                    : lower_for(lowerer, loop, initial);
}

static WeftValues lower_unsafe(Lowerer *lowerer, const Term *term)
{
    bool was_unsafe = lowerer->is_unsafe;
    lowerer->is_unsafe = true;
    WeftValues leaves = futhark_lower_term(lowerer, term->operands.items[0]);
    lowerer->is_unsafe = was_unsafe;
    return leaves;
}

static WeftValues lower_by_kind(Lowerer *lowerer, const Term *term)
{
    const Term *const *operands = term->operands.items;
    switch (term->kind) {
    case TERM_LITERAL:
        return futhark_one_leaf(
            lowerer,
            weft_constant(lowerer->context, weft_scalar_type(term->type->scalar), term->literal));
    case TERM_DATA:
        return lower_data(lowerer, term);
    case TERM_EMPTY:
        return futhark_lower_empty(lowerer, term->type);
    case TERM_VARIABLE:
        return *(const WeftValues *)weft_map_get(&lowerer->variables, term->variable);
    case TERM_CALL:
        return futhark_lower_call(lowerer, term);
    case TERM_RECORD:
        return lower_record(lowerer, term);
    case TERM_PROJECT:
        return futhark_field_values(lowerer, futhark_lower_term(lowerer, operands[0]),
                                    operands[0]->type, term->field);
    case TERM_ARRAY:
        return futhark_lower_array(lowerer, term);
    case TERM_RANGE:
        return futhark_lower_range(lowerer, term);
    case TERM_INDEX:
        return futhark_lower_index(lowerer, term);
    case TERM_UPDATE:
        return futhark_lower_update(lowerer, term);
    case TERM_ASCRIBE:
        return futhark_apply_sizes(lowerer, term->type, futhark_lower_term(lowerer, operands[0]),
                                   SIZES_CHECKED);
    case TERM_IF:
        return lower_if(lowerer, term);
    case TERM_LET:
        futhark_lower_lets(lowerer, term->lets);
        return futhark_lower_term(lowerer, operands[0]);
    case TERM_LOOP:
        return lower_loop(lowerer, term->loop);
    case TERM_UNSAFE:
        return lower_unsafe(lowerer, term);
    case TERM_FORM:
        break;
    }
    return term->form->syntax->kind >= FORM_MAP ? futhark_lower_combinator(lowerer, term)
                                                : futhark_lower_rearrangement(lowerer, term);
}

static void check_limits(Lowerer *lowerer, const Term *term)
{
    const Type *type = futhark_ground(lowerer, term->type);
    const char *excess = futhark_type_excess(type);
    if (excess) {
        futhark_lowering_error(lowerer, excess);
    }
    if (lowerer->depth > DEEPEST_NESTING) {
        futhark_lowering_error(lowerer, "nested too deeply once local functions are expanded: the "
                                        "limit is 3000 levels");
    }
    /* A table of numbers may be as long as it likes. */
    if (term->kind != TERM_LITERAL && term->kind != TERM_VARIABLE) {
        futhark_count_work(lowerer, 1 + type->weight / TYPE_PARTS_PER_OPERATION);
    }
}

static WeftValues placeholders(Lowerer *lowerer, const Type *type)
{
    WeftTypes types = futhark_leaf_types(lowerer, type);
    WeftValues leaves = {0};
    for (size_t i = 0; i < types.count; i++) {
        WEFT_PUSH(lowerer->arena, &leaves,
                  weft_region_add_parameter(lowerer->scratch, types.items[i]));
    }
    return leaves;
}

WeftValues futhark_lower_term(Lowerer *lowerer, const Term *term)
{
    WeftPosition outer = lowerer->builder.position;
    if (!lowerer->in_prelude) {
        lowerer->builder.position = term->position;
    }
    lowerer->depth++;
    check_limits(lowerer, term);
    WeftValues leaves =
        lowerer->failed ? placeholders(lowerer, term->type) : lower_by_kind(lowerer, term);
    lowerer->depth--;
    lowerer->builder.position = outer;
    return leaves;
}
