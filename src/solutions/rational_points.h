/* The solutions whose entries are all rational. */
#ifndef KH_SOLUTIONS_RATIONAL_POINTS_H
#define KH_SOLUTIONS_RATIONAL_POINTS_H

#include "solutions/exact.h"

/* Gives each rational point of the representation to the solution whose box holds it. */
void kh_mark_rational(kh_solutions list, kh_pool *pool, const kh_exact *exact, const kh_problem *problem);

#endif
