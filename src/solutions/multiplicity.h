/* The multiplicity of a singular solution, as the dimension of its local dual space. */
#ifndef KH_SOLUTIONS_MULTIPLICITY_H
#define KH_SOLUTIONS_MULTIPLICITY_H

#include "solutions/solutions.h"

/* Of all the problem's equations at a point that is right to about 12 digits. Stops above `most`: an isolated solution
 * has no more than the paths that reach it, and on a curve the dimension grows for ever.  */
long kh_local_multiplicity(const kh_problem *problem, const kh_solution *solution, long most);

#endif
