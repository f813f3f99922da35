/* The complex roots of a polynomial in one variable. */
#ifndef KH_POLY_ROOTS_H
#define KH_POLY_ROOTS_H

#include "base/pool.h"

/* For a squarefree f: disjoint balls, one about each root, with `bits` correct bits. A real root has an imaginary part
 * of exactly 0. */
acb_ptr kh_complex_roots(kh_pool *pool, const fmpz_poly_t f, long bits);

#endif
