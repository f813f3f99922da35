/* The answer at a real point of a family in parameters, straight from the ends of its paths. No problem is built for
 * the point, and so it costs little more than those paths. Any point that needs more than doubles is left to kh_solve.
 */
#ifndef KH_SOLVE_DIRECT_H
#define KH_SOLVE_DIRECT_H

#include "solve/solve.h"

typedef struct kh_direct kh_direct;

/* Null if the solver's family or options need more than this can give. */
const kh_direct *kh_direct_new(kh_pool *pool, const kh_solver *solver);

/* `values` are those of all the job's parameters. The answer's problem is the general member, and gives only the shape.
 */
bool kh_direct_answer(kh_answer *answer, kh_pool *pool, const kh_direct *direct, kh_fibre fibre,
                      const kh_number *values);

/* Whether the family's solutions are as many as Bézout's theorem allows at any values. */
bool kh_family_reaches_bezout(const kh_family *family);

#endif
