/* A growing set of approximate points of a general fibre, where distinct ones lie well apart. */
#ifndef KH_HOMOTOPY_POINTS_H
#define KH_HOMOTOPY_POINTS_H

#include "base/random.h"
#include "base/table.h"

/* They are in buckets by a general linear function of bounded stand-ins for their coordinates. */
typedef struct {
    kh_pool *pool;
    long n, count, entry_count, bucket_count;
    kh_complex *points, *factors;
    kh_table *buckets;
    long *heads, *earlier;
} kh_point_set;

bool kh_points_coincide(const kh_complex *a, const kh_complex *b, long n);

kh_point_set kh_point_set_new(kh_pool *pool, long n, kh_random *random);
/* The number of the point, which is added if it is new. */
long kh_point_set_add(kh_point_set *set, const kh_complex *point);

#endif
