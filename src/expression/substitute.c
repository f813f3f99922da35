/* Copies of an expression with other nodes in place of its inputs. */
#include "expression/expression.h"

/* Null leaves the input as it is. */
typedef const kh_expression *image_of_input(kh_graph *graph, const kh_expression *input, const void *subject);

/* `operands` has room for one more. */
static const kh_expression *with_operands(kh_graph *graph, const kh_expression *node, kh_expressions operands) {
    switch (node->operation) {
    case KH_CONSTANT:
        return kh_expression_constant(graph, node->value);
    case KH_SUM:
        return kh_expression_sum(graph, operands);
    case KH_PRODUCT:
        operands.at[operands.count++] = kh_expression_constant(graph, node->value);
        return kh_expression_product(graph, operands);
    case KH_POWER:
        return kh_expression_power(graph, operands.at[0], node->index);
    case KH_QUOTIENT:
        return kh_expression_quotient(graph, operands.at[0], operands.at[1]);
    default:
        return kh_expression_input(graph, node->operation, node->index);
    }
}

static const kh_expression *copy(kh_graph *graph, const kh_expression *root, image_of_input *image_of,
                                 const void *subject) {
    KH_SCRATCH(scratch);
    kh_walk walk = kh_walk_below(scratch, root);
    const kh_expression **images = KH_NEW(scratch, const kh_expression *, walk.nodes.count);
    for (long i = 0; i < walk.nodes.count; i++) {
        KH_SCRATCH(round);
        const kh_expression *node = walk.nodes.at[i];
        kh_expressions operands = {KH_NEW(round, const kh_expression *, node->count + 1), node->count};
        for (long j = 0; j < node->count; j++)
            operands.at[j] = images[walk.operands[i][j]];
        if (node->operation == KH_UNKNOWN || node->operation == KH_PARAMETER)
            images[i] = image_of(graph, node, subject);
        if (!images[i])
            images[i] = with_operands(graph, node, operands);
    }
    return images[*walk.roots];
}

typedef struct {
    const kh_expression *const *unknowns, *const *parameters;
} substitution;

static const kh_expression *substituted(kh_graph *graph KH_UNUSED, const kh_expression *input, const void *subject) {
    const substitution *by = subject;
    const kh_expression *const *images = input->operation == KH_UNKNOWN ? by->unknowns : by->parameters;
    return images ? images[input->index] : NULL;
}

const kh_expression *kh_expression_substitute(kh_graph *graph, const kh_expression *root,
                                              const kh_expression *const *unknowns,
                                              const kh_expression *const *parameters) {
    return copy(graph, root, substituted, &(substitution){unknowns, parameters});
}

typedef struct {
    const kh_number *values;
    const bool *stay;
} binding;

static const kh_expression *bound(kh_graph *graph, const kh_expression *input, const void *subject) {
    const binding *by = subject;
    if (input->operation == KH_UNKNOWN || (by->stay && by->stay[input->index]))
        return NULL;
    return kh_expression_constant(graph, by->values + input->index);
}

const kh_expression *kh_expression_bind(kh_graph *graph, const kh_expression *root, const kh_number *values,
                                        const bool *stay) {
    return copy(graph, root, bound, &(binding){values, stay});
}
