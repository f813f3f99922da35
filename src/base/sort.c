#include "base/sort.h"

long *kh_sorted_indices(kh_pool *pool, long count, kh_comparison *compare, const void *context) {
    KH_SCRATCH(scratch);
    long *order = KH_NEW(pool, long, count), *merged = KH_NEW(scratch, long, count);
    for (long i = 0; i < count; i++)
        order[i] = i;
    for (long run = 1; run < count; run *= 2) {
        for (long start = 0; start < count; start += 2 * run) {
            long middle = KH_MIN(start + run, count), end = KH_MIN(middle + run, count);
            for (long left = start, right = middle, at = start; at < end; at++) {
                bool take_left = right == end || (left < middle && compare(context, order[left], order[right]) <= 0);
                merged[at] = order[take_left ? left++ : right++];
            }
        }
        memcpy(order, merged, count * sizeof *order);
    }
    return order;
}

static int compare_keys(const void *context, long a, long b) {
    const double *keys = context;
    return KH_COMPARE(keys[a], keys[b]);
}

long *kh_sorted_by_key(kh_pool *pool, long count, const double *keys) {
    return kh_sorted_indices(pool, count, compare_keys, keys);
}
