/* Files and directories. What fails gives false, NULL or -1, with errno set. */
#ifndef WEFT_DRIVER_FILES_H
#define WEFT_DRIVER_FILES_H

#include "ir/text.h"

#include <sys/types.h>

/* These three append what they read. */
bool weft_read_all(int descriptor, WeftText *content);
bool weft_read_from_start(int descriptor, WeftText *content);
bool weft_read_file(const char *path, WeftText *content);

bool weft_write_all(int descriptor, const WeftText *content);
/* The file appears whole or not at all. `mode` is subject to the umask. */
bool weft_write_file(WeftArena *arena, const char *path, const WeftText *content, mode_t mode);
bool weft_same_file(const char *first, const char *second);

/* A descriptor, at offset 0, of a file with no name that holds `content`. */
int weft_anonymous_file(WeftArena *arena, const WeftText *content);
/* One that can be given to fexecve. */
int weft_anonymous_executable(WeftArena *arena, const WeftText *content);

/* Signals must be held from making a scratch directory until it is removed. */
const char *weft_make_scratch_directory(WeftArena *arena);
void weft_remove_scratch_directory(const char *path);
/* Makes those of the directory and its parents that are missing, for this user alone. */
bool weft_make_private_directories(WeftArena *arena, const char *path);

/* The executable that a shell would run for this name. */
const char *weft_find_program(WeftArena *arena, const char *name);

#endif
