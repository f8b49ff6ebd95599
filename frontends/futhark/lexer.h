/* Futhark's tokens. */
#ifndef WEFT_FUTHARK_LEXER_H
#define WEFT_FUTHARK_LEXER_H

#include "frontends/common/scanner.h"
#include "ir/ir.h"

typedef enum {
    TOKEN_END,
    TOKEN_SYMBOL, /* a reserved word or punctuation */
    TOKEN_NAME,
    TOKEN_OPERATOR,
    TOKEN_PREFIX_OPERATOR, /* ! or ~ */
    TOKEN_LOCAL_OPEN,      /* a module's name, then `.(` */
    TOKEN_INTEGER,
    TOKEN_FLOAT,
    TOKEN_CHARACTER,
    TOKEN_STRING,
    TOKEN_DOCUMENTATION,
} TokenKind;

typedef struct {
    bool has_suffix;
    WeftTypeKind suffix;
    WeftScalar value; /* an integer modulo 2^64, or a float as f64 */
    float single;     /* a float as f32, rounded once from its digits */
} Number;

typedef struct {
    TokenKind kind;
    bool touches_previous; /* no space comes before it, which tells `a[i]` from `f [i]` */
    WeftPosition position;
    const char *spelling; /* in the source; not terminated */
    size_t length;
    const char *text; /* of a symbol, or interned the last part of a name or operator */
    union {
        WeftStrings qualifiers;
        Number number; /* also of a character */
        WeftScalars characters;
    };
} Token;

typedef WEFT_LIST(Token) Tokens;

/* The last token is TOKEN_END. False after an error. Either way the caller frees `tokens->items`,
 * which are many times the size of the source and so are kept out of the arena. */
bool futhark_tokenize(WeftContext *context, const WeftSource *source, Tokens *tokens);

/* The parts of the lexer that read literals, each starting at the literal's first character. */
bool futhark_scan_number(WeftContext *context, WeftScanner *scanner, Token *token);
bool futhark_scan_character(WeftContext *context, WeftScanner *scanner, Token *token);
bool futhark_scan_string(WeftContext *context, WeftScanner *scanner, Token *token);

/* The source's name for a primitive type. */
const char *futhark_scalar_name(WeftTypeKind kind);

#endif
