/* khomotopy prepare */
#include "commands/commands.h"
#include "report/prepared.h"
#include "solve/series.h"

/* Parameters move unless they are pinned, or shape the variety. */
static kh_status general_member(kh_problem **general, bool *moves, kh_pool *pool, const kh_job *job,
                                kh_context *context) {
    kh_problem *own;
    KH_TRY(kh_job_problem(&own, pool, job, (kh_selection){.instance = job->options.instance}, context->error));
    for (long j = 0; j < own->parameter_count; j++) {
        moves[j] = !own->is_pinned[j];
        if (moves[j] && own->space->has_forms)
            moves[j] = kh_job_general(general, pool, job, moves, &context->random, NULL) == KH_OK &&
                       kh_problems_share_variety(own, *general);
    }
    for (const kh_axis *axis = job->sweep.axes; axis < job->sweep.axes + job->sweep.axis_count; axis++)
        if (!moves[axis->parameter])
            return KH_FAIL(context->error, KH_INVALID, axis->place,
                           "`%s` shapes the equations or the variety, so one family cannot hold all its values",
                           job->parameters.names.at[axis->parameter]);
    return kh_job_general(general, pool, job, moves, &context->random, context->error);
}

static bool take_orbits(kh_prepared *prepared, const kh_solver *solver, const kh_problem *general, const bool *moves) {
    const kh_family *family = kh_family_of(solver, general, moves);
    if (!family)
        return false;
    const kh_route *route = &family->start.route;
    kh_complex *points = KH_NEW(solver->pool, kh_complex, route->count * prepared->width);
    for (; prepared->count < route->count; prepared->count++)
        route->start(points + prepared->count * prepared->width, NULL, route->subject, prepared->count);
    prepared->points = points;
    prepared->solution_count = family->count;
    prepared->stopped_idle = family->stopped_idle;
    prepared->has_curve = family->has_curve;
    return true;
}

static bool take_solutions(kh_prepared *prepared, const kh_solver *solver, const kh_problem *general) {
    const kh_solution_set *set = kh_solve_general(solver->pool, solver, general);
    if (!set)
        return false;
    kh_complex *points = KH_NEW(solver->pool, kh_complex, set->solutions.count * prepared->width);
    for (; prepared->count < set->solutions.count; prepared->count++)
        memcpy(points + prepared->count * prepared->width, set->solutions.at[prepared->count].point,
               prepared->width * sizeof *points);
    prepared->points = points;
    prepared->solution_count = prepared->count;
    prepared->stopped_idle = set->stopped_idle;
    prepared->has_curve = set->is_positive_dimensional;
    return true;
}

static kh_status prepare(kh_result *result, const kh_job *job, kh_context *context, const void *argument KH_UNUSED) {
    KH_SCRATCH(scratch);
    if (job->options.prime)
        return KH_FAIL(context->error, KH_INVALID, KH_NOWHERE, "modulo a prime there are no paths to prepare");
    bool *moves = KH_NEW(scratch, bool, job->parameters.names.count);
    kh_problem *general;
    KH_TRY(general_member(&general, moves, scratch, job, context));
    if (kh_problem_conditions(general) != kh_problem_unknowns(general))
        return KH_FAIL(context->error, KH_INVALID, job->equations->start,
                       "only a job with as many equations as unknowns can be prepared");
    kh_complex *values = KH_NEW(scratch, kh_complex, general->parameter_count);
    kh_prepared prepared = {kh_prepared_shape(job, moves), job->options.instance,
                            .is_parametric = !general->space->has_forms && !general->is_random, .values = values,
                            .width = kh_problem_width(general)};
    for (long j = 0; j < general->parameter_count; j++) {
        values[prepared.moving.count] = kh_number_to_complex(general->parameters + j);
        if (moves[j])
            KH_PUSH(scratch, prepared.moving.at, prepared.moving.count, job->parameters.names.at[j]);
    }
    kh_solver solver = {scratch, &job->options, context, .basis = NULL};
    if (!(prepared.is_parametric ? take_orbits(&prepared, &solver, general, moves)
                                 : take_solutions(&prepared, &solver, general)))
        return KH_FAIL(context->error, KH_INVALID, job->equations->start,
                       "nothing can be prepared: at general values the solutions are multiple, or not all found");
    kh_prepared_write(result->json, &prepared, job->name);
    kh_text_printf(result->summary, "%s: prepared %ld solution%s at general values, for %ld path%s to any others.\n",
                   job->name, prepared.solution_count, kh_plural(prepared.solution_count), prepared.count,
                   kh_plural(prepared.count));
    if (prepared.stopped_idle)
        kh_text_add(result->summary,
                    "Monodromy stopped when its loops found nothing new; no count confirms that there are no more.\n");
    return KH_OK;
}

kh_status kh_prepare(kh_result **result, const kh_job *job, kh_error *error) {
    return kh_command_run(result, job, prepare, NULL, error);
}
