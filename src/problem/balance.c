/* Chooses units by least squares on the logarithms of the coefficients (Meintjes and Morgan). */
#include "linear/small.h"

#include "problem/scaling.h"

/* Units are left alone within these many bits of 1: for a variable, and for an entry of a basis. */
enum { HARMLESS_BITS = 2, HARMLESS_ENTRY_BITS = 6 };

/* Doubles reach a little further than 2 to this. */
static const double MAX_SCALE = 1000;

/* Keeps the scales at 0 along a symmetry of the system. */
static const double RIDGE = 1e-3;

/* A size is log2 of a modulus as a function of n unknown scales: n slopes, and then a constant. */
typedef struct {
    long n;
    kh_complex *rows; /* the normal equations */
} fit;

static fit fit_new(kh_pool *pool, long n) {
    return (fit){n, KH_NEW(pool, kh_complex, n * (n + 1))};
}

static void add_square(fit *squares, const double *size, double weight) {
    long n = squares->n;
    for (long i = 0; i < n; i++)
        for (long j = 0; size[i] != 0 && j <= n; j++)
            squares->rows[i * (n + 1) + j] += weight * size[i] * size[j];
}

/* Adds the squared deviations of the terms' sizes from their mean, which it returns. The variables of f have the given
 * sizes, or without them are the scaled quantities themselves. */
static double *add_polynomial(fit *squares, kh_pool *pool, const kh_poly *f, double *const *sizes) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    long n = squares->n;
    double *mean = KH_NEW(pool, double, n + 1), *size = KH_NEW(scratch, double, n + 1);
    for (long t = 0; t < terms.count; t++) {
        const int *exponents = terms.exponents + t * terms.width;
        for (long j = 0; j < n; j++)
            size[j] = sizes ? 0 : exponents[j];
        size[n] = kh_number_log2(terms.coefficients + t);
        for (long v = 0; sizes && v < terms.width; v++)
            for (long j = 0; exponents[v] && j <= n; j++)
                size[j] += exponents[v] * sizes[v][j];
        add_square(squares, size, 1);
        for (long j = 0; j <= n; j++)
            mean[j] += size[j] / (double)terms.count;
    }
    add_square(squares, mean, -(double)terms.count);
    return mean;
}

/* All 0 if the fit fails. */
static double *best_exponents(kh_pool *pool, fit *squares) {
    long n = squares->n;
    double *exponents = KH_NEW(pool, double, n);
    for (long j = 0; j < n; j++)
        squares->rows[j * (n + 2)] += RIDGE;
    bool is_solved = kh_small_solve(squares->rows, n, n + 1);
    for (long j = 0; is_solved && j < n; j++)
        exponents[j] = fmin(fmax(-creal(squares->rows[j * (n + 1) + n]), -MAX_SCALE), MAX_SCALE);
    return exponents;
}

const long *kh_rounded_scales(kh_pool *pool, const double *exponents, long count) {
    long *scales = KH_NEW(pool, long, count), largest = 0;
    for (long j = 0; j < count; j++) {
        scales[j] = lround(fmin(fmax(exponents[j], -MAX_SCALE), MAX_SCALE));
        largest = KH_MAX(largest, labs(scales[j]));
    }
    return largest > HARMLESS_BITS ? scales : NULL;
}

double *kh_balancing_exponents(kh_pool *pool, kh_polys polys) {
    KH_SCRATCH(scratch);
    fit squares = fit_new(scratch, polys.at[0]->ring->size);
    for (long i = 0; i < polys.count; i++)
        add_polynomial(&squares, scratch, polys.at[i], NULL);
    return best_exponents(pool, &squares);
}

const long *kh_balancing_scales(kh_pool *pool, kh_polys polys) {
    KH_SCRATCH(scratch);
    return polys.count ? kh_rounded_scales(pool, kh_balancing_exponents(scratch, polys), polys.at[0]->ring->size)
                       : NULL;
}

static const long *fit_equations(kh_pool *pool, fit *squares, const kh_problem *problem, double *const *sizes) {
    KH_SCRATCH(scratch);
    for (long i = 0; i < problem->equation_count; i++)
        add_polynomial(squares, scratch, problem->equations[i].form, sizes);
    return kh_rounded_scales(pool, best_exponents(scratch, squares), squares->n);
}

static const kh_scaling *scaling_new(kh_pool *pool, const long *entries, const long *coordinates) {
    return KH_COPY(pool, kh_scaling, (&(kh_scaling){entries, coordinates}), 1);
}

/* A coordinate has the scales of its columns. */
static const kh_scaling *balance_columns(kh_pool *pool, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    long k = problem->k, m = problem->m;
    long count = problem->coordinates->size;
    const int *degrees = problem->space->column_degrees(scratch, problem);
    double **sizes = KH_NEW(scratch, double *, count);
    for (long i = 0; i < count; i++) {
        sizes[i] = KH_NEW(scratch, double, m + 1);
        for (long j = 0; j < m; j++)
            sizes[i][j] = degrees[i * m + j];
    }
    fit squares = fit_new(scratch, m);
    const long *columns = fit_equations(scratch, &squares, problem, sizes);
    if (!columns)
        return NULL;
    long *entries = KH_NEW(pool, long, k *m), *coordinates = KH_NEW(pool, long, count);
    for (long i = 0; i < k * m; i++)
        entries[i] = columns[i % m];
    for (long i = 0; i < count * m; i++)
        coordinates[i / m] += degrees[i] * columns[i % m];
    return scaling_new(pool, entries, coordinates);
}

/* An entry of the basis stands in the equations with the mean size of its terms. */
static const long *balance_variables(kh_pool *pool, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    fit squares = fit_new(scratch, problem->variables->size);
    double **sizes = KH_NEW(scratch, double *, problem->basis.count);
    for (long j = 0; j < problem->basis.count; j++)
        sizes[j] = add_polynomial(&squares, scratch, problem->basis.at[j], NULL);
    return fit_equations(pool, &squares, problem, sizes);
}

static long largest_coefficient_bits(const kh_poly *f) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    double largest = terms.count ? -INFINITY : 0;
    for (long t = 0; t < terms.count; t++)
        largest = fmax(largest, kh_number_log2(terms.coefficients + t));
    return lround(largest);
}

/* Each entry gets a largest coefficient near 1. */
static const kh_scaling *balance_basis(kh_pool *pool, const kh_problem *problem, const long *variables) {
    KH_SCRATCH(scratch);
    long n = problem->variables->size, *coordinates = KH_NEW(pool, long, problem->basis.count);
    bool is_needed = variables != NULL;
    if (!variables)
        variables = KH_NEW(pool, long, n);
    for (long j = 0; j < problem->basis.count; j++) {
        coordinates[j] = largest_coefficient_bits(kh_poly_rescaled(scratch, problem->basis.at[j], variables, n));
        is_needed |= labs(coordinates[j]) > HARMLESS_ENTRY_BITS;
    }
    return is_needed ? scaling_new(pool, variables, coordinates) : NULL;
}

const kh_scaling *kh_balancing_scaling(kh_pool *pool, const kh_problem *problem, bool as_polynomials) {
    KH_SCRATCH(scratch);
    if (!kh_problem_has_terms(problem))
        return NULL;
    if (kh_problem_has_symmetry(problem))
        return balance_columns(pool, problem);
    const long *scales = problem->space->has_map && !as_polynomials
                             ? balance_variables(pool, problem)
                             : kh_balancing_scales(pool, kh_problem_polynomials(scratch, problem));
    if (problem->space->has_map)
        return balance_basis(pool, problem, scales);
    return scales ? scaling_new(pool, scales, scales) : NULL;
}
