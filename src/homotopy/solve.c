/* From the ends of all paths to a solution set, with repairs on the way. */
#include "homotopy/ends.h"
#include "homotopy/units.h"
#include "solutions/boundary.h"

enum { RETRACKINGS = 2 };

/* In operations for one Jacobian, over all such paths. */
static const double MAX_CURVE_WORK = 3e5;

/* The image of the endgame's last point is this close to its limit, or the path is left out of the boundary. */
static const double BOUNDARY_ERROR = 1e-5;

static kh_solutions simple_solutions(long *paths, kh_pool *pool, const kh_voyage *voyage) {
    kh_solutions simple = {KH_NEW(pool, kh_solution, voyage->route.count), 0};
    for (long i = 0; i < voyage->route.count; i++) {
        if (voyage->ends[i].kind != KH_END_SIMPLE)
            continue;
        paths[simple.count] = i;
        simple.at[simple.count++] = voyage->ends[i].solution;
    }
    return simple;
}

/* In a special chart, a plane that is a solution may lie at or near infinity. */
static bool is_lost(const kh_voyage *voyage, const kh_end *end) {
    return end->kind == KH_END_LOST || (end->kind == KH_END_ELSEWHERE && end->last &&
                                        kh_problem_has_symmetry(voyage->task->problem) && !voyage->start->rotation);
}

/* Lists the paths that are lost or have crossed, and all that share a simple solution. Of the last, all but the first
 * count as lost. */
static long troubled_paths(long *chosen, kh_voyage *voyage) {
    KH_SCRATCH(scratch);
    long *paths = KH_NEW(scratch, long, voyage->route.count), count = 0;
    bool *is_shared = KH_NEW(scratch, bool, voyage->route.count);
    kh_solutions simple = simple_solutions(paths, scratch, voyage);
    const long *firsts = kh_solutions_cluster(scratch, simple, voyage->task->system->width);
    for (long i = 0; i < simple.count; i++) {
        if (firsts[i] == i)
            continue;
        is_shared[paths[firsts[i]]] = true;
        voyage->ends[paths[i]].kind = KH_END_LOST;
    }
    for (long i = 0; i < voyage->route.count; i++)
        if (is_shared[i] || voyage->ends[i].has_crossed || is_lost(voyage, voyage->ends + i))
            chosen[count++] = i;
    return count;
}

static void gather_solutions(kh_solution_set *set, kh_pool *pool, const kh_voyage *voyage) {
    for (const kh_end *end = voyage->ends; end < voyage->ends + voyage->route.count; end++) {
        if (kh_end_is_solution(end))
            KH_PUSH(pool, set->solutions.at, set->solutions.count, end->solution);
        set->is_positive_dimensional |= end->kind == KH_END_ON_CURVE;
        set->failed_paths += is_lost(voyage, end);
        set->diverging_paths += end->diverges && !is_lost(voyage, end);
    }
}

/* Bad conditioning can look like a curve, so the ends on curves are suspect too, if they are few. */
static long suspects(long *chosen, const kh_voyage *voyage, double depth) {
    long count = 0;
    double curve_work = 0;
    for (long i = 0; i < voyage->route.count; i++)
        curve_work +=
            voyage->ends[i].kind == KH_END_ON_CURVE ? voyage->task->system->newton->stages[KH_SLOPES].flops : 0;
    for (long i = 0; i < voyage->route.count; i++) {
        const kh_end *end = voyage->ends + i;
        bool is_suspect = end->kind == KH_END_MULTIPLE || (end->kind == KH_END_ON_CURVE && curve_work < MAX_CURVE_WORK);
        if (is_suspect && end->stop->state == KH_HALTED && end->depth < depth)
            chosen[count++] = i;
    }
    return count;
}

/* Simple solutions can be as close as the job's numbers are long. So a multiple one is believed only once its paths
 * have stayed together to that depth, or an independent count confirms it. The cheaper precision goes first. */
static kh_status look_closer(kh_voyage *voyage) {
    KH_SCRATCH(scratch);
    double full = 100 + 2 * (double)voyage->task->system->height, depths[] = {fmin(full, KH_DEPTH_OF_256_BITS), full};
    long *chosen = KH_NEW(scratch, long, voyage->route.count);
    kh_ends_classify(voyage);
    for (long k = 0; k < KH_COUNT(depths); k++) {
        long count = suspects(chosen, voyage, depths[k]);
        if (!count || kh_ends_match_count(voyage))
            continue;
        KH_TRY(kh_ends_descend(voyage, chosen, count, depths[k]));
        kh_ends_classify(voyage);
    }
    for (kh_end *end = voyage->ends; end < voyage->ends + voyage->route.count; end++)
        if (end->kind == KH_END_MULTIPLE && end->is_unresolved)
            end->kind = KH_END_LOST;
    return KH_OK;
}

/* The largest coordinate is 1, so the coefficients alone set the scale. */
static bool lies_on_equations(const kh_problem *problem, const kh_solution *point) {
    KH_SCRATCH(scratch);
    for (long i = 0; i < problem->equation_count; i++)
        if (cabs(kh_poly_value(NULL, kh_poly_normalised(scratch, problem->equations[i].form), point->point)) >
            100 * BOUNDARY_ERROR)
            return false;
    return true;
}

static void gather_boundary(kh_solution_set *set, const kh_voyage *voyage) {
    KH_SCRATCH(scratch);
    const kh_task *task = voyage->task;
    kh_solutions leaving = {0};
    for (const kh_end *end = voyage->ends; end < voyage->ends + voyage->route.count; end++) {
        if (end->kind != KH_END_ELSEWHERE || !end->last)
            continue;
        kh_solution image = kh_image_point(task->pool, task->system, end->last, BOUNDARY_ERROR);
        if (lies_on_equations(task->problem, &image))
            KH_PUSH(scratch, leaving.at, leaving.count, image);
    }
    set->boundary = kh_unreached_points(task->pool, task->system, leaving, set->solutions);
}

static void add_trace(kh_solution_set *set, const kh_voyage *voyage) {
    KH_SCRATCH(scratch);
    const kh_task *task = voyage->task;
    long width = task->system->width;
    set->traced_paths = KH_MIN(KH_TRACED_PATHS, voyage->route.count);
    const kh_complex *unknowns =
        kh_route_trace(scratch, &voyage->route, set->traced_paths, KH_TRACE_SAMPLES, task->context);
    set->trace = KH_NEW(task->pool, kh_complex, set->traced_paths * KH_TRACE_SAMPLES * width);
    for (long i = 0; i < set->traced_paths * KH_TRACE_SAMPLES; i++)
        kh_unknowns_to_point(set->trace + i * width, unknowns + i * voyage->route.unknowns, task->problem,
                             voyage->start);
}

static const kh_task *scaled_task(kh_pool *pool, const kh_task *task, const kh_scaling *scaling) {
    if (!scaling)
        return task;
    kh_task *scaled = KH_COPY(pool, kh_task, task, 1);
    scaled->problem = kh_problem_scaled(pool, task->problem, scaling);
    scaled->system = kh_system_new(pool, scaled->problem);
    return scaled;
}

kh_status kh_homotopy_solve(kh_solution_set *set, const kh_start *start, const kh_task *task) {
    KH_SCRATCH(scratch);
    long count = start->route.count, *chosen = KH_NEW(scratch, long, count);
    /* A start point that was not found counts as a path that failed. */
    *set = (kh_solution_set){.paths = KH_MAX(count + start->missing, start->paths), .failed_paths = start->missing};
    if (!count)
        return KH_OK;
    const kh_task *given = task;
    task = scaled_task(scratch, given, start->scaling);
    kh_voyage voyage = {scratch,
                        given,
                        task,
                        start,
                        start->route,
                        false,
                        kh_probe_new(scratch, task->system),
                        KH_NEW(scratch, kh_end, count)};
    kh_section target = kh_target_section(&voyage.is_squared_up, scratch, task->problem, start);
    kh_route_add(&voyage.route, kh_section_homotopy(scratch, task->problem, &start->section, &target, start->fixed),
                 KH_LINEAR, NULL);
    for (long i = 0; i < count; i++)
        chosen[i] = i;
    for (int round = 0; count && round <= RETRACKINGS; round++) {
        KH_TRY(kh_ends_track(&voyage, chosen, count, task->care + round));
        KH_TRY(look_closer(&voyage));
        count = troubled_paths(chosen, &voyage);
        /* On a later attempt the further rounds are dear, and can add nothing to a count that is reached. */
        if (count && task->care && kh_ends_match_count(&voyage))
            break;
    }
    gather_solutions(set, task->pool, &voyage);
    if (start->stays_on_variety && task->problem->space->has_map)
        gather_boundary(set, &voyage);
    if (task->wants_trace)
        add_trace(set, &voyage);
    kh_solution_set_tally(set);
    return kh_solution_set_unscale(set, start->scaling, given);
}
