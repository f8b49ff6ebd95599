/* A cursor over a source's bytes that knows its line and column: the base of every lexer. */
#ifndef WEFT_FRONTENDS_SCANNER_H
#define WEFT_FRONTENDS_SCANNER_H

#include "ir/context.h"

/* A copy of a scanner is a bookmark. */
typedef struct {
    const char *next;
    const char *end;
    WeftPosition position;
} WeftScanner;

enum {
    WEFT_INVALID_CHARACTER = -1,
    WEFT_LARGEST_CHARACTER = 0x10ffff,
};

WeftScanner weft_scanner_start(const WeftSource *source);
bool weft_scanner_at_end(const WeftScanner *scanner);
/* The byte `ahead` bytes on; 0 past the end. */
char weft_scanner_peek(const WeftScanner *scanner, size_t ahead);
void weft_scanner_advance(WeftScanner *scanner, size_t bytes);
bool weft_scanner_looks_at(const WeftScanner *scanner, const char *text);
/* Steps over `text` if it comes next. */
bool weft_scanner_accept(WeftScanner *scanner, const char *text);
/* Steps over the bytes that satisfy `belongs`, which must be false of 0. */
void weft_scanner_skip_while(WeftScanner *scanner, bool (*belongs)(char));
/* Steps past the next line end. */
void weft_scanner_skip_line(WeftScanner *scanner);
/* Steps over one character and gives its code point, or WEFT_INVALID_CHARACTER for bad UTF-8. */
int32_t weft_scanner_take_character(WeftScanner *scanner);
/* Reports that no token starts with the next character, and returns false. */
bool weft_scanner_reject_character(WeftContext *context, WeftScanner scanner);

/* Classes of ASCII, which unlike those of <ctype.h> do not depend on the locale. */
bool weft_is_digit(char byte);
bool weft_is_letter(char byte);
bool weft_is_space(char byte);
bool weft_is_one_of(char byte, const char *set);
/* The value of a digit in a base up to 16; -1 if it is none. */
int weft_digit_value(char byte, int base);

#endif
