/* LAPACK stores by columns, so it sees the transpose of each matrix here, unless it is asked for rows. */
#include "linear/dense.h"

#include <cblas.h>
#include <lapacke.h>
#include <omp.h>

/* LAPACKE brings the macro I back. */
#undef I

/* OpenBLAS's OpenMP build follows this setting, which belongs to the calling thread. */
int kh_blas_threads(int threads) {
    int before = omp_get_max_threads();
    omp_set_num_threads(threads);
    return before;
}

static void restore_threads(const int *threads) {
    kh_blas_threads(*threads);
}

#define ON_ONE_THREAD __attribute__((cleanup(restore_threads), unused)) int threads_before = kh_blas_threads(1)

static lapack_complex_double *entries(kh_dense matrix) {
    return (lapack_complex_double *)matrix.data;
}

kh_dense kh_dense_new(kh_pool *pool, long rows, long columns, bool is_complex) {
    /* The spare row is for OpenBLAS 0.3.21, whose complex kernels read a little past the end. */
    return (kh_dense){rows, columns, is_complex, KH_NEW(pool, double, ((rows + 1) * (columns + 1)) << is_complex)};
}

kh_dense kh_dense_rows(kh_dense matrix, long first, long count) {
    return (kh_dense){count, matrix.columns, matrix.is_complex,
                      matrix.data + (first * matrix.columns << matrix.is_complex)};
}

kh_dense kh_dense_reshaped(kh_dense matrix, long rows) {
    return (kh_dense){rows, matrix.rows * matrix.columns / rows, matrix.is_complex, matrix.data};
}

kh_dense kh_dense_complex(kh_pool *pool, kh_dense matrix) {
    kh_dense copy = kh_dense_new(pool, matrix.rows, matrix.columns, true);
    for (long i = 0; i < matrix.rows * matrix.columns; i++)
        kh_dense_set(copy, 0, i, kh_dense_get(matrix, 0, i));
    return copy;
}

void kh_dense_multiply(kh_dense out, kh_dense a, kh_dense b, bool adjoint) {
    ON_ONE_THREAD;
    int rows = (int)out.rows, columns = (int)out.columns, inner = (int)b.rows;
    if (!rows || !columns || !inner)
        return;
    if (out.is_complex)
        cblas_zgemm(CblasRowMajor, adjoint ? CblasConjTrans : CblasNoTrans, CblasNoTrans, rows, columns, inner,
                    (double[]){1, 0}, a.data, (int)a.columns, b.data, columns, (double[]){0, 0}, out.data, columns);
    else
        cblas_dgemm(CblasRowMajor, adjoint ? CblasTrans : CblasNoTrans, CblasNoTrans, rows, columns, inner, 1, a.data,
                    (int)a.columns, b.data, columns, 0, out.data, columns);
}

kh_dense kh_dense_product(kh_pool *pool, kh_dense a, kh_dense b) {
    kh_dense out = kh_dense_new(pool, a.rows, b.columns, a.is_complex);
    kh_dense_multiply(out, a, b, false);
    return out;
}

static long real_count(kh_dense matrix) {
    return matrix.rows * matrix.columns << matrix.is_complex;
}

/* LAPACKE refuses NaN, but lets an infinity through, on which LAPACK may print an error or never converge. */
static bool is_finite(kh_dense matrix) {
    for (long i = 0; i < real_count(matrix); i++)
        if (!isfinite(matrix.data[i]))
            return false;
    return true;
}

void kh_dense_add(kh_dense sum, double factor, kh_dense term) {
    for (long i = 0; i < real_count(sum); i++)
        sum.data[i] += factor * term.data[i];
}

void kh_dense_add_gram(kh_dense gram, kh_dense rows) {
    ON_ONE_THREAD;
    int n = (int)gram.rows;
    if (!n || !rows.rows)
        return;
    if (gram.is_complex)
        cblas_zherk(CblasRowMajor, CblasUpper, CblasConjTrans, n, (int)rows.rows, 1, rows.data, n, 1, gram.data, n);
    else
        cblas_dsyrk(CblasRowMajor, CblasUpper, CblasTrans, n, (int)rows.rows, 1, rows.data, n, 1, gram.data, n);
}

double kh_dense_norm(kh_dense matrix) {
    double sum = 0;
    for (long i = 0; i < real_count(matrix); i++)
        sum += matrix.data[i] * matrix.data[i];
    return sqrt(sum);
}

bool kh_dense_left_inverse(kh_dense *inverse, kh_pool *pool, kh_dense matrix) {
    ON_ONE_THREAD;
    KH_SCRATCH(scratch);
    int n = (int)matrix.columns, rows = (int)matrix.rows;
    kh_dense gram = kh_dense_new(scratch, n, n, matrix.is_complex);
    kh_dense_add_gram(gram, matrix);
    *inverse = kh_dense_new(pool, n, rows, matrix.is_complex);
    for (long i = 0; i < n; i++)
        for (long j = 0; j < rows; j++)
            kh_dense_set(*inverse, i, j, conj(kh_dense_get(matrix, j, i)));
    return matrix.is_complex ? !LAPACKE_zposv(LAPACK_ROW_MAJOR, 'U', n, rows, entries(gram), n, entries(*inverse), rows)
                             : !LAPACKE_dposv(LAPACK_ROW_MAJOR, 'U', n, rows, gram.data, n, inverse->data, rows);
}

/* The right singular vectors are the conjugates of the left ones of the transpose. */
bool kh_dense_kernel(kh_dense *kernel, kh_pool *pool, kh_dense matrix, long nullity, double tolerance) {
    ON_ONE_THREAD;
    KH_SCRATCH(scratch);
    int n = (int)matrix.columns, rows = (int)KH_MAX(matrix.rows, n);
    kh_dense padded = kh_dense_new(scratch, rows, n, matrix.is_complex),
             vectors = kh_dense_new(scratch, n, n, matrix.is_complex);
    memcpy(padded.data, matrix.data, (matrix.rows * n << matrix.is_complex) * sizeof(double));
    double *values = KH_NEW(scratch, double, 2L * n);
    if (!is_finite(matrix))
        return false;
    if (n && (matrix.is_complex ? LAPACKE_zgesvd(LAPACK_COL_MAJOR, 'S', 'N', n, rows, entries(padded), n, values,
                                                 entries(vectors), n, NULL, 1, values + n)
                                : LAPACKE_dgesvd(LAPACK_COL_MAJOR, 'S', 'N', n, rows, padded.data, n, values,
                                                 vectors.data, n, NULL, 1, values + n)))
        return false;
    if (nullity < 0)
        for (nullity = 0; nullity < n && values[n - 1 - nullity] < tolerance;)
            nullity++;
    *kernel = kh_dense_new(pool, n, nullity, matrix.is_complex);
    for (long i = 0; i < n; i++)
        for (long k = 0; k < nullity; k++)
            kh_dense_set(*kernel, i, k, conj(kh_dense_get(vectors, n - 1 - k, i)));
    return true;
}

bool kh_dense_orthonormalise(kh_dense matrix) {
    ON_ONE_THREAD;
    KH_SCRATCH(scratch);
    int n = (int)matrix.columns, rows = (int)matrix.rows;
    kh_dense factor = kh_dense_new(scratch, n, n, matrix.is_complex);
    if (!n)
        return true;
    kh_dense_add_gram(factor, matrix);
    if (matrix.is_complex ? LAPACKE_zpotrf(LAPACK_COL_MAJOR, 'L', n, entries(factor), n)
                          : LAPACKE_dpotrf(LAPACK_COL_MAJOR, 'L', n, factor.data, n))
        return false;
    if (matrix.is_complex)
        cblas_ztrsm(CblasRowMajor, CblasRight, CblasUpper, CblasNoTrans, CblasNonUnit, rows, n, (double[]){1, 0},
                    factor.data, n, matrix.data, n);
    else
        cblas_dtrsm(CblasRowMajor, CblasRight, CblasUpper, CblasNoTrans, CblasNonUnit, rows, n, 1, factor.data, n,
                    matrix.data, n);
    return true;
}

/* LAPACK's lower factor of the transpose is, by rows, an upper factor U of the matrix. With U = [A B] in the first
 * `rank` rows, the kernel is [-inverse(A) B; I], in the order of the pivots. */
bool kh_dense_gram_kernel(kh_dense *kernel, kh_pool *pool, kh_dense gram, long nullity) {
    ON_ONE_THREAD;
    KH_SCRATCH(scratch);
    int n = (int)gram.rows, rank = n - (int)nullity, found = 0, *pivots = KH_NEW(scratch, int, n);
    *kernel = kh_dense_new(pool, n, nullity, gram.is_complex);
    if (!nullity)
        return true;
    for (int i = 0; i < n; i++)
        pivots[i] = i + 1;
    /* A positive status only says that the rank is not full. */
    int status = !rank             ? 0
                 : gram.is_complex ? LAPACKE_zpstrf(LAPACK_COL_MAJOR, 'L', n, entries(gram), n, pivots, &found, 1e-15)
                                   : LAPACKE_dpstrf(LAPACK_COL_MAJOR, 'L', n, gram.data, n, pivots, &found, 1e-15);
    if (status < 0 || found < rank)
        return false;
    if (gram.is_complex)
        cblas_ztrsm(CblasRowMajor, CblasLeft, CblasUpper, CblasNoTrans, CblasNonUnit, rank, (int)nullity,
                    (double[]){-1, 0}, gram.data, n, gram.data + 2L * rank, n);
    else
        cblas_dtrsm(CblasRowMajor, CblasLeft, CblasUpper, CblasNoTrans, CblasNonUnit, rank, (int)nullity, -1, gram.data,
                    n, gram.data + rank, n);
    for (long i = 0; i < n; i++)
        for (long k = 0; k < nullity; k++)
            kh_dense_set(*kernel, pivots[i] - 1, k, i < rank ? kh_dense_get(gram, i, rank + k) : i == rank + k);
    for (int pass = 0; pass < 2; pass++)
        if (!kh_dense_orthonormalise(*kernel))
            return false;
    return true;
}

bool kh_dense_eigenvectors(kh_dense *vectors, kh_pool *pool, kh_dense a, kh_dense b) {
    ON_ONE_THREAD;
    KH_SCRATCH(scratch);
    int n = (int)a.rows, *pivots = KH_NEW(scratch, int, n);
    kh_dense values = kh_dense_new(scratch, 2, n, a.is_complex), found = kh_dense_new(scratch, n, n, a.is_complex);
    *vectors = kh_dense_new(pool, n, n, true);
    if (a.is_complex)
        return !LAPACKE_zgesv(LAPACK_ROW_MAJOR, n, n, entries(b), n, pivots, entries(a), n) && is_finite(a) &&
               !LAPACKE_zgeev(LAPACK_ROW_MAJOR, 'N', 'V', n, entries(a), n, entries(values), NULL, n, entries(*vectors),
                              n);
    if (LAPACKE_dgesv(LAPACK_ROW_MAJOR, n, n, b.data, n, pivots, a.data, n) || !is_finite(a) ||
        LAPACKE_dgeev(LAPACK_ROW_MAJOR, 'N', 'V', n, a.data, n, values.data, values.data + n, NULL, n, found.data, n))
        return false;
    /* A conjugate pair shares two columns: the real part, then the imaginary part of the first. */
    for (long i = 0; i < n; i++)
        for (long k = 0; k < n; k++) {
            const double *entry = found.data + i * n + k, side = values.data[n + k];
            kh_dense_set(*vectors, i, k,
                         side == 0  ? entry[0]
                         : side > 0 ? KH_COMPLEX(entry[0], entry[1])
                                    : KH_COMPLEX(entry[-1], -entry[0]));
        }
    return true;
}
