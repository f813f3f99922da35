/* The climb modulo a prime. */
#ifndef KH_ALGEBRAIC_KM_MODULAR_H
#define KH_ALGEBRAIC_KM_MODULAR_H

#include "algebraic/climb.h"
#include "base/random.h"
#include "groebner/quotient.h"

typedef struct {
    const kh_graded_system *system;
    const long *chart; /* a linear form in the coordinates that vanishes at no solution */
    /* Past either of these, the solutions are taken to be infinitely many, and the climb gives up. */
    long max_degree;
    double max_dimension;
    const kh_limits *limits;
    kh_polys forms; /* of the system */
} kh_km_plan;

typedef struct {
    kh_quotient quotient; /* with a matrix for each coordinate, in the chart */
    long *dimensions;     /* of A in each degree, up to the one that follows */
    long degree;          /* the least from which the chart's form is a bijection into A_degree and on */
} kh_km_result;

/* The dimension of the quotient bounds the points of X that solve the equations over Q too, with multiplicity.
 * KH_UNSUITABLE if the prime divides a denominator, or if the climb gives up; KH_GAVE_UP past the budget. */
kh_status kh_km_modular(kh_km_result *result, kh_pool *pool, const kh_km_plan *plan, const kh_prime *prime,
                        kh_budget *budget, kh_error *error);

/* The dimension of A in one degree. */
kh_status kh_km_dimension(long *dimension, const kh_km_plan *plan, long degree, const kh_prime *prime, kh_error *error);

#endif
