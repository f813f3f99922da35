/* A variety as its coordinate ring: the Hilbert series, and the ideal with the weight that degenerates it. */
#include "basis/valuation.h"
#include "groebner/rational.h"
#include "problem/grassmannian.h"

/* The Hilbert function is Weyl's dimension formula, and the numerator has a degree of at most the dimension. */
static kh_series grassmannian_series(kh_pool *pool, long k, long m) {
    KH_SCRATCH(scratch);
    long n = k * (m - k);
    kh_series series = {kh_new_integer_polys(pool, 1), n + 1};
    fmpq *value = kh_new_rationals(scratch, 2), *factor = value + 1;
    fmpz *function = kh_new_integers(scratch, n + 1);
    for (long d = 0; d <= n; d++) {
        fmpq_one(value);
        for (long cell = 0; cell < n; cell++) {
            fmpq_set_si(factor, d + cell / k + cell % k + 1, cell / k + cell % k + 1);
            fmpq_mul(value, value, factor);
        }
        fmpz_set(function + d, fmpq_numref(value));
    }
    for (long round = 0; round <= n; round++)
        for (long d = n; d > 0; d--)
            fmpz_sub(function + d, function + d, function + d - 1);
    for (long d = n; d >= 0; d--)
        fmpz_poly_set_coeff_fmpz(series.numerator, d, function + d);
    return series;
}

bool kh_variety_series(kh_series *series, kh_pool *pool, const kh_problem *problem, const kh_basis *basis,
                       kh_budget budget) {
    if (problem->kind == KH_GRASSMANNIAN)
        *series = grassmannian_series(pool, problem->k, problem->m);
    else if (problem->kind != KH_BASIS)
        return kh_ideal_series(series, pool, problem->ideal, problem->variables->size + (problem->kind == KH_AFFINE),
                               problem->prime, &budget) == KH_OK;
    else if (problem->block_count == 1 && basis->status == KH_KHOVANSKII_BASIS)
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
    *embedded = *kh_problem_new(pool, KH_EMBEDDED, kh_ring_new(pool, basis->count, names));
    for (long i = 0; i < basis->lifts.count; i++) {
        kh_terms terms = kh_poly_terms(pool, basis->lifts.at[i]);
        kh_polys_push(pool, &embedded->family, kh_weighted_by_t(pool, with_t, &terms, weight, 1));
    }
    return true;
}
