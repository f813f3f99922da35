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

typedef struct {
    kh_experiment *experiment;
    kh_pool *pool;
    long first_instance;
} ledger;

static void enter(void *user, long index, const kh_answer *answer) {
    const ledger *book = user;
    const kh_verdict *verdict = &answer->verdict;
    long instance = book->first_instance + index;
    book->experiment->instances++;
    tally(book->experiment, book->pool,
          (kh_outcome){verdict->solutions, verdict->real, verdict->status == KH_PROVED && !verdict->open_reality, 0,
                       instance});
    for (long d = 0; d < verdict->doubts.count; d++)
        kh_remark(book->pool, &book->experiment->doubts, "instance %ld: %s", instance, verdict->doubts.at[d]);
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
    return kh_series_solve(NULL, solver, job, enter, &(ledger){experiment, pool, options->instance});
}
