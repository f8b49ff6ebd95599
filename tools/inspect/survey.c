/* Finding a module's loops, allocations and calls, and counting its ops. */
#include "tools/inspect/survey.h"

/* How many ops deep a bound or an extent is spelled out, before values go by their numbers. */
enum {
    FORMULA_DEPTH = 4,
};

typedef struct {
    WeftArena *arena;
    Survey *survey;
    FunctionSurvey *function;
    WeftMap called;
} Surveyor;

static const char *infix_of(const WeftOp *op)
{
    switch (op->opcode) {
    case WEFT_OP_ADD:
        return "+";
    case WEFT_OP_SUB:
        return "-";
    case WEFT_OP_MUL:
        return "*";
    case WEFT_OP_DIV:
    case WEFT_OP_FLOOR_DIV:
        return "/";
    case WEFT_OP_SHL:
        return "<<";
    case WEFT_OP_SHR:
        return ">>";
    default:
        return NULL;
    }
}

static const char *extent_formula(const Surveyor *surveyor, const WeftValue *array, size_t axis)
{
    return weft_format(surveyor->arena, "dim[%zu](%s)", axis,
                       inspect_spell_value(&surveyor->survey->listing, array));
}

/* A value that has no name means little, so it is shown as the arithmetic that gives it. */
static const char *formula(const Surveyor *surveyor, const WeftValue *value, int depth,
                           bool is_operand)
{
    const WeftOp *op = value->name || depth == 0 ? NULL : value->op;
    if (op && op->opcode == WEFT_OP_CONVERT && weft_is_integer(op->operands.items[0]->type) &&
        weft_convert_keeps_value(op)) {
        return formula(surveyor, op->operands.items[0], depth, is_operand);
    }
    if (op && op->opcode == WEFT_OP_DIM) {
        return extent_formula(surveyor, op->operands.items[0], op->number);
    }
    if (!op || !(infix_of(op) || op->opcode == WEFT_OP_MIN || op->opcode == WEFT_OP_MAX)) {
        return inspect_spell_value(&surveyor->survey->listing, value);
    }
    const char *infix = infix_of(op);
    const char *left = formula(surveyor, op->operands.items[0], depth - 1, infix != NULL);
    const char *right = formula(surveyor, op->operands.items[1], depth - 1, infix != NULL);
    if (infix) {
        return weft_format(surveyor->arena, is_operand ? "(%s %s %s)" : "%s %s %s", left, infix,
                           right);
    }
    return weft_format(surveyor->arena, "%s(%s, %s)", weft_op_info(op->opcode)->spelling, left,
                       right);
}

static Quantity quantity_of(const Surveyor *surveyor, const WeftValue *value)
{
    return (Quantity){formula(surveyor, value, FORMULA_DEPTH, false),
                      weft_is_constant(value) ? value : NULL};
}

static void note_lanes(Loop *loop, WeftValues values)
{
    for (size_t i = 0; i < values.count; i++) {
        const WeftType *type = values.items[i]->type;
        if (type->kind == WEFT_VECTOR && type->lanes > loop->lanes) {
            loop->lanes = type->lanes;
        }
    }
}

/* Gives the nesting of what is inside it. */
static Nesting add_loop(Surveyor *surveyor, const WeftOp *op, Nesting nesting)
{
    Loop loop = {.op = op, .nesting = nesting, .lanes = 1};
    WeftValues parameters = op->regions[0]->parameters;
    for (size_t i = 0; i < parameters.count; i++) {
        WeftValue *begin = NULL;
        WeftValue *end = NULL;
        if (weft_index_range(parameters.items[i], &begin, &end)) {
            Range range = {quantity_of(surveyor, begin), quantity_of(surveyor, end)};
            WEFT_PUSH(surveyor->arena, &loop.ranges, range);
        }
    }
    note_lanes(&loop, parameters);
    WEFT_PUSH(surveyor->arena, &surveyor->function->loops, loop);
    return (Nesting){nesting.depth + 1, surveyor->function->loops.count - 1};
}

static bool copies_if_shared(const WeftOp *op)
{
    return op->opcode == WEFT_OP_UPDATE || op->opcode == WEFT_OP_SCATTER ||
           (op->opcode == WEFT_OP_THAW && !(op->flags & WEFT_FLAG_UNIQUE));
}

static bool makes_storage(const WeftOp *op)
{
    return op->opcode == WEFT_OP_ALLOC || op->opcode == WEFT_OP_GENERATE ||
           op->opcode == WEFT_OP_SCAN || op->opcode == WEFT_OP_FILTER ||
           op->opcode == WEFT_OP_ARRAY;
}

static void add_allocation(Surveyor *surveyor, WeftValue *value, Nesting nesting)
{
    Allocation allocation = {
        .value = value,
        .nesting = nesting,
        .only_if_shared = copies_if_shared(value->op),
    };
    for (size_t axis = 0; axis < value->type->rank; axis++) {
        WeftExtent extent = weft_trace_extent(value, axis);
        Quantity quantity =
            extent.value ? quantity_of(surveyor, extent.value)
                         : (Quantity){.text = extent_formula(surveyor, extent.array, extent.axis)};
        WEFT_PUSH(surveyor->arena, &allocation.extents, quantity);
    }
    WEFT_PUSH(surveyor->arena, &surveyor->function->allocations, allocation);
}

static void count_op(OpCounts *counts, const WeftOp *op)
{
    counts->total++;
    counts->by_opcode[op->opcode]++;
}

static void survey_op(Surveyor *surveyor, const WeftOp *op, Nesting nesting)
{
    FunctionSurvey *function = surveyor->function;
    count_op(&function->ops, op);
    count_op(&surveyor->survey->ops, op);
    if (op->callee && !weft_map_get(&surveyor->called, op->callee)) {
        weft_map_put(&surveyor->called, op->callee, op);
        WEFT_PUSH(surveyor->arena, &function->callees, op->callee);
    }
    if (makes_storage(op) || copies_if_shared(op)) {
        for (size_t i = 0; i < op->results.count; i++) {
            add_allocation(surveyor, op->results.items[i], nesting);
        }
    }
    bool moves_vectors = op->opcode == WEFT_OP_LOAD_LANES || op->opcode == WEFT_OP_STORE_LANES;
    if (moves_vectors && nesting.depth > 0) {
        note_lanes(&function->loops.items[nesting.loop], op->operands);
        note_lanes(&function->loops.items[nesting.loop], op->results);
    }
}

static void survey_region(Surveyor *surveyor, const WeftRegion *region, Nesting nesting)
{
    WEFT_EACH_OP (op, region) {
        survey_op(surveyor, op, nesting);
        bool is_loop = weft_opcode_has(op->opcode, WEFT_TRAIT_REPEATS);
        Nesting inside = is_loop ? add_loop(surveyor, op, nesting) : nesting;
        for (size_t i = 0; i < op->region_count; i++) {
            survey_region(surveyor, op->regions[i], inside);
        }
    }
}

Survey inspect_survey(WeftArena *arena, const WeftModule *module, const char *path,
                      WeftStrings passes)
{
    Survey survey = {.path = path, .passes = passes, .listing = inspect_list_ir(arena, module)};
    for (size_t i = 0; i < module->functions.count; i++) {
        FunctionSurvey function = {.function = module->functions.items[i]};
        Surveyor surveyor = {arena, &survey, &function, {.arena = arena}};
        survey_region(&surveyor, function.function->body, (Nesting){0});
        WEFT_PUSH(arena, &survey.functions, function);
    }
    return survey;
}
