#include "verify/functionals.h"

#include "base/table.h"
#include "certify/multiple.h"
#include "poly/residue.h"

/* The functionals as rows of a matrix, with a column for each exponent that one of them has. */
typedef struct {
    const kh_dual *dual;
    long width, columns;
    kh_table *exponents;
    fmpq_poly_struct *weights;
    long *pivots;
} matrix;

static bool matrix_init(matrix *rows, kh_pool *pool, const kh_dual *dual, kh_budget *budget) {
    long n = dual->points->count, mu = dual->multiplicity;
    *rows = (matrix){dual, n, .exponents = kh_table_new(pool, n), .pivots = KH_NEW(pool, long, mu)};
    for (long k = 0; k < mu; k++)
        for (long t = 0; t < dual->functionals[k].count; t++)
            rows->columns += kh_table_add(rows->exponents, dual->functionals[k].exponents + t * n) == rows->columns;
    if (!kh_budget_spend(budget, KH_RESIDUE_WORK * (double)(n * mu) * (double)mu * (double)rows->columns))
        return false;
    rows->weights = kh_new_rational_polys(pool, mu * rows->columns);
    for (long k = 0; k < mu; k++)
        for (long t = dual->functionals[k].count - 1; t >= 0; t--) {
            rows->pivots[k] = kh_table_find(rows->exponents, dual->functionals[k].exponents + t * n);
            fmpq_poly_set(rows->weights + k * rows->columns + rows->pivots[k], dual->functionals[k].weights + t);
        }
    return true;
}

/* The columns of the pivots are a triangular matrix with 1 on its diagonal, at every root. */
static bool are_independent(const matrix *rows) {
    for (long k = 0; k < rows->dual->multiplicity; k++)
        for (long l = 0; l <= k; l++)
            if (!(l == k ? fmpq_poly_is_one : fmpq_poly_is_zero)(rows->weights + k * rows->columns + rows->pivots[l]))
                return false;
    return true;
}

static bool spans_derivative(const matrix *rows, const kh_functional *functional, long variable) {
    KH_SCRATCH(scratch);
    fmpq_poly_struct *rest = kh_new_rational_polys(scratch, rows->columns + 1), *factor = rest + rows->columns;
    for (long t = 0; t < functional->count; t++) {
        int *lowered = KH_COPY(scratch, int, functional->exponents + t * rows->width, rows->width);
        if (!lowered[variable]--)
            continue;
        long column = kh_table_find(rows->exponents, lowered);
        if (column < 0)
            return false;
        fmpq_poly_set(rest + column, functional->weights + t);
    }
    for (long k = 0; k < rows->dual->multiplicity; k++) {
        fmpq_poly_set(factor, rest + rows->pivots[k]);
        for (long c = 0; c < rows->columns && !fmpq_poly_is_zero(factor); c++) {
            fmpq_poly_submul(rest + c, factor, rows->weights + k * rows->columns + c);
            fmpq_poly_rem(rest + c, rest + c, rows->dual->points->polynomial);
        }
    }
    for (long c = 0; c < rows->columns; c++)
        if (!fmpq_poly_is_zero(rest + c))
            return false;
    return true;
}

static bool vanishes_on(const kh_functional *functional, const kh_local_system *local, kh_terms equation) {
    KH_SCRATCH(scratch);
    fmpq_poly_struct *sum = kh_new_rational_polys(scratch, 2), *coefficient = sum + 1;
    for (long t = 0; t < functional->count; t++) {
        kh_taylor_coefficient(coefficient, local, equation, functional->exponents + t * local->width);
        fmpq_poly_addmul(sum, coefficient, functional->weights + t);
    }
    fmpq_poly_rem(sum, sum, local->modulus);
    return fmpq_poly_is_zero(sum);
}

static const char *test_dual(const kh_dual *dual, const kh_problem *problem, kh_budget *budget) {
    KH_SCRATCH(scratch);
    kh_local_system local;
    matrix rows;
    if (fmpq_poly_degree(dual->points->polynomial) < 1 || !kh_exact_solves(dual->points, (kh_polys){0}))
        return "its roots do not give distinct points";
    if (!kh_local_system_init(&local, scratch, problem, dual->points))
        return "a point is a pole or a base point, or outside the chart";
    if (dual->multiplicity < 2 || dual->functionals->count > 1 ||
        kh_exponent_sum(dual->functionals->exponents, local.width))
        return "it needs evaluation as its first functional, and at least one more";
    if (!matrix_init(&rows, scratch, dual, budget))
        return "its functionals are past the limit of work";
    if (!are_independent(&rows))
        return "its functionals are not shown to be independent";
    kh_dual extended = {.points = dual->points};
    for (const kh_functional *own = dual->functionals; own < dual->functionals + dual->multiplicity; own++) {
        for (long j = 0; j < local.width; j++)
            if (!spans_derivative(&rows, own, j))
                return "its functionals are not closed under differentiation";
        for (long i = 0; i < local.equation_count; i++)
            if (!vanishes_on(own, &local, local.equations[i]))
                return "a functional does not vanish on the equations";
        KH_PUSH(scratch, extended.functionals, extended.multiplicity, *own);
    }
    return kh_dual_extend(&extended, scratch, &local, budget)
               ? "its functionals are not shown to be all, so a point may not be isolated"
               : NULL;
}

/* One form takes the value T at every point, so points at different roots differ. */
const char *kh_duals_refute(kh_pool *pool, kh_duals duals, const kh_problem *problem, kh_budget budget) {
    KH_SCRATCH(scratch);
    if (duals.count && !kh_dual_applies(problem))
        return "multiple points need rational equations with their terms";
    fmpq_poly_struct *earlier = kh_new_rational_polys(scratch, 2), *common = earlier + 1;
    fmpq_poly_one(earlier);
    for (long i = 0; i < duals.count; i++) {
        const kh_exact *points = duals.at[i].points;
        fmpq_poly_gcd(common, earlier, points->polynomial);
        fmpq_poly_mul(earlier, earlier, points->polynomial);
        const char *fault =
            fmpq_poly_is_one(common) && _fmpz_vec_equal(points->form, duals.at->points->form, points->count)
                ? test_dual(duals.at + i, problem, &budget)
                : "its points are not shown to differ from the earlier ones";
        if (fault)
            return kh_format(pool, "in entry %ld of `multiple`, %s", i + 1, fault);
    }
    return kh_duals_are_not_proportional(duals) ? NULL : "two of the multiple points may be the same projective point";
}
