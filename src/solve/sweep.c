/* A sweep is solved once, at a general complex value of its parameter, and its points are reached from there. */
#include "problem/parametric.h"
#include "solve/series.h"

static kh_complex general_value(const kh_job *job, kh_random *random) {
    kh_complex first = kh_number_to_complex(job->sweep), mean = 0;
    double spread = cabs(first) / 8;
    for (long i = 0; i < job->sweep_count; i++) {
        mean += kh_number_to_complex(job->sweep + i) / (double)job->sweep_count;
        spread = fmax(spread, cabs(kh_number_to_complex(job->sweep + i) - first) / 2);
    }
    return mean +
           (spread > 0 ? spread : 1) * KH_COMPLEX(0.3 * kh_random_real(random), 1 + 0.3 * kh_random_real(random));
}

/* The equations of a plain system, with the parameter as the time; null if they cannot be written so. */
static kh_homotopy *parameter_homotopy(kh_pool *pool, const kh_problem *problem, long swept) {
    kh_circuit *circuit = kh_circuit_new(pool, problem->variables->size, 1);
    kh_wire *parameters = KH_NEW(pool, kh_wire, problem->parameter_count);
    parameters[swept] = kh_input(circuit, 0, circuit->unknowns);
    const kh_wire *equations = kh_parametric_wires(circuit, problem, kh_circuit_unknowns(circuit), parameters);
    return equations ? kh_homotopy_new(circuit, equations) : NULL;
}

/* Only the paths of the general member's own solutions need be tracked, so they must be all, and simple. */
static bool solve_general_member(kh_family *family, const kh_solver *solver) {
    KH_SCRATCH(scratch);
    kh_options options = *solver->options;
    options.certify = options.is_rational = options.trace = false;
    options.digits = 0;
    kh_answer answer;
    if (kh_solve(&answer, scratch, &(kh_solver){scratch, &options, solver->context, .is_one_of_many = true},
                 family->problem, NULL) != KH_OK ||
        answer.verdict.doubts.count || answer.verdict.finite == KH_NOT_FINITE)
        return false;
    const kh_solution_set *set = &kh_answer_as_solved(&answer)->evidence.set;
    if (set->with_multiplicity > set->distinct)
        return false;
    long n = family->problem->variables->size;
    kh_complex *points = KH_NEW(solver->pool, kh_complex, set->solutions.count * n);
    for (long i = 0; i < set->solutions.count; i++)
        memcpy(points + i * n, set->solutions.at[i].point, n * sizeof *points);
    family->start.route = kh_route_from_points(solver->pool, points, set->solutions.count, n);
    return true;
}

/* Null where each point must be solved by itself. Without the parameter's own homotopy, the family is that of all
 * sections of the variety; it is of use only if the first point lies in it too, and the job's method applies. */
static const kh_family *family_of(kh_solver *solver, const kh_job *job) {
    const kh_options *options = solver->options;
    if (options->prime || options->method_count > 1 || (options->method_count && options->methods[0] == KH_ALGEBRAIC))
        return NULL;
    kh_family *family = KH_NEW(solver->pool, kh_family, 1);
    kh_number *value = kh_new_numbers(solver->pool, 1);
    kh_number_set_complex(value, family->value = general_value(job, &solver->context->random));
    kh_problem *general, *first;
    if (kh_job_problem(&general, solver->pool, job, (kh_selection){options->instance, .value = value}, NULL) != KH_OK ||
        kh_job_problem(&first, solver->pool, job, (kh_selection){.instance = options->instance}, NULL) != KH_OK ||
        kh_problem_conditions(general) != kh_problem_unknowns(general))
        return NULL;
    family->problem = general;
    if ((family->homotopy = parameter_homotopy(solver->pool, general, job->swept)))
        return solve_general_member(family, solver) ? family : NULL;
    return kh_problems_share_variety(general, first) && kh_solver_prepare(solver, general) == KH_OK &&
                   (options->method_count || solver->family->method == kh_default_method(general))
               ? solver->family
               : NULL;
}

typedef struct {
    kh_answer *answers;
    long *count;
} shelf;

static void keep(void *user, long index, const kh_answer *answer) {
    const shelf *kept = user;
    kept->answers[index] = *answer;
    *kept->count = index + 1;
}

kh_status kh_sweep(kh_answer **answers, long *count, kh_pool *pool, kh_solver *solver, const kh_job *job) {
    kh_solver shared = {pool, solver->options, solver->context, .basis = NULL};
    shared.family = family_of(&shared, job);
    *answers = KH_NEW(pool, kh_answer, job->sweep_count);
    *count = 0;
    return kh_series_solve(pool, &shared, job, keep, &(shelf){*answers, count});
}
