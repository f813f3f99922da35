/* Witness sets (Burr, Sottile and Walker, Algorithm 2): a general linear section that is solved once. */
#include "commands/commands.h"
#include "groebner/rational.h"

struct kh_witness_set {
    kh_pool pool;
    const kh_family *family;
    long degree;
};

static kh_status general_section(kh_witness_set *set, const kh_job *job, kh_context *context) {
    kh_problem *problem;
    KH_TRY(kh_command_problem(&problem, &set->pool, job, context->error));
    if (problem->prime || problem->block_count > 1)
        return KH_FAIL(context->error, KH_INVALID, KH_NOWHERE,
                       "a witness set is for a complex variety in one projective space");
    kh_series series = {.dimension = problem->variables->size + 1};
    series.dimension -= kh_problem_is_restricted(problem) ? problem->ideal.count : 0;
    if (!problem->space->is_parameterised)
        KH_TRY(kh_ideal_series(&series, &set->pool, problem->ideal, problem->variables->size, 0, &KH_UNLIMITED));
    if (series.dimension < 2)
        return KH_FAIL(context->error, KH_INVALID, KH_NOWHERE, "a witness set is for a variety of dimension 1 or more");
    const kh_problem *section = kh_problem_sliced(&set->pool, kh_problem_copy(&set->pool, problem, false),
                                                  series.dimension - 1, &context->random);
    kh_solver solver = {&set->pool, &job->options, context, .basis = NULL};
    KH_TRY(kh_solver_prepare(&solver, section));
    set->family = solver.family;
    return KH_OK;
}

static kh_status find_witnesses(kh_result *result, const kh_job *job, kh_context *context, const void *argument) {
    kh_witness_set *set = *(kh_witness_set *const *)argument;
    KH_TRY(general_section(set, job, context));
    /* The start system may have further solutions, which the move to the section sorts out. */
    kh_solution_set points;
    KH_TRY(kh_homotopy_solve(&points, &set->family->start,
                             &(kh_task){&result->pool, set->family->problem,
                                        kh_system_new(&result->pool, set->family->problem), context, .attempt = 0}));
    set->degree = points.distinct;
    return points.failed_paths
               ? KH_FAIL(context->error, KH_GAVE_UP, KH_NOWHERE,
                         "%ld paths to the general section were lost; try another seed", points.failed_paths)
               : KH_OK;
}

kh_status kh_witness_set_new(kh_witness_set **set, const kh_job *job, kh_error *error) {
    kh_result *unused;
    *set = flint_calloc(1, sizeof **set);
    kh_status status = kh_command_run(&unused, job, find_witnesses, set, error);
    kh_result_free(unused);
    if (status == KH_OK)
        return KH_OK;
    kh_witness_set_free(*set);
    *set = NULL;
    return status;
}

long kh_witness_set_degree(const kh_witness_set *set) {
    return set->degree;
}

static kh_status move(kh_result *result, const kh_job *job, kh_context *context, const void *argument) {
    KH_SCRATCH(scratch);
    const kh_witness_set *set = argument;
    kh_problem *problem;
    KH_TRY(kh_command_problem(&problem, scratch, job, context->error));
    if (job->sweep.kind || job->options.instances || !kh_family_has(set->family, problem))
        return KH_FAIL(context->error, KH_INVALID, KH_NOWHERE,
                       "the job must be %ld linear equations on the variety of the witness set",
                       set->family->problem->equation_count);
    return kh_command_solve(result, job, &(kh_solver){&result->pool, &job->options, context, .family = set->family});
}

kh_status kh_witness_set_move(kh_result **result, const kh_witness_set *set, const kh_job *job, kh_error *error) {
    return kh_command_run(result, job, move, set, error);
}

void kh_witness_set_free(kh_witness_set *set) {
    if (!set)
        return;
    kh_pool_clear(&set->pool);
    flint_free(set);
}
