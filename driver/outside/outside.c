/* Gathering the outside passes, and giving them the user's options and places. */
#include "driver/outside/outside.h"

#include <string.h>

const WeftOutsidePass *weft_as_outside(const WeftPass *pass)
{
    return pass->origin ? (const WeftOutsidePass *)pass : NULL;
}

static WeftOutsidePass *find_outside(const WeftSession *session, const char *name, size_t length)
{
    for (size_t i = 0; i < session->outside_passes.count; i++) {
        WeftOutsidePass *outside = session->outside_passes.items[i];
        if (strlen(outside->pass.name) == length &&
            strncmp(outside->pass.name, name, length) == 0) {
            return outside;
        }
    }
    return NULL;
}

static WeftExit check_name(WeftSession *session, const WeftPipelineStep *built_in,
                           const WeftPass *pass)
{
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";
    size_t length = strlen(pass->name);
    if (length == 0 || strspn(pass->name, allowed) != length) {
        return weft_complain(session, WEFT_EXIT_USAGE,
                             "%s names its pass '%s'; expected letters, digits, - and _",
                             pass->origin, pass->name);
    }
    const WeftPass *holder = weft_find_pass(built_in, pass->name);
    holder = holder ? holder : &find_outside(session, pass->name, length)->pass;
    if (holder != pass) {
        return weft_complain(session, WEFT_EXIT_USAGE,
                             "%s names its pass '%s', but that name is taken by %s", pass->origin,
                             pass->name, holder->origin ? holder->origin : "a pass of weft's own");
    }
    return WEFT_EXIT_SUCCESS;
}

static WeftExit set_plugin_option(WeftSession *session, WeftOutsidePass *outside, const char *name,
                                  const char *value)
{
    size_t index = 0;
    if (!weft_plugin_find_option(outside->plugin, name, &index)) {
        return weft_complain(session, WEFT_EXIT_USAGE,
                             "the pass '%s' has no option '%s'; 'weft passes --plugin=%s' lists "
                             "those it has",
                             outside->pass.name, name, outside->path);
    }
    const WeftPluginOption *option = &outside->plugin->options[index];
    if (!weft_plugin_option_accepts(option, value)) {
        return weft_complain(session, WEFT_EXIT_USAGE, "expected %s for %s.%s, found '%s'",
                             option->accepts, outside->pass.name, name, value);
    }
    outside->settings.items[index] = value;
    return WEFT_EXIT_SUCCESS;
}

static WeftExit refuse_pass_name(WeftSession *session, const char *option, const char *word)
{
    return weft_complain(session, WEFT_EXIT_USAGE,
                         "%s=%s does not begin with the name of a pass from a plugin or a command",
                         option, word);
}

/* word = pass "." name "=" value */
static WeftExit set_option(WeftSession *session, const char *word)
{
    size_t pass_length = strcspn(word, ".=");
    const char *equals = strchr(word, '=');
    if (word[pass_length] != '.' || !equals) {
        return weft_complain(session, WEFT_EXIT_USAGE,
                             "expected PASS.NAME=VALUE for --pass-option, found '%s'", word);
    }
    WeftOutsidePass *outside = find_outside(session, word, pass_length);
    if (!outside) {
        return refuse_pass_name(session, "--pass-option", word);
    }
    const char *name = word + pass_length + 1;
    if (outside->plugin) {
        name = weft_copy_string(session->arena, name, (size_t)(equals - name));
        return set_plugin_option(session, outside, name, equals + 1);
    }
    WEFT_PUSH(session->arena, &outside->settings, weft_format(session->arena, "--%s", name));
    return WEFT_EXIT_SUCCESS;
}

/* word = pass "=" place */
static WeftExit set_place(WeftSession *session, const char *word)
{
    size_t pass_length = strcspn(word, "=");
    if (!word[pass_length]) {
        return weft_complain(session, WEFT_EXIT_USAGE,
                             "expected PASS=PLACE for --place-pass, found '%s'", word);
    }
    WeftOutsidePass *outside = find_outside(session, word, pass_length);
    if (!outside) {
        return refuse_pass_name(session, "--place-pass", word);
    }
    outside->place = word + pass_length + 1;
    return WEFT_EXIT_SUCCESS;
}

static WeftExit for_each_word(WeftSession *session, WeftStrings words,
                              WeftExit (*take)(WeftSession *session, const char *word))
{
    WeftExit status = WEFT_EXIT_SUCCESS;
    for (size_t i = 0; !status && i < words.count; i++) {
        status = take(session, words.items[i]);
    }
    return status;
}

WeftExit weft_extend_pipeline(WeftSession *session, const WeftPipelineStep *built_in)
{
    const WeftOptions *options = &session->options;
    session->pipeline = built_in;
    if (!(options->command->groups & WEFT_TAKES_OUTSIDE_PASSES)) {
        return WEFT_EXIT_SUCCESS;
    }
    WeftExit status = weft_load_plugins(session);
    status =
        status ? status : for_each_word(session, options->pass_commands, weft_add_pass_command);
    for (size_t i = 0; !status && i < session->outside_passes.count; i++) {
        status = check_name(session, built_in, &session->outside_passes.items[i]->pass);
    }
    status = status ? status : for_each_word(session, options->pass_options, set_option);
    status = status ? status : for_each_word(session, options->pass_places, set_place);
    return status ? status : weft_place_passes(session, built_in);
}

bool weft_describe_plan(WeftText *description, WeftPlan plan)
{
    weft_text_printf(description, "plan of %zu\n", plan.count);
    for (size_t i = 0; i < plan.count; i++) {
        const WeftOutsidePass *outside = weft_as_outside(plan.items[i].pass);
        weft_describe(description, plan.items[i].pass->name);
        if (outside && !outside->plugin) {
            return false;
        }
        if (outside) {
            weft_describe(description, outside->digest.hex);
            weft_describe_list(description, outside->settings);
        }
    }
    return true;
}
