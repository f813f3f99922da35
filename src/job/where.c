/* The variety on which the functions of a basis are taken. */
#include "groebner/hilbert.h"
#include "groebner/isolated.h"
#include "groebner/quotient.h"
#include "groebner/rational.h"
#include "job/builder.h"
#include "linear/modular.h"

static const double WHERE_BUDGET = 2e10;

/* A component of dimension d shows as isolated points beside the larger ones, after d general cuts. Sets `other` to the
 * least such d below the dimension, or to -1. */
static kh_status find_dimensions(long *dimension, long *other, kh_polys where, kh_polys nonzero) {
    KH_SCRATCH(scratch);
    kh_budget budget = {WHERE_BUDGET};
    kh_random random = kh_random_stream(kh_polys_digest(0, where), 0);
    long n = where.at[0]->ring->size;
    kh_polys polys = kh_localised(scratch, where, nonzero);
    const kh_ring *ring = polys.at[0]->ring;
    kh_ideal *ideal = NULL;
    while (!ideal) {
        kh_prime prime = kh_prime_of(kh_random_prime(&random, KH_WIDE_PRIME_BITS));
        ideal = kh_ideal_of(scratch, polys, ring->size, (kh_order){0}, &prime);
    }
    KH_TRY(kh_ideal_groebner(ideal, &budget));
    *dimension = kh_hilbert_series(scratch, ideal).dimension;
    *other = -1;
    /* Every component has a dimension of at least n less the number of polynomials (Krull). */
    long least = KH_MAX(0, n - where.count), *degrees = KH_NEW(scratch, long, n + 1);
    if (least >= *dimension)
        return KH_OK;
    kh_polys cuts = {KH_NEW(scratch, kh_poly *, *dimension), *dimension};
    for (long d = 0; d < cuts.count; d++)
        KH_TRY(kh_random_form(cuts.at + d, scratch, ring, (kh_block){.count = ring->size + 1}, 1, ideal->prime.mod.n,
                              &random, KH_NOWHERE, NULL));
    KH_TRY(kh_ideal_degrees(degrees, ideal, cuts, least, &budget));
    for (long d = *dimension - 1; d >= least; d--)
        *other = degrees[d] > 0 ? d : *other;
    return KH_OK;
}

/* A Gröbner basis whose members are proved to lie in the ideal; none if that cannot be had. */
static kh_polys reducers_of(kh_pool *pool, kh_polys where) {
    KH_SCRATCH(scratch);
    const kh_ring *ring = where.at[0]->ring, *cone = kh_ring_extended(scratch, ring, 1);
    kh_polys forms = {0}, basis, reducers = {0};
    for (long i = 0; i < where.count; i++)
        kh_polys_push(scratch, &forms, kh_poly_homogenised(scratch, cone, where.at[i]));
    if (!kh_polys_are_real(where) || kh_checked_basis(&basis, scratch, forms, (kh_budget){WHERE_BUDGET}) != KH_OK)
        return reducers;
    for (long i = 0; i < basis.count; i++)
        kh_polys_push(pool, &reducers, kh_poly_moved(pool, ring, basis.at[i], NULL));
    return reducers;
}

static bool has_unit_coefficients(const kh_poly *f, ulong prime) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    for (const kh_number *c = terms.coefficients; c < terms.coefficients + terms.count; c++)
        if (!fmpz_fdiv_ui(fmpq_numref(c->re), prime) || !fmpz_fdiv_ui(fmpq_denref(c->re), prime))
            return false;
    return true;
}

kh_status kh_build_restriction(kh_builder *builder, const kh_node *where) {
    kh_problem *problem = builder->problem;
    KH_TRY(kh_polynomial_items(&where, builder->scratch, where, "where", builder->error));
    kh_polys polys = {0};
    for (long i = 0; i < where->count; i++) {
        kh_fraction f;
        KH_TRY(kh_parse_terms(&f, &builder->parser, where->items[i]));
        KH_TRY(kh_build_poles(builder, where->items[i]->start));
        if (!kh_poly_is_zero(f.numerator))
            kh_polys_push(builder->pool, &polys, f.numerator);
    }
    if (!polys.count)
        return KH_OK;
    if (problem->basis.count + polys.count > KH_MAX_COORDINATES)
        return KH_FAIL(builder->error, KH_LIMIT, where->start, "past the limit of %ld coordinates", KH_MAX_COORDINATES);
    long dimension, other;
    if (find_dimensions(&dimension, &other, polys, problem->nonzero) != KH_OK)
        return KH_FAIL(builder->error, KH_LIMIT, where->start, "the dimension of `where` is past the limit of work");
    if (other >= 0)
        return KH_FAIL(builder->error, KH_INVALID, where->start,
                       "the variety of `where` is not of pure dimension: it has components of dimension %ld and %ld",
                       dimension, other);
    kh_problem_restrict(problem, polys);
    /* Division is over Q, and means nothing modulo a prime that divides a denominator. */
    if (!builder->job->options.prime)
        problem->reducers = reducers_of(builder->pool, polys);
    else if (kh_polys_are_real(polys) && polys.count == 1 &&
             has_unit_coefficients(polys.at[0], builder->job->options.prime))
        problem->reducers = polys;
    return KH_OK;
}
