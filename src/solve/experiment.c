/* Many random instances of one problem, each reached from the same general complex one. */
#include "solve/series.h"

static void tally(kh_experiment *experiment, kh_pool *pool, kh_outcome outcome) {
    long place = 0, order = 1;
    for (; place < experiment->count; place++) {
        const kh_outcome *known = experiment->outcomes + place;
        order = known->solutions != outcome.solutions ? known->solutions - outcome.solutions
                : known->real != outcome.real         ? known->real - outcome.real
                                                      : outcome.is_proved - known->is_proved;
        if (order >= 0)
            break;
    }
    if (place == experiment->count || order) {
        KH_PUSH(pool, experiment->outcomes, experiment->count, outcome);
        memmove(experiment->outcomes + place + 1, experiment->outcomes + place,
                (experiment->count - 1 - place) * sizeof outcome);
        experiment->outcomes[place] = outcome;
    }
    experiment->outcomes[place].frequency++;
}

kh_status kh_experiment_run(kh_experiment *experiment, kh_pool *pool, kh_solver *solver, const kh_job *job,
                            const kh_problem *first) {
    const kh_options *options = solver->options;
    kh_context *context = solver->context;
    *experiment = (kh_experiment){0};
    if (options->prime || job->swept >= 0 || !first->is_random ||
        kh_problem_conditions(first) < kh_problem_unknowns(first))
        return KH_FAIL(
            context->error, KH_INVALID, KH_NOWHERE,
            "--instances needs a job with random entries and enough equations, with no sweep and no prime field");
    KH_TRY(kh_solver_prepare(solver, first));
    kh_solver_basis(solver, first);
    for (long i = 0; i < options->instances; i++) {
        KH_SCRATCH(scratch);
        kh_problem *problem;
        kh_answer answer;
        KH_TRY(
            kh_job_problem(&problem, scratch, job, (kh_selection){.instance = options->instance + i}, context->error));
        KH_TRY(kh_solve(&answer, scratch, solver, problem, NULL));
        tally(experiment, pool,
              (kh_outcome){answer.verdict.solutions, answer.verdict.real,
                           answer.verdict.status == KH_PROVED && !answer.verdict.open_reality, 0,
                           options->instance + i});
        for (long d = 0; d < answer.verdict.doubts.count; d++)
            kh_remark(pool, &experiment->doubts, "instance %ld: %s", options->instance + i,
                      answer.verdict.doubts.at[d]);
        if (context->progress)
            context->progress(context->progress_user, "instances", i + 1, options->instances);
    }
    return KH_OK;
}
