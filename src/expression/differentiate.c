/* Forward differentiation, which adds a few nodes for each edge of the graph. */
#include "expression/expression.h"

/* Null stands for a derivative of 0, so that it leaves no trace beside a quotient. */
static const kh_expression *times(kh_graph *graph, const kh_expression *slope, const kh_expression *factor) {
    return slope ? kh_expression_mul(graph, slope, factor) : NULL;
}

static const kh_expression *plus(kh_graph *graph, const kh_expression *a, const kh_expression *b) {
    return a && b ? kh_expression_add(graph, a, b) : a ? a : b;
}

static const kh_expression *slope_of_sum(kh_graph *graph, const kh_expression *const *slopes, long count) {
    KH_SCRATCH(scratch);
    kh_expressions summands = {0};
    for (long j = 0; j < count; j++)
        if (slopes[j])
            kh_expressions_push(scratch, &summands, slopes[j]);
    return summands.count ? kh_expression_sum(graph, summands) : NULL;
}

/* Leibniz's rule, one factor at a time. */
static const kh_expression *slope_of_product(kh_graph *graph, const kh_expression *node,
                                             const kh_expression *const *slopes) {
    const kh_expression *product = kh_expression_constant(graph, node->value), *slope = NULL;
    for (long j = 0; j < node->count; j++) {
        slope = plus(graph, times(graph, slope, node->operands[j]), times(graph, slopes[j], product));
        product = kh_expression_mul(graph, product, node->operands[j]);
    }
    return slope;
}

static const kh_expression *slope_of(kh_graph *graph, const kh_expression *node, const kh_expression *const *slopes) {
    if (node->operation == KH_SUM)
        return slope_of_sum(graph, slopes, node->count);
    if (node->operation == KH_PRODUCT)
        return slope_of_product(graph, node, slopes);
    if (node->operation == KH_POWER)
        return times(graph, times(graph, slopes[0], kh_expression_integer(graph, node->index)),
                     kh_expression_power(graph, node->operands[0], node->index - 1));
    /* (a/b)' = (a' - b' a/b)/b */
    const kh_expression *top =
        plus(graph, slopes[0], times(graph, times(graph, slopes[1], kh_expression_integer(graph, -1)), node));
    return top ? kh_expression_quotient(graph, top, node->operands[1]) : NULL;
}

const kh_expression *kh_expression_derivative(kh_graph *graph, const kh_expression *root, const kh_expression *input) {
    KH_SCRATCH(scratch);
    kh_walk walk = kh_walk_below(scratch, root);
    const kh_expression **slopes = KH_NEW(scratch, const kh_expression *, walk.nodes.count);
    for (long i = 0; i < walk.nodes.count; i++) {
        KH_SCRATCH(round);
        const kh_expression *node = walk.nodes.at[i], **below = KH_NEW(round, const kh_expression *, node->count);
        for (long j = 0; j < node->count; j++)
            below[j] = slopes[walk.operands[i][j]];
        if (node->count)
            slopes[i] = slope_of(graph, node, below);
        else if (node->operation == input->operation && node->index == input->index)
            slopes[i] = kh_expression_integer(graph, 1);
    }
    return slopes[*walk.roots] ? slopes[*walk.roots] : kh_expression_integer(graph, 0);
}
