/* Representations over Q, from many primes. */
#ifndef KH_ALGEBRAIC_RATIONAL_H
#define KH_ALGEBRAIC_RATIONAL_H

#include "algebraic/model.h"
#include "algebraic/univariate.h"
#include "base/context.h"
#include "solutions/exact.h"

typedef enum {
    KH_POINTS_OF_X,     /* the KM method, in the coordinates */
    KH_PULLED_BACK,     /* the same, in the variables */
    KH_IN_AFFINE_CHARTS /* Gröbner bases */
} kh_exact_route;

typedef struct {
    kh_exact_route route;
    const long *form; /* it separates the points */
    long dimension;   /* of their quotient */
    bool needs_proof; /* the result is substituted into the equations exactly, and not only modulo a fresh prime */
} kh_exact_request;

kh_status kh_exact_over_q(kh_exact **exact, kh_pool *pool, kh_model *model, kh_exact_request request, kh_budget *budget,
                          kh_context *context);

/* A representation modulo the job's own prime. */
kh_exact *kh_exact_from_residues(kh_pool *pool, const kh_univariate *points, const long *form, bool is_of_values);

#endif
