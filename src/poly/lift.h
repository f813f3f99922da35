/* Rational numbers from their residues modulo many primes. */
#ifndef KH_POLY_LIFT_H
#define KH_POLY_LIFT_H

#include "base/pool.h"

/* Most primes give a result of one shape, and only finitely many are unlucky. So the majority decides. */
typedef struct {
    kh_pool *pool;
    int threads;
    uint64_t shape;
    long count, dissent, next_attempt;
    ulong *primes, **images;
    long prime_count;
    fmpz *numerators, *denominator;
} kh_lift;

kh_lift kh_lift_new(kh_pool *pool, int threads);
/* True if the residues have this shape, and the numerators over the denominator are now rationals that are far shorter
 * than chance allows. */
bool kh_lift_add(kh_lift *lift, uint64_t shape, const ulong *residues, long count, ulong prime);

/* The fractions in lowest terms. */
fmpq *kh_fractions_over(kh_pool *pool, const fmpz *numerators, long count, const fmpz_t denominator);

#endif
