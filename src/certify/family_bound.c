/* A Gröbner basis with the unknowns before the parameters is lifted from primes, and is only a guess. What is proved is
 * that some of its members lie in the ideal of the equations, and that is all that the bound needs. */
#include "certify/family_bound.h"

#include "groebner/quotient.h"
#include "groebner/rational.h"

/* Division over Q has no budget, so its polynomials are kept this short in all. */
enum { MAX_TERMS = 20000 };

typedef struct kh_leading_coefficient {
    long length;
    int *exponents; /* of the parameters */
    ulong *residues;
} coefficient;

/* In a ring of the unknowns, one more if there are guards, and the parameters. */
static bool ideal_of(kh_polys *polys, kh_pool *pool, const kh_parametric *parametric) {
    long n = parametric->problem->variables->size;
    const kh_ring *ring = kh_ring_new(pool, n + (parametric->guards.count > 0) + parametric->count, NULL);
    kh_polys guards;
    if (!kh_parametric_polys(polys, pool, parametric, parametric->equations, ring) ||
        !kh_parametric_polys(&guards, pool, parametric, parametric->guards, ring))
        return false;
    if (!guards.count)
        return true;
    kh_poly *product = kh_poly_variable(pool, ring, n);
    for (long i = 0; i < guards.count && kh_poly_length(product) <= MAX_TERMS; i++)
        kh_poly_mul(product, product, guards.at[i]);
    kh_poly_sub(product, product, kh_poly_integer(pool, ring, 1));
    kh_polys_push(pool, polys, product);
    return kh_poly_length(product) <= MAX_TERMS;
}

static bool lie_in_ideal(kh_polys members, kh_polys generators, kh_budget budget) {
    KH_SCRATCH(scratch);
    const kh_ring *ring = generators.at[0]->ring, *cone = kh_ring_extended(scratch, ring, 1);
    long *places = KH_NEW(scratch, long, cone->size), terms = 0;
    kh_polys forms = {0}, basis;
    for (long i = 0; i < members.count; i++)
        terms += kh_poly_length(members.at[i]);
    for (long i = 0; i < generators.count; i++)
        kh_polys_push(scratch, &forms, kh_poly_homogenised(scratch, cone, generators.at[i]));
    if (terms > MAX_TERMS || kh_checked_basis(&basis, scratch, forms, budget) != KH_OK)
        return false;
    for (long j = 0; j < cone->size; j++)
        places[j] = j < ring->size ? j : -1;
    for (long i = 0; i < basis.count; i++)
        basis.at[i] = kh_poly_moved(scratch, ring, basis.at[i], places);
    for (long i = 0; i < members.count; i++)
        if (!kh_poly_reduces_to_zero(members.at[i], basis))
            return false;
    return true;
}

/* The terms come in the order of two blocks, so those with the leading monomial in the unknowns are the first. */
static bool add_coefficient(kh_family_bound *bound, kh_pool *pool, const kh_terms *terms, long n) {
    long k = terms->width - n;
    coefficient leading = {0, KH_NEW(pool, int, terms->count *k), KH_NEW(pool, ulong, terms->count)};
    for (long t = 0;
         t < terms->count && memcmp(terms->exponents + t * terms->width, terms->exponents, n * sizeof(int)) == 0; t++) {
        memcpy(leading.exponents + t * k, terms->exponents + t * terms->width + n, k * sizeof(int));
        if (!kh_number_reduce(leading.residues + leading.length++, terms->coefficients + t, &bound->prime))
            return false;
    }
    KH_PUSH(pool, bound->coefficients, bound->coefficient_count, leading);
    return true;
}

const kh_family_bound *kh_family_bound_find(kh_pool *pool, const kh_parametric *parametric, kh_budget budget) {
    KH_SCRATCH(scratch);
    KH_STAGE("algebra");
    kh_polys polys, members = {0};
    kh_term_lists guess;
    if (parametric->problem->cover || !parametric->is_real || !parametric->equations.count ||
        !ideal_of(&polys, scratch, parametric))
        return NULL;
    const kh_ring *ring = polys.at[0]->ring;
    long n = ring->size - parametric->count;
    if (kh_groebner_basis(&guess, scratch, polys, &(kh_groebner_request){{KH_TWO_BLOCKS, n, NULL}, .budget = budget}) !=
        KH_OK)
        return NULL;
    kh_family_bound bound = {0, parametric, kh_prime_of(kh_random_prime(&(kh_random){0}, KH_WIDE_PRIME_BITS)), NULL, 0};
    kh_ideal *leading = kh_ideal_new(scratch, n, (kh_order){0}, &bound.prime);
    for (const kh_terms *terms = guess.at; terms < guess.at + guess.count; terms++) {
        bool is_needed = true;
        for (long i = 0; i < leading->count; i++)
            is_needed &= !kh_monomial_divides(kh_ideal_leading(leading, i), terms->exponents, n);
        if (!is_needed)
            continue;
        if (!add_coefficient(&bound, pool, terms, n))
            return NULL;
        kh_ideal_add_residues(leading, terms->exponents, (ulong[]){1}, 1);
        kh_polys_push(scratch, &members, kh_poly_from_terms(scratch, ring, terms));
    }
    bound.count = kh_ideal_colength(leading);
    return bound.count >= 0 && lie_in_ideal(members, polys, budget) ? KH_COPY(pool, kh_family_bound, &bound, 1) : NULL;
}

/* What is not 0 modulo a prime is not 0. */
long kh_family_bound_at(const kh_family_bound *bound, const kh_number *values) {
    if (!bound)
        return -1;
    KH_SCRATCH(scratch);
    nmod_t mod = bound->prime.mod;
    long k = bound->parametric->count;
    ulong *point = KH_NEW(scratch, ulong, k);
    for (long j = 0; j < k; j++)
        if (!kh_number_reduce(point + j, values + bound->parametric->moving[j], &bound->prime))
            return -1;
    for (const coefficient *c = bound->coefficients; c < bound->coefficients + bound->coefficient_count; c++) {
        ulong sum = 0;
        for (long t = 0; t < c->length; t++) {
            ulong term = c->residues[t];
            for (long j = 0; j < k; j++)
                term = nmod_mul(term, nmod_pow_ui(point[j], c->exponents[t * k + j], mod), mod);
            sum = nmod_add(sum, term, mod);
        }
        if (!sum)
            return -1;
    }
    return bound->count;
}
