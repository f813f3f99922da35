/* The roots of a polynomial in one variable. */
#ifndef KH_POLY_ROOTS_H
#define KH_POLY_ROOTS_H

#include "base/pool.h"

/* For a squarefree f: disjoint balls, one about each root, with `bits` correct bits. A real root has an imaginary part
 * of exactly 0. */
acb_ptr kh_complex_roots(kh_pool *pool, const fmpz_poly_t f, long bits);

/* The same, and sooner if `guesses`, which may be null, has a number near each root. */
acb_ptr kh_complex_roots_near(kh_pool *pool, const fmpz_poly_t f, long bits, const kh_complex *guesses, int threads);
/* For a squarefree f: all its rational roots. */
fmpq *kh_rational_roots(long *count, kh_pool *pool, const fmpz_poly_t f);

/* An empty factorisation that the pool owns. */
fmpz_poly_factor_struct *kh_new_integer_factors(kh_pool *pool);

#endif
