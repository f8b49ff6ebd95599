/* The uniqueness check of one top-level function: no array is used after it was consumed.
 *
 * Arrays are immutable in the IR, so nothing later depends on this check. It makes the promise
 * that an update costs no copy, and rejects the programs that Futhark rejects. */
#include <assert.h>

#include "frontends/futhark/aliases.h"
#include "frontends/futhark/checker.h"

typedef struct {
    Aliases aliases;
    WeftMap variables; /* Binding to Variable */
    WeftMap closures;  /* Function to Closure */
    size_t level;      /* the lambdas and loop bodies round this point */
} Analysis;

typedef struct {
    Leaves leaves;
    size_t level;
} Variable;

/* What a local function does to the variables round it. */
typedef struct {
    Storages reads;
    bool consumes;
} Closure;

typedef WEFT_LIST(Leaves) LeafLists;

static Leaves visit(Analysis *analysis, const Term *term);

static const char *name_of(const Term *term)
{
    return term->kind == TERM_VARIABLE ? term->variable->name : NULL;
}

static void append_leaves(Analysis *analysis, Leaves *list, Leaves more)
{
    for (size_t i = 0; i < more.count; i++) {
        WEFT_PUSH(analysis->aliases.arena, list, more.items[i]);
    }
}

/* The leaves of a row or slice of type `type`: those that are still arrays keep their storage. */
static Leaves narrow(Analysis *analysis, Leaves leaves, const Type *type)
{
    Leaves narrowed = futhark_declared_leaves(&analysis->aliases, NULL, type);
    for (size_t i = 0; i < narrowed.count; i++) {
        if (narrowed.items[i].is_array) {
            narrowed.items[i] = leaves.items[i];
        }
    }
    return narrowed;
}

static void check_unique_where_declared(Analysis *analysis, const Type *declared, Leaves leaves,
                                        WeftPosition position)
{
    Leaves wanted = futhark_declared_leaves(&analysis->aliases, declared, declared);
    assert(wanted.count == leaves.count);
    for (size_t i = 0; i < wanted.count; i++) {
        if (wanted.items[i].is_unique && !leaves.items[i].is_unique) {
            futhark_alias_error(&analysis->aliases, position,
                                "expected a unique value for `%s`, found one that may be shared; "
                                "a `copy` of it would be unique",
                                futhark_type_text(analysis->aliases.arena, declared));
        }
    }
}

static void bind(Analysis *analysis, const Pattern *pattern, Leaves leaves)
{
    Aliases *aliases = &analysis->aliases;
    if (pattern->kind == PATTERN_VARIABLE) {
        Variable *variable = WEFT_NEW(aliases->arena, Variable);
        *variable = (Variable){leaves, analysis->level};
        weft_map_put(&analysis->variables, pattern->variable, variable);
    } else if (pattern->kind == PATTERN_ASCRIPTION) {
        check_unique_where_declared(analysis, pattern->type, leaves, pattern->position);
        bind(analysis, pattern->parts.items[0], leaves);
    } else {
        for (size_t i = 0; i < pattern->parts.count; i++) {
            bind(analysis, pattern->parts.items[i],
                 futhark_field_leaves(aliases, leaves, pattern->type, i));
        }
    }
}

static Leaves visit_variable(Analysis *analysis, const Term *term)
{
    const Variable *variable = weft_map_get(&analysis->variables, term->variable);
    if (!variable) {
        /* A size parameter. */
        return futhark_unique_leaves(&analysis->aliases, term->type);
    }
    Leaves leaves = {0};
    append_leaves(analysis, &leaves, variable->leaves);
    for (size_t i = 0; i < leaves.count; i++) {
        futhark_read(&analysis->aliases, leaves.items[i].storages, name_of(term), term->position);
        /* A body that runs many times cannot consume what was made once, outside it. */
        leaves.items[i].is_unique &= variable->level == analysis->level;
    }
    return leaves;
}

/* Consumes the leaves that are unique in `wanted`, and gives the storage of the others. */
static Storages pass_argument(Analysis *analysis, const Term *argument, Leaves leaves,
                              Leaves wanted)
{
    Aliases *aliases = &analysis->aliases;
    for (size_t i = 0; i < leaves.count; i++) {
        if (wanted.items[i].is_unique) {
            futhark_consume(aliases, leaves.items[i], name_of(argument), argument->position);
        }
    }
    Storages borrowed = {0};
    for (size_t i = 0; i < leaves.count; i++) {
        if (!wanted.items[i].is_unique) {
            futhark_read(aliases, leaves.items[i].storages, name_of(argument), argument->position);
            borrowed = futhark_unite(aliases, borrowed, leaves.items[i].storages);
        }
    }
    return borrowed;
}

static LeafLists visit_unordered(Analysis *analysis, Terms operands)
{
    LeafLists lists = {WEFT_NEW_ARRAY(analysis->aliases.arena, Leaves, operands.count),
                       operands.count, operands.count};
    Siblings siblings;
    futhark_begin_siblings(&analysis->aliases, &siblings);
    for (size_t i = 0; i < operands.count; i++) {
        futhark_next_sibling(&analysis->aliases, &siblings);
        lists.items[i] = visit(analysis, operands.items[i]);
    }
    futhark_end_siblings(&analysis->aliases, &siblings);
    return lists;
}

/* The types that say what a call consumes; fewer than its arguments if the rest are only read. */
static Types consuming_types(Analysis *analysis, const Term *call)
{
    const Binding *callee = call->call.callee;
    if (callee->function) {
        return callee->function->parameter_types;
    }
    Types types = {0};
    if (callee->primitive && callee->primitive->kind == PRIMITIVE_SCATTER) {
        WeftArena *arena = analysis->aliases.arena;
        const Type *row = futhark_row_type(arena, call->type, 1);
        WEFT_PUSH(arena, &types, futhark_annotated_array(arena, row, (Size){0}, true));
    }
    return types;
}

static Storages visit_arguments(Analysis *analysis, const Term *call)
{
    Aliases *aliases = &analysis->aliases;
    Types declared = consuming_types(analysis, call);
    Storages borrowed = {0};
    Siblings siblings;
    futhark_begin_siblings(aliases, &siblings);
    const Function *function = call->call.callee->function;
    const Closure *closure = function ? weft_map_get(&analysis->closures, function) : NULL;
    if (closure) {
        if (closure->consumes) {
            futhark_alias_error(aliases, call->position,
                                "`%s` cannot be called, because it consumes a variable from "
                                "outside it",
                                function->name);
        }
        futhark_read(aliases, closure->reads, function->name, call->position);
        borrowed = closure->reads;
    }
    for (size_t i = 0; i < call->operands.count; i++) {
        const Term *argument = call->operands.items[i];
        futhark_next_sibling(aliases, &siblings);
        Leaves leaves = visit(analysis, argument);
        Leaves wanted = futhark_declared_leaves(
            aliases, i < declared.count ? declared.items[i] : NULL, argument->type);
        borrowed =
            futhark_unite(aliases, borrowed, pass_argument(analysis, argument, leaves, wanted));
    }
    futhark_end_siblings(aliases, &siblings);
    return borrowed;
}

/* A unique part of a function's result is fresh, and any other may alias what was borrowed. */
static Leaves result_leaves(Analysis *analysis, const Type *declared, const Type *actual,
                            Storages borrowed)
{
    Leaves leaves = futhark_declared_leaves(&analysis->aliases, declared, actual);
    for (size_t i = 0; i < leaves.count; i++) {
        if (leaves.items[i].is_unique) {
            futhark_make_fresh(&analysis->aliases, &leaves.items[i]);
        } else if (leaves.items[i].is_array) {
            leaves.items[i].storages = borrowed;
        }
    }
    return leaves;
}

static Leaves visit_call(Analysis *analysis, const Term *call)
{
    const Binding *callee = call->call.callee;
    if (callee->primitive && callee->primitive->kind == PRIMITIVE_OPAQUE) {
        return visit(analysis, call->operands.items[0]);
    }
    Storages borrowed = visit_arguments(analysis, call);
    if (callee->primitive) {
        return futhark_unique_leaves(&analysis->aliases, call->type);
    }
    /* A constant is shared by all its uses, whatever its type says. */
    const Type *declared = call->operands.count > 0 ? callee->function->result : NULL;
    return result_leaves(analysis, declared, call->type, borrowed);
}

static void check_declared_result(Analysis *analysis, const Function *function, Leaves leaves,
                                  size_t first_own_storage)
{
    Aliases *aliases = &analysis->aliases;
    check_unique_where_declared(analysis, function->result, leaves, function->position);
    Leaves wanted = futhark_declared_leaves(aliases, function->result, function->result);
    assert(wanted.count == leaves.count);
    for (size_t i = 0; i < wanted.count; i++) {
        if (!wanted.items[i].is_unique) {
            continue;
        }
        if (futhark_shares_with_sibling(aliases, leaves, i)) {
            futhark_alias_error(aliases, function->position,
                                "a unique part of the result aliases another part of it");
        }
        if (futhark_any_older(leaves.items[i].storages, first_own_storage)) {
            futhark_alias_error(aliases, function->position,
                                "the unique result aliases a variable from outside the function");
        }
    }
}

static void visit_function(Analysis *analysis, Function *function)
{
    Aliases *aliases = &analysis->aliases;
    size_t first_own_storage = aliases->storage_count;
    for (size_t i = 0; i < function->parameters.count; i++) {
        const Pattern *parameter = function->parameters.items[i];
        Leaves leaves =
            futhark_declared_leaves(aliases, function->parameter_types.items[i], parameter->type);
        for (size_t leaf = 0; leaf < leaves.count; leaf++) {
            futhark_make_fresh(aliases, &leaves.items[leaf]);
        }
        bind(analysis, parameter, leaves);
    }
    Leaves result = visit(analysis, function->body);
    if (function->has_declared_result) {
        check_declared_result(analysis, function, result, first_own_storage);
        return;
    }
    for (size_t i = 0; i < result.count; i++) {
        result.items[i].is_unique &=
            !futhark_any_older(result.items[i].storages, first_own_storage);
    }
    function->result = futhark_type_with_uniqueness(aliases, function->result, result);
}

/* Defining a function does nothing yet: what its body does to outer variables, each call does. */
static void visit_local_function(Analysis *analysis, Function *function)
{
    Aliases *aliases = &analysis->aliases;
    size_t time = aliases->read.count;
    size_t consumed_count = aliases->consumed.count;
    size_t first_own_storage = aliases->storage_count;
    visit_function(analysis, function);
    Closure *closure = WEFT_NEW(aliases->arena, Closure);
    closure->reads = futhark_read_since(aliases, time, first_own_storage);
    closure->consumes =
        futhark_any_older(futhark_undo_consumption(aliases, consumed_count), first_own_storage);
    weft_map_put(&analysis->closures, function, closure);
}

static void visit_lets(Analysis *analysis, Lets lets)
{
    for (size_t i = 0; i < lets.count; i++) {
        Let let = lets.items[i];
        if (let.function) {
            visit_local_function(analysis, let.function);
        } else {
            bind(analysis, let.pattern, visit(analysis, let.value));
        }
    }
}

static Leaves visit_record(Analysis *analysis, const Term *term)
{
    LeafLists operands = visit_unordered(analysis, term->operands);
    if (term->sources.count == 0) {
        return futhark_unique_leaves(&analysis->aliases, term->type);
    }
    Leaves leaves = {0};
    for (size_t i = 0; i < term->sources.count; i++) {
        FieldSource source = term->sources.items[i];
        Leaves part = operands.items[source.operand];
        if (source.is_spliced) {
            part = futhark_field_leaves(&analysis->aliases, part,
                                        term->operands.items[source.operand]->type, source.field);
        }
        append_leaves(analysis, &leaves, part);
    }
    return leaves;
}

/* Storage made in a branch has no name but this leaf's, so older storage can stand for it. That
 * keeps a chain of `if`s from growing the set. */
static void forget_branch_storage(Analysis *analysis, Leaves leaves, size_t index, size_t serial)
{
    Storages *storages = &leaves.items[index].storages;
    Storages older = {0};
    for (size_t i = 0; i < storages->count; i++) {
        if (storages->items[i]->serial < serial) {
            WEFT_PUSH(analysis->aliases.arena, &older, storages->items[i]);
        }
    }
    if (older.count > 0 && older.count < storages->count &&
        !futhark_shares_with_sibling(&analysis->aliases, leaves, index)) {
        *storages = older;
    }
}

static Leaves visit_if(Analysis *analysis, const Term *term)
{
    Aliases *aliases = &analysis->aliases;
    visit(analysis, term->operands.items[0]);
    size_t consumed_count = aliases->consumed.count;
    size_t first_own_storage = aliases->storage_count;
    Leaves leaves = visit(analysis, term->operands.items[1]);
    Storages consumed_by_then = futhark_undo_consumption(aliases, consumed_count);
    Leaves otherwise = visit(analysis, term->operands.items[2]);
    futhark_redo_consumption(aliases, consumed_by_then);
    for (size_t i = 0; i < leaves.count; i++) {
        Leaf *leaf = &leaves.items[i];
        leaf->is_unique &= otherwise.items[i].is_unique;
        /* What one branch consumed has no other name left, so the other may give it as fresh. */
        leaf->storages = futhark_unite(aliases, leaf->storages, otherwise.items[i].storages);
        if (leaf->storages.count == 0) {
            futhark_make_fresh(aliases, leaf);
        }
    }
    for (size_t i = 0; i < leaves.count; i++) {
        forget_branch_storage(analysis, leaves, i, first_own_storage);
    }
    return leaves;
}

static Terms with_index_terms(Analysis *analysis, const Term *first, Indices indices)
{
    Terms terms = {0};
    WEFT_PUSH(analysis->aliases.arena, &terms, first);
    for (size_t i = 0; i < indices.count; i++) {
        const Term *parts[] = {indices.items[i].start, indices.items[i].end,
                               indices.items[i].stride};
        for (size_t part = 0; part < WEFT_COUNT(parts); part++) {
            if (parts[part]) {
                WEFT_PUSH(analysis->aliases.arena, &terms, parts[part]);
            }
        }
    }
    return terms;
}

static Leaves visit_index(Analysis *analysis, const Term *term)
{
    Terms operands = with_index_terms(analysis, term->operands.items[0], term->access.indices);
    return narrow(analysis, visit_unordered(analysis, operands).items[0], term->type);
}

static Leaves visit_update(Analysis *analysis, const Term *term)
{
    Aliases *aliases = &analysis->aliases;
    const Term *array = term->operands.items[0];
    const Term *value = term->operands.items[1];
    Leaves target =
        visit_unordered(analysis, with_index_terms(analysis, array, term->access.indices)).items[0];
    Siblings siblings;
    futhark_begin_siblings(aliases, &siblings);
    Leaves stored = visit(analysis, value);
    if (!term->access.may_read_array) {
        futhark_next_sibling(aliases, &siblings);
    }
    for (size_t i = 0; i < target.count; i++) {
        for (size_t j = 0; j < stored.count && target.items[i].is_unique; j++) {
            if (futhark_overlap(aliases, target.items[i].storages, stored.items[j].storages)) {
                futhark_alias_error(aliases, value->position,
                                    "the value to store aliases the array that is updated; store a "
                                    "`copy` of it");
            }
        }
        futhark_consume(aliases, target.items[i], name_of(array), array->position);
    }
    futhark_end_siblings(aliases, &siblings);
    return futhark_unique_leaves(aliases, term->type);
}

/* Which loop variables are consumed: by the body, or by becoming the next value of one that is. */
static bool *find_consumed_variables(Analysis *analysis, Leaves carried, Leaves next)
{
    bool *is_consumed = WEFT_NEW_ARRAY(analysis->aliases.arena, bool, carried.count);
    WEFT_LIST(size_t) found = {0};
    for (size_t i = 0; i < carried.count; i++) {
        is_consumed[i] =
            carried.items[i].is_array && carried.items[i].storages.items[0]->is_consumed;
        if (is_consumed[i]) {
            WEFT_PUSH(analysis->aliases.arena, &found, i);
        }
    }
    for (size_t done = 0; done < found.count; done++) {
        Storages storages = next.items[found.items[done]].storages;
        for (size_t i = 0; i < carried.count; i++) {
            if (!is_consumed[i] &&
                futhark_overlap(&analysis->aliases, storages, carried.items[i].storages)) {
                is_consumed[i] = true;
                WEFT_PUSH(analysis->aliases.arena, &found, i);
            }
        }
    }
    return is_consumed;
}

static Leaves visit_loop_body(Analysis *analysis, const Loop *loop, Leaves carried)
{
    Leaves limit = loop->form == LOOP_EACH ? visit(analysis, loop->limit) : (Leaves){0};
    if (loop->form == LOOP_EACH) {
        /* Bound at the outer level, so that the body cannot consume a row. */
        bind(analysis, loop->element, narrow(analysis, limit, loop->element->type));
    }
    analysis->level++;
    bind(analysis, loop->start.pattern, carried);
    if (loop->form == LOOP_WHILE) {
        visit(analysis, loop->limit);
    }
    Leaves next = visit(analysis, loop->body);
    analysis->level--;
    return next;
}

static void check_next_value(Analysis *analysis, const Loop *loop, Leaves next, size_t index,
                             size_t first_own_storage)
{
    Aliases *aliases = &analysis->aliases;
    Leaf leaf = next.items[index];
    if (!leaf.is_unique || futhark_any_older(leaf.storages, first_own_storage) ||
        futhark_shares_with_sibling(aliases, next, index)) {
        futhark_alias_error(aliases, loop->body->position,
                            "the loop consumes its variable, so the next value must be unique, and "
                            "alias neither a variable from outside nor another next value");
    }
}

static Leaves visit_loop(Analysis *analysis, const Term *term)
{
    Aliases *aliases = &analysis->aliases;
    const Loop *loop = term->loop;
    Leaves initial = visit(analysis, loop->start.value);
    if (loop->form == LOOP_COUNT) {
        visit(analysis, loop->limit);
    }
    size_t first_own_storage = aliases->storage_count;
    Leaves carried = futhark_unique_leaves(aliases, term->type);
    for (size_t i = 0; i < carried.count; i++) {
        carried.items[i].is_unique = initial.items[i].is_unique;
    }
    Siblings siblings;
    futhark_begin_siblings(aliases, &siblings);
    Leaves next = visit_loop_body(analysis, loop, carried);
    futhark_next_sibling(aliases, &siblings);
    const bool *is_consumed = find_consumed_variables(analysis, carried, next);
    Leaves wanted = futhark_declared_leaves(aliases, NULL, term->type);
    Leaves result = futhark_unique_leaves(aliases, term->type);
    for (size_t i = 0; i < carried.count; i++) {
        if (is_consumed[i]) {
            check_next_value(analysis, loop, next, i, first_own_storage);
        }
        wanted.items[i].is_unique = is_consumed[i];
        result.items[i].is_unique = initial.items[i].is_unique && next.items[i].is_unique;
    }
    pass_argument(analysis, loop->start.value, initial, wanted);
    futhark_end_siblings(aliases, &siblings);
    return result;
}

/* What the form's function consumes of an operand, or of its rows. */
static Leaves consumed_by_function(Analysis *analysis, const Term *term, size_t operand)
{
    Functions functions = term->form->functions;
    const Function *function = functions.items[functions.count - 1];
    return futhark_declared_leaves(&analysis->aliases, function->parameter_types.items[operand],
                                   function->parameters.items[operand]->type);
}

static void check_predicate(Analysis *analysis, const Function *function)
{
    Leaves leaves = futhark_declared_leaves(&analysis->aliases, function->parameter_types.items[0],
                                            function->parameters.items[0]->type);
    for (size_t i = 0; i < leaves.count; i++) {
        if (leaves.items[i].is_unique) {
            futhark_alias_error(&analysis->aliases, function->position,
                                "a predicate cannot consume the element that it may keep");
        }
    }
}

static void visit_lambda(Analysis *analysis, Function *function)
{
    visit_lets(analysis, function->fixed);
    analysis->level++;
    visit_function(analysis, function);
    analysis->level--;
}

static Leaves repeat_leaves(Analysis *analysis, Leaves leaves, const Type *type)
{
    size_t count = futhark_plain_type(analysis->aliases.arena, type)->leaf_count;
    Leaves repeated = {0};
    while (repeated.count < count) {
        append_leaves(analysis, &repeated, leaves);
    }
    return repeated;
}

static Leaves visit_combinator(Analysis *analysis, const Term *term)
{
    Aliases *aliases = &analysis->aliases;
    FormKind kind = term->form->syntax->kind;
    Functions functions = term->form->functions;
    bool selects = kind == FORM_FILTER || kind == FORM_PARTITION;
    Leaves array = {0};
    Storages borrowed = {0};
    Siblings siblings;
    futhark_begin_siblings(aliases, &siblings);
    for (size_t i = 0; selects && i < functions.count; i++) {
        check_predicate(analysis, functions.items[i]);
    }
    for (size_t i = 0; i < term->operands.count; i++) {
        futhark_next_sibling(aliases, &siblings);
        array = visit(analysis, term->operands.items[i]);
        borrowed = pass_argument(analysis, term->operands.items[i], array,
                                 consumed_by_function(analysis, term, i));
    }
    size_t time = 0;
    for (size_t i = 0; i < functions.count; i++) {
        futhark_next_sibling(aliases, &siblings);
        time = aliases->read.count;
        visit_lambda(analysis, functions.items[i]);
    }
    futhark_end_siblings(aliases, &siblings);
    if ((kind == FORM_STREAM_MAP || kind == FORM_STREAM_REDUCE) &&
        futhark_overlap(aliases, borrowed, futhark_read_since(aliases, time, SIZE_MAX))) {
        futhark_alias_error(aliases, functions.items[functions.count - 1]->position,
                            "the function of a stream cannot use the array that is streamed");
    }
    if (kind == FORM_REDUCE) {
        return result_leaves(analysis, functions.items[0]->result, term->type, (Storages){0});
    }
    return selects ? repeat_leaves(analysis, array, term->type)
                   : futhark_unique_leaves(aliases, term->type);
}

static Leaves visit_form(Analysis *analysis, const Term *term)
{
    FormKind kind = term->form->syntax->kind;
    if (kind >= FORM_MAP) {
        return visit_combinator(analysis, term);
    }
    LeafLists operands = visit_unordered(analysis, term->operands);
    if (kind == FORM_CONCAT) {
        return futhark_unique_leaves(&analysis->aliases, term->type);
    }
    if (kind != FORM_ZIP) {
        return repeat_leaves(analysis, operands.items[operands.count - 1], term->type);
    }
    Leaves leaves = {0};
    for (size_t i = 0; i < operands.count; i++) {
        append_leaves(analysis, &leaves, operands.items[i]);
    }
    return leaves;
}

/* The result is the caller's to change. */
static Leaves visit(Analysis *analysis, const Term *term)
{
    Terms operands = term->operands;
    switch (term->kind) {
    case TERM_VARIABLE:
        return visit_variable(analysis, term);
    case TERM_CALL:
        return visit_call(analysis, term);
    case TERM_RECORD:
        return visit_record(analysis, term);
    case TERM_PROJECT:
        return futhark_field_leaves(&analysis->aliases, visit(analysis, operands.items[0]),
                                    operands.items[0]->type, term->field);
    case TERM_INDEX:
        return visit_index(analysis, term);
    case TERM_UPDATE:
        return visit_update(analysis, term);
    case TERM_ASCRIBE: {
        Leaves leaves = visit(analysis, operands.items[0]);
        check_unique_where_declared(analysis, term->type, leaves, term->position);
        return leaves;
    }
    case TERM_IF:
        return visit_if(analysis, term);
    case TERM_LET:
        visit_lets(analysis, term->lets);
        return visit(analysis, operands.items[0]);
    case TERM_LOOP:
        return visit_loop(analysis, term);
    case TERM_UNSAFE:
        return visit(analysis, operands.items[0]);
    case TERM_FORM:
        return visit_form(analysis, term);
    default:
        visit_unordered(analysis, operands);
        return futhark_unique_leaves(&analysis->aliases, term->type);
    }
}

bool futhark_check_uniqueness(WeftContext *context, Function *function)
{
    WeftArena *arena = weft_arena_create();
    Analysis analysis = {
        .aliases = {.context = context, .arena = arena},
        .variables.arena = arena,
        .closures.arena = arena,
    };
    visit_function(&analysis, function);
    weft_arena_destroy(arena);
    return !analysis.aliases.failed;
}
