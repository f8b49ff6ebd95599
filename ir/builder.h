/* Making ops. The functions that return a value fold what they can, so the value may be a
 * constant or one that was there before. Those that return an op leave its regions to be filled. */
#ifndef WEFT_BUILDER_H
#define WEFT_BUILDER_H

#include "ir/ir.h"

typedef struct {
    WeftContext *context;
    WeftRegion *region;
    WeftOp *before; /* NULL to append */
    WeftPosition position;
} WeftBuilder;

WeftBuilder weft_builder_at_end(WeftRegion *region, WeftPosition position);
/* These take their position from the op. */
WeftBuilder weft_builder_before(WeftOp *op);
WeftBuilder weft_builder_after(WeftOp *op);
WeftBuilder weft_builder_inside(WeftOp *op, size_t region_index);

/* Any op, as it is given, with no results yet. */
WeftOp *weft_build_op(WeftBuilder *builder, WeftOpcode opcode, WeftValues operands);
/* Any op with one result and no attribute. */
WeftValue *weft_build_value(WeftBuilder *builder, WeftOpcode opcode, const WeftType *type,
                            WeftValues operands);

/* Arithmetic. */

WeftValue *weft_build_unary(WeftBuilder *builder, WeftOpcode opcode, WeftValue *operand);
WeftValue *weft_build_binary(WeftBuilder *builder, WeftOpcode opcode, WeftValue *left,
                             WeftValue *right);
/* Integer add, sub or mul that is known not to wrap, as on indices. */
WeftValue *weft_build_exact(WeftBuilder *builder, WeftOpcode opcode, WeftValue *left,
                            WeftValue *right);
WeftValue *weft_build_select(WeftBuilder *builder, WeftValue *condition, WeftValue *chosen,
                             WeftValue *otherwise);
WeftValue *weft_build_convert(WeftBuilder *builder, WeftValue *value, const WeftType *type);
/* An integer conversion that is known to keep the value, as of an extent to a narrower size type.
 * Converting the result back gives the original, which is what lets bounds checks be proved. */
WeftValue *weft_build_convert_exact(WeftBuilder *builder, WeftValue *value, const WeftType *type);

/* Control. */

void weft_build_yield(WeftBuilder *builder, WeftValues values);
WeftOp *weft_build_if(WeftBuilder *builder, WeftValue *condition);
/* Gives an `if` the results that its first region yields, and returns them. */
WeftValues weft_finish_if(WeftOp *branch);
/* A for, reduce or forall, with its results and the parameters of its regions. */
WeftOp *weft_build_loop(WeftBuilder *builder, WeftOpcode opcode, WeftValue *begin, WeftValue *end,
                        WeftValues initial);
WeftOp *weft_build_while(WeftBuilder *builder, WeftValues initial);
WeftValues weft_build_call(WeftBuilder *builder, WeftFunction *callee, WeftValues arguments);
void weft_build_check(WeftBuilder *builder, WeftValue *condition, const char *message,
                      WeftValues shown);
void weft_build_check_index(WeftBuilder *builder, WeftValue *index, WeftValue *extent);

/* Arrays. */

/* A generate with an index for each extent. Fill its region, then finish it. */
WeftOp *weft_build_generate(WeftBuilder *builder, WeftValues extents);
/* `row_extents`, defined outside the op, are those of each yielded array in turn. */
WeftValues weft_finish_generate(WeftOp *generate, WeftValues row_extents);
WeftOp *weft_build_scan(WeftBuilder *builder, WeftValue *count, WeftValues neutral);
WeftOp *weft_build_filter(WeftBuilder *builder, WeftValue *count);
WeftValues weft_finish_filter(WeftOp *filter);
WeftOp *weft_build_scatter(WeftBuilder *builder, WeftValue *count, WeftValues arrays);
/* With no indices, the array itself. */
WeftValue *weft_build_index(WeftBuilder *builder, WeftValue *array, WeftValues indices);
WeftValue *weft_build_update(WeftBuilder *builder, WeftValue *array, WeftValue *value,
                             WeftValues indices);
/* Looks through the ops that made the array, to give the extent that they were given. */
WeftValue *weft_build_dim(WeftBuilder *builder, WeftValue *array, size_t axis);
/* Every extent; none for a value that is not an array or buffer. */
WeftValues weft_build_extents(WeftBuilder *builder, WeftValue *value);
WeftValue *weft_build_reshape(WeftBuilder *builder, WeftValue *array, WeftValues extents);
WeftValue *weft_build_array(WeftBuilder *builder, WeftValues rows);
/* `extents` are constants, and `data` lives in the context's arena. */
WeftValue *weft_build_data(WeftBuilder *builder, const WeftType *element, WeftValues extents,
                           WeftScalars data);

/* Buffers. */

WeftValue *weft_build_alloc(WeftBuilder *builder, const WeftType *element, WeftValues extents);
WeftValue *weft_build_thaw(WeftBuilder *builder, WeftValue *array);
WeftValue *weft_build_freeze(WeftBuilder *builder, WeftValue *buffer);
/* With no indices, the buffer itself. */
WeftValue *weft_build_view(WeftBuilder *builder, WeftValue *buffer, WeftValues indices);
WeftValue *weft_build_load(WeftBuilder *builder, WeftValue *buffer, WeftValues indices);
void weft_build_store(WeftBuilder *builder, WeftValue *buffer, WeftValue *value,
                      WeftValues indices);

/* Folding and copying. */

/* A simpler value equal to the op's one result, built ahead of the op if need be; else NULL. */
WeftValue *weft_fold(WeftOp *op);

/* `mapping` takes values of the original to those of the copy, and grows as ops are copied.
 * A value that it lacks stands for itself. */
WeftValue *weft_mapped(const WeftMap *mapping, WeftValue *value);
WeftValues weft_mapped_values(const WeftMap *mapping, WeftValues values);
WeftOp *weft_clone_op(WeftBuilder *builder, const WeftOp *op, WeftMap *mapping);
/* Copies the region's ops, with `arguments` for its parameters, and returns what it yields. */
WeftValues weft_clone_body(WeftBuilder *builder, const WeftRegion *region, WeftValues arguments);
/* The same, but it moves the ops, and so leaves the region unusable. */
WeftValues weft_move_body(WeftBuilder *builder, WeftRegion *region, WeftValues arguments);

#endif
