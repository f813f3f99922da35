/* What Grassmannians and flag varieties share: a point is a matrix, and the coordinates of each block are the minors
 * of its first rows. */
#ifndef KH_SPACE_MINORS_H
#define KH_SPACE_MINORS_H

#include "problem/problem.h"

/* Its variables are the free entries of the first chart, and its basis is the minors there. */
kh_problem *kh_matrix_problem(kh_pool *pool, const kh_space *space, const long *dimensions, long count, long m);

const char *kh_matrix_entry_name(kh_pool *pool, const kh_problem *problem, long index);
const kh_wire *kh_pluecker_wires(kh_circuit *circuit, const kh_problem *problem, const kh_wire *point);
kh_polys kh_pluecker_polynomials(kh_pool *pool, const kh_problem *problem, kh_poly *const *point);
const int *kh_pluecker_column_degrees(kh_pool *pool, const kh_problem *problem);

#endif
