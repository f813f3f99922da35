/* Changes of units by powers of 2, which are exact in every precision. Floating point then sees numbers near 1. */
#ifndef KH_PROBLEM_SCALING_H
#define KH_PROBLEM_SCALING_H

#include "problem/problem.h"

/* Each quantity of the job is the scaled one times 2 to its exponent here. */
typedef struct {
    const long *entries; /* of a solution: its values, its coordinates, or a matrix, whose columns are scaled */
    const long *coordinates;
} kh_scaling;

/* Exponents for the variables that bring the coefficients of each polynomial together; null if there is no need. */
const long *kh_balancing_scales(kh_pool *pool, kh_polys polys);

/* Its two steps: the best real exponents, for at least one polynomial; and whole ones, or null if those are harmless.
 */
double *kh_balancing_exponents(kh_pool *pool, kh_polys polys);
const long *kh_rounded_scales(kh_pool *pool, const double *exponents, long count);

/* The same for a variety and its equations; null if there is no need. With `as_polynomials`, a basis is seen only
 * through the polynomials that the equations become. */
const kh_scaling *kh_balancing_scaling(kh_pool *pool, const kh_problem *problem, bool as_polynomials);

/* f(2^scales x). The first `count` variables have a scale. */
kh_poly *kh_poly_rescaled(kh_pool *pool, const kh_poly *f, const long *scales, long count);

/* The same, each times a power of 2 that brings its largest coefficient near 1. */
kh_polys kh_equations_rescaled(kh_pool *pool, kh_polys polys, const long *scales, long count);

/* The problem in the scaled units. It shares its rings with the given one, which it is if `scaling` is null. */
const kh_problem *kh_problem_scaled(kh_pool *pool, const kh_problem *problem, const kh_scaling *scaling);

#endif
