/* Reading values in the text form. */
#include "platform.h"

#include "values.h"

#include <inttypes.h>
#include <string.h>

enum {
    WF_FIRST_ARRAY_CAPACITY = 64,
    WF_EXTENT_UNKNOWN = -1
};

typedef struct {
    WfReader *reader;
    WfType type;
    int rank;
    WfValue *value; /* its extents are unknown until a row of each depth has ended */
    int64_t count;
    int64_t capacity;

    /* The last token: a word, or else one byte of punctuation, or EOF. */
    WfInputPlace place;
    int first_byte;
    size_t word_length;
    char word[WF_LONGEST_WORD + 1];
} WfTextParser;

static bool wf_continues_word(const WfTextParser *parser, int byte)
{
    const int lower = byte | ('a' - 'A');
    if ((byte >= '0' && byte <= '9') || (lower >= 'a' && lower <= 'z') || byte == '.' ||
        byte == '_') {
        return true;
    }
    if (byte != '-' && byte != '+') {
        return false;
    }
    /* A sign starts a number or its exponent. After `true` it starts a comment. */
    const int previous = parser->word_length > 0 ? parser->word[parser->word_length - 1] : 'e';
    return parser->first_byte <= '9' && strchr("eEpP", previous);
}

/* Reads no further than the token's end, since the next value may be binary, or yet to be typed. */
static void wf_next_token(WfTextParser *parser)
{
    WfReader *reader = parser->reader;
    parser->first_byte = wf_reader_skip_space(reader);
    parser->place = wf_reader_place(reader);
    parser->word_length = 0;
    while ((reader->next < reader->end || wf_reader_fill(reader, 1)) &&
           wf_continues_word(parser, *reader->next)) {
        if (parser->word_length == WF_LONGEST_WORD) {
            parser->word[WF_LONGEST_WORD - 1] = '?'; /* so that it is no value */
            break;
        }
        parser->word[parser->word_length++] = (char)*reader->next++;
    }
    parser->word[parser->word_length] = '\0';
    if (parser->word_length == 0 && parser->first_byte != EOF) {
        reader->next++;
    }
}

static bool wf_fail_expecting(WfTextParser *parser, const char *expected)
{
    WfReader *reader = parser->reader;
    const int byte = parser->first_byte;
    if (byte == EOF) {
        return wf_reader_fail(reader, parser->place, "expected %s, found the end of the input",
                              expected);
    }
    if (parser->word_length > 0) {
        return wf_reader_fail(reader, parser->place, "expected %s, found '%.40s%s'", expected,
                              parser->word, parser->word_length > 40 ? "..." : "");
    }
    if (byte > ' ' && byte <= '~') {
        return wf_reader_fail(reader, parser->place, "expected %s, found '%c'", expected, byte);
    }
    return wf_reader_fail(reader, parser->place, "expected %s, found the byte 0x%02x", expected,
                          (unsigned)byte);
}

static bool wf_token_to_scalar(WfTextParser *parser, WfType type, WfNumberRules rules,
                               void *element)
{
    switch (wf_parse_scalar(parser->word, type, rules, element)) {
    case WF_PARSED:
        return true;
    case WF_PARSE_OUT_OF_RANGE:
        return wf_reader_fail(parser->reader, parser->place, "%.40s is out of range for %s",
                              parser->word, wf_type_name(type));
    default:
        return wf_fail_expecting(parser, wf_type_name(type));
    }
}

static bool wf_grow_elements(WfTextParser *parser)
{
    WfError error;
    WfValue *value = parser->value;
    const size_t size = wf_type_size(parser->type);
    parser->capacity = parser->capacity == 0 ? WF_FIRST_ARRAY_CAPACITY : parser->capacity * 2;
    WfBlock *block = wf_allocate(&error, NULL, size, 1, &parser->capacity);
    if (!block) {
        return wf_reader_fail(parser->reader, parser->place, "%s", error.message);
    }
    if (parser->count > 0) {
        memcpy(wf_elements(block), value->elements, (size_t)parser->count * size);
    }
    wf_release(value->block);
    value->block = block;
    value->elements = wf_elements(block);
    return true;
}

static bool wf_parse_element(WfTextParser *parser)
{
    if (parser->count == parser->capacity && !wf_grow_elements(parser)) {
        return false;
    }
    char *elements = parser->value->elements;
    return wf_token_to_scalar(parser, parser->type, parser->reader->rules,
                              elements + (size_t)parser->count++ * wf_type_size(parser->type));
}

/* Records the shape of a row, from `axis` up to `end`, or checks it against the earlier rows'. */
static bool wf_settle_extents(WfTextParser *parser, WfInputPlace place, int axis, int end,
                              const int64_t *extents)
{
    for (; axis < end; axis++, extents++) {
        int64_t *known = &parser->value->extents[axis];
        if (*known != WF_EXTENT_UNKNOWN && *known != *extents) {
            return wf_reader_fail(parser->reader, place,
                                  "irregular array: expected a row of length %" PRId64
                                  ", found one of length %" PRId64,
                                  *known, *extents);
        }
        *known = *extents;
    }
    return true;
}

/* dimensions = ("[" size? "]")*, with a size in each or in none */
static bool wf_parse_dimensions(WfTextParser *parser, int64_t *extents, int *count, bool *sized)
{
    for (; parser->first_byte == '[' && *count < WF_MAX_RANK; ++*count) {
        wf_next_token(parser);
        *sized = *count == 0 ? parser->word_length > 0 : *sized;
        if (*sized) {
            if (wf_parse_scalar(parser->word, WF_I64, WF_NUMBERS_AS_INPUT, &extents[*count]) !=
                    WF_PARSED ||
                extents[*count] < 0) {
                return wf_fail_expecting(parser, "a size");
            }
            wf_next_token(parser);
        }
        if (parser->first_byte != ']') {
            return wf_fail_expecting(parser, "']'");
        }
        wf_next_token(parser);
    }
    return true;
}

/* empty = "empty" "(" dimensions type ")": with sizes the array's type, without them its rows' */
static bool wf_parse_empty_array(WfTextParser *parser, int axis)
{
    const WfInputPlace place = parser->place;
    int64_t extents[WF_MAX_RANK] = {0};
    int dimensions = 0;
    bool sized = false;
    WfType type = WF_BOOL;
    wf_next_token(parser);
    if (parser->first_byte != '(') {
        return wf_fail_expecting(parser, "'('");
    }
    wf_next_token(parser);
    if (!wf_parse_dimensions(parser, extents, &dimensions, &sized)) {
        return false;
    }
    if (!wf_find_type(parser->word, &type) || type != parser->type) {
        return wf_fail_expecting(parser, wf_type_name(parser->type));
    }
    wf_next_token(parser);
    if (parser->first_byte != ')') {
        return wf_fail_expecting(parser, "')'");
    }
    const int rank = sized ? dimensions : dimensions + 1;
    if (rank != parser->rank - axis) {
        return wf_reader_fail(parser->reader, place,
                              "expected an array of rank %d, found an empty one of rank %d",
                              parser->rank - axis, rank);
    }
    for (int i = 0; i < rank; i++) {
        if (extents[i] == 0) {
            return wf_settle_extents(parser, place, axis, parser->rank, extents);
        }
    }
    return wf_reader_fail(parser->reader, place, "an empty array needs a size of 0");
}

/* array = empty | "[" (row ("," row)* ","?)? "]" */
static bool wf_parse_array(WfTextParser *parser, int axis)
{
    const WfInputPlace place = parser->place;
    if (strcmp(parser->word, "empty") == 0) {
        return wf_parse_empty_array(parser, axis);
    }
    if (parser->first_byte != '[') {
        char type[WF_TYPE_TEXT_SIZE];
        return wf_fail_expecting(parser, wf_spell_type(parser->type, parser->rank - axis, type));
    }
    int64_t length = 0;
    for (wf_next_token(parser); parser->first_byte != ']'; length++) {
        const bool innermost = axis + 1 == parser->rank;
        if (!(innermost ? wf_parse_element(parser) : wf_parse_array(parser, axis + 1))) {
            return false;
        }
        wf_next_token(parser);
        if (parser->first_byte == ',') {
            wf_next_token(parser);
        } else if (parser->first_byte != ']') {
            return wf_fail_expecting(parser, "',' or ']'");
        }
    }
    return wf_settle_extents(parser, place, axis, axis + 1, &length);
}

bool wf_read_text_value(WfReader *reader, WfType type, int rank, WfValue *value)
{
    WfTextParser parser = {.reader = reader, .type = type, .rank = rank, .value = value};
    wf_next_token(&parser);
    if (rank == 0) {
        return wf_token_to_scalar(&parser, type, reader->rules, &value->scalar);
    }
    for (int axis = 0; axis < rank; axis++) {
        value->extents[axis] = WF_EXTENT_UNKNOWN;
    }
    if (!wf_grow_elements(&parser) || !wf_parse_array(&parser, 0)) {
        wf_release(value->block);
        value->block = NULL;
        return false;
    }
    for (int axis = 0; axis < rank; axis++) {
        if (value->extents[axis] == WF_EXTENT_UNKNOWN) {
            value->extents[axis] = 0;
        }
    }
    return true;
}
