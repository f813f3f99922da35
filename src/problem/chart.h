/* The charts of a projective point, a plane or a flag. Each subspace has a set of pivot columns, which holds that of
 * the subspace before it. Its own rows are 1 in one pivot column, and 0 in its others. Values have the one chart 0. */
#ifndef KH_PROBLEM_CHART_H
#define KH_PROBLEM_CHART_H

#include "problem/problem.h"

/* An entry of a point is the coordinate `index` times the sign, over the coordinate `divisor` unless that is -1. */
typedef struct {
    long index, divisor;
    int sign;
} kh_entry_source;

long kh_chart_count(const kh_problem *problem);
/* The pivot column of each row. */
void kh_chart_pivots(int *pivots, const kh_problem *problem, long chart);
/* The chart of the largest coordinates, given their moduli. Of those that tie the first wins, so that two
 * approximations of one point choose alike. */
long kh_chart_of(const kh_problem *problem, const double *moduli);
/* The same from balls, of any size. One that holds 0 counts as 0. */
long kh_chart_of_balls(const kh_problem *problem, acb_srcptr coordinates);

/* Gives the entries of a point that are left free, in order, and sets the others in `point` if that is not null. */
void kh_chart_entries(long *free, kh_complex *point, const kh_problem *problem, long chart);
/* The coordinates, as polynomials in the free entries. */
kh_polys kh_chart_coordinates(kh_pool *pool, const kh_problem *problem, long chart);
kh_entry_source *kh_entry_sources(kh_pool *pool, const kh_problem *problem, long chart);

#endif
