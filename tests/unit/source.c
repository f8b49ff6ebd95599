/* Loading source files. */
#include "frontends/common/source.h"

#include "tests/unit/unit.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#define BYTES(literal) (literal), sizeof(literal) - 1

static void expect_text(const char *bytes, size_t length, const char *text, size_t text_length)
{
    char path[] = "/tmp/weft-source-XXXXXX";
    int descriptor = mkstemp(path);
    assert_int_equal(write(descriptor, bytes, length), length);
    close(descriptor);
    WeftContext *context = weft_context_create();
    const WeftSource *source = weft_source_load(context, path);
    unlink(path);

    assert_non_null(source);
    assert_string_equal(source->path, path);
    assert_int_equal(source->length, text_length);
    assert_memory_equal(source->text, text, text_length + 1);
    assert_int_equal(context->dependencies.count, 1);
    assert_non_null(context->dependencies.items[0].bytes);
    assert_int_equal(context->dependencies.items[0].length, length);
    assert_memory_equal(context->dependencies.items[0].bytes, bytes, length);
    weft_context_destroy(context);
}

static void plain_text_is_kept(void **state)
{
    (void)state;
    expect_text(BYTES(""), BYTES(""));
    expect_text(BYTES("caf\xc3\xa9\n\0\xff"), BYTES("caf\xc3\xa9\n\0\xff"));
}

static void line_ends_become_newlines(void **state)
{
    (void)state;
    expect_text(BYTES("a\r\nb\rc\n\r\r\n\r"), BYTES("a\nb\nc\n\n\n\n"));
}

static void a_byte_order_mark_is_dropped(void **state)
{
    (void)state;
    expect_text(BYTES("\xef\xbb\xbfx"), BYTES("x"));
    expect_text(BYTES("\xff\xfe"), BYTES(""));
}

static void utf16_becomes_utf8(void **state)
{
    (void)state;
    expect_text(BYTES("\xff\xfex\0\r\0\n\0\xe9\0\x73\x23"), BYTES("x\n\xc3\xa9\xe2\x8d\xb3"));
    expect_text(BYTES("\xfe\xff\0x\xd8\x35\xdd\x69"), BYTES("x\xf0\x9d\x95\xa9"));
}

static void malformed_utf16_is_marked(void **state)
{
    (void)state;
    expect_text(BYTES("\xfe\xff\xd8\x35\0x\0"), BYTES("\xef\xbf\xbdx\xef\xbf\xbd"));
}

static void expect_unreadable(const char *path, int reason)
{
    WeftContext *context = weft_context_create();
    assert_null(weft_source_load(context, path));
    assert_int_equal(errno, reason);
    assert_int_equal(context->dependencies.count, 1);
    assert_string_equal(context->dependencies.items[0].path, path);
    assert_null(context->dependencies.items[0].bytes);
    weft_context_destroy(context);
}

static void what_cannot_be_read_is_still_a_dependency(void **state)
{
    (void)state;
    expect_unreadable("/no/such/file", ENOENT);
    expect_unreadable("/", EISDIR);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plain_text_is_kept),
        cmocka_unit_test(line_ends_become_newlines),
        cmocka_unit_test(a_byte_order_mark_is_dropped),
        cmocka_unit_test(utf16_becomes_utf8),
        cmocka_unit_test(malformed_utf16_is_marked),
        cmocka_unit_test(what_cannot_be_read_is_still_a_dependency),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
