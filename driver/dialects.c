/* The list of dialects. */
#include "driver/dialects.h"

#include "frontends/futhark/futhark.h"
#include "ir/xml_form.h"

#include <string.h>

static WeftModule *parse_ir(WeftContext *context, const WeftSource *source,
                            const WeftFrontendOptions *options)
{
    (void)options;
    return weft_parse_module(context, source);
}

static WeftModule *parse_xml(WeftContext *context, const WeftSource *source,
                             const WeftFrontendOptions *options)
{
    (void)options;
    return weft_parse_xml(context, source);
}

static const WeftFrontend xml_frontend = {.name = "xml", .suffix = ".xml", .compile = parse_xml};
static const WeftFrontend ir_frontend = {.name = "ir", .suffix = ".wir", .compile = parse_ir};

static const WeftFrontend *const dialects[] = {&weft_frontend_futhark, &ir_frontend, &xml_frontend,
                                               NULL};

const WeftFrontend *weft_dialect_named(const char *name)
{
    const WeftFrontend *const *dialect = dialects;
    while (*dialect && strcmp((*dialect)->name, name) != 0) {
        dialect++;
    }
    return *dialect;
}

const WeftFrontend *weft_dialect_of_path(const char *path)
{
    const char *suffix = strrchr(path, '.');
    const WeftFrontend *const *dialect = dialects;
    while (*dialect && !(suffix && strcmp((*dialect)->suffix, suffix) == 0)) {
        dialect++;
    }
    return *dialect;
}

const WeftFrontend *weft_dialect_of_ir(const WeftSource *source)
{
    return source->text[strspn(source->text, " \t\n")] == '<' ? &xml_frontend : &ir_frontend;
}

const char *weft_dialect_names(WeftArena *arena)
{
    WeftText names = {.arena = arena};
    for (const WeftFrontend *const *dialect = dialects; *dialect; dialect++) {
        weft_text_printf(&names, "%s%s", dialect == dialects ? "" : "|", (*dialect)->name);
    }
    return weft_text_string(&names);
}
