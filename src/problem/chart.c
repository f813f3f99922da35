/* A chart's number has a digit for each subspace, the first lowest: the position of its new pivots among the subsets
 * of the columns that are left. */
#include "problem/chart.h"

#include "poly/matrix.h"

static const double TIE = 1e-10;

static long choices(const kh_problem *problem, long step) {
    long before = kh_rows_before(problem, step);
    return lround(kh_binomial(problem->m - before, problem->dimensions[step] - before));
}

long kh_chart_count(const kh_problem *problem) {
    long count = 1;
    for (long step = 0; !kh_problem_has_values(problem) && step < problem->block_count; step++)
        count *= choices(problem, step);
    return count;
}

static bool is_among(const int *pivots, long count, long column) {
    while (count > 0 && pivots[count - 1] != column)
        count--;
    return count > 0;
}

void kh_chart_pivots(int *pivots, const kh_problem *problem, long chart) {
    for (long step = 0; step < problem->block_count; chart /= choices(problem, step++)) {
        long before = kh_rows_before(problem, step), digit = chart % choices(problem, step), open = problem->m - before;
        for (long column = 0, row = before; row < problem->dimensions[step]; column++) {
            if (is_among(pivots, before, column))
                continue;
            long starting_here = lround(kh_binomial(--open, problem->dimensions[step] - row - 1));
            if (digit < starting_here)
                pivots[row++] = (int)column;
            else
                digit -= starting_here;
        }
    }
}

long kh_chart_of(const kh_problem *problem, const double *moduli) {
    KH_SCRATCH(scratch);
    long chart = 0, place = 1;
    int *pivots = KH_NEW(scratch, int, problem->k);
    for (long step = 0; !kh_problem_has_values(problem) && step < problem->block_count;
         place *= choices(problem, step++)) {
        long best = 0, dimension = problem->dimensions[step], count = choices(problem, step);
        double largest = -1;
        for (long digit = 0; digit < count; digit++) {
            long index = digit;
            if (step) {
                kh_chart_pivots(pivots, problem, chart + digit * place);
                kh_sort_with_sign(pivots, dimension);
                index = problem->blocks[step].first + kh_subset_index(pivots, dimension, problem->m);
            }
            if (!(moduli[index] > largest * (1 + TIE)))
                continue;
            largest = moduli[index];
            best = digit;
        }
        chart += best * place;
    }
    return chart;
}

long kh_chart_of_balls(const kh_problem *problem, acb_srcptr coordinates) {
    KH_SCRATCH(scratch);
    if (kh_problem_has_values(problem))
        return 0;
    double *moduli = KH_NEW(scratch, double, problem->coordinates->size);
    acb_ptr scaled = kh_new_balls(scratch, 1);
    for (const kh_block *block = problem->blocks; block < problem->blocks + problem->block_count; block++) {
        long top = -(1L << 40);
        for (acb_srcptr z = coordinates + block->first; z < coordinates + block->first + block->count; z++)
            if (!acb_contains_zero(z))
                top = KH_MAX(top, KH_MAX(arf_abs_bound_lt_2exp_si(arb_midref(acb_realref(z))),
                                         arf_abs_bound_lt_2exp_si(arb_midref(acb_imagref(z)))));
        for (long j = block->first; j < block->first + block->count; j++) {
            acb_mul_2exp_si(scaled, coordinates + j, -top);
            moduli[j] = acb_contains_zero(scaled) ? 0 : cabs(kh_ball_midpoint(scaled));
        }
    }
    return kh_chart_of(problem, moduli);
}

void kh_chart_entries(long *free, kh_complex *point, const kh_problem *problem, long chart) {
    long m = problem->m;
    if (kh_problem_has_values(problem)) {
        for (long j = 0; j < m; j++)
            free[j] = j;
        return;
    }
    int pivots[KH_MAX_VARIABLES];
    kh_chart_pivots(pivots, problem, chart);
    for (long row = 0, step = 0; row < problem->k; row++) {
        step += row == problem->dimensions[step];
        for (long column = 0; column < m; column++)
            if (!is_among(pivots, problem->dimensions[step], column))
                *free++ = row * m + column;
            else if (point)
                point[row * m + column] = column == pivots[row];
    }
}

kh_polys kh_chart_coordinates(kh_pool *pool, const kh_problem *problem, long chart) {
    long n = kh_problem_unknowns(problem), width = kh_problem_width(problem), *free = KH_NEW(pool, long, n);
    const kh_ring *ring = kh_ring_new(pool, n, NULL);
    kh_complex *fixed = KH_NEW(pool, kh_complex, width);
    kh_poly **point = KH_NEW(pool, kh_poly *, width);
    kh_chart_entries(free, fixed, problem, chart);
    for (long j = 0; j < width; j++)
        point[j] = kh_poly_integer(pool, ring, lround(creal(fixed[j])));
    for (long j = 0; j < n; j++)
        point[free[j]] = kh_poly_variable(pool, ring, j);
    return problem->space->coordinate_polynomials(pool, problem, point);
}

kh_entry_source *kh_entry_sources(kh_pool *pool, const kh_problem *problem, long chart) {
    KH_SCRATCH(scratch);
    long m = problem->m;
    kh_entry_source *sources = KH_NEW(pool, kh_entry_source, kh_problem_width(problem));
    if (kh_problem_has_values(problem)) {
        for (long j = 0; j < m; j++)
            sources[j] = (kh_entry_source){j, -1, 1};
        return sources;
    }
    int *pivots = KH_NEW(scratch, int, problem->k);
    kh_chart_pivots(pivots, problem, chart);
    for (long step = 0; step < problem->block_count; step++) {
        long dimension = problem->dimensions[step], first = problem->blocks[step].first;
        int *sorted = KH_COPY(scratch, int, pivots, dimension);
        kh_sort_with_sign(sorted, dimension);
        for (long place = 0; place < dimension; place++)
            for (long row = kh_rows_before(problem, step); row < dimension; row++)
                for (long column = 0; pivots[row] == sorted[place] && column < m; column++) {
                    kh_entry_source *source = sources + row * m + column;
                    source->sign = kh_subset_exchange(&source->index, sorted, dimension, m, place, column);
                    source->index += first;
                    source->divisor = first + kh_subset_index(sorted, dimension, m);
                }
    }
    return sources;
}
