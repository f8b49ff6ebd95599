/* The string builder, and lookup in tables of embedded files. */
#include "ir/text.h"

#include <stdio.h>
#include <string.h>

static void reserve(WeftText *text, size_t more)
{
    size_t needed = text->length + more + 1;
    if (needed <= text->capacity) {
        return;
    }
    text->capacity = needed * 2;
    char *bytes = weft_allocate(text->arena, text->capacity);
    if (text->length > 0) {
        memcpy(bytes, text->bytes, text->length);
    }
    text->bytes = bytes;
}

void weft_text_append_bytes(WeftText *text, const void *bytes, size_t length)
{
    reserve(text, length);
    if (length > 0) {
        memcpy(text->bytes + text->length, bytes, length);
    }
    text->length += length;
    text->bytes[text->length] = '\0';
}

void weft_text_append(WeftText *text, const char *string)
{
    weft_text_append_bytes(text, string, strlen(string));
}

void weft_text_printf(WeftText *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    reserve(text, length);
    va_start(arguments, format);
    vsnprintf(text->bytes + text->length, length + 1, format, arguments);
    va_end(arguments);
    text->length += length;
}

size_t weft_utf8_sequence_length(const unsigned char *bytes)
{
    unsigned lead = bytes[0];
    size_t length = lead >= 0xf5 || lead < 0xc2 ? 0 : lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    /* The second byte's range rules out overlong forms, surrogates and what is past U+10FFFF. */
    unsigned lowest = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
    unsigned highest = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
    for (size_t i = 1; i < length; i++) {
        if (bytes[i] < (i == 1 ? lowest : 0x80) || bytes[i] > (i == 1 ? highest : 0xbf)) {
            return 0;
        }
    }
    return length;
}

void weft_text_append_json(WeftText *text, const char *string)
{
    weft_text_append(text, "\"");
    for (const unsigned char *next = (const unsigned char *)string; *next;) {
        size_t length = *next < 0x80 ? 1 : weft_utf8_sequence_length(next);
        if (length == 0) {
            weft_text_append(text, "\\ufffd");
        } else if (*next == '"' || *next == '\\') {
            weft_text_printf(text, "\\%c", *next);
        } else if (*next < ' ' || *next == '<') {
            weft_text_printf(text, "\\u%04x", *next);
        } else {
            weft_text_append_bytes(text, next, length);
        }
        next += length == 0 ? 1 : length;
    }
    weft_text_append(text, "\"");
}

const char *weft_text_string(const WeftText *text)
{
    return text->bytes ? text->bytes : "";
}

const WeftEmbeddedFile *weft_embedded_find(const WeftEmbeddedFile *table, const char *name)
{
    for (const WeftEmbeddedFile *file = table; file->name; file++) {
        if (strcmp(file->name, name) == 0) {
            return file;
        }
    }
    return NULL;
}
