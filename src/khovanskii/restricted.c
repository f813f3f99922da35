/* A weight under which each equation of the variety leads with two terms degenerates the variety to a binomial one, and
 * the functions to monomials on it. Where those monomials fall short of a Khovanskii basis, the degeneration gives
 * only some solutions of a general section, and monodromy the rest. */
#include "base/sort.h"
#include "basis/valuation.h"
#include "groebner/quotient.h"
#include "groebner/rational.h"
#include "khovanskii/degeneration.h"
#include "khovanskii/khovanskii.h"
#include "polyhedral/polyhedral.h"

enum { CANDIDATES = 400, WEIGHED = 40, PRIME_BITS = 31 };
static const double COUNT_BUDGET = 1e10, VOLUME_BUDGET = 1e8;

long kh_restricted_count(const kh_problem *problem, kh_budget budget) {
    KH_SCRATCH(scratch);
    kh_random random = kh_random_stream(kh_problem_digest(problem), 0);
    kh_polys polys = kh_problem_ideal(scratch, problem), nonzero = {0};
    for (const kh_equation *equation = problem->equations; equation < problem->equations + problem->equation_count;
         equation++)
        kh_polys_push(
            scratch, &polys,
            kh_problem_polynomial(scratch, problem,
                                  kh_general_powers(scratch, problem->coordinates, problem->blocks[equation->block],
                                                    equation->degree, &random)));
    kh_polys_append(scratch, &nonzero, problem->nonzero);
    for (long b = 0; b < problem->block_count; b++)
        if (kh_block_may_vanish(problem, b))
            kh_polys_push(scratch, &nonzero,
                          kh_problem_polynomial(scratch, problem, kh_problem_hyperplane(scratch, problem, b, &random)));
    kh_prime prime = kh_prime_of(kh_random_prime(&random, PRIME_BITS));
    kh_ideal *ideal = kh_ideal_of(scratch, kh_localised(scratch, polys, nonzero),
                                  problem->variables->size + (nonzero.count > 0), (kh_order){0}, &prime);
    return ideal && kh_ideal_groebner(ideal, &budget) == KH_OK ? kh_ideal_colength(ideal) : -1;
}

/* The terms of least weight, in place. */
static kh_terms initial_form(kh_pool *pool, const kh_poly *f, const long *weight) {
    kh_terms terms = kh_poly_terms(pool, f), initial = kh_terms_new(pool, terms.count, terms.width);
    long n = terms.width, least = LONG_MAX;
    for (long t = 0; t < terms.count; t++) {
        long own = kh_weight_of(weight, terms.exponents + t * n, n);
        initial.count = own < least ? 0 : initial.count;
        least = KH_MIN(least, own);
        if (own > least)
            continue;
        memcpy(initial.exponents + initial.count * n, terms.exponents + t * n, n * sizeof(int));
        kh_number_set(initial.coefficients + initial.count++, terms.coefficients + t);
    }
    return initial;
}

/* A small weight that ties, in each equation, the two terms that lead under a random one. */
static long *draw_weight(kh_pool *pool, kh_polys where, long index, kh_random *random) {
    KH_SCRATCH(scratch);
    long n = where.at[0]->ring->size, *weight = KH_NEW(pool, long, n);
    fmpz_mat_struct *ties = kh_new_integer_matrix(scratch, where.count, n),
                    *kernel = kh_new_integer_matrix(scratch, n, n);
    for (long j = 0; j < n; j++)
        weight[j] = kh_random_integer(random, 1000) - (index % 2 ? 0 : 1500);
    for (long i = 0; i < where.count; i++) {
        kh_terms terms = kh_poly_terms(scratch, where.at[i]);
        double *weights = KH_NEW(scratch, double, terms.count);
        for (long t = 0; t < terms.count; t++)
            weights[t] = (double)kh_weight_of(weight, terms.exponents + t * n, n);
        const long *order = kh_sorted_by_key(scratch, terms.count, weights);
        for (long j = 0; terms.count > 1 && j < n; j++)
            fmpz_set_si(fmpz_mat_entry(ties, i, j),
                        terms.exponents[order[0] * n + j] - terms.exponents[order[1] * n + j]);
    }
    memset(weight, 0, n * sizeof *weight);
    for (long k = fmpz_mat_nullspace(kernel, ties) - 1; k >= 0; k--)
        for (long j = 0, factor = kh_random_integer(random, 3 + index / 20);
             j < n && fmpz_bits(fmpz_mat_entry(kernel, j, k)) < 16; j++)
            weight[j] += factor * fmpz_get_si(fmpz_mat_entry(kernel, j, k));
    return weight;
}

typedef struct {
    const kh_basis *basis;
    kh_terms *toric; /* the initial forms of the variety, and then a term for each member in each equation */
    kh_subdivision cells;
} degeneration;

static kh_terms member_terms(kh_pool *pool, const kh_basis *basis, const kh_equation *equation, kh_random *random) {
    long n = basis->problem->variables->size;
    kh_terms terms = {0, n, KH_NEW(pool, int, basis->count *n), kh_random_numbers(pool, basis->count, random)};
    for (const kh_generator *g = basis->generators; g < basis->generators + basis->count; g++) {
        for (long j = 0; g->block == equation->block && j < n; j++)
            terms.exponents[terms.count * n + j] = (int)equation->degree * g->leading[j];
        terms.count += g->block == equation->block;
    }
    return terms;
}

/* False unless the equations lead with two terms, and the members with one. */
static bool degenerate(degeneration *out, kh_pool *pool, const kh_problem *problem, kh_polys where, const long *weight,
                       kh_random *random) {
    long n = problem->variables->size;
    out->toric = KH_NEW(pool, kh_terms, n);
    for (long i = 0; i < where.count; i++)
        if ((out->toric[i] = initial_form(pool, where.at[i], weight)).count != 2)
            return false;
    out->basis = kh_basis_new(pool, problem, weight);
    for (long g = 0; g < out->basis->count; g++)
        if (initial_form(pool, out->basis->generators[g].poly, weight).count != 1)
            return false;
    kh_support *supports = KH_NEW(pool, kh_support, n);
    for (long i = 0; i < n; i++) {
        if (i >= where.count)
            out->toric[i] = member_terms(pool, out->basis, problem->equations + i - where.count, random);
        supports[i] = (kh_support){out->toric[i].count, out->toric[i].exponents};
    }
    return kh_subdivide(&out->cells, pool, supports, n,
                        (kh_enumeration){random, &(kh_budget){VOLUME_BUDGET}, INFINITY, 1}) == KH_OK;
}

/* The one that gives most of the solutions. */
static degeneration best_degeneration(kh_pool *pool, const kh_problem *problem, kh_polys where, long count,
                                      kh_random *random) {
    degeneration best = {0}, other;
    for (long index = 0, weighed = 0; index < CANDIDATES && weighed < WEIGHED && best.cells.volume < (double)count;
         index++) {
        const long *weight = !index && problem->weight ? problem->weight : draw_weight(pool, where, index, random);
        if (!degenerate(&other, pool, problem, where, weight, random))
            continue;
        weighed++;
        if (other.cells.volume > best.cells.volume && other.cells.volume <= (double)count)
            best = other;
    }
    return best;
}

static void leave_toric_fibre(kh_start *start, kh_pool *pool, const kh_problem *problem, const degeneration *chosen) {
    const kh_basis *basis = chosen->basis;
    const kh_ring *ring = kh_ring_new(pool, basis->count, NULL);
    for (long g = 0; g < basis->count; g++)
        kh_polys_push(pool, &start->section.arguments, basis->generators[g].poly);
    for (long i = 0; i < problem->equation_count; i++) {
        kh_terms terms = chosen->toric[start->fixed.count + i];
        terms.exponents = KH_NEW(pool, int, terms.count *(terms.width = basis->count));
        for (long g = 0, t = 0; g < basis->count; g++)
            if (basis->generators[g].block == problem->equations[i].block)
                terms.exponents[t++ * terms.width + g] = (int)problem->equations[i].degree;
        kh_polys_push(pool, &start->section.forms, kh_poly_from_terms(pool, ring, &terms));
    }
    kh_polys members = {0};
    kh_polys_append(pool, &members, start->section.arguments);
    kh_polys_append(pool, &members, start->fixed);
    kh_anderson_family family = kh_anderson_family_new(pool, members, basis->weight);
    if (!family.circuit)
        return;
    kh_wire *outputs = KH_NEW(pool, kh_wire, problem->variables->size);
    for (long i = 0; i < problem->variables->size; i++)
        outputs[i] =
            i < start->fixed.count
                ? family.members[basis->count + i]
                : kh_polynomial_wire(family.circuit, start->section.forms.at[i - start->fixed.count], family.members);
    kh_route_add(&start->route, kh_homotopy_new(family.circuit, outputs), KH_POWERS, family.powers);
}

kh_status kh_restricted_start(kh_start *start, kh_pool *pool, const kh_task *task) {
    kh_context *context = task->context;
    if (kh_problem_conditions(task->problem) != kh_problem_unknowns(task->problem) ||
        !kh_polys_are_real(task->problem->basis))
        return KH_FAIL(context->error, KH_UNSUITABLE, KH_NOWHERE,
                       "it needs rational coefficients, and as many equations and entries of `where` as variables");
    long count = kh_restricted_count(task->problem, (kh_budget){COUNT_BUDGET});
    KH_TRY(kh_limit_paths(&context->limits, (double)count, context->error));
    task = kh_start_init(start, pool, task, KH_AS_FORMS, false);
    start->stays_on_variety = true;
    start->fixed = kh_problem_ideal(pool, task->problem);
    degeneration chosen = best_degeneration(pool, task->problem, start->fixed, count, &context->random);
    if (!chosen.basis)
        return KH_FAIL(context->error, KH_UNSUITABLE, KH_NOWHERE,
                       "no weight that was tried takes `where` to binomials");
    start->route = kh_sparse_route(pool, &chosen.cells, chosen.toric, NULL);
    leave_toric_fibre(start, pool, task->problem, &chosen);
    KH_TRY(kh_monodromy_fill(start, pool, count, task));
    return start->missing ? KH_FAIL(context->error, KH_UNSUITABLE, KH_NOWHERE,
                                    "its degeneration does not reach all components of `where`")
                          : KH_OK;
}
