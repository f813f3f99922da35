/* Mourrain's integration method. With x = point + scale y, a functional L of the next order is given by the numbers
 * c[j][l] in L(y_j g) = sum over l of c[j][l] L_l(g), where L_l are those found so far. They must not depend on the
 * order of the y_j, and L must vanish on the equations. */
#include "solutions/multiplicity.h"

#include "linear/dense.h"
#include "problem/square.h"

static const double RANK_TOLERANCE = 1e-9;

typedef struct {
    long parent, variable; /* the monomial is that variable times an earlier one */
    double size;
} monomial;

typedef struct {
    kh_pool *pool;
    long n, dimension, capacity;
    kh_complex *point;
    double *scales;
    kh_table *table;
    monomial *monomials;
    long monomial_count, equation_count;
    kh_terms *equations;
    kh_complex *values;    /* of each functional on each monomial */
    kh_complex *structure; /* the numbers c of each functional */
} dual_space;

static kh_complex *structure_of(const dual_space *dual, long functional, long variable) {
    return dual->structure + (functional * dual->n + variable) * dual->capacity;
}

static long add_monomial(dual_space *dual, int *exponents) {
    long known = kh_table_find(dual->table, exponents), j = 0;
    if (known >= 0)
        return known;
    while (j < dual->n && !exponents[j])
        j++;
    monomial fresh = {-1, j, 1};
    if (j < dual->n) {
        exponents[j]--;
        fresh.parent = add_monomial(dual, exponents);
        exponents[j]++;
        fresh.size = dual->monomials[fresh.parent].size * dual->scales[j];
    }
    KH_PUSH(dual->pool, dual->monomials, dual->monomial_count, fresh);
    return kh_table_add(dual->table, exponents);
}

/* The equations in the entries that the chart leaves free. */
static kh_polys local_equations(kh_pool *pool, const kh_problem *problem, long chart) {
    kh_polys coordinates = kh_chart_coordinates(pool, problem, chart), equations = {0};
    for (long i = 0; i < problem->ideal.count + problem->equation_count; i++)
        kh_polys_push(pool, &equations,
                      kh_poly_composed(pool,
                                       i < problem->ideal.count ? problem->ideal.at[i]
                                                                : problem->equations[i - problem->ideal.count].form,
                                       coordinates.at));
    return equations;
}

/* Row m gives L on monomial m, in the unknowns c. */
static kh_complex *monomial_rows(kh_pool *pool, const dual_space *dual) {
    long columns = dual->n * dual->dimension;
    kh_complex *rows = KH_NEW(pool, kh_complex, dual->monomial_count * columns);
    for (long m = 0; m < dual->monomial_count; m++) {
        monomial own = dual->monomials[m];
        if (own.parent < 0)
            continue;
        for (long c = 0; c < columns; c++)
            rows[m * columns + c] = dual->point[own.variable] * rows[own.parent * columns + c];
        for (long l = 0; l < dual->dimension; l++)
            rows[m * columns + own.variable * dual->dimension + l] +=
                dual->scales[own.variable] * dual->values[l * dual->monomial_count + own.parent];
    }
    return rows;
}

static void add_equation_row(kh_complex *row, const dual_space *dual, const kh_terms *terms, const kh_complex *rows) {
    long columns = dual->n * dual->dimension;
    double size = 1e-300;
    for (long i = 0; i < terms->count; i++) {
        long m = kh_table_find(dual->table, terms->exponents + i * dual->n);
        kh_complex coefficient = kh_number_to_complex(terms->coefficients + i);
        size += cabs(coefficient) * dual->monomials[m].size;
        for (long c = 0; c < columns; c++)
            row[c] += coefficient * rows[m * columns + c];
    }
    for (long c = 0; c < columns; c++)
        row[c] /= size;
}

/* The conditions on a new functional, which is also orthogonal to the old ones. */
static kh_dense conditions(kh_pool *pool, const dual_space *dual, const kh_complex *rows) {
    long n = dual->n, size = dual->dimension, columns = n * size;
    kh_dense matrix = kh_dense_new(pool, dual->equation_count + size * (1 + n * (n - 1) / 2), columns, true);
    kh_complex *row = (kh_complex *)matrix.data;
    for (long i = 0; i < dual->equation_count; i++, row += columns)
        add_equation_row(row, dual, dual->equations + i, rows);
    for (long m = 0; m < size; m++) {
        for (long c = 0; c < columns; c++)
            row[c] = conj(structure_of(dual, m, c / size)[c % size]);
        row += columns;
        for (long j = 0; j < n; j++)
            for (long k = 0; k < j; k++, row += columns)
                for (long l = 0; l < size; l++) {
                    row[j * size + l] = structure_of(dual, l, k)[m];
                    row[k * size + l] = -structure_of(dual, l, j)[m];
                }
    }
    return matrix;
}

/* Returns how many functionals the next order adds. They are stored only if they fit. */
static long integrate(dual_space *dual) {
    KH_SCRATCH(scratch);
    long size = dual->dimension, columns = dual->n * size;
    const kh_complex *rows = monomial_rows(scratch, dual);
    kh_dense kernel;
    if (!kh_dense_kernel(&kernel, scratch, conditions(scratch, dual, rows), -1, RANK_TOLERANCE)) {
        dual->dimension = 1; /* which explains no cluster of paths, so they count as lost */
        return 0;
    }
    for (long k = 0; size + kernel.columns <= dual->capacity && k < kernel.columns; k++)
        for (long c = 0; c < columns; c++) {
            kh_complex entry = structure_of(dual, size + k, c / size)[c % size] = kh_dense_get(kernel, c, k);
            for (long m = 0; m < dual->monomial_count; m++)
                dual->values[(size + k) * dual->monomial_count + m] += rows[m * columns + c] * entry;
        }
    dual->dimension += kernel.columns;
    return kernel.columns;
}

long kh_local_multiplicity(const kh_problem *problem, const kh_solution *solution, long most) {
    KH_SCRATCH(scratch);
    if (!kh_problem_has_terms(problem))
        return 1; /* which explains no cluster of paths, so they count as lost */
    long n = kh_problem_unknowns(problem), *free = KH_NEW(scratch, long, n);
    kh_chart_entries(free, NULL, problem, solution->chart);
    kh_polys equations = local_equations(scratch, problem, solution->chart);
    dual_space dual = {scratch,
                       n,
                       1,
                       most,
                       KH_NEW(scratch, kh_complex, n),
                       KH_NEW(scratch, double, n),
                       kh_table_new(scratch, n),
                       .equation_count = equations.count,
                       .equations = KH_NEW(scratch, kh_terms, equations.count)};
    for (long j = 0; j < n; j++) {
        dual.point[j] = solution->point[free[j]];

        dual.scales[j] = dual.point[j] != 0 && kh_problem_has_values(problem) ? cabs(dual.point[j]) : 1;
    }
    for (long i = 0; i < equations.count; i++) {
        dual.equations[i] = kh_poly_terms(scratch, kh_poly_normalised(scratch, equations.at[i]));
        for (long t = 0; t < dual.equations[i].count; t++)
            add_monomial(&dual, dual.equations[i].exponents + t * n);
    }
    dual.values = KH_NEW(scratch, kh_complex, most * dual.monomial_count);
    dual.structure = KH_NEW(scratch, kh_complex, most * n * most);
    for (long m = 0; m < dual.monomial_count; m++)
        dual.values[m] = dual.monomials[m].parent < 0
                             ? 1
                             : dual.values[dual.monomials[m].parent] * dual.point[dual.monomials[m].variable];
    while (dual.dimension <= most && integrate(&dual))
        continue;
    return dual.dimension;
}
