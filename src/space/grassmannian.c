/* The Plücker embedding. */
#include "space/grassmannian.h"

#include "space/minors.h"
#include "space/plain.h"

static void describe(kh_text *text, const kh_problem *problem) {
    kh_text_printf(text, "on Gr(%ld,%ld)", problem->k, problem->m);
}

/* The hook formula. */
static void degree_of(fmpz_t degree, const kh_problem *problem) {
    fmpz_fac_ui(degree, problem->variables->size);
    for (long i = 0; i < problem->k; i++)
        for (long j = 0; j < problem->m - problem->k; j++)
            fmpz_divexact_ui(degree, degree, i + j + 1);
}

/* The Hilbert function is Weyl's dimension formula, and the numerator has a degree of at most the dimension. */
static kh_series series_of(kh_pool *pool, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    long k = problem->k, n = problem->variables->size;
    kh_series series = {kh_new_integer_polys(pool, 1), n + 1};
    fmpq *value = kh_new_rationals(scratch, 2), *factor = value + 1;
    fmpz *function = kh_new_integers(scratch, n + 1);
    for (long d = 0; d <= n; d++) {
        fmpq_one(value);
        for (long cell = 0; cell < n; cell++) {
            fmpq_set_si(factor, d + cell / k + cell % k + 1, cell / k + cell % k + 1);
            fmpq_mul(value, value, factor);
        }
        fmpz_set(function + d, fmpq_numref(value));
    }
    for (long round = 0; round <= n; round++)
        for (long d = n; d > 0; d--)
            fmpz_sub(function + d, function + d, function + d - 1);
    for (long d = n; d >= 0; d--)
        fmpz_poly_set_coeff_fmpz(series.numerator, d, function + d);
    return series;
}

/* The antidiagonal of every minor has the least weight. These terms give the chain polytope of the k x (m - k) grid
 * (Feigin, Fourier and Littelmann), whose volume is the degree of the Grassmannian. */
static const long *antidiagonal_weight(kh_pool *pool, const kh_problem *problem) {
    long *weight = KH_NEW(pool, long, problem->variables->size), columns = problem->m - problem->k;
    for (long j = 0; j < problem->variables->size; j++)
        weight[j] = j / columns * (j % columns);
    return weight;
}

/* Its basis is the minors of [I | X], and its variables are the entries of X. */
static const kh_space GRASSMANNIAN = {"plane",
                                      ", ",
                                      "condition",
                                      describe,
                                      kh_matrix_entry_name,
                                      .has_forms = true,
                                      .is_parameterised = true,
                                      .has_own_variables = true,
                                      .homotopy = KH_KHOVANSKII,
                                      .coordinate_wires = kh_pluecker_wires,
                                      .coordinate_polynomials = kh_pluecker_polynomials,
                                      .degree = degree_of,
                                      .series = series_of,
                                      .relations = kh_pluecker_relations,
                                      .intersection_number = kh_littlewood_richardson,
                                      .khovanskii_weight = antidiagonal_weight,
                                      .cells = kh_grassmannian_cells,
                                      .column_degrees = kh_pluecker_column_degrees};

kh_status kh_grassmannian_new(kh_problem **problem, kh_pool *pool, long k, long m, kh_place place, kh_error *error) {
    if (k < 1 || k >= m)
        return KH_FAIL(error, KH_INVALID, place, "a Grassmannian [k, m] needs 0 < k < m");
    /* Laplace's expansion passes through the minors of every size up to k. */
    if (k * (m - k) > KH_MAX_VARIABLES || kh_binomial(m, KH_MIN(k, m / 2)) > KH_MAX_COORDINATES)
        return KH_FAIL(error, KH_LIMIT, place,
                       "Gr(%ld,%ld) has %ld dimensions and %.3g minors of one size: past the limit of %ld and %ld", k,
                       m, k * (m - k), kh_binomial(m, KH_MIN(k, m / 2)), KH_MAX_VARIABLES, KH_MAX_COORDINATES);
    *problem = kh_matrix_problem(pool, &GRASSMANNIAN, &k, 1, m);
    return KH_OK;
}
