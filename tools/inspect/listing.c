/* Printing a module, and keeping what each line was written for. */
#include "tools/inspect/listing.h"

#include "ir/text_form.h"
#include "ir/text_syntax.h"

#include <assert.h>
#include <string.h>

Listing inspect_list_ir(WeftArena *arena, const WeftModule *module)
{
    Listing listing = {.spellings = {.arena = arena}};
    WeftPrintOptions options = {
        .omit_positions = true,
        .origins = &listing.origins,
        .spellings = &listing.spellings,
    };
    WeftText text = {.arena = arena};
    weft_print_module(module, options, &text);
    listing.text = weft_text_string(&text);
    return listing;
}

Listing inspect_list_c(WeftArena *arena, const WeftModule *module, WeftEmitOptions options)
{
    static const char heading[] = "\n/* The program. */\n\n";
    Listing listing = {.spellings = {.arena = arena}};
    WeftText text = {.arena = arena};
    options.origins = &listing.origins;
    weft_emit_c(module, options, &text);
    const char *file = weft_text_string(&text);
    const char *found = strstr(file, heading);
    assert(found);
    listing.text = found + strlen(heading);
    for (size_t i = 0; i < listing.origins.count; i++) {
        listing.origins.items[i].offset -= (size_t)(listing.text - file);
    }
    return listing;
}

const char *inspect_spell_value(const Listing *listing, const WeftValue *value)
{
    if (weft_is_constant(value)) {
        return weft_scalar_text(listing->spellings.arena, value->type, value->constant);
    }
    return weft_map_get(&listing->spellings, value);
}

const char *inspect_spell_function(WeftArena *arena, const WeftFunction *function)
{
    WeftText text = {.arena = arena};
    weft_text_append(&text, "@");
    weft_wir_write_name(&text, function->name);
    return weft_text_string(&text);
}
