/* The Plücker relations. */
#include "space/grassmannian.h"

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
