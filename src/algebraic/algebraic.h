/* The algebraic method. It counts modulo a prime, and then finds the points: by eigenvalues in floating point where
 * they are all simple, and else exactly. */
#ifndef KH_ALGEBRAIC_ALGEBRAIC_H
#define KH_ALGEBRAIC_ALGEBRAIC_H

#include "algebraic/rational.h"
#include "solutions/task.h"

typedef struct {
    kh_basis *basis;                     /* of a problem that has one, or null */
    kh_budget budget;                    /* infinite unless this is only a cross-check */
    bool wants_exact;                    /* a representation over Q, even if floating point would do */
    bool wants_count_only, wants_points; /* the second gives exact points the whole budget */
    bool wants_no_bound;
    long degree; /* of the KM matrix, if the job fixes it */
    kh_place degree_place;
    long digits;
    kh_solutions known;  /* what a homotopy found. Roots are sought there first, and are then isolated afresh */
    bool may_keep_known; /* many points are not listed again, if the known ones fit their representation */
    /* If not null, the variables are these among those of a larger problem. `known` is then of that problem, and the
     * points of a representation are left to be listed there. */
    const long *places;
} kh_algebraic_request;

typedef struct {
    kh_solution_set set; /* `distinct` is -1 if only the count with multiplicity was affordable */
    const char *route;
    long degree;           /* of the KM matrix, or 0 */
    long upper;            /* a proved bound on the isolated solutions with multiplicity, or -1 */
    double count_work;     /* what the count took of a finite budget */
    const kh_exact *exact; /* may be null */
    /* Over a prime field only: */
    kh_quotient quotient; /* it may lack its matrices, unless `wants_exact` was set */
    kh_field_points field_points;
    long singular;
} kh_algebraic_result;

/* The task's system may be null over a prime field, or if the problem is underdetermined. KH_GAVE_UP if the budget does
 * not even reach the count. */
kh_status kh_algebraic_solve(kh_algebraic_result *result, const kh_task *task, kh_algebraic_request request);

/* Lists the points of a representation, with boxes for the simple ones. With `with_unit`, the last entry is a square
 * root of -1, and only the points where it is i count. */
kh_status kh_exact_solutions(kh_solution_set *set, const kh_task *task, const kh_exact *exact, long digits,
                             bool with_unit);

/* Of the set of all solutions, or -1 if it is empty: modulo the job's prime, or else modulo a random one. */
kh_status kh_dimension_in_charts(long *dimension, const kh_problem *problem, kh_budget *budget, kh_context *context);

/* The bound from one prime alone, or -1. */
long kh_prime_bound(const kh_problem *problem, kh_basis *basis, kh_budget budget, kh_context *context);

#endif
