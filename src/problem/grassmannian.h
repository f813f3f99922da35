/* Grassmannians, and the conditions that a plane can be asked to meet. */
#ifndef KH_PROBLEM_GRASSMANNIAN_H
#define KH_PROBLEM_GRASSMANNIAN_H

#include "poly/matrix.h"
#include "problem/problem.h"

kh_status kh_grassmannian_new(kh_problem **problem, kh_pool *pool, long k, long m, kh_place place, kh_error *error);

/* The maximal minors of a matrix of polynomials, in the order of kh_subsets. */
kh_polys kh_polynomial_minors(kh_pool *pool, kh_poly *const *matrix, long rows, long columns);

/* The quadrics that generate the ideal of the Grassmannian, over the integers. */
kh_polys kh_pluecker_relations(kh_pool *pool, const kh_problem *problem);

/* Whether a_i <= b_i for all i. */
bool kh_subset_precedes(const int *a, const int *b, long k);

/* The rows of a flag that a bracket depends on. */
long kh_schubert_rows(const kh_problem *problem, const int *bracket);
kh_number *kh_osculating_flag(kh_pool *pool, long m, const kh_number *point);

/* False if the rows that matter are dependent. */
bool kh_problem_add_schubert(kh_problem *problem, const int *bracket, const kh_number *rows);

/* An m x m matrix G with orthogonal columns, such that H G gives the plane H in a basis that is adapted to the flag
 * and otherwise general. The same condition always gives the same frame. */
kh_number *kh_schubert_frame(kh_pool *pool, const kh_problem *problem, const kh_schubert *condition);

/* The number of planes, with multiplicity, on general translates of all the conditions and forms. False unless their
 * codimensions add up to the dimension. */
bool kh_littlewood_richardson(fmpz_t count, const kh_problem *problem);

/* The form that vanishes on the planes that meet the variety of `forms`, which are in m variables. */
kh_status kh_chow_form(kh_poly **form, const kh_problem *problem, kh_polys forms, kh_place place, kh_error *error);

#endif
