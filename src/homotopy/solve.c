/* From the ends of all paths to a solution set. */
#include "homotopy/ends.h"
#include "homotopy/units.h"
#include "solutions/boundary.h"

static kh_path_status status_of(const kh_last_leg *leg, const kh_end *end) {
    if (kh_end_is_lost(leg, end))
        return leg->is_at_count || kh_is_interrupted() ? KH_PATH_UNFINISHED : KH_PATH_LOST;
    switch (end->kind) {
    case KH_END_SIMPLE:
        return KH_PATH_SIMPLE;
    case KH_END_MULTIPLE:
        return KH_PATH_MULTIPLE;
    case KH_END_ON_CURVE:
        return KH_PATH_ON_CURVE;
    default:
        return end->diverges ? KH_PATH_DIVERGING : KH_PATH_EXCLUDED;
    }
}

static void gather_solutions(kh_solution_set *set, kh_pool *pool, const kh_last_leg *leg) {
    set->stopped_at_count = leg->is_at_count;
    for (const kh_end *end = leg->ends; end < leg->ends + leg->route.count; end++) {
        kh_path_status status = status_of(leg, end);
        if (kh_end_is_solution(end))
            KH_PUSH(pool, set->solutions.at, set->solutions.count, end->solution);
        set->is_positive_dimensional |= status == KH_PATH_ON_CURVE;
        set->failed_paths += status == KH_PATH_LOST;
        set->diverging_paths += status == KH_PATH_DIVERGING;
        set->unfinished_paths += status == KH_PATH_UNFINISHED;
    }
}

/* The set's solutions are in the job's units by now, and still in the order of their paths. */
static void add_records(kh_path_records *records, const kh_solution_set *set, const kh_last_leg *leg) {
    KH_SCRATCH(scratch);
    const kh_task *task = leg->given;
    long *places = KH_NEW(scratch, long, leg->route.count);
    for (long i = 0, place = 0; i < leg->route.count; i++)
        places[i] = kh_end_is_solution(leg->ends + i) ? place++ : -1;
    for (long i = 0; i < leg->route.count; i++) {
        const kh_end *end = leg->ends + i;
        kh_path_record record = {i,
                                 status_of(leg, end),
                                 task->attempt,
                                 end->steps,
                                 KH_MAX(end->bits, kh_precision_bits(KH_DOUBLE)),
                                 end->winding_number,
                                 .valuation = end->valuation};
        long place = places[end->kind == KH_END_MULTIPLE ? end->first - leg->ends : i];
        if (place >= 0)
            record.solution = kh_solution_copy(task->pool, set->solutions.at + place, task->system->width);
        KH_PUSH(task->pool, records->at, records->count, record);
    }
}

/* The largest coordinate is 1, so the coefficients alone set the scale. */
static bool lies_on_equations(const kh_problem *problem, const kh_solution *point) {
    KH_SCRATCH(scratch);
    for (long i = 0; i < problem->equation_count; i++)
        if (cabs(kh_poly_value(NULL, kh_poly_normalised(scratch, problem->equations[i].form), point->point)) >
            100 * KH_BOUNDARY_ERROR)
            return false;
    return true;
}

static void gather_boundary(kh_solution_set *set, const kh_last_leg *leg) {
    KH_SCRATCH(scratch);
    const kh_task *task = leg->task;
    kh_solutions leaving = {0};
    for (const kh_end *end = leg->ends; end < leg->ends + leg->route.count; end++) {
        if (end->kind != KH_END_ELSEWHERE || !end->last)
            continue;
        kh_solution image = kh_image_point(task->pool, task->system, end->last, KH_BOUNDARY_ERROR);
        if (lies_on_equations(task->problem, &image))
            KH_PUSH(scratch, leaving.at, leaving.count, image);
    }
    set->boundary = kh_unreached_points(task->pool, task->system, leaving, set->solutions);
}

static void add_trace(kh_solution_set *set, const kh_last_leg *leg) {
    KH_SCRATCH(scratch);
    const kh_task *task = leg->task;
    long width = task->system->width;
    set->traced_paths = KH_MIN(KH_TRACED_PATHS, leg->route.count);
    const kh_complex *unknowns =
        kh_route_trace(scratch, &leg->route, set->traced_paths, KH_TRACE_SAMPLES, task->context);
    set->trace = KH_NEW(task->pool, kh_complex, set->traced_paths * KH_TRACE_SAMPLES * width);
    for (long i = 0; i < set->traced_paths * KH_TRACE_SAMPLES; i++)
        kh_unknowns_to_point(set->trace + i * width, unknowns + i * leg->route.unknowns, task->problem, leg->start);
}

static const kh_task *scaled_task(kh_pool *pool, const kh_task *task, const kh_scaling *scaling) {
    if (!scaling)
        return task;
    kh_task *scaled = KH_COPY(pool, kh_task, task, 1);
    scaled->problem = kh_problem_scaled(pool, task->problem, scaling);
    scaled->system = kh_system_new(pool, scaled->problem);
    return scaled;
}

/* Only a simple end speaks for itself: any other needs all paths, or an endgame that ran its course. */
static kh_status gather_interrupted(kh_solution_set *set, const kh_last_leg *leg) {
    kh_stage_enter(KH_FINISHING);
    for (kh_end *end = leg->ends; end < leg->ends + leg->route.count; end++) {
        if (end->kind != KH_END_SIMPLE)
            *end = (kh_end){.kind = KH_END_LOST, .steps = end->steps, .bits = end->bits};
        else
            KH_PUSH(leg->task->pool, set->solutions.at, set->solutions.count, end->solution);
        set->unfinished_paths += end->kind == KH_END_LOST;
    }
    if (kh_solution_set_unscale(set, leg->start->scaling, leg->given) != KH_OK)
        set->solutions.count = 0;
    else if (leg->task->records)
        add_records(leg->task->records, set, leg);
    kh_solutions_merge(&set->solutions, leg->task->system->width);
    kh_solution_set_tally(set);
    return KH_INTERRUPTED;
}

kh_status kh_homotopy_solve(kh_solution_set *set, const kh_start *start, const kh_task *task) {
    KH_SCRATCH(scratch);
    long count = start->route.count;
    /* A start point that was not found counts as a path that failed. */
    *set = (kh_solution_set){.paths = KH_MAX(count + start->missing, start->paths), .failed_paths = start->missing};
    if (!count)
        return KH_OK;
    size_t bytes = sizeof(kh_end) + sizeof(kh_solution) + task->system->width * (sizeof(kh_complex) + sizeof(double)) +
                   start->route.unknowns * sizeof(kh_complex);
    KH_TRY(kh_limit_solutions(&task->context->limits, (double)count, (double)bytes, task->context->error));
    const kh_task *given = task;
    task = scaled_task(scratch, given, start->scaling);
    kh_last_leg leg = {scratch,
                       given,
                       task,
                       start,
                       start->route,
                       false,
                       kh_probe_new(scratch, task->system),
                       KH_NEW(scratch, kh_end, count),
                       kh_attempt_options(task->attempt).endgame,
                       .seeks_boundary = start->stays_on_variety && task->problem->space->has_map};
    kh_section target = kh_target_section(&leg.is_squared_up, scratch, task->problem, start);
    kh_route_add(&leg.route, kh_section_homotopy(scratch, task->problem, &start->section, &target, start->fixed),
                 KH_LINEAR, NULL);
    KH_STAGE("endgames");
    kh_status status = kh_ends_find(&leg);
    if (kh_is_interrupted())
        return gather_interrupted(set, &leg);
    KH_TRY(status);
    gather_solutions(set, task->pool, &leg);
    if (leg.seeks_boundary)
        gather_boundary(set, &leg);
    if (task->wants_trace)
        add_trace(set, &leg);
    kh_solution_set_tally(set);
    KH_TRY(kh_solution_set_unscale(set, start->scaling, given));
    if (task->records)
        add_records(task->records, set, &leg);
    return KH_OK;
}
