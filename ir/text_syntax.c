/* The lexer of the text form, with the writer of each kind of token beside its reader. */
#include "ir/text_syntax.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"
#define NAME_CHARACTERS DIGITS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_'"

static const uint64_t plain_nan = 0x7ff8000000000000U;
static const uint64_t sign_bit = 0x8000000000000000U;
/* The bits of a double's fraction that an f32 lacks. */
static const uint64_t beyond_f32 = 0x1fffffffU;

void weft_position_advance(WeftPosition *position, const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '\n') {
            position->line++;
            position->column = 1;
        } else if ((text[i] & 0xc0) != 0x80) {
            position->column++;
        }
    }
}

static void skip(WeftWirLexer *lexer, size_t length)
{
    if (!lexer->in_attribute) {
        weft_position_advance(&lexer->position, lexer->next, length);
    }
    lexer->next += length;
}

static void skip_blanks(WeftWirLexer *lexer)
{
    skip(lexer, strspn(lexer->next, " \t\r\n"));
    while (!lexer->in_attribute && strncmp(lexer->next, "//", 2) == 0) {
        skip(lexer, strcspn(lexer->next, "\n"));
        skip(lexer, strspn(lexer->next, " \t\r\n"));
    }
}

/* Strings. An escape is \" or \\ or \ and two hexadecimal digits. */

void weft_wir_write_string(WeftText *output, const char *string)
{
    weft_text_append(output, "\"");
    for (; *string; string++) {
        unsigned char byte = (unsigned char)*string;
        if (byte == '"' || byte == '\\') {
            weft_text_printf(output, "\\%c", byte);
        } else if (byte < ' ' || byte > '~') {
            weft_text_printf(output, "\\%02x", byte);
        } else {
            weft_text_append_bytes(output, string, 1);
        }
    }
    weft_text_append(output, "\"");
}

static bool read_escape(WeftWirLexer *lexer, char *byte)
{
    const char *escape = lexer->next + 1;
    if (*escape == '"' || *escape == '\\') {
        *byte = *escape;
        skip(lexer, 2);
        return true;
    }
    if (strspn(escape, HEX_DIGITS) < 2 || strncmp(escape, "00", 2) == 0) {
        return weft_error(lexer->context, lexer->position,
                          "expected \\\", \\\\ or a byte from \\01 to \\ff");
    }
    *byte = (char)strtol((char[]){escape[0], escape[1], '\0'}, NULL, 16);
    skip(lexer, 3);
    return true;
}

static bool read_string(WeftWirLexer *lexer)
{
    WeftPosition start = lexer->position;
    WeftText bytes = {.arena = lexer->context->arena};
    skip(lexer, 1);
    while (*lexer->next != '"') {
        char byte = *lexer->next;
        if (byte == '\0' || byte == '\n') {
            return weft_error(lexer->context, start, "this string does not end on its line");
        }
        if (byte != '\\') {
            skip(lexer, 1);
        } else if (!read_escape(lexer, &byte)) {
            return false;
        }
        weft_text_append_bytes(&bytes, &byte, 1);
    }
    skip(lexer, 1);
    lexer->token.text = weft_intern(lexer->context, weft_text_string(&bytes));
    return true;
}

/* Names. */

static size_t identifier_length(const char *text)
{
    return strspn(text, DIGITS) > 0 ? 0 : strspn(text, NAME_CHARACTERS);
}

void weft_wir_write_name(WeftText *output, const char *name)
{
    if (*name && identifier_length(name) == strlen(name)) {
        weft_text_append(output, name);
    } else {
        weft_wir_write_string(output, name);
    }
}

static bool read_name(WeftWirLexer *lexer)
{
    if (*lexer->next == '"') {
        return read_string(lexer);
    }
    size_t length = identifier_length(lexer->next);
    if (length == 0) {
        return weft_error(lexer->context, lexer->position, "expected a name");
    }
    lexer->token.text = weft_intern_bytes(lexer->context, lexer->next, length);
    skip(lexer, length);
    return true;
}

/* value = "%" (digits | name ["." digits]) */
static bool read_value(WeftWirLexer *lexer)
{
    size_t digits = strspn(lexer->next, DIGITS);
    if (digits == 0 && !read_name(lexer)) {
        return false;
    }
    if (digits == 0 && *lexer->next == '.') {
        digits = 1 + strspn(lexer->next + 1, DIGITS);
    }
    skip(lexer, digits);
    return true;
}

static bool read_token(WeftWirLexer *lexer)
{
    WeftWirToken *token = &lexer->token;
    char first = *lexer->next;
    if (lexer->next == lexer->end) {
        token->kind = WEFT_TOKEN_END;
        return true;
    }
    if (first == '"') {
        token->kind = WEFT_TOKEN_STRING;
        return read_string(lexer);
    }
    if (first == '%' || first == '@') {
        token->kind = first == '%' ? WEFT_TOKEN_VALUE : WEFT_TOKEN_FUNCTION;
        skip(lexer, 1);
        return first == '%' ? read_value(lexer) : read_name(lexer);
    }
    bool is_arrow = strncmp(lexer->next, "->", 2) == 0;
    if (is_arrow || (first != '\0' && strchr("(){}[]<>,:=", first))) {
        token->kind = WEFT_TOKEN_MARK;
        skip(lexer, is_arrow ? 2 : 1);
        return true;
    }
    size_t length = strspn(lexer->next, NAME_CHARACTERS ".+-");
    token->kind = WEFT_TOKEN_WORD;
    skip(lexer, length);
    return length > 0 || weft_error(lexer->context, lexer->position, "unexpected character");
}

bool weft_wir_advance(WeftWirLexer *lexer)
{
    uint32_t last_line = lexer->position.line;
    skip_blanks(lexer);
    const char *start = lexer->next;
    lexer->token = (WeftWirToken){
        .position = lexer->position,
        .starts_line = lexer->position.line != last_line,
    };
    bool read = read_token(lexer);
    lexer->token.spelling = weft_intern_bytes(lexer->context, start, (size_t)(lexer->next - start));
    return read;
}

/* Scalars. */

void weft_wir_write_scalar(WeftText *output, WeftArena *scratch, const WeftType *type,
                           WeftScalar scalar)
{
    if (!weft_is_float(type) || !isnan(scalar.real)) {
        weft_text_append(output, weft_scalar_text(scratch, type, scalar));
    } else if ((scalar.bits & ~sign_bit) == plain_nan) {
        weft_text_append(output, scalar.bits & sign_bit ? "-nan" : "nan");
    } else {
        weft_text_printf(output, "nan0x%" PRIx64, scalar.bits);
    }
}

static bool read_magnitude(const char *word, uint64_t *magnitude)
{
    bool is_hex = strncmp(word, "0x", 2) == 0;
    const char *digits = is_hex ? word + 2 : word;
    if (!*digits || strspn(digits, is_hex ? HEX_DIGITS : DIGITS) != strlen(digits)) {
        return false;
    }
    errno = 0;
    *magnitude = strtoull(digits, NULL, is_hex ? 16 : 10);
    return errno == 0;
}

static bool read_integer(const char *word, const WeftType *type, WeftScalar *scalar)
{
    bool is_negative = *word == '-';
    uint64_t magnitude = 0;
    if (!read_magnitude(is_negative ? word + 1 : word, &magnitude)) {
        return false;
    }
    scalar->bits = is_negative ? 0 - magnitude : magnitude;
    return magnitude <=
           (is_negative ? 0 - weft_scalar_lowest(type).bits : weft_scalar_highest(type).bits);
}

static bool read_float(const char *word, const WeftType *type, WeftScalar *scalar)
{
    bool is_f32 = type->kind == WEFT_F32;
    if (strcmp(word, "nan") == 0 || strcmp(word, "-nan") == 0) {
        scalar->bits = *word == '-' ? plain_nan | sign_bit : plain_nan;
        return true;
    }
    if (strncmp(word, "nan", 3) == 0) {
        return read_magnitude(word + 3, &scalar->bits) && isnan(scalar->real) &&
               !(is_f32 && (scalar->bits & beyond_f32));
    }
    char *end = NULL;
    scalar->real = is_f32 ? strtof(word, &end) : strtod(word, &end);
    return end != word && !*end && (isfinite(scalar->real) || strstr(word, "inf"));
}

bool weft_wir_read_scalar(const char *word, const WeftType *type, WeftScalar *scalar)
{
    if (type->kind == WEFT_BOOL) {
        scalar->bits = strcmp(word, "true") == 0;
        return scalar->bits || strcmp(word, "false") == 0;
    }
    return weft_is_float(type) ? read_float(word, type, scalar) : read_integer(word, type, scalar);
}
