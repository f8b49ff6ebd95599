/* How names, types and constants are spelled in C. Whatever a user wrote stays inert: a name keeps
 * only its letters and digits and gains a suffix, and other text goes into escaped strings. */
#include "backends/emitter.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    LONGEST_STEM = 40,
};

/* Lower case, because the C library's macros are in upper case. */
static const char *stem_of(WeftCFile *file, const char *name, const char *fallback)
{
    char stem[LONGEST_STEM + 1] = {0};
    size_t length = 0;
    for (const char *next = name ? name : ""; *next && length < LONGEST_STEM; next++) {
        bool is_digit = *next >= '0' && *next <= '9';
        if (*next >= 'A' && *next <= 'Z') {
            stem[length++] = (char)(*next - 'A' + 'a');
        } else if ((*next >= 'a' && *next <= 'z') || (is_digit && length > 0)) {
            stem[length++] = *next;
        } else if (length > 0 && stem[length - 1] != '_') {
            stem[length++] = '_';
        }
    }
    if (length > 0 && stem[length - 1] == '_') {
        stem[--length] = '\0';
    }
    bool is_the_runtimes = strncmp(stem, "wf_", 3) == 0 || strcmp(stem, "wf") == 0;
    return weft_intern(file->context, length == 0 || is_the_runtimes ? fallback : stem);
}

/* False if the file had the name already. */
static bool claim(WeftCFile *file, const char *name)
{
    const char *key = weft_intern(file->context, name);
    bool is_new = !weft_map_get(&file->defined, key);
    weft_map_put(&file->defined, key, key);
    return is_new;
}

const char *weft_c_global_name(WeftCFile *file, const char *name, const char *suffix)
{
    const char *stem = stem_of(file, name, "operator");
    const char *chosen = weft_format(file->arena, "%s_%s", stem, suffix);
    for (size_t number = file->defined.count; !claim(file, chosen); number++) {
        chosen = weft_format(file->arena, "%s_%zu_%s", stem, number, suffix);
    }
    return chosen;
}

const char *weft_c_function_name(WeftCFile *file, const WeftFunction *function)
{
    const char *name = weft_map_get(&file->function_names, function);
    if (!name) {
        name = weft_c_global_name(file, function->name, "fn");
        weft_map_put(&file->function_names, function, name);
    }
    return name;
}

const char *weft_c_local_name(WeftEmitter *emitter, const char *name)
{
    const char *stem = stem_of(emitter->file, name, "v");
    size_t *count = weft_map_get(&emitter->name_counts, stem);
    if (!count) {
        count = WEFT_NEW(emitter->arena, size_t);
        weft_map_put(&emitter->name_counts, stem, count);
    }
    *count += 1;
    return weft_c_format(emitter, "%s_%zu", stem, *count);
}

bool weft_c_is_oversized(const WeftCFile *file, const WeftType *type)
{
    return type->kind == WEFT_VECTOR && file->vector_bytes > 0 &&
           type->lanes * weft_type_bits(type->element) > file->vector_bytes * 8;
}

const WeftType *weft_c_mask_type(WeftCFile *file, size_t lanes)
{
    return weft_vector_type(file->context, weft_integer_type(file->mask_bits[lanes], true), lanes);
}

static void define_vector(WeftCFile *file, const char *macro, size_t bits, size_t lanes)
{
    const char *definition =
        weft_format(file->arena, "%s(%zu, %zu, %zu)\n", macro, bits, lanes, bits * lanes / 8);
    if (claim(file, definition)) {
        weft_text_append(&file->types, definition);
    }
    file->uses_vectors = true;
}

const char *weft_c_type_suffix(WeftCFile *file, const WeftType *type)
{
    if (type->kind != WEFT_VECTOR) {
        return weft_type_name(file->arena, type);
    }
    const WeftType *element = type->element->kind == WEFT_BOOL
                                  ? weft_c_mask_type(file, type->lanes)->element
                                  : type->element;
    define_vector(file, "WF_INTEGER_VECTORS", weft_type_bits(element), type->lanes);
    if (weft_is_float(element)) {
        define_vector(file, "WF_FLOAT_VECTOR", weft_type_bits(element), type->lanes);
    }
    return weft_format(file->arena, "%sx%zu", weft_type_name(file->arena, element), type->lanes);
}

/* Arrays and buffers are laid out alike. */
static const char *bulk_type(WeftCFile *file, const WeftType *type)
{
    const char *name = weft_format(file->arena, "Array%zu_%s", type->rank,
                                   weft_c_type_suffix(file, type->element));
    if (claim(file, name)) {
        const char *element = weft_c_type(file, type->element);
        weft_text_printf(
            &file->types,
            "typedef struct {\n    WfBlock *block;\n    %s *at;\n    int64_t extent[%zu];\n} %s;\n",
            element, type->rank, name);
    }
    return name;
}

const char *weft_c_type(WeftCFile *file, const WeftType *type)
{
    static const char *const scalars[WEFT_SCALAR_KIND_COUNT] = {
        "bool",     "int8_t",   "int16_t",  "int32_t", "int64_t", "uint8_t",
        "uint16_t", "uint32_t", "uint64_t", "float",   "double",
    };
    if (weft_is_scalar(type)) {
        return scalars[type->kind];
    }
    if (weft_is_bulk(type)) {
        return bulk_type(file, type);
    }
    return weft_format(file->arena, "wf_%s", weft_c_type_suffix(file, type));
}

static const char *float_literal(WeftArena *arena, const WeftType *type, WeftScalar scalar)
{
    bool single = type->kind == WEFT_F32;
    if (isfinite(scalar.real)) {
        return weft_format(arena, "%s%s", weft_scalar_text(arena, type, scalar), single ? "f" : "");
    }
    return weft_format(arena, "%s%s%s", signbit(scalar.real) ? "-" : "", single ? "" : "(double)",
                       isnan(scalar.real) ? "NAN" : "INFINITY");
}

const char *weft_c_literal(WeftArena *arena, const WeftType *type, WeftScalar scalar)
{
    if (weft_is_float(type)) {
        return float_literal(arena, type, scalar);
    }
    size_t bits = weft_type_bits(type);
    if (weft_is_signed(type) && bits >= 32 && scalar.bits == weft_scalar_lowest(type).bits) {
        return weft_format(arena, "INT%zu_MIN", bits);
    }
    const char *digits = weft_scalar_text(arena, type, scalar);
    if (type->kind == WEFT_U64) {
        return weft_format(arena, "UINT64_C(%s)", digits);
    }
    return type->kind == WEFT_U32 ? weft_format(arena, "%su", digits) : digits;
}

const char *weft_c_string(WeftArena *arena, const char *text)
{
    if (!text) {
        return "NULL";
    }
    WeftText literal = {.arena = arena};
    weft_text_append(&literal, "\"");
    for (const unsigned char *next = (const unsigned char *)text; *next; next++) {
        /* A question mark could start a trigraph. */
        if (*next == '"' || *next == '\\' || *next == '?') {
            weft_text_printf(&literal, "\\%c", *next);
        } else if (*next < ' ' || *next > '~') {
            weft_text_printf(&literal, "\\%03o", *next);
        } else {
            weft_text_append_bytes(&literal, next, 1);
        }
    }
    weft_text_append(&literal, "\"");
    return weft_text_string(&literal);
}

const char *weft_c_position(WeftArena *arena, WeftPosition position)
{
    if (!position.source) {
        return weft_c_string(arena, "program");
    }
    return weft_c_string(arena, weft_format(arena, "%s:%" PRIu32 ":%" PRIu32, position.source->path,
                                            position.line, position.column));
}
