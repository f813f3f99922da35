/* The isolated points of an ideal of any dimension. */
#ifndef KH_GROEBNER_ISOLATED_H
#define KH_GROEBNER_ISOLATED_H

#include "groebner/groebner.h"

/* The Gröbner basis of an ideal in two more variables, whose quotient is the sum of the local rings at those points.
 * The prime must be large: the choices fail about as often as it is unlucky. KH_GAVE_UP past the budget. */
kh_status kh_isolated_part(kh_ideal **part, kh_pool *pool, const kh_ideal *ideal, kh_budget *budget);

#endif
