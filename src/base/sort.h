/* Sorting with a context, which qsort lacks. */
#ifndef KH_BASE_SORT_H
#define KH_BASE_SORT_H

#include "base/pool.h"

/* Negative if entry a goes before entry b. */
typedef int kh_comparison(const void *context, long a, long b);

/* The numbers 0 to count - 1 in order. Ties keep their order. */
long *kh_sorted_indices(kh_pool *pool, long count, kh_comparison *compare, const void *context);

/* The same, by increasing key. */
long *kh_sorted_by_key(kh_pool *pool, long count, const double *keys);

#endif
