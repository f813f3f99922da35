/* One bound on the solutions at nearly all values of the parameters. docs/proofs.md gives the theorem. */
#ifndef KH_CERTIFY_FAMILY_BOUND_H
#define KH_CERTIFY_FAMILY_BOUND_H

#include "problem/parametric.h"

/* Where none of the leading coefficients is 0, there are at most `count` solutions with multiplicity, and no curve. */
typedef struct {
    long count;
    const kh_parametric *parametric;
    kh_prime prime;
    struct kh_leading_coefficient *coefficients;
    long coefficient_count;
} kh_family_bound;

/* Null if it cannot be proved within the budget. */
const kh_family_bound *kh_family_bound_find(kh_pool *pool, const kh_parametric *parametric, kh_budget budget);

/* The bound at these values of all the job's parameters, or -1. The first may be null. */
long kh_family_bound_at(const kh_family_bound *bound, const kh_number *values);

#endif
