/* The check of a claim's multiple points. */
#ifndef KH_VERIFY_FUNCTIONALS_H
#define KH_VERIFY_FUNCTIONALS_H

#include "certify/dual.h"

/* Null if the points are distinct isolated solutions with exactly these multiplicities, and else why not. */
const char *kh_duals_refute(kh_pool *pool, kh_duals duals, const kh_problem *problem, kh_budget budget);

#endif
