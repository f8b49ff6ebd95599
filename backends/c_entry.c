/* Joining entry points to the runtime's `main`, which reads and prints their values. */
#include "backends/emitter.h"

static const char *const runtime_types[WEFT_SCALAR_KIND_COUNT] = {
    "WF_BOOL", "WF_I8",  "WF_I16", "WF_I32", "WF_I64", "WF_U8",
    "WF_U16",  "WF_U32", "WF_U64", "WF_F32", "WF_F64",
};

/* The count and the table of ports, as a WfEntry lists them. */
static const char *emit_ports(WeftEmitter *emitter, const char *suffix, WeftPorts ports,
                              WeftTypes types)
{
    if (ports.count == 0) {
        return "0, NULL";
    }
    const char *table = weft_c_global_name(emitter->file, emitter->function->entry_name, suffix);
    weft_c_line(emitter, "static const WfPort %s[] = {", table);
    size_t value = 0;
    for (size_t i = 0; i < ports.count; i++) {
        WeftPort port = ports.items[i];
        const WeftType *type = port.opaque_type ? weft_scalar_type(WEFT_BOOL) : types.items[value];
        weft_c_line(emitter, "{%s, %s, %s, %zu},", weft_c_string(emitter->arena, port.name),
                    weft_c_string(emitter->arena, port.opaque_type),
                    runtime_types[(type->rank > 0 ? type->element : type)->kind], type->rank);
        value += port.value_count;
    }
    weft_c_line(emitter, "};\n");
    return weft_c_format(emitter, "%zu, %s", ports.count, table);
}

static const char *input_value(WeftEmitter *emitter, size_t port, const WeftType *type)
{
    if (type->rank == 0) {
        return weft_c_format(emitter, "inputs[%zu].scalar.as_%s", port,
                             weft_c_type_suffix(emitter->file, type));
    }
    WeftText extents = {.arena = emitter->arena};
    for (size_t axis = 0; axis < type->rank; axis++) {
        weft_text_printf(&extents, "%sinputs[%zu].extents[%zu]", axis > 0 ? ", " : "", port, axis);
    }
    return weft_c_format(emitter, "{inputs[%zu].block, inputs[%zu].elements, {%s}}", port, port,
                         weft_text_string(&extents));
}

static void emit_output(WeftEmitter *emitter, size_t port, size_t result)
{
    const WeftType *type = emitter->function->result_types.items[result];
    if (emitter->function->outputs.items[port].opaque_type) {
        weft_c_line(emitter, type->rank > 0 ? "wf_release(result%zu.block);" : "(void)result%zu;",
                    result);
    } else if (type->rank == 0) {
        weft_c_line(emitter, "outputs[%zu].scalar.as_%s = result%zu;", port,
                    weft_c_type_suffix(emitter->file, type), result);
    } else {
        weft_c_line(emitter, "outputs[%zu].block = result%zu.block;", port, result);
        weft_c_line(emitter, "outputs[%zu].elements = result%zu.at;", port, result);
        weft_c_line(emitter,
                    "memcpy(outputs[%zu].extents, result%zu.extent, sizeof result%zu.extent);",
                    port, result, result);
    }
}

static void emit_entry_call(WeftEmitter *emitter)
{
    WeftCFile *file = emitter->file;
    const WeftFunction *function = emitter->function;
    bool can_fail = weft_c_can_fail(file, function);
    bool direct = weft_c_returns_directly(file, function);
    WeftText arguments = {.arena = emitter->arena};
    weft_text_append(&arguments, can_fail ? ", error" : "");
    for (size_t i = 0; i < function->body->parameters.count; i++) {
        const WeftValue *parameter = function->body->parameters.items[i];
        weft_text_printf(
            &arguments, ", %s",
            weft_c_declare(emitter, parameter, input_value(emitter, i, parameter->type)));
    }
    for (size_t i = 0; i < function->result_types.count; i++) {
        weft_c_line(emitter, "%s result%zu = {0};",
                    weft_c_type(file, function->result_types.items[i]), i);
        if (!direct) {
            weft_text_printf(&arguments, ", &result%zu", i);
        }
    }
    weft_c_line(emitter, "%s%s(%s);",
                can_fail ? "int status = "
                : direct ? "result0 = "
                         : "",
                weft_c_function_name(file, function),
                arguments.length > 0 ? weft_text_string(&arguments) + 2 : "");
}

static const char *emit_runner(WeftEmitter *emitter)
{
    const WeftFunction *function = emitter->function;
    const char *name = weft_c_global_name(emitter->file, function->entry_name, "run");
    weft_c_line(
        emitter,
        "static int %s(WfError *error, const WfEntry *entry, WfValue *inputs, WfValue *outputs)",
        name);
    weft_c_line(emitter, "{");
    weft_c_line(emitter, "(void)error, (void)entry, (void)inputs, (void)outputs;");
    emit_entry_call(emitter);
    for (size_t i = 0; i < function->body->parameters.count; i++) {
        const WeftValue *parameter = function->body->parameters.items[i];
        if (parameter->type->rank > 0 && !parameter->owned) {
            weft_c_line(emitter, "wf_release(inputs[%zu].block);", i);
        }
    }
    if (weft_c_can_fail(emitter->file, function)) {
        weft_c_line(emitter, "if (status != 0) {");
        weft_c_close_with_failure(emitter);
    }
    size_t result = 0;
    for (size_t port = 0; port < function->outputs.count; port++) {
        for (size_t i = 0; i < function->outputs.items[port].value_count; i++) {
            emit_output(emitter, port, result++);
        }
    }
    weft_c_line(emitter, "return 0;");
    weft_c_line(emitter, "}\n");
    return name;
}

bool weft_c_is_runnable(const WeftFunction *function)
{
    for (size_t i = 0; i < function->inputs.count; i++) {
        if (function->inputs.items[i].opaque_type) {
            return false;
        }
    }
    return function->entry_name != NULL;
}

/* Emits what the entry point needs, and returns its row of the table. */
static const char *emit_entry(WeftCFile *file, const WeftFunction *function)
{
    WeftEmitter emitter = weft_c_emitter(file, function);
    WeftTypes parameter_types = {0};
    for (size_t i = 0; i < function->body->parameters.count; i++) {
        WEFT_PUSH(file->arena, &parameter_types, function->body->parameters.items[i]->type);
    }
    const char *inputs = emit_ports(&emitter, "inputs", function->inputs, parameter_types);
    const char *outputs =
        emit_ports(&emitter, "outputs", function->outputs, function->result_types);
    const char *runner = weft_c_is_runnable(function) ? emit_runner(&emitter) : "NULL";
    weft_c_finish(&emitter);
    return weft_format(file->arena, "        {%s, %s, %s, %s, NULL},\n",
                       weft_c_string(file->arena, function->entry_name), inputs, outputs, runner);
}

void weft_c_emit_main(WeftCFile *file, const WeftModule *module)
{
    WeftText rows = {.arena = file->arena};
    size_t count = 0;
    for (size_t i = 0; i < module->functions.count; i++) {
        if (module->functions.items[i]->entry_name) {
            weft_text_append(&rows, emit_entry(file, module->functions.items[i]));
            count++;
        }
    }
    weft_text_append(&file->functions, "int main(int argc, char **argv)\n{\n");
    if (count > 0) {
        weft_text_printf(&file->functions, "    static const WfEntry entries[] = {\n%s    };\n",
                         weft_text_string(&rows));
    }
    const char *call = weft_format(file->arena, "wf_main(argc, argv, %s, %zu)",
                                   count > 0 ? "entries" : "NULL", count);
    if (file->profiles) {
        weft_c_emit_profiled_call(file, call);
    } else {
        weft_text_printf(&file->functions, "    return %s;\n", call);
    }
    weft_text_append(&file->functions, "}\n");
}
