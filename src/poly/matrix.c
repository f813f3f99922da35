#include "poly/matrix.h"

#include "poly/poly.h"

kh_subsets kh_subsets_new(kh_pool *pool, long k, long m) {
    kh_subsets subsets = {.k = k, .m = m, .count = lround(kh_binomial(m, k))};
    subsets.members = KH_NEW(pool, int, subsets.count *k);
    for (long j = 0; j < k && subsets.count; j++)
        subsets.members[j] = (int)j;
    for (long i = 1; i < subsets.count; i++) {
        int *next = memcpy(subsets.members + i * k, subsets.members + (i - 1) * k, k * sizeof *next);
        long j = k - 1;
        while (next[j] == m - k + j)
            j--;
        for (next[j++]++; j < k; j++)
            next[j] = next[j - 1] + 1;
    }
    return subsets;
}

long kh_subset_index_without(const int *members, long k, long m, long skip) {
    long left = k - (skip >= 0);
    double index = kh_binomial(m, left) - 1;
    for (long j = 0; j < k; j++)
        if (j != skip)
            index -= kh_binomial(m - 1 - members[j], left--);
    return lround(index);
}

int kh_sort_with_sign(int *list, long count) {
    int sign = 1;
    for (long i = 1; i < count; i++)
        for (long j = i; j > 0 && list[j - 1] >= list[j]; j--) {
            if (list[j - 1] == list[j])
                return 0;
            int larger = list[j - 1];
            list[j - 1] = list[j];
            list[j] = larger;
            sign = -sign;
        }
    return sign;
}

int kh_subset_exchange(long *index, const int *members, long k, long m, long place, long member) {
    KH_SCRATCH(scratch);
    int *exchanged = KH_COPY(scratch, int, members, k);
    exchanged[place] = (int)member;
    int sign = kh_sort_with_sign(exchanged, k);
    *index = sign ? kh_subset_index(exchanged, k, m) : 0;
    return sign;
}

long kh_subset_index(const int *members, long k, long m) {
    return kh_subset_index_without(members, k, m, -1);
}

static kh_number *laplace_minors(kh_pool *pool, const kh_number *matrix, long rows, long columns) {
    KH_SCRATCH(scratch);
    kh_subsets subsets = kh_subsets_new(scratch, rows, columns);
    kh_number *minors = kh_new_numbers(pool, subsets.count);
    if (rows == 0) {
        kh_number_set_si(minors, 1);
        return minors;
    }
    const kh_number *smaller = laplace_minors(scratch, matrix + columns, rows - 1, columns);
    for (long i = 0; i < subsets.count; i++) {
        const int *members = subsets.members + i * rows;
        for (long j = 0; j < rows; j++)
            kh_number_addmul(minors + i, j % 2 ? -1 : 1, matrix + members[j],
                             smaller + kh_subset_index_without(members, rows, columns, j));
    }
    return minors;
}

/* Gaussian elimination in place. Returns the rank, and the product of the pivots. It adds rows, and swaps none. */
static long eliminate(kh_number *determinant, kh_number *matrix, long rows, long columns) {
    KH_SCRATCH(scratch);
    kh_number *inverse = kh_new_numbers(scratch, 2), *factor = inverse + 1;
    kh_number_set_si(determinant, 1);
    long rank = 0;
    for (long column = 0; column < columns && rank < rows; column++) {
        long row = rank;
        while (row < rows && kh_number_is_zero(matrix + row * columns + column))
            row++;
        if (row == rows)
            continue;
        kh_number *pivot = matrix + rank * columns;
        for (long j = 0; row != rank && j < columns; j++)
            kh_number_add(pivot + j, pivot + j, matrix + row * columns + j);
        kh_number_mul(determinant, determinant, pivot + column);
        kh_number_inv(inverse, pivot + column);
        for (row = ++rank; row < rows; row++) {
            kh_number_mul(factor, matrix + row * columns + column, inverse);
            for (long j = column; j < columns; j++)
                kh_number_addmul(matrix + row * columns + j, -1, factor, pivot + j);
        }
    }
    return rank;
}

kh_number *kh_maximal_minors(kh_pool *pool, const kh_number *matrix, long rows, long columns) {
    /* Laplace's expansion passes through the minors of every smaller size, which a nearly square matrix has many of. */
    if (kh_binomial(columns, KH_MIN(rows, columns / 2)) <= (double)(rows * rows) * kh_binomial(columns, rows))
        return laplace_minors(pool, matrix, rows, columns);
    KH_SCRATCH(scratch);
    kh_subsets subsets = kh_subsets_new(scratch, rows, columns);
    kh_number *minors = kh_new_numbers(pool, subsets.count), *square = kh_new_numbers(scratch, rows * rows);
    for (long i = 0; i < subsets.count; i++) {
        for (long e = 0; e < rows * rows; e++)
            kh_number_set(square + e, matrix + e / rows * columns + subsets.members[i * rows + e % rows]);
        if (eliminate(minors + i, square, rows, rows) < rows)
            kh_number_set_si(minors + i, 0);
    }
    return minors;
}

static long rank_modulo(const kh_number *matrix, long rows, long columns, ulong p) {
    KH_SCRATCH(scratch);
    kh_prime prime = kh_prime_of(p);
    nmod_mat_struct *residues = kh_new_residue_matrix(scratch, rows, columns, p);
    for (long i = 0; i < rows * columns; i++)
        if (!kh_number_reduce(&nmod_mat_entry(residues, i / columns, i % columns), matrix + i, &prime))
            return -1;
    return nmod_mat_rank(residues);
}

long kh_matrix_rank(const kh_number *matrix, long rows, long columns, ulong prime) {
    if (prime)
        return rank_modulo(matrix, rows, columns, prime);
    /* The rank can only fall modulo a prime, so a full rank there is a proof. */
    if (rank_modulo(matrix, rows, columns, 1000000009) == KH_MIN(rows, columns))
        return KH_MIN(rows, columns);
    KH_SCRATCH(scratch);
    kh_number *copy = kh_new_numbers(scratch, rows * columns);
    for (long i = 0; i < rows * columns; i++)
        kh_number_set(copy + i, matrix + i);
    return eliminate(kh_new_numbers(scratch, 1), copy, rows, columns);
}

static void hermitian_product(kh_number *out, const kh_number *a, const kh_number *b, long count) {
    kh_number_set_si(out, 0);
    for (long j = 0; j < count; j++) {
        fmpq_addmul(out->re, a[j].re, b[j].re);
        fmpq_addmul(out->re, a[j].im, b[j].im);
        fmpq_addmul(out->im, a[j].im, b[j].re);
        fmpq_submul(out->im, a[j].re, b[j].im);
    }
}

void kh_orthogonalise(kh_number *rows, long count, long m) {
    KH_SCRATCH(scratch);
    kh_number *factor = kh_new_numbers(scratch, 1), *inverse_norms = kh_new_numbers(scratch, count);
    for (long i = 0; i < count; i++) {
        kh_number *row = rows + i * m;
        for (long earlier = 0; earlier < i; earlier++) {
            hermitian_product(factor, row, rows + earlier * m, m);
            kh_number_mul(factor, factor, inverse_norms + earlier);
            for (long j = 0; j < m; j++)
                kh_number_addmul(row + j, -1, factor, rows + earlier * m + j);
        }
        hermitian_product(factor, row, row, m);
        long shift = ((long)fmpz_bits(fmpq_denref(factor->re)) - (long)fmpz_bits(fmpq_numref(factor->re))) / 2;
        for (long j = 0; j < m; j++)
            kh_number_mul_2exp(row + j, row + j, shift);
        kh_number_mul_2exp(factor, factor, 2 * shift);
        kh_number_inv(inverse_norms + i, factor);
    }
}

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

bool kh_subset_precedes(const int *a, const int *b, long k) {
    for (long i = 0; i < k; i++)
        if (a[i] > b[i])
            return false;
    return true;
}
