/* Loading source files, and bringing their text to one encoding and one kind of line end. */
#include "frontends/common/source.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum {
    READ_SIZE = 1 << 14,
    LARGEST_SOURCE = 1 << 28, /* so that a device without end, such as /dev/zero, is an error */
    HIGH_SURROGATES = 0xd800,
    LOW_SURROGATES = 0xdc00,
    SURROGATE_COUNT = 0x400,
    REPLACEMENT_CHARACTER = 0xfffd,
};

static bool read_stream(FILE *file, WeftText *content)
{
    char chunk[READ_SIZE];
    size_t count = sizeof chunk;
    while (count == sizeof chunk && content->length <= LARGEST_SOURCE) {
        count = fread(chunk, 1, sizeof chunk, file);
        weft_text_append_bytes(content, chunk, count);
    }
    int failure = ferror(file) ? errno : 0;
    errno = content->length > LARGEST_SOURCE ? EFBIG : failure;
    return errno == 0;
}

static bool read_file(const char *path, WeftText *content)
{
    FILE *file = fopen(path, "rb");
    if (!file) {
        return false;
    }
    bool readable = read_stream(file, content);
    int failure = errno;
    fclose(file);
    errno = failure;
    return readable;
}

static void append_utf8(WeftText *text, uint32_t code)
{
    static const unsigned char lead_bits[] = {0x00, 0xc0, 0xe0, 0xf0};
    size_t trailing = (size_t)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    unsigned char bytes[4];
    for (size_t i = trailing; i > 0; i--) {
        bytes[i] = (unsigned char)(0x80 | (code & 0x3f));
        code >>= 6;
    }
    bytes[0] = (unsigned char)(lead_bits[trailing] | code);
    weft_text_append_bytes(text, bytes, trailing + 1);
}

static uint32_t utf16_unit(const unsigned char *bytes, bool big_endian)
{
    return (uint32_t)bytes[big_endian ? 0 : 1] << 8 | bytes[big_endian ? 1 : 0];
}

/* What is malformed becomes U+FFFD, which a lexer then reports at its place. */
static WeftText from_utf16(const WeftText *raw)
{
    const unsigned char *bytes = (const unsigned char *)raw->bytes;
    bool big_endian = bytes[0] == 0xfe;
    WeftText text = {.arena = raw->arena};
    for (size_t at = 2; at < raw->length; at += 2) {
        uint32_t code =
            at + 1 < raw->length ? utf16_unit(bytes + at, big_endian) : REPLACEMENT_CHARACTER;
        uint32_t next = at + 3 < raw->length ? utf16_unit(bytes + at + 2, big_endian) : 0;
        if (code - HIGH_SURROGATES < SURROGATE_COUNT && next - LOW_SURROGATES < SURROGATE_COUNT) {
            code = 0x10000 + (code - HIGH_SURROGATES) * SURROGATE_COUNT + (next - LOW_SURROGATES);
            at += 2;
        } else if (code - HIGH_SURROGATES < 2 * SURROGATE_COUNT) {
            code = REPLACEMENT_CHARACTER;
        }
        append_utf8(&text, code);
    }
    return text;
}

static bool starts_with(const WeftText *text, const char *prefix)
{
    return strncmp(weft_text_string(text), prefix, strlen(prefix)) == 0;
}

static void set_text(WeftSource *source, const WeftText *raw)
{
    static const char utf8_mark[] = "\xef\xbb\xbf";
    bool is_utf16 = starts_with(raw, "\xff\xfe") || starts_with(raw, "\xfe\xff");
    WeftText utf8 = is_utf16 ? from_utf16(raw) : *raw;
    const char *bytes = weft_text_string(&utf8);
    char *text = weft_allocate(raw->arena, utf8.length + 1);
    for (size_t at = starts_with(raw, utf8_mark) ? strlen(utf8_mark) : 0; at < utf8.length; at++) {
        if (bytes[at] != '\r') {
            text[source->length++] = bytes[at];
        } else if (bytes[at + 1] != '\n') {
            text[source->length++] = '\n';
        }
    }
    source->text = text;
}

/* If it was not readable, errno says why. */
static const WeftSource *add_source(WeftContext *context, const char *path, WeftText raw,
                                    bool readable)
{
    int failure = errno;
    WeftDependency dependency = {.path = weft_intern(context, path)};
    if (readable) {
        dependency.bytes = weft_text_string(&raw);
        dependency.length = raw.length;
    }
    WEFT_PUSH(context->arena, &context->dependencies, dependency);
    if (!readable) {
        errno = failure;
        return NULL;
    }
    WeftSource *source = WEFT_NEW(context->arena, WeftSource);
    source->path = dependency.path;
    set_text(source, &raw);
    return source;
}

const WeftSource *weft_source_load(WeftContext *context, const char *path)
{
    WeftText raw = {.arena = context->arena};
    bool readable = read_file(path, &raw);
    return add_source(context, path, raw, readable);
}

const WeftSource *weft_source_load_standard_input(WeftContext *context)
{
    WeftText raw = {.arena = context->arena};
    bool readable = read_stream(stdin, &raw);
    return add_source(context, "<stdin>", raw, readable);
}
