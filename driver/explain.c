/* Gathering the passes' remarks, adding the costs that the final IR still has, and printing them.
 */
#include "driver/explain.h"

#include "driver/compile.h"
#include "passes/analysis/loops.h"

#include <stdlib.h>
#include <string.h>

enum {
    JSON_VERSION = 1,
};

static const char *how_often(const WeftOp *op)
{
    for (const WeftOp *outer = op->parent->owner; outer; outer = outer->parent->owner) {
        if (weft_is_loop(outer)) {
            return "inside a loop";
        }
    }
    return weft_region_function(op->parent)->entry_name ? "once" : "in each call";
}

static const char *array_name(WeftArena *arena, const WeftOp *op)
{
    const WeftValue *buffer = op->results.items[0];
    if (buffer->name) {
        return weft_format(arena, "`%s`", buffer->name);
    }
    return weft_format(arena, "an array of %s", weft_type_name(arena, buffer->type->element));
}

static const char *without_holes(WeftArena *arena, const char *message)
{
    WeftText text = {.arena = arena};
    for (const char *hole = strstr(message, "{}"); hole; hole = strstr(message, "{}")) {
        weft_text_printf(&text, "%.*sN", (int)(hole - message), message);
        message = hole + 2;
    }
    weft_text_append(&text, message);
    return weft_text_string(&text);
}

/* What the op costs at run time, or NULL if that is not worth a remark. */
static const char *describe_cost(WeftArena *arena, const WeftOp *op)
{
    switch (op->opcode) {
    case WEFT_OP_CHECK_INDEX:
        return weft_format(arena, "checks an index, %s", how_often(op));
    case WEFT_OP_CHECK:
        return weft_format(arena, "checks for \"%s\", %s", without_holes(arena, op->text),
                           how_often(op));
    case WEFT_OP_ALLOC:
        return weft_format(arena, "allocates %s, %s", array_name(arena, op), how_often(op));
    case WEFT_OP_THAW:
        return op->flags & WEFT_FLAG_UNIQUE
                   ? "updates in place"
                   : "updates in place, after a copy if the array is shared";
    default:
        return NULL;
    }
}

static void add_remaining_costs(const WeftModule *module)
{
    WeftContext *context = module->context;
    for (size_t i = 0; i < module->functions.count; i++) {
        WEFT_EACH_NESTED_OP (op, module->functions.items[i]->body) {
            WeftRemark remark = {WEFT_REMARK_REMAINS, NULL, op->position,
                                 describe_cost(context->arena, op)};
            if (remark.message) {
                WEFT_PUSH(context->arena, &context->remarks, remark);
            }
        }
    }
}

typedef WEFT_LIST(const WeftRemark *) Remarks;

static const char *path_of(const WeftRemark *remark)
{
    return remark->position.source ? remark->position.source->path : "";
}

/* By place, and at one place in the order in which they were made. */
static int compare_remarks(const void *left, const void *right)
{
    const WeftRemark *a = *(const WeftRemark *const *)left;
    const WeftRemark *b = *(const WeftRemark *const *)right;
    if (strcmp(path_of(a), path_of(b)) != 0) {
        return strcmp(path_of(a), path_of(b));
    }
    if (a->position.line != b->position.line) {
        return a->position.line < b->position.line ? -1 : 1;
    }
    if (a->position.column != b->position.column) {
        return a->position.column < b->position.column ? -1 : 1;
    }
    return a < b ? -1 : a > b;
}

static const char *key_of(WeftContext *context, const WeftRemark *remark, const char *topic)
{
    return weft_intern(context, weft_format(context->arena, "%s:%u:%u %s", path_of(remark),
                                            (unsigned)remark->position.line,
                                            (unsigned)remark->position.column, topic));
}

/* One source loop becomes several: blocks of lanes, the rest, the joining of chunks. So a pass's
 * refusal counts only if it is its first at that place, and the pass did nothing there. */
static Remarks select_remarks(WeftContext *context)
{
    WeftMap seen = {.arena = context->arena};
    for (size_t i = 0; i < context->remarks.count; i++) {
        const WeftRemark *remark = &context->remarks.items[i];
        if (remark->kind == WEFT_REMARK_APPLIED) {
            weft_map_put(&seen, key_of(context, remark, remark->pass), remark);
        }
    }
    Remarks selected = {0};
    for (size_t i = 0; i < context->remarks.count; i++) {
        const WeftRemark *remark = &context->remarks.items[i];
        const char *key = key_of(
            context, remark, remark->kind == WEFT_REMARK_DECLINED ? remark->pass : remark->message);
        if (!weft_map_get(&seen, key)) {
            weft_map_put(&seen, key, remark);
            WEFT_PUSH(context->arena, &selected, remark);
        }
    }
    if (selected.count > 0) {
        qsort(selected.items, selected.count, sizeof *selected.items, compare_remarks);
    }
    return selected;
}

static void write_text(Remarks remarks, WeftText *output)
{
    static const char marks[] = {
        [WEFT_REMARK_APPLIED] = '+', [WEFT_REMARK_DECLINED] = '-', [WEFT_REMARK_REMAINS] = '.'};
    for (size_t i = 0; i < remarks.count; i++) {
        const WeftRemark *remark = remarks.items[i];
        WeftPosition position = remark->position;
        const WeftRemark *previous = i > 0 ? remarks.items[i - 1] : NULL;
        if (!previous || previous->position.source != position.source ||
            previous->position.line != position.line) {
            const char *line = weft_source_line(output->arena, position);
            weft_text_printf(output, "%s%s:%u:%s%s\n", previous ? "\n" : "", path_of(remark),
                             (unsigned)position.line, line ? " " : "", line ? line : "");
        }
        const char *place =
            weft_format(output->arena, "%u:%u", (unsigned)position.line, (unsigned)position.column);
        weft_text_printf(output, "  %c %-7s %s\n", marks[remark->kind], place, remark->message);
    }
    if (remarks.count == 0) {
        weft_text_append(output, "No loops, checks or allocations are left to explain.\n");
    }
}

static void write_json(Remarks remarks, WeftText *output)
{
    weft_text_printf(output, "{\"format\": \"weft-explain\", \"version\": %d, \"remarks\": [",
                     JSON_VERSION);
    for (size_t i = 0; i < remarks.count; i++) {
        const WeftRemark *remark = remarks.items[i];
        weft_text_printf(output, "%s\n  {", i > 0 ? "," : "");
        weft_append_position_json(output, remark->position);
        weft_text_printf(output,
                         ", \"kind\": \"%s\", \"pass\": ", weft_remark_kind_name(remark->kind));
        if (remark->pass) {
            weft_text_append_json(output, remark->pass);
        } else {
            weft_text_append(output, "null");
        }
        weft_text_append(output, ", \"message\": ");
        weft_text_append_json(output, remark->message);
        weft_text_append(output, "}");
    }
    weft_text_append(output, "\n]}\n");
}

static int explain_job(WeftJob *job)
{
    job->context->wants_remarks = true;
    WeftExit status = weft_job_compile(job);
    if (status) {
        return status;
    }
    add_remaining_costs(job->module);
    WeftText text = {.arena = job->context->arena};
    (job->session->options.json ? write_json : write_text)(select_remarks(job->context), &text);
    weft_flush_messages(job->session);
    return weft_print(job->session, &text);
}

int weft_explain_command(WeftSession *session)
{
    return weft_with_job(session, explain_job);
}
