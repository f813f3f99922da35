/* A series is solved once, at general complex values of its parameters, and its members are reached from there. */
#include "solve/direct.h"
#include "solve/series.h"

/* The family's bound is sought for at least so many problems, with this much work for each, and no more in all. */
enum { MIN_BOUNDED = 8 };
static const double BOUND_WORK = 2e6, MAX_BOUND_WORK = 2e9;

const kh_solution_set *kh_solve_general(kh_pool *pool, const kh_solver *solver, const kh_problem *general) {
    kh_options options = *solver->options;
    options.quick = true;
    options.certify = options.is_rational = options.trace = false;
    options.digits = 0;
    options.paths = options.multiplication = NULL;
    kh_answer *answer = KH_NEW(pool, kh_answer, 1);
    if (kh_solve(answer, pool, &(kh_solver){pool, &options, solver->context, .is_one_of_many = true}, general, NULL) !=
            KH_OK ||
        answer->verdict.doubts.count)
        return NULL;
    kh_solution_set *set = KH_COPY(pool, kh_solution_set, &kh_answer_as_solved(answer)->evidence.set, 1);
    set->is_positive_dimensional = kh_answer_as_solved(answer)->verdict.finite == KH_NOT_FINITE;
    return set->with_multiplicity == set->solutions.count ? set : NULL;
}

const kh_family *kh_family_of(const kh_solver *solver, const kh_problem *general, const bool *moves) {
    KH_SCRATCH(scratch);
    const kh_options *options = solver->options;
    const kh_parametric *parametric = kh_parametric_new(solver->pool, general, moves);
    const kh_solution_set *set = parametric && general->equation_count == general->variables->size
                                     ? kh_solve_general(scratch, solver, general)
                                     : NULL;
    if (!set)
        return NULL;
    kh_family *family = kh_family_in_parameters(solver->pool, parametric);
    kh_orbits orbits =
        kh_orbits_new(scratch, general->variables->size, family->group, family->values, &solver->context->random);
    for (long i = 0; i < set->solutions.count; i++)
        kh_orbits_add(&orbits, set->solutions.at[i].point);
    if (orbits.points.count != set->solutions.count)
        return NULL;
    kh_family_settle(family, solver->pool, &orbits);
    family->stopped_idle = set->stopped_idle;
    family->has_curve = set->is_positive_dimensional;
    family->method = options->method_count && options->methods[0] != KH_ALGEBRAIC ? options->methods[0]
                     : set->stopped_idle                                          ? KH_MONODROMY
                                                                                  : kh_default_method(general);
    return family;
}

/* The family of all sections of the variety is of use only if the first point lies in it too, and the job's method
 * applies. */
static const kh_family *sections_of(kh_solver *solver, const kh_job *job, const kh_problem *general) {
    KH_SCRATCH(scratch);
    kh_problem *first;
    return kh_job_problem(&first, scratch, job, (kh_selection){.instance = job->options.instance}, NULL) == KH_OK &&
                   kh_problem_conditions(general) == kh_problem_unknowns(general) &&
                   kh_problems_share_variety(general, first) && kh_solver_prepare(solver, general) == KH_OK &&
                   (job->options.method_count || solver->family->method == kh_default_method(general))
               ? solver->family
               : NULL;
}

const kh_problem *kh_series_prepare(kh_solver *solver, const kh_job *job) {
    const kh_options *options = solver->options;
    const bool *moves = kh_job_varying(solver->pool, job);
    kh_problem *general;
    if (options->prime || kh_job_general(&general, solver->pool, job, moves, &solver->context->random, NULL) != KH_OK)
        return NULL;
    const kh_parametric *parametric = kh_parametric_new(solver->pool, general, moves);
    bool tracks_once = !options->method_count || (options->method_count == 1 && options->methods[0] != KH_ALGEBRAIC);
    if (!solver->family && tracks_once)
        solver->family = parametric ? kh_family_of(solver, general, moves) : sections_of(solver, job, general);
    /* Paths from isolated solutions would not show a curve. */
    if (solver->family && solver->family->has_curve && !options->start && !job->start)
        solver->family = NULL;
    const kh_family *family = solver->family;
    long length = kh_series_length(job);
    if (parametric && !options->quick && length >= MIN_BOUNDED &&
        !(family && family->parametric && kh_family_reaches_bezout(family)))
        solver->bound = kh_family_bound_find(solver->pool, parametric,
                                             (kh_budget){fmin(BOUND_WORK * (double)length, MAX_BOUND_WORK)});
    return general;
}
