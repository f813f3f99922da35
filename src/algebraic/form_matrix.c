#include "algebraic/form_matrix.h"

#include "algebraic/recurrence.h"
#include "groebner/kernel.h"

/* Under a symmetry, a variable takes few values. Its sequence is given up once a recurrence predicts this many terms.
 */
enum { PREDICTED_TERMS = 16 };
/* A thread takes this many rows at a time, in a matrix of at least THREADED_ENTRIES. */
enum { ROWS_PER_TASK = 64, THREADED_ENTRIES = 1 << 21 };
/* For budgets: a product in the dense rows, and the univariate work for each point and variable. */
static const double PRODUCT_COST = 0.15, POINT_COST = 300;

long kh_sole_variable(const long *form, long count) {
    long variable = -1;
    for (long j = 0; j < count; j++) {
        if (form[j] && (form[j] != 1 || variable >= 0))
            return -1;
        variable = form[j] ? j : variable;
    }
    return variable;
}

kh_form_shape kh_form_shape_of(kh_pool *pool, const kh_table *standard, long variable, long count) {
    long size = standard->count, width = standard->width;
    kh_form_shape shape = {size,
                           (size + KH_MAX_ROW_LANES - 1) / KH_MAX_ROW_LANES * KH_MAX_ROW_LANES,
                           count,
                           0,
                           KH_NEW(pool, int, count *width),
                           KH_NEW(pool, int, size *width),
                           KH_NEW(pool, long, size)};
    for (long j = 0; j < count; j++)
        shape.variables[j * width + j] = 1;
    for (long i = 0; i < size; i++) {
        int *monomial = memcpy(shape.dense + shape.dense_count * width, kh_table_key(standard, i), width * sizeof(int));
        shape.sources[i] = -1;
        if (variable >= 0) {
            monomial[variable]++;
            shape.sources[i] = kh_table_find(standard, monomial);
            monomial[variable]--;
        }
        if (shape.sources[i] < 0)
            shape.sources[i] = shape.length + shape.dense_count++;
    }
    return shape;
}

double kh_form_work(const kh_form_shape *shape) {
    double size = (double)shape->size;
    return size * (2 * size * (1 + PRODUCT_COST * (double)shape->dense_count) +
                   (POINT_COST + size / 2) * (double)shape->variable_count);
}

typedef struct {
    const kh_row_kernel *kernel;
    kh_modulus modulus;
    long length;
    int threads;
} multiplier;

/* A pass that goes the other way than the last one starts with rows that are still in the cache. */
static void apply_share(uint32_t *out, const multiplier *how, const uint32_t *rows, long count, const uint32_t *vector,
                        bool backwards, long share, long shares) {
    long tasks = (count + ROWS_PER_TASK - 1) / ROWS_PER_TASK;
    for (long first = tasks * share / shares, last = tasks * (share + 1) / shares - 1, i = first; i <= last; i++) {
        long r = (backwards ? first + last - i : i) * ROWS_PER_TASK;
        how->kernel->apply(out + r, rows + r * how->length, KH_MIN(ROWS_PER_TASK, count - r), vector, how->length,
                           &how->modulus);
    }
}

static void apply(uint32_t *out, const multiplier *how, const uint32_t *rows, long count, const uint32_t *vector,
                  bool backwards) {
    if (how->threads == 1 || count * how->length < THREADED_ENTRIES) {
        apply_share(out, how, rows, count, vector, backwards, 0, 1);
        return;
    }
#pragma omp parallel for num_threads(how->threads)
    for (long t = 0; t < how->threads; t++)
        apply_share(out, how, rows, count, vector, backwards, t, how->threads);
}

/* Entry i of the vector is L(T^k times standard monomial i), of which the first is 1. */
bool kh_form_represent(kh_univariate *out, kh_pool *pool, const kh_form_shape *shape, const uint32_t *rows, nmod_t mod,
                       kh_simd simd, int threads) {
    KH_SCRATCH(scratch);
    long size = shape->size, length = shape->length, count = shape->variable_count;
    multiplier how = {kh_row_kernel_for(mod.n, simd), kh_modulus_of(mod), length, threads};
    kh_random random = kh_random_stream(mod.n, 2);
    kh_residues series = kh_residues_new(scratch, count + 1, 2 * size);
    uint32_t *vector = KH_NEW(scratch, uint32_t, length + size), *next = KH_NEW(scratch, uint32_t, size),
             *values = KH_NEW(scratch, uint32_t, count);
    for (long i = 0; i < size; i++)
        vector[i] = (uint32_t)kh_random_below(&random, mod.n);
    for (long k = 0, check = 4L * PREDICTED_TERMS; k < 2 * size; k++) {
        if (k == check && 4 * k < size) {
            if (2 * kh_recurrence_degree(series.data, k, mod.n) + PREDICTED_TERMS <= k)
                return false;
            check *= 2;
        }
        series.data[k] = vector[0];
        if (k < size)
            apply(values, &how, rows, count, vector, false);
        for (long j = 0; k < size && j < count; j++)
            kh_row(series, j + 1)[k] = values[j];
        apply(vector + length, &how, rows + count * length, shape->dense_count, vector, k % 2);
        for (long i = 0; i < size; i++)
            next[i] = vector[shape->sources[i]];
        memcpy(vector, next, size * sizeof *vector);
    }
    return kh_univariate_from_series(out, pool, series, how.kernel, &how.modulus);
}
