/* Put the body of a `generate` where its results are indexed, if the cost model agrees. */
#include "ir/effects.h"
#include "passes/analysis/cost.h"
#include "passes/analysis/loops.h"
#include "passes/analysis/reduction.h"
#include "passes/fuse/fuse.h"

/* About what it costs to read an element from memory, and to write and read one. */
static const double trivial_cost = 3;
static const double recomputation_budget = 24;

enum {
    MOST_SITES = 64,
    DEEPEST_INDEX = 6,
};

/* Reads at the same indices, which one copy of the body can serve. */
typedef struct {
    WeftValues indices;
    WeftOps reads;
    WeftOp *anchor;    /* the copy goes ahead of this op */
    bool at_most_once; /* no element is computed twice */
    bool covers;       /* and each one is computed */
} Site;

typedef WEFT_LIST(Site) Sites;

static bool is_member(WeftValues values, const WeftValue *value)
{
    for (size_t i = 0; i < values.count; i++) {
        if (values.items[i] == value) {
            return true;
        }
    }
    return false;
}

/* If the indices are those of loops over the whole array, the body of the innermost one. */
static WeftRegion *aligned_body(const WeftFuser *fuser, const WeftOp *producer, WeftValues indices)
{
    WeftRegion *innermost = NULL;
    for (size_t i = 0; i < indices.count; i++) {
        const WeftValue *index = indices.items[i];
        if (!index->region || !weft_op_ancestor_in(index->region->owner, producer->parent) ||
            is_member(weft_values_slice(indices, 0, i), index) ||
            !weft_runs_over(fuser, index, producer->operands.items[i])) {
            return NULL;
        }
        if (!innermost || weft_value_is_inside(index, innermost->owner)) {
            innermost = index->region;
        }
    }
    return innermost;
}

/* Whether the value moves on with the index, as in a slice, a reversal or a rotation. */
static bool follows_index(const WeftValue *value, const WeftValue *index, size_t depth)
{
    const WeftOp *op = value->op;
    if (!op || depth > DEEPEST_INDEX) {
        return value == index;
    }
    switch (op->opcode) {
    case WEFT_OP_ADD:
    case WEFT_OP_SUB:
    case WEFT_OP_MUL:
    case WEFT_OP_SELECT:
        return follows_index(op->operands.items[op->operands.count - 2], index, depth + 1) ||
               follows_index(op->operands.items[op->operands.count - 1], index, depth + 1);
    case WEFT_OP_CONVERT:
        return follows_index(op->operands.items[0], index, depth + 1);
    default:
        return false;
    }
}

static bool is_followed(WeftValues indices, const WeftValue *index)
{
    for (size_t i = 0; i < indices.count; i++) {
        if (follows_index(indices.items[i], index, 0)) {
            return true;
        }
    }
    return false;
}

static void measure_site(const WeftOp *producer, Site *site)
{
    size_t loop_count = 0;
    site->at_most_once = true;
    for (const WeftRegion *region = site->anchor->parent; region != producer->parent;
         region = region->owner->parent) {
        const WeftOp *owner = region->owner;
        site->covers = site->covers && weft_is_loop(owner);
        if (!weft_is_loop(owner)) {
            continue;
        }
        bool counted = weft_loop_index(owner) && region == owner->regions[0];
        size_t index_count = owner->opcode == WEFT_OP_GENERATE ? region->parameters.count : 1;
        for (size_t i = 0; i < index_count; i++) {
            site->at_most_once = site->at_most_once && counted &&
                                 is_followed(site->indices, region->parameters.items[i]);
        }
        loop_count += index_count;
    }
    /* Two loops that add up to one index, as in a convolution, meet each element many times. */
    site->at_most_once = site->at_most_once && loop_count <= site->indices.count;
    site->covers = site->covers && site->at_most_once;
}

static bool same_values(WeftValues a, WeftValues b)
{
    for (size_t i = 0; i < a.count; i++) {
        if (a.items[i] != b.items[i]) {
            return false;
        }
    }
    return true;
}

static bool dominates(const WeftOp *first, WeftOp *second)
{
    const WeftOp *beside = weft_op_ancestor_in(second, first->parent);
    return beside && !weft_op_precedes(beside, first);
}

static void add_read(const WeftFuser *fuser, const WeftOp *producer, Sites *sites, WeftOp *read)
{
    WeftValues indices =
        weft_values_slice(read->operands, 1, producer->regions[0]->parameters.count);
    for (size_t i = 0; i < sites->count; i++) {
        Site *site = &sites->items[i];
        if (same_values(site->indices, indices) &&
            (dominates(site->anchor, read) || dominates(read, site->anchor))) {
            site->anchor = dominates(site->anchor, read) ? site->anchor : read;
            WEFT_PUSH(fuser->scratch, &site->reads, read);
            return;
        }
    }
    const WeftRegion *body = aligned_body(fuser, producer, indices);
    Site site = {.indices = weft_values_copy(fuser->scratch, indices),
                 .anchor = body ? body->first : read,
                 .covers = body != NULL};
    WEFT_PUSH(fuser->scratch, &site.reads, read);
    WEFT_PUSH(fuser->scratch, sites, site);
}

/* False if some read cannot be served. */
static bool find_sites(const WeftFuser *fuser, const WeftOp *producer, WeftOps reads, Sites *sites)
{
    for (size_t i = 0; i < reads.count; i++) {
        if (reads.items[i]->operands.count <= producer->regions[0]->parameters.count ||
            sites->count > MOST_SITES) {
            return false;
        }
        add_read(fuser, producer, sites, reads.items[i]);
    }
    for (size_t i = 0; i < sites->count; i++) {
        measure_site(producer, &sites->items[i]);
    }
    return sites->count > 0;
}

/* Heavy work that could have had threads and lanes must not move into a loop that has neither. */
static bool loses_parallelism(const WeftOp *producer, const Site *site)
{
    const WeftOp *outermost = NULL;
    for (const WeftRegion *region = site->anchor->parent; region != producer->parent;
         region = region->owner->parent) {
        outermost = weft_is_loop(region->owner) ? region->owner : outermost;
    }
    if (!outermost || weft_is_in_parallel_loop(producer) || outermost->opcode == WEFT_OP_GENERATE) {
        return false;
    }
    if (outermost->opcode != WEFT_OP_REDUCE || !weft_can_be_parallel(outermost)) {
        return true;
    }
    /* A reduce that does not commute has threads but no lanes. Beside an inner loop for each
     * element, storing the elements costs nothing. */
    const WeftRegion *body = producer->regions[0];
    return !weft_reduction_commutes(outermost) && weft_contains_loop(body) &&
           weft_are_plain(weft_region_results(body));
}

/* A body that yields rows shares its cost among their elements. */
static bool is_heavy(const WeftRegion *body)
{
    double cost = weft_region_cost(body);
    const WeftOp *row = body->last->operands.count > 0
                            ? weft_defined_by(body->last->operands.items[0], WEFT_OP_GENERATE)
                            : NULL;
    if (row && row->parent == body) {
        return is_heavy(row->regions[0]) || cost - weft_op_cost(row) > weft_op_cost(row);
    }
    return cost > weft_heavy_iteration;
}

/* Why fusion would be slower, or NULL. */
static const char *find_expense(const WeftOp *producer, Sites sites)
{
    double cost = weft_region_cost(producer->regions[0]);
    if (cost <= trivial_cost) {
        return NULL;
    }
    for (size_t i = 0; i < sites.count; i++) {
        if (!sites.items[i].at_most_once) {
            return "its elements may be read many times each, which is cheaper than computing them "
                   "again";
        }
        if (is_heavy(producer->regions[0]) && loses_parallelism(producer, &sites.items[i])) {
            return "the loop that reads it runs in order, and would take its threads or lanes away";
        }
    }
    bool is_cheap = (double)(sites.count - 1) * cost <= recomputation_budget;
    return is_cheap ? NULL : "it is read in several places, and costs too much to compute in each";
}

/* The last op beside the producer that needs its inputs once it is fused. A row may be a view of
 * them, and live on. */
static const WeftOp *last_reader(const WeftOp *producer, WeftOps reads)
{
    const WeftOp *last = producer;
    for (size_t i = 0; i < reads.count; i++) {
        const WeftOp *reader = weft_op_ancestor_in(reads.items[i], producer->parent);
        if (weft_op_is_view(reads.items[i])) {
            return producer->parent->last;
        }
        last = weft_op_precedes(last, reader) ? reader : last;
    }
    return last;
}

/* A body that may fail must still run for every element, so that the program still fails. */
static bool keeps_failures(WeftFuser *fuser, const WeftOp *producer, Sites sites)
{
    return !(weft_op_effects(&fuser->effects, producer) & WEFT_TRAIT_FAILS) ||
           (sites.count == 1 && sites.items[0].covers);
}

/* An array that must be stored anyway is read from memory, unless computing an element is cheaper.
 */
static bool beats_reading(const WeftOp *producer)
{
    return weft_region_speculates(producer->regions[0]) &&
           weft_region_cost(producer->regions[0]) <= 1;
}

/* Finds the sites, and gives the reason not to fuse, or NULL. */
static const char *find_obstacle(WeftFuser *fuser, const WeftOp *producer, WeftOps reads,
                                 Sites *sites)
{
    if (!find_sites(fuser, producer, reads, sites)) {
        return "whole rows of it are needed, or it is read in too many places";
    }
    const char *expense = find_expense(producer, *sites);
    if (expense) {
        return expense;
    }
    if (!keeps_failures(fuser, producer, *sites)) {
        return "any element may fail a check, and no one loop reads them all";
    }
    return weft_can_postpone(fuser, producer, last_reader(producer, reads)) ? NULL
                                                                            : weft_input_is_updated;
}

bool weft_fuse_generate(WeftFuser *fuser, WeftOp *generate)
{
    WeftOps others = {0};
    WeftOps reads = weft_reads_of(fuser, generate, &others);
    /* With no reads there is nothing to fuse into, and nothing to explain. */
    if (reads.count == 0) {
        return false;
    }
    if (others.count > 0 && !beats_reading(generate)) {
        return weft_decline_fusion(fuser, generate, "it is also needed as a whole");
    }
    Sites sites = {0};
    const char *obstacle = find_obstacle(fuser, generate, reads, &sites);
    if (obstacle) {
        return weft_decline_fusion(fuser, generate, obstacle);
    }
    if (others.count == 0) {
        weft_remark_fused(fuser, generate, reads.items[0]);
    }
    /* One site's anchor or index may be another's read. So every copy is made before any read goes,
     * and a temporary op holds what each yields, to see it replaced. */
    WeftOp **holders = WEFT_NEW_ARRAY(fuser->scratch, WeftOp *, sites.count);
    for (size_t i = 0; i < sites.count; i++) {
        WeftBuilder builder = weft_builder_before(sites.items[i].anchor);
        WeftValues rows = weft_clone_body(&builder, generate->regions[0], sites.items[i].indices);
        holders[i] = weft_build_op(&builder, WEFT_OP_YIELD, rows);
    }
    for (size_t i = 0; i < sites.count; i++) {
        weft_replace_reads(sites.items[i].reads, holders[i]->operands,
                           sites.items[i].indices.count);
        weft_op_erase(holders[i]);
    }
    if (others.count == 0) {
        weft_op_erase(generate);
    }
    return true;
}
