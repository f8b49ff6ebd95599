/* A bump allocator over a chain of chunks. */
#include "ir/arena.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CHUNK_SIZE = 1 << 10,
    LARGEST_CHUNK_SIZE = 1 << 20,
    STATUS_INTERNAL_FAULT = 70,
};

typedef struct Chunk {
    struct Chunk *previous;
    max_align_t bytes[];
} Chunk;

struct WeftArena {
    Chunk *chunks;
    char *next;
    size_t available;
    size_t chunk_size;
};

static void *allocate_zeroed(size_t size)
{
    void *memory = calloc(1, size);
    if (!memory) {
        fputs("weft: out of memory\n", stderr);
        exit(STATUS_INTERNAL_FAULT);
    }
    return memory;
}

WeftArena *weft_arena_create(void)
{
    WeftArena *arena = allocate_zeroed(sizeof(WeftArena));
    arena->chunk_size = FIRST_CHUNK_SIZE;
    return arena;
}

void weft_arena_destroy(WeftArena *arena)
{
    while (arena->chunks) {
        Chunk *chunk = arena->chunks;
        arena->chunks = chunk->previous;
        free(chunk);
    }
    free(arena);
}

static char *add_chunk(WeftArena *arena, size_t size)
{
    Chunk *chunk = allocate_zeroed(sizeof(Chunk) + size);
    chunk->previous = arena->chunks;
    arena->chunks = chunk;
    return (char *)chunk->bytes;
}

void *weft_allocate(WeftArena *arena, size_t size)
{
    const size_t alignment = alignof(max_align_t);
    size = size == 0 ? alignment : (size + alignment - 1) / alignment * alignment;
    if (size > arena->available) {
        if (size > arena->chunk_size / 2) {
            return add_chunk(arena, size);
        }
        if (arena->chunk_size < LARGEST_CHUNK_SIZE) {
            arena->chunk_size *= 2;
        }
        arena->next = add_chunk(arena, arena->chunk_size);
        arena->available = arena->chunk_size;
    }
    void *memory = arena->next;
    arena->next += size;
    arena->available -= size;
    return memory;
}

char *weft_copy_string(WeftArena *arena, const char *bytes, size_t length)
{
    char *copy = weft_allocate(arena, length + 1);
    if (length > 0) {
        memcpy(copy, bytes, length);
    }
    return copy;
}

char *weft_format_list(WeftArena *arena, const char *format, va_list arguments)
{
    va_list measured;
    va_copy(measured, arguments);
    size_t size = (size_t)vsnprintf(NULL, 0, format, measured) + 1;
    va_end(measured);
    char *string = weft_allocate(arena, size);
    vsnprintf(string, size, format, arguments);
    return string;
}

char *weft_format(WeftArena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *string = weft_format_list(arena, format, arguments);
    va_end(arguments);
    return string;
}

void *weft_list_reserve(WeftArena *arena, void *items, size_t count, size_t *capacity,
                        size_t item_size)
{
    if (count < *capacity) {
        return items;
    }
    *capacity = count == 0 ? 2 : count * 2;
    void *grown = weft_allocate(arena, *capacity * item_size);
    if (count > 0) {
        memcpy(grown, items, count * item_size);
    }
    return grown;
}
