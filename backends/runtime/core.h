/* Failures and counted storage: what every generated program stands on. */
#ifndef WF_CORE_H
#define WF_CORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined __GNUC__
#define WF_COLD __attribute__((cold))
#define WF_INLINE static inline __attribute__((always_inline, unused))
#define WF_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#else
#define WF_COLD
#define WF_INLINE static inline
#define WF_UNLIKELY(condition) (condition)
#endif

/* A function that can fail takes one of these, and returns 0 or, having filled it, 1. */
typedef struct {
    const char *position; /* file:line:column */
    char message[256];
} WfError;

/* Each {} in the message stands for the next of the values. */
WF_COLD void wf_fail(WfError *error, const char *position, const char *message,
                     const int64_t *values);
/* "index 7 out of bounds for size 5" */
WF_COLD void wf_fail_index(WfError *error, const char *position, int64_t index, int64_t extent);

/* The head of an array's storage. The elements start WF_BLOCK_HEADER bytes after it.
 * An array whose block is NULL is not counted: it is a constant, or lent to a thread by one that
 * waits for it. So no two threads ever count one block, and counts need not be atomic. */
typedef struct {
    int64_t references;
    size_t capacity; /* in bytes, for the allocator */
} WfBlock;

enum {
    WF_BLOCK_HEADER = 64
};

/* A block with one reference, and room for the product of the extents. If that overflows or
 * memory runs out, it fills `error` and gives NULL. */
WfBlock *wf_allocate(WfError *error, const char *position, size_t element_size, int rank,
                     const int64_t *extents);
/* Any thread may free a block. It may keep the memory, to serve its own next requests. */
void wf_free(WfBlock *block);
/* Gives what the calling thread has kept back to the system. A thread calls it before it ends. */
void wf_return_spare_blocks(void);

WF_INLINE void *wf_elements(WfBlock *block)
{
    return (char *)block + WF_BLOCK_HEADER;
}

WF_INLINE void wf_retain(WfBlock *block)
{
    if (block) {
        block->references++;
    }
}

WF_INLINE void wf_release(WfBlock *block)
{
    if (block && --block->references == 0) {
        wf_free(block);
    }
}

WF_INLINE bool wf_is_unique(const WfBlock *block)
{
    return block && block->references == 1;
}

#endif
