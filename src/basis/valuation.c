#include "basis/valuation.h"

long kh_weight_of(const long *weight, const int *exponents, long n) {
    long sum = 0;
    for (long j = 0; j < n; j++)
        sum += weight[j] * exponents[j];
    return sum;
}

kh_valuation kh_valuation_new(kh_pool *pool, const kh_problem *problem, const long *weight) {
    long n = problem->variables->size;
    kh_valuation valuation = {problem, weight, kh_ring_ordered(pool, n + (weight != NULL), NULL, ORD_LEX),
                              KH_NEW(pool, long, problem->block_count)};
    for (long b = 0; weight && b < problem->block_count; b++)
        for (long j = 0; j < problem->blocks[b].count; j++) {
            KH_SCRATCH(scratch);
            kh_terms terms = kh_poly_terms(scratch, problem->basis.at[problem->blocks[b].first + j]);
            for (long i = 0; i < terms.count; i++)
                valuation.ceilings[b] = KH_MAX(valuation.ceilings[b], kh_weight_of(weight, terms.exponents + i * n, n));
        }
    return valuation;
}

/* Term by term through FLINT, since a weight may not fit an int. */
kh_poly *kh_valuation_embed(kh_pool *pool, const kh_valuation *valuation, const kh_poly *f, long block, long degree) {
    KH_SCRATCH(scratch);
    if (!valuation->weight)
        return kh_poly_moved(pool, valuation->ring, f, NULL);
    long n = f->ring->size;
    kh_terms terms = kh_poly_terms(scratch, f);
    ulong *exponents = KH_NEW(scratch, ulong, n + 1);
    kh_poly *embedded = kh_poly_new(pool, valuation->ring);
    for (long i = 0; i < terms.count; i++) {
        exponents[0] =
            degree * valuation->ceilings[block] - kh_weight_of(valuation->weight, terms.exponents + i * n, n);
        for (long j = 0; j < n; j++)
            exponents[n - j] = terms.exponents[i * n + j] + (j ? exponents[n - j + 1] : 0);
        fmpq_mpoly_push_term_fmpq_ui(embedded->re, terms.coefficients[i].re, exponents, valuation->ring->context);
    }
    fmpq_mpoly_sort_terms(embedded->re, valuation->ring->context);
    fmpq_mpoly_combine_like_terms(embedded->re, valuation->ring->context);
    return embedded;
}

static void decode(int *out, const kh_valuation *valuation, const int *exponents) {
    long n = valuation->problem->variables->size;
    for (long j = 0; j < n; j++)
        out[j] = valuation->weight ? exponents[n - j] - (j ? exponents[n - j + 1] : 0) : exponents[j];
}

void kh_valuation_leading(int *out, const kh_valuation *valuation, const kh_poly *f) {
    KH_SCRATCH(scratch);
    int *exponents = KH_NEW(scratch, int, f->ring->size);
    kh_poly_leading_exponent(exponents, f);
    decode(out, valuation, exponents);
}

kh_generator kh_valuation_generator(kh_pool *pool, const kh_valuation *valuation, const kh_poly *f, kh_poly *form,
                                    long block, long degree) {
    KH_SCRATCH(scratch);
    long n = valuation->problem->variables->size;
    kh_terms embedded = kh_poly_terms(scratch, f),
             terms = {embedded.count, n, KH_NEW(scratch, int, embedded.count *n), embedded.coefficients};
    for (long i = 0; i < terms.count; i++)
        decode(terms.exponents + i * n, valuation, embedded.exponents + i * embedded.width);
    return (kh_generator){kh_poly_from_terms(pool, valuation->problem->variables, &terms), form,
                          KH_COPY(pool, int, terms.exponents, n), block, degree};
}
