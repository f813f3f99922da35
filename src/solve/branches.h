/* The real solutions at neighbouring points of a range, joined by real paths. */
#ifndef KH_SOLVE_BRANCHES_H
#define KH_SOLVE_BRANCHES_H

#include "solve/folds.h"
#include "solve/series.h"

typedef struct kh_branches kh_branches;

kh_branches *kh_branches_new(kh_pool *pool, const kh_parametric *parametric, const kh_folds *folds);

/* Numbers the branches at the next points. A branch ends at a singular solution, a pole or infinity. */
void kh_branches_extend(kh_branches *branches, kh_solved *solved, long count, kh_context *context);

#endif
