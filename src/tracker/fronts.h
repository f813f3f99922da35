/* The plan of a sparse LU factorisation, as a sequence of small dense ones. It holds for every choice of pivot rows
 * (George and Ng), so each path pivots for itself, as stably as in a dense matrix. */
#ifndef KH_TRACKER_FRONTS_H
#define KH_TRACKER_FRONTS_H

#include "circuit/tape.h"

/* All the rows that are left with an entry in the first `pivots` columns, and all the columns that they fill. The other
 * rows pass on to a later front. A row is named after the unknown that it ends as the pivot of, so the two lists begin
 * alike. */
typedef struct {
    long height, width, pivots;
    int *rows, *columns;
    long first_slot;    /* of its entries, by rows */
    const int *sources; /* the slots that they are copied from: the Jacobian's, or an earlier front's */
} kh_front;

typedef struct {
    kh_front *at;
    long count;
    int *equations;  /* for each row's name */
    long slot_count; /* the tape's, and the fronts' after them */
    double factor_flops, solve_flops;
} kh_fronts;

/* The stage's outputs are a square matrix, by rows. A dense one has a single front. */
kh_fronts kh_fronts_new(kh_pool *pool, const kh_tape *tape, const kh_stage *matrix);

#endif
