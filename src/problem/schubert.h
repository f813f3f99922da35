/* Schubert conditions on a plane. */
#ifndef KH_PROBLEM_SCHUBERT_H
#define KH_PROBLEM_SCHUBERT_H

#include "poly/matrix.h"
#include "problem/problem.h"

/* The rows of a flag that a bracket depends on. */
long kh_schubert_rows(const kh_problem *problem, const int *bracket);
kh_number *kh_osculating_flag(kh_pool *pool, long m, const kh_number *point);
/* False if the rows that matter are dependent. */
bool kh_problem_add_schubert(kh_problem *problem, const int *bracket, const kh_number *rows);

/* An m x m matrix G with orthogonal columns, such that H G gives the plane H in a basis that is adapted to the flag
 * and otherwise general. The same condition always gives the same frame. */
kh_number *kh_schubert_frame(kh_pool *pool, const kh_problem *problem, const kh_schubert *condition);

#endif
