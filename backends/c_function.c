/* The C functions that IR functions become, and how they are called. */
#include "backends/emitter.h"

/* Running out of memory is a failure too. */
bool weft_c_can_fail(WeftCFile *file, const WeftFunction *function)
{
    unsigned effects = weft_function_effects(&file->effects, function);
    return (effects & (WEFT_TRAIT_FAILS | WEFT_TRAIT_ALLOCATES)) != 0;
}

bool weft_c_returns_directly(WeftCFile *file, const WeftFunction *function)
{
    return function->result_types.count == 1 && !weft_c_can_fail(file, function);
}

/* A function on vectors is a piece of a hot loop, and too large for a C compiler to inline unasked.
 */
static const char *linkage_of(const WeftFunction *function)
{
    WeftTypes results = function->result_types;
    return results.count > 0 && results.items[0]->kind == WEFT_VECTOR ? "WF_INLINE" : "static";
}

static const char *signature_of(WeftEmitter *emitter)
{
    WeftCFile *file = emitter->file;
    const WeftFunction *function = emitter->function;
    WeftText list = {.arena = emitter->arena};
    const char *returned = "void";
    if (weft_c_can_fail(file, function)) {
        returned = "int";
        weft_text_append(&list, ", WfError *error");
    }
    for (size_t i = 0; i < function->body->parameters.count; i++) {
        const WeftValue *parameter = function->body->parameters.items[i];
        weft_text_printf(&list, ", %s %s", weft_c_type(file, parameter->type),
                         weft_c_bind(emitter, parameter));
    }
    for (size_t i = 0; i < function->result_types.count; i++) {
        const char *type = weft_c_type(file, function->result_types.items[i]);
        if (weft_c_returns_directly(file, function)) {
            returned = type;
        } else {
            weft_text_printf(&list, ", %s *result%zu", type, i);
        }
    }
    return weft_c_format(emitter, "%s %s %s(%s)", linkage_of(function), returned,
                         weft_c_function_name(file, function),
                         list.length == 0 ? "void" : weft_text_string(&list) + 2);
}

void weft_c_emit_prototype(WeftCFile *file, const WeftFunction *function)
{
    WeftEmitter emitter = weft_c_emitter(file, function);
    weft_text_printf(&file->functions, "%s;\n", signature_of(&emitter));
}

static void emit_return(WeftEmitter *emitter)
{
    WeftValues results = weft_region_results(emitter->function->body);
    if (weft_c_returns_directly(emitter->file, emitter->function)) {
        weft_c_line(emitter, "return %s;", weft_c_value(emitter, results.items[0]));
        return;
    }
    for (size_t i = 0; i < results.count; i++) {
        weft_c_line(emitter, "*result%zu = %s;", i, weft_c_value(emitter, results.items[i]));
    }
    if (weft_c_can_fail(emitter->file, emitter->function)) {
        weft_c_line(emitter, "(void)error;");
        weft_c_line(emitter, "return 0;");
    }
}

void weft_c_emit_function(WeftCFile *file, const WeftFunction *function)
{
    WeftEmitter emitter = weft_c_emitter(file, function);
    weft_c_line(&emitter, "%s", signature_of(&emitter));
    weft_c_line(&emitter, "{");
    for (size_t i = 0; i < function->body->parameters.count; i++) {
        weft_c_silence_if_unused(&emitter, function->body->parameters.items[i]);
    }
    weft_c_emit_body(&emitter, function->body);
    emit_return(&emitter);
    weft_c_line(&emitter, "}\n");
    weft_c_finish(&emitter);
}
