/* Computing, comparing and showing answers. */
#include "tools/opt/answer.h"

#include "backends/runtime/values.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    CHARACTERS_SHOWN = 400,
};

/* Passes may regroup sums and fuse multiply-adds. The relative part is of a result's largest
 * element, and the absolute part is for terms that cancel. The rule of `weft test` would not do
 * here, as it hides any change below 0.002. */
static const struct {
    double relative;
    double absolute;
} tolerances[] = {[WF_F32] = {1e-3, 1e-6}, [WF_F64] = {1e-9, 1e-14}};

WeftAnswer weft_answer_compute(const WeftModule *module, const WeftFunction *entry,
                               const WeftDatum *arguments)
{
    WeftArena *arena = weft_arena_create();
    size_t count = entry->result_types.count;
    WeftDatum *results = WEFT_NEW_ARRAY(arena, WeftDatum, count);
    WeftAnswer answer = {
        .arena = arena,
        .outcome = weft_interpret(module, entry, arguments, results, arena),
        .ports = WEFT_NEW_ARRAY(arena, WfPort, count),
        .values = WEFT_NEW_ARRAY(arena, WfValue, count),
    };
    answer.count = answer.outcome.status == WEFT_RUN_FINISHED ? count : 0;
    for (size_t i = 0; i < answer.count; i++) {
        WfValue *value = &answer.values[i];
        answer.ports[i] = weft_port_of_type(entry->result_types.items[i]);
        value->elements = results[i].elements;
        memcpy(value->extents, results[i].extents, sizeof value->extents);
        if (answer.ports[i].rank == 0) {
            memcpy(&value->scalar, results[i].elements, wf_type_size(answer.ports[i].type));
        }
    }
    return answer;
}

void weft_answer_free(WeftAnswer *answer)
{
    weft_arena_destroy(answer->arena);
}

static const void *element_at(WfPort port, const WfValue *value, size_t index)
{
    return (const char *)value->elements + index * wf_type_size(port.type);
}

static double real_at(WfPort port, const WfValue *value, size_t index)
{
    const void *element = element_at(port, value, index);
    return port.type == WF_F32 ? *(const float *)element : *(const double *)element;
}

static double tolerance_for(WfPort port, const WfValue *value)
{
    double largest = 0;
    size_t count = wf_element_count(value, port.rank);
    for (size_t i = 0; i < count; i++) {
        double size = fabs(real_at(port, value, i));
        largest = isfinite(size) && size > largest ? size : largest;
    }
    return largest * tolerances[port.type].relative + tolerances[port.type].absolute;
}

static const char *describe_element(WeftArena *arena, WfPort port, const WfValue *before,
                                    const WfValue *after, size_t index)
{
    char old_text[WF_SCALAR_TEXT_SIZE];
    char new_text[WF_SCALAR_TEXT_SIZE];
    wf_format_scalar(port.type, element_at(port, before, index), old_text);
    wf_format_scalar(port.type, element_at(port, after, index), new_text);
    const char *indices = "";
    for (int axis = port.rank - 1; axis >= 0; axis--) {
        size_t extent = (size_t)before->extents[axis];
        indices = weft_format(arena, "[%zu]%s", index % extent, indices);
        index /= extent;
    }
    return weft_format(arena, "%s%s%swas %s, and is %s", *indices ? "at " : "", indices,
                       *indices ? " " : "", old_text, new_text);
}

/* The two have the same type and shape. */
static WeftAnswerChange compare_elements(WeftArena *arena, WfPort port, const WfValue *before,
                                         const WfValue *after)
{
    WeftAnswerChange change = {0};
    bool is_real = port.type == WF_F32 || port.type == WF_F64;
    double tolerance = is_real ? tolerance_for(port, before) : 0;
    size_t count = wf_element_count(before, port.rank);
    size_t size = wf_type_size(port.type);
    for (size_t i = 0; i < count && !change.difference; i++) {
        if (memcmp(element_at(port, before, i), element_at(port, after, i), size) == 0 ||
            (is_real && isnan(real_at(port, before, i)) && isnan(real_at(port, after, i)))) {
            continue;
        }
        if (is_real && fabs(real_at(port, before, i) - real_at(port, after, i)) <= tolerance) {
            change.rounds_differently = true;
        } else {
            change.difference = describe_element(arena, port, before, after, i);
        }
    }
    return change;
}

static WeftAnswerChange compare_result(WeftArena *arena, const WeftAnswer *before,
                                       const WeftAnswer *after, size_t index)
{
    WfPort port = before->ports[index];
    const WfValue *old_value = &before->values[index];
    const WfValue *new_value = &after->values[index];
    if (port.type != after->ports[index].type || port.rank != after->ports[index].rank) {
        return (WeftAnswerChange){.difference = "has another type"};
    }
    if (memcmp(old_value->extents, new_value->extents, (size_t)port.rank * sizeof(int64_t)) != 0) {
        return (WeftAnswerChange){.difference = "has another shape"};
    }
    return compare_elements(arena, port, old_value, new_value);
}

/* Undefined behaviour is worded after the op that meets it, which passes replace; so its wording
 * is not compared. */
static const char *compare_outcomes(WeftArena *arena, WeftRunOutcome before, WeftRunOutcome after)
{
    static const char *const verbs[] = {
        [WEFT_RUN_FINISHED] = "finishes",
        [WEFT_RUN_FAILED] = "fails",
        [WEFT_RUN_UNDEFINED] = "has undefined behaviour",
    };
    if (before.status != after.status) {
        return weft_format(arena, "the program now %s", verbs[after.status]);
    }
    bool differs = after.status == WEFT_RUN_FAILED && strcmp(before.message, after.message) != 0;
    return differs ? "the program fails in another way" : NULL;
}

WeftAnswerChange weft_answer_compare(WeftArena *arena, const WeftAnswer *before,
                                     const WeftAnswer *after)
{
    WeftAnswerChange change = {compare_outcomes(arena, before->outcome, after->outcome), false};
    if (!change.difference && before->count != after->count) {
        change.difference = "there is another number of results";
    }
    for (size_t i = 0; i < before->count && !change.difference; i++) {
        WeftAnswerChange own = compare_result(arena, before, after, i);
        change.rounds_differently = change.rounds_differently || own.rounds_differently;
        if (own.difference) {
            change.difference = weft_format(arena, "result %zu %s", i + 1, own.difference);
        }
    }
    return change;
}

static void show_value(const WfPort *port, const WfValue *value, WeftText *output)
{
    /* Writes past the end of the buffer are dropped, and its last byte stays zero. */
    char text[CHARACTERS_SHOWN + 1] = "";
    FILE *stream = fmemopen(text, CHARACTERS_SHOWN, "w");
    if (stream) {
        wf_write_text_value(stream, port, value);
        fclose(stream);
    }
    weft_text_printf(output, "  %s%s", text, strchr(text, '\n') ? "" : "...\n");
}

void weft_answer_show(const WeftAnswer *answer, const char *heading, WeftText *output)
{
    weft_text_printf(output, "%s\n", heading);
    if (answer->outcome.status != WEFT_RUN_FINISHED) {
        WfError error = {0};
        weft_describe_outcome(&error, answer->arena, answer->outcome);
        weft_text_printf(output, "  %s%serror: %s\n", error.position ? error.position : "",
                         error.position ? ": " : "", error.message);
    }
    for (size_t i = 0; i < answer->count; i++) {
        show_value(&answer->ports[i], &answer->values[i], output);
    }
}
