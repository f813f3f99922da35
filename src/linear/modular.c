#include "linear/modular.h"

#include <cblas.h>

#undef I

enum { BASE_ROWS = 12, MIN_DEPTH = 64 };

kh_residues kh_residues_new(kh_pool *pool, long rows, long columns) {
    return kh_residues_view(rows, columns, KH_NEW(pool, ulong, rows * columns));
}

kh_residues kh_residues_columns(kh_pool *pool, kh_residues matrix, const long *columns, long count) {
    kh_residues out = kh_residues_new(pool, matrix.rows, count);
    for (long i = 0; i < matrix.rows; i++)
        for (long j = 0; j < count; j++)
            kh_row(out, i)[j] = kh_row(matrix, i)[columns[j]];
    return out;
}

kh_residues kh_residues_transposed(kh_pool *pool, kh_residues matrix) {
    kh_residues out = kh_residues_new(pool, matrix.columns, matrix.rows);
    for (long i = 0; i < matrix.rows; i++)
        for (long j = 0; j < matrix.columns; j++)
            kh_row(out, j)[i] = kh_row(matrix, i)[j];
    return out;
}

/* How many products of centred residues a double can add up exactly, with room for a residue. */
static long exact_depth(nmod_t mod) {
    double half = (double)mod.n / 2 + 1;
    return (long)fmin(0x1.fp52 / (half * half), 1 << 20);
}

double kh_residues_cost(nmod_t mod) {
    return exact_depth(mod) >= MIN_DEPTH ? 0.05 : 0.8;
}

#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

/* A whole number below 2^51 sits in the low bits of its sum with this one. That converts without a branch. */
static const double SHIFT = 0x1.8p52;

typedef union {
    double real;
    int64_t bits;
} shifted;

VECTORISED static void centre(double *restrict out, const ulong *restrict residues, long count, long p) {
    for (long i = 0; i < count; i++) {
        long value = (long)residues[i];
        out[i] = (shifted){.bits = (shifted){SHIFT}.bits + value - (value > p / 2 ? p : 0)}.real - SHIFT;
    }
}

VECTORISED static void reduce(double *restrict sums, ulong *restrict residues, long count, long p) {
    double modulus = (double)p, inverse = 1 / modulus;
    for (long i = 0; i < count; i++) {
        sums[i] -= modulus * (sums[i] * inverse + SHIFT - SHIFT);
        long value = (shifted){sums[i] + SHIFT}.bits - (shifted){SHIFT}.bits;
        residues[i] = value + (value < 0 ? p : 0);
    }
}

kh_residues kh_residues_prepare(kh_pool *pool, kh_residues matrix, nmod_t mod) {
    if (matrix.centred || exact_depth(mod) < MIN_DEPTH)
        return matrix;
    double *values = kh_pool_raw(pool, matrix.rows * matrix.columns, sizeof *values);
    centre(values, matrix.data, matrix.rows * matrix.columns, (long)mod.n);
    matrix.centred = values;
    return matrix;
}

kh_residues kh_residues_factor(kh_pool *pool, kh_residues matrix, const long *rows, long count, nmod_t mod) {
    long width = matrix.columns;
    bool in_doubles = exact_depth(mod) >= MIN_DEPTH;
    void *entries = kh_pool_raw(pool, count * width, in_doubles ? sizeof(double) : sizeof(ulong));
    for (long i = 0; i < count; i++)
        if (in_doubles)
            centre((double *)entries + i * width, kh_row(matrix, rows[i]), width, (long)mod.n);
        else
            _nmod_vec_set((ulong *)entries + i * width, kh_row(matrix, rows[i]), width);
    return (kh_residues){count, width, in_doubles ? NULL : entries, in_doubles ? entries : NULL};
}

void kh_residues_read_row(ulong *out, kh_residues factor, long row, nmod_t mod) {
    for (long j = 0; j < factor.columns; j++) {
        long value = factor.data ? (long)kh_row(factor, row)[j] : (long)factor.centred[row * factor.columns + j];
        out[j] = value + (value < 0 ? mod.n : 0);
    }
}

long kh_unit_index(const ulong *row, long count) {
    long first = 0;
    while (first < count && !row[first])
        first++;
    return first < count && row[first] == 1 && _nmod_vec_is_zero(row + first + 1, count - first - 1) ? first : -1;
}

static void add_product_in_doubles(kh_residues out, int sign, kh_residues a, kh_residues b, nmod_t mod) {
    KH_SCRATCH(scratch);
    const double *left = kh_residues_prepare(scratch, a, mod).centred,
                 *right = kh_residues_prepare(scratch, b, mod).centred;
    long size = out.rows * out.columns, depth = exact_depth(mod);
    double *sums = kh_pool_raw(scratch, size, sizeof *sums);
    centre(sums, out.data, size, (long)mod.n);
    for (long first = 0; first < a.columns; first += depth) {
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, (int)out.rows, (int)out.columns,
                    (int)KH_MIN(depth, a.columns - first), sign, left + first, (int)a.columns,
                    right + first * b.columns, (int)b.columns, 1, sums, (int)out.columns);
        reduce(sums, out.data, size, (long)mod.n);
    }
}

static nmod_mat_struct as_flint(kh_pool *pool, kh_residues matrix, nmod_t mod) {
    return kh_nmod_mat_view(matrix.data, matrix.rows, matrix.columns, mod, KH_NEW(pool, ulong *, matrix.rows));
}

void kh_residues_add_product(kh_residues out, int sign, kh_residues a, kh_residues b, nmod_t mod) {
    KH_SCRATCH(scratch);
    if (!out.rows || !out.columns || !a.columns)
        return;
    if (exact_depth(mod) >= MIN_DEPTH) {
        add_product_in_doubles(out, sign, a, b, mod);
    } else if (a.columns < 4) {
        for (long i = 0; i < a.rows * a.columns; i++)
            if (a.data[i])
                _nmod_vec_scalar_addmul_nmod(kh_row(out, i / a.columns), kh_row(b, i % a.columns), b.columns,
                                             sign > 0 ? a.data[i] : mod.n - a.data[i], mod);
    } else {
        nmod_mat_struct sum = as_flint(scratch, out, mod), left = as_flint(scratch, a, mod),
                        right = as_flint(scratch, b, mod);
        nmod_mat_struct *product = kh_new_residue_matrix(scratch, out.rows, out.columns, mod.n);
        nmod_mat_mul(product, &left, &right);
        (sign > 0 ? nmod_mat_add : nmod_mat_sub)(&sum, &sum, product);
    }
}

kh_residues kh_residues_product(kh_pool *pool, kh_residues a, kh_residues b, nmod_t mod) {
    kh_residues out = kh_residues_new(pool, a.rows, b.columns);
    kh_residues_add_product(out, 1, a, b, mod);
    return out;
}

kh_echelon kh_echelon_new(kh_pool *pool, long columns, nmod_t mod) {
    kh_echelon echelon = {
        {kh_pool_child(pool), kh_pool_child(pool)}, mod, NULL, NULL, kh_residues_view(0, columns, NULL)};
    echelon.free = KH_NEW(echelon.pools[0], long, columns);
    for (long j = 0; j < columns; j++)
        echelon.free[j] = j;
    return echelon;
}

/* Gauss-Jordan elimination on a few rows, which are overwritten. */
static void eliminate(kh_echelon *echelon, kh_residues rows) {
    kh_pool *pool = echelon->pools[0];
    nmod_t mod = echelon->mod;
    long rank = 0, free_count = 0;
    echelon->pivots = KH_NEW(pool, long, rows.rows);
    for (long column = 0; column < rows.columns; column++) {
        long row = rank, length = rows.columns - column;
        while (row < rows.rows && !kh_row(rows, row)[column])
            row++;
        if (row == rows.rows) {
            echelon->free[free_count++] = column;
            continue;
        }
        ulong *pivot = kh_row(rows, rank) + column;
        if (row > rank)
            _nmod_vec_swap(pivot, kh_row(rows, row) + column, length);
        _nmod_vec_scalar_mul_nmod(pivot, pivot, length, nmod_inv(*pivot, mod), mod);
        for (ulong *other = rows.data + column; other < kh_row(rows, rows.rows); other += rows.columns)
            if (other != pivot && *other)
                _nmod_vec_scalar_addmul_nmod(other, pivot, length, mod.n - *other, mod);
        echelon->pivots[rank++] = column;
    }
    echelon->rest = kh_residues_columns(pool, kh_residues_rows(rows, 0, rank), echelon->free, free_count);
}

/* Takes in the echelon form of new rows, which are in the free columns. */
static void merge(kh_echelon *echelon, const kh_echelon *fresh) {
    kh_pool *pool = echelon->pools[1];
    long rank = echelon->rest.rows, added = fresh->rest.rows, width = fresh->rest.columns;
    long *pivots = KH_NEW(pool, long, rank + added), *free = KH_NEW(pool, long, width);
    for (long i = 0; i < rank + added; i++)
        pivots[i] = i < rank ? echelon->pivots[i] : echelon->free[fresh->pivots[i - rank]];
    for (long j = 0; j < width; j++)
        free[j] = echelon->free[fresh->free[j]];
    kh_residues rest = kh_residues_view(rank + added, width, kh_pool_raw(pool, (rank + added) * width, sizeof(ulong)));
    for (long i = 0; i < rank; i++)
        for (long j = 0; j < width; j++)
            kh_row(rest, i)[j] = kh_row(echelon->rest, i)[fresh->free[j]];
    memcpy(kh_row(rest, rank), fresh->rest.data, added * width * sizeof(ulong));
    kh_residues_add_product(kh_residues_rows(rest, 0, rank), -1,
                            kh_residues_columns(echelon->pools[0], echelon->rest, fresh->pivots, added), fresh->rest,
                            echelon->mod);
    kh_pool_clear(echelon->pools[0]);
    *echelon = (kh_echelon){{pool, echelon->pools[0]}, echelon->mod, pivots, free, rest};
}

long kh_echelon_add(kh_echelon *echelon, kh_residues rows) {
    KH_SCRATCH(scratch);
    long width = echelon->rest.columns;
    if (!width || !rows.rows)
        return 0;
    kh_residues reduced = kh_residues_columns(scratch, rows, echelon->free, width);
    kh_residues_add_product(reduced, -1, kh_residues_columns(scratch, rows, echelon->pivots, echelon->rest.rows),
                            echelon->rest, echelon->mod);
    if (_nmod_vec_is_zero(reduced.data, reduced.rows * width))
        return 0;
    kh_echelon fresh = kh_echelon_new(scratch, width, echelon->mod);
    if (rows.rows <= BASE_ROWS) {
        eliminate(&fresh, reduced);
    } else {
        kh_echelon_add(&fresh, kh_residues_rows(reduced, 0, rows.rows / 2));
        kh_echelon_add(&fresh, kh_residues_rows(reduced, rows.rows / 2, rows.rows - rows.rows / 2));
    }
    merge(echelon, &fresh);
    return fresh.rest.rows;
}

kh_residues kh_echelon_kernel(kh_pool *pool, const kh_echelon *echelon) {
    long rank = echelon->rest.rows, nullity = echelon->rest.columns;
    kh_residues kernel = kh_residues_new(pool, rank + nullity, nullity);
    for (long i = 0; i < rank; i++)
        _nmod_vec_neg(kh_row(kernel, echelon->pivots[i]), kh_row(echelon->rest, i), nullity, echelon->mod);
    for (long j = 0; j < nullity; j++)
        kh_row(kernel, echelon->free[j])[j] = 1;
    return kernel;
}

bool kh_residues_solve(kh_residues *out, kh_pool *pool, kh_residues a, kh_residues b, nmod_t mod) {
    KH_SCRATCH(scratch);
    long n = a.rows;
    kh_residues both = kh_residues_new(scratch, n, n + b.columns);
    for (long i = 0; i < n; i++) {
        _nmod_vec_set(kh_row(both, i), kh_row(a, i), n);
        _nmod_vec_set(kh_row(both, i) + n, kh_row(b, i), b.columns);
    }
    kh_echelon echelon = kh_echelon_new(scratch, both.columns, mod);
    if (kh_echelon_add(&echelon, both) < n || echelon.free[0] < n)
        return false;
    *out = kh_residues_new(pool, n, b.columns);
    for (long i = 0; i < n; i++)
        _nmod_vec_set(kh_row(*out, echelon.pivots[i]), kh_row(echelon.rest, i), b.columns);
    return true;
}

void kh_residues_charpoly(nmod_poly_t out, kh_residues matrix) {
    KH_SCRATCH(scratch);
    nmod_mat_struct view = as_flint(scratch, matrix, out->mod);
    nmod_mat_charpoly(out, &view);
}
