/* Buchberger's algorithm for homogeneous binomials y^(u+) - y^(u-), kept as the vectors u. */
#ifndef KH_GROEBNER_BINOMIAL_H
#define KH_GROEBNER_BINOMIAL_H

#include "groebner/groebner.h"

/* For grevlex with the variables in the order of `places`. A vector has no common factor, so the ideal grows within its
 * lattice ideal, and ends up saturated by the last variable (Bayer and Stillman). */
kh_status kh_binomial_groebner(kh_table **basis, kh_pool *pool, const kh_table *generators, const long *places,
                               const int *grading, kh_budget *budget);

#endif
