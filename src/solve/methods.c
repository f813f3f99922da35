/* The table of homotopy methods. */
#include "khovanskii/khovanskii.h"
#include "solve/solve.h"

/* For the search for a weight, and for the number at which monodromy stops. */
static const double BASIS_BUDGET = 4e9, COUNT_BUDGET = 1e11;

kh_basis *kh_solver_basis(kh_solver *solver, const kh_problem *problem) {
    KH_STAGE("basis");
    if (!solver->basis && problem->basis.count)
        solver->basis = kh_basis_find(solver->pool, problem, (kh_budget){BASIS_BUDGET});
    return solver->basis;
}

kh_method kh_default_method(const kh_problem *problem) {
    if (!kh_problem_has_terms(problem))
        return KH_TOTAL_DEGREE;
    if (kh_problem_has_deep_conditions(problem) && kh_problem_conditions(problem) <= kh_problem_unknowns(problem))
        return KH_MONODROMY;
    return problem->space->homotopy;
}

/* Monomials are a Khovanskii basis, and their variety is its own toric fibre. */
static kh_status khovanskii(kh_start *start, kh_pool *pool, kh_solver *solver, const kh_task *task) {
    if (!task->problem->space->has_forms)
        return kh_polyhedral_start(start, pool, task);
    if (!task->problem->space->is_parameterised)
        return KH_FAIL(task->context->error, KH_UNSUITABLE, KH_NOWHERE,
                       "it needs a `basis`; for a variety that is given by equations there is toric-two-step");
    if (kh_problem_is_restricted(task->problem))
        return kh_restricted_start(start, pool, task);
    if (!kh_solver_basis(solver, task->problem))
        return KH_FAIL(task->context->error, KH_UNSUITABLE, KH_NOWHERE,
                       "it needs a Grassmannian, or a basis with rational coefficients");
    return kh_khovanskii_start(start, pool, solver->basis, task);
}

/* With a basis, the two steps are those of the Khovanskii homotopy. */
static kh_status two_step(kh_start *start, kh_pool *pool, kh_solver *solver, const kh_task *task) {
    return !task->problem->space->is_parameterised ? kh_two_step_start(start, pool, task)
                                                   : khovanskii(start, pool, solver, task);
}

static kh_status polyhedral(kh_start *start, kh_pool *pool, kh_solver *solver KH_UNUSED, const kh_task *task) {
    return kh_polyhedral_start(start, pool, task);
}

static kh_status total_degree(kh_start *start, kh_pool *pool, kh_solver *solver KH_UNUSED, const kh_task *task) {
    return kh_total_degree_start(start, pool, task);
}

/* These bounds are reached by a general member of the family that monodromy moves in. */
static double general_count(kh_solver *solver, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    kh_budget budget = {COUNT_BUDGET};
    if (!problem->space->has_forms) {
        kh_problem *general = kh_problem_copy(scratch, problem, false);
        kh_polys square = kh_square_up(scratch, kh_problem_polynomials(scratch, problem), problem->variables->size,
                                       NULL, &solver->context->random);
        for (long i = 0; i < square.count; i++) {
            kh_poly *f = kh_poly_randomised(scratch, square.at[i], &solver->context->random);
            kh_poly_add(f, f, kh_poly_integer(scratch, f->ring, 2));
            kh_problem_add_form(general, f, 0);
        }
        return kh_upper_bound(KH_BY_MIXED_VOLUME, general, NULL, budget, solver->context);
    }
    if (kh_problem_is_restricted(problem))
        return (double)kh_restricted_count(problem, budget);
    double count = kh_upper_bound(KH_BY_LITTLEWOOD_RICHARDSON, problem, NULL, budget, solver->context);
    return count >= 0 ? count
                      : kh_upper_bound(KH_BY_DEGREE, problem,
                                       problem->space->has_map ? kh_solver_basis(solver, problem) : NULL, budget,
                                       solver->context);
}

static kh_status monodromy(kh_start *start, kh_pool *pool, kh_solver *solver, const kh_task *task) {
    double count = general_count(solver, task->problem);
    KH_TRY(kh_limit_paths(&task->context->limits, count, task->context->error));
    return kh_monodromy_start(start, pool, lround(count), task);
}

static kh_status (*const STARTERS[])(kh_start *, kh_pool *, kh_solver *,
                                     const kh_task *) = {[KH_KHOVANSKII] = khovanskii,
                                                         [KH_TORIC_TWO_STEP] = two_step,
                                                         [KH_POLYHEDRAL] = polyhedral,
                                                         [KH_TOTAL_DEGREE] = total_degree,
                                                         [KH_MONODROMY] = monodromy};

kh_status kh_method_start(kh_start *start, kh_pool *pool, kh_method method, kh_solver *solver, const kh_task *task) {
    KH_STAGE("start system");
    if (method != KH_TOTAL_DEGREE && !kh_problem_has_terms(task->problem))
        return KH_FAIL(task->context->error, KH_UNSUITABLE, KH_NOWHERE, KH_LACKS_TERMS);
    /* With a degree of 0, no equations have an isolated solution. */
    if (task->problem->space->degree && kh_problem_conditions(task->problem) >= kh_problem_unknowns(task->problem) &&
        kh_upper_bound(KH_BY_DEGREE, task->problem, NULL, KH_UNLIMITED, task->context) == 0) {
        *start = (kh_start){.route = kh_route_from_points(pool, NULL, 0, task->problem->variables->size)};
        return KH_OK;
    }
    return STARTERS[method](start, pool, solver, task);
}

kh_status kh_solver_prepare(kh_solver *solver, const kh_problem *problem) {
    const kh_options *options = solver->options;
    kh_family *family = KH_NEW(solver->pool, kh_family, 1);
    kh_start *start = &family->start;
    /* The second attempt, taken from the outset, also brings a general chart, in which no later problem has a solution
     * at infinity. */
    kh_task task = {solver->pool, problem, NULL, solver->context, .attempt = 1};
    family->method = kh_default_method(problem);
    for (long i = options->method_count - 1; i >= 0; i--)
        if (options->methods[i] != KH_ALGEBRAIC)
            family->method = options->methods[i];
    kh_status status = kh_method_start(start, solver->pool, family->method, solver, &task);
    if (status == KH_UNSUITABLE && !options->method_count)
        status = kh_method_start(start, solver->pool, family->method = KH_POLYHEDRAL, solver, &task);
    KH_TRY(status);
    family->problem = problem;
    solver->family = family;
    return kh_start_settle(start, solver->pool, &task);
}

kh_problem *kh_problem_sliced(kh_pool *pool, const kh_problem *problem, long count, kh_random *random) {
    kh_problem *sliced = kh_problem_copy(pool, problem, true);
    for (long i = 0; i < count; i++)
        kh_problem_add_form(sliced, kh_problem_hyperplane(pool, problem, i % problem->block_count, random),
                            i % problem->block_count);
    return sliced;
}
