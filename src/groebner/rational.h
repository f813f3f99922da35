/* Gröbner bases over Q and over prime fields, in any order and with variables eliminated. */
#ifndef KH_GROEBNER_RATIONAL_H
#define KH_GROEBNER_RATIONAL_H

#include "groebner/hilbert.h"

/* The terms of each polynomial are in decreasing order. */
typedef struct {
    kh_terms *at;
    long count;
} kh_term_lists;

typedef struct {
    kh_order order;
    ulong prime;            /* 0 for Q */
    kh_polys nonzero;       /* the ideal is saturated by these */
    bool is_in_torus;       /* all the variables are among them */
    const bool *eliminated; /* of each variable; may be null */
    kh_budget budget;
    int threads; /* 0 stands for 1 */
} kh_groebner_request;

/* The reduced, monic basis of real polynomials, by increasing leading monomial. Over Q it is reconstructed from
 * primes that a digest of the polynomials draws, and accepted once a further one of 62 bits confirms it. */
kh_status kh_groebner_basis(kh_term_lists *basis, kh_pool *pool, kh_polys polys, kh_groebner_request *request);

/* The same over Q, for real forms of a grevlex ring, and proved. KH_GAVE_UP past the budget, or if the proof fails. */
kh_status kh_checked_basis(kh_polys *basis, kh_pool *pool, kh_polys forms, kh_budget budget);

kh_polys kh_polys_from_terms(kh_pool *pool, const kh_ring *ring, kh_term_lists lists);

/* Replaces f by its remainder on division by real polynomials. */
void kh_poly_reduce(kh_poly *f, kh_polys basis);
bool kh_poly_reduces_to_zero(const kh_poly *f, kh_polys basis);

/* The Hilbert series of the quotient by the leading monomials. */
kh_series kh_leading_series(kh_pool *pool, kh_polys basis, long variables);

/* The Hilbert series of the quotient by forms, modulo the prime, or if that is 0 modulo a large one that their digest
 * draws. No coefficient of it is below the one over Q. */
kh_status kh_ideal_series(kh_series *series, kh_pool *pool, kh_polys forms, long variables, ulong prime,
                          kh_budget *budget);

/* The polynomials in one more variable t, and t times the product of `nonzero`, less 1 (Rabinowitsch). */
kh_polys kh_localised(kh_pool *pool, kh_polys polys, kh_polys nonzero);

/* Null if a coefficient has no residue. */
kh_ideal *kh_ideal_of(kh_pool *pool, kh_polys polys, long variables, kh_order order, const kh_prime *prime);

#endif
