/* What the emitter adds for runtime/profile.h. The loops that the passes made of one source loop
 * have its position, and so share its site. */
#include "backends/emitter.h"

enum {
    LONGEST_EXCERPT = 60,
};

static const char *excerpt_at(WeftArena *arena, WeftPosition position)
{
    const char *line = weft_source_line(arena, position);
    size_t length = 0;
    while (line && line[length] && (length < LONGEST_EXCERPT || (line[length] & 0xc0) == 0x80)) {
        length++;
    }
    return line ? weft_format(arena, "%.*s%s", (int)length, line, line[length] ? "..." : "") : "";
}

static size_t site_of(WeftCFile *file, WeftPosition position)
{
    const char *place = weft_intern(file->context, weft_c_position(file->arena, position));
    size_t *site = weft_map_get(&file->sites, place);
    if (!site) {
        site = WEFT_NEW(file->arena, size_t);
        *site = file->sites.count + 1;
        weft_map_put(&file->sites, place, site);
        weft_text_printf(&file->site_rows, "        {%s, %s, 0, 0, 0},\n", place,
                         weft_c_string(file->arena, excerpt_at(file->arena, position)));
    }
    return *site;
}

const char *weft_c_enter_site(WeftEmitter *emitter, const WeftOp *loop)
{
    if (!emitter->file->profiles) {
        return NULL;
    }
    const char *outer = weft_c_local_name(emitter, "outer_site");
    weft_c_line(emitter, "int %s = wf_enter_site(%zu);", outer,
                site_of(emitter->file, loop->position));
    return outer;
}

void weft_c_leave_site(WeftEmitter *emitter, const char *outer)
{
    if (outer) {
        weft_c_line(emitter, "wf_enter_site(%s);", outer);
    }
}

void weft_c_note_allocation(WeftEmitter *emitter, const WeftOp *op, const char *bytes)
{
    if (emitter->file->profiles) {
        weft_c_line(emitter, "wf_note_allocation(%zu, %s);", site_of(emitter->file, op->position),
                    bytes);
    }
}

void weft_c_emit_profiled_call(WeftCFile *file, const char *call)
{
    weft_text_printf(&file->functions,
                     "    static WfSite sites[] = {\n"
                     "        {\"elsewhere\", \"(input, output, waiting threads, code outside "
                     "loops)\", 0, 0, 0},\n"
                     "%s    };\n"
                     "    wf_start_profile(sites);\n"
                     "    int status = %s;\n"
                     "    wf_report_profile(sizeof sites / sizeof *sites);\n"
                     "    return status;\n",
                     weft_text_string(&file->site_rows), call);
}
