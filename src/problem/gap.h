/* Two of the ways in docs/proofs.md to show that a number is exactly 0 at a simple zero of the square system. */
#ifndef KH_PROBLEM_GAP_H
#define KH_PROBLEM_GAP_H

#include "problem/square.h"

/* The gap theorem. In bits, and infinite where the theorem is not applied. */
typedef struct {
    double entry; /* an entry below 2^-entry is 0 */
    double value; /* so is the value of an equation with conjugated coefficients, below 2^-value */
} kh_gap;

#define KH_NO_GAP ((kh_gap){INFINITY, INFINITY})

kh_gap kh_square_gap(const kh_square *square);

/* Widens the value of an equation by what the true one may differ. Neither way then shows a zero. */
void kh_add_slack(acb_t value, const kh_problem *problem);

/* Whether every number of the ball is below 2^-bits in modulus. */
bool kh_ball_is_below(const acb_t ball, double bits);

/* Whether the simplest rational point of a box with a real centre is a zero. For problems with values only. */
bool kh_square_has_rational_zero(const kh_square *square, acb_srcptr centre, mag_srcptr radii);

#endif
