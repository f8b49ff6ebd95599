/* Writing the lines of a C function, and keeping track of its variables. */
#include "backends/emitter.h"

#include <string.h>

WeftEmitter weft_c_emitter(WeftCFile *file, const WeftFunction *function)
{
    return (WeftEmitter){
        .file = file,
        .arena = file->arena,
        .function = function,
        .text = {.arena = file->arena},
        .expressions = {.arena = file->arena},
        .name_counts = {.arena = file->arena},
    };
}

const char *weft_c_format(WeftEmitter *emitter, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = weft_format_list(emitter->arena, format, arguments);
    va_end(arguments);
    return text;
}

void weft_c_line(WeftEmitter *emitter, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *line = weft_format_list(emitter->arena, format, arguments);
    va_end(arguments);
    if (line[0] == '}') {
        emitter->depth--;
    }
    WeftLineOrigin origin = {emitter->text.length, emitter->function, emitter->op};
    WEFT_PUSH(emitter->arena, &emitter->origins, origin);
    weft_text_printf(&emitter->text, "%*s%s\n", (int)emitter->depth * 4, "", line);
    if (line[strlen(line) - 1] == '{') {
        emitter->depth++;
    }
}

void weft_c_finish(WeftEmitter *emitter)
{
    WeftCFile *file = emitter->file;
    for (size_t i = 0; i < emitter->origins.count; i++) {
        WeftLineOrigin origin = emitter->origins.items[i];
        origin.offset += file->functions.length;
        WEFT_PUSH(file->arena, &file->origins, origin);
    }
    weft_text_append(&file->functions, weft_text_string(&emitter->text));
}

bool weft_c_is_constant_splat(const WeftValue *value)
{
    return weft_defined_by(value, WEFT_OP_SPLAT) && weft_is_constant(value->op->operands.items[0]);
}

const char *weft_c_value(WeftEmitter *emitter, const WeftValue *value)
{
    if (weft_is_constant(value)) {
        return weft_c_literal(emitter->arena, value->type, value->constant);
    }
    if (weft_c_is_constant_splat(value)) {
        return weft_c_vector_expression(emitter, value->op);
    }
    return weft_map_get(&emitter->expressions, value);
}

/* The emitter puts spaces round each infix operator, and none after a cast. */
const char *weft_c_parenthesized(WeftEmitter *emitter, const char *expression)
{
    bool loose = expression[0] == '-' || expression[0] == '!';
    int depth = 0;
    for (const char *next = expression; *next && !loose; next++) {
        depth += strchr("([{", *next) ? 1 : strchr(")]}", *next) ? -1 : 0;
        loose = *next == ' ' && depth == 0;
    }
    return loose ? weft_c_format(emitter, "(%s)", expression) : expression;
}

const char *weft_c_operand(WeftEmitter *emitter, const WeftValue *value)
{
    return weft_c_parenthesized(emitter, weft_c_value(emitter, value));
}

const char *weft_c_value_list(WeftEmitter *emitter, WeftValues values)
{
    WeftText list = {.arena = emitter->arena};
    for (size_t i = 0; i < values.count; i++) {
        weft_text_printf(&list, "%s%s", i > 0 ? ", " : "", weft_c_value(emitter, values.items[i]));
    }
    return weft_text_string(&list);
}

const char *weft_c_bind(WeftEmitter *emitter, const WeftValue *value)
{
    const char *fallback = weft_is_bulk(value->type) ? "array" : NULL;
    const char *name = weft_c_local_name(emitter, value->name ? value->name : fallback);
    weft_map_put(&emitter->expressions, value, name);
    return name;
}

const char *weft_c_declare(WeftEmitter *emitter, const WeftValue *value, const char *initializer)
{
    const char *name = weft_c_bind(emitter, value);
    const char *zero = weft_is_scalar(value->type) ? "0" : "{0}";
    weft_c_line(emitter, "%s %s = %s;", weft_c_type(emitter->file, value->type), name,
                initializer ? initializer : zero);
    return name;
}

void weft_c_silence_if_unused(WeftEmitter *emitter, const WeftValue *value)
{
    if (!value->first_use) {
        weft_c_line(emitter, "(void)%s;", weft_c_operand(emitter, value));
    }
}

void weft_c_close_with_failure(WeftEmitter *emitter)
{
    for (size_t i = 0; i < emitter->held.count; i++) {
        weft_c_line(emitter, "wf_abandon(%s.block);",
                    weft_c_value(emitter, emitter->held.items[i]));
    }
    weft_c_line(emitter, "return 1;");
    weft_c_line(emitter, "}");
}
