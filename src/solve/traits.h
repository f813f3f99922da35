/* The stability and the orbits of solutions, where the job asks for them. */
#ifndef KH_SOLVE_TRAITS_H
#define KH_SOLVE_TRAITS_H

#include "solve/solve.h"

/* On the answer as it was solved. A box that is too wide to decide is replaced by a smaller one. */
kh_status kh_find_stability(kh_answer *answer, kh_pool *pool, const kh_solver *solver);

/* On the answer in the job's terms, at these values of its parameters. Refuses a symmetry that is none. */
kh_status kh_find_orbits(kh_answer *answer, kh_pool *pool, const kh_number *parameters, kh_error *error);

#endif
