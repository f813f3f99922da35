/* Points of the variety X itself, as opposed to values of the variables. */
#ifndef KH_SOLUTIONS_BOUNDARY_H
#define KH_SOLUTIONS_BOUNDARY_H

#include "solutions/system.h"

/* From its coordinates, which are right to `error` once the largest of each block is 1. */
kh_solution kh_boundary_point(kh_pool *pool, const kh_problem *problem, const kh_complex *coordinates, double error);

/* The image of values of the variables. */
kh_solution kh_image_point(kh_pool *pool, const kh_system *system, acb_srcptr values, double error);

/* The distinct ones among the points that are the image of no solution. */
kh_solutions kh_unreached_points(kh_pool *pool, const kh_system *system, kh_solutions points, kh_solutions solutions);

#endif
