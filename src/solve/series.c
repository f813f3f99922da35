#include "solve/series.h"

#include "solve/components.h"
#include "solve/direct.h"

/* A round has chunks of paths for many ranks. The answers of a slice are in memory together. */
enum { PATHS_AT_ONCE = 1 << 16, MEMBERS_AT_ONCE = 2048, SLICE = 256 };

/* An instance at which a path ends otherwise than simply gets the full last leg. Such a point of a sweep is solved
 * afresh, since the family's units need not suit it. */
static kh_status solve_from(kh_answer *answer, kh_pool *pool, const kh_solver *shared, const kh_problem *problem,
                            const kh_fibre *fibre, kh_context *context) {
    const kh_family *family = shared->family;
    kh_solver solver = {pool, shared->options, context, .bound = shared->bound, .is_one_of_many = true};
    if (!fibre)
        return kh_solve(answer, pool, &solver, problem, NULL);
    KH_STAGE("boxes");
    kh_task task = {pool, problem, kh_system_new(pool, problem), .context = context};
    solver.basis = shared->basis;
    solver.family = shared->options->instances && !family->is_partial ? family : NULL;
    solver.moved = kh_family_solutions(family, *fibre, &task);
    solver.moved_by = family->method;
    KH_TRY(kh_solve(answer, pool, &solver, problem, task.system));
    if (family->has_curve && answer->verdict.finite == KH_FINITE_UNCHECKED)
        kh_remark(pool, &answer->verdict.notes,
                  "at general values there is also a curve or more of solutions, and so most likely here");
    return KH_OK;
}

/* Where a pole is gone, there may be solutions that the general member leaves out. */
static bool is_member(const kh_family *family, const kh_problem *problem) {
    return family && kh_family_has(family, problem) && problem->nonzero.count == family->problem->nonzero.count;
}

kh_status kh_solve_member(kh_answer *answer, kh_pool *pool, const kh_solver *solver, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    const kh_family *family = solver->family;
    kh_fibre fibre = {0};
    kh_status status =
        !is_member(family, problem) ? KH_OK
        : family->parametric
            ? kh_family_carry(&fibre, scratch, family,
                              kh_parametric_point(scratch, family->parametric, problem->parameters), solver->context)
            : kh_family_move(&fibre, scratch, family, &(kh_member){.problem = problem}, 1, 0, solver->context);
    if (status != KH_OK && !kh_is_interrupted())
        return status;
    if (kh_fibre_is_full(fibre, family))
        return solve_from(answer, pool, solver, problem, &fibre, solver->context);
    KH_TRY(kh_solve(answer, pool, &(kh_solver){pool, solver->options, solver->context, .feed = solver->feed}, problem,
                    NULL));
    if (!answer->evidence.interruption)
        kh_remark(pool, &answer->verdict.notes,
                  "the prepared family's paths do not all end at simple solutions, so the job was solved afresh");
    return KH_OK;
}

typedef struct {
    const kh_solver *solver;
    const kh_job *job;
    const kh_direct *direct;
    long first;
    /* For each problem of the round; the first is null where the family moves without it. */
    kh_problem **problems;
    kh_number **values;
    kh_member *members;
    kh_fibre *fibres;
    kh_solved *slice;
} round_of_members;

static kh_selection selection_of(const kh_job *job, long index) {
    return job->sweep.kind ? (kh_selection){job->options.instance, .point = index}
                           : (kh_selection){.instance = job->options.instance + index};
}

static kh_status solve_unnamed(void *subject, long place, kh_context *context) {
    const round_of_members *round = subject;
    kh_solved *solved = round->slice + place;
    long i = solved->index - round->first;
    kh_problem *problem = round->problems[i];
    if (kh_is_interrupted())
        return KH_INTERRUPTED;
    if (round->direct &&
        kh_direct_answer(&solved->answer, solved->pool, round->direct, round->fibres[i], solved->values))
        return KH_OK;
    if (!problem)
        KH_TRY(kh_job_problem(&problem, solved->pool, round->job, selection_of(round->job, solved->index),
                              context->error));
    KH_TRY(solve_from(&solved->answer, solved->pool, round->solver, problem,
                      is_member(round->solver->family, problem) ? round->fibres + i : NULL, context));
    if (round->job->sweep.kind)
        KH_TRY(kh_find_components(&solved->answer, solved->pool,
                                  &(kh_solver){solved->pool, round->solver->options, context, .basis = NULL}, false));
    return kh_is_interrupted() ? KH_INTERRUPTED : KH_OK;
}

/* A job may be wrong at one point only, as where it divides by a parameter. */
static kh_status naming_point(kh_status status, const kh_job *job, const kh_number *values, kh_error *error) {
    KH_SCRATCH(scratch);
    if (status != KH_INVALID || !error)
        return status;
    kh_text *text = kh_text_new(scratch);
    for (long a = 0; a < job->sweep.axis_count; a++) {
        kh_text_printf(text, "%s%s = ", a ? ", " : ", where ", job->parameters.names.at[job->sweep.axes[a].parameter]);
        kh_number_print(text, values + job->sweep.axes[a].parameter);
    }
    snprintf(error->message + strlen(error->message), sizeof error->message - strlen(error->message), "%s", text->data);
    return status;
}

static kh_status solve_one(void *subject, long place, kh_context *context) {
    const round_of_members *round = subject;
    return naming_point(solve_unnamed(subject, place, context), round->job, round->slice[place].values, context->error);
}

/* Members of a family in parameters are small work, and take a thread each. Any other shares its own loops out. */
static kh_status solve_slice(round_of_members *round, long first, long count, kh_series_use *use, void *user) {
    KH_SCRATCH(scratch);
    const kh_family *family = round->solver->family;
    kh_context *context = round->solver->context;
    round->slice = KH_NEW(scratch, kh_solved, count);
    for (long i = 0; i < count; i++)
        round->slice[i] =
            (kh_solved){kh_pool_child(scratch), round->first + first + i, .values = round->values[first + i]};
    long done = 0;
    kh_status status = KH_OK;
    if (family && family->parametric) {
        KH_STAGE("boxes");
        status = kh_context_fork(&done, count, solve_one, round, context);
    }
    while (status == KH_OK && done < count && (status = solve_one(round, done, context)) == KH_OK)
        done++;
    if (done)
        KH_TRY(use(user, round->slice, done));
    if (context->progress && status == KH_OK)
        context->progress(context->progress_user, round->job->sweep.kind ? "points" : "instances",
                          round->first + first + count, kh_series_length(round->job));
    return status;
}

static kh_status move_round(round_of_members *round, kh_pool *pool, long count) {
    const kh_family *family = round->solver->family;
    const kh_job *job = round->job;
    kh_context *context = round->solver->context;
    round->problems = KH_NEW(pool, kh_problem *, count);
    round->values = KH_NEW(pool, kh_number *, count);
    round->members = KH_NEW(pool, kh_member, count);
    round->fibres = KH_NEW(pool, kh_fibre, count);
    for (long i = 0; i < count; i++) {
        kh_selection selection = selection_of(job, round->first + i);
        kh_job_values(round->values[i] = kh_new_numbers(pool, job->parameters.names.count), job, selection.instance,
                      selection.point);
        if (family && family->parametric) {
            round->members[i].values = kh_parametric_point(pool, family->parametric, round->values[i]);
            continue;
        }
        if (kh_is_interrupted())
            return KH_INTERRUPTED;
        KH_TRY(naming_point(kh_job_problem(round->problems + i, pool, job, selection, context->error), job,
                            round->values[i], context->error));
        round->members[i].problem = is_member(family, round->problems[i]) ? round->problems[i] : NULL;
    }
    return family ? kh_family_move(round->fibres, pool, family, round->members, count, 0, context) : KH_OK;
}

kh_status kh_series_solve(const kh_solver *solver, const kh_job *job, kh_series_use *use, void *user) {
    KH_SCRATCH(scratch);
    const kh_family *family = solver->family;
    long total = kh_series_length(job),
         stride = family ? KH_MIN(MEMBERS_AT_ONCE, PATHS_AT_ONCE / (family->start.route.count + 1) + 1) : 1;
    round_of_members round = {solver, job, .direct = kh_direct_new(scratch, solver)};
    for (; round.first < total; round.first += stride) {
        KH_SCRATCH(pool);
        long count = KH_MIN(stride, total - round.first), slice = family && family->parametric ? SLICE : 1;
        KH_TRY(move_round(&round, pool, count));
        for (long first = 0; first < count; first += slice)
            KH_TRY(solve_slice(&round, first, KH_MIN(slice, count - first), use, user));
    }
    return KH_OK;
}
