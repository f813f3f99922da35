/* From the solutions of a cover to those of the job. */
#ifndef KH_SOLVE_UNCOVER_H
#define KH_SOLVE_UNCOVER_H

#include "solve/solve.h"

/* Keeps the solutions on the right branches, in the job's variables. */
kh_status kh_uncover(kh_answer *answer, kh_pool *pool, const kh_solver *solver);

#endif
