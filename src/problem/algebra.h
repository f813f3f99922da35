/* The graded algebra that a block generates, by linear algebra in one degree at a time. */
#ifndef KH_PROBLEM_ALGEBRA_H
#define KH_PROBLEM_ALGEBRA_H

#include "poly/span.h"
#include "problem/problem.h"

typedef struct kh_algebra kh_algebra;

kh_algebra *kh_algebra_new(kh_pool *pool, const kh_problem *problem, long block);

/* Finds a form of the degree that gives numerator / denominator. If there is none, `form` is null, and `left_over` is a
 * term that remains. KH_GAVE_UP if the degree is too large to search. */
kh_status kh_algebra_express(kh_poly **form, kh_poly **left_over, kh_pool *pool, kh_algebra *algebra,
                             const kh_poly *numerator, const kh_poly *denominator, long degree);

/* Forms of low degree that are proved to vanish on the image of a restricted map. They need not be all. */
kh_polys kh_algebra_relations(kh_algebra *algebra);

/* Forms of one degree with variable j = numerators[j] / denominators[j] on the variety, which prove that the map has
 * degree 1. */
typedef struct {
    kh_polys numerators, denominators;
} kh_inverse_map;

/* Searches the low degrees; null if it finds none. */
const kh_inverse_map *kh_algebra_inverse(kh_pool *pool, kh_algebra *algebra);

#endif
