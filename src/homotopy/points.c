#include "homotopy/points.h"

#include "linear/small.h"

static const double SAME_POINT = 1e-6;

kh_point_set kh_point_set_new(kh_pool *pool, long n, kh_random *random) {
    kh_point_set set = {pool, n, .factors = KH_NEW(pool, kh_complex, n), .buckets = kh_table_new(pool, 1)};
    for (long j = 0; j < n; j++)
        set.factors[j] = kh_random_phase(random);
    return set;
}

bool kh_points_coincide(const kh_complex *a, const kh_complex *b, long n) {
    for (long j = 0; j < n; j++)
        if (kh_size(a[j] - b[j]) > SAME_POINT * (kh_size(a[j]) + 0.05))
            return false;
    return true;
}

long kh_point_set_add(kh_point_set *set, const kh_complex *point) {
    double key = 0;
    for (long j = 0; j < set->n; j++)
        key += creal(set->factors[j] * point[j]) / (1 + cabs(point[j]));
    int cell = (int)floor(key / (10 * SAME_POINT * (double)set->n));
    for (int near = cell - 1; near <= cell + 1; near++) {
        long bucket = kh_table_find(set->buckets, &near);
        for (long i = bucket < 0 ? -1 : set->heads[bucket]; i >= 0; i = set->earlier[i])
            if (kh_points_coincide(set->points + i * set->n, point, set->n))
                return i;
    }
    long bucket = kh_table_add(set->buckets, &cell);
    if (bucket == set->bucket_count)
        KH_PUSH(set->pool, set->heads, set->bucket_count, -1);
    KH_PUSH(set->pool, set->earlier, set->count, set->heads[bucket]);
    set->heads[bucket] = set->count - 1;
    for (long j = 0; j < set->n; j++)
        KH_PUSH(set->pool, set->points, set->entry_count, point[j]);
    return set->count - 1;
}
