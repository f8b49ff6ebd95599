/* Collecting diagnostics, and showing them with their source line. */
#include "ir/context.h"

#include <inttypes.h>
#include <string.h>

/* A longer line is cut round the caret. */
enum {
    CHARACTERS_BEFORE_CARET = 100,
    CHARACTERS_SHOWN = 160,
};

static void report(WeftContext *context, WeftSeverity severity, WeftPosition position,
                   const char *message)
{
    WeftDiagnostic diagnostic = {severity, position, message};
    WEFT_PUSH(context->arena, &context->diagnostics, diagnostic);
    if (severity == WEFT_ERROR) {
        context->error_count++;
    }
}

void weft_report(WeftContext *context, WeftSeverity severity, WeftPosition position,
                 const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(context, severity, position, weft_format_list(context->arena, format, arguments));
    va_end(arguments);
}

bool weft_error(WeftContext *context, WeftPosition position, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(context, WEFT_ERROR, position, weft_format_list(context->arena, format, arguments));
    va_end(arguments);
    return false;
}

static const char *find_line(WeftPosition position)
{
    const char *line = position.line > 0 ? position.source->text : NULL;
    for (uint32_t number = 1; line && number < position.line; number++) {
        line = strchr(line, '\n');
        line = line ? line + 1 : NULL;
    }
    return line;
}

static const char *next_character(const char *text)
{
    do {
        text++;
    } while ((*text & 0xc0) == 0x80);
    return text;
}

const char *weft_source_line(WeftArena *arena, WeftPosition position)
{
    const char *line = position.source ? find_line(position) : NULL;
    if (!line) {
        return NULL;
    }
    line += strspn(line, " \t");
    const char *end = line;
    for (size_t count = 0; *end && *end != '\n' && count < CHARACTERS_SHOWN; count++) {
        end = next_character(end);
    }
    char *copy = weft_copy_string(arena, line, (size_t)(end - line));
    for (char *next = copy; *next; next++) {
        if ((unsigned char)*next < ' ') {
            *next = ' ';
        }
    }
    return copy;
}

static void render_excerpt(const char *line, uint32_t caret, bool color, WeftText *output)
{
    uint32_t first = caret > CHARACTERS_BEFORE_CARET ? caret - CHARACTERS_BEFORE_CARET : 1;
    WeftText margin = {.arena = output->arena};
    weft_text_append(output, "  ");
    for (uint32_t column = 1; *line && *line != '\n' && column < first + CHARACTERS_SHOWN;
         column++) {
        const char *next = next_character(line);
        if (column >= first) {
            bool is_control = (unsigned char)*line < ' ' && *line != '\t';
            weft_text_append_bytes(output, is_control ? "?" : line,
                                   is_control ? 1 : (size_t)(next - line));
        }
        if (column >= first && column < caret) {
            /* A tab stays one, so that the caret lines up at any tab width. */
            weft_text_append(&margin, *line == '\t' ? "\t" : " ");
        }
        line = next;
    }
    weft_text_printf(output, "\n  %s%s\n", weft_text_string(&margin),
                     color ? "\033[1;32m^\033[0m" : "^");
}

void weft_append_position_json(WeftText *output, WeftPosition position)
{
    if (!position.source) {
        weft_text_append(output, "\"position\": null");
        return;
    }
    weft_text_append(output, "\"position\": {\"file\": ");
    weft_text_append_json(output, position.source->path);
    weft_text_printf(output, ", \"line\": %" PRIu32 ", \"column\": %" PRIu32 "}", position.line,
                     position.column);
}

void weft_diagnostic_render(const WeftDiagnostic *diagnostic, bool color, WeftText *output)
{
    static const struct {
        const char *word;
        const char *color;
    } severities[] = {
        [WEFT_ERROR] = {"error", "\033[1;31m"},
        [WEFT_WARNING] = {"warning", "\033[1;35m"},
        [WEFT_NOTE] = {"note", "\033[1;36m"},
    };
    WeftPosition position = diagnostic->position;
    weft_text_append(output, position.source ? position.source->path : "weft");
    if (position.source && position.line > 0) {
        weft_text_printf(output, ":%" PRIu32 ":%" PRIu32, position.line, position.column);
    }
    weft_text_printf(output, ": %s%s:%s %s\n", color ? severities[diagnostic->severity].color : "",
                     severities[diagnostic->severity].word, color ? "\033[0m" : "",
                     diagnostic->message);
    const char *line = position.source ? find_line(position) : NULL;
    if (line) {
        render_excerpt(line, position.column, color, output);
    }
}
