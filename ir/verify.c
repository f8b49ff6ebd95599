/* The verifier's structural half: links, visibility, use lists, flags and attributes. It covers the
 * whole module before any op's types are looked at, so that the type rules can trust it. */
#include "ir/flag_table.h"
#include "ir/verifier.h"

typedef struct {
    bool visible;
    size_t use_count;
} Definition;

bool weft_verifier_fault(WeftVerifier *verifier, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *message = weft_format_list(verifier->scratch, format, arguments);
    va_end(arguments);
    const WeftFunction *function = verifier->function;
    const WeftOp *op = verifier->op;
    if (!op) {
        return weft_error(verifier->context, function->position, "function @%s: %s", function->name,
                          message);
    }
    return weft_error(verifier->context, op->position, "`%s` in @%s: %s",
                      weft_op_info(op->opcode)->spelling, function->name, message);
}

/* The values are the results of `op` or the parameters of `region`; the other of the two is NULL.
 */
static bool define(WeftVerifier *verifier, WeftValues values, const WeftOp *op,
                   const WeftRegion *region)
{
    const char *role = op ? "result" : "parameter";
    for (size_t i = 0; i < values.count; i++) {
        const WeftValue *value = values.items[i];
        if (!value || value->op != op || value->region != region || value->index != i) {
            return weft_verifier_fault(verifier, "%s %zu does not point back to its place", role,
                                       i);
        }
        if (value->owned && (op || region->owner)) {
            return weft_verifier_fault(
                verifier, "%s %zu is `owned`, which only a function's parameter may be", role, i);
        }
        if (!weft_verify_type(verifier, value->type)) {
            return false;
        }
        const WeftType *held = weft_is_bulk(value->type) ? value->type->element : value->type;
        if (verifier->module->counted && held->kind == WEFT_TUPLE) {
            return weft_verifier_fault(verifier,
                                       "tuples must be split before references are counted");
        }
        Definition *definition = WEFT_NEW(verifier->scratch, Definition);
        definition->visible = true;
        weft_map_put(&verifier->definitions, value, definition);
    }
    return true;
}

/* Every real use is known to be linked, so a list that is right has just so many entries. */
static bool lists_its_uses(const WeftValue *value, size_t use_count)
{
    const WeftUse *use = value->first_use;
    for (size_t seen = 0; seen < use_count; seen++) {
        if (!use || !use->user || use->index >= use->user->operands.count ||
            use->user->operands.items[use->index] != value) {
            return false;
        }
        use = use->next;
    }
    return !use;
}

static bool end_scope(WeftVerifier *verifier, WeftValues values, const char *role)
{
    for (size_t i = 0; i < values.count; i++) {
        Definition *definition = weft_map_get(&verifier->definitions, values.items[i]);
        definition->visible = false;
        if (!lists_its_uses(values.items[i], definition->use_count)) {
            return weft_verifier_fault(verifier,
                                       "the use list of %s %zu does not hold just its %zu uses",
                                       role, i, definition->use_count);
        }
    }
    return true;
}

static bool is_linked(const WeftOp *op, size_t index)
{
    const WeftUse *use = index < op->uses.count ? op->uses.items[index] : NULL;
    if (!use || use->user != op || use->index != index) {
        return false;
    }
    return (use->previous ? use->previous->next : op->operands.items[index]->first_use) == use;
}

static bool verify_operand(WeftVerifier *verifier, const WeftOp *op, size_t index)
{
    const WeftValue *value = op->operands.items[index];
    if (!value || !value->type) {
        return weft_verifier_fault(verifier, "operand %zu is missing", index);
    }
    if (weft_is_constant(value)) {
        return weft_is_scalar(value->type) ||
               weft_verifier_fault(verifier, "operand %zu is a constant but not a scalar", index);
    }
    Definition *definition = weft_map_get(&verifier->definitions, value);
    if (!definition || !definition->visible) {
        return weft_verifier_fault(
            verifier, "operand %zu (%s) is not defined earlier in this or an enclosing region",
            index, value->name ? value->name : "unnamed");
    }
    definition->use_count++;
    return is_linked(op, index) ||
           weft_verifier_fault(verifier, "operand %zu is not in its value's use list", index);
}

static bool verify_flags(WeftVerifier *verifier, const WeftOp *op)
{
    unsigned unknown = op->flags;
    for (const WeftFlagInfo *info = weft_flag_table; info->spelling; info++) {
        if ((op->flags & info->flag) && !info->allowed[op->opcode]) {
            return weft_verifier_fault(verifier, "it may not have the flag `%s`", info->spelling);
        }
        unknown &= ~(unsigned)info->flag;
    }
    return unknown == 0 || weft_verifier_fault(verifier, "unknown flags %#x", unknown);
}

static bool verify_attribute(WeftVerifier *verifier, const WeftOp *op)
{
    WeftAttribute attribute = weft_op_info(op->opcode)->attribute;
    if ((op->number != 0 && attribute != WEFT_ATTRIBUTE_NUMBER) ||
        (op->text && attribute != WEFT_ATTRIBUTE_TEXT) ||
        (op->callee && attribute != WEFT_ATTRIBUTE_CALLEE) ||
        (op->data.count != 0 && attribute != WEFT_ATTRIBUTE_DATA)) {
        return weft_verifier_fault(verifier, "it has an attribute that belongs to other ops");
    }
    if (attribute == WEFT_ATTRIBUTE_TEXT && !op->text) {
        return weft_verifier_fault(verifier, "its text is missing");
    }
    if (attribute == WEFT_ATTRIBUTE_CALLEE &&
        (!op->callee || weft_module_find(verifier->module, op->callee->name) != op->callee)) {
        return weft_verifier_fault(verifier, "its callee is not in the module");
    }
    return true;
}

static bool verify_counts(WeftVerifier *verifier, const WeftOp *op)
{
    const WeftOpInfo *info = weft_op_info(op->opcode);
    if (info->operand_count != WEFT_VARIADIC && op->operands.count != (size_t)info->operand_count) {
        return weft_verifier_fault(verifier, "expected %d operands, found %zu", info->operand_count,
                                   op->operands.count);
    }
    if (op->region_count != info->region_count) {
        return weft_verifier_fault(verifier, "expected %zu regions, found %zu", info->region_count,
                                   op->region_count);
    }
    return true;
}

static bool verify_region(WeftVerifier *verifier, const WeftRegion *region);

static bool verify_op(WeftVerifier *verifier, const WeftOp *op)
{
    verifier->op = op;
    if (verifier->module->counted && weft_needs_lowering(op->opcode)) {
        return weft_verifier_fault(verifier, "it must be lowered before references are counted");
    }
    if (!verify_counts(verifier, op) || !verify_flags(verifier, op) ||
        !verify_attribute(verifier, op)) {
        return false;
    }
    if (op->opcode == WEFT_OP_YIELD && op->next) {
        return weft_verifier_fault(verifier, "it is not the last op of its region");
    }
    for (size_t i = 0; i < op->operands.count; i++) {
        if (!verify_operand(verifier, op, i)) {
            return false;
        }
    }
    for (size_t i = 0; i < op->region_count; i++) {
        const WeftRegion *region = op->regions[i];
        if (!region || region->owner != op || region->function) {
            return weft_verifier_fault(verifier, "region %zu does not point back to it", i);
        }
        if (!verify_region(verifier, region)) {
            return false;
        }
    }
    return define(verifier, op->results, op, NULL);
}

static bool verify_chain(WeftVerifier *verifier, const WeftRegion *region)
{
    const WeftOp *previous = NULL;
    WEFT_EACH_OP (op, region) {
        if ((unsigned)op->opcode >= WEFT_OPCODE_COUNT) {
            return weft_verifier_fault(verifier, "it holds an op with an unknown opcode");
        }
        if (op->parent != region || op->previous != previous) {
            return weft_verifier_fault(verifier, "it holds a `%s` that is linked wrongly",
                                       weft_op_info(op->opcode)->spelling);
        }
        previous = op;
    }
    if (!previous || previous != region->last || previous->opcode != WEFT_OP_YIELD) {
        return weft_verifier_fault(verifier, "a region does not end with `yield`");
    }
    return true;
}

/* Faults are laid to the region's owner, which is the current op both on entry and on return. */
static bool verify_region(WeftVerifier *verifier, const WeftRegion *region)
{
    if (!verify_chain(verifier, region) || !define(verifier, region->parameters, NULL, region)) {
        return false;
    }
    WEFT_EACH_OP (op, region) {
        if (!verify_op(verifier, op)) {
            return false;
        }
    }
    WEFT_EACH_OP (op, region) {
        verifier->op = op;
        if (!end_scope(verifier, op->results, "result")) {
            return false;
        }
    }
    verifier->op = region->owner;
    return end_scope(verifier, region->parameters, "parameter");
}

static bool verify_structure(WeftVerifier *verifier, const WeftFunction *function)
{
    if (weft_module_find(verifier->module, function->name) != function) {
        return weft_verifier_fault(verifier, "the module does not know it by this name");
    }
    if (!function->body || function->body->function != function || function->body->owner) {
        return weft_verifier_fault(verifier, "its body does not point back to it");
    }
    for (size_t i = 0; i < function->result_types.count; i++) {
        if (!weft_verify_type(verifier, function->result_types.items[i])) {
            return false;
        }
    }
    return verify_region(verifier, function->body);
}

static bool verify_types(WeftVerifier *verifier, const WeftFunction *function)
{
    WEFT_EACH_NESTED_OP (op, function->body) {
        verifier->op = op;
        if (!weft_verify_op_types(verifier, op)) {
            return false;
        }
    }
    verifier->op = NULL;
    return weft_verify_function_types(verifier, function);
}

static bool each_function(const WeftModule *module,
                          bool (*verify)(WeftVerifier *verifier, const WeftFunction *function))
{
    bool sound = true;
    for (size_t i = 0; sound && i < module->functions.count; i++) {
        WeftArena *scratch = weft_arena_create();
        WeftVerifier verifier = {
            .module = module,
            .context = module->context,
            .scratch = scratch,
            .function = module->functions.items[i],
            .definitions = {.arena = scratch},
            .sound_types = {.arena = scratch},
        };
        sound = verify(&verifier, verifier.function);
        weft_arena_destroy(scratch);
    }
    return sound;
}

bool weft_verify(const WeftModule *module)
{
    return each_function(module, verify_structure) && each_function(module, verify_types);
}
