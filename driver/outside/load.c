/* Loading plugins. They stay loaded until the process ends. */
#include "driver/files.h"
#include "driver/outside/outside.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static void run_plugin(WeftPassRun *run)
{
    const WeftOutsidePass *outside = weft_as_outside(run->pass);
    weft_suspect(outside->session->crash_watch, outside->pass.origin, &run->fault);
    weft_run_plugin(run, outside->plugin, outside->settings.items);
    weft_suspect(outside->session->crash_watch, NULL, NULL);
}

/* These functions give what is wrong with the plugin, or NULL. */

static const char *digest_file(const char *path, WeftDigest *digest)
{
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        return "it is not a regular file";
    }
    WeftText bytes = {.arena = weft_arena_create()};
    const char *problem = weft_read_file(path, &bytes) ? NULL : strerror(errno);
    *digest = weft_digest(&bytes);
    weft_arena_destroy(bytes.arena);
    return problem;
}

/* A plugin for another version is likely to need functions that this one lacks. It is opened
 * without them then, since its version is the better thing to report. */
static const char *open_plugin(WeftArena *arena, WeftOutsidePass *outside)
{
    /* Given a bare name, dlopen would search the system's folders. */
    const char *path =
        weft_format(arena, "%s%s", strchr(outside->path, '/') ? "" : "./", outside->path);
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    const char *problem = library ? NULL : weft_format(arena, "%s", dlerror());
    library = library ? library : dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    if (!library) {
        return weft_format(arena, "it is no shared object that weft can use (%s)", problem);
    }
    const uint32_t *version = dlsym(library, "weft_plugin");
    if (!version) {
        return "it does not define the symbol 'weft_plugin'";
    }
    if (*version != WEFT_ABI_VERSION) {
        return weft_format(arena,
                           "it was built for ABI version %" PRIu32 ", and this weft has version %d",
                           *version, WEFT_ABI_VERSION);
    }
    outside->plugin = (const WeftPlugin *)version;
    return problem;
}

static const char *adopt_plugin(WeftArena *arena, WeftOutsidePass *outside)
{
    const WeftPlugin *plugin = outside->plugin;
    if (!plugin->name || !plugin->summary || !plugin->place || !plugin->run) {
        return "'weft_plugin' must have a name, a summary, a place and a function to run";
    }
    outside->pass.name = plugin->name;
    outside->pass.summary = plugin->summary;
    outside->place = plugin->place;
    for (size_t i = 0; i < weft_plugin_option_count(plugin); i++) {
        const WeftPluginOption *option = &plugin->options[i];
        if (!option->summary || !option->default_value ||
            !weft_plugin_option_accepts(option, option->default_value)) {
            return weft_format(arena,
                               "its option '%s' needs a summary, and a default that it "
                               "accepts",
                               option->name);
        }
        WEFT_PUSH(arena, &outside->settings, option->default_value);
    }
    return NULL;
}

static WeftOutsidePass *find_loaded(const WeftSession *session, const char *path)
{
    for (size_t i = 0; i < session->outside_passes.count; i++) {
        if (weft_same_file(path, session->outside_passes.items[i]->path)) {
            return session->outside_passes.items[i];
        }
    }
    return NULL;
}

static WeftExit load_plugin(WeftSession *session, const char *path, bool from_path)
{
    WeftOutsidePass *loaded = find_loaded(session, path);
    if (loaded) {
        loaded->from_path = loaded->from_path && from_path;
        return WEFT_EXIT_SUCCESS;
    }
    WeftArena *arena = session->arena;
    WeftOutsidePass *outside = WEFT_NEW(arena, WeftOutsidePass);
    outside->session = session;
    outside->path = path;
    outside->from_path = from_path;
    outside->pass.origin = weft_format(arena, "the plugin '%s'", path);
    outside->pass.run_on_module = run_plugin;

    /* Opening runs the plugin's constructors, and a file that was cut short is a bus error. */
    weft_suspect(session->crash_watch,
                 weft_format(arena, "the loading of %s", outside->pass.origin), NULL);
    const char *problem = digest_file(path, &outside->digest);
    problem = problem ? problem : open_plugin(arena, outside);
    problem = problem ? problem : adopt_plugin(arena, outside);
    weft_suspect(session->crash_watch, NULL, NULL);
    if (problem) {
        return weft_complain(session, WEFT_EXIT_USAGE, "cannot load %s: %s", outside->pass.origin,
                             problem);
    }
    WEFT_PUSH(arena, &session->outside_passes, outside);
    return WEFT_EXIT_SUCCESS;
}

static int is_plugin_name(const struct dirent *entry)
{
    const char *suffix = strrchr(entry->d_name, '.');
    return entry->d_name[0] != '.' && suffix && strcmp(suffix, ".so") == 0;
}

/* As on any search path, a folder may be absent. */
static WeftExit load_folder(WeftSession *session, const char *folder)
{
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_plugin_name, alphasort);
    if (count < 0 && errno != ENOENT) {
        return weft_complain(session, WEFT_EXIT_USAGE,
                             "cannot read the folder '%s' of WEFT_PLUGIN_PATH: %s", folder,
                             strerror(errno));
    }
    WeftExit status = WEFT_EXIT_SUCCESS;
    for (int i = 0; i < count; i++) {
        const char *path = weft_format(session->arena, "%s/%s", folder, entries[i]->d_name);
        status = status ? status : load_plugin(session, path, true);
        free(entries[i]);
    }
    free(entries);
    return status;
}

WeftExit weft_load_plugins(WeftSession *session)
{
    WeftExit status = WEFT_EXIT_SUCCESS;
    /* An empty entry does not mean the working directory, whose files may be anybody's. */
    for (const char *rest = getenv("WEFT_PLUGIN_PATH"); !status && rest && *rest;) {
        size_t length = strcspn(rest, ":");
        if (length > 0) {
            status = load_folder(session, weft_copy_string(session->arena, rest, length));
        }
        rest += length + (rest[length] == ':');
    }
    for (size_t i = 0; !status && i < session->options.plugins.count; i++) {
        status = load_plugin(session, session->options.plugins.items[i], false);
    }
    return status;
}
