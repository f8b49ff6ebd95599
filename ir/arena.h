/* Memory that is freed all at once, and growable lists that live in it. */
#ifndef WEFT_ARENA_H
#define WEFT_ARENA_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define WEFT_PRINTF(format_index, first_index) \
    __attribute__((format(printf, format_index, first_index)))
#define WEFT_COUNT(array) (sizeof(array) / sizeof((array)[0]))

typedef struct WeftArena WeftArena;

WeftArena *weft_arena_create(void);
void weft_arena_destroy(WeftArena *arena);

/* Zeroed memory. Never NULL: a compiler that is out of memory can only stop. */
void *weft_allocate(WeftArena *arena, size_t size);
#define WEFT_NEW(arena, Type) ((Type *)weft_allocate(arena, sizeof(Type)))
#define WEFT_NEW_ARRAY(arena, Type, count) ((Type *)weft_allocate(arena, sizeof(Type) * (count)))

/* A terminated copy of `length` bytes. */
char *weft_copy_string(WeftArena *arena, const char *bytes, size_t length);
char *weft_format(WeftArena *arena, const char *format, ...) WEFT_PRINTF(2, 3);
char *weft_format_list(WeftArena *arena, const char *format, va_list arguments) WEFT_PRINTF(2, 0);

/* A list starts as {0}. A copy of the struct shares its items, so push to only one of the two. */
#define WEFT_LIST(Item)  \
    struct {             \
        Item *items;     \
        size_t count;    \
        size_t capacity; \
    }

/* `item` must not itself push to `list`. */
#define WEFT_PUSH(arena, list, item)                                                           \
    ((list)->items = weft_list_reserve(arena, (list)->items, (list)->count, &(list)->capacity, \
                                       sizeof(*(list)->items)),                                \
     (list)->items[(list)->count] = (item), (void)(list)->count++)

/* The storage of a list, with room for one more item. */
void *weft_list_reserve(WeftArena *arena, void *items, size_t count, size_t *capacity,
                        size_t item_size);

typedef WEFT_LIST(const char *) WeftStrings;

#endif
