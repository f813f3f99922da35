/* Spaces that the equations of a plain square system lie in, found without the user's help.
 *
 * No guess can lose a solution. Each gives every equation a linear space of polynomials that holds it, and solves a
 * general member of the product of those spaces completely. The line from there to the problem stays in that family, so
 * its paths reach every isolated solution (Morgan and Sommese). A poor guess only has more paths.
 */
#ifndef KH_STRUCTURE_STRUCTURE_H
#define KH_STRUCTURE_STRUCTURE_H

#include "structure/guess.h"

/* The guess with the fewest paths. Null if the problem is not plain and square, or no guess is made within the budget,
 * or the polyhedral homotopy is seen to do as well. It depends neither on the seed nor on the threads. */
const kh_structure *kh_structure_find(kh_pool *pool, const kh_problem *problem, kh_budget budget, int threads);

/* The mixed cells of the problem as it stands, to compare with. Null past the budget, or past `most` paths. */
const kh_structure *kh_structure_plain(kh_pool *pool, const kh_problem *problem, kh_budget budget, double most,
                                       kh_context *context);

/* For the problem that it was found in, and for no other member of a family. */
kh_status kh_structure_start(kh_start *start, kh_pool *pool, const kh_structure *structure, const kh_task *task);

#endif
