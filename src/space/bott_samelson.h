/* Bott-Samelson varieties for GL(n). */
#ifndef KH_SPACE_BOTT_SAMELSON_H
#define KH_SPACE_BOTT_SAMELSON_H

#include "problem/problem.h"

kh_status kh_bott_samelson_new(kh_problem **problem, kh_pool *pool, const long *word, const long *multiplicities,
                               long length, kh_place place, kh_error *error);

#endif
