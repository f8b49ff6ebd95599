/* The parts of the C emitter, and the state that they share. */
#ifndef WEFT_BACKENDS_EMITTER_H
#define WEFT_BACKENDS_EMITTER_H

#include "backends/backend.h"
#include "ir/effects.h"

/* What lasts for the whole file. */
typedef struct {
    WeftContext *context;
    WeftArena *arena;
    const WeftBackend *backend;
    WeftText types;          /* definitions of the array and vector types used so far */
    WeftText functions;      /* those finished so far */
    WeftMap defined;         /* the interned names of those types and functions */
    WeftLineOrigins origins; /* of the lines in `functions` */
    WeftMap function_names;
    WeftMap effects;
    size_t vector_bytes;
    bool uses_vectors;
    bool profiles;
    WeftMap sites; /* for each position that is profiled, its number */
    WeftText site_rows;
    /* By lane count. A mask is as wide as the widest vector that fits a register, which spares most
     * conversions. */
    size_t mask_bits[WEFT_MAX_LANES + 1];
} WeftCFile;

/* What lasts for one C function. */
typedef struct {
    WeftCFile *file;
    WeftArena *arena;
    const WeftFunction *function;
    const WeftOp *op; /* what the next line is for */
    WeftText text;
    WeftLineOrigins origins; /* of the lines in `text` */
    size_t depth;
    WeftMap expressions; /* for each value, its variable or the expression that stands for it */
    WeftMap name_counts;
    WeftValues held; /* the references to release if the function fails here */
} WeftEmitter;

/* c_spelling.c: names, types and literals. */

/* A name that nothing else in the file has, made from the user's and a suffix that ends in a
 * letter. */
const char *weft_c_global_name(WeftCFile *file, const char *name, const char *suffix);
const char *weft_c_function_name(WeftCFile *file, const WeftFunction *function);
/* A new variable name; `name` may be NULL. */
const char *weft_c_local_name(WeftEmitter *emitter, const char *name);
/* Defines the type in the file if need be. */
const char *weft_c_type(WeftCFile *file, const WeftType *type);
/* As the runtime's functions end: i32, f64x8. */
const char *weft_c_type_suffix(WeftCFile *file, const WeftType *type);
/* Whether it is a vector that takes several registers. GCC prints a note, which no pragma silences,
 * if a function takes one; so ops on these go lane by lane, not through the runtime. */
bool weft_c_is_oversized(const WeftCFile *file, const WeftType *type);
/* The vector of signed integers that holds a mask. */
const WeftType *weft_c_mask_type(WeftCFile *file, size_t lanes);
const char *weft_c_literal(WeftArena *arena, const WeftType *type, WeftScalar scalar);
/* A string literal, or NULL spelled out. */
const char *weft_c_string(WeftArena *arena, const char *text);
const char *weft_c_position(WeftArena *arena, WeftPosition position);

/* c_writer.c: lines, variables and failure. */

const char *weft_c_format(WeftEmitter *emitter, const char *format, ...) WEFT_PRINTF(2, 3);
/* One indented line. A closing brace at its start and an opening one at its end move the margin. */
void weft_c_line(WeftEmitter *emitter, const char *format, ...) WEFT_PRINTF(2, 3);
/* Adds the lines to the file's functions. */
void weft_c_finish(WeftEmitter *emitter);
/* Such a vector is spelled out wherever it is used, as a constant is. */
bool weft_c_is_constant_splat(const WeftValue *value);
/* The value as a whole expression, and as one that can stand beside any operator. */
const char *weft_c_value(WeftEmitter *emitter, const WeftValue *value);
const char *weft_c_operand(WeftEmitter *emitter, const WeftValue *value);
const char *weft_c_parenthesized(WeftEmitter *emitter, const char *expression);
/* The values, with commas between. */
const char *weft_c_value_list(WeftEmitter *emitter, WeftValues values);
/* Gives the value a new variable name, and returns it. */
const char *weft_c_bind(WeftEmitter *emitter, const WeftValue *value);
/* The same, with a declaration. A NULL initializer means zero. */
const char *weft_c_declare(WeftEmitter *emitter, const WeftValue *value, const char *initializer);
void weft_c_silence_if_unused(WeftEmitter *emitter, const WeftValue *value);
/* Releases what the function holds, returns failure, and closes the brace that the caller opened.
 */
void weft_c_close_with_failure(WeftEmitter *emitter);

/* c_scalar.c and c_vector.c: arithmetic. */

const char *weft_c_infix(WeftEmitter *emitter, WeftOpcode opcode, const char **operands);
/* A call of the runtime's function for the op, such as wf_min_f32x8. */
const char *weft_c_runtime_call(WeftEmitter *emitter, WeftOpcode opcode, const WeftType *type,
                                const char **operands);
const char *weft_c_cast(WeftEmitter *emitter, const WeftType *type, const char *operand);
/* `div` or `rem` for a division that rounds down, if the type makes them the same. */
WeftOpcode weft_c_plain_division(WeftOpcode opcode, const WeftType *type);
/* A LANEWISE op on the given expressions, as if its types were scalars. */
const char *weft_c_scalar_expression(WeftEmitter *emitter, const WeftOp *op, const char **operands);
/* Splat, pack, lane, any, or a LANEWISE op on vectors that need not go lane by lane. */
const char *weft_c_vector_expression(WeftEmitter *emitter, const WeftOp *op);
void weft_c_emit_by_lanes(WeftEmitter *emitter, const WeftOp *op);
/* The value in lane number `lane`, a C expression; a scalar is the same in each. */
const char *weft_c_lane(WeftEmitter *emitter, const WeftValue *value, const char *lane);
/* A vector expression in another integer type. */
const char *weft_c_convert_integers(WeftEmitter *emitter, const char *vector, const WeftType *from,
                                    const WeftType *to);
/* The mask as a vector of signed integers as wide as those of `type`. */
const char *weft_c_mask_for(WeftEmitter *emitter, const WeftValue *mask, const WeftType *type);
/* A mask from a comparison of vectors of `type`. */
const char *weft_c_mask_from(WeftEmitter *emitter, const char *comparison, const WeftType *type);

/* c_memory.c: arrays and buffers. */

/* An op that takes part of an array or buffer; NULL for other ops. */
const char *weft_c_access_expression(WeftEmitter *emitter, const WeftOp *op);
/* Any other op on arrays and buffers. */
void weft_c_emit_memory_op(WeftEmitter *emitter, const WeftOp *op);

/* c_profile.c. The first three do nothing unless the file profiles. */

/* Gives the variable that holds the site to go back to. */
const char *weft_c_enter_site(WeftEmitter *emitter, const WeftOp *loop);
void weft_c_leave_site(WeftEmitter *emitter, const char *outer);
void weft_c_note_allocation(WeftEmitter *emitter, const WeftOp *op, const char *bytes);
/* The end of `main`, round the call that runs the program. */
void weft_c_emit_profiled_call(WeftCFile *file, const char *call);

/* c_statements.c, c_parallel.c, c_function.c and c_entry.c. */

/* The region's ops but for its yield, whose references count as handed on. */
void weft_c_emit_body(WeftEmitter *emitter, const WeftRegion *region);
void weft_c_emit_counted_loop(WeftEmitter *emitter, const WeftOp *loop, const char *begin,
                              const char *end);
void weft_c_emit_parallel(WeftEmitter *emitter, const WeftOp *loop);
WeftEmitter weft_c_emitter(WeftCFile *file, const WeftFunction *function);
/* Such a function takes `error` first, and returns a status. */
bool weft_c_can_fail(WeftCFile *file, const WeftFunction *function);
/* Otherwise it stores its results through pointers, which follow its parameters. */
bool weft_c_returns_directly(WeftCFile *file, const WeftFunction *function);
void weft_c_emit_prototype(WeftCFile *file, const WeftFunction *function);
void weft_c_emit_function(WeftCFile *file, const WeftFunction *function);
/* Whether it is an entry point whose inputs can all be read. */
bool weft_c_is_runnable(const WeftFunction *function);
/* The table of entry points, and `main`. */
void weft_c_emit_main(WeftCFile *file, const WeftModule *module);

#endif
