/* The isolated points of an ideal of any dimension. */
#ifndef KH_GROEBNER_ISOLATED_H
#define KH_GROEBNER_ISOLATED_H

#include "groebner/groebner.h"

/* The Gröbner basis of an ideal in two more variables, whose quotient is the sum of the local rings at those points.
 * It rests on random choices, which fail about as often as a large prime is unlucky; with `is_checked` that is ruled
 * out. KH_GAVE_UP past the budget, or if no choice passes the check. */
kh_status kh_isolated_part(kh_ideal **part, kh_pool *pool, const kh_ideal *ideal, bool is_checked, kh_budget *budget);

/* For d from `least` to the dimension of a Gröbner basis, the degree of its components of dimension d, with
 * multiplicity. Those are the points that d general cuts isolate. The cuts are added to the ideal. */
kh_status kh_ideal_degrees(long *degrees, kh_ideal *ideal, kh_polys cuts, long least, kh_budget *budget);

#endif
