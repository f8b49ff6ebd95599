/* Building the tree from the events of libxml2's parser. */
#include "ir/xml_tree.h"

#include "ir/text_syntax.h"
#include "ir/xml_library.h"

#include <limits.h>
#include <string.h>

#define BLANKS " \t\r\n"

/* libxml2 describes an attribute by five pointers. */
enum {
    ATTRIBUTE_NAME = 0,
    ATTRIBUTE_PREFIX = 1,
    ATTRIBUTE_VALUE = 3,
    ATTRIBUTE_END = 4,
    ATTRIBUTE_FIELDS = 5,
};

#if LIBXML_VERSION >= 21200
typedef const xmlError *ErrorPointer;
#else
typedef xmlError *ErrorPointer;
#endif

typedef struct {
    WeftContext *context;
    const WeftSource *source;
    WeftArena *arena;
    WeftXmlLibrary library;
    xmlParserCtxt *parser;
    bool failed;

    WeftXmlElement document; /* the root's parent */
    WeftXmlElement *open;
    size_t levels_left;
    /* The last place asked for, so that lines are counted once. */
    const char *cursor;
    WeftPosition cursor_position;
} Builder;

static Builder *builder_of(void *parser)
{
    return ((xmlParserCtxt *)parser)->_private;
}

static WeftPosition locate(Builder *builder, const char *place)
{
    if (!builder->cursor || place < builder->cursor) {
        builder->cursor = builder->source->text;
        builder->cursor_position = (WeftPosition){builder->source, 1, 1};
    }
    weft_position_advance(&builder->cursor_position, builder->cursor,
                          (size_t)(place - builder->cursor));
    builder->cursor = place;
    return builder->cursor_position;
}

static const char *parser_place(const Builder *builder)
{
    size_t offset = (size_t)builder->library.xmlByteConsumed(builder->parser);
    size_t length = builder->source->length;
    return builder->source->text + (offset < length ? offset : length);
}

/* The start of the tag that the parser is in. No attribute may hold a bare `<`. */
static const char *tag_start(const Builder *builder)
{
    const char *place = parser_place(builder);
    while (place > builder->source->text && *--place != '<') {
    }
    return place;
}

static void report(Builder *builder, const char *place, const char *message)
{
    if (!builder->failed) {
        weft_error(builder->context, locate(builder, place), "%s", message);
    }
    builder->failed = true;
}

static void refuse_tag(Builder *builder, const char *message)
{
    report(builder, tag_start(builder), message);
    builder->library.xmlStopParser(builder->parser);
}

static void on_error(void *parser, ErrorPointer error)
{
    Builder *builder = builder_of(parser);
    if (error->level != XML_ERR_WARNING && !builder->failed) {
        const char *message = error->message ? error->message : "no reason is known";
        report(builder, parser_place(builder),
               weft_format(builder->arena, "malformed XML: %.*s", (int)strcspn(message, "\n"),
                           message));
    }
}

static void on_doctype(void *parser, const xmlChar *name, const xmlChar *public_id,
                       const xmlChar *system_id)
{
    (void)name;
    (void)public_id;
    (void)system_id;
    refuse_tag(builder_of(parser), "a DOCTYPE is not allowed: weft reads no DTD and no entities");
}

static const char *copy(Builder *builder, const xmlChar *string)
{
    return weft_intern(builder->context, (const char *)string);
}

/* The tag is well formed, so its quotes come in pairs, a pair for each attribute in order. */
static void add_attributes(Builder *builder, WeftXmlElement *element, const char *tag,
                           const xmlChar **fields)
{
    for (size_t i = 0; i < element->attribute_count; i++, fields += ATTRIBUTE_FIELDS) {
        const char *quote = tag + strcspn(tag, "\"'");
        const char *closing = *quote ? strchr(quote + 1, *quote) : NULL;
        tag = closing ? closing + 1 : quote;
        element->attributes[i] = (WeftXmlAttribute){
            .name = copy(builder, fields[ATTRIBUTE_NAME]),
            .value = weft_copy_string(builder->arena, (const char *)fields[ATTRIBUTE_VALUE],
                                      (size_t)(fields[ATTRIBUTE_END] - fields[ATTRIBUTE_VALUE])),
            .position = locate(builder, closing ? quote + 1 : quote),
        };
        if (fields[ATTRIBUTE_PREFIX]) {
            report(builder, quote, "the IR's XML has no namespaces");
        }
    }
}

static void open_element(Builder *builder, WeftXmlElement *element)
{
    WeftXmlElement *parent = builder->open;
    element->parent = parent;
    *(parent->last_child ? &parent->last_child->next : &parent->first_child) = element;
    parent->last_child = element;
    builder->open = element;
    builder->levels_left--;
}

static void on_start(void *parser, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int defaulted_count, const xmlChar **attributes)
{
    (void)uri;
    (void)namespaces;
    (void)defaulted_count;
    Builder *builder = builder_of(parser);
    if (builder->failed || prefix || namespace_count > 0) {
        refuse_tag(builder, "the IR's XML has no namespaces");
        return;
    }
    if (builder->levels_left == 0) {
        refuse_tag(builder, "elements are nested too deeply");
        return;
    }
    const char *tag = tag_start(builder);
    WeftXmlElement *element = WEFT_NEW(builder->arena, WeftXmlElement);
    *element = (WeftXmlElement){
        .name = copy(builder, name),
        .position = locate(builder, tag),
        .attributes = WEFT_NEW_ARRAY(builder->arena, WeftXmlAttribute, (size_t)attribute_count),
        .attribute_count = (size_t)attribute_count,
        .text = {.arena = builder->arena},
    };
    add_attributes(builder, element, tag, attributes);
    open_element(builder, element);
}

static void on_end(void *parser, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
    (void)name;
    (void)prefix;
    (void)uri;
    Builder *builder = builder_of(parser);
    if (!builder->failed) {
        builder->open = builder->open->parent;
        builder->levels_left++;
    }
}

static void on_text(void *parser, const xmlChar *bytes, int length)
{
    WeftText *text = &builder_of(parser)->open->text;
    for (; text->length == 0 && length > 0 && strchr(BLANKS, *bytes); length--) {
        bytes++;
    }
    if (length > 0) {
        weft_text_append_bytes(text, bytes, (size_t)length);
    }
}

/* The text is UTF-8 by now, whatever it declares. Where these two rules hold, libxml2 guesses no
 * other encoding, and so counts bytes as we do. */
static void check_encoding(Builder *builder)
{
    const char *text = builder->source->text;
    const char *first = text + strspn(text, BLANKS);
    if (*first != '<') {
        report(builder, first, "expected XML, which starts with `<`");
    } else if (strlen(text) != builder->source->length) {
        report(builder, text + strlen(text), "malformed XML: a zero byte");
    } else if (builder->source->length > INT_MAX) {
        report(builder, text, "the document is too large");
    }
}

static void parse(Builder *builder)
{
    /* HUGE lifts libxml2's limits on depth and on the length of text, which legal IR can pass.
     * NOENT decodes &amp; in attributes; without a DOCTYPE there are no other entities. */
    int options = XML_PARSE_HUGE | XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_IGNORE_ENC;
    builder->parser->_private = builder;
    *builder->parser->sax = (xmlSAXHandler){
        .initialized = XML_SAX2_MAGIC,
        .internalSubset = on_doctype,
        .startElementNs = on_start,
        .endElementNs = on_end,
        .characters = on_text,
        .ignorableWhitespace = on_text,
        .serror = on_error,
    };
    builder->library.xmlCtxtReadMemory(builder->parser, builder->source->text,
                                       (int)builder->source->length, NULL, NULL, options);
}

WeftXmlElement *weft_xml_read_tree(WeftContext *context, const WeftSource *source, size_t max_depth,
                                   WeftArena *arena)
{
    Builder *builder = WEFT_NEW(arena, Builder);
    *builder = (Builder){
        .context = context,
        .source = source,
        .arena = arena,
        .document = {.text = {.arena = arena}},
        .open = &builder->document,
        .levels_left = max_depth,
    };
    check_encoding(builder);
    if (builder->failed || !weft_xml_load(context, &builder->library)) {
        return NULL;
    }
    builder->parser = builder->library.xmlNewParserCtxt();
    if (builder->parser) {
        parse(builder);
        builder->library.xmlFreeParserCtxt(builder->parser);
    }
    if (!builder->document.first_child) {
        report(builder, source->text, "libxml2 could not read the document");
    }
    return builder->failed ? NULL : builder->document.first_child;
}
