/* Turn array ops into loops that fill buffers, and updates into writes to the array's own storage.
 *   before:  %ys = generate %n (%i) { ...; yield %y }
 *   after:   %b = alloc %n; forall 0, %n (%i) { ...; store %b, %y, %i }; %ys = freeze %b
 * An array whose only use is to be copied into a row of a new buffer is built in that row, so a
 * nest of generates allocates once. */
#include "ir/effects.h"
#include "passes/analysis/facts.h"
#include "passes/analysis/loops.h"
#include "passes/passes.h"

typedef struct {
    WeftArena *scratch;
    WeftMap fresh; /* buffers made here, which nothing reads until they are frozen */
} Bufferizer;

/* Where one result of an array op goes. */
typedef struct {
    WeftValue *buffer;
    WeftOp *store; /* the copy that building in place makes needless, or NULL */
} Destination;

static bool is_defined_ahead_of(const WeftValue *value, const WeftOp *op)
{
    return !value->op || value->op->parent != op->parent || weft_op_precedes(value->op, op);
}

/* The store's own check of the row's extents comes later, so they must be proved to fit. */
static bool fits_row(const Bufferizer *bufferizer, WeftValue *array, const WeftOp *store)
{
    WeftValue *buffer = store->operands.items[0];
    size_t first_axis = buffer->type->rank - array->type->rank;
    WeftFacts facts = weft_facts_at(bufferizer->scratch, array->op);
    for (size_t axis = 0; axis < array->type->rank; axis++) {
        if (!weft_prove_equal(&facts, weft_linear_extent(array, axis),
                              weft_linear_extent(buffer, first_axis + axis))) {
            return false;
        }
    }
    return true;
}

static WeftOp *needless_store(const Bufferizer *bufferizer, WeftValue *array)
{
    WeftOp *store = weft_has_one_use(array) ? array->first_use->user : NULL;
    if (!store || store->opcode != WEFT_OP_STORE || store->parent != array->op->parent ||
        !weft_map_get(&bufferizer->fresh, weft_storage_of(store->operands.items[0]))) {
        return NULL;
    }
    for (size_t i = 0; i < store->operands.count; i++) {
        if (i != 1 && !is_defined_ahead_of(store->operands.items[i], array->op)) {
            return NULL;
        }
    }
    return fits_row(bufferizer, array, store) ? store : NULL;
}

static Destination place(Bufferizer *bufferizer, WeftBuilder *builder, WeftValue *array)
{
    WeftOp *store = needless_store(bufferizer, array);
    if (store) {
        return (Destination){weft_build_view(builder, store->operands.items[0],
                                             weft_values_from(store->operands, 2)),
                             store};
    }
    WeftValue *buffer =
        weft_build_alloc(builder, array->type->element, weft_build_extents(builder, array));
    buffer->name = array->name;
    weft_map_put(&bufferizer->fresh, buffer, buffer);
    return (Destination){buffer, NULL};
}

static Destination *place_results(Bufferizer *bufferizer, WeftBuilder *builder, const WeftOp *op)
{
    Destination *destinations = WEFT_NEW_ARRAY(bufferizer->scratch, Destination, op->results.count);
    for (size_t i = 0; i < op->results.count; i++) {
        destinations[i] = place(bufferizer, builder, op->results.items[i]);
    }
    return destinations;
}

static void store_rows(WeftBuilder *builder, const Destination *destinations, WeftValues rows,
                       WeftValues indices)
{
    for (size_t i = 0; i < rows.count; i++) {
        weft_build_store(builder, destinations[i].buffer, rows.items[i], indices);
    }
}

static void finish(WeftOp *op, const Destination *destinations)
{
    WeftBuilder builder = weft_builder_before(op);
    for (size_t i = 0; i < op->results.count; i++) {
        if (destinations[i].store) {
            weft_op_erase(destinations[i].store);
        } else {
            weft_replace_uses(op->results.items[i],
                              weft_build_freeze(&builder, destinations[i].buffer));
        }
    }
    weft_op_erase(op);
}

static void build_nest(WeftBuilder *builder, WeftOp *generate, const Destination *destinations,
                       WeftValues indices)
{
    if (indices.count == generate->regions[0]->parameters.count) {
        store_rows(builder, destinations, weft_move_body(builder, generate->regions[0], indices),
                   indices);
        return;
    }
    WeftOp *loop = weft_build_loop(builder, WEFT_OP_FORALL, weft_i64(builder->context, 0),
                                   generate->operands.items[indices.count], WEFT_NO_VALUES);
    WeftBuilder inside = weft_builder_inside(loop, 0);
    WEFT_PUSH(builder->context->arena, &indices, weft_loop_index(loop));
    build_nest(&inside, generate, destinations, indices);
    weft_build_yield(&inside, WEFT_NO_VALUES);
}

static void lower_generate(Bufferizer *bufferizer, WeftBuilder *builder, WeftOp *op)
{
    const Destination *destinations = place_results(bufferizer, builder, op);
    build_nest(builder, op, destinations, WEFT_NO_VALUES);
    finish(op, destinations);
}

static void lower_literal(Bufferizer *bufferizer, WeftBuilder *builder, WeftOp *op)
{
    const Destination *destinations = place_results(bufferizer, builder, op);
    for (size_t i = 0; i < op->operands.count; i++) {
        weft_build_store(builder, destinations->buffer, op->operands.items[i],
                         WEFT_VALUES(weft_i64(op->context, (int64_t)i)));
    }
    finish(op, destinations);
}

static WeftOp *build_for(WeftBuilder *builder, const WeftOp *op, WeftValues initial)
{
    return weft_build_loop(builder, WEFT_OP_FOR, weft_i64(op->context, 0), op->operands.items[0],
                           initial);
}

static void lower_scan(Bufferizer *bufferizer, WeftBuilder *builder, WeftOp *op)
{
    const Destination *destinations = place_results(bufferizer, builder, op);
    WeftOp *loop = build_for(builder, op, weft_loop_initial(op));
    WeftBuilder inside = weft_builder_inside(loop, 0);
    WeftValues totals = weft_move_body(&inside, op->regions[0], loop->regions[0]->parameters);
    store_rows(&inside, destinations, totals, WEFT_VALUES(weft_loop_index(loop)));
    weft_build_yield(&inside, totals);
    finish(op, destinations);
}

/* Every element is stored, and the next one overwrites it unless it is kept: no branch to guess.
 * The buffers have room for all; pages that are never touched cost nothing. */
static void lower_filter(const Bufferizer *bufferizer, WeftBuilder *builder, WeftOp *op)
{
    Destination *destinations = WEFT_NEW_ARRAY(bufferizer->scratch, Destination, op->results.count);
    for (size_t i = 0; i < op->results.count; i++) {
        destinations[i].buffer =
            weft_build_alloc(builder, op->results.items[i]->type->element, op->operands);
        destinations[i].buffer->name = op->results.items[i]->name;
    }
    WeftOp *loop = build_for(builder, op, WEFT_VALUES(weft_i64(op->context, 0)));
    WeftBuilder inside = weft_builder_inside(loop, 0);
    WeftValue *count = weft_loop_carried(loop).items[0];
    count->name = "kept";
    WeftValues yielded =
        weft_move_body(&inside, op->regions[0], WEFT_VALUES(weft_loop_index(loop)));
    store_rows(&inside, destinations, weft_values_from(yielded, 1), WEFT_VALUES(count));
    WeftValue *step = weft_build_convert(&inside, yielded.items[0], count->type);
    weft_build_yield(&inside, WEFT_VALUES(weft_build_exact(&inside, WEFT_OP_ADD, count, step)));
    for (size_t i = 0; i < op->results.count; i++) {
        WeftValue *all = weft_build_freeze(builder, destinations[i].buffer);
        weft_replace_uses(op->results.items[i], weft_build_reshape(builder, all, loop->results));
    }
    weft_op_erase(op);
}

static void store_if_within(WeftBuilder *builder, const Destination *destinations,
                            WeftValues yielded)
{
    WeftValue *index = yielded.items[0];
    WeftValue *length = weft_build_dim(builder, destinations->buffer, 0);
    WeftValue *above = weft_build_binary(builder, WEFT_OP_LE, weft_i64(builder->context, 0), index);
    WeftValue *below = weft_build_binary(builder, WEFT_OP_LT, index, length);
    WeftOp *branch = weft_build_if(builder, weft_build_binary(builder, WEFT_OP_AND, above, below));
    WeftBuilder within = weft_builder_inside(branch, 0);
    store_rows(&within, destinations, weft_values_from(yielded, 1), WEFT_VALUES(index));
    weft_build_yield(&within, WEFT_NO_VALUES);
    WeftBuilder outside = weft_builder_inside(branch, 1);
    weft_build_yield(&outside, WEFT_NO_VALUES);
}

/* In order, so that the last of several writes to one place wins on every backend. */
static void lower_scatter(const Bufferizer *bufferizer, WeftBuilder *builder, WeftOp *op)
{
    Destination *destinations = WEFT_NEW_ARRAY(bufferizer->scratch, Destination, op->results.count);
    for (size_t i = 0; i < op->results.count; i++) {
        destinations[i].buffer = weft_build_thaw(builder, op->operands.items[1 + i]);
        destinations[i].buffer->name = op->results.items[i]->name;
    }
    WeftOp *loop = build_for(builder, op, WEFT_NO_VALUES);
    WeftBuilder inside = weft_builder_inside(loop, 0);
    WeftValues yielded = weft_move_body(&inside, op->regions[0], loop->regions[0]->parameters);
    if (op->results.count > 0) {
        store_if_within(&inside, destinations, yielded);
    }
    weft_build_yield(&inside, WEFT_NO_VALUES);
    finish(op, destinations);
}

static void lower_update(WeftBuilder *builder, WeftOp *op)
{
    Destination destination = {weft_build_thaw(builder, op->operands.items[0]), NULL};
    destination.buffer->name = op->results.items[0]->name;
    weft_build_store(builder, destination.buffer, op->operands.items[1],
                     weft_values_from(op->operands, 2));
    finish(op, &destination);
}

/* False if the op is not an array op. */
static bool lower(Bufferizer *bufferizer, WeftOp *op)
{
    WeftBuilder builder = weft_builder_before(op);
    switch (op->opcode) {
    case WEFT_OP_GENERATE:
        lower_generate(bufferizer, &builder, op);
        return true;
    case WEFT_OP_ARRAY:
        lower_literal(bufferizer, &builder, op);
        return true;
    case WEFT_OP_SCAN:
        lower_scan(bufferizer, &builder, op);
        return true;
    case WEFT_OP_FILTER:
        lower_filter(bufferizer, &builder, op);
        return true;
    case WEFT_OP_SCATTER:
        lower_scatter(bufferizer, &builder, op);
        return true;
    case WEFT_OP_UPDATE:
        lower_update(&builder, op);
        return true;
    default:
        return false;
    }
}

/* Outer ops go first, since they make the buffers in which inner ones are built. */
static void visit(Bufferizer *bufferizer, const WeftRegion *region)
{
    WeftOp *op = region->first;
    while (op) {
        const WeftOp *previous = op->previous;
        if (lower(bufferizer, op)) {
            op = previous ? previous->next : region->first;
            continue;
        }
        for (size_t i = 0; i < op->region_count; i++) {
            visit(bufferizer, op->regions[i]);
        }
        op = op->next;
    }
}

static void bufferize(WeftPassRun *run, WeftFunction *function)
{
    Bufferizer bufferizer = {run->scratch, {.arena = run->scratch}};
    visit(&bufferizer, function->body);
}

const WeftPass weft_pass_bufferize = {
    .name = "bufferize",
    .summary = "Place arrays in buffers, and update them in place",
    .required = true,
    .run_on_function = bufferize,
};
