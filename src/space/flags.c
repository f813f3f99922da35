#include "space/flags.h"

#include "poly/matrix.h"
#include "problem/chart.h"
#include "problem/schubert.h"
#include "space/minors.h"

/* An intersection number is a sum over the charts. */
static const double MAX_CHARTS = 5e5;

static void describe(kh_text *text, const kh_problem *problem) {
    for (long b = 0; b < problem->block_count; b++)
        kh_text_printf(text, "%s%ld", b ? "," : "on Fl(", problem->dimensions[b]);
    kh_text_printf(text, ";%ld)", problem->m);
}

/* The vector that p - 1 coordinates pick from one subspace lies in another: q + 1 of its entries have no minor with it.
 */
static kh_poly *incidence(kh_pool *pool, const kh_problem *problem, long a, long b, const int *few, const int *many) {
    KH_SCRATCH(scratch);
    long p = problem->dimensions[a], q = problem->dimensions[b], m = problem->m, width = problem->coordinates->size;
    kh_terms terms = kh_terms_new(scratch, q + 1, width);
    int *joined = KH_NEW(scratch, int, p);
    terms.count = 0;
    for (long j = 0; j <= q; j++) {
        for (long i = 0; i < p; i++)
            joined[i] = i < p - 1 ? few[i] : many[j];
        int sign = kh_sort_with_sign(joined, p);
        if (!sign)
            continue;
        int *exponents = terms.exponents + terms.count * width;
        exponents[problem->blocks[a].first + kh_subset_index(joined, p, m)]++;
        exponents[problem->blocks[b].first + kh_subset_index_without(many, q + 1, m, j)]++;
        kh_number_set_si(terms.coefficients + terms.count++, j % 2 ? -sign : sign);
    }
    return kh_poly_from_terms(pool, problem->coordinates, &terms);
}

/* In every chart they give each coordinate from the entries, over any ring. */
static kh_polys relations_of(kh_pool *pool, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    kh_polys relations = {0};
    for (long b = 0; b < problem->block_count; b++)
        for (long a = KH_MAX(b - 1, 0); a <= b; a++) {
            kh_subsets few = kh_subsets_new(scratch, problem->dimensions[a] - 1, problem->m),
                       many = kh_subsets_new(scratch, problem->dimensions[b] + 1, problem->m);
            for (long i = 0; i < few.count * many.count; i++) {
                kh_poly *relation = incidence(pool, problem, a, b, few.members + i / many.count * few.k,
                                              many.members + i % many.count * many.k);
                if (!kh_poly_is_zero(relation))
                    kh_polys_push(pool, &relations, relation);
            }
        }
    return relations;
}

static void exchange(long *w, long i, long j) {
    long first = w[i];
    w[i] = w[j];
    w[j] = first;
}

/* Adds a monomial times the Schubert polynomial of w, by the transition formula of Lascoux and Schützenberger. */
static void add_schubert_polynomial(kh_poly *sum, long *w, int *monomial) {
    long m = sum->ring->size, r = m - 2, s = m - 1;
    while (r >= 0 && w[r] < w[r + 1])
        r--;
    if (r < 0) {
        KH_SCRATCH(scratch);
        kh_poly_add(sum, sum, kh_poly_monomial(scratch, sum->ring, monomial));
        return;
    }
    while (w[s] > w[r])
        s--;
    exchange(w, r, s);
    monomial[r]++;
    add_schubert_polynomial(sum, w, monomial);
    monomial[r]--;
    for (long q = r - 1, highest = 0; q >= 0; q--) {
        if (w[q] > w[r] || w[q] < highest)
            continue;
        highest = w[q];
        exchange(w, q, r);
        add_schubert_polynomial(sum, w, monomial);
        exchange(w, q, r);
    }
    exchange(w, r, s);
}

/* The classes of the conditions and the forms, in the Chern roots x_1, x_2, ... */
static kh_polys classes_of(kh_pool *pool, const kh_problem *problem) {
    long m = problem->m;
    const kh_ring *ring = kh_ring_new(pool, m, NULL);
    kh_polys classes = {0};
    for (long c = 0; c < problem->condition_count; c++) {
        kh_polys_push(pool, &classes, kh_poly_new(pool, ring));
        add_schubert_polynomial(classes.at[c], kh_schubert_permutation(pool, problem->conditions[c].levels, m),
                                KH_NEW(pool, int, m));
    }
    for (const kh_equation *equation = problem->equations; equation < problem->equations + problem->equation_count;
         equation++) {
        if (equation->is_schubert)
            continue;
        const long *degrees = kh_form_degrees(pool, problem, equation->form);
        kh_number *slopes = kh_new_numbers(pool, m);
        for (long b = 0; b < problem->block_count; b++)
            for (long j = 0; j < problem->dimensions[b]; j++)
                fmpq_add_si(slopes[j].re, slopes[j].re, degrees[b]);
        kh_polys_push(pool, &classes, kh_poly_linear(pool, ring, slopes));
    }
    return classes;
}

/* Localisation (Atiyah and Bott): the torus fixes the centre of each chart, where x_i is the pivot of row i. */
static bool intersection_number(fmpz_t count, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    long m = problem->m, n = problem->variables->size, *free = KH_NEW(scratch, long, n);
    if (kh_problem_conditions(problem) != n)
        return false;
    kh_polys classes = classes_of(scratch, problem);
    fmpq *roots = kh_new_rationals(scratch, m + 3), *sum = roots + m, *term = sum + 1, *value = sum + 2,
         **arguments = KH_NEW(scratch, fmpq *, m);
    int *pivots = KH_NEW(scratch, int, m);
    for (long chart = kh_chart_count(problem) - 1; chart >= 0; chart--) {
        kh_chart_pivots(pivots, problem, chart);
        kh_chart_entries(free, NULL, problem, chart);
        for (long j = 0; j < m; j++)
            fmpq_set_si(arguments[j] = roots + j, pivots[j], 1);
        fmpq_one(term);
        for (long j = 0; j < n; j++) {
            fmpq_set_si(value, pivots[free[j] / m] - free[j] % m, 1);
            fmpq_div(term, term, value);
        }
        for (long i = 0; i < classes.count; i++) {
            fmpq_mpoly_evaluate_all_fmpq(value, classes.at[i]->re, arguments, classes.at[i]->ring->context);
            fmpq_mul(term, term, value);
        }
        fmpq_add(sum, sum, term);
    }
    fmpz_set(count, fmpq_numref(sum));
    return true;
}

static const kh_space FLAGS = {"flag",
                               ", ",
                               "condition",
                               describe,
                               kh_matrix_entry_name,
                               .has_forms = true,
                               .is_parameterised = true,
                               .has_own_variables = true,
                               .homotopy = KH_MONODROMY,
                               .coordinate_wires = kh_pluecker_wires,
                               .coordinate_polynomials = kh_pluecker_polynomials,
                               .relations = relations_of,
                               .intersection_number = intersection_number,
                               .column_degrees = kh_pluecker_column_degrees};

kh_status kh_flags_new(kh_problem **problem, kh_pool *pool, const long *dimensions, long count, long m, kh_place place,
                       kh_error *error) {
    double unknowns = 0, coordinates = 0, charts = 1;
    bool increase = count > 0;
    for (long b = 0, before = 0; b < count && increase; before = dimensions[b++]) {
        increase = before < dimensions[b] && dimensions[b] < m;
        unknowns += (double)((dimensions[b] - before) * (m - dimensions[b]));
        coordinates += increase ? kh_binomial(m, KH_MIN(dimensions[b], m / 2)) : 0;
        charts *= increase ? kh_binomial(m - before, dimensions[b] - before) : 1;
    }
    if (!increase)
        return KH_FAIL(error, KH_INVALID, place, "the `dimensions` of a flag must increase, and stay below `ambient`");
    if (unknowns > KH_MAX_VARIABLES || coordinates > KH_MAX_COORDINATES || charts > MAX_CHARTS)
        return KH_FAIL(
            error, KH_LIMIT, place,
            "this flag variety has %.0f dimensions, %.3g minors and %.3g cells: past the limit of %ld, %ld and %.0f",
            unknowns, coordinates, charts, KH_MAX_VARIABLES, KH_MAX_COORDINATES, MAX_CHARTS);
    *problem = kh_matrix_problem(pool, &FLAGS, dimensions, count, m);
    return KH_OK;
}
