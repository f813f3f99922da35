/* A variety as its coordinate ring: the Hilbert series, and the ideal with the weight that degenerates it. */
#include "basis/valuation.h"
#include "groebner/rational.h"
#include "space/plain.h"

bool kh_variety_series(kh_series *series, kh_pool *pool, const kh_problem *problem, const kh_basis *basis,
                       kh_budget budget) {
    if (problem->space->series)
        *series = problem->space->series(pool, problem);
    else if (!problem->space->has_map && !problem->basis.count)
        return kh_ideal_series(series, pool, problem->ideal, problem->variables->size + !problem->space->has_forms,
                               problem->prime, &budget) == KH_OK;
    else if (basis && problem->block_count == 1 && basis->status == KH_KHOVANSKII_BASIS)
        *series = kh_hilbert_series(pool, basis->toric);
    else
        return false;
    return true;
}

kh_poly *kh_weighted_by_t(kh_pool *pool, const kh_ring *with_t, const kh_terms *terms, const long *weight,
                          long divisor) {
    KH_SCRATCH(scratch);
    long n = terms->width, least = INT64_MAX;
    for (long i = 0; i < terms->count; i++)
        least = KH_MIN(least, kh_weight_of(weight, terms->exponents + i * n, n));
    kh_terms lifted = {terms->count, n + 1, KH_NEW(scratch, int, terms->count *(n + 1)), terms->coefficients};
    for (long i = 0; i < terms->count; i++) {
        memcpy(lifted.exponents + i * (n + 1), terms->exponents + i * n, n * sizeof(int));
        lifted.exponents[i * (n + 1) + n] =
            (int)((kh_weight_of(weight, terms->exponents + i * n, n) - least) / divisor);
    }
    return kh_poly_from_terms(pool, with_t, &lifted);
}

bool kh_basis_embedding(kh_problem *embedded, kh_pool *pool, kh_basis *basis) {
    const kh_problem *problem = basis->problem;
    const long *strict = kh_basis_strict_weight(pool, basis);
    if (!strict)
        return false;
    long *weight = KH_NEW(pool, long, basis->count);
    const char **names = KH_NEW(pool, const char *, basis->count + 1);
    for (long i = 0; i < basis->count; i++) {
        weight[i] = kh_weight_of(strict, basis->generators[i].leading, problem->variables->size);
        names[i] = kh_format(pool, "g%ld", i + 1);
    }
    names[basis->count] = "t";
    if (!basis->toric)
        kh_basis_check(basis, 0, &KH_UNLIMITED);
    const kh_ring *with_t = kh_ring_new(pool, basis->count + 1, names);
    *embedded = *kh_problem_new(pool, &kh_embedded_space, kh_ring_new(pool, basis->count, names));
    for (long i = 0; i < basis->lifts.count; i++) {
        kh_terms terms = kh_poly_terms(pool, basis->lifts.at[i]);
        kh_polys_push(pool, &embedded->family, kh_weighted_by_t(pool, with_t, &terms, weight, 1));
    }
    return true;
}
