/* Cutting Futhark source into tokens. Literals are read in literals.c. */
#include "frontends/futhark/lexer.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    WeftContext *context;
    WeftScanner scanner;
    WeftMap reserved; /* interned words and operators that are symbols */
} Lexer;

static const char *const reserved_words[] = {
    "true",
    "false",
    "if",
    "then",
    "else",
    "let",
    "loop",
    "in",
    "default",
    "val",
    "for",
    "do",
    "with",
    "local",
    "open",
    "include",
    "import",
    "type",
    "entry",
    "module",
    "empty",
    "while",
    "unsafe",
    "reshape",
    "rearrange",
    "rotate",
    "map",
    "reduce",
    "zip",
    "reduce_comm",
    "unzip",
    "scan",
    "split",
    "concat",
    "filter",
    "partition",
    "stream_map",
    "stream_red",
    "stream_map_per",
    "stream_red_per",
    "_",
    "=",
    "->",
    "<-",
};

/* Each comes before its prefixes. */
static const char *const punctuation[] = {
    ",", "(", ")", "[", "]", "{", "}", ":", "\\", "#", "@", "'", "...", "..<", "..>", "..",
};

static bool starts_name(char byte)
{
    return weft_is_letter(byte) || byte == '_';
}

static bool continues_name(char byte)
{
    return starts_name(byte) || weft_is_digit(byte) || byte == '\'';
}

static bool starts_operator(char byte)
{
    return weft_is_one_of(byte, "+-*/%=!><|&^~");
}

static bool continues_operator(char byte)
{
    return weft_is_one_of(byte, "+-*/%=!><|&^.");
}

static bool is_blank(char byte)
{
    return byte == ' ' || byte == '\t';
}

static void skip_space_and_comments(WeftScanner *scanner)
{
    weft_scanner_skip_while(scanner, weft_is_space);
    while (weft_scanner_looks_at(scanner, "--") && !weft_scanner_looks_at(scanner, "-- |")) {
        weft_scanner_skip_line(scanner);
        weft_scanner_skip_while(scanner, weft_is_space);
    }
}

/* A doc comment takes in the comment lines that follow it. */
static void scan_documentation(WeftScanner *scanner, Token *token)
{
    token->kind = TOKEN_DOCUMENTATION;
    while (weft_scanner_looks_at(scanner, "--")) {
        weft_scanner_skip_line(scanner);
        weft_scanner_skip_while(scanner, is_blank);
    }
}

static const char *intern_from(Lexer *lexer, const char *start)
{
    return weft_intern_bytes(lexer->context, start, (size_t)(lexer->scanner.next - start));
}

static void classify_reserved(const Lexer *lexer, Token *token)
{
    if (token->qualifiers.count == 0 && weft_map_get(&lexer->reserved, token->text)) {
        token->kind = TOKEN_SYMBOL;
    }
}

/* operator = "~" | operator-start (operator-start | ".")* */
static void scan_operator(Lexer *lexer, Token *token)
{
    const char *start = lexer->scanner.next;
    if (!weft_scanner_accept(&lexer->scanner, "~")) {
        weft_scanner_skip_while(&lexer->scanner, continues_operator);
    }
    token->text = intern_from(lexer, start);
    bool is_prefix = strcmp(token->text, "~") == 0 || strcmp(token->text, "!") == 0;
    token->kind = is_prefix ? TOKEN_PREFIX_OPERATOR : TOKEN_OPERATOR;
    classify_reserved(lexer, token);
}

/* qualified = (name ".")* name | (name ".")+ (operator | "(") */
static void scan_name(Lexer *lexer, Token *token)
{
    WeftScanner *scanner = &lexer->scanner;
    token->kind = TOKEN_NAME;
    while (true) {
        const char *start = scanner->next;
        weft_scanner_skip_while(scanner, continues_name);
        token->text = intern_from(lexer, start);
        if (weft_scanner_accept(scanner, ".(")) {
            token->kind = TOKEN_LOCAL_OPEN;
            return;
        }
        char after_dot = weft_scanner_peek(scanner, 1);
        if (weft_scanner_peek(scanner, 0) != '.' ||
            !(starts_name(after_dot) || starts_operator(after_dot))) {
            classify_reserved(lexer, token);
            return;
        }
        WEFT_PUSH(lexer->context->arena, &token->qualifiers, token->text);
        weft_scanner_advance(scanner, 1);
        if (starts_operator(after_dot)) {
            scan_operator(lexer, token);
            return;
        }
    }
}

/* A quote starts a type parameter too, as in 't. */
static bool at_character_literal(WeftScanner scanner)
{
    if (!weft_scanner_accept(&scanner, "'")) {
        return false;
    }
    return weft_scanner_take_character(&scanner) == '\\' || weft_scanner_looks_at(&scanner, "'");
}

static bool scan_punctuation(Lexer *lexer, Token *token)
{
    for (size_t i = 0; i < WEFT_COUNT(punctuation); i++) {
        if (weft_scanner_accept(&lexer->scanner, punctuation[i])) {
            token->kind = TOKEN_SYMBOL;
            token->text = punctuation[i];
            return true;
        }
    }
    if (weft_scanner_looks_at(&lexer->scanner, ".")) {
        bool is_fraction = weft_is_digit(weft_scanner_peek(&lexer->scanner, 1));
        return weft_error(lexer->context, token->position, "unexpected `.`; %s",
                          is_fraction ? "a number needs a digit before its point, and a part of a "
                                        "tuple is written `#1 x`"
                                      : "a field is written `#field x`");
    }
    return weft_scanner_reject_character(lexer->context, lexer->scanner);
}

static bool scan_token(Lexer *lexer, Token *token)
{
    WeftScanner *scanner = &lexer->scanner;
    char first = weft_scanner_peek(scanner, 0);
    if (weft_is_digit(first)) {
        return futhark_scan_number(lexer->context, scanner, token);
    }
    if (first == '"') {
        return futhark_scan_string(lexer->context, scanner, token);
    }
    if (at_character_literal(*scanner)) {
        return futhark_scan_character(lexer->context, scanner, token);
    }
    if (weft_scanner_at_end(scanner)) {
        token->kind = TOKEN_END;
    } else if (weft_scanner_looks_at(scanner, "--")) {
        scan_documentation(scanner, token);
    } else if (starts_name(first)) {
        scan_name(lexer, token);
    } else if (starts_operator(first)) {
        scan_operator(lexer, token);
    } else {
        return scan_punctuation(lexer, token);
    }
    return true;
}

static bool append_token(WeftContext *context, Tokens *tokens, Token token)
{
    if (tokens->count == tokens->capacity) {
        tokens->capacity = tokens->capacity * 2 + 1;
        Token *grown = realloc(tokens->items, tokens->capacity * sizeof(Token));
        if (!grown) {
            return weft_error(context, token.position, "the file is too large for the memory");
        }
        tokens->items = grown;
    }
    tokens->items[tokens->count++] = token;
    return true;
}

bool futhark_tokenize(WeftContext *context, const WeftSource *source, Tokens *tokens)
{
    Lexer lexer = {context, weft_scanner_start(source), {.arena = context->arena}};
    for (size_t i = 0; i < WEFT_COUNT(reserved_words); i++) {
        weft_map_put(&lexer.reserved, weft_intern(context, reserved_words[i]), reserved_words[i]);
    }
    while (true) {
        WeftScanner previous_end = lexer.scanner;
        skip_space_and_comments(&lexer.scanner);
        Token token = {
            .touches_previous = lexer.scanner.next == previous_end.next,
            .position = lexer.scanner.position,
            .spelling = lexer.scanner.next,
        };
        if (!scan_token(&lexer, &token)) {
            return false;
        }
        token.length = (size_t)(lexer.scanner.next - token.spelling);
        if (token.kind == TOKEN_END) {
            /* What is missing belongs after the last token, not after the last comment. */
            token.position = previous_end.position;
        }
        if (!append_token(context, tokens, token)) {
            return false;
        }
        if (token.kind == TOKEN_END) {
            return true;
        }
    }
}
