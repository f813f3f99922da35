#include "solve/experiment.h"

void kh_experiment_add(kh_experiment *experiment, kh_pool *pool, const kh_verdict *verdict, long instance) {
    kh_outcome outcome = {verdict->solutions, verdict->real, verdict->status == KH_PROVED && !verdict->open_reality, 0,
                          instance};
    experiment->instances++;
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

kh_confidence kh_confidence_of(long frequency, long trials) {
    const double z = 1.959964;
    double k = (double)frequency, n = (double)trials, centre = k + z * z / 2,
           reach = z * sqrt(k * (n - k) / n + z * z / 4);
    return (kh_confidence){fmax(0, (centre - reach) / (n + z * z)), fmin(1, (centre + reach) / (n + z * z))};
}

kh_status kh_experiment_run(kh_solver *solver, const kh_job *job, const kh_problem *first, kh_series_use *use,
                            void *user) {
    if (solver->options->prime || job->sweep.kind || !(first->is_random || first->has_general) ||
        kh_problem_conditions(first) < kh_problem_unknowns(first))
        return KH_FAIL(solver->context->error, KH_INVALID, KH_NOWHERE,
                       "--instances needs a job with random entries or general parameters, and enough equations, with "
                       "no sweep and no prime field");
    if (!first->is_random)
        kh_series_prepare(solver, job);
    else if (!solver->family)
        KH_TRY(kh_solver_prepare(solver, first));
    if (solver->family)
        kh_solver_basis(solver, solver->family->problem);
    return kh_series_solve(solver, job, use, user);
}
