/* Reduced bases, and what their leading exponents tell. */
#include "base/sort.h"
#include "basis/valuation.h"

static void add_block(kh_basis *basis, const kh_valuation *valuation, long b) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = basis->problem;
    kh_span *span = kh_span_new(scratch, valuation->ring);
    for (long j = problem->blocks[b].first; j < problem->blocks[b].first + problem->blocks[b].count; j++) {
        kh_poly *form = kh_poly_variable(basis->pool, problem->coordinates, j);
        if (!kh_span_insert(span, kh_valuation_embed(scratch, valuation, problem->basis.at[j], b, 1), form))
            kh_polys_push(basis->pool, &basis->dependencies, form);
    }
    kh_span_interreduce(span);
    for (long i = 0; i < span->rows.count; i++)
        KH_PUSH(basis->pool, basis->generators, basis->count,
                kh_valuation_generator(basis->pool, valuation, span->rows.at[i],
                                       kh_poly_copy(basis->pool, span->tags.at[i]), b, 1));
}

kh_basis *kh_basis_new(kh_pool *pool, const kh_problem *problem, const long *weight) {
    KH_SCRATCH(scratch);
    bool is_known = problem->space->khovanskii_weight != NULL;
    kh_basis *basis = KH_NEW(pool, kh_basis, 1);
    *basis = (kh_basis){.pool = pool, .problem = problem, .status = is_known ? KH_KHOVANSKII_BASIS : KH_UNCHECKED};
    basis->weight = is_known ? problem->space->khovanskii_weight(pool, problem)
                    : weight ? KH_COPY(pool, long, weight, problem->variables->size)
                             : NULL;
    kh_valuation valuation = kh_valuation_new(scratch, problem, basis->weight);
    for (long b = 0; b < problem->block_count; b++)
        add_block(basis, &valuation, b);
    basis->linear_count = basis->count;
    return basis;
}

kh_support kh_basis_body(long *denominator, kh_pool *pool, const kh_basis *basis, long block) {
    KH_SCRATCH(scratch);
    long n = basis->problem->variables->size;
    *denominator = 1;
    for (const kh_generator *g = basis->generators; g < basis->generators + basis->count; g++)
        if (g->block == block)
            *denominator *= g->degree / (long)n_gcd(*denominator, g->degree);
    kh_table *points = kh_table_new(pool, n);
    for (const kh_generator *g = basis->generators; g < basis->generators + basis->count; g++)
        if (g->block == block)
            kh_table_add(points,
                         kh_support_scaled(scratch, (kh_support){1, g->leading}, n, *denominator / g->degree).points);
    return (kh_support){points->count, points->keys};
}

long kh_basis_index(const kh_basis *basis) {
    KH_SCRATCH(scratch);
    long n = basis->problem->variables->size;
    int *points = KH_NEW(scratch, int, (basis->count + 1) * n);
    for (long i = 0; i < basis->count; i++) {
        const kh_generator *g = basis->generators + i, *first = basis->generators;
        while (first->block != g->block)
            first++;
        for (long j = 0; j < n; j++)
            points[(i + 1) * n + j] = g->leading[j] - (int)g->degree * first->leading[j];
    }
    return kh_lattice_index(&(kh_support){basis->count + 1, points}, 1, n);
}

static int higher_first(const void *context, long a, long b) {
    const kh_equation *equations = context;
    return KH_COMPARE(equations[b].degree, equations[a].degree);
}

kh_status kh_basis_volume(double *volume, const kh_basis *basis, const kh_equation *equations, long count,
                          kh_budget *budget) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = basis->problem;
    long n = problem->variables->size;
    const long *order = kh_sorted_indices(scratch, count, higher_first, equations);
    kh_support *bodies = KH_NEW(scratch, kh_support, n);
    fmpq *value = kh_new_rationals(scratch, 2), *factor = value + 1;
    fmpq_one(value);
    for (long i = 0, denominator; i < n; i++) {
        bodies[i] = kh_basis_body(&denominator, scratch, basis, equations[order[i]].block);
        fmpq_set_si(factor, equations[order[i]].degree, denominator);
        fmpq_mul(value, value, factor);
    }
    if (problem->space->khovanskii_weight) {
        problem->space->degree(fmpq_numref(factor), problem);
    } else {
        kh_subdivision subdivision;
        kh_random random = kh_random_stream(0, 0);
        KH_TRY(kh_subdivide(&subdivision, scratch, bodies, n, (kh_enumeration){&random, budget, 0x1p53, 1}));
        fmpz_set_d(fmpq_numref(factor), subdivision.volume);
    }
    fmpq_mul_fmpz(value, value, fmpq_numref(factor));
    *volume = fmpq_get_d(value);

    return KH_OK;
}

kh_polys kh_basis_relations(kh_pool *pool, const kh_basis *basis) {
    KH_SCRATCH(scratch);
    kh_polys relations = {0};
    kh_polys_append(pool, &relations, basis->dependencies);
    kh_poly **forms = KH_NEW(scratch, kh_poly *, basis->count);
    for (long i = 0; i < basis->count; i++)
        forms[i] = basis->generators[i].form;
    for (long i = 0; i < basis->lifts.count; i++) {
        kh_poly *relation = kh_poly_composed(pool, basis->lifts.at[i], forms);
        if (!kh_poly_is_zero(relation))
            kh_polys_push(pool, &relations, relation);
    }
    return relations;
}
