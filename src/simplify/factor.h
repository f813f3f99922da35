/* In two or more variables, no zero of a common factor of the equations is an isolated solution. Off its zeros the
 * factor is a unit, so there the cofactors have the same solutions and multiplicities. */
#ifndef KH_SIMPLIFY_FACTOR_H
#define KH_SIMPLIFY_FACTOR_H

#include "simplify/simplify.h"

/* Sets `factor`, `has_hypersurface` and `kept`, if the given equations have a common factor. */
void kh_split_common_factor(kh_reduction *reduction, kh_pool *pool);

#endif
