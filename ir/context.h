/* One compilation: its memory, names, sources and diagnostics. */
#ifndef WEFT_CONTEXT_H
#define WEFT_CONTEXT_H

#include "ir/map.h"
#include "ir/text.h"

typedef struct {
    const char *path; /* as shown to the user */
    const char *text; /* terminated UTF-8 with \n line ends; NULL when only the path is known */
    size_t length;
} WeftSource;

/* Lines and columns count from 1, columns in characters. All zero means unknown. */
typedef struct {
    const WeftSource *source;
    uint32_t line;
    uint32_t column;
} WeftPosition;

typedef enum {
    WEFT_ERROR,
    WEFT_WARNING,
    WEFT_NOTE,
} WeftSeverity;

typedef struct {
    WeftSeverity severity;
    WeftPosition position;
    const char *message;
} WeftDiagnostic;

typedef enum {
    WEFT_REMARK_APPLIED,
    WEFT_REMARK_DECLINED,
    WEFT_REMARK_REMAINS, /* a cost that is still there after the passes */
} WeftRemarkKind;

typedef struct {
    WeftRemarkKind kind;
    const char *pass;
    WeftPosition position;
    const char *message;
} WeftRemark;

/* A path that the compilation looked at. Those that were absent count too: a file that appears
 * there later would shadow an import. */
typedef struct {
    const char *path;
    const char *bytes; /* as on disk; NULL if there was no such file */
    size_t length;
} WeftDependency;

typedef struct WeftInterned WeftInterned;

typedef struct {
    WeftArena *arena;
    WEFT_LIST(WeftDiagnostic) diagnostics;
    size_t error_count;
    bool wants_remarks;
    WEFT_LIST(WeftRemark) remarks;
    WEFT_LIST(WeftDependency) dependencies;

    /* What makes equal names, types and constants one object each. */
    WeftInterned *interned;
    size_t interned_count;
    size_t interned_capacity;
    WeftMap types;
    WeftMap constants;
} WeftContext;

WeftContext *weft_context_create(void);
void weft_context_destroy(WeftContext *context);

/* Equal bytes give the same terminated string, so names compare by address. */
const char *weft_intern_bytes(WeftContext *context, const void *bytes, size_t length);
const char *weft_intern(WeftContext *context, const char *string);

void weft_report(WeftContext *context, WeftSeverity severity, WeftPosition position,
                 const char *format, ...) WEFT_PRINTF(4, 5);
/* Reports an error and returns false, so that a caller can `return weft_error(...)`. */
bool weft_error(WeftContext *context, WeftPosition position, const char *format, ...)
    WEFT_PRINTF(3, 4);

/* The line that the position is on, without its indentation and its end; NULL if it is not known.
 */
const char *weft_source_line(WeftArena *arena, WeftPosition position);

/* "applied", "declined" or "remains". */
const char *weft_remark_kind_name(WeftRemarkKind kind);
/* Appends the JSON member "position": an object of file, line and column, or null. */
void weft_append_position_json(WeftText *output, WeftPosition position);

/* Appends `file:line:column: error: what`, the source line and a caret. */
void weft_diagnostic_render(const WeftDiagnostic *diagnostic, bool color, WeftText *output);

#endif
