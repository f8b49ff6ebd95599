/* The part of the lexer that reads numbers, characters and strings. */
#include "frontends/futhark/lexer.h"

#include <stdlib.h>
#include <string.h>

enum {
    NO_CHARACTER = -2, /* what `\&` and a gap stand for */
    DELETE_CHARACTER = 127,
};

const char *futhark_scalar_name(WeftTypeKind kind)
{
    static const char *const names[] = {
        [WEFT_BOOL] = "bool", [WEFT_I8] = "i8",   [WEFT_I16] = "i16", [WEFT_I32] = "i32",
        [WEFT_I64] = "i64",   [WEFT_U8] = "u8",   [WEFT_U16] = "u16", [WEFT_U32] = "u32",
        [WEFT_U64] = "u64",   [WEFT_F32] = "f32", [WEFT_F64] = "f64",
    };
    return names[kind];
}

static bool digit_at(const WeftScanner *scanner, size_t ahead, int base)
{
    return weft_digit_value(weft_scanner_peek(scanner, ahead), base) >= 0;
}

/* digits = digit (digit | "_")*, whose value wraps */
static uint64_t scan_digits(WeftScanner *scanner, int base)
{
    uint64_t value = 0;
    while (true) {
        int digit = weft_digit_value(weft_scanner_peek(scanner, 0), base);
        if (digit >= 0) {
            value = value * (uint64_t)base + (uint64_t)digit;
        } else if (weft_scanner_peek(scanner, 0) != '_') {
            return value;
        }
        weft_scanner_advance(scanner, 1);
    }
}

/* 0 for a byte that is no Roman digit. */
static uint64_t roman_digit(char byte)
{
    static const char letters[] = "IVXLCDM";
    static const uint64_t values[] = {1, 5, 10, 50, 100, 500, 1000};
    return weft_is_one_of(byte, letters) ? values[strchr(letters, byte) - letters] : 0;
}

static uint64_t scan_roman(WeftScanner *scanner)
{
    uint64_t total = 0;
    uint64_t previous = 0;
    while (true) {
        uint64_t digit = roman_digit(weft_scanner_peek(scanner, 0));
        if (digit > 0) {
            total += digit - (previous < digit ? 2 * previous : 0);
            previous = digit;
        } else if (weft_scanner_peek(scanner, 0) != '_') {
            return total;
        }
        weft_scanner_advance(scanner, 1);
    }
}

/* fraction = "." digits */
static bool scan_fraction(WeftScanner *scanner, int base)
{
    if (weft_scanner_peek(scanner, 0) != '.' || !digit_at(scanner, 1, base)) {
        return false;
    }
    weft_scanner_advance(scanner, 1);
    scan_digits(scanner, base);
    return true;
}

/* exponent = marker ["+" | "-"] digits */
static bool scan_exponent(WeftScanner *scanner, const char *markers)
{
    size_t first_digit = weft_is_one_of(weft_scanner_peek(scanner, 1), "+-") ? 2 : 1;
    if (!weft_is_one_of(weft_scanner_peek(scanner, 0), markers) ||
        !digit_at(scanner, first_digit, 10)) {
        return false;
    }
    weft_scanner_advance(scanner, first_digit);
    scan_digits(scanner, 10);
    return true;
}

static void evaluate_float(WeftArena *arena, const char *end, Token *token)
{
    char *digits = weft_allocate(arena, (size_t)(end - token->spelling) + 1);
    size_t length = 0;
    for (const char *byte = token->spelling; byte < end; byte++) {
        if (*byte != '_') {
            digits[length++] = *byte;
        }
    }
    token->kind = TOKEN_FLOAT;
    token->number.value.real = strtod(digits, NULL);
    token->number.single = strtof(digits, NULL);
}

static void scan_suffix(WeftScanner *scanner, Number *number)
{
    if (!weft_is_letter(weft_scanner_peek(scanner, 0))) {
        return;
    }
    for (int kind = WEFT_I8; kind <= WEFT_F64 && !number->has_suffix; kind++) {
        number->suffix = (WeftTypeKind)kind;
        number->has_suffix = weft_scanner_accept(scanner, futhark_scalar_name(number->suffix));
    }
}

static bool at_prefix(const WeftScanner *scanner, const char *markers)
{
    return weft_scanner_peek(scanner, 0) == '0' &&
           weft_is_one_of(weft_scanner_peek(scanner, 1), markers);
}

/* number = (digits [fraction] [exponent] | "0x" digits [fraction exponent] | "0b" digits
 *           | "0r" roman) [type] */
bool futhark_scan_number(WeftContext *context, WeftScanner *scanner, Token *token)
{
    Number *number = &token->number;
    bool is_float = false;
    bool may_be_float = false;
    if (at_prefix(scanner, "xX") && digit_at(scanner, 2, 16)) {
        weft_scanner_advance(scanner, 2);
        number->value.bits = scan_digits(scanner, 16);
        is_float = scan_fraction(scanner, 16);
        if (is_float && !scan_exponent(scanner, "pP")) {
            return weft_error(context, scanner->position,
                              "expected an exponent such as `p0` to end the hexadecimal float");
        }
    } else if (at_prefix(scanner, "bB") && digit_at(scanner, 2, 2)) {
        weft_scanner_advance(scanner, 2);
        number->value.bits = scan_digits(scanner, 2);
    } else if (at_prefix(scanner, "rR") && roman_digit(weft_scanner_peek(scanner, 2)) > 0) {
        weft_scanner_advance(scanner, 2);
        number->value.bits = scan_roman(scanner);
    } else {
        number->value.bits = scan_digits(scanner, 10);
        is_float = scan_fraction(scanner, 10);
        is_float = scan_exponent(scanner, "eE") || is_float;
        may_be_float = true;
    }
    const char *end = scanner->next;
    scan_suffix(scanner, number);
    bool has_float_suffix = number->has_suffix && number->suffix >= WEFT_F32;
    bool suffix_fits = has_float_suffix ? is_float || may_be_float : !is_float;
    if ((number->has_suffix && !suffix_fits) || weft_is_digit(weft_scanner_peek(scanner, 0))) {
        return weft_error(context, token->position, "malformed number");
    }
    token->kind = TOKEN_INTEGER;
    if (is_float || has_float_suffix) {
        evaluate_float(context->arena, end, token);
    }
    return true;
}

static int32_t scan_code_point(WeftScanner *scanner, int base)
{
    if (!digit_at(scanner, 0, base)) {
        return WEFT_INVALID_CHARACTER;
    }
    int32_t code = 0;
    while (digit_at(scanner, 0, base) && code <= WEFT_LARGEST_CHARACTER) {
        code = code * base + weft_digit_value(weft_scanner_peek(scanner, 0), base);
        weft_scanner_advance(scanner, 1);
    }
    return code <= WEFT_LARGEST_CHARACTER ? code : WEFT_INVALID_CHARACTER;
}

static int32_t scan_control_name(WeftScanner *scanner)
{
    /* In the order of their codes, which also tries SOH before its prefix SO. */
    static const char *const names[] = {
        "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS",  "HT",  "LF",
        "VT",  "FF",  "CR",  "SO",  "SI",  "DLE", "DC1", "DC2", "DC3", "DC4", "NAK",
        "SYN", "ETB", "CAN", "EM",  "SUB", "ESC", "FS",  "GS",  "RS",  "US",  "SP",
    };
    for (size_t code = 0; code < WEFT_COUNT(names); code++) {
        if (weft_scanner_accept(scanner, names[code])) {
            return (int32_t)code;
        }
    }
    char letter = weft_scanner_peek(scanner, 1);
    if (weft_scanner_peek(scanner, 0) == '^' && letter >= '@' && letter <= '_') {
        weft_scanner_advance(scanner, 2);
        return letter - '@';
    }
    return weft_scanner_accept(scanner, "DEL") ? DELETE_CHARACTER : WEFT_INVALID_CHARACTER;
}

/* What follows a backslash, as in Haskell. */
static int32_t scan_escape(WeftScanner *scanner)
{
    static const char letters[] = "abfnrtv\\\"'";
    static const unsigned char meanings[] = "\a\b\f\n\r\t\v\\\"'";
    char first = weft_scanner_peek(scanner, 0);
    if (weft_is_one_of(first, letters)) {
        weft_scanner_advance(scanner, 1);
        return meanings[strchr(letters, first) - letters];
    }
    if (weft_is_digit(first)) {
        return scan_code_point(scanner, 10);
    }
    if (weft_is_one_of(first, "xo")) {
        weft_scanner_advance(scanner, 1);
        return scan_code_point(scanner, first == 'x' ? 16 : 8);
    }
    if (weft_is_space(first)) {
        weft_scanner_skip_while(scanner, weft_is_space);
        return weft_scanner_accept(scanner, "\\") ? NO_CHARACTER : WEFT_INVALID_CHARACTER;
    }
    return weft_scanner_accept(scanner, "&") ? NO_CHARACTER : scan_control_name(scanner);
}

static bool scan_quoted_character(WeftContext *context, WeftScanner *scanner, int32_t *code)
{
    WeftScanner start = *scanner;
    if (weft_scanner_accept(scanner, "\\")) {
        *code = scan_escape(scanner);
        return *code != WEFT_INVALID_CHARACTER ||
               weft_error(context, start.position, "unknown escape sequence");
    }
    *code = weft_scanner_take_character(scanner);
    return *code != WEFT_INVALID_CHARACTER || weft_scanner_reject_character(context, start);
}

bool futhark_scan_character(WeftContext *context, WeftScanner *scanner, Token *token)
{
    int32_t code = 0;
    weft_scanner_advance(scanner, 1);
    if (!scan_quoted_character(context, scanner, &code)) {
        return false;
    }
    if (code == NO_CHARACTER || !weft_scanner_accept(scanner, "'")) {
        return weft_error(context, token->position, "expected one character between the quotes");
    }
    token->kind = TOKEN_CHARACTER;
    token->number.value.integer = code;
    return true;
}

bool futhark_scan_string(WeftContext *context, WeftScanner *scanner, Token *token)
{
    token->kind = TOKEN_STRING;
    weft_scanner_advance(scanner, 1);
    while (!weft_scanner_accept(scanner, "\"")) {
        int32_t code = 0;
        if (weft_scanner_at_end(scanner)) {
            return weft_error(context, token->position, "this string has no closing quote");
        }
        if (!scan_quoted_character(context, scanner, &code)) {
            return false;
        }
        if (code != NO_CHARACTER) {
            WEFT_PUSH(context->arena, &token->characters, (WeftScalar){.integer = code});
        }
    }
    return true;
}
