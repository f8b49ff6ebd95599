/* Futhark's rules of comparison: the count, types and shapes match, integers are equal, and floats
 * are within a tolerance. */
#include "driver/test/compare.h"

#include "backends/runtime/values.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const double relative_tolerance = 0.002;

typedef struct {
    WeftArena *arena;
    WfPort port;
    WfValue actual;
    WfValue expected;
} Comparison;

static const void *element_at(const WfPort *port, const WfValue *value, size_t index)
{
    return (const char *)wf_value_bytes(value, port->rank) + index * wf_type_size(port->type);
}

static bool is_real(WfType type)
{
    return type == WF_F32 || type == WF_F64;
}

static double real_at(const WfPort *port, const WfValue *value, size_t index)
{
    const void *element = element_at(port, value, index);
    return port->type == WF_F32 ? *(const float *)element : *(const double *)element;
}

/* In proportion to the largest finite element, or to 1 if that is more. */
static double tolerance_for(const WfPort *port, const WfValue *expected)
{
    double largest = 1;
    size_t count = is_real(port->type) ? wf_element_count(expected, port->rank) : 0;
    for (size_t i = 0; i < count; i++) {
        double size = fabs(real_at(port, expected, i));
        largest = isfinite(size) && size > largest ? size : largest;
    }
    return largest * relative_tolerance;
}

static bool elements_agree(const Comparison *comparison, size_t index, double tolerance)
{
    const WfPort *port = &comparison->port;
    if (!is_real(port->type)) {
        return memcmp(element_at(port, &comparison->actual, index),
                      element_at(port, &comparison->expected, index),
                      wf_type_size(port->type)) == 0;
    }
    double actual = real_at(port, &comparison->actual, index);
    double expected = real_at(port, &comparison->expected, index);
    return actual == expected || fabs(actual - expected) < tolerance ||
           (isnan(actual) && isnan(expected));
}

static const char *bracketed(WeftArena *arena, const int64_t *numbers, int count)
{
    WeftText text = {.arena = arena};
    for (int i = 0; i < count; i++) {
        weft_text_printf(&text, "[%" PRId64 "]", numbers[i]);
    }
    return weft_text_string(&text);
}

static const char *describe_element(const Comparison *comparison, size_t index)
{
    const WfPort *port = &comparison->port;
    char actual[WF_SCALAR_TEXT_SIZE];
    char expected[WF_SCALAR_TEXT_SIZE];
    wf_format_scalar(port->type, element_at(port, &comparison->actual, index), actual);
    wf_format_scalar(port->type, element_at(port, &comparison->expected, index), expected);
    int64_t indices[WF_MAX_RANK] = {0};
    for (int axis = port->rank - 1; axis >= 0; axis--) {
        indices[axis] = (int64_t)index % comparison->actual.extents[axis];
        index /= (size_t)comparison->actual.extents[axis];
    }
    return weft_format(comparison->arena, "expected %s%s%s, found %s", expected,
                       port->rank > 0 ? " at " : "",
                       bracketed(comparison->arena, indices, port->rank), actual);
}

/* `empty([]i32)` gives no sizes, which are read as zeros, and stands for any empty shape. */
static bool shapes_agree(const Comparison *comparison)
{
    static const int64_t zeros[WF_MAX_RANK] = {0};
    int rank = comparison->port.rank;
    size_t size = (size_t)rank * sizeof zeros[0];
    return memcmp(comparison->actual.extents, comparison->expected.extents, size) == 0 ||
           (memcmp(comparison->expected.extents, zeros, size) == 0 &&
            wf_element_count(&comparison->actual, rank) == 0);
}

static const char *compare_values(const Comparison *comparison)
{
    WeftArena *arena = comparison->arena;
    const WfPort *port = &comparison->port;
    if (!shapes_agree(comparison)) {
        return weft_format(arena, "expected the shape %s, found %s",
                           bracketed(arena, comparison->expected.extents, port->rank),
                           bracketed(arena, comparison->actual.extents, port->rank));
    }
    double tolerance = tolerance_for(port, &comparison->expected);
    size_t count = wf_element_count(&comparison->actual, port->rank);
    for (size_t i = 0; i < count; i++) {
        if (!elements_agree(comparison, i, tolerance)) {
            return describe_element(comparison, i);
        }
    }
    return NULL;
}

static const char *compare_next(WeftArena *arena, WfReader *actual, WfReader *expected)
{
    if (wf_reader_skip_space(actual) == EOF) {
        return "the test expects more results than there are";
    }
    if (wf_reader_skip_space(expected) == EOF) {
        return "there are more results than the test expects";
    }
    Comparison comparison = {.arena = arena};
    const WfPort *port = &comparison.port;
    if (!wf_read_any_binary_value(actual, &comparison.port, &comparison.actual)) {
        return "it is opaque, and so cannot be compared";
    }
    const char *difference = NULL;
    if (wf_read_value(expected, port->type, port->rank, &comparison.expected)) {
        difference = compare_values(&comparison);
    } else {
        char type[WF_TYPE_TEXT_SIZE];
        difference = weft_format(arena, "its type is %s, which the test's value does not have (%s)",
                                 wf_spell_type(port->type, port->rank, type), expected->message);
    }
    wf_release(comparison.actual.block);
    wf_release(comparison.expected.block);
    return difference;
}

const char *weft_compare_results(WeftArena *arena, const WeftText *actual, const WeftText *expected)
{
    WfReader results = wf_reader_of_memory(weft_text_string(actual), actual->length);
    WfReader wanted = wf_reader_of_memory(weft_text_string(expected), expected->length);
    wanted.rules = WF_NUMBERS_AS_LITERALS;
    const char *difference = NULL;
    int number = 0;
    while (!difference &&
           (wf_reader_skip_space(&results) != EOF || wf_reader_skip_space(&wanted) != EOF)) {
        difference = compare_next(arena, &results, &wanted);
        number++;
    }
    wf_return_spare_blocks();
    return difference ? weft_format(arena, "result %d: %s", number, difference) : NULL;
}
