/* Pasting the runtime's files, which the build embeds, into generated C. */
#include "backends/backend.h"

#include <assert.h>
#include <string.h>

extern const WeftEmbeddedFile weft_runtime_files[];

/* Each file follows those that it includes. */
static const char *const headers[] = {"platform.h", "core.h", "parallel.h", "program.h"};
static const char *const implementation[] = {
    "core.c",      "values.h",      "values.c", "parse_scalar.c", "format_scalar.c", "reader.c",
    "read_text.c", "read_binary.c", "write.c",  "options.h",      "options.c",       "program.c",
};
static const char *const thread_support[] = {"shared_loop.h", "shared_loop.c"};

void weft_emit_runtime_file(const char *name, WeftText *output)
{
    static const char local_include[] = "#include \"";
    const WeftEmbeddedFile *file = weft_embedded_find(weft_runtime_files, name);
    assert(file);
    bool after_blank_line = false;
    for (const char *line = file->text; *line;) {
        size_t length = strcspn(line, "\n");
        bool blank = length == 0;
        length += line[length] == '\n';
        if (strncmp(line, local_include, sizeof local_include - 1) != 0 &&
            !(blank && after_blank_line)) {
            weft_text_append_bytes(output, line, length);
            after_blank_line = blank;
        }
        line += length;
    }
    weft_text_append(output, "\n");
}

static void emit_files(const char *const *names, size_t count, WeftText *output)
{
    for (size_t i = 0; i < count; i++) {
        weft_emit_runtime_file(names[i], output);
    }
}

void weft_emit_runtime_headers(const WeftBackend *backend, WeftText *output)
{
    (void)backend;
    emit_files(headers, WEFT_COUNT(headers), output);
}

void weft_emit_runtime(const WeftBackend *backend, WeftText *output)
{
    weft_emit_runtime_headers(backend, output);
    emit_files(implementation, WEFT_COUNT(implementation), output);
    if (backend->parallel_file) {
        emit_files(thread_support, WEFT_COUNT(thread_support), output);
        weft_emit_runtime_file(backend->parallel_file, output);
    }
}
