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
