/* The runtime's failures and allocator. */
#include "backends/runtime/platform.h"

#include "backends/runtime/core.h"
#include "tests/unit/unit.h"

#include <string.h>

static WfBlock *allocate_bytes(int64_t size)
{
    WfError error;
    WfBlock *block = wf_allocate(&error, "here", 1, 1, &size);
    assert_non_null(block);
    return block;
}

static void messages_take_values_and_are_cut_to_fit(void **state)
{
    (void)state;
    WfError error;
    wf_fail(&error, "a:1:2", "{} is not {}, %s", (int64_t[]){-1, INT64_MAX});
    assert_string_equal(error.position, "a:1:2");
    assert_string_equal(error.message, "-1 is not 9223372036854775807, %s");

    char message[sizeof error.message + 8] = {0};
    memset(message, 'x', sizeof message - 1);
    message[sizeof error.message - 4] = '{';
    message[sizeof error.message - 3] = '}';
    wf_fail(&error, NULL, message, (int64_t[]){123456});
    assert_string_equal(error.message + sizeof error.message - 5, "x123");
}

static void blocks_are_aligned_and_large_enough(void **state)
{
    (void)state;
    for (int64_t power = 1; power <= 1 << 23; power *= 2) {
        for (int64_t size = power - 1; size <= power + 1; size++) {
            WfBlock *block = allocate_bytes(size);
            assert_true(wf_is_unique(block));
            assert_int_equal((uintptr_t)wf_elements(block) % 64, 0);
            assert_in_range(block->capacity, size, 2 * size + 64);
            memset(wf_elements(block), 1, block->capacity);
            wf_release(block);
        }
    }
    wf_return_spare_blocks();
}

static void freed_blocks_are_used_again(void **state)
{
    (void)state;
#ifdef WF_ADDRESS_SANITIZER
    skip();
#endif
    for (int64_t size = 100; size <= 10000000; size *= 10) {
        WfBlock *first = allocate_bytes(size);
        *(char *)wf_elements(first) = 42;
        wf_release(first);
        WfBlock *second = allocate_bytes(size - 1);
        WfBlock *third = allocate_bytes(size - 1);
        assert_ptr_equal(first, second);
        assert_int_equal(*(char *)wf_elements(second), 42);
        assert_ptr_not_equal(second, third);
        wf_release(second);
        wf_release(third);
    }
    wf_return_spare_blocks();
}

static void impossible_sizes_are_errors(void **state)
{
    (void)state;
    static const int64_t shapes[][3] = {
        {1, -1, 1}, {1, 1, INT64_MAX}, {1 << 30, 1 << 30, 1 << 30}, {INT64_C(1) << 61, 4, 2}};
    for (size_t i = 0; i < sizeof shapes / sizeof shapes[0]; i++) {
        WfError error;
        assert_null(wf_allocate(&error, "here", 8, 3, shapes[i]));
        assert_string_equal(error.position, "here");
        assert_non_null(strstr(error.message, "out of memory"));
    }
}

static void an_empty_array_may_have_huge_extents(void **state)
{
    (void)state;
    WfError error;
    WfBlock *block = wf_allocate(&error, "here", 8, 3, (int64_t[]){INT64_MAX, INT64_MAX, 0});
    assert_non_null(block);
    wf_release(block);
    wf_return_spare_blocks();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(messages_take_values_and_are_cut_to_fit),
        cmocka_unit_test(blocks_are_aligned_and_large_enough),
        cmocka_unit_test(freed_blocks_are_used_again),
        cmocka_unit_test(impossible_sizes_are_errors),
        cmocka_unit_test(an_empty_array_may_have_huge_extents),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
