/* What the tests of the IR share: cmocka, a fresh context for each test, and IR from text. */
#ifndef WEFT_TESTS_IR_FIXTURE_H
#define WEFT_TESTS_IR_FIXTURE_H

#include "ir/text_form.h"
#include "tests/unit/unit.h"

#include <string.h>

#define CONTEXT_TEST(test) cmocka_unit_test_setup_teardown(test, create_context, destroy_context)

static inline int create_context(void **state)
{
    *state = weft_context_create();
    return 0;
}

static inline int destroy_context(void **state)
{
    weft_context_destroy(*state);
    return 0;
}

/* NULL after an error. */
static inline WeftModule *parse_text(WeftContext *context, const char *text)
{
    WeftSource *source = WEFT_NEW(context->arena, WeftSource);
    *source = (WeftSource){"test.wir", text, strlen(text)};
    return weft_parse_module(context, source);
}

/* As `line:column: message`. It is forgotten, so that the next one can be asked for. */
static inline const char *take_only_error(WeftContext *context)
{
    if (context->diagnostics.count != 1) {
        return weft_format(context->arena, "%zu diagnostics", context->diagnostics.count);
    }
    WeftDiagnostic error = context->diagnostics.items[--context->diagnostics.count];
    return weft_format(context->arena, "%u:%u: %s", (unsigned)error.position.line,
                       (unsigned)error.position.column, error.message);
}

static inline WeftModule *parse_sound_text(WeftContext *context, const char *text)
{
    WeftModule *module = parse_text(context, text);
    if (!module) {
        fail_msg("%s", take_only_error(context));
    }
    return module;
}

static inline void assert_error(WeftContext *context, const char *input, const char *expected)
{
    const char *error = take_only_error(context);
    if (!strstr(error, expected)) {
        fail_msg("for: %s\nexpected: %s\ngot: %s", input, expected, error);
    }
}

#endif
