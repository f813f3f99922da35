/* Bott-Samelson varieties for GL(n). */
#ifndef KH_PROBLEM_BOTT_SAMELSON_H
#define KH_PROBLEM_BOTT_SAMELSON_H

#include "problem/problem.h"

kh_status kh_bott_samelson_new(kh_problem **problem, kh_pool *pool, const long *word, const long *multiplicities,
                               long length, kh_place place, kh_error *error);

/* The top self-intersection of the line bundle, which is globally generated: the number of solutions of a general
 * linear system, and a bound for the isolated solutions of any. */
void kh_bott_samelson_degree(fmpz_t degree, const kh_problem *problem);

#endif
