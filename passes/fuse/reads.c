/* Who reads a producer, and whether it can wait for them. */
#include "ir/effects.h"
#include "passes/analysis/loops.h"
#include "passes/fuse/fuse.h"

const char weft_input_is_updated[] = "an array that it reads is updated before it is used";

static const char *describe(const WeftFuser *fuser, const WeftOp *producer)
{
    const char *name = producer->results.count > 0 ? producer->results.items[0]->name : NULL;
    /* The leaves of one array of records share its name. */
    for (size_t i = 1; i < producer->results.count; i++) {
        name = producer->results.items[i]->name == name ? name : NULL;
    }
    return name ? weft_format(fuser->scratch, "`%s`", name) : "this array";
}

void weft_remark_fused(const WeftFuser *fuser, const WeftOp *producer, WeftOp *read)
{
    WeftPosition consumer = weft_op_ancestor_in(read, producer->parent)->position;
    weft_remark(fuser->run, WEFT_REMARK_APPLIED, producer->position,
                "fused: %s is never stored, but computed where %u:%u reads it",
                describe(fuser, producer), (unsigned)consumer.line, (unsigned)consumer.column);
}

bool weft_decline_fusion(const WeftFuser *fuser, const WeftOp *producer, const char *reason)
{
    if (fuser->is_settled) {
        weft_remark(fuser->run, WEFT_REMARK_DECLINED, producer->position,
                    "not fused: %s is stored, because %s", describe(fuser, producer), reason);
    }
    return false;
}

WeftOps weft_reads_of(const WeftFuser *fuser, const WeftOp *producer, WeftOps *others)
{
    WeftOps reads = {0};
    for (size_t i = 0; i < producer->results.count; i++) {
        WEFT_EACH_USE (use, producer->results.items[i]) {
            WeftOps *list = use->user->opcode == WEFT_OP_INDEX ? &reads : others;
            WEFT_PUSH(fuser->scratch, list, use->user);
        }
    }
    return reads;
}

WeftOp *weft_sole_consumer(const WeftOp *producer, WeftOps reads)
{
    WeftOp *consumer =
        reads.count > 0 ? weft_op_ancestor_in(reads.items[0], producer->parent) : NULL;
    const WeftValue *index = consumer ? weft_loop_index(consumer) : NULL;
    for (size_t i = 0; i < reads.count; i++) {
        if (reads.items[i]->operands.items[1] != index) {
            return NULL;
        }
    }
    return consumer;
}

void weft_replace_reads(WeftOps reads, WeftValues rows, size_t index_count)
{
    for (size_t i = 0; i < reads.count; i++) {
        WeftOp *read = reads.items[i];
        WeftBuilder builder = weft_builder_before(read);
        WeftValue *row = rows.items[read->operands.items[0]->index];
        weft_op_replace(
            read, WEFT_VALUES(weft_build_index(&builder, row,
                                               weft_values_from(read->operands, 1 + index_count))));
    }
}

bool weft_runs_over(const WeftFuser *fuser, const WeftValue *index, WeftValue *extent)
{
    WeftValue *begin = NULL;
    WeftValue *end = NULL;
    if (!weft_index_range(index, &begin, &end) || !weft_is_number(begin, 0)) {
        return false;
    }
    if (end == extent) {
        return true;
    }
    WeftFacts facts = weft_facts_at(fuser->scratch, index->region->owner);
    return weft_prove_equal(&facts, weft_linear(end), weft_linear(extent));
}

static bool is_updated_between(const WeftValue *array, const WeftOp *first, const WeftOp *last)
{
    WEFT_EACH_USE (use, array) {
        const WeftOp *user = weft_op_ancestor_in(use->user, first->parent);
        bool between = user && weft_op_precedes(first, user) && !weft_op_precedes(last, user);
        bool may_update = use->user->callee || (weft_op_consumes(use->user, use->index) &&
                                                use->user != first->parent->last);
        if ((between && may_update) ||
            (weft_op_is_view(use->user) &&
             is_updated_between(use->user->results.items[0], first, last))) {
            return true;
        }
    }
    return false;
}

bool weft_can_postpone(WeftFuser *fuser, const WeftOp *producer, const WeftOp *last)
{
    if (weft_op_effects(&fuser->effects, producer) & ~(unsigned)WEFT_TRAIT_FAILS) {
        return false;
    }
    WeftValues inputs = weft_op_inputs(fuser->scratch, producer);
    for (size_t i = 0; i < inputs.count; i++) {
        if (weft_is_bulk(inputs.items[i]->type) &&
            is_updated_between(weft_storage_of(inputs.items[i]), producer, last)) {
            return false;
        }
    }
    return true;
}
