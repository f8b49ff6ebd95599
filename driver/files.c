/* Reading, writing and finding files, in ways that leave nothing half done. */
#define _GNU_SOURCE /* for memfd_create */

#include "driver/files.h"

#include "driver/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    READ_SIZE = 1 << 16,
    OPEN_DIRECTORIES = 8,
    REMOVAL_ATTEMPTS = 10,
};

bool weft_read_all(int descriptor, WeftText *content)
{
    char chunk[READ_SIZE];
    for (;;) {
        ssize_t count = read(descriptor, chunk, sizeof chunk);
        if (count > 0) {
            weft_text_append_bytes(content, chunk, (size_t)count);
        } else if (count == 0 || errno != EINTR) {
            return count == 0;
        }
    }
}

bool weft_read_from_start(int descriptor, WeftText *content)
{
    return lseek(descriptor, 0, SEEK_SET) == 0 && weft_read_all(descriptor, content);
}

/* Closes the file, keeping the errno of an earlier failure. */
static bool close_after(int descriptor, bool succeeded)
{
    int failure = errno;
    bool closed = close(descriptor) == 0;
    if (!succeeded) {
        errno = failure;
    }
    return succeeded && closed;
}

bool weft_read_file(const char *path, WeftText *content)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    return descriptor >= 0 && close_after(descriptor, weft_read_all(descriptor, content));
}

bool weft_write_all(int descriptor, const WeftText *content)
{
    for (size_t written = 0; written < content->length;) {
        ssize_t count = write(descriptor, content->bytes + written, content->length - written);
        if (count < 0 && errno != EINTR) {
            return false;
        }
        written += count < 0 ? 0 : (size_t)count;
    }
    return true;
}

static bool same_inode(const struct stat *first, const struct stat *second)
{
    return first->st_dev == second->st_dev && first->st_ino == second->st_ino;
}

bool weft_same_file(const char *first, const char *second)
{
    struct stat one;
    struct stat other;
    return stat(first, &one) == 0 && stat(second, &other) == 0 && same_inode(&one, &other);
}

static bool replace_file(WeftArena *arena, const char *path, const WeftText *content, mode_t mode)
{
    const char *slash = strrchr(path, '/');
    char *temporary =
        weft_format(arena, "%.*s.weft-XXXXXX", slash ? (int)(slash + 1 - path) : 0, path);
    mode_t mask = umask(0);
    umask(mask);
    WeftSignalHold hold = weft_hold_signals();
    int descriptor = mkstemp(temporary);
    bool replaced = false;
    if (descriptor >= 0) {
        /* Some file systems have no modes, which is no reason to fail. */
        fchmod(descriptor, mode & ~mask);
        replaced = close_after(descriptor, weft_write_all(descriptor, content)) &&
                   rename(temporary, path) == 0;
    }
    if (descriptor >= 0 && !replaced) {
        int failure = errno;
        unlink(temporary);
        errno = failure;
    }
    weft_release_signals(&hold);
    return replaced;
}

bool weft_write_file(WeftArena *arena, const char *path, const WeftText *content, mode_t mode)
{
    struct stat existing;
    struct stat output;
    if (stat(path, &existing) != 0) {
        return replace_file(arena, path, content, mode);
    }
    /* /dev/stdout, a device or a pipe is written to, not replaced. */
    if (fstat(STDOUT_FILENO, &output) == 0 && same_inode(&existing, &output)) {
        return weft_write_all(STDOUT_FILENO, content);
    }
    if (!S_ISREG(existing.st_mode)) {
        int descriptor = open(path, O_WRONLY | O_CLOEXEC);
        return descriptor >= 0 && close_after(descriptor, weft_write_all(descriptor, content));
    }
    char *behind_links = realpath(path, NULL);
    const char *target = weft_format(arena, "%s", behind_links ? behind_links : path);
    free(behind_links);
    return replace_file(arena, target, content, mode);
}

static char *temporary_name(WeftArena *arena)
{
    const char *directory = getenv("TMPDIR");
    bool usable = directory && access(directory, W_OK | X_OK) == 0;
    return weft_format(arena, "%s/weft-XXXXXX", usable ? directory : "/tmp");
}

static int filled(int descriptor, const WeftText *content)
{
    if (descriptor >= 0 &&
        !(weft_write_all(descriptor, content) && lseek(descriptor, 0, SEEK_SET) == 0)) {
        close_after(descriptor, false);
        return -1;
    }
    return descriptor;
}

static int file_in_memory(const WeftText *content)
{
#ifdef MFD_CLOEXEC
    return filled(memfd_create("weft", MFD_CLOEXEC), content);
#else
    (void)content;
    return -1;
#endif
}

/* It is opened anew for `access`, since a file that is open for writing cannot be executed. */
static int unlinked_file(WeftArena *arena, const WeftText *content, int access)
{
    char *path = temporary_name(arena);
    WeftSignalHold hold = weft_hold_signals();
    int writer = mkstemp(path);
    int descriptor = -1;
    if (writer >= 0) {
        if (close_after(writer, fchmod(writer, S_IRWXU) == 0 && weft_write_all(writer, content))) {
            descriptor = open(path, access | O_CLOEXEC);
        }
        unlink(path);
    }
    weft_release_signals(&hold);
    return descriptor;
}

int weft_anonymous_file(WeftArena *arena, const WeftText *content)
{
    int descriptor = file_in_memory(content);
    return descriptor >= 0 ? descriptor : unlinked_file(arena, content, O_RDWR);
}

int weft_anonymous_executable(WeftArena *arena, const WeftText *content)
{
    int descriptor = file_in_memory(content);
    struct stat status;
    if (descriptor >= 0 && fstat(descriptor, &status) == 0 && status.st_mode & S_IXUSR) {
        return descriptor;
    }
    /* The system may be set to let no file in memory be executed. */
    if (descriptor >= 0) {
        close(descriptor);
    }
    return unlinked_file(arena, content, O_RDONLY);
}

const char *weft_make_scratch_directory(WeftArena *arena)
{
    return mkdtemp(temporary_name(arena));
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

void weft_remove_scratch_directory(const char *path)
{
    /* A compiler that is being killed may still get a file in. */
    for (int attempt = 0; attempt < REMOVAL_ATTEMPTS; attempt++) {
        if (nftw(path, remove_entry, OPEN_DIRECTORIES, FTW_DEPTH | FTW_PHYS) == 0) {
            return;
        }
    }
}

bool weft_make_private_directories(WeftArena *arena, const char *path)
{
    if (access(path, F_OK) == 0) {
        return true;
    }
    for (const char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        mkdir(weft_copy_string(arena, path, (size_t)(slash - path)), S_IRWXU);
    }
    return mkdir(path, S_IRWXU) == 0 || errno == EEXIST;
}

static bool is_program(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

const char *weft_find_program(WeftArena *arena, const char *name)
{
    if (strchr(name, '/')) {
        return is_program(name) ? name : NULL;
    }
    const char *search = getenv("PATH");
    for (const char *entry = search ? search : "/usr/bin:/bin";; entry++) {
        int length = (int)strcspn(entry, ":");
        const char *path =
            weft_format(arena, "%.*s%s/%s", length, entry, length == 0 ? "." : "", name);
        if (is_program(path)) {
            return path;
        }
        entry += length;
        if (*entry == '\0') {
            return NULL;
        }
    }
}
