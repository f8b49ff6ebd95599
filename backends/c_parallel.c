/* A parallel loop in C: its body becomes a function over a range, which the backend's runtime
 * shares out, and the values that it uses travel in a struct. */
#include "backends/emitter.h"

static WeftValues find_captured(WeftEmitter *emitter, const WeftOp *loop)
{
    WeftValues captured = {0};
    WeftValues used = weft_captured_values(emitter->arena, loop);
    for (size_t i = 0; i < used.count; i++) {
        if (!weft_c_is_constant_splat(used.items[i])) {
            WEFT_PUSH(emitter->arena, &captured, used.items[i]);
        }
    }
    return captured;
}

static void emit_struct(WeftEmitter *task, const char *name, WeftValues captured)
{
    weft_c_line(task, "struct %s {", name);
    for (size_t i = 0; i < captured.count; i++) {
        const WeftValue *value = captured.items[i];
        weft_c_line(task, "%s %s;", weft_c_type(task->file, value->type), weft_c_bind(task, value));
    }
    if (captured.count == 0) {
        weft_c_line(task, "char nothing;");
    }
    weft_c_line(task, "};\n");
}

static void emit_unpacking(WeftEmitter *task, const char *name, WeftValues captured)
{
    weft_c_line(task, "const struct %s *outer = captured;", name);
    for (size_t i = 0; i < captured.count; i++) {
        const WeftValue *value = captured.items[i];
        const char *variable = weft_c_value(task, value);
        weft_c_line(task, "%s %s = outer->%s;", weft_c_type(task->file, value->type), variable,
                    variable);
        if (weft_is_bulk(value->type)) {
            /* The caller keeps it alive, so the threads need not count it. */
            weft_c_line(task, "%s.block = NULL;", variable);
        }
    }
    weft_c_line(task, "(void)error;");
    weft_c_line(task, "(void)outer;");
}

static void emit_task(WeftEmitter *emitter, const WeftOp *loop, const char *name,
                      WeftValues captured)
{
    WeftEmitter task = weft_c_emitter(emitter->file, emitter->function);
    task.op = loop;
    emit_struct(&task, name, captured);
    weft_c_line(&task,
                "static int %s(WfError *error, const void *captured, int64_t begin, int64_t end)",
                name);
    weft_c_line(&task, "{");
    emit_unpacking(&task, name, captured);
    weft_c_emit_counted_loop(&task, loop, "begin", "end");
    weft_c_line(&task, "return 0;");
    weft_c_line(&task, "}\n");
    weft_c_finish(&task);
}

void weft_c_emit_parallel(WeftEmitter *emitter, const WeftOp *loop)
{
    const char *suffix = weft_c_format(emitter, "line_%u_task", (unsigned)loop->position.line);
    const char *name = weft_c_global_name(emitter->file, emitter->function->name, suffix);
    WeftValues captured = find_captured(emitter, loop);
    emit_task(emitter, loop, name, captured);
    const char *variable = weft_c_local_name(emitter, "captured");
    weft_c_line(emitter, "struct %s %s = {%s};", name, variable,
                captured.count == 0 ? "0" : weft_c_value_list(emitter, captured));
    const char *arguments = weft_c_format(emitter, "%s, &%s, %s", name, variable,
                                          weft_c_value_list(emitter, loop->operands));
    if (weft_c_can_fail(emitter->file, emitter->function)) {
        weft_c_line(emitter, "if (wf_parallel(error, %s)) {", arguments);
        weft_c_close_with_failure(emitter);
    } else {
        weft_c_line(emitter, "wf_parallel(&(WfError){0}, %s);", arguments);
    }
}
