#include "solve/folds.h"

#include "base/sort.h"
#include "poly/matrix.h"
#include "problem/cover.h"

/* The Jacobian's determinant is expanded, and the paths to its zeros should not outweigh the sweep. */
enum { MAX_UNKNOWNS = 12, MAX_DETERMINANT_TERMS = 1000000, MAX_PATHS = 5000 };

/* Two slices of a curve have the same parameter if it agrees this well. */
static const double SAME_PARAMETER = 1e-6;

static kh_poly *determinant_of(kh_pool *pool, const kh_parametric *parametric, const kh_ring *ring) {
    KH_SCRATCH(scratch);
    kh_graph *graph = kh_graph_new(scratch);
    long n = parametric->equations.count;
    kh_expressions slopes = {0};
    kh_polys jacobian;
    for (long e = 0; n <= MAX_UNKNOWNS && e < n * n; e++)
        kh_expressions_push(scratch, &slopes,
                            kh_expression_derivative(graph, parametric->equations.at[e / n],
                                                     kh_expression_input(graph, KH_UNKNOWN, e % n)));
    if (n > MAX_UNKNOWNS || !kh_parametric_polys(&jacobian, scratch, parametric, slopes, ring))
        return NULL;
    double products = 1;
    long degree = 0;
    for (long i = 0; i < n; i++) {
        long length = 0;
        for (long j = 0; j < n; j++)
            length += kh_poly_length(jacobian.at[i * n + j]);
        products *= (double)length;
        degree += KH_MAX(0, kh_polys_max_degree((kh_polys){jacobian.at + i * n, n}));
    }
    return fmin(products, kh_binomial(degree + n + 1, n + 1)) > MAX_DETERMINANT_TERMS
               ? NULL
               : kh_poly_copy(pool, kh_polynomial_minors(scratch, jacobian.at, n, n).at[0]);
}

/* The parameter is its last unknown. */
static const kh_problem *singular_locus(kh_pool *pool, const kh_parametric *parametric) {
    kh_ring *ring = kh_ring_new(pool, parametric->equations.count + 1, NULL);
    kh_poly *determinant = determinant_of(pool, parametric, ring);
    kh_polys equations, guards;
    if (!determinant || !kh_parametric_polys(&equations, pool, parametric, parametric->equations, ring) ||
        !kh_parametric_polys(&guards, pool, parametric, parametric->guards, ring))
        return NULL;
    kh_problem *locus = kh_problem_new(pool, parametric->problem->space, ring);
    kh_polys_push(pool, &equations, determinant);
    for (long i = 0; i < equations.count; i++)
        kh_problem_add_form(locus, equations.at[i], 0);
    for (long i = 0; i < guards.count; i++)
        kh_problem_add_pole(locus, guards.at[i]);
    return locus;
}

static bool is_in_range(const kh_solution *solution, long index, const kh_number *ends) {
    double a = creal(kh_number_to_complex(ends)), b = creal(kh_number_to_complex(ends + 1)),
           slack = solution->radii[index] + 0x1p-51 * fmax(fabs(a), fabs(b));
    kh_complex value = solution->point[index];
    return fabs(cimag(value)) <= slack && creal(value) >= fmin(a, b) - slack && creal(value) <= fmax(a, b) + slack;
}

/* A curve of singular solutions does not matter if it lies over one value of the parameter, outside the range. */
static kh_folds_state judge_curves(const kh_problem *locus, const kh_number *ends, kh_context *context) {
    KH_SCRATCH(scratch);
    long last = locus->variables->size - 1;
    kh_solutions slices[2];
    for (long k = 0; k < 2; k++) {
        kh_answer answer;
        if (kh_solve_aside(&answer, scratch, kh_problem_sliced(scratch, locus, 1, &context->random), context) !=
                KH_OK ||
            answer.verdict.doubts.count)
            return KH_FOLDS_NOT_FOUND;
        if (answer.verdict.finite == KH_NOT_FINITE)
            return KH_FOLDS_INFINITE;
        slices[k] = answer.evidence.set.solutions;
    }
    for (const kh_solution *point = slices->at; point < slices->at + slices->count; point++) {
        bool stays = false;
        for (long i = 0; i < slices[1].count; i++)
            stays |= cabs(slices[1].at[i].point[last] - point->point[last]) <=
                     SAME_PARAMETER * (1 + cabs(point->point[last]));
        if (!stays || is_in_range(point, last, ends))
            return KH_FOLDS_INFINITE;
    }
    return KH_FOLDS_LISTED;
}

static void add_fold(kh_folds *folds, kh_pool *pool, const kh_problem *problem, const kh_solution *solution) {
    KH_SCRATCH(scratch);
    long n = problem->variables->size;
    kh_fold fold = {creal(solution->point[n]), KH_COPY(pool, kh_complex, solution->point, n),
                    KH_COPY(pool, kh_complex, solution->point, n)};
    if (problem->cover) {
        acb_ptr balls = kh_solution_balls(scratch, solution, n), values = kh_new_balls(scratch, n);
        if (kh_cover_misses_reals(problem, balls) || !kh_cover_seems_on_branch(problem, balls) ||
            kh_cover_branch(&(bool){true}, problem, (kh_enclosure){balls, .is_real = true}) == KH_OFF_BRANCH)
            return;
        kh_cover_values(values, problem, balls, true, kh_working_bits(balls, n));
        for (long j = 0; j < problem->cover->variables->size; j++)
            fold.values[j] = kh_ball_midpoint(values + j);
    }
    KH_PUSH(pool, folds->at, folds->count, fold);
}

static int by_parameter(const void *context, long a, long b) {
    const kh_fold *at = context;
    return at[a].parameter != at[b].parameter ? KH_COMPARE(at[a].parameter, at[b].parameter)
                                              : KH_COMPARE(creal(*at[a].values), creal(*at[b].values));
}

kh_folds kh_find_folds(kh_pool *pool, const kh_parametric *parametric, const kh_number *ends, const kh_solver *solver) {
    KH_SCRATCH(scratch);
    KH_STAGE("folds");
    kh_context context = *solver->context;
    const kh_problem *locus = singular_locus(scratch, parametric);
    kh_answer answer;
    if (!solver->options->prove)
        context.limits.paths = fmin(context.limits.paths, MAX_PATHS);
    if (!locus || kh_solve_aside(&answer, scratch, locus, &context) != KH_OK || answer.verdict.doubts.count)
        return (kh_folds){.state = KH_FOLDS_NOT_FOUND};
    kh_folds folds = {.state = answer.verdict.finite == KH_NOT_FINITE ? judge_curves(locus, ends, &context)
                                                                      : KH_FOLDS_LISTED};
    kh_solutions list = answer.evidence.set.solutions;
    for (long i = 0; folds.state == KH_FOLDS_LISTED && i < list.count; i++)
        if ((list.at[i].is_real || parametric->problem->cover) &&
            is_in_range(list.at + i, parametric->equations.count, ends))
            add_fold(&folds, pool, parametric->problem, list.at + i);
    const kh_fold *found = KH_COPY(scratch, kh_fold, folds.at, folds.count);
    const long *order = kh_sorted_indices(scratch, folds.count, by_parameter, found);
    for (long i = 0; i < folds.count; i++)
        folds.at[i] = found[order[i]];
    return folds;
}
