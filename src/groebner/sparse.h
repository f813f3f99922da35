/* Sparse systems in the torus, by Macaulay matrices over the semigroup algebra of their Newton polytopes (Bender,
 * Faugère and Tsigaridas). A degree is a set of polytopes, and its monomials are the lattice points of their sum. */
#ifndef KH_GROEBNER_SPARSE_H
#define KH_GROEBNER_SPARSE_H

#include "groebner/quotient.h"

typedef struct {
    kh_polys equations;
    kh_terms *terms;
    kh_table **monomials; /* of each degree, in decreasing order: bit i for equation i, and bit n for the simplex */
    long mixed_volume;
} kh_sparse_plan;

/* Null unless the system is square, and small enough for these matrices to pay. */
const kh_sparse_plan *kh_sparse_plan_new(kh_pool *pool, kh_polys equations);

/* The quotient of the Laurent ring. False if there are solutions at toric infinity. `zero_reductions` may be null. */
bool kh_sparse_quotient(kh_quotient *quotient, long *zero_reductions, kh_pool *pool, const kh_sparse_plan *plan,
                        const kh_prime *prime);

#endif
