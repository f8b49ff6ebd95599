/* The tokens of the text form, and how names, strings and scalars are spelled in it. */
#ifndef WEFT_TEXT_SYNTAX_H
#define WEFT_TEXT_SYNTAX_H

#include "ir/ir.h"

enum {
    WEFT_FORM_VERSION = 1, /* of the text and XML forms alike */
};

typedef enum {
    WEFT_TOKEN_END,
    WEFT_TOKEN_WORD,     /* a keyword, an op, a type, a number or a constant */
    WEFT_TOKEN_STRING,   /* "bytes" */
    WEFT_TOKEN_VALUE,    /* %name, %name.2, %"any name", %7 */
    WEFT_TOKEN_FUNCTION, /* @name, @"any name" */
    WEFT_TOKEN_MARK,     /* punctuation */
} WeftWirTokenKind;

typedef struct {
    WeftWirTokenKind kind;
    WeftPosition position;
    bool starts_line;
    const char *spelling; /* as written, interned */
    const char *text;     /* a string's bytes, or a name (NULL for %7); interned */
} WeftWirToken;

/* Starts with a context, and with `next` and `position` at the head of terminated text. */
typedef struct {
    WeftContext *context;
    const char *next;
    const char *end;
    WeftPosition position;
    bool in_attribute; /* of XML, whose text is not as in the file: the position stays put */
    WeftWirToken token;
} WeftWirLexer;

/* Moves a position past `length` bytes of text. */
void weft_position_advance(WeftPosition *position, const char *text, size_t length);
/* Reads the next token into `lexer->token`, or reports an error. */
bool weft_wir_advance(WeftWirLexer *lexer);

void weft_wir_write_string(WeftText *output, const char *string);
/* In quotes, unless it is an identifier. */
void weft_wir_write_name(WeftText *output, const char *name);
/* Without a suffix, and with every bit: a NaN shows its sign and payload. */
void weft_wir_write_scalar(WeftText *output, WeftArena *scratch, const WeftType *type,
                           WeftScalar scalar);
/* False unless the whole word is a value of the type. */
bool weft_wir_read_scalar(const char *word, const WeftType *type, WeftScalar *scalar);

#endif
