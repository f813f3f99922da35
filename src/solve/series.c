#include "solve/series.h"

/* A round has chunks of paths for many ranks, and no more problems than take some megabytes. */
enum { PATHS_AT_ONCE = 1 << 16, MEMBERS_AT_ONCE = 2048 };

/* An instance at which a path ends otherwise than simply gets the full last leg. Such a point of a sweep is solved
 * afresh, since the family's units need not suit it. */
static kh_status solve_member(kh_answer *answer, kh_pool *pool, const kh_solver *shared, const kh_job *job,
                              const kh_problem *problem, const kh_fibre *fibre) {
    kh_solver solver = {pool, shared->options, shared->context, .is_one_of_many = true};
    if (!fibre)
        return kh_solve(answer, pool, &solver, problem, NULL);
    KH_STAGE("boxes");
    kh_task task = {pool, problem, kh_system_new(pool, problem), .context = shared->context};
    solver.basis = shared->basis;
    solver.family = job->swept < 0 ? shared->family : NULL;
    solver.moved = kh_family_solutions(shared->family, *fibre, &task);
    return kh_solve(answer, pool, &solver, problem, task.system);
}

kh_status kh_series_solve(kh_pool *pool, const kh_solver *solver, const kh_job *job, kh_answer_use *use, void *user) {
    const kh_family *family = solver->family;
    kh_context *context = solver->context;
    bool is_sweep = job->swept >= 0;
    long total = is_sweep ? job->sweep_count : solver->options->instances,
         stride = family ? KH_MIN(MEMBERS_AT_ONCE, PATHS_AT_ONCE / (family->start.route.count + 1) + 1) : 1;
    for (long first = 0; first < total; first += stride) {
        KH_SCRATCH(round);
        long count = KH_MIN(stride, total - first);
        kh_problem **problems = KH_NEW(round, kh_problem *, count);
        kh_member *members = KH_NEW(round, kh_member, count);
        kh_fibre *fibres = KH_NEW(round, kh_fibre, count);
        for (long i = 0; i < count; i++) {
            if (kh_is_interrupted())
                return KH_INTERRUPTED;
            kh_selection selection = {.instance = solver->options->instance + (is_sweep ? 0 : first + i),
                                      .value = is_sweep ? job->sweep + first + i : NULL};
            KH_TRY(kh_job_problem(problems + i, pool ? pool : round, job, selection, context->error));
            /* Where a pole is gone, there may be solutions that the general member leaves out. */
            if (family && kh_family_has(family, problems[i]) &&
                problems[i]->nonzero.count == family->problem->nonzero.count)
                members[i].problem = problems[i];
            members[i].value = is_sweep ? kh_number_to_complex(selection.value) : 0;
        }
        if (family)
            KH_TRY(kh_family_move(fibres, round, family, members, count, 0, context));
        for (long i = 0; i < count; i++) {
            KH_SCRATCH(scratch);
            kh_answer answer;
            KH_TRY(solve_member(&answer, pool ? pool : scratch, solver, job, problems[i],
                                members[i].problem ? fibres + i : NULL));
            if (answer.evidence.interruption)
                return KH_INTERRUPTED;
            use(user, first + i, &answer);
            if (context->progress)
                context->progress(context->progress_user, is_sweep ? "points" : "instances", first + i + 1, total);
        }
    }
    return KH_OK;
}
