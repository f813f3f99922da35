/* Minors and ranks of exact matrices, stored by rows. */
#ifndef KH_POLY_MATRIX_H
#define KH_POLY_MATRIX_H

#include "poly/number.h"
#include "poly/poly.h"

/* The k-subsets of 0 ... m - 1 in lexicographic order, k numbers each. */
typedef struct {
    long k, m, count;
    int *members;
} kh_subsets;

kh_subsets kh_subsets_new(kh_pool *pool, long k, long m);

/* The position of an increasing list among the k-subsets of m. */
long kh_subset_index(const int *members, long k, long m);

/* The position, among the (k - 1)-subsets, of a subset less its member number `skip`. */
long kh_subset_index_without(const int *members, long k, long m, long skip);

/* Returns the sign of the permutation, or 0 if a member repeats. */
int kh_sort_with_sign(int *list, long count);

/* The position of a subset with one member replaced, and the sign of sorting that in. With the identity in the columns
 * of the subset, a matrix has that minor, times the sign, in row `place` and column `member`. */
int kh_subset_exchange(long *index, const int *members, long k, long m, long place, long member);

/* The maximal minors, in the order of kh_subsets. */
kh_number *kh_maximal_minors(kh_pool *pool, const kh_number *matrix, long rows, long columns);

/* Exact Gram-Schmidt on independent rows, which come out with lengths near 1. */
void kh_orthogonalise(kh_number *rows, long count, long m);

/* The rank over the Gaussian rationals, or modulo `prime` if that is not zero (-1 if an entry has no residue). */
long kh_matrix_rank(const kh_number *matrix, long rows, long columns, ulong prime);

/* The maximal minors of a matrix of polynomials, in the same order. */
kh_polys kh_polynomial_minors(kh_pool *pool, kh_poly *const *matrix, long rows, long columns);
/* Whether a_i <= b_i for all i. */
bool kh_subset_precedes(const int *a, const int *b, long k);

#endif
