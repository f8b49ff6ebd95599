/* The view for a browser: one HTML file with the source, the IR after each pass, and the C. */
#ifndef WEFT_INSPECT_PAGE_H
#define WEFT_INSPECT_PAGE_H

#include "backends/backend.h"
#include "ir/pass.h"

typedef struct Page Page;

/* Starts with the module as it is. The page lives in the module's context. */
Page *inspect_page_create(const WeftSource *input, const WeftModule *module);
/* Adds the module as this pass left it, and the remarks since the last stage. */
void inspect_page_add_stage(Page *page, const WeftModule *module, const WeftPass *pass);
void inspect_page_add_c(Page *page, const WeftModule *module, WeftEmitOptions options);
/* The page opens at the stage of that number, where 0 is before any pass. */
void inspect_write_page(Page *page, size_t opening_stage, WeftText *output);

#endif
