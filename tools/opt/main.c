/* weft-opt: read IR in either form, verify it, run the passes that are named, and print it. */
#include "driver/start.h"
#include "tools/opt/bisect.h"

static int optimize_job(WeftJob *job)
{
    WeftExit status = weft_job_compile(job);
    return (int)(status ? status : weft_job_write_ir(job));
}

static int opt_command(WeftSession *session)
{
    WeftOptions *options = &session->options;
    if (options->form == WEFT_FORM_C) {
        return weft_complain(session, WEFT_EXIT_USAGE, "weft-opt prints IR; 'weft emit' prints C");
    }
    if (!options->bisect && options->program_arguments.count > 0) {
        return weft_complain(session, WEFT_EXIT_USAGE, "only --bisect takes arguments after '--'");
    }
    /* Invalid IR must reach neither the output nor the interpreter. */
    options->verify_each = true;
    return weft_with_job(session, options->bisect ? weft_bisect : optimize_job);
}

/* Whether, if no passes are named, those of the level should run. */
static bool wants_pipeline(int argc, char **argv, const WeftCommand *command)
{
    WeftArena *arena = weft_arena_create();
    WeftOptions options;
    weft_parse_options(arena, argc, argv, command, &options);
    weft_arena_destroy(arena);
    return options.bisect || options.level_given;
}

int main(int argc, char **argv)
{
    WeftCommand command = {
        .name = "weft-opt",
        .synopsis = " [options] FILE|- [-- -e ENTRY]",
        .summary = "Verify IR and print it, after just those passes that --passes or -O asks for",
        .operand = "a file, or - for standard input",
        .is_tool = true,
        .groups = WEFT_TAKES_SOURCE_OPTIONS | WEFT_TAKES_COMPILE_OPTIONS | WEFT_TAKES_OUTPUT |
                  WEFT_TAKES_FORM | WEFT_TAKES_BISECT | WEFT_TAKES_PROGRAM_ARGUMENTS,
        .form = WEFT_FORM_IR,
        .run = opt_command,
    };
    command.passes = wants_pipeline(argc, argv, &command) ? NULL : "";
    return weft_start(argc, argv, &command);
}
