/* The string builder. */
#ifndef WEFT_TEXT_H
#define WEFT_TEXT_H

#include "ir/arena.h"

/* Starts as {.arena = arena}. */
typedef struct {
    WeftArena *arena;
    char *bytes;
    size_t length;
    size_t capacity;
} WeftText;

void weft_text_append(WeftText *text, const char *string);
void weft_text_append_bytes(WeftText *text, const void *bytes, size_t length);
void weft_text_printf(WeftText *text, const char *format, ...) WEFT_PRINTF(2, 3);
/* As a JSON string, quotes included, which is also safe inside an HTML script element. Bytes that
 * are not UTF-8 become U+FFFD. */
void weft_text_append_json(WeftText *text, const char *string);
/* The text so far, terminated. It is valid until the next append. */
const char *weft_text_string(const WeftText *text);

/* The length of the well-formed UTF-8 sequence of several bytes at `bytes`, or 0. */
size_t weft_utf8_sequence_length(const unsigned char *bytes);

/* A file that the build put into the binary. Tables of them end with a NULL name. */
typedef struct {
    const char *name;
    const char *text;
    size_t length;
} WeftEmbeddedFile;

const WeftEmbeddedFile *weft_embedded_find(const WeftEmbeddedFile *table, const char *name);

#endif
