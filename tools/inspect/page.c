/* Gathering what the page shows, and putting it into the template in assets/.
 *
 * The data is JSON in script elements, which assets/main.js describes. Each listing has an element
 * of its own, so that the browser parses only those that are looked at. */
#include "tools/inspect/page.h"

#include "tools/inspect/listing.h"

#include <assert.h>
#include <inttypes.h>
#include <string.h>

extern const WeftEmbeddedFile weft_inspect_assets[];

struct Page {
    WeftContext *context;
    WEFT_LIST(const WeftSource *) files;
    WeftMap file_numbers; /* by source */
    WeftText stages;      /* the items of a JSON list */
    WeftStrings listings; /* of the IR, each a JSON object unlike the one before */
    const char *c_listing;
    size_t remarks_taken;
};

/* The JSON list that ties the rows of a listing to lines of source. */
typedef struct {
    Page *page;
    WeftText text;
    size_t row;
    WeftMap has_line; /* by op */
} Links;

static size_t file_number(Page *page, const WeftSource *source)
{
    size_t *number = weft_map_get(&page->file_numbers, source);
    if (number) {
        return *number;
    }
    /* IR that names its own file has a second source of that path. */
    number = WEFT_NEW(page->context->arena, size_t);
    while (*number < page->files.count &&
           strcmp(page->files.items[*number]->path, source->path) != 0) {
        ++*number;
    }
    if (*number == page->files.count) {
        WEFT_PUSH(page->context->arena, &page->files, source);
    }
    weft_map_put(&page->file_numbers, source, number);
    return *number;
}

static void add_link(Links *links, WeftPosition position)
{
    if (position.source) {
        weft_text_printf(&links->text, "%s%zu,%zu,%" PRIu32, links->text.length > 0 ? "," : "",
                         links->row, file_number(links->page, position.source), position.line);
    }
}

/* The emitter writes a short expression where it is used, so that op has no line of its own. */
static void link_inlined_operands(Links *links, const WeftOp *op)
{
    for (size_t i = 0; i < op->operands.count; i++) {
        const WeftValue *operand = op->operands.items[i];
        if (operand->op && weft_has_one_use(operand) &&
            !weft_map_get(&links->has_line, operand->op)) {
            add_link(links, operand->op->position);
            link_inlined_operands(links, operand->op);
        }
    }
}

static void link_lines(Links *links, const Listing *listing)
{
    for (size_t i = 0; i < listing->origins.count; i++) {
        const WeftOp *op = listing->origins.items[i].op;
        if (op) {
            weft_map_put(&links->has_line, op, op);
        }
    }
    const char *line = listing->text;
    for (size_t i = 0; i < listing->origins.count; i++) {
        WeftLineOrigin origin = listing->origins.items[i];
        for (; line < listing->text + origin.offset; line++) {
            links->row += *line == '\n';
        }
        add_link(links, origin.op ? origin.op->position : origin.function->position);
        if (origin.op && line[strspn(line, " ")] != '}') {
            link_inlined_operands(links, origin.op);
        }
    }
}

static const char *listing_as_json(Page *page, WeftArena *scratch, const Listing *listing)
{
    Links links = {.page = page, .text = {.arena = scratch}, .has_line = {.arena = scratch}};
    link_lines(&links, listing);
    WeftText json = {.arena = scratch};
    weft_text_append(&json, "{\"text\":");
    weft_text_append_json(&json, listing->text);
    weft_text_printf(&json, ",\"links\":[%s]}", weft_text_string(&links.text));
    return weft_text_string(&json);
}

static void add_ir_listing(Page *page, const WeftModule *module)
{
    WeftArena *arena = page->context->arena;
    WeftArena *scratch = weft_arena_create();
    Listing listing = inspect_list_ir(scratch, module);
    const char *json = listing_as_json(page, scratch, &listing);
    WeftStrings *listings = &page->listings;
    if (listings->count == 0 || strcmp(json, listings->items[listings->count - 1]) != 0) {
        WEFT_PUSH(arena, listings, weft_copy_string(arena, json, strlen(json)));
    }
    weft_arena_destroy(scratch);
}

static void write_remark(Page *page, const WeftRemark *remark)
{
    weft_text_printf(&page->stages, "{\"kind\":\"%s\",", weft_remark_kind_name(remark->kind));
    if (remark->position.source) {
        weft_text_printf(&page->stages, "\"file\":%zu,\"line\":%" PRIu32 ",\"column\":%" PRIu32 ",",
                         file_number(page, remark->position.source), remark->position.line,
                         remark->position.column);
    }
    weft_text_append(&page->stages, "\"message\":");
    weft_text_append_json(&page->stages, remark->message);
    weft_text_append(&page->stages, "}");
}

void inspect_page_add_stage(Page *page, const WeftModule *module, const WeftPass *pass)
{
    WeftText *stages = &page->stages;
    add_ir_listing(page, module);
    weft_text_append(stages, stages->length > 0 ? ",\n{\"name\":" : "{\"name\":");
    weft_text_append_json(stages, pass->name);
    weft_text_append(stages, ",\"summary\":");
    weft_text_append_json(stages, pass->summary ? pass->summary : "");
    weft_text_printf(stages, ",\"listing\":%zu,\"ops\":%zu,\"remarks\":[", page->listings.count - 1,
                     weft_module_op_count(module));
    for (size_t i = page->remarks_taken; i < page->context->remarks.count; i++) {
        weft_text_append(stages, i > page->remarks_taken ? "," : "");
        write_remark(page, &page->context->remarks.items[i]);
    }
    page->remarks_taken = page->context->remarks.count;
    weft_text_append(stages, "]}");
}

Page *inspect_page_create(const WeftSource *input, const WeftModule *module)
{
    static const WeftPass no_pass = {.name = "(input)", .summary = "The IR before any pass"};
    WeftArena *arena = module->context->arena;
    Page *page = WEFT_NEW(arena, Page);
    page->context = module->context;
    page->file_numbers.arena = arena;
    page->stages.arena = arena;
    file_number(page, input);
    inspect_page_add_stage(page, module, &no_pass);
    return page;
}

void inspect_page_add_c(Page *page, const WeftModule *module, WeftEmitOptions options)
{
    Listing listing = inspect_list_c(page->context->arena, module, options);
    page->c_listing = listing_as_json(page, page->context->arena, &listing);
}

static void write_file(const WeftSource *source, WeftText *output)
{
    weft_text_append(output, "{\"path\":");
    weft_text_append_json(output, source->path);
    if (source->text) {
        /* A zero byte would end the string. This one is not UTF-8, so it shows as U+FFFD. */
        char *text = weft_copy_string(output->arena, source->text, source->length);
        for (size_t i = strlen(text); i < source->length; i += strlen(text + i)) {
            text[i] = '\xff';
        }
        weft_text_append(output, ",\"text\":");
        weft_text_append_json(output, text);
    }
    weft_text_append(output, "}");
}

static void write_element(const char *id, const char *json, WeftText *output)
{
    weft_text_printf(output, "<script type=\"application/json\" id=\"%s\">", id);
    weft_text_append(output, json);
    weft_text_append(output, "</script>\n");
}

static void write_data(const Page *page, size_t opening_stage, WeftText *output)
{
    WeftText program = {.arena = output->arena};
    weft_text_append(&program, "{\"files\":[");
    for (size_t i = 0; i < page->files.count; i++) {
        weft_text_append(&program, i > 0 ? ",\n" : "");
        write_file(page->files.items[i], &program);
    }
    weft_text_printf(&program, "],\n\"stages\":[%s],\n\"openingStage\":%zu}",
                     weft_text_string(&page->stages), opening_stage);
    write_element("data-program", weft_text_string(&program), output);
    for (size_t i = 0; i < page->listings.count; i++) {
        write_element(weft_format(output->arena, "data-ir-%zu", i), page->listings.items[i],
                      output);
    }
    if (page->c_listing) {
        write_element("data-c", page->c_listing, output);
    }
}

static const char *asset(const char *name)
{
    const WeftEmbeddedFile *file = weft_embedded_find(weft_inspect_assets, name);
    assert(file);
    return file->text;
}

/* In the template, {{data}} stands for the data, and {{NAME}} for the asset of that name. */
void inspect_write_page(Page *page, size_t opening_stage, WeftText *output)
{
    const char *rest = asset("page.html");
    for (const char *open = strstr(rest, "{{"); open; open = strstr(rest, "{{")) {
        weft_text_append_bytes(output, rest, (size_t)(open - rest));
        const char *name = open + strlen("{{");
        name = weft_copy_string(output->arena, name, strcspn(name, "}"));
        if (strcmp(name, "data") == 0) {
            write_data(page, opening_stage, output);
        } else {
            weft_text_append(output, asset(name));
        }
        rest = open + strlen(name) + strlen("{{}}");
    }
    weft_text_append(output, rest);
}
