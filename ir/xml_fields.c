/* From the text of attributes to numbers, types, labels, strings and positions. */
#include "ir/xml_fields.h"

#include <string.h>

static WeftXmlAttribute *find(const WeftXmlElement *element, const char *name)
{
    for (size_t i = 0; i < element->attribute_count; i++) {
        if (strcmp(element->attributes[i].name, name) == 0) {
            return &element->attributes[i];
        }
    }
    return NULL;
}

bool weft_xml_has(const WeftXmlElement *element, const char *name)
{
    return find(element, name) != NULL;
}

static const WeftXmlAttribute *take(WeftWirReader *reader, WeftXmlElement *element,
                                    const char *name)
{
    WeftXmlAttribute *attribute = find(element, name);
    if (!attribute) {
        weft_wir_fail(reader, element->position, "this <%s> needs the attribute `%s`",
                      element->name, name);
        return NULL;
    }
    attribute->taken = true;
    return attribute;
}

static void open_text(WeftWirReader *reader, const char *text, WeftPosition position)
{
    WeftWirLexer lexer = {
        .next = text,
        .end = text + strlen(text),
        .position = position,
        .in_attribute = true,
    };
    weft_wir_open(reader, lexer);
}

void weft_xml_open(WeftWirReader *reader, WeftXmlElement *element, const char *name)
{
    const WeftXmlAttribute *attribute = take(reader, element, name);
    if (attribute) {
        open_text(reader, attribute->value, attribute->position);
    }
}

void weft_xml_close(WeftWirReader *reader)
{
    if (reader->token->kind != WEFT_TOKEN_END) {
        weft_wir_expected(reader, "the end of the attribute");
    }
}

uint32_t weft_xml_number(WeftWirReader *reader, WeftXmlElement *element, const char *name)
{
    uint32_t number = 0;
    weft_xml_open(reader, element, name);
    weft_wir_parse_number(reader, &number);
    weft_xml_close(reader);
    return number;
}

const WeftType *weft_xml_type(WeftWirReader *reader, WeftXmlElement *element)
{
    weft_xml_open(reader, element, "type");
    const WeftType *type = weft_wir_parse_type(reader);
    weft_xml_close(reader);
    return reader->failed ? NULL : type;
}

WeftWirToken weft_xml_label(WeftWirReader *reader, WeftXmlElement *element, const char *name)
{
    WeftWirToken label = {.spelling = ""};
    weft_xml_open(reader, element, name);
    weft_wir_expect_kind(reader, WEFT_TOKEN_VALUE, "a value's label, such as %x", &label);
    weft_xml_close(reader);
    return label;
}

/* It is put in quotes, so that the text form's lexer undoes the escapes. */
WeftWirToken weft_xml_string(WeftWirReader *reader, WeftXmlElement *element, const char *name)
{
    WeftWirToken string = {.spelling = ""};
    const WeftXmlAttribute *attribute = take(reader, element, name);
    if (!attribute) {
        return string;
    }
    WeftText quoted = {.arena = reader->scratch};
    weft_text_append(&quoted, "\"");
    for (const char *next = attribute->value; *next; next++) {
        if (*next == '"' || *next == '\n') {
            weft_text_printf(&quoted, "\\%02x", (unsigned)*next);
        } else {
            weft_text_append_bytes(&quoted, next, 1);
        }
    }
    /* A backslash that stands before a quote, or last, must not pair with one added here. */
    for (const char *next = strchr(attribute->value, '\\'); next; next = strchr(next + 2, '\\')) {
        if (!next[1] || next[1] == '"' || next[1] == '\n') {
            weft_wir_fail(reader, attribute->position, "a backslash is written \\\\");
            return string;
        }
    }
    weft_text_append(&quoted, "\"");
    open_text(reader, weft_text_string(&quoted), attribute->position);
    weft_wir_expect_kind(reader, WEFT_TOKEN_STRING, "a string", &string);
    return string;
}

bool weft_xml_truth(WeftWirReader *reader, WeftXmlElement *element, const char *name)
{
    if (!weft_xml_has(element, name)) {
        return false;
    }
    weft_xml_open(reader, element, name);
    bool truth = weft_wir_accept(reader, "true");
    if (!truth && !weft_wir_accept(reader, "false")) {
        weft_wir_expected(reader, "`true` or `false`");
    }
    weft_xml_close(reader);
    return truth;
}

void weft_xml_position(WeftWirReader *reader, WeftXmlElement *element, const WeftSource *implied,
                       WeftPosition *place)
{
    if (weft_xml_has(element, "position")) {
        weft_xml_open(reader, element, "position");
        weft_wir_expect(reader, "unknown");
        weft_xml_close(reader);
        weft_wir_restate(reader, place);
        return;
    }
    bool has_file = weft_xml_has(element, "file");
    if (!has_file && !weft_xml_has(element, "line") && !weft_xml_has(element, "column")) {
        return;
    }
    WeftPosition *position = weft_wir_restate(reader, place);
    position->source = implied;
    if (has_file || !implied) {
        const char *path = weft_xml_string(reader, element, "file").text;
        position->source = path ? weft_wir_source_named(reader, path) : NULL;
    }
    position->line = weft_xml_number(reader, element, "line");
    position->column = weft_xml_number(reader, element, "column");
}

void weft_xml_refuse_other_attributes(WeftWirReader *reader, const WeftXmlElement *element)
{
    for (size_t i = 0; i < element->attribute_count; i++) {
        const WeftXmlAttribute *attribute = &element->attributes[i];
        if (!attribute->taken) {
            weft_wir_fail(reader, attribute->position, "this <%s> cannot have the attribute `%s`",
                          element->name, attribute->name);
        }
    }
}
