/* Facts about the types of values, for their readers and writers. */
#include "platform.h"

#include "values.h"

#include <string.h>

static const struct {
    const char *name;
    size_t size;
} wf_type_table[WF_TYPE_COUNT] = {
    [WF_BOOL] = {"bool", 1}, [WF_I8] = {"i8", 1},   [WF_I16] = {"i16", 2}, [WF_I32] = {"i32", 4},
    [WF_I64] = {"i64", 8},   [WF_U8] = {"u8", 1},   [WF_U16] = {"u16", 2}, [WF_U32] = {"u32", 4},
    [WF_U64] = {"u64", 8},   [WF_F32] = {"f32", 4}, [WF_F64] = {"f64", 8},
};

const char *wf_type_name(WfType type)
{
    return wf_type_table[type].name;
}

size_t wf_type_size(WfType type)
{
    return wf_type_table[type].size;
}

bool wf_find_type(const char *name, WfType *type)
{
    for (int candidate = 0; candidate < WF_TYPE_COUNT; candidate++) {
        if (strcmp(name, wf_type_table[candidate].name) == 0) {
            *type = (WfType)candidate;
            return true;
        }
    }
    return false;
}

const char *wf_spell_type(WfType type, int rank, char *text)
{
    size_t length = 0;
    for (int axis = 0; axis < rank; axis++) {
        text[length++] = '[';
        text[length++] = ']';
    }
    snprintf(text + length, WF_TYPE_TEXT_SIZE - length, "%s", wf_type_name(type));
    return text;
}

size_t wf_element_count(const WfValue *value, int rank)
{
    size_t count = 1;
    for (int axis = 0; axis < rank; axis++) {
        count *= (size_t)value->extents[axis];
    }
    return count;
}

const void *wf_value_bytes(const WfValue *value, int rank)
{
    return rank == 0 ? (const void *)&value->scalar : value->elements;
}

void wf_order_bytes(void *elements, size_t element_size, size_t count)
{
    const uint16_t one = 1;
    if (*(const unsigned char *)&one == 1) {
        return;
    }
    for (unsigned char *element = elements; count > 0; count--, element += element_size) {
        for (size_t low = 0, high = element_size - 1; low < high; low++, high--) {
            const unsigned char byte = element[low];
            element[low] = element[high];
            element[high] = byte;
        }
    }
}
