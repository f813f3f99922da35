/* All the points of a sweep, and over a range its folds and branches. */
#ifndef KH_SOLVE_SWEEP_H
#define KH_SOLVE_SWEEP_H

#include "solve/folds.h"
#include "solve/series.h"

/* The solver's pool owns the folds. */
kh_status kh_sweep_run(kh_folds *folds, kh_solver *solver, const kh_job *job, kh_series_use *use, void *user);

#endif
