/* The dimension of an answer that has a curve or more of solutions, and its irreducible components. */
#ifndef KH_SOLVE_COMPONENTS_H
#define KH_SOLVE_COMPONENTS_H

#include "solve/solve.h"

/* The components are sought if the options ask for them, or else if the answer stands alone and they are cheap. */
kh_status kh_find_components(kh_answer *answer, kh_pool *pool, const kh_solver *solver, bool is_alone);

/* The entries of a point of the component in the job's own terms, and back. */
kh_solution kh_component_solution(kh_pool *pool, const kh_component *component, const kh_complex *entries);
kh_complex *kh_component_entries(kh_pool *pool, const kh_component *component, const kh_complex *shown);

#endif
