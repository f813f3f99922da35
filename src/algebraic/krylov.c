#include "algebraic/krylov.h"

#include "groebner/kernel.h"

/* After this many random forms, there is all but surely a point that no form generates, or the field is tiny. */
enum { RANDOM_FORMS = 2 };

/* Under a symmetry, a variable takes few values. Its sequence is given up once a recurrence predicts this many terms.
 */
enum { PREDICTED_TERMS = 16 };

/* A thread takes this many rows at a time, in a matrix of at least THREADED_ENTRIES. */
enum { ROWS_PER_TASK = 64, THREADED_ENTRIES = 1 << 21 };

/* For budgets: a product in the dense rows, and the univariate work for each point and variable. */
static const double PRODUCT_COST = 0.15, POINT_COST = 2000;

/* Elements of the quotient, in the standard monomials. The rows are padded with zeros, as the kernel wants. */
typedef struct {
    long count, length;
    uint32_t *entries;
} dense_rows;

/* A row is either the standard monomial `source`, or dense row `source` less the padded dimension. */
typedef struct {
    dense_rows dense;
    long *sources;
} form_matrix;

typedef struct {
    kh_ideal *ideal;
    const kh_table *standard;
    long count;
    dense_rows variables;
    kh_random random;
    kh_budget *budget;
} krylov;

static void write_row(void *user, long row, const kh_mod_poly *form) {
    const dense_rows *rows = user;
    for (long t = 0; t < form->length; t++)
        rows->entries[row * rows->length + form->monomials[t]] = (uint32_t)form->coefficients[t];
}

static kh_status multiples_of(dense_rows *rows, kh_pool *pool, const krylov *state, const kh_mod_poly *f,
                              const int *monomials, long count) {
    long length = (state->standard->count + KH_MAX_ROW_LANES - 1) / KH_MAX_ROW_LANES * KH_MAX_ROW_LANES;
    *rows = (dense_rows){count, length, KH_NEW(pool, uint32_t, count * length)};
    return kh_normal_forms(state->ideal, state->standard, f, monomials, count, write_row, rows, state->budget);
}

/* The exponents of the variables, one after another. */
static int *variables_of(kh_pool *pool, const krylov *state) {
    long width = state->ideal->variables;
    int *exponents = KH_NEW(pool, int, state->count *width);
    for (long j = 0; j < state->count; j++)
        exponents[j * width + j] = 1;
    return exponents;
}

static kh_mod_poly polynomial_of(kh_pool *pool, const krylov *state, const long *form) {
    kh_ideal *ideal = state->ideal;
    const int *variables = variables_of(pool, state);
    kh_mod_poly f = {0, KH_NEW(pool, int, state->count), KH_NEW(pool, ulong, state->count)};
    for (long j = 0; j < state->count; j++) {
        f.monomials[f.length] = (int)kh_table_add(ideal->monomials, variables + j * ideal->variables);
        f.coefficients[f.length] = kh_residue_of(form[j], ideal->prime.mod);
        f.length += f.coefficients[f.length] != 0;
    }
    return f;
}

static kh_status matrix_of(form_matrix *matrix, kh_pool *pool, const krylov *state, const kh_mod_poly *f) {
    long size = state->standard->count, width = state->standard->width, dense = 0;
    int *product = KH_NEW(pool, int, width), *monomials = KH_NEW(pool, int, size *width);
    bool is_variable = f->length == 1 && f->coefficients[0] == 1;
    matrix->sources = KH_NEW(pool, long, size);
    for (long i = 0; i < size; i++) {
        const int *monomial = kh_table_key(state->standard, i);
        for (long j = 0; j < width; j++)
            product[j] = monomial[j] + kh_table_key(state->ideal->monomials, f->monomials[0])[j];
        matrix->sources[i] = is_variable ? kh_table_find(state->standard, product) : -1;
        if (matrix->sources[i] >= 0)
            continue;
        memcpy(monomials + dense * width, monomial, width * sizeof *monomial);
        matrix->sources[i] = state->variables.length + dense++;
    }
    if (!kh_budget_spend(state->budget, (double)size * (2 * (double)size * (1 + PRODUCT_COST * (double)dense) +
                                                        POINT_COST * (double)state->count)))
        return KH_GAVE_UP;
    return multiples_of(&matrix->dense, pool, state, f, monomials, dense);
}

/* A pass that goes the other way than the last one starts with rows that are still in the cache. */
static void apply(uint32_t *out, const kh_ideal *ideal, const dense_rows *rows, const uint32_t *vector,
                  bool backwards) {
    const kh_row_kernel *kernel = kh_row_kernel_for(ideal->prime.mod.n, ideal->simd);
    kh_modulus modulus = kh_modulus_of(ideal->prime.mod);
    long tasks = (rows->count + ROWS_PER_TASK - 1) / ROWS_PER_TASK,
         threads = rows->count * rows->length < THREADED_ENTRIES ? 1 : ideal->threads;
#pragma omp parallel for num_threads((int)threads) if (threads > 1)
    for (long t = 0; t < threads; t++)
        for (long first = tasks * t / threads, last = tasks * (t + 1) / threads - 1, i = first; i <= last; i++) {
            long r = (backwards ? first + last - i : i) * ROWS_PER_TASK;
            kernel->apply(out + r, rows->entries + r * rows->length, KH_MIN(ROWS_PER_TASK, rows->count - r), vector,
                          rows->length, &modulus);
        }
}

/* The series of kh_univariate_from_series. Entry i of the vector is L(T^k times standard monomial i), of which the
 * first is 1. False if a short recurrence shows early. */
static bool series_of(kh_residues *out, kh_pool *pool, krylov *state, const form_matrix *matrix) {
    long size = state->standard->count, length = matrix->dense.length;
    kh_residues series = *out = kh_residues_new(pool, state->count + 1, 2 * size);
    uint32_t *vector = KH_NEW(pool, uint32_t, length + size), *next = KH_NEW(pool, uint32_t, length + size),
             *values = KH_NEW(pool, uint32_t, state->count);
    for (long i = 0; i < size; i++)
        vector[i] = (uint32_t)kh_random_below(&state->random, state->ideal->prime.mod.n);
    for (long k = 0, check = 4L * PREDICTED_TERMS; k < 2 * size; k++) {
        if (k == check && k < size) {
            if (2 * kh_recurrence_degree(series.data, k, state->ideal->prime.mod.n) + PREDICTED_TERMS <= k)
                return false;
            check *= 2;
        }
        series.data[k] = vector[0];
        if (k < size)
            apply(values, state->ideal, &state->variables, vector, false);
        for (long j = 0; k < size && j < state->count; j++)
            kh_row(series, j + 1)[k] = values[j];
        apply(vector + length, state->ideal, &matrix->dense, vector, k % 2);
        for (long i = 0; i < size; i++)
            next[i] = vector[matrix->sources[i]];
        memcpy(vector, next, size * sizeof *vector);
    }
    return true;
}

static kh_status try_form(kh_univariate *out, kh_pool *pool, krylov *state, const long *form) {
    KH_SCRATCH(scratch);
    kh_mod_poly f = polynomial_of(scratch, state, form);
    form_matrix matrix;
    if (!f.length)
        return KH_UNSUITABLE;
    KH_TRY(matrix_of(&matrix, scratch, state, &f));
    kh_residues series;
    bool generates = series_of(&series, scratch, state, &matrix) &&
                     kh_univariate_from_series(out, pool, series, state->ideal->prime.mod.n);
    return generates ? KH_OK : KH_UNSUITABLE;
}

static kh_status begin(krylov *state, kh_pool *pool, kh_ideal *ideal, long count, kh_budget *budget) {
    ulong p = ideal->prime.mod.n;
    if (!kh_is_narrow(p) || !count)
        return KH_UNSUITABLE;
    *state = (krylov){
        ideal, kh_standard_monomials(pool, kh_ideal_leading_exponents(pool, ideal), ideal->count, ideal->variables, -1),
        count, .random = kh_random_stream(p, 1), .budget = budget};
    int one = (int)kh_table_add(ideal->monomials, KH_NEW(pool, int, ideal->variables));
    return multiples_of(&state->variables, pool, state, &(kh_mod_poly){1, &one, (ulong[]){1}},
                        variables_of(pool, state), count);
}

kh_status kh_krylov_for(kh_univariate *out, const long *form, kh_pool *pool, kh_ideal *ideal, long count,
                        kh_budget *budget) {
    KH_SCRATCH(scratch);
    krylov state;
    KH_TRY(begin(&state, scratch, ideal, count, budget));
    return try_form(out, pool, &state, form);
}

kh_status kh_krylov_univariate(kh_univariate *out, long *form, kh_pool *pool, kh_ideal *ideal, long count,
                               bool small_coefficients, kh_budget *budget) {
    KH_SCRATCH(scratch);
    ulong p = ideal->prime.mod.n;
    krylov state;
    KH_TRY(begin(&state, scratch, ideal, count, budget));
    for (long j = 0; j < count; j++)
        form[j] = j == count - 1;
    kh_status status = try_form(out, pool, &state, form);
    for (long attempt = 0; status == KH_UNSUITABLE && attempt < RANDOM_FORMS; attempt++) {
        kh_draw_form(form, count, state.standard->count, attempt, small_coefficients ? 0 : p, &state.random);
        status = try_form(out, pool, &state, form);
    }
    return status;
}
