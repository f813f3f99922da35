/* Rational numbers from their residues modulo many primes. */
#ifndef KH_POLY_LIFT_H
#define KH_POLY_LIFT_H

#include "base/pool.h"

/* Most primes give a result of one shape, and only finitely many are unlucky. So the majority decides. */
typedef struct {
    kh_pool *pool;
    uint64_t shape;
    long count, primes, dissent, next_attempt;
    fmpz *residues, *modulus;
    fmpq *values;
} kh_lift;

kh_lift kh_lift_new(kh_pool *pool);

/* True if the residues have this shape, and `values` now holds rationals that are far shorter than chance allows. */
bool kh_lift_add(kh_lift *lift, uint64_t shape, const ulong *residues, long count, ulong prime);

#endif
