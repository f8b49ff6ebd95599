/* Labelling values after their names, with a number where names repeat. */
#include "ir/text_labels.h"

#include "ir/text_syntax.h"

WeftLabels weft_labels_create(WeftContext *context, WeftArena *arena)
{
    return (WeftLabels){
        .context = context,
        .arena = arena,
        .labels = {.arena = arena},
        .name_counts = {.arena = arena},
    };
}

static const char *new_label(WeftLabels *labels, const WeftValue *value)
{
    if (!value->name) {
        return weft_format(labels->arena, "%%%zu", labels->unnamed_count++);
    }
    const char *name = weft_intern(labels->context, value->name);
    size_t *count = weft_map_get(&labels->name_counts, name);
    if (!count) {
        count = WEFT_NEW(labels->arena, size_t);
        weft_map_put(&labels->name_counts, name, count);
    }
    WeftText label = {.arena = labels->arena};
    weft_text_append(&label, "%");
    weft_wir_write_name(&label, name);
    if (++*count > 1) {
        weft_text_printf(&label, ".%zu", *count);
    }
    return weft_text_string(&label);
}

const char *weft_label(WeftLabels *labels, const WeftValue *value)
{
    const char *label = weft_map_get(&labels->labels, value);
    if (!label) {
        label = new_label(labels, value);
        weft_map_put(&labels->labels, value, label);
    }
    return label;
}
