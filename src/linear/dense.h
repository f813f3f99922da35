/* Real and complex matrices on LAPACK, stored by rows. They run on one thread, so that their rounding does not depend
 * on the number of threads. */
#ifndef KH_LINEAR_DENSE_H
#define KH_LINEAR_DENSE_H

#include "base/pool.h"

typedef struct {
    long rows, columns;
    bool is_complex;
    double *data;
} kh_dense;

kh_dense kh_dense_new(kh_pool *pool, long rows, long columns, bool is_complex);

/* Some of the rows, in the same memory. */
kh_dense kh_dense_rows(kh_dense matrix, long first, long count);

/* The same entries in the same memory, cut into another number of rows. */
kh_dense kh_dense_reshaped(kh_dense matrix, long rows);

static inline kh_complex kh_dense_get(kh_dense matrix, long row, long column) {
    long at = row * matrix.columns + column;
    return matrix.is_complex ? KH_COMPLEX(matrix.data[2 * at], matrix.data[2 * at + 1]) : matrix.data[at];
}

static inline void kh_dense_set(kh_dense matrix, long row, long column, kh_complex value) {
    long at = row * matrix.columns + column;
    matrix.data[matrix.is_complex ? 2 * at : at] = creal(value);
    if (matrix.is_complex)
        matrix.data[2 * at + 1] = cimag(value);
}

/* out = a b, or with `adjoint` the conjugate transpose of a, times b. */
void kh_dense_multiply(kh_dense out, kh_dense a, kh_dense b, bool adjoint);

kh_dense kh_dense_product(kh_pool *pool, kh_dense a, kh_dense b);

void kh_dense_add(kh_dense sum, double factor, kh_dense term);

/* Adds adjoint(rows) rows to the upper triangle. */
void kh_dense_add_gram(kh_dense gram, kh_dense rows);

/* Frobenius's. */
double kh_dense_norm(kh_dense matrix);

/* The pseudo-inverse, by the normal equations. False if the columns seem to be dependent. */
bool kh_dense_left_inverse(kh_dense *inverse, kh_pool *pool, kh_dense matrix);

/* Keeps the span of the columns. The error grows with the square of their condition number, so a second pass may gain.
 */
bool kh_dense_orthonormalise(kh_dense matrix);

/* Orthonormal columns: the right singular vectors of the `nullity` least singular values, or if that is -1 of those
 * below the tolerance. False if an entry is not finite, or the decomposition does not converge. */
bool kh_dense_kernel(kh_dense *kernel, kh_pool *pool, kh_dense matrix, long nullity, double tolerance);

/* The same for a positive semidefinite matrix, which is overwritten, by a pivoted Cholesky factorisation. False if its
 * rank seems to be lower. */
bool kh_dense_gram_kernel(kh_dense *kernel, kh_pool *pool, kh_dense gram, long nullity);

/* The right eigenvectors of inverse(b) a, as complex columns. Both are overwritten. False on a failure. */
bool kh_dense_eigenvectors(kh_dense *vectors, kh_pool *pool, kh_dense a, kh_dense b);

kh_dense kh_dense_complex(kh_pool *pool, kh_dense matrix);

/* Sets the number of threads of the BLAS calls that this thread makes, and returns the number before. */
int kh_blas_threads(int threads);

#endif
