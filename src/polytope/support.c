/* Supports, their hulls and their lattices. */
#include "base/table.h"
#include "polytope/subdivision.h"

kh_support kh_support_of(kh_pool *pool, const kh_poly *f, bool with_origin) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    int *points = memcpy(KH_NEW(pool, int, (terms.count + 1) * terms.width), terms.exponents,
                         terms.count * terms.width * sizeof(int));
    for (long i = 0; i < terms.count; i++)
        with_origin &= kh_exponent_sum(points + i * terms.width, terms.width) > 0;
    return (kh_support){terms.count + with_origin, points};
}

kh_support kh_support_scaled(kh_pool *pool, kh_support support, long n, long factor) {
    int *points = KH_NEW(pool, int, support.count *n);
    for (long i = 0; i < support.count * n; i++)
        points[i] = (int)(factor * support.points[i]);
    return (kh_support){support.count, points};
}

void kh_subdivision_add(kh_subdivision *subdivision, kh_pool *pool, const int *cell, long volume) {
    for (long i = 0; i < kh_cell_size(subdivision); i++)
        KH_PUSH(pool, subdivision->cells, subdivision->entry_count, cell[i]);
    KH_PUSH(pool, subdivision->volumes, subdivision->cell_count, volume);
    subdivision->volume += (double)volume;
}

static kh_status facets_of(kh_facets *facets, kh_pool *pool, kh_support support, long n, kh_budget *budget) {
    kh_subdivision unused;
    kh_random random = kh_random_stream(0, 0);
    return kh_triangulate(&unused, facets, pool, support, n, (kh_enumeration){&random, budget, INFINITY});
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

long kh_lattice_index(const kh_support *supports, long count, long n) {
    KH_SCRATCH(scratch);
    fmpz_mat_struct *rows = kh_new_integer_matrix(scratch, n + 1, n),
                    *reduced = kh_new_integer_matrix(scratch, n + 1, n);
    for (const kh_support *support = supports; support < supports + count; support++)
        for (long i = 1; i < support->count; i++) {
            for (long j = 0; j < n; j++)
                fmpz_set_si(fmpz_mat_entry(rows, n, j), support->points[i * n + j] - support->points[j]);
            fmpz_mat_hnf_xgcd(reduced, rows);
            fmpz_mat_swap(rows, reduced);
        }
    long index = 1;
    for (long j = 0; j < n; j++)
        index *= fmpz_get_si(fmpz_mat_entry(rows, j, j));
    return index;
}
