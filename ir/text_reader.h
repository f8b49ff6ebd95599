/* What the readers of the text and XML forms share. XML spells types, labels and scalars as the
 * text form does, so its reader opens each such attribute here, as a small text of its own.
 *
 * Only the first error is reported. After it the input seems to have ended, so callers may go on
 * without a test after each step. */
#ifndef WEFT_TEXT_READER_H
#define WEFT_TEXT_READER_H

#include "ir/text_syntax.h"

enum {
    WEFT_MAX_NESTING = 2000, /* of regions and types together, which bounds the readers' stack */
};

typedef struct {
    WeftOp *op;
    WeftWirToken callee;
} WeftWirCall;

typedef struct {
    WeftPosition *place;
    WeftPosition stated;
} WeftWirRestatement;

typedef struct {
    WeftContext *context;
    WeftArena *scratch;
    WeftWirLexer lexer;
    WeftWirToken *token; /* the lexer's */
    bool failed;
    size_t depth;

    WeftModule *module;
    const WeftPosition *function_position; /* of the function being read, as stated */
    WeftMap opcodes;                       /* by spelling */
    WeftMap sources;                       /* by path */
    WeftMap values;                        /* by label; those in scope */
    WeftStrings defined;                   /* their labels, innermost last */
    WEFT_LIST(WeftWirCall) calls;          /* whose callees are found at the end */
    WEFT_LIST(WeftWirRestatement *) restatements;
} WeftWirReader;

void weft_wir_start(WeftWirReader *reader, WeftContext *context);
/* Reads the first token of the lexer's text. */
void weft_wir_open(WeftWirReader *reader, WeftWirLexer lexer);
/* Frees the reader, and gives the verified module, or NULL after an error. */
WeftModule *weft_wir_finish(WeftWirReader *reader);

/* Errors. Both give false. */

bool weft_wir_fail(WeftWirReader *reader, WeftPosition position, const char *format, ...)
    WEFT_PRINTF(3, 4);
bool weft_wir_expected(WeftWirReader *reader, const char *what);

/* Tokens. */

WeftWirToken weft_wir_take(WeftWirReader *reader);
bool weft_wir_sees(const WeftWirReader *reader, const char *spelling);
bool weft_wir_accept(WeftWirReader *reader, const char *spelling);
bool weft_wir_expect(WeftWirReader *reader, const char *spelling);
bool weft_wir_expect_kind(WeftWirReader *reader, WeftWirTokenKind kind, const char *what,
                          WeftWirToken *token);
/* Whether a list that ends with `closer` has an item after its first `count`. It is false after an
 * error too, so a loop over a list ends either way. */
bool weft_wir_has_item(WeftWirReader *reader, size_t count, const char *closer);
bool weft_wir_parse_number(WeftWirReader *reader, uint32_t *number);
void weft_wir_parse_version(WeftWirReader *reader, const char *form, WeftPosition position);
/* The caller takes one off the depth when it is done. */
bool weft_wir_descend(WeftWirReader *reader);

/* Types and scalars. */

const WeftType *weft_wir_find_scalar_type(WeftWirReader *reader, const char *name);
const WeftType *weft_wir_parse_type(WeftWirReader *reader);
bool weft_wir_parse_types(WeftWirReader *reader, WeftTypes *types);
bool weft_wir_parse_scalar(WeftWirReader *reader, const WeftType *type, WeftScalar *scalar);
/* The type of the scalars of a `data` op, and adding one to it. */
const WeftType *weft_wir_data_type(WeftWirReader *reader, const WeftOp *op);
void weft_wir_parse_datum(WeftWirReader *reader, const WeftType *type, WeftOp *op);

/* Scopes. */

WeftFunction *weft_wir_begin_function(WeftWirReader *reader, const WeftWirToken *name,
                                      WeftPosition position);
/* Names the value after its label, and brings it into scope. */
void weft_wir_bind(WeftWirReader *reader, const WeftWirToken *label, WeftValue *value);
/* Takes out of scope all but the first `count` values. */
void weft_wir_unbind(WeftWirReader *reader, size_t count);
WeftValue *weft_wir_look_up(WeftWirReader *reader, const WeftWirToken *label);

/* Positions. */

/* The path is interned. */
const WeftSource *weft_wir_source_named(WeftWirReader *reader, const char *path);
/* Gives a position to fill in, which replaces `*place` once the module is verified. Until then
 * everything has its place in the file being read, which is where the verifier should point. */
WeftPosition *weft_wir_restate(WeftWirReader *reader, WeftPosition *place);

#endif
