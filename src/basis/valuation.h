/* A term order as FLINT's lexicographic one, on a ring with other exponents: the weight taken from a constant, then the
 * partial sums of the exponents, the longest first. The map is multiplicative within each degree. */
#ifndef KH_BASIS_VALUATION_H
#define KH_BASIS_VALUATION_H

#include "basis/basis.h"

typedef struct {
    const kh_problem *problem;
    const long *weight;
    kh_ring *ring;
    long *ceilings; /* of each block: the largest weight of a term in degree 1 */
} kh_valuation;

kh_valuation kh_valuation_new(kh_pool *pool, const kh_problem *problem, const long *weight);
kh_poly *kh_valuation_embed(kh_pool *pool, const kh_valuation *valuation, const kh_poly *f, long block, long degree);

/* The exponent of the leading term of an embedded polynomial. */
void kh_valuation_leading(int *out, const kh_valuation *valuation, const kh_poly *f);

/* A monic embedded polynomial as a generator. */
kh_generator kh_valuation_generator(kh_pool *pool, const kh_valuation *valuation, const kh_poly *f, kh_poly *form,
                                    long block, long degree);
long kh_weight_of(const long *weight, const int *exponents, long n);

#endif
