/* Upper bounds on the isolated solutions, with multiplicity. docs/proofs.md gives the theorems. */
#ifndef KH_CERTIFY_BOUNDS_H
#define KH_CERTIFY_BOUNDS_H

#include "base/context.h"
#include "basis/basis.h"

typedef enum {
    KH_BY_DIMENSION,
    KH_BY_DEGREE,
    KH_BY_LITTLEWOOD_RICHARDSON,
    KH_BY_BEZOUT,
    KH_BY_MIXED_VOLUME,
    KH_BY_PRIME,
    KH_BY_MANY_PRIMES, /* it needs a trace, so it comes from primes.h and not from kh_upper_bound */
    KH_BY_FAMILY,      /* it needs the whole job, and comes from family_bound.h */
    KH_BOUND_SOURCES
} kh_bound_source;

const char *kh_bound_name(kh_bound_source source);

/* The same in words, after "by". */
const char *kh_bound_phrase(kh_bound_source source);

/* -1 if the hypotheses fail, or cannot be shown within the budget. Exact below 2^53. `basis` is null unless the
 * problem has one. */
double kh_upper_bound(kh_bound_source source, const kh_problem *problem, kh_basis *basis, kh_budget budget,
                      kh_context *context);

/* Of a square problem's polynomials: in the torus, and the stable one. `partners` is null, or pairs the variables for
 * isotropic coordinates. False past the budget. */
bool kh_mixed_volumes(double *torus, double *stable, const kh_problem *problem, const long *partners, kh_budget budget);

/* Whether the terms of a square problem show that no solution has a 0 among those coordinates. */
bool kh_lies_in_torus(const kh_problem *problem, const long *partners);

#endif
