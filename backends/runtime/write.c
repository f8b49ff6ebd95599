/* Writing values, as text and in the binary form. */
#include "platform.h"

#include "values.h"

#include <string.h>

enum {
    WF_OUTPUT_BUFFER_SIZE = 1 << 16,
    /* An element, a separator and the brackets on both sides. */
    WF_LONGEST_ITEM = WF_SCALAR_TEXT_SIZE + 2 + 2 * WF_MAX_RANK
};

/* Steps to the next element's indices, and gives the number of rows that end on the way. */
static int wf_step_indices(int64_t *indices, const int64_t *extents, int rank)
{
    int ended = 0;
    for (int axis = rank - 1; axis >= 0 && ++indices[axis] == extents[axis]; axis--) {
        indices[axis] = 0;
        ended++;
    }
    return ended;
}

static void wf_write_text_elements(FILE *file, const WfPort *port, const WfValue *value)
{
    char buffer[WF_OUTPUT_BUFFER_SIZE];
    size_t length = 0;
    int64_t indices[WF_MAX_RANK] = {0};
    const char *element = wf_value_bytes(value, port->rank);
    const size_t size = wf_type_size(port->type);
    int brackets = port->rank;
    for (size_t left = wf_element_count(value, port->rank); left > 0; left--, element += size) {
        for (int i = 0; i < brackets; i++) {
            buffer[length++] = '[';
        }
        length += wf_format_scalar(port->type, element, buffer + length);
        brackets = wf_step_indices(indices, value->extents, port->rank);
        for (int i = 0; i < brackets; i++) {
            buffer[length++] = ']';
        }
        if (left > 1) {
            buffer[length++] = ',';
            buffer[length++] = ' ';
        }
        if (left == 1 || length > sizeof buffer - WF_LONGEST_ITEM) {
            if (fwrite(buffer, 1, length, file) != length) {
                return;
            }
            length = 0;
        }
    }
}

void wf_write_text_value(FILE *file, const WfPort *port, const WfValue *value)
{
    char row_type[WF_TYPE_TEXT_SIZE];
    if (port->opaque_type) {
        fprintf(file, "#<opaque %s>", port->opaque_type);
    } else if (wf_element_count(value, port->rank) == 0) {
        fprintf(file, "empty(%s)", wf_spell_type(port->type, port->rank - 1, row_type));
    } else {
        wf_write_text_elements(file, port, value);
    }
    fputc('\n', file);
}

static void wf_write_binary_elements(FILE *file, const void *elements, size_t size, size_t count)
{
    char buffer[WF_OUTPUT_BUFFER_SIZE];
    const char *next = elements;
    while (count > 0 && !ferror(file)) {
        const size_t taken = count < sizeof buffer / size ? count : sizeof buffer / size;
        memcpy(buffer, next, taken * size);
        wf_order_bytes(buffer, size, taken);
        fwrite(buffer, size, taken, file);
        next += taken * size;
        count -= taken;
    }
}

void wf_write_binary_value(FILE *file, const WfPort *port, const WfValue *value)
{
    if (port->opaque_type) {
        wf_write_text_value(file, port, value);
        return;
    }
    fprintf(file, "b%c%c%4s", WF_BINARY_VERSION, port->rank, wf_type_name(port->type));
    wf_write_binary_elements(file, value->extents, sizeof value->extents[0], (size_t)port->rank);
    wf_write_binary_elements(file, wf_value_bytes(value, port->rank), wf_type_size(port->type),
                             wf_element_count(value, port->rank));
    fputc('\n', file);
}
