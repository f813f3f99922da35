/* The steps that find an upper bound. */
#ifndef KH_SOLVE_BOUNDS_H
#define KH_SOLVE_BOUNDS_H

#include "solve/steps.h"

/* For the task's problem or the smallest. Tells whether it is the best so far. */
bool kh_offer_bound(kh_solving *state, kh_bound_source source, double bound, const kh_problem *problem);

void kh_take_bound(kh_solving *state, kh_step step);
kh_status kh_take_primes(kh_solving *state, kh_step step);

/* Where even a trace was too dear, notes what a proof by many primes would cost. */
void kh_estimate_proof(kh_solving *state);

#endif
