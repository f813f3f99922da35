/* A job with roots, angles, exact constants or an objective becomes a polynomial system in more unknowns: its cover.
 * The job's solutions are those of the cover that lie on the right branch of each. docs/proofs.md gives the argument.
 */
#ifndef KH_PROBLEM_COVER_H
#define KH_PROBLEM_COVER_H

#include "problem/problem.h"

typedef enum {
    KH_ADDED_SINE,      /* of the angle `index`, whose own place holds its cosine */
    KH_ADDED_ROOT,      /* a square root */
    KH_ADDED_COSINE,    /* a conjugate of 2 cos(pi / `index`) */
    KH_ADDED_CONSTANT,  /* one that its equation gives to within the problem's `slack_bits` */
    KH_ADDED_MULTIPLIER /* Lagrange's */
} kh_added_kind;

typedef struct {
    kh_added_kind kind;
    long index;
} kh_added;

struct kh_cover {
    const kh_ring *variables; /* the job's, which come first */
    const kh_added *added;    /* for each of the others */
    long stated_equations;
    long branching; /* the unknowns with branches, where a root that varies counts twice */
    /* The objective, if there is one, is this plus the weights times the logarithms of the arguments. */
    const kh_expression *objective;
    kh_expressions weights, arguments;
    const kh_expression *rank; /* a general maximal minor of the Jacobian of the stated equations */
};

typedef enum { KH_OFF_BRANCH, KH_UNDECIDED, KH_ON_BRANCH } kh_branch;

/* Balls about a zero of the cover. In a box, the zero is the only one, and a part that is 0 in the centre may be so. */
typedef struct {
    acb_srcptr balls;
    bool is_box, is_real, has_true_zeros; /* the last two as far as they are proved */
} kh_enclosure;

/* Sets `is_real` if the job's own unknowns are proved to be real there. */
kh_branch kh_cover_branch(bool *is_real, const kh_problem *problem, kh_enclosure zero);
/* The side of the cut, where the real part of a root cannot be told from 0. */
bool kh_cover_seems_on_branch(const kh_problem *problem, acb_srcptr balls);

/* Whether some value of the job's own unknowns is certainly not real. */
bool kh_cover_misses_reals(const kh_problem *problem, acb_srcptr balls);
/* The job's values. An angle has its real part in (-pi, pi]. */
void kh_cover_values(acb_ptr values, const kh_problem *problem, acb_srcptr balls, bool is_real, long bits);
void kh_cover_objective(acb_t value, const kh_problem *problem, acb_srcptr balls, bool is_real, long bits);

/* The stated equations, or all, off the zeros of the general minor. Null if that is past the limits. */
const kh_problem *kh_cover_where_rank_is_full(kh_pool *pool, const kh_problem *problem, bool keeps_gradient);
/* Whether it has multipliers and no other added unknown, so that it makes sense over any field. */
bool kh_cover_is_rational(const kh_problem *problem);
/* The first unknowns, of which the others are functions; all of them, unless that is known. */
long kh_problem_determining(const kh_problem *problem);
/* A problem with the job's variables, by which results are laid out. It is not to be solved. */
const kh_problem *kh_problem_as_typed(kh_pool *pool, const kh_problem *problem);

#endif
