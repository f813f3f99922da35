/* In z = x + iy and w = x - iy, the sum x^2 + y^2 is the one term zw. A circle is then a torus, and the Newton
 * polytopes lose the corners that stood for the circular points at infinity. */
#ifndef KH_PROBLEM_ISOTROPIC_H
#define KH_PROBLEM_ISOTROPIC_H

#include "problem/problem.h"

typedef struct {
    kh_polys forms, inverse; /* the new coordinates in the variables, and back */
    kh_polys polys;          /* the problem's polynomials in the new coordinates */
    bool *nonzero;           /* which of these are poles */
} kh_isotropic;

/* `partners` is an involution of the variables. In each pair, z takes the place of the first. If it is null, no
 * variable changes. */
kh_isotropic kh_isotropic_of(kh_pool *pool, const kh_problem *problem, const long *partners);

/* The most terms that the polynomials have after the change; infinite if that is past the limits. */
double kh_isotropic_terms(kh_polys polys, const long *partners);

#endif
