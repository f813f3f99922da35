/* Arithmetic on polynomials that first estimates its result, and refuses one that is past the limits. */
#ifndef KH_EXPRESSION_BUDGET_H
#define KH_EXPRESSION_BUDGET_H

#include "expression/expand.h"

kh_obstacle kh_limited_size(const kh_poly *f);

/* Each replaces f, unless it returns an obstacle. */
kh_obstacle kh_limited_mul(kh_poly *f, const kh_poly *g);
kh_obstacle kh_limited_pow(kh_poly *f, long exponent);

#endif
