/* Reading values in the binary form, and telling it from text.
 *   value = "b" version:u8 rank:u8 type:4*ascii extent:u64*rank elements */
#include "platform.h"

#include "values.h"

#include <string.h>

enum {
    WF_BINARY_TYPE_LENGTH = 4,
    WF_BINARY_HEAD_LENGTH = 3 + WF_BINARY_TYPE_LENGTH
};

static bool wf_read_bytes(WfReader *reader, WfInputPlace place, void *destination, size_t count)
{
    unsigned char *next = destination;
    while (count > 0) {
        if (!wf_reader_fill(reader, 1)) {
            return wf_reader_fail(reader, place, "the input ends inside a binary value");
        }
        const size_t held = (size_t)(reader->end - reader->next);
        const size_t taken = held < count ? held : count;
        memcpy(next, reader->next, taken);
        reader->next += taken;
        next += taken;
        count -= taken;
    }
    return true;
}

static bool wf_read_binary_head(WfReader *reader, WfInputPlace place, WfPort *port)
{
    unsigned char head[WF_BINARY_HEAD_LENGTH + 1] = {0};
    if (!wf_read_bytes(reader, place, head, WF_BINARY_HEAD_LENGTH)) {
        return false;
    }
    if (head[1] != WF_BINARY_VERSION) {
        return wf_reader_fail(reader, place,
                              "expected version %d of the binary form, found version %d",
                              WF_BINARY_VERSION, head[1]);
    }
    port->rank = head[2];
    if (port->rank > WF_MAX_RANK) {
        return wf_reader_fail(reader, place, "expected a rank of at most %d, found %d", WF_MAX_RANK,
                              port->rank);
    }
    const char *name = (const char *)head + WF_BINARY_HEAD_LENGTH - WF_BINARY_TYPE_LENGTH;
    if (!wf_find_type(name + strspn(name, " "), &port->type)) {
        return wf_reader_fail(reader, place, "the binary value has an unknown element type");
    }
    return true;
}

static bool wf_read_binary_elements(WfReader *reader, WfInputPlace place, WfType type,
                                    void *elements, size_t count)
{
    if (!wf_read_bytes(reader, place, elements, count * wf_type_size(type))) {
        return false;
    }
    wf_order_bytes(elements, wf_type_size(type), count);
    for (size_t i = 0; type == WF_BOOL && i < count; i++) {
        const int byte = ((const unsigned char *)elements)[i];
        if (byte > 1) {
            return wf_reader_fail(reader, place, "expected 0 or 1 for a bool, found %d", byte);
        }
    }
    return true;
}

static bool wf_read_binary_body(WfReader *reader, WfInputPlace place, const WfPort *port,
                                WfValue *value)
{
    if (port->rank == 0) {
        return wf_read_binary_elements(reader, place, port->type, &value->scalar, 1);
    }
    if (!wf_read_binary_elements(reader, place, WF_I64, value->extents, (size_t)port->rank)) {
        return false;
    }
    WfError error;
    WfBlock *block =
        wf_allocate(&error, NULL, wf_type_size(port->type), port->rank, value->extents);
    if (!block) {
        return wf_reader_fail(reader, place, "%s", error.message);
    }
    if (!wf_read_binary_elements(reader, place, port->type, wf_elements(block),
                                 wf_element_count(value, port->rank))) {
        wf_release(block);
        return false;
    }
    value->block = block;
    value->elements = wf_elements(block);
    return true;
}

bool wf_read_any_binary_value(WfReader *reader, WfPort *port, WfValue *value)
{
    memset(value, 0, sizeof *value);
    const int first = wf_reader_skip_space(reader);
    const WfInputPlace place = wf_reader_place(reader);
    if (first != 'b') {
        return wf_reader_fail(reader, place, "expected a binary value");
    }
    return wf_read_binary_head(reader, place, port) &&
           wf_read_binary_body(reader, place, port, value);
}

bool wf_read_value(WfReader *reader, WfType type, int rank, WfValue *value)
{
    memset(value, 0, sizeof *value);
    /* A word that starts with b is bad text, and is reported as that. */
    if (wf_reader_skip_space(reader) != 'b' || !wf_reader_fill(reader, 2) ||
        reader->next[1] >= '\t') {
        return wf_read_text_value(reader, type, rank, value);
    }
    const WfInputPlace place = wf_reader_place(reader);
    WfPort found = {0};
    if (!wf_read_binary_head(reader, place, &found)) {
        return false;
    }
    if (found.type != type || found.rank != rank) {
        char wanted_text[WF_TYPE_TEXT_SIZE];
        char found_text[WF_TYPE_TEXT_SIZE];
        return wf_reader_fail(reader, place, "expected %s, found a binary value of type %s",
                              wf_spell_type(type, rank, wanted_text),
                              wf_spell_type(found.type, found.rank, found_text));
    }
    return wf_read_binary_body(reader, place, &found, value);
}
