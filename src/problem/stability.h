/* Whether a real zero attracts, where the equations are rates of change. */
#ifndef KH_PROBLEM_STABILITY_H
#define KH_PROBLEM_STABILITY_H

#include "interval/hurwitz.h"
#include "problem/problem.h"

/* Of any zero in the balls, which is known to be real if `is_real` says so. The problem has slopes. */
kh_stability kh_problem_stability(const kh_problem *problem, acb_srcptr balls, bool is_real, long bits);

#endif
