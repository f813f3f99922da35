/* Flag varieties, in the product of the Plücker embeddings of their subspaces. */
#ifndef KH_SPACE_FLAGS_H
#define KH_SPACE_FLAGS_H

#include "problem/problem.h"

kh_status kh_flags_new(kh_problem **problem, kh_pool *pool, const long *dimensions, long count, long m, kh_place place,
                       kh_error *error);

#endif
