/* Finding and calling the C compiler. No shell is involved. */
#include "driver/toolchain.h"

#include "driver/files.h"
#include "driver/processor.h"
#include "driver/signals.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* Splits at white space. Quotes keep a word together, and nothing is expanded. */
static WeftStrings split_words(WeftArena *arena, const char *text)
{
    WeftStrings words = {0};
    while (text && *text) {
        WeftText word = {.arena = arena};
        char quote = '\0';
        for (; *text && (quote || !isspace((unsigned char)*text)); text++) {
            if (*text == quote) {
                quote = '\0';
            } else if (!quote && (*text == '"' || *text == '\'')) {
                quote = *text;
            } else {
                weft_text_append_bytes(&word, text, 1);
            }
        }
        if (word.length > 0) {
            WEFT_PUSH(arena, &words, word.bytes);
        }
        text += *text != '\0';
    }
    return words;
}

static WeftStrings own_flags(WeftArena *arena, const WeftOptions *options)
{
    WeftStrings flags = {0};
    WEFT_PUSH(arena, &flags, options->portable ? "-std=c99" : "-march=native");
    /* A pass decides which multiply-adds fuse, so that every backend gives the same bits. */
    WEFT_PUSH(arena, &flags, "-ffp-contract=off");
    WEFT_PUSH(arena, &flags, "-fno-math-errno");
    if (options->backend->compiler_flag) {
        WEFT_PUSH(arena, &flags, options->backend->compiler_flag);
    }
    return flags;
}

static WeftDigest identify(WeftArena *arena, const WeftToolchain *toolchain)
{
    static const char *const variables[] = {"CPATH",         "C_INCLUDE_PATH",  "LIBRARY_PATH",
                                            "COMPILER_PATH", "GCC_EXEC_PREFIX", "LD_RUN_PATH"};
    WeftText description = {.arena = arena};
    weft_describe_list(&description, toolchain->command);
    weft_describe_list(&description, toolchain->flags);
    weft_describe_list(&description, toolchain->user_flags);
    /* Any word may name a file that matters, as in CC="ccache gcc" or CFLAGS="-include x.h". */
    for (size_t i = 0; i < toolchain->command.count; i++) {
        weft_describe_file(&description, weft_find_program(arena, toolchain->command.items[i]));
    }
    for (size_t i = 0; i < toolchain->user_flags.count; i++) {
        const char *flag = toolchain->user_flags.items[i];
        weft_describe_file(&description, flag + (*flag == '@'));
    }
    for (size_t i = 0; i < WEFT_COUNT(variables); i++) {
        weft_describe(&description, getenv(variables[i]));
    }
    weft_identify_processor(&description);
    return weft_digest(&description);
}

WeftExit weft_find_toolchain(WeftSession *session, WeftToolchain *toolchain)
{
    WeftArena *arena = session->arena;
    *toolchain = (WeftToolchain){
        .session = session,
        .command = split_words(arena, getenv("CC")),
        .flags = own_flags(arena, &session->options),
        .user_flags = split_words(arena, getenv("CFLAGS")),
    };
    if (toolchain->command.count == 0) {
        WEFT_PUSH(arena, &toolchain->command, "cc");
    }
    toolchain->program = weft_find_program(arena, toolchain->command.items[0]);
    if (!toolchain->program) {
        return weft_complain(session, WEFT_EXIT_USAGE,
                             "cannot find the C compiler '%s'; install gcc or clang, name one in "
                             "CC, or run without one by --backend=interp",
                             toolchain->command.items[0]);
    }
    toolchain->identity = identify(arena, toolchain);
    return WEFT_EXIT_SUCCESS;
}

/* One compilation, in a scratch directory. */
typedef struct {
    const WeftToolchain *toolchain;
    WeftArena *arena;
    WeftSignalHold hold;
    const char *directory;
} Workshop;

typedef enum {
    COMPILED,
    REFUSED,
    NOT_RUN, /* errno says why */
} Outcome;

static const char *scratch_path(const Workshop *workshop, const char *name)
{
    return weft_format(workshop->arena, "%s/%s", workshop->directory, name);
}

static void append_words(WeftArena *arena, WeftStrings *words, WeftStrings more)
{
    for (size_t i = 0; i < more.count; i++) {
        WEFT_PUSH(arena, words, more.items[i]);
    }
}

static WeftStrings command_line(const Workshop *workshop, WeftCompilation compilation)
{
    WeftArena *arena = workshop->arena;
    WeftStrings words = {0};
    append_words(arena, &words, workshop->toolchain->command);
    WEFT_PUSH(arena, &words, weft_format(arena, "-O%d", compilation.level));
    append_words(arena, &words, workshop->toolchain->flags);
    WEFT_PUSH(arena, &words, scratch_path(workshop, "program.c"));
    WEFT_PUSH(arena, &words, compilation.object ? scratch_path(workshop, "runtime.o") : "-c");
    append_words(arena, &words, workshop->toolchain->user_flags);
    WEFT_PUSH(arena, &words, "-o");
    WEFT_PUSH(arena, &words, scratch_path(workshop, "product"));
    if (compilation.object) {
        WEFT_PUSH(arena, &words, "-lm");
    }
    WEFT_PUSH(arena, &words, NULL);
    return words;
}

/* The compiler's own temporary files go where they are removed even if it is killed. */
static WeftStrings compiler_environment(const Workshop *workshop)
{
    static const char prefix[] = "TMPDIR=";
    WeftStrings variables = {0};
    for (char **variable = environ; *variable; variable++) {
        if (strncmp(*variable, prefix, strlen(prefix)) != 0) {
            WEFT_PUSH(workshop->arena, &variables, *variable);
        }
    }
    WEFT_PUSH(workshop->arena, &variables,
              weft_format(workshop->arena, "%s%s", prefix, workshop->directory));
    WEFT_PUSH(workshop->arena, &variables, NULL);
    return variables;
}

/* Gives an errno. The compiler leads a process group, so that all its stages can be stopped. */
static int spawn_compiler(const Workshop *workshop, WeftStrings words, pid_t *child)
{
    posix_spawn_file_actions_t streams;
    posix_spawn_file_actions_init(&streams);
    posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&streams, STDOUT_FILENO, scratch_path(workshop, "log"),
                                     O_WRONLY | O_CREAT | O_TRUNC, S_IRUSR | S_IWUSR);
    posix_spawn_file_actions_adddup2(&streams, STDOUT_FILENO, STDERR_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &workshop->hold.previous);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP);
    int failure = posix_spawn(child, workshop->toolchain->program, &streams, &attributes,
                              (char *const *)words.items,
                              (char *const *)compiler_environment(workshop).items);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&streams);
    return failure;
}

static bool stage_file(const Workshop *workshop, const char *name, const WeftText *content)
{
    return !content || weft_write_file(workshop->arena, scratch_path(workshop, name), content,
                                       S_IRUSR | S_IWUSR);
}

static Outcome run_compiler(const Workshop *workshop, WeftCompilation compilation,
                            WeftText *product, WeftText *log)
{
    if (!stage_file(workshop, "program.c", compilation.source) ||
        !stage_file(workshop, "runtime.o", compilation.object)) {
        return NOT_RUN;
    }
    pid_t child = 0;
    int failure = spawn_compiler(workshop, command_line(workshop, compilation), &child);
    int wait_status = 0;
    if (failure != 0 || !weft_await_child(&workshop->hold, child, &wait_status)) {
        errno = failure != 0 ? failure : EINTR;
        return NOT_RUN;
    }
    weft_read_file(scratch_path(workshop, "log"), log);
    bool succeeded = WIFEXITED(wait_status) && WEXITSTATUS(wait_status) == 0;
    return succeeded && weft_read_file(scratch_path(workshop, "product"), product) ? COMPILED
                                                                                   : REFUSED;
}

/* If the compiler cannot build the least of programs either, the fault is not in our C. */
static bool compiler_works(const Workshop *workshop)
{
    WeftArena *arena = workshop->arena;
    bool openmp = workshop->toolchain->session->options.backend == &weft_backend_openmp;
    WeftText library = {.arena = arena};
    WeftText program = {.arena = arena};
    WeftText object = {.arena = arena};
    WeftText ignored = {.arena = arena};
    weft_text_printf(&library, "#include <stdio.h>\n%s", openmp ? "#include <omp.h>\n" : "");
    weft_text_append(&program, "int main(void)\n{\n    return 0;\n}\n");
    return run_compiler(workshop, (WeftCompilation){&library, 0, NULL}, &object, &ignored) ==
               COMPILED &&
           run_compiler(workshop, (WeftCompilation){&program, 0, &object}, &ignored, &ignored) ==
               COMPILED;
}

static WeftExit compile_in(const Workshop *workshop, WeftCompilation compilation, WeftText *product)
{
    WeftSession *session = workshop->toolchain->session;
    const char *name = workshop->toolchain->command.items[0];
    Outcome outcome = workshop->directory
                          ? run_compiler(workshop, compilation, product, &session->messages)
                          : NOT_RUN;
    if (outcome == COMPILED) {
        return WEFT_EXIT_SUCCESS;
    }
    if (outcome == NOT_RUN) {
        return weft_complain(session, WEFT_EXIT_ERROR, "cannot run the C compiler '%s': %s", name,
                             strerror(errno));
    }
    if (!compiler_works(workshop)) {
        return weft_complain(session, WEFT_EXIT_USAGE,
                             "the C compiler '%s' cannot build any program for the %s backend; "
                             "check CC and CFLAGS",
                             name, session->options.backend->name);
    }
    return weft_complain(session, WEFT_EXIT_FAULT,
                         "'%s' refused the generated C, which 'weft emit' shows", name);
}

WeftExit weft_compile_c(const WeftToolchain *toolchain, WeftCompilation compilation,
                        WeftText *product)
{
    Workshop workshop = {toolchain, product->arena, weft_hold_signals(), NULL};
    workshop.directory = weft_make_scratch_directory(workshop.arena);
    WeftExit status = compile_in(&workshop, compilation, product);
    if (workshop.directory) {
        weft_remove_scratch_directory(workshop.directory);
    }
    weft_release_signals(&workshop.hold);
    return status;
}
