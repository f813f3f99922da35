/* Grassmannians, and what their table is made of. */
#ifndef KH_SPACE_GRASSMANNIAN_H
#define KH_SPACE_GRASSMANNIAN_H

#include "poly/matrix.h"
#include "problem/problem.h"

kh_status kh_grassmannian_new(kh_problem **problem, kh_pool *pool, long k, long m, kh_place place, kh_error *error);

/* The form that vanishes on the planes that meet the variety of `forms`, which are in m variables. */
kh_status kh_chow_form(kh_poly **form, const kh_problem *problem, kh_polys forms, kh_place place, kh_error *error);

kh_polys kh_pluecker_relations(kh_pool *pool, const kh_problem *problem);
bool kh_littlewood_richardson(fmpz_t count, const kh_problem *problem);
kh_subdivision kh_grassmannian_cells(kh_pool *pool, const kh_problem *problem, kh_support body, long degree);

#endif
