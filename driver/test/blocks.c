/* Parsing test blocks. A block is what follows a line `-- ==` in a run of lines that start with
 * `--`. Its lines break anywhere, but for a pattern, which is the rest of its line. */
#include "driver/test/blocks.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    WeftContext *context;
    const WeftSource *source;
    WeftTestBlocks *blocks;
    const char *entry;
    const char *text; /* of the block, with spaces for its comment marks, so that columns hold */
    uint32_t first_line;
    const char *next;
} Parser;

static WeftPosition position_of_next(const Parser *parser)
{
    WeftPosition position = {parser->source, parser->first_line, 1};
    for (const char *byte = parser->text; byte < parser->next; byte++) {
        position.line += *byte == '\n';
        position.column = *byte == '\n' ? 1 : position.column + ((*byte & 0xc0) != 0x80);
    }
    return position;
}

static const char *take(Parser *parser, size_t length)
{
    parser->next += length;
    return weft_copy_string(parser->context->arena, parser->next - length, length);
}

/* Skips white space, and gives the length of the word that follows. */
static size_t peek_word(Parser *parser)
{
    parser->next += strspn(parser->next, " \t\n");
    return strcspn(parser->next, " \t\n{}");
}

static bool accept(Parser *parser, const char *token)
{
    peek_word(parser);
    size_t length = strlen(token);
    if (strncmp(parser->next, token, length) != 0 ||
        (isalpha((unsigned char)token[length - 1]) &&
         isalnum((unsigned char)parser->next[length]))) {
        return false;
    }
    parser->next += length;
    return true;
}

static bool fail_expecting(Parser *parser, const char *expected)
{
    int length = (int)peek_word(parser);
    if (*parser->next == '\0') {
        while (parser->next > parser->text && isspace((unsigned char)parser->next[-1])) {
            parser->next--;
        }
        return weft_error(parser->context, position_of_next(parser),
                          "expected %s, found the end of the test block", expected);
    }
    return weft_error(parser->context, position_of_next(parser),
                      "expected %s in the test block, found '%.*s'", expected,
                      length > 0 ? length : 1, parser->next);
}

static bool parse_word(Parser *parser, const char *what, const char **word)
{
    size_t length = peek_word(parser);
    *word = take(parser, length);
    return length > 0 || fail_expecting(parser, what);
}

/* braces = "{" anything "}" */
static bool parse_braces(Parser *parser, const char **inside)
{
    if (!accept(parser, "{")) {
        return fail_expecting(parser, "'{'");
    }
    *inside = take(parser, strcspn(parser->next, "{}"));
    return accept(parser, "}") || fail_expecting(parser, "'}'");
}

static const char *parse_pattern(Parser *parser)
{
    parser->next += strspn(parser->next, " \t");
    size_t length = strcspn(parser->next, "\n");
    while (length > 0 && isspace((unsigned char)parser->next[length - 1])) {
        length--;
    }
    return take(parser, length);
}

/* values = braces | "@" path, which is relative to the program */
static bool parse_values(Parser *parser, WeftTestValues *values)
{
    if (!accept(parser, "@")) {
        return parse_braces(parser, &values->text);
    }
    const char *name = NULL;
    if (!parse_word(parser, "the name of a file", &name)) {
        return false;
    }
    const char *program = parser->source->path;
    const char *slash = strrchr(program, '/');
    int folder_length = slash && name[0] != '/' ? (int)(slash + 1 - program) : 0;
    values->path = weft_format(parser->context->arena, "%.*s%s", folder_length, program, name);
    return true;
}

/* run = ("compiled" | "nobench")* "input" values ("output" values | "error:" pattern)? */
static bool parse_run(Parser *parser)
{
    WeftTestRun run = {.entry = parser->entry, .line = position_of_next(parser).line};
    while (!accept(parser, "input")) {
        if (accept(parser, "compiled")) {
            run.compiled = true;
        } else if (!accept(parser, "nobench")) {
            return fail_expecting(parser, "'input'");
        }
    }
    if (!parse_values(parser, &run.input)) {
        return false;
    }
    if (accept(parser, "error:")) {
        run.error = parse_pattern(parser);
    } else if (accept(parser, "output") && !parse_values(parser, &run.output)) {
        return false;
    }
    WEFT_PUSH(parser->context->arena, &parser->blocks->runs, run);
    return true;
}

/* tags = "tags" "{" word* "}" */
static bool parse_tags(Parser *parser)
{
    if (!accept(parser, "{")) {
        return fail_expecting(parser, "'{'");
    }
    while (!accept(parser, "}")) {
        const char *tag = NULL;
        if (!parse_word(parser, "'}'", &tag)) {
            return false;
        }
        parser->blocks->disabled |= strcmp(tag, "disable") == 0;
    }
    return true;
}

/* structure = "structure" word? braces. It counts the nodes of another compiler's IR. */
static bool skip_structure(Parser *parser)
{
    const char *ignored = take(parser, peek_word(parser));
    return parse_braces(parser, &ignored);
}

/* item = tags | structure | "entry:" word | "error:" pattern | run */
static bool parse_item(Parser *parser)
{
    WeftTestBlocks *blocks = parser->blocks;
    if (accept(parser, "tags")) {
        return parse_tags(parser);
    }
    if (accept(parser, "structure")) {
        return skip_structure(parser);
    }
    if (accept(parser, "entry:")) {
        return parse_word(parser, "the name of an entry point", &parser->entry);
    }
    WeftPosition position = position_of_next(parser);
    if (accept(parser, "error:")) {
        blocks->compile_error = parse_pattern(parser);
    } else if (!parse_run(parser)) {
        return false;
    }
    return !(blocks->compile_error && blocks->runs.count > 0) ||
           weft_error(parser->context, position, "a program that must not compile cannot be run");
}

/* block = item* */
static bool parse_block(Parser *parser, const WeftText *block, uint32_t first_line)
{
    parser->entry = "main";
    parser->text = weft_text_string(block);
    parser->next = parser->text;
    parser->first_line = first_line;
    while (peek_word(parser) > 0 || *parser->next) {
        if (!parse_item(parser)) {
            return false;
        }
    }
    return true;
}

static const char *next_line(const char *line)
{
    line += strcspn(line, "\n");
    return line + (*line == '\n');
}

static bool opens_block(const char *line)
{
    static const char mark[] = "-- ==";
    if (strncmp(line, mark, strlen(mark)) != 0) {
        return false;
    }
    const char *rest = line + strlen(mark);
    return strspn(rest, " \t") == strcspn(rest, "\n");
}

bool weft_parse_test_blocks(WeftContext *context, const WeftSource *source, WeftTestBlocks *blocks)
{
    *blocks = (WeftTestBlocks){0};
    Parser parser = {.context = context, .source = source, .blocks = blocks};
    uint32_t number = 1;
    for (const char *line = source->text; *line;) {
        bool opens = opens_block(line);
        uint32_t first_line = ++number;
        WeftText block = {.arena = context->arena};
        for (line = next_line(line); opens && strncmp(line, "--", 2) == 0 && !opens_block(line);
             line = next_line(line)) {
            weft_text_append(&block, "  ");
            weft_text_append_bytes(&block, line + 2, (size_t)(next_line(line) - line) - 2);
            number++;
        }
        if (!parse_block(&parser, &block, first_line)) {
            return false;
        }
    }
    return true;
}
