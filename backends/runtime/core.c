/* Failures, and the allocator of arrays.
 *
 * Array programs ask for the same few sizes again and again, so each thread keeps the blocks that
 * it frees: small ones in lists by size class, and a few large ones, whose fresh pages would cost
 * more to fault in than most loops take to fill them. */
#include "platform.h"

#include "core.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#ifdef WF_POSIX
#include <sys/mman.h>
#endif

void wf_fail(WfError *error, const char *position, const char *message, const int64_t *values)
{
    size_t length = 0;
    const size_t room = sizeof error->message - 1;
    while (*message && length < room) {
        if (values && message[0] == '{' && message[1] == '}') {
            length +=
                (size_t)snprintf(error->message + length, room + 1 - length, "%" PRId64, *values++);
            message += 2;
        } else {
            error->message[length++] = *message++;
        }
    }
    error->message[length < room ? length : room] = '\0';
    error->position = position;
}

void wf_fail_index(WfError *error, const char *position, int64_t index, int64_t extent)
{
    const int64_t values[] = {index, extent};
    wf_fail(error, position, "index {} out of bounds for size {}", values);
}

enum {
    WF_CACHE_LINE = 64,
    WF_LARGEST_SMALL_BLOCK = 1 << 20,
    WF_SIZE_CLASSES = 52, /* up to that size */
    WF_SPARE_BLOCKS_PER_CLASS = 64,
    WF_SPARE_BYTES_PER_CLASS = 2 << 20,
    WF_SPARE_LARGE_BLOCKS = 8,
    WF_SPARE_LARGE_BYTES = 64 << 20, /* kept while the heap grows, so added to its peak */
    WF_HUGE_PAGE = 2 << 20,
    WF_STAGGER_STEP = 4096 + 5 * WF_CACHE_LINE,
    WF_STAGGER_STEPS = 16
};

/* The allocator's view of the bytes ahead of the elements. */
typedef struct WfHeader {
    WfBlock block;
    void *allocation; /* what malloc gave */
    struct WfHeader *next_spare;
    size_t size_class; /* WF_SIZE_CLASSES for a large block */
} WfHeader;

typedef struct {
    WfHeader *first; /* the last to be freed */
    size_t count;
} WfSpareList;

/* A sanitizer must see every block freed, and get none that is larger than was asked for. */
#if defined __GNUC__ && !defined WF_ADDRESS_SANITIZER
#define WF_KEEPS_BLOCKS

static __thread WfSpareList wf_spare_lists[WF_SIZE_CLASSES + 1];
static __thread unsigned wf_huge_block_count;

/* Rounds the size up to its class. There are four classes to each doubling, from 256 bytes. */
static size_t wf_classify_size(size_t *size)
{
    const unsigned long long last = *size == 0 ? 0 : *size - 1;
    const int step_bits = 61 - __builtin_clzll(last | 256);
    const size_t steps = (size_t)(last >> step_bits);
    *size = (steps + 1) << step_bits;
    return (size_t)(step_bits - 6) * 4 + steps;
}

static WfHeader *wf_take_spare(WfSpareList *list, WfHeader **link)
{
    WfHeader *header = *link;
    *link = header->next_spare;
    list->count--;
    return header;
}

/* Keeps the most recent blocks that fit both limits. */
static void wf_trim_spare_list(WfSpareList *list, size_t count, size_t bytes)
{
    WfHeader **link = &list->first;
    while (*link) {
        if (count > 0 && (*link)->block.capacity <= bytes) {
            count--;
            bytes -= (*link)->block.capacity;
            link = &(*link)->next_spare;
        } else {
            free(wf_take_spare(list, link)->allocation);
        }
    }
}

/* The tightest spare block that the size fills at least half of. */
static WfHeader *wf_reuse_large_block(size_t size)
{
    WfSpareList *list = &wf_spare_lists[WF_SIZE_CLASSES];
    WfHeader **best = NULL;
    for (WfHeader **link = &list->first; *link; link = &(*link)->next_spare) {
        const size_t capacity = (*link)->block.capacity;
        if (capacity >= size && capacity / 2 <= size &&
            (!best || capacity < (*best)->block.capacity)) {
            best = link;
        }
    }
    if (best) {
        return wf_take_spare(list, best);
    }
    wf_trim_spare_list(list, WF_SPARE_LARGE_BLOCKS, WF_SPARE_LARGE_BYTES);
    return NULL;
}
#endif

/* A block that starts `offset` bytes after a multiple of `alignment`. */
static WfHeader *wf_new_block(size_t size, size_t alignment, size_t offset)
{
    void *allocation = NULL;
#if defined WF_ADDRESS_SANITIZER && defined WF_POSIX
    if (posix_memalign(&allocation, alignment, offset + WF_BLOCK_HEADER + size) != 0) {
        return NULL;
    }
#else
    allocation = malloc(alignment + offset + WF_BLOCK_HEADER + size);
#endif
    if (!allocation) {
        return NULL;
    }
    const size_t padding = (alignment - (uintptr_t)allocation % alignment) % alignment;
    WfHeader *header = (void *)((char *)allocation + padding + offset);
    header->block.capacity = size;
    header->allocation = allocation;
    header->size_class = WF_SIZE_CLASSES;
    return header;
}

#ifdef WF_KEEPS_BLOCKS
static WfHeader *wf_new_large_block(size_t size)
{
#ifdef MADV_HUGEPAGE
    if (size >= WF_HUGE_PAGE) {
        /* Arrays that all began a huge page would compete, element for element, for the same sets
         * of the processor's caches. */
        const size_t offset = (size_t)(wf_huge_block_count++ % WF_STAGGER_STEPS) * WF_STAGGER_STEP;
        WfHeader *header = wf_new_block(size, WF_HUGE_PAGE, offset);
        if (header) {
            madvise((char *)header - offset, offset + WF_BLOCK_HEADER + size, MADV_HUGEPAGE);
        }
        return header;
    }
#endif
    (void)wf_huge_block_count;
    return wf_new_block(size, WF_CACHE_LINE, 0);
}

static WfHeader *wf_obtain_block(size_t size)
{
    if (size > WF_LARGEST_SMALL_BLOCK) {
        WfHeader *spare = wf_reuse_large_block(size);
        return spare ? spare : wf_new_large_block(size);
    }
    const size_t size_class = wf_classify_size(&size);
    WfSpareList *list = &wf_spare_lists[size_class];
    if (list->first) {
        return wf_take_spare(list, &list->first);
    }
    WfHeader *header = wf_new_block(size, WF_CACHE_LINE, 0);
    if (header) {
        header->size_class = size_class;
    }
    return header;
}

void wf_free(WfBlock *block)
{
    WfHeader *header = (WfHeader *)block;
    WfSpareList *list = &wf_spare_lists[header->size_class];
    if (header->size_class == WF_SIZE_CLASSES) {
        wf_trim_spare_list(list, WF_SPARE_LARGE_BLOCKS - 1, SIZE_MAX);
    } else if (list->count == WF_SPARE_BLOCKS_PER_CLASS ||
               list->count * block->capacity >= WF_SPARE_BYTES_PER_CLASS) {
        free(header->allocation);
        return;
    }
    header->next_spare = list->first;
    list->first = header;
    list->count++;
}

void wf_return_spare_blocks(void)
{
    for (size_t size_class = 0; size_class <= WF_SIZE_CLASSES; size_class++) {
        wf_trim_spare_list(&wf_spare_lists[size_class], 0, 0);
    }
}
#else
static WfHeader *wf_obtain_block(size_t size)
{
    return wf_new_block(size, WF_CACHE_LINE, 0);
}

void wf_free(WfBlock *block)
{
    free(((WfHeader *)block)->allocation);
}

void wf_return_spare_blocks(void)
{
}
#endif

/* The size of an array in bytes; false if no machine could hold it. */
static bool wf_measure_array(size_t element_size, int rank, const int64_t *extents, size_t *size)
{
    const uint64_t limit = SIZE_MAX / 4;
    uint64_t bytes = element_size;
    for (int axis = 0; axis < rank; axis++) {
        if (extents[axis] < 0) {
            return false;
        }
        const uint64_t extent = (uint64_t)extents[axis];
        /* Testing for small factors first spares the division. A later 0 still makes it empty. */
        const bool overflows = (bytes | extent) >> 32 && extent > 0 && bytes > limit / extent;
        bytes = overflows ? limit + 1 : bytes * extent;
    }
    *size = (size_t)bytes;
    return bytes <= limit;
}

WfBlock *wf_allocate(WfError *error, const char *position, size_t element_size, int rank,
                     const int64_t *extents)
{
    size_t size = 0;
    if (WF_UNLIKELY(!wf_measure_array(element_size, rank, extents, &size))) {
        wf_fail(error, position, "out of memory: the array's size is out of range", NULL);
        return NULL;
    }
    WfHeader *header = wf_obtain_block(size);
    if (WF_UNLIKELY(!header)) {
        wf_return_spare_blocks();
        header = wf_obtain_block(size);
    }
    if (WF_UNLIKELY(!header)) {
        const int64_t bytes = (int64_t)size;
        wf_fail(error, position, "out of memory: cannot allocate {} bytes", &bytes);
        return NULL;
    }
    header->block.references = 1;
    return &header->block;
}
