/* A problem as the algebraic method sees it, and its quotients modulo primes. */
#ifndef KH_ALGEBRAIC_MODEL_H
#define KH_ALGEBRAIC_MODEL_H

#include "algebraic/km_modular.h"
#include "algebraic/univariate.h"
#include "basis/basis.h"
#include "groebner/sparse.h"

typedef struct {
    const kh_problem *problem;
    const kh_limits *limits;
    uint64_t digest; /* of the problem: it enters every prime and chart, so that no input is made to fit them */
    /* The projective system on X, or on projective space for a plain system. Without one, `km.system` is null. */
    kh_km_plan km;
    kh_polys relations, forms;
    double expected; /* the number of points that general equations have there */
    const kh_inverse_map *inverse;
    const kh_sparse_plan *sparse;
    bool has_curve;        /* or more: the charts then give the isolated solutions only */
    bool wants_matrices;   /* those of all the variables, even where one form would give the points */
    kh_polys *polynomials; /* kh_exact_equations, made when first needed */
    kh_pool *pool;
} kh_model;

/* `basis` is that of a problem with one block and no other, or null. It gets checked within the budget if it is not. */
kh_model *kh_model_new(kh_pool *pool, const kh_problem *problem, kh_basis *basis, const kh_limits *limits,
                       kh_budget *budget);

/* One that only Gröbner bases in charts can use. */
kh_model *kh_model_bare(kh_pool *pool, const kh_problem *problem, const kh_limits *limits);

/* The job's prime, or else a fresh one of that many bits. */
kh_prime kh_model_prime(const kh_model *model, int bits, kh_random *random);

/* Draws the form that the KM method sets to 1. */
void kh_model_choose_chart(kh_model *model, kh_random *random);
kh_polys kh_model_polynomials(kh_model *model);

/* The values of the variables from the points of X. False unless the inverse map is defined at all of them; they may
 * still be poles or base points. */
bool kh_model_pull_back(kh_quotient *values, kh_pool *pool, const kh_model *model, const kh_quotient *points);

typedef struct {
    kh_quotient quotient;
    long colength;     /* -1 if there are infinitely many solutions */
    bool has_matrices; /* false if the budget ran out after the count */
    long *form;        /* if not null, it gives `univariate`, and the quotient has only its prime and dimension */
    kh_univariate univariate;
} kh_chart_result;

typedef struct {
    bool wants_matrices;
    int threads;
    const long *form; /* if not null, the only one to try */
} kh_chart_request;

/* By Gröbner bases in affine charts, in the entries of kh_exact. It always answers, given the budget. KH_UNSUITABLE if
 * the prime divides a denominator. kh_model_polynomials must have been called. */
kh_status kh_solve_in_charts(kh_chart_result *result, kh_pool *pool, const kh_model *model, const kh_prime *prime,
                             kh_chart_request request, kh_budget *budget, kh_error *error);

/* For a problem in a product of projective spaces: the count in one chart modulo a prime, if nothing lies outside that
 * chart; else -1. It bounds the solutions in characteristic 0. */
long kh_bound_in_charts(kh_model *model, kh_budget *budget, kh_context *context);

#endif
