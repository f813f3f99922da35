/* Linear relations with constant coefficients among real polynomials. */
#ifndef KH_SIMPLIFY_RELATIONS_H
#define KH_SIMPLIFY_RELATIONS_H

#include "base/limits.h"
#include "poly/poly.h"

/* For each polynomial, null or what is left of it after a combination of simpler ones is subtracted, if that has a
 * degree below `degree`. Simpler is of lower degree, then shorter, then earlier. Past the budget the rest are null. */
kh_poly **kh_low_remainders(kh_pool *pool, kh_polys polys, long degree, kh_budget *budget);

/* The places of the polynomials, from the simplest on. */
long *kh_simplest_first(kh_pool *pool, kh_polys polys);

/* What it takes to add a multiple of f to another polynomial, as in kh_budget. */
double kh_addition_work(const kh_poly *f);

#endif
