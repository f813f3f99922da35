/* Convex hulls, from the facets of a triangulation. */
#include "base/table.h"
#include "polytope/subdivision.h"

static kh_status facets_of(kh_facets *facets, kh_pool *pool, kh_support support, long n, kh_budget *budget) {
    kh_subdivision unused;
    kh_random random = kh_random_stream(0, 0);
    return kh_triangulate(&unused, facets, pool, support, n, (kh_enumeration){&random, budget, INFINITY, 1});
}

static long height_above(const long *facet, const int *point, long n) {
    long height = facet[0];
    for (long j = 0; j < n; j++)
        height += facet[j + 1] * point[j];
    return height;
}

/* A point is a vertex unless another one lies on all the facets that it lies on. */
kh_status kh_hull_vertices(kh_support *vertices, kh_pool *pool, kh_support support, long n, kh_budget *budget) {
    KH_SCRATCH(scratch);
    kh_facets facets;
    KH_TRY(facets_of(&facets, scratch, support, n, budget));
    int *points = KH_NEW(pool, int, support.count *n);
    *vertices = (kh_support){0, points};
    for (long i = 0; i < support.count; i++) {
        bool is_vertex = true;
        for (long other = 0; other < support.count && is_vertex; other++) {
            is_vertex = other == i;
            for (const long *facet = facets.rows; facet < facets.rows + facets.entry_count && !is_vertex;
                 facet += n + 1)
                is_vertex = !height_above(facet, support.points + i * n, n) &&
                            height_above(facet, support.points + other * n, n);
        }
        if (is_vertex)
            memcpy(points + vertices->count++ * n, support.points + i * n, n * sizeof *points);
        if (!kh_budget_spend(budget, (double)(support.count * n * 8)))
            return KH_GAVE_UP;
    }
    return KH_OK;
}

kh_status kh_hull_lattice_points(kh_support *points, kh_pool *pool, kh_support support, long n, kh_budget *budget) {
    KH_SCRATCH(scratch);
    kh_facets facets;
    KH_TRY(facets_of(&facets, scratch, support, n, budget));
    int *point = KH_NEW(scratch, int, n), *corner = KH_NEW(scratch, int, n);
    for (long i = 0; i < support.count * n; i++)
        corner[i % n] = KH_MAX(corner[i % n], support.points[i]);
    kh_table *found = kh_table_new(pool, n);
    for (long carry = 0; carry >= 0;) {
        long f = 0;
        while (f < facets.count && height_above(facets.rows + f * (n + 1), point, n) >= 0)
            f++;
        if (f == facets.count)
            kh_table_add(found, point);
        if (!kh_budget_spend(budget, (double)((f + 4) * n)))
            return KH_GAVE_UP;
        for (carry = n - 1; carry >= 0 && ++point[carry] > corner[carry]; carry--)
            point[carry] = 0;
    }
    *points = (kh_support){found->count, found->keys};
    return KH_OK;
}
