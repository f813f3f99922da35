/* Lays out a matrix of a replay. */
#ifndef KH_GROEBNER_PANELS_H
#define KH_GROEBNER_PANELS_H

#include "groebner/lanes.h"

/* A multiple of a polynomial, whose columns are the numbers of its monomials in the table. */
kh_replay_row kh_replay_multiple(kh_pool *pool, kh_table *monomials, const kh_replay_poly *f, const int *multiplier);

/* The monomials of a table from the largest, and in `places` the position of each. */
const long *kh_replay_columns(int **places, kh_pool *pool, const kh_table *monomials);
void kh_replay_renumber(kh_replay_row *rows, long count, const int *places);

/* With a step for each source, which has no result yet. Of reducers that lead in one column, the last is taken. */
kh_replay_matrix kh_replay_matrix_of(kh_pool *pool, long columns, const kh_replay_row *reducers, long reducer_count,
                                     const kh_replay_row *sources, long source_count);

/* For pivots with distinct leading columns, in a matrix of so many columns. */
kh_replay_panel kh_replay_panel_of(kh_pool *pool, const kh_replay_row *const *pivots, long count, long columns);

#endif
