/* Stepping through source text, byte by byte or character by character. */
#include "frontends/common/scanner.h"

#include <string.h>

WeftScanner weft_scanner_start(const WeftSource *source)
{
    return (WeftScanner){source->text, source->text + source->length, {source, 1, 1}};
}

bool weft_scanner_at_end(const WeftScanner *scanner)
{
    return scanner->next == scanner->end;
}

char weft_scanner_peek(const WeftScanner *scanner, size_t ahead)
{
    if (ahead >= (size_t)(scanner->end - scanner->next)) {
        return '\0';
    }
    return scanner->next[ahead];
}

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xc0) == 0x80;
}

void weft_scanner_advance(WeftScanner *scanner, size_t bytes)
{
    for (; bytes > 0 && !weft_scanner_at_end(scanner); bytes--) {
        char byte = *scanner->next++;
        if (byte == '\n') {
            scanner->position.line++;
            scanner->position.column = 1;
        } else if (!continues_character(byte)) {
            scanner->position.column++;
        }
    }
}

bool weft_scanner_looks_at(const WeftScanner *scanner, const char *text)
{
    for (size_t i = 0; text[i]; i++) {
        if (weft_scanner_peek(scanner, i) != text[i]) {
            return false;
        }
    }
    return true;
}

bool weft_scanner_accept(WeftScanner *scanner, const char *text)
{
    if (!weft_scanner_looks_at(scanner, text)) {
        return false;
    }
    weft_scanner_advance(scanner, strlen(text));
    return true;
}

void weft_scanner_skip_while(WeftScanner *scanner, bool (*belongs)(char))
{
    while (belongs(weft_scanner_peek(scanner, 0))) {
        weft_scanner_advance(scanner, 1);
    }
}

void weft_scanner_skip_line(WeftScanner *scanner)
{
    uint32_t line = scanner->position.line;
    while (!weft_scanner_at_end(scanner) && scanner->position.line == line) {
        weft_scanner_advance(scanner, 1);
    }
}

int32_t weft_scanner_take_character(WeftScanner *scanner)
{
    static const int32_t smallest_of_length[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char lead = (unsigned char)weft_scanner_peek(scanner, 0);
    weft_scanner_advance(scanner, 1);
    if (lead < 0x80) {
        return lead;
    }
    if (lead < 0xc0 || lead >= 0xf8) {
        return WEFT_INVALID_CHARACTER;
    }
    int length = 2 + (lead >= 0xe0) + (lead >= 0xf0);
    int32_t code = lead & (0x7f >> length);
    for (int i = 1; i < length; i++) {
        char byte = weft_scanner_peek(scanner, 0);
        if (!continues_character(byte)) {
            return WEFT_INVALID_CHARACTER;
        }
        code = code << 6 | (byte & 0x3f);
        weft_scanner_advance(scanner, 1);
    }
    bool is_valid = code >= smallest_of_length[length] && code <= WEFT_LARGEST_CHARACTER;
    return is_valid ? code : WEFT_INVALID_CHARACTER;
}

bool weft_scanner_reject_character(WeftContext *context, WeftScanner scanner)
{
    WeftPosition position = scanner.position;
    int32_t code = weft_scanner_take_character(&scanner);
    if (code == WEFT_INVALID_CHARACTER) {
        return weft_error(context, position, "the text is not valid UTF-8");
    }
    if (code > ' ' && code <= '~') {
        return weft_error(context, position, "unexpected character `%c`", (char)code);
    }
    return weft_error(context, position, "unexpected character U+%04X", (unsigned)code);
}

bool weft_is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

bool weft_is_letter(char byte)
{
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}

bool weft_is_space(char byte)
{
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

bool weft_is_one_of(char byte, const char *set)
{
    return byte != '\0' && strchr(set, byte) != NULL;
}

int weft_digit_value(char byte, int base)
{
    int value = base;
    if (weft_is_digit(byte)) {
        value = byte - '0';
    } else if (weft_is_letter(byte)) {
        value = (byte | ('a' - 'A')) - 'a' + 10;
    }
    return value < base ? value : -1;
}
