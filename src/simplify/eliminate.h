/* Drops dependent equations and solves linear ones for a variable each, in rounds, until none is left. */
#ifndef KH_SIMPLIFY_ELIMINATE_H
#define KH_SIMPLIFY_ELIMINATE_H

#include "problem/problem.h"

typedef struct {
    bool *is_redundant;  /* for each equation: it lies in the ideal of those that are not */
    kh_problem *problem; /* null if no variable is eliminated; the rest is as in kh_reduction */
    long *survivors;
    kh_polys values;
} kh_elimination;

/* Of a plain, real problem with its terms. */
kh_elimination kh_eliminate(kh_pool *pool, const kh_problem *problem);

#endif
