/* Putting the interpreter behind the runtime's `main`, so that it takes the same flags and reads
 * and prints the same forms as a compiled program. */
#include "driver/interpreter.h"

#include "backends/runtime/values.h"

#include <inttypes.h>
#include <string.h>

_Static_assert((int)WF_BOOL == (int)WEFT_BOOL && (int)WF_U8 == (int)WEFT_U8 &&
                   (int)WF_F64 == (int)WEFT_F64 && (int)WF_MAX_RANK == (int)WEFT_MAX_RANK,
               "the runtime and the IR number their types alike");

typedef struct {
    const WeftModule *module;
    const WeftFunction *function;
} Callee;

void weft_describe_outcome(WfError *error, WeftArena *arena, WeftRunOutcome outcome)
{
    WeftPosition position = outcome.position;
    error->position = position.source
                          ? weft_format(arena, "%s:%" PRIu32 ":%" PRIu32, position.source->path,
                                        position.line, position.column)
                          : NULL;
    snprintf(error->message, sizeof error->message, "%s%s",
             outcome.status == WEFT_RUN_UNDEFINED ? "undefined behaviour: " : "", outcome.message);
}

static bool export_result(WfError *error, const WfPort *port, const WeftDatum *datum,
                          WfValue *value)
{
    size_t size = wf_type_size(port->type);
    if (port->rank == 0) {
        memcpy(&value->scalar, datum->elements, size);
        return true;
    }
    memcpy(value->extents, datum->extents, sizeof value->extents);
    value->block = wf_allocate(error, NULL, size, port->rank, value->extents);
    if (!value->block) {
        return false;
    }
    value->elements = wf_elements(value->block);
    size_t count = wf_element_count(value, port->rank);
    if (count > 0) {
        memcpy(value->elements, datum->elements, count * size);
    }
    return true;
}

static bool export_results(WfError *error, const WfEntry *entry, const WeftDatum *results,
                           WfValue *outputs)
{
    const Callee *callee = entry->user_data;
    for (int i = 0; i < entry->output_count; i++) {
        const WfPort *port = &entry->outputs[i];
        if (!port->opaque_type && !export_result(error, port, results, &outputs[i])) {
            while (i-- > 0) {
                wf_release(outputs[i].block);
            }
            return false;
        }
        results += callee->function->outputs.items[i].value_count;
    }
    return true;
}

static int run_entry(WfError *error, const WfEntry *entry, WfValue *inputs, WfValue *outputs)
{
    const Callee *callee = entry->user_data;
    WeftArena *arena = weft_arena_create();
    WeftDatum *arguments = WEFT_NEW_ARRAY(arena, WeftDatum, (size_t)entry->input_count);
    WeftDatum *results = WEFT_NEW_ARRAY(arena, WeftDatum, callee->function->result_types.count);
    for (int i = 0; i < entry->input_count; i++) {
        memcpy(arguments[i].extents, inputs[i].extents, sizeof arguments[i].extents);
        arguments[i].elements = entry->inputs[i].rank == 0 ? &inputs[i].scalar : inputs[i].elements;
    }
    WeftRunOutcome outcome =
        weft_interpret(callee->module, callee->function, arguments, results, arena);
    bool succeeded = outcome.status == WEFT_RUN_FINISHED;
    if (succeeded) {
        succeeded = export_results(error, entry, results, outputs);
    } else {
        weft_describe_outcome(error, callee->module->context->arena, outcome);
    }
    for (int i = 0; i < entry->input_count; i++) {
        wf_release(inputs[i].block);
    }
    weft_arena_destroy(arena);
    return succeeded ? 0 : 1;
}

WfPort weft_port_of_type(const WeftType *type)
{
    const WeftType *scalar = type->rank > 0 ? type->element : type;
    return (WfPort){.type = (WfType)scalar->kind, .rank = (int)type->rank};
}

static const WfPort *convert_ports(WeftArena *arena, WeftPorts ports, WeftTypes types)
{
    WfPort *converted = WEFT_NEW_ARRAY(arena, WfPort, ports.count);
    size_t first_value = 0;
    for (size_t i = 0; i < ports.count; i++) {
        const WeftPort *port = &ports.items[i];
        if (!port->opaque_type && first_value < types.count) {
            converted[i] = weft_port_of_type(types.items[first_value]);
        }
        converted[i].name = port->name;
        converted[i].opaque_type = port->opaque_type;
        first_value += port->value_count;
    }
    return converted;
}

static WfEntry make_entry(const WeftModule *module, const WeftFunction *function)
{
    WeftArena *arena = module->context->arena;
    Callee *callee = WEFT_NEW(arena, Callee);
    *callee = (Callee){module, function};
    WeftTypes parameter_types = {0};
    for (size_t i = 0; i < function->body->parameters.count; i++) {
        WEFT_PUSH(arena, &parameter_types, function->body->parameters.items[i]->type);
    }
    return (WfEntry){
        .name = function->entry_name,
        .input_count = (int)function->inputs.count,
        .inputs = convert_ports(arena, function->inputs, parameter_types),
        .output_count = (int)function->outputs.count,
        .outputs = convert_ports(arena, function->outputs, function->result_types),
        .run = run_entry,
        .user_data = callee,
    };
}

int weft_interpret_main(const WeftModule *module, int argc, char **argv)
{
    WEFT_LIST(WfEntry) entries = {0};
    for (size_t i = 0; i < module->functions.count; i++) {
        const WeftFunction *function = module->functions.items[i];
        if (function->entry_name) {
            WEFT_PUSH(module->context->arena, &entries, make_entry(module, function));
        }
    }
    return wf_main(argc, argv, entries.items, (int)entries.count);
}
