/* Turn a fold over a flattened matrix into a fold over its rows, into which the rows can then fuse.
 *   before:  %flat = reshape %grid, %n * %m; reduce 0, %n * %m (%k, %t) { %x = index %flat, %k ...
 * } after:   reduce 0, %n (%i, %t) { %row = reduce 0, %m (%j, %u) { %x = index %grid, %i, %j ... }
 * ... } */
#include "passes/analysis/loops.h"
#include "passes/analysis/reduction.h"
#include "passes/fuse/fuse.h"

/* The matrix, if the value flattens all of one that a generate makes and nothing else needs. */
static WeftValue *flattened_matrix(const WeftValue *flat)
{
    const WeftOp *reshape = weft_defined_by(flat, WEFT_OP_RESHAPE);
    WeftValue *matrix = reshape ? reshape->operands.items[0] : NULL;
    if (!matrix || flat->type->rank != 1 || matrix->type->rank != 2 ||
        !weft_defined_by(matrix, WEFT_OP_GENERATE) || !weft_has_one_use(matrix)) {
        return NULL;
    }
    const WeftOp *product = weft_defined_by(reshape->operands.items[1], WEFT_OP_MUL);
    bool is_whole = product && weft_is_extent_of(product->operands.items[0], matrix, 0) &&
                    weft_is_extent_of(product->operands.items[1], matrix, 1);
    return is_whole ? matrix : NULL;
}

/* One of the matrices, if the fold's index only reads such, all of them results of one generate. */
static WeftValue *find_matrix(const WeftOp *fold)
{
    WeftValue *found = NULL;
    WEFT_EACH_USE (use, weft_loop_index(fold)) {
        WeftValue *flat = use->user->operands.items[0];
        WeftValue *matrix = use->user->opcode == WEFT_OP_INDEX ? flattened_matrix(flat) : NULL;
        if (!matrix || !weft_is_extent_of(fold->operands.items[1], flat, 0) ||
            (found && found->op != matrix->op)) {
            return NULL;
        }
        found = matrix;
    }
    return found;
}

bool weft_fuse_flattened(WeftFuser *fuser, WeftOp *fold)
{
    bool regroups = fold->opcode == WEFT_OP_REDUCE;
    WeftValue *matrix =
        weft_is_number(fold->operands.items[0], 0) && (!regroups || weft_can_be_parallel(fold))
            ? find_matrix(fold)
            : NULL;
    if (!matrix) {
        return false;
    }
    WeftBuilder builder = weft_builder_before(fold);
    WeftValues extents = weft_build_extents(&builder, matrix);
    WeftOp *rows = weft_build_loop(&builder, fold->opcode, fold->operands.items[0],
                                   extents.items[0], weft_loop_initial(fold));
    rows->flags = fold->flags;
    WEFT_EACH_USE (use, weft_loop_index(fold)) {
        WeftBuilder at_read = weft_builder_before(use->user);
        WeftValue *whole = use->user->operands.items[0]->op->operands.items[0];
        weft_op_set_operand(use->user, 0,
                            weft_build_index(&at_read, whole, WEFT_VALUES(weft_loop_index(rows))));
    }
    builder = weft_builder_inside(rows, 0);
    WeftValues totals = weft_loop_carried(rows);
    WeftValues start = regroups ? weft_reduction_identities(fuser->scratch, fold) : totals;
    WeftValues range = WEFT_VALUES(fold->operands.items[0], extents.items[1]);
    WeftValues row = weft_build_partial_fold(&builder, fold, fold->opcode, range, start)->results;
    weft_build_yield(&builder, regroups ? weft_build_join(&builder, fold, totals, row) : row);
    if (regroups) {
        builder = weft_builder_inside(rows, 1);
        weft_build_yield(&builder,
                         weft_clone_body(&builder, fold->regions[1], rows->regions[1]->parameters));
    }
    weft_op_replace(fold, rows->results);
    return true;
}
