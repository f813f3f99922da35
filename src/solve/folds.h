/* The real singular solutions of a square system with one parameter, as the solutions of a system of their own. */
#ifndef KH_SOLVE_FOLDS_H
#define KH_SOLVE_FOLDS_H

#include "solve/solve.h"

typedef struct {
    double parameter;
    kh_complex *point, *values; /* in the unknowns of the problem, and in the job's variables */
} kh_fold;

typedef enum { KH_FOLDS_NOT_SOUGHT, KH_FOLDS_NOT_FOUND, KH_FOLDS_LISTED, KH_FOLDS_INFINITE } kh_folds_state;

typedef struct {
    kh_folds_state state;
    kh_fold *at; /* by increasing parameter */
    long count;
} kh_folds;

/* Those from one end to the other. They are not found if their system has too many paths, unless a proof is insisted
 * on. */
kh_folds kh_find_folds(kh_pool *pool, const kh_parametric *parametric, const kh_number *ends, const kh_solver *solver);

#endif
