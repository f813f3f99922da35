/* Schubert conditions on a plane or a flag. They are given by their levels: see kh_schubert. */
#ifndef KH_PROBLEM_SCHUBERT_H
#define KH_PROBLEM_SCHUBERT_H

#include "poly/matrix.h"
#include "problem/problem.h"

/* The levels of a bracket, from 1, for the subspace of dimension k; and of a permutation, from 1. */
int *kh_bracket_levels(kh_pool *pool, const int *bracket, long k, long m);
int *kh_permutation_levels(kh_pool *pool, const long *permutation, long m);
/* The permutation, from 1, that has these levels. */
long *kh_schubert_permutation(kh_pool *pool, const int *levels, long m);
/* The vectors of the flag, from 0, at which its intersection with the subspace of this dimension grows. */
void kh_schubert_pivots(int *pivots, const int *levels, long dimension, long m);
/* Whether the condition needs the subspace of this dimension. */
bool kh_schubert_binds(const int *levels, long dimension, long m);

/* The rows of a flag that a condition depends on. */
long kh_schubert_rows(const int *levels, long m);
kh_number *kh_osculating_flag(kh_pool *pool, long m, const kh_number *point);
/* False if the rows that matter are dependent. */
bool kh_problem_add_schubert(kh_problem *problem, const int *levels, const kh_number *rows);

/* An m x m matrix G with orthogonal columns, such that H G gives the plane H in a basis that is adapted to the flag
 * and otherwise general. The same condition always gives the same frame. */
kh_number *kh_schubert_frame(kh_pool *pool, const kh_problem *problem, const kh_schubert *condition);

/* Minors of the point times its frame, each as k columns. One of the first p rows has -1 after its p columns. Where no
 * guard is 0, the equations are the entries of the echelon form that the Schubert cell sets to zero. */
typedef struct {
    int *guards, *equations; /* the latter are as many as the codimension */
    long guard_count;
} kh_schubert_minors;

kh_schubert_minors kh_schubert_minors_of(kh_pool *pool, const kh_problem *problem, const kh_schubert *condition);

#endif
