#include "solutions/rational_points.h"

#include "poly/roots.h"
#include "problem/square.h"

/* Null if the point is outside the chart. */
static fmpq *point_in_chart(kh_pool *pool, const fmpq *entries, const kh_problem *problem, long chart) {
    long width = kh_problem_width(problem);
    fmpq *point = kh_new_rationals(pool, width);
    const kh_entry_source *sources = kh_entry_sources(pool, problem, chart);
    for (long j = 0; j < width; j++) {
        if (sources[j].sign)
            fmpq_mul_si(point + j, entries + sources[j].index, sources[j].sign);
        if (sources[j].divisor < 0)
            continue;
        if (fmpq_is_zero(entries + sources[j].divisor))
            return NULL;
        fmpq_div(point + j, point + j, entries + sources[j].divisor);
    }
    return point;
}

static bool holds(const kh_solution *solution, const fmpq *entries, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    const fmpq *point = solution->is_real ? point_in_chart(scratch, entries, problem, solution->chart) : NULL;
    arb_ptr side = acb_realref(kh_new_balls(scratch, 1));
    for (long j = 0; point && j < kh_problem_width(problem); j++) {
        arb_set_d(side, creal(solution->point[j]));
        mag_set_d(arb_radref(side), solution->radii[j]);
        if (!arb_contains_fmpq(solution->precise ? acb_realref(solution->precise + j) : side, point + j))
            return false;
    }
    return point != NULL;
}

/* The form has integer coefficients, so a point is rational if and only if its root is. */
void kh_mark_rational(kh_solutions list, kh_pool *pool, const kh_exact *exact, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    fmpz_poly_struct *f = kh_new_integer_polys(scratch, 1);
    fmpq_poly_struct *derivative = kh_new_rational_polys(scratch, 1);
    fmpq *entries = kh_new_rationals(scratch, exact->count + 1), *slope = entries + exact->count;
    fmpq_poly_get_numerator(f, exact->polynomial);
    fmpq_poly_derivative(derivative, exact->polynomial);
    long count;
    const fmpq *roots = kh_rational_roots(&count, scratch, f);
    for (long r = 0; r < count; r++) {
        fmpq_poly_evaluate_fmpq(slope, derivative, roots + r);
        for (long j = 0; j < exact->count; j++) {
            fmpq_poly_evaluate_fmpq(entries + j, exact->numerators + j, roots + r);
            fmpq_div(entries + j, entries + j, slope);
        }
        long holders = 0, holder = 0;
        for (long i = 0; i < list.count; i++)
            if (holds(list.at + i, entries, problem)) {
                holders++;
                holder = i;
            }
        if (holders == 1)
            list.at[holder].rational = point_in_chart(pool, entries, problem, list.at[holder].chart);
    }
}
