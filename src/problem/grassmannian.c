/* The Plücker embedding. */
#include "problem/grassmannian.h"

kh_polys kh_polynomial_minors(kh_pool *pool, kh_poly *const *matrix, long rows, long columns) {
    KH_SCRATCH(scratch);
    const kh_ring *ring = matrix[0]->ring;
    kh_subsets subsets = kh_subsets_new(scratch, rows, columns);
    kh_polys minors = {0}, smaller = {0};
    if (rows > 1)
        smaller = kh_polynomial_minors(scratch, matrix + columns, rows - 1, columns);
    else
        kh_polys_push(scratch, &smaller, kh_poly_integer(scratch, ring, 1));
    kh_poly *product = kh_poly_new(scratch, ring);
    for (long i = 0; i < subsets.count; i++) {
        const int *members = subsets.members + i * rows;
        kh_poly *minor = kh_poly_new(pool, ring);
        for (long j = 0; j < rows; j++) {
            if (kh_poly_is_zero(matrix[members[j]]))
                continue;
            kh_poly_mul(product, matrix[members[j]], smaller.at[kh_subset_index_without(members, rows, columns, j)]);
            (j % 2 ? kh_poly_sub : kh_poly_add)(minor, minor, product);
        }
        kh_polys_push(pool, &minors, minor);
    }
    return minors;
}

static kh_ring *pluecker_ring(kh_pool *pool, long k, long m) {
    KH_SCRATCH(scratch);
    kh_subsets subsets = kh_subsets_new(scratch, k, m);
    const char **names = KH_NEW(pool, const char *, subsets.count);
    for (long i = 0; i < subsets.count; i++) {
        kh_text *name = kh_text_new(pool);
        for (long j = 0; j < k; j++)
            kh_text_printf(name, "%s%d", !j ? "p" : m > 9 ? "_" : "", subsets.members[i * k + j] + 1);
        names[i] = name->data;
    }
    return kh_ring_new(pool, subsets.count, names);
}

kh_status kh_grassmannian_new(kh_problem **problem, kh_pool *pool, long k, long m, kh_place place, kh_error *error) {
    KH_SCRATCH(scratch);
    if (k < 1 || k >= m)
        return KH_FAIL(error, KH_INVALID, place, "a Grassmannian [k, m] needs 0 < k < m");
    /* Laplace's expansion passes through the minors of every size up to k. */
    if (k * (m - k) > KH_MAX_VARIABLES || kh_binomial(m, KH_MIN(k, m / 2)) > KH_MAX_COORDINATES)
        return KH_FAIL(error, KH_LIMIT, place,
                       "Gr(%ld,%ld) has %ld dimensions and %.3g minors of one size: past the limit of %ld and %ld", k,
                       m, k * (m - k), kh_binomial(m, KH_MIN(k, m / 2)), KH_MAX_VARIABLES, KH_MAX_COORDINATES);
    kh_ring *ring = kh_ring_new(pool, k * (m - k), NULL);
    kh_poly **matrix = KH_NEW(scratch, kh_poly *, k * m);
    for (long row = 0; row < k; row++)
        for (long column = 0; column < m; column++)
            matrix[row * m + column] = column < k ? kh_poly_integer(scratch, ring, row == column)
                                                  : kh_poly_variable(scratch, ring, row * (m - k) + column - k);
    *problem = kh_problem_new(pool, KH_GRASSMANNIAN, ring);
    (*problem)->k = k;
    (*problem)->m = m;
    (*problem)->coordinates = pluecker_ring(pool, k, m);
    kh_problem_add_block(*problem, kh_polynomial_minors(pool, matrix, k, m), NULL);
    return KH_OK;
}

bool kh_subset_precedes(const int *a, const int *b, long k) {
    for (long i = 0; i < k; i++)
        if (a[i] > b[i])
            return false;
    return true;
}

/* Garnir's relation for a pair that is out of order at `row`: alternate over b_0 ... b_row and a_row ... a_(k-1). It
 * rewrites p_a p_b in smaller products, so one for each incomparable pair generates the ideal (Sturmfels, Algorithms
 * in Invariant Theory, Theorem 3.1.7). */
static kh_poly *straightening(kh_pool *pool, const kh_problem *problem, const int *a, const int *b, long row) {
    KH_SCRATCH(scratch);
    long k = problem->k, width = problem->coordinates->size, count = 0;
    kh_subsets shuffles = kh_subsets_new(scratch, row + 1, k + 1);
    kh_terms terms = kh_terms_new(scratch, shuffles.count, width);
    int *left = KH_NEW(scratch, int, k), *right = KH_NEW(scratch, int, k);
    for (long s = 0; s < shuffles.count; s++) {
        memcpy(left, a, k * sizeof *left);
        memcpy(right, b, k * sizeof *right);
        long taken = 0, moves = 0;
        for (long j = 0; j <= k; j++) {
            int member = j <= row ? b[j] : a[j - 1];
            if (taken <= row && shuffles.members[s * (row + 1) + taken] == j) {
                moves += j - taken;
                right[taken++] = member;
            } else {
                left[row + j - taken] = member;
            }
        }
        long sign = (moves % 2 ? -1L : 1L) * kh_sort_with_sign(left, k) * kh_sort_with_sign(right, k);
        if (!sign)
            continue;
        terms.exponents[count * width + kh_subset_index(left, k, problem->m)]++;
        terms.exponents[count * width + kh_subset_index(right, k, problem->m)]++;
        kh_number_set_si(terms.coefficients + count++, sign);
    }
    terms.count = count;
    return kh_poly_from_terms(pool, problem->coordinates, &terms);
}

kh_polys kh_pluecker_relations(kh_pool *pool, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    long k = problem->k;
    kh_subsets subsets = kh_subsets_new(scratch, k, problem->m);
    kh_polys relations = {0};
    for (long i = 0; i < subsets.count; i++)
        for (long j = i + 1; j < subsets.count; j++) {
            const int *a = subsets.members + i * k, *b = subsets.members + j * k;
            long row = 0;
            while (row < k && a[row] <= b[row])
                row++;
            if (row < k)
                kh_polys_push(pool, &relations, straightening(pool, problem, a, b, row));
        }
    return relations;
}
