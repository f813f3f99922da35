/* The Plücker embedding. */
#include "space/grassmannian.h"

#include "space/plain.h"

static kh_ring *pluecker_ring(kh_pool *pool, long k, long m) {
    KH_SCRATCH(scratch);
    kh_subsets subsets = kh_subsets_new(scratch, k, m);
    const char **names = KH_NEW(pool, const char *, subsets.count);
    for (long i = 0; i < subsets.count; i++) {
        kh_text *name = kh_text_new(pool);
        for (long j = 0; j < k; j++)
            kh_text_printf(name, "%s%d", !j ? "p" : m > 9 ? "_" : "", subsets.members[i * k + j] + 1);
        names[i] = name->data;
    }
    return kh_ring_new(pool, subsets.count, names);
}

static void describe(kh_text *text, const kh_problem *problem) {
    kh_text_printf(text, "on Gr(%ld,%ld)", problem->k, problem->m);
}

static const char *entry_name(kh_pool *pool, const kh_problem *problem, long index) {
    return kh_format(pool, "h%ld_%ld", index / problem->m + 1, index % problem->m + 1);
}

static const kh_wire *minor_wires(kh_circuit *circuit, const kh_problem *problem, const kh_wire *point) {
    return kh_minor_wires(kh_wire_matrix_new(circuit, point, problem->k, problem->m));
}

static kh_polys minor_polynomials(kh_pool *pool, const kh_problem *problem, kh_poly *const *point) {
    return kh_polynomial_minors(pool, point, problem->k, problem->m);
}

static void entry_sources(kh_entry_source *sources, const kh_problem *problem, long chart) {
    KH_SCRATCH(scratch);
    long k = problem->k, m = problem->m;
    const int *pivots = kh_subsets_new(scratch, k, m).members + chart * k;
    for (long i = 0; i < k * m; i++)
        sources[i].sign = kh_subset_exchange(&sources[i].index, pivots, k, m, i / m, i % m);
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

static const int *column_degrees(kh_pool *pool, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    kh_subsets subsets = kh_subsets_new(scratch, problem->k, problem->m);
    int *degrees = KH_NEW(pool, int, subsets.count * problem->m);
    for (long i = 0; i < subsets.count * problem->k; i++)
        degrees[i / problem->k * problem->m + subsets.members[i]] = 1;
    return degrees;
}

/* Its basis is the minors of [I | X], and its variables are the entries of X. */
static const kh_space GRASSMANNIAN = {"plane",
                                      ", ",
                                      "condition",
                                      describe,
                                      entry_name,
                                      .has_forms = true,
                                      .is_parameterised = true,
                                      .has_own_variables = true,
                                      .homotopy = KH_KHOVANSKII,
                                      .coordinate_wires = minor_wires,
                                      .coordinate_polynomials = minor_polynomials,
                                      .chart_entries = kh_entries_off_pivots,
                                      .entry_sources = entry_sources,
                                      .degree = degree_of,
                                      .series = series_of,
                                      .relations = kh_pluecker_relations,
                                      .intersection_number = kh_littlewood_richardson,
                                      .khovanskii_weight = antidiagonal_weight,
                                      .cells = kh_grassmannian_cells,
                                      .column_degrees = column_degrees};

kh_status kh_grassmannian_new(kh_problem **problem, kh_pool *pool, long k, long m, kh_place place, kh_error *error) {
    KH_SCRATCH(scratch);
    if (k < 1 || k >= m)
        return KH_FAIL(error, KH_INVALID, place, "a Grassmannian [k, m] needs 0 < k < m");
    /* Laplace's expansion passes through the minors of every size up to k. */
    if (k * (m - k) > KH_MAX_VARIABLES || kh_binomial(m, KH_MIN(k, m / 2)) > KH_MAX_COORDINATES)
        return KH_FAIL(error, KH_LIMIT, place,
                       "Gr(%ld,%ld) has %ld dimensions and %.3g minors of one size: past the limit of %ld and %ld", k,
                       m, k * (m - k), kh_binomial(m, KH_MIN(k, m / 2)), KH_MAX_VARIABLES, KH_MAX_COORDINATES);
    kh_ring *ring = kh_ring_new(pool, k * (m - k), NULL);
    kh_poly **matrix = KH_NEW(scratch, kh_poly *, k * m);
    long *cell = KH_NEW(pool, long, k *m);
    for (long i = 0; i < k * m; i++) {
        cell[i] = i % m >= k ? i / m * (m - k) + i % m - k : i / m == i % m ? KH_CELL_ONE : KH_CELL_ZERO;
        matrix[i] = cell[i] >= 0 ? kh_poly_variable(scratch, ring, cell[i])
                                 : kh_poly_integer(scratch, ring, cell[i] == KH_CELL_ONE);
    }
    *problem = kh_problem_new(pool, &GRASSMANNIAN, ring);
    (*problem)->k = k;
    (*problem)->m = m;
    (*problem)->cell = cell;
    (*problem)->coordinates = pluecker_ring(pool, k, m);
    kh_problem_add_block(*problem, kh_polynomial_minors(pool, matrix, k, m), NULL);
    return KH_OK;
}
