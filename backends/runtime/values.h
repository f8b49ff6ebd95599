/* The text and binary forms of values. docs/value-format.md describes both. */
#ifndef WF_VALUES_H
#define WF_VALUES_H

#include "program.h"

#include <stdio.h>

enum {
    WF_TYPE_COUNT = WF_F64 + 1,
    WF_BINARY_VERSION = 2,
    WF_SCALAR_TEXT_SIZE = 40, /* holds any scalar as text, with its suffix and terminator */
    WF_LONGEST_WORD = 1500    /* a double's exact decimal expansion is shorter */
};

const char *wf_type_name(WfType type);
size_t wf_type_size(WfType type);
/* False if no type has this name. */
bool wf_find_type(const char *name, WfType *type);
size_t wf_element_count(const WfValue *value, int rank);
/* Where the elements are, be it a scalar or an array. */
const void *wf_value_bytes(const WfValue *value, int rank);
/* Turns elements from the machine's byte order to the binary form's, or back. */
void wf_order_bytes(void *elements, size_t element_size, size_t count);

/* Scalars as text. */

typedef enum {
    WF_NUMBERS_AS_INPUT,   /* the wanted type decides; a number that is out of range is an error */
    WF_NUMBERS_AS_LITERALS /* no suffix means i32 or f64, and integers wrap, as in a test's output
                            */
} WfNumberRules;

typedef enum {
    WF_PARSED,
    WF_PARSE_MISMATCH,
    WF_PARSE_OUT_OF_RANGE
} WfParseOutcome;

WfParseOutcome wf_parse_scalar(const char *word, WfType type, WfNumberRules rules, void *element);
/* Writes terminated text, and gives its length. */
size_t wf_format_scalar(WfType type, const void *element, char *text);

/* Reading. */

typedef struct {
    uint64_t line;
    uint64_t column;
} WfInputPlace;

typedef struct {
    const unsigned char *next;
    const unsigned char *end;
    unsigned char *buffer; /* refilled from standard input; NULL when reading from memory */
    size_t buffer_size;
    uint64_t end_offset; /* of `end`, in the whole input */
    uint64_t line;
    uint64_t line_offset;
    int system_error; /* the errno of a read that failed */
    bool exhausted;
    WfNumberRules rules;

    /* After a failure. */
    WfInputPlace error_place;
    char message[256];
} WfReader;

WfReader wf_reader_of_memory(const void *bytes, size_t length);
WfReader wf_reader_of_standard_input(unsigned char *buffer, size_t size);
/* Skips white space and comments, and gives the byte after them without taking it, or EOF. */
int wf_reader_skip_space(WfReader *reader);
/* Reads a value in either form. An array comes with one reference. */
bool wf_read_value(WfReader *reader, WfType type, int rank, WfValue *value);
/* Reads a binary value of whatever type and rank it declares, which go to `port`. */
bool wf_read_any_binary_value(WfReader *reader, WfPort *port, WfValue *value);

/* What the readers of the two forms share. */

WfInputPlace wf_reader_place(const WfReader *reader);
/* Whether `count` bytes are at `next`, after reading more if need be. */
bool wf_reader_fill(WfReader *reader, size_t count);
/* Records a failure, as printf would word it, and gives false. */
#ifdef __GNUC__
__attribute__((format(printf, 3, 4)))
#endif
bool wf_reader_fail(WfReader *reader, WfInputPlace place, const char *format, ...);
bool wf_read_text_value(WfReader *reader, WfType type, int rank, WfValue *value);

enum {
    WF_TYPE_TEXT_SIZE = 2 * WF_MAX_RANK + 8
};

/* Spells a type such as [][]f32 into `text`, and returns that. */
const char *wf_spell_type(WfType type, int rank, char *text);

/* Writing. Each value ends with a newline. Failures are left in the file's error flag. */

void wf_write_text_value(FILE *file, const WfPort *port, const WfValue *value);
void wf_write_binary_value(FILE *file, const WfPort *port, const WfValue *value);

#endif
