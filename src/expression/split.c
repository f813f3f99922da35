/* Clearing denominators without expanding. They are kept as lists of typed factors, so that a sum goes over a factor
 * only once, however many summands have it. */
#include "expression/expression.h"

/* The exponent is a double since powers of powers may pass any integer; the limit on the degree then refuses them. */
typedef struct {
    const kh_expression *base;
    double exponent;
} factor;

/* By increasing hash. */
typedef struct {
    factor *at;
    long count;
} factors;

/* The denominator has no coefficient. */
typedef struct {
    const kh_expression *numerator;
    factors bottom;
} fraction;

typedef struct {
    kh_graph *graph;
    kh_pool *pool;
} splitter;

typedef double combination(double in_a, double in_b);

static double total(double in_a, double in_b) {
    return in_a + in_b;
}

static double excess(double in_a, double in_b) {
    return fmax(in_a - in_b, 0);
}

static factors merged(kh_pool *pool, factors a, factors b, combination *combine) {
    factors out = {KH_NEW(pool, factor, a.count + b.count), 0};
    for (long i = 0, j = 0; i < a.count || j < b.count;) {
        bool takes_a = j == b.count || (i < a.count && a.at[i].base->hash <= b.at[j].base->hash),
             takes_b = !takes_a || (j < b.count && a.at[i].base == b.at[j].base);
        factor next = {takes_a ? a.at[i].base : b.at[j].base,
                       combine(takes_a ? a.at[i].exponent : 0, takes_b ? b.at[j].exponent : 0)};
        i += takes_a;
        j += takes_b;
        if (next.exponent > 0)
            out.at[out.count++] = next;
    }
    return out;
}

static factors raised(kh_pool *pool, factors list, long exponent) {
    factors out = {KH_NEW(pool, factor, list.count), list.count};
    for (long i = 0; i < list.count; i++)
        out.at[i] = (factor){list.at[i].base, list.at[i].exponent * (double)exponent};
    return out;
}

static const kh_expression *times_all(kh_graph *graph, const kh_expression *node, factors list) {
    KH_SCRATCH(scratch);
    kh_expressions all = {0};
    kh_expressions_push(scratch, &all, node);
    for (long i = 0; i < list.count; i++)
        kh_expressions_push(scratch, &all,
                            kh_expression_power(graph, list.at[i].base, lround(fmin(list.at[i].exponent, 0x1p53))));
    return kh_expression_product(graph, all);
}

/* The node is `coefficient` times the factors that this returns. */
static factors factors_of(const splitter *work, const kh_expression **coefficient, const kh_expression *root) {
    KH_SCRATCH(scratch);
    kh_walk walk = kh_walk_below(scratch, root);
    double *exponents = KH_NEW(scratch, double, walk.nodes.count);
    factors list = {0};
    exponents[*walk.roots] = 1;
    *coefficient = kh_expression_integer(work->graph, 1);
    for (long i = *walk.roots; i >= 0; i--) {
        const kh_expression *node = walk.nodes.at[i];
        if (exponents[i] == 0)
            continue;
        if (node->value)
            *coefficient =
                times_all(work->graph, *coefficient,
                          (factors){&(factor){kh_expression_constant(work->graph, node->value), exponents[i]}, 1});
        if (!node->value && node->operation != KH_POWER)
            list = merged(work->pool, list, (factors){&(factor){node, exponents[i]}, 1}, total);
        for (long j = 0; node->operation != KH_SUM && j < node->count; j++)
            exponents[walk.operands[i][j]] += exponents[i] * (node->operation == KH_POWER ? (double)node->index : 1);
    }
    return list;
}

static fraction quotient_of(const splitter *work, fraction a, fraction b) {
    const kh_expression *coefficient;
    factors divisor = factors_of(work, &coefficient, b.numerator);
    /* A coefficient that is too long to fold, or 0, cannot go into the numerator. */
    if (coefficient->operation != KH_CONSTANT || kh_expression_is_zero(coefficient))
        divisor = merged(work->pool, divisor, (factors){&(factor){coefficient, 1}, 1}, total);
    else
        a.numerator = kh_expression_quotient(work->graph, a.numerator, coefficient);
    return (fraction){times_all(work->graph, a.numerator, b.bottom), merged(work->pool, a.bottom, divisor, total)};
}

/* By halves, so that n summands with different denominators take n log n factors. */
static fraction combined(const splitter *work, kh_operation operation, const fraction *all, const long *places,
                         long count) {
    if (count == 1)
        return all[*places];
    kh_graph *graph = work->graph;
    fraction a = combined(work, operation, all, places, count / 2),
             b = combined(work, operation, all, places + count / 2, count - count / 2);
    if (operation == KH_PRODUCT)
        return (fraction){kh_expression_mul(graph, a.numerator, b.numerator),
                          merged(work->pool, a.bottom, b.bottom, total)};
    return (fraction){kh_expression_add(graph,
                                        times_all(graph, a.numerator, merged(work->pool, b.bottom, a.bottom, excess)),
                                        times_all(graph, b.numerator, merged(work->pool, a.bottom, b.bottom, excess))),
                      merged(work->pool, a.bottom, b.bottom, fmax)};
}

static fraction fraction_of(const splitter *work, const kh_expression *node, const fraction *all, const long *places) {
    if (!node->has_quotient)
        return (fraction){node, {0}};
    if (node->operation == KH_QUOTIENT)
        return quotient_of(work, all[places[0]], all[places[1]]);
    if (node->operation == KH_POWER)
        return (fraction){kh_expression_power(work->graph, all[*places].numerator, node->index),
                          raised(work->pool, all[*places].bottom, node->index)};
    fraction whole = combined(work, node->operation, all, places, node->count);
    if (node->value)
        whole.numerator = kh_expression_scale(work->graph, whole.numerator, node->value);
    return whole;
}

kh_ratio kh_expression_split(kh_graph *graph, const kh_expression *root) {
    KH_SCRATCH(scratch);
    const kh_expression *one = kh_expression_integer(graph, 1);
    if (!root->has_quotient)
        return (kh_ratio){root, one};
    kh_walk walk = kh_walk_below(scratch, root);
    fraction *all = KH_NEW(scratch, fraction, walk.nodes.count);
    for (long i = 0; i < walk.nodes.count; i++)
        all[i] = fraction_of(&(splitter){graph, scratch}, walk.nodes.at[i], all, walk.operands[i]);
    return (kh_ratio){all[*walk.roots].numerator, times_all(graph, one, all[*walk.roots].bottom)};
}
