/* Finding the files of a program, and checking each of them once. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/common/source.h"
#include "frontends/common/suggest.h"
#include "frontends/futhark/checker.h"

/* The files of lib/, which the build embeds. */
extern const WeftEmbeddedFile weft_futhark_library[];

static const char library_directory[] = "/futlib/";
static const char suffix[] = ".fut";

typedef struct {
    const WeftSource *source;
    FileKind kind;
    bool is_open; /* it is being checked, so that to import it would close a cycle */
    Module *module;
} File;

static File *add_file(Checker *checker, const char *key, const WeftSource *source, FileKind kind)
{
    File *file = WEFT_NEW(checker->arena, File);
    file->source = source;
    file->kind = kind;
    weft_map_put(&checker->files, key, file);
    return file;
}

/* One key for all the paths that lead to a file. */
static const char *canonical_path(Checker *checker, const char *path)
{
    char *resolved = realpath(path, NULL);
    const char *key = weft_intern(checker->context, resolved ? resolved : path);
    free(resolved);
    return key;
}

/* NULL, with errno set, if it cannot be read. */
static File *find_user_file(Checker *checker, const char *path)
{
    const char *key = canonical_path(checker, path);
    File *file = weft_map_get(&checker->files, key);
    if (file) {
        return file;
    }
    const WeftSource *source = weft_source_load(checker->context, path);
    return source ? add_file(checker, key, source, FILE_USER) : NULL;
}

static File *find_library_file(Checker *checker, const char *name)
{
    const WeftEmbeddedFile *embedded = weft_embedded_find(weft_futhark_library, name);
    if (!embedded) {
        return NULL;
    }
    File *file = weft_map_get(&checker->files, embedded->name);
    if (file) {
        return file;
    }
    WeftSource *source = WEFT_NEW(checker->arena, WeftSource);
    source->path = weft_format(checker->arena, "%s%s", library_directory, name);
    source->text = embedded->text;
    source->length = embedded->length;
    weft_map_put(&checker->library_files, source, source);
    /* All that is read before the prelude exists is part of it. */
    return add_file(checker, embedded->name, source,
                    checker->prelude ? FILE_LIBRARY : FILE_PRELUDE);
}

static Module *check_file(Checker *checker, File *file)
{
    Declarations declarations = {0};
    if (file->module || !futhark_parse(checker->context, file->source, &declarations)) {
        return file->module;
    }
    WeftScope *outer = checker->scope;
    FileKind outer_kind = checker->file_kind;
    checker->scope = weft_scope_create(
        checker->arena, file->kind == FILE_PRELUDE ? checker->built_in : checker->prelude);
    checker->file_kind = file->kind;
    file->is_open = true;
    file->module = futhark_check_declarations(checker, declarations, true);
    file->is_open = false;
    checker->file_kind = outer_kind;
    checker->scope = outer;
    return file->module;
}

bool futhark_load_prelude(Checker *checker)
{
    const Module *module = check_file(checker, find_library_file(checker, "prelude.fut"));
    if (module) {
        WeftScope *scope = weft_scope_create(checker->arena, checker->built_in);
        weft_scope_include(scope, module->members);
        checker->prelude = scope;
    }
    return module != NULL;
}

Module *futhark_check_main_file(Checker *checker)
{
    const WeftSource *source = checker->main_source;
    return check_file(checker,
                      add_file(checker, canonical_path(checker, source->path), source, FILE_USER));
}

static const char *path_beside(Checker *checker, const char *neighbour, const char *name)
{
    const char *slash = strrchr(neighbour, '/');
    int length = slash ? (int)(slash + 1 - neighbour) : 0;
    return weft_format(checker->arena, "%.*s%s", length, neighbour, name);
}

/* The name of a built-in file that the path asks for, or NULL. */
static const char *library_name(const char *path)
{
    size_t length = strlen(library_directory);
    return strncmp(path, library_directory, length) == 0 ? path + length : NULL;
}

/* The main file's directory, then each -I, then the built-in library. But nothing replaces a part
 * of the prelude, which every file has imported already. */
static File *search(Checker *checker, const char *path)
{
    File *built_in = library_name(path) ? find_library_file(checker, library_name(path)) : NULL;
    if (built_in && built_in->kind == FILE_PRELUDE) {
        return built_in;
    }
    File *file =
        find_user_file(checker, path_beside(checker, checker->main_source->path, path + 1));
    WeftStrings directories = checker->options->include_directories;
    for (size_t i = 0; !file && i < directories.count; i++) {
        file = find_user_file(checker,
                              weft_format(checker->arena, "%s%s", directories.items[i], path));
    }
    return file ? file : built_in;
}

static const char *suggest_library_file(Checker *checker, const char *path)
{
    WeftSuggestion suggestion = {.wanted = library_name(path)};
    for (size_t i = 0; suggestion.wanted && weft_futhark_library[i].name; i++) {
        const char *name = weft_futhark_library[i].name;
        weft_suggestion_consider(
            &suggestion, weft_copy_string(checker->arena, name, strlen(name) - strlen(suffix)));
    }
    return weft_suggestion_text(checker->arena, &suggestion);
}

static File *find_import(Checker *checker, const char *path, WeftPosition position)
{
    const char *name = weft_format(checker->arena, "%s%s", path, suffix);
    File *file = NULL;
    if (weft_map_get(&checker->library_files, position.source)) {
        file = find_library_file(checker, library_name(name) ? library_name(name) : name);
    } else if (path[0] == '/') {
        file = search(checker, name);
    } else {
        const char *beside = path_beside(checker, position.source->path, name);
        file = find_user_file(checker, beside);
        if (!file) {
            return futhark_fail(checker, position, "cannot import `%s`: %s: %s", path, beside,
                                strerror(errno));
        }
    }
    if (!file) {
        return futhark_fail(checker, position,
                            "cannot import `%s`: it is not beside the main file, in an -I "
                            "directory or built in%s",
                            path, suggest_library_file(checker, path));
    }
    return file;
}

Module *futhark_import(Checker *checker, const char *path, WeftPosition position)
{
    File *file = find_import(checker, path, position);
    if (file && file->is_open) {
        return futhark_fail(checker, position, "importing `%s` closes a cycle of imports", path);
    }
    return file ? check_file(checker, file) : NULL;
}
