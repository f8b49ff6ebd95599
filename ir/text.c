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
