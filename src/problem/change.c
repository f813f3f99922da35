#include "problem/change.h"

#include "base/sort.h"
#include "expression/expand.h"
#include "problem/square.h"

/* Below this exponent the binomial coefficients cost a path less than a quarter of a double. */
static const double HIGH_EXPONENT = 16;

typedef struct {
    const kh_expression *base;
    double exponent;
    long equation;
} power;

typedef struct {
    power *at;
    long count;
} powers;

/* The exponents of nested powers multiply. */
static void find_powers(powers *found, kh_pool *pool, const kh_expression *root, long equation) {
    KH_SCRATCH(scratch);
    kh_walk walk = kh_walk_below(scratch, root);
    double *exponents = KH_NEW(scratch, double, walk.nodes.count);
    exponents[*walk.roots] = 1;
    for (long i = *walk.roots; i >= 0; i--) {
        const kh_expression *node = walk.nodes.at[i];
        if (node->operation == KH_SUM && node->degree == 1) {
            if (exponents[i] >= HIGH_EXPONENT)
                KH_PUSH(pool, found->at, found->count, (power){node, exponents[i], equation});
            continue;
        }
        for (const long *place = walk.operands[i]; place < walk.operands[i] + node->count; place++)
            exponents[*place] =
                fmax(exponents[*place], exponents[i] * (node->operation == KH_POWER ? (double)node->index : 1));
    }
}

static int highest_first(const void *context, long a, long b) {
    const power *list = context;
    return KH_COMPARE(list[b].exponent, list[a].exponent);
}

static void compose_all(kh_polys polys, kh_polys images) {
    KH_SCRATCH(scratch);
    for (long i = 0; i < polys.count; i++)
        kh_poly_set(polys.at[i], kh_poly_composed(scratch, polys.at[i], images.at));
}

/* Exchanges the form for the variable that weighs most in it, among those that are not yet exchanged. Returns that
 * variable, or -1 if the form depends on the earlier ones. */
static long exchange(kh_change *change, bool *is_exchanged, const kh_poly *form) {
    KH_SCRATCH(scratch);
    kh_poly *in_u = kh_poly_composed(scratch, form, change->inverse.at);
    kh_terms terms = kh_poly_terms(scratch, in_u);
    kh_number *largest = NULL;
    long pivot = -1;
    for (long e = 0; e < terms.count * terms.width; e++) {
        kh_number *coefficient = terms.coefficients + e / terms.width;
        if (!terms.exponents[e] || is_exchanged[e % terms.width] ||
            (largest && kh_number_log2(coefficient) <= kh_number_log2(largest)))
            continue;
        largest = coefficient;
        pivot = e % terms.width;
    }
    if (!largest)
        return -1;
    /* If the form is a v + rest, then v = u + (u - form at u)/a. */
    kh_polys images = kh_ring_variables(scratch, form->ring);
    kh_number_inv(largest, largest);
    kh_poly_sub(in_u, images.at[pivot], in_u);
    kh_poly_add_scaled(images.at[pivot], in_u, largest);
    compose_all(change->inverse, images);
    kh_poly_set(change->forms.at[pivot], form);
    is_exchanged[pivot] = true;
    return pivot;
}

static void exchange_all(kh_change *change, const kh_ring *ring, powers list) {
    KH_SCRATCH(scratch);
    long n = ring->size;
    const long *order = kh_sorted_indices(scratch, list.count, highest_first, list.at);
    bool *is_exchanged = KH_NEW(scratch, bool, n), *is_partner = KH_NEW(scratch, bool, n);
    for (long i = 0; i < n; i++)
        change->partners[i] = -1;
    for (long i = 0, exchanged = 0; i < list.count && exchanged < n; i++) {
        power next = list.at[order[i]];
        const kh_poly *form = kh_expression_expand(scratch, next.base, ring, NULL).terms.numerator;
        long pivot = form ? exchange(change, is_exchanged, form) : -1;
        exchanged += pivot >= 0;
        if (pivot >= 0 && change->partners[next.equation] < 0)
            is_partner[change->partners[next.equation] = pivot] = true;
    }
    for (long i = 0, spare = 0; i < n; i++) {
        while (spare < n && is_partner[spare])
            spare++;
        if (change->partners[i] < 0)
            change->partners[i] = spare++;
    }
}

/* Each base expands to its variable before it is raised, so this takes little where it helps. */
static kh_polys equations_in(kh_pool *pool, const kh_problem *problem, kh_polys inverse) {
    KH_SCRATCH(scratch);
    kh_graph *graph = kh_graph_new(scratch);
    kh_expressions images = {0};
    kh_polys equations = {0};
    for (long j = 0; j < inverse.count; j++)
        kh_expressions_push(scratch, &images, kh_expression_of_poly(graph, inverse.at[j]));
    for (long i = 0; i < problem->equation_count; i++) {
        const kh_equation *equation = problem->equations + i;
        const kh_expression *node = equation->typed ? equation->typed : kh_expression_of_poly(graph, equation->form);
        kh_expansion expansion = kh_expression_expand(pool, kh_expression_substitute(graph, node, images.at, NULL),
                                                      problem->variables, NULL);
        if (expansion.obstacle)
            return (kh_polys){0};
        kh_polys_push(pool, &equations, expansion.terms.numerator);
    }
    return equations;
}

static bool has_fewer_terms(kh_polys equations, const kh_problem *problem) {
    long saved = 0;
    for (long i = 0; i < equations.count; i++)
        saved += kh_poly_length(problem->equations[i].form) - kh_poly_length(equations.at[i]);
    return saved > 0;
}

/* The units of u are no powers of 2: half a bit in a base is 60 bits in its 120th power. */
static void balance(kh_change *change) {
    KH_SCRATCH(scratch);
    const double *exponents = kh_balancing_exponents(scratch, change->equations);
    kh_polys images = kh_ring_variables(scratch, change->forms.at[0]->ring);
    kh_number *unit = kh_new_numbers(scratch, 1);
    for (long j = 0; j < images.count; j++) {
        kh_number_set_short(unit, exp2(exponents[j]));
        kh_poly_scale(images.at[j], images.at[j], unit);
        kh_number_inv(unit, unit);
        kh_poly_scale(change->forms.at[j], change->forms.at[j], unit);
    }
    compose_all(change->inverse, images);
    compose_all(change->equations, images);
    for (long i = 0; i < change->equations.count; i++) {
        change->magnitudes[i] = kh_poly_magnitude(change->equations.at[i]);
        kh_poly_mul_2exp(change->equations.at[i], -change->magnitudes[i]);
    }
}

const kh_change *kh_change_for_powers(kh_pool *pool, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    const kh_ring *ring = problem->variables;
    powers list = {0};
    for (long i = 0; problem->equation_count == ring->size && i < ring->size; i++)
        if (problem->equations[i].typed)
            find_powers(&list, scratch, problem->equations[i].typed, i);
    if (!list.count)
        return NULL;
    kh_change change = {kh_ring_variables(pool, ring), kh_ring_variables(pool, ring),
                        .magnitudes = KH_NEW(pool, long, ring->size), .partners = KH_NEW(pool, long, ring->size)};
    exchange_all(&change, ring, list);
    change.equations = equations_in(pool, problem, change.inverse);
    if (kh_problem_has_terms(problem) && !has_fewer_terms(change.equations, problem))
        return NULL;
    if (change.equations.count)
        balance(&change);
    return KH_COPY(pool, kh_change, &change, 1);
}

/* The same map, with its arguments and its values alike in the scaled units. */
static kh_polys map_in_units(kh_pool *pool, kh_polys map, const kh_scaling *scaling) {
    kh_polys scaled = {0};
    for (long j = 0; j < map.count; j++) {
        kh_polys_push(pool, &scaled,
                      scaling ? kh_poly_rescaled(pool, map.at[j], scaling->entries, map.count)
                              : kh_poly_copy(pool, map.at[j]));
        kh_poly_mul_2exp(scaled.at[j], scaling ? -scaling->entries[j] : 0);
    }
    return scaled;
}

const kh_change *kh_change_new(kh_pool *pool, const kh_problem *scaled, kh_polys forms, kh_polys inverse,
                               const kh_scaling *scaling) {
    kh_change change = {map_in_units(pool, forms, scaling), map_in_units(pool, inverse, scaling),
                        .magnitudes = KH_NEW(pool, long, forms.count)};
    for (long i = 0; i < scaled->equation_count; i++)
        kh_polys_push(pool, &change.equations, kh_poly_composed(pool, scaled->equations[i].form, change.inverse.at));
    balance(&change);
    return KH_COPY(pool, kh_change, &change, 1);
}

const kh_scaling *kh_change_scaling(kh_pool *pool, const kh_change *change) {
    KH_SCRATCH(scratch);
    double *exponents = KH_NEW(scratch, double, change->inverse.count);
    for (long j = 0; j < change->inverse.count; j++)
        exponents[j] = (double)kh_poly_magnitude(change->inverse.at[j]);
    const long *scales = kh_rounded_scales(pool, exponents, change->inverse.count);
    return scales ? KH_COPY(pool, kh_scaling, (&(kh_scaling){scales, scales}), 1) : NULL;
}
