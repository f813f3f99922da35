/* A basis G that was lifted from primes is checked over Q (Arnold, Modular algorithms for computing Gröbner bases). If
 * it passes Buchberger's criterion and reduces the forms to 0, their ideal I lies in (G). And in each degree I is at
 * least as large as its image modulo a prime, which has elements with the leading monomials of G. So I is (G). */
#include "groebner/rational.h"

kh_polys kh_polys_from_terms(kh_pool *pool, const kh_ring *ring, kh_term_lists lists) {
    kh_polys polys = {0};
    for (long i = 0; i < lists.count; i++)
        kh_polys_push(pool, &polys, kh_poly_from_terms(pool, ring, lists.at + i));
    return polys;
}

void kh_poly_reduce(kh_poly *f, kh_polys basis) {
    KH_SCRATCH(scratch);
    fmpq_mpoly_struct **divisors = KH_NEW(scratch, fmpq_mpoly_struct *, basis.count),
                      **quotients = KH_NEW(scratch, fmpq_mpoly_struct *, basis.count);
    for (long i = 0; i < basis.count; i++) {
        divisors[i] = basis.at[i]->re;
        quotients[i] = kh_poly_new(scratch, f->ring)->re;
    }
    if (!basis.count)
        return;
    const kh_poly *whole = kh_poly_copy(scratch, f);
    fmpq_mpoly_divrem_ideal(quotients, f->re, whole->re, divisors, basis.count, f->ring->context);
    fmpq_mpoly_divrem_ideal(quotients, f->im, whole->im, divisors, basis.count, f->ring->context);
}

bool kh_poly_reduces_to_zero(const kh_poly *f, kh_polys basis) {
    KH_SCRATCH(scratch);
    kh_poly *remainder = kh_poly_copy(scratch, f);
    kh_poly_reduce(remainder, basis);
    return kh_poly_is_zero(remainder);
}

/* The multiple of f that leads with the least common multiple of the two leading monomials. */
static kh_poly *raised_to_lcm(kh_pool *pool, const kh_poly *f, const kh_poly *other) {
    long n = f->ring->size;
    int *own = KH_NEW(pool, int, 2 * n), *factor = own + n;
    kh_poly_leading_exponent(own, f);
    kh_poly_leading_exponent(factor, other);
    for (long j = 0; j < n; j++)
        factor[j] = KH_MAX(factor[j] - own[j], 0);
    kh_poly *multiple = kh_poly_monomial(pool, f->ring, factor);
    kh_poly_mul(multiple, multiple, f);
    return multiple;
}

/* Of a monic basis. A pair with coprime leading monomials needs no test. */
static bool passes_buchberger(kh_polys basis) {
    for (long i = 0; i < basis.count; i++)
        for (long j = 0; j < i; j++) {
            KH_SCRATCH(scratch);
            kh_poly *pair = raised_to_lcm(scratch, basis.at[i], basis.at[j]);
            if (kh_poly_degree(pair) == kh_poly_degree(basis.at[i]) + kh_poly_degree(basis.at[j]))
                continue;
            kh_poly_sub(pair, pair, raised_to_lcm(scratch, basis.at[j], basis.at[i]));
            if (!kh_poly_reduces_to_zero(pair, basis))
                return false;
        }
    return true;
}

kh_status kh_checked_basis(kh_polys *basis, kh_pool *pool, kh_polys forms, kh_budget budget) {
    KH_SCRATCH(scratch);
    kh_term_lists lifted;
    KH_TRY(kh_groebner_basis(&lifted, scratch, forms, &(kh_groebner_request){.budget = budget}));
    *basis = kh_polys_from_terms(pool, forms.at[0]->ring, lifted);
    for (long i = 0; i < forms.count; i++)
        if (!kh_poly_reduces_to_zero(forms.at[i], *basis))
            return KH_GAVE_UP;
    return passes_buchberger(*basis) ? KH_OK : KH_GAVE_UP;
}

/* Monomials have the same series over every field. */
kh_series kh_leading_series(kh_pool *pool, kh_polys basis, long variables) {
    KH_SCRATCH(scratch);
    kh_prime any = kh_prime_of(2);
    kh_ideal *leading = kh_ideal_new(scratch, variables, (kh_order){0}, &any);
    int *exponents = KH_NEW(scratch, int, variables);
    for (long i = 0; i < basis.count; i++) {
        kh_poly_leading_exponent(exponents, basis.at[i]);
        kh_ideal_add_residues(leading, exponents, (ulong[]){1}, 1);
    }
    return kh_hilbert_series(pool, leading);
}
