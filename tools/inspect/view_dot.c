/* The view for Graphviz: one cluster for the calls, and one for the data flow of each function.
 * Labels are spelled as in the IR's text, which is ASCII whatever the user's names hold. */
#include "ir/text_syntax.h"
#include "tools/inspect/survey.h"

#include <inttypes.h>
#include <string.h>

/* A table of data, or a long message, would make a node wider than the page. */
enum {
    LONGEST_LABEL = 120,
};

typedef struct {
    const Listing *listing;
    const char *input_path;
    WeftArena *arena;
    WeftText *output;
    /* They follow the clusters, since naming a node inside a cluster would put it there. */
    WeftText edges;
    WeftMap nodes; /* by function, value and op: the node that its edges start from */
    WeftMap lines; /* by op: where its first line starts in the listing */
    size_t node_count;
    size_t cluster_count;
    int depth;
} Graph;

/* Graphviz reads backslash escapes and HTML entities in any label. */
static void write_escaped(Graph *graph, const char *text)
{
    size_t i = 0;
    for (; text[i] && i < LONGEST_LABEL; i++) {
        if (text[i] == '&') {
            weft_text_append(graph->output, "&amp;");
        } else {
            weft_text_printf(graph->output, "%s%c", strchr("\"\\", text[i]) ? "\\" : "", text[i]);
        }
    }
    weft_text_append(graph->output, text[i] ? "..." : "");
}

static void write_label(Graph *graph, const char *text, WeftPosition position)
{
    weft_text_append(graph->output, "label=\"");
    write_escaped(graph, text);
    if (position.source) {
        WeftText path = {.arena = graph->arena};
        if (strcmp(position.source->path, graph->input_path) != 0) {
            weft_wir_write_string(&path, position.source->path);
            weft_text_append(&path, ":");
        }
        weft_text_append(graph->output, "\\n");
        write_escaped(graph, weft_text_string(&path));
        weft_text_printf(graph->output, "%" PRIu32 ":%" PRIu32, position.line, position.column);
    }
    weft_text_append(graph->output, "\"");
}

static void indent(Graph *graph)
{
    weft_text_printf(graph->output, "%*s", 2 * graph->depth, "");
}

static const char *add_node(Graph *graph, const char *label, WeftPosition position,
                            const char *attributes)
{
    const char *node = weft_format(graph->arena, "n%zu", graph->node_count++);
    indent(graph);
    weft_text_printf(graph->output, "%s [", node);
    write_label(graph, label, position);
    weft_text_printf(graph->output, "%s];\n", attributes);
    return node;
}

static void add_edge(Graph *graph, const char *from, const char *to, const char *attributes)
{
    weft_text_printf(&graph->edges, "  %s -> %s%s;\n", from, to, attributes);
}

static void open_cluster(Graph *graph, const char *label, const char *color)
{
    indent(graph);
    weft_text_printf(graph->output, "subgraph cluster_%zu {\n", graph->cluster_count++);
    graph->depth++;
    indent(graph);
    write_label(graph, label, (WeftPosition){0});
    weft_text_printf(graph->output, "; fillcolor=\"%s\";\n", color);
}

static void close_cluster(Graph *graph)
{
    graph->depth--;
    indent(graph);
    weft_text_append(graph->output, "}\n");
}

/* A node for a parameter, or for a result of an op with regions. */
static const char *add_value(Graph *graph, const WeftValue *value)
{
    const char *label =
        weft_format(graph->arena, "%s: %s", inspect_spell_value(graph->listing, value),
                    weft_type_name(graph->arena, value->type));
    const char *node = add_node(graph, label, (WeftPosition){0}, ", style=\"filled,rounded\"");
    weft_map_put(&graph->nodes, value, node);
    return node;
}

static const char *label_of(const Graph *graph, const WeftOp *op)
{
    if (op->region_count == 0) {
        const char *line = weft_map_get(&graph->lines, op);
        line += strspn(line, " ");
        return weft_copy_string(graph->arena, line, strcspn(line, "\n"));
    }
    WeftText label = {.arena = graph->arena};
    weft_text_append(&label, weft_op_info(op->opcode)->spelling);
    for (size_t i = 0; i < op->operands.count; i++) {
        weft_text_printf(&label, "%s%s", i > 0 ? ", " : " ",
                         inspect_spell_value(graph->listing, op->operands.items[i]));
    }
    return weft_text_string(&label);
}

static const char *region_name(const WeftOp *op, size_t index)
{
    switch (op->opcode) {
    case WEFT_OP_IF:
        return index == 0 ? "then" : "else";
    case WEFT_OP_WHILE:
        return index == 0 ? "condition" : "body";
    default:
        return index == 0 ? "body" : "join";
    }
}

static void add_op(Graph *graph, const WeftOp *op);

static void add_region(Graph *graph, const WeftRegion *region)
{
    for (size_t i = 0; i < region->parameters.count; i++) {
        add_value(graph, region->parameters.items[i]);
    }
    WEFT_EACH_OP (op, region) {
        add_op(graph, op);
    }
}

/* Dashed edges lead from the op into each region, and from its yield to the op's results. */
static void add_regions(Graph *graph, const WeftOp *op, const char *head)
{
    static const char dashed[] = " [style=dashed]";
    for (size_t i = 0; i < op->region_count; i++) {
        const WeftRegion *region = op->regions[i];
        const char *label = weft_format(graph->arena, "%s: %s", weft_op_info(op->opcode)->spelling,
                                        region_name(op, i));
        open_cluster(graph, label, op->opcode == WEFT_OP_IF ? "#fdf6e0" : "#e6effb");
        add_region(graph, region);
        close_cluster(graph);
        for (size_t j = 0; j < region->parameters.count; j++) {
            add_edge(graph, head, weft_map_get(&graph->nodes, region->parameters.items[j]), dashed);
        }
        if (region->parameters.count == 0) {
            add_edge(graph, head, weft_map_get(&graph->nodes, region->first), dashed);
        }
    }
    for (size_t i = 0; i < op->results.count; i++) {
        const char *result = add_value(graph, op->results.items[i]);
        for (size_t j = op->opcode == WEFT_OP_WHILE ? 1 : 0; j < op->region_count; j++) {
            add_edge(graph, weft_map_get(&graph->nodes, op->regions[j]->last), result, dashed);
        }
    }
}

static void add_op(Graph *graph, const WeftOp *op)
{
    bool says_nothing = op->opcode == WEFT_OP_YIELD && op->operands.count == 0 && op->previous;
    if (says_nothing) {
        return;
    }
    const char *node = add_node(graph, label_of(graph, op), op->position,
                                op->region_count > 0 ? ", penwidth=2" : "");
    weft_map_put(&graph->nodes, op, node);
    for (size_t i = 0; i < op->operands.count; i++) {
        if (!weft_is_constant(op->operands.items[i])) {
            add_edge(graph, weft_map_get(&graph->nodes, op->operands.items[i]), node, "");
        }
    }
    if (op->region_count > 0) {
        add_regions(graph, op, node);
        return;
    }
    for (size_t i = 0; i < op->results.count; i++) {
        weft_map_put(&graph->nodes, op->results.items[i], node);
    }
}

static void add_calls(Graph *graph, const Survey *survey)
{
    open_cluster(graph, "calls", "#f4f4f4");
    for (size_t i = 0; i < survey->functions.count; i++) {
        const WeftFunction *function = survey->functions.items[i].function;
        const char *node =
            add_node(graph, inspect_spell_function(graph->arena, function), function->position,
                     function->entry_name ? ", peripheries=2" : "");
        weft_map_put(&graph->nodes, function, node);
    }
    close_cluster(graph);
    for (size_t i = 0; i < survey->functions.count; i++) {
        const FunctionSurvey *caller = &survey->functions.items[i];
        for (size_t j = 0; j < caller->callees.count; j++) {
            add_edge(graph, weft_map_get(&graph->nodes, caller->function),
                     weft_map_get(&graph->nodes, caller->callees.items[j]), "");
        }
    }
}

void inspect_write_dot(const Survey *survey, WeftText *output)
{
    WeftArena *arena = output->arena;
    Graph graph = {
        .listing = &survey->listing,
        .input_path = survey->path,
        .arena = arena,
        .output = output,
        .edges = {.arena = arena},
        .nodes = {.arena = arena},
        .lines = {.arena = arena},
        .depth = 1,
    };
    for (size_t i = 0; i < survey->listing.origins.count; i++) {
        WeftLineOrigin origin = survey->listing.origins.items[i];
        if (origin.op && origin.op->region_count == 0) {
            weft_map_put(&graph.lines, origin.op, survey->listing.text + origin.offset);
        }
    }
    weft_text_append(output, "digraph weft {\n"
                             "  graph [fontname=monospace, labeljust=l, style=filled, "
                             "color=gray60, ranksep=0.3];\n"
                             "  node [fontname=monospace, fontsize=10, shape=box, style=filled, "
                             "fillcolor=white, height=0.3];\n"
                             "  edge [color=gray35, arrowsize=0.7];\n");
    add_calls(&graph, survey);
    for (size_t i = 0; i < survey->functions.count; i++) {
        const WeftFunction *function = survey->functions.items[i].function;
        open_cluster(&graph, inspect_spell_function(arena, function), "#f4f4f4");
        add_region(&graph, function->body);
        close_cluster(&graph);
    }
    weft_text_printf(output, "%s}\n", weft_text_string(&graph.edges));
}
