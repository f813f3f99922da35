/* An affine change of variables that makes the bases of high powers into variables. In x, the roots of (1 + x)^120 = 2
 * see coefficients that span 116 bits, and a start system in x meets the target only at a time near 2^-236. In
 * u = 1 + x the equation is a binomial. So units and start systems are chosen in u, while paths are tracked in x. */
#ifndef KH_PROBLEM_CHANGE_H
#define KH_PROBLEM_CHANGE_H

#include "problem/scaling.h"

/* Both u and x are the variables of the problem's ring. */
typedef struct {
    kh_polys forms, inverse; /* u in x, and x in u */
    kh_polys equations;      /* in u, balanced and normalised; none if they are past the limits */
    long *magnitudes;        /* the problem's equations are those times 2 to these */
    long *partners;          /* for each equation, a variable of its own: the base of its highest power, if it can be */
} kh_change;

/* Null unless the problem is plain and square, and has such a power, and has fewer terms in u. */
const kh_change *kh_change_for_powers(kh_pool *pool, const kh_problem *problem);

/* A given change, without partners, for a problem that is scaled already. The forms and their inverse are in the units
 * from before `scaling`, which may be null. */
const kh_change *kh_change_new(kh_pool *pool, const kh_problem *scaled, kh_polys forms, kh_polys inverse,
                               const kh_scaling *scaling);

/* The units in which x is near 1 where u is; null if there is no need. */
const kh_scaling *kh_change_scaling(kh_pool *pool, const kh_change *change);

#endif
