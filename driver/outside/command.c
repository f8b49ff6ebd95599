/* A pass that is a program, which reads the module as XML and writes it back. Both streams are
 * nameless files rather than pipes, so neither side can be left waiting for the other. */
#include "driver/files.h"
#include "driver/outside/outside.h"
#include "driver/signals.h"
#include "ir/xml_form.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* Gives an errno. The program shares weft's standard error. */
static int spawn_and_wait(WeftStrings words, int input, int output, int *wait_status)
{
    WeftSignalHold hold = weft_hold_signals();
    posix_spawn_file_actions_t streams;
    posix_spawn_file_actions_init(&streams);
    posix_spawn_file_actions_adddup2(&streams, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&streams, output, STDOUT_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &hold.previous);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    pid_t child = 0;
    int failure = posix_spawn(&child, words.items[0], &streams, &attributes,
                              (char *const *)words.items, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&streams);
    if (failure == 0 && !weft_await_child(&hold, child, wait_status)) {
        failure = EINTR;
    }
    weft_release_signals(&hold);
    return failure;
}

static WeftStrings command_line(WeftArena *arena, const WeftOutsidePass *outside)
{
    WeftStrings words = {0};
    WEFT_PUSH(arena, &words, outside->path);
    for (size_t i = 0; i < outside->settings.count; i++) {
        WEFT_PUSH(arena, &words, outside->settings.items[i]);
    }
    WEFT_PUSH(arena, &words, NULL);
    return words;
}

/* Gives what went wrong, or NULL. */
static const char *exchange(const WeftOutsidePass *outside, const WeftText *request,
                            WeftText *reply)
{
    WeftArena *arena = reply->arena;
    int input = weft_anonymous_file(arena, request);
    int output = input < 0 ? -1 : weft_anonymous_file(arena, reply);
    int status = 0;
    int failure =
        output < 0 ? errno : spawn_and_wait(command_line(arena, outside), input, output, &status);
    if (failure == 0 && !weft_read_from_start(output, reply)) {
        failure = errno;
    }
    if (input >= 0) {
        close(input);
    }
    if (output >= 0) {
        close(output);
    }
    if (failure != 0) {
        return weft_format(arena, "could not be run: %s", strerror(failure));
    }
    if (WIFSIGNALED(status)) {
        return weft_format(arena, "was ended by signal %d", WTERMSIG(status));
    }
    if (WEXITSTATUS(status) != 0) {
        return weft_format(arena, "failed with status %d", WEXITSTATUS(status));
    }
    return reply->length == 0 ? "printed nothing" : NULL;
}

/* Gives the position the first source that was seen with its path. */
static void share_source(WeftContext *context, WeftMap *sources, WeftPosition *position)
{
    if (position->source && !weft_map_get(sources, position->source)) {
        const char *path = weft_intern(context, position->source->path);
        const WeftSource *first = weft_map_get(sources, path);
        weft_map_put(sources, path, first ? first : position->source);
        weft_map_put(sources, position->source, first ? first : position->source);
    }
    position->source = position->source ? weft_map_get(sources, position->source) : NULL;
}

static void share_sources(const WeftModule *module, WeftMap *sources)
{
    for (size_t i = 0; i < module->functions.count; i++) {
        WeftFunction *function = module->functions.items[i];
        share_source(module->context, sources, &function->position);
        WEFT_EACH_NESTED_OP (op, function->body) {
            share_source(module->context, sources, &op->position);
        }
    }
}

static void run_command(WeftPassRun *run)
{
    WeftContext *context = run->context;
    WeftText request = {.arena = run->scratch};
    WeftText reply = {.arena = context->arena};
    if (!weft_print_xml(run->module, (WeftPrintOptions){0}, &request)) {
        return;
    }
    run->fault = exchange(weft_as_outside(run->pass), &request, &reply);
    if (run->fault) {
        return;
    }
    WeftSource *source = WEFT_NEW(context->arena, WeftSource);
    *source = (WeftSource){weft_format(context->arena, "<output of %s>", run->pass->name),
                           weft_text_string(&reply), reply.length};
    const WeftModule *result = weft_parse_xml(context, source);
    if (!result || result->counted) {
        run->fault = result ? "marked the module as counted" : "printed no valid IR";
        return;
    }
    /* The XML has only the paths of sources, and messages want their text too. */
    WeftMap sources = {.arena = run->scratch};
    share_sources(run->module, &sources);
    share_sources(result, &sources);
    *run->module = *result;
}

WeftExit weft_add_pass_command(WeftSession *session, const char *program)
{
    WeftArena *arena = session->arena;
    const char *path = weft_find_program(arena, program);
    if (!path) {
        return weft_complain(session, WEFT_EXIT_USAGE,
                             "cannot find the pass command '%s'; expected an executable file, by "
                             "its path or on the PATH, with no arguments",
                             program);
    }
    const char *slash = strrchr(program, '/');
    const char *file_name = slash ? slash + 1 : program;
    WeftOutsidePass *outside = WEFT_NEW(arena, WeftOutsidePass);
    outside->session = session;
    outside->path = path;
    /* The program is optimized there, but still made of array ops and plain arithmetic. */
    outside->place = "before:contract";
    outside->pass = (WeftPass){
        .name = weft_copy_string(arena, file_name, strcspn(file_name, ".")),
        .summary = "Send the IR through a program, as XML",
        .origin = weft_format(arena, "the pass command '%s'", program),
        .run_on_module = run_command,
    };
    WEFT_PUSH(arena, &session->outside_passes, outside);
    return WEFT_EXIT_SUCCESS;
}
