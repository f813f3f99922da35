#include "homotopy/ends.h"

#include "homotopy/units.h"
#include "linear/small.h"
#include "solutions/multiplicity.h"
#include "solutions/refine.h"
#include "tracker/endgame.h"

/* The errors that are allowed for: at a regular end, at one from Cauchy's integral, and in telling a solution of the
 * squared-up system from a true one. */
static const double REGULAR_ERROR = 1e-8, SINGULAR_ERROR = 1e-9, SPURIOUS_ERROR = 1e-6;

/* From 256 bits on, the error of Cauchy's integral is the rounding of its sum to doubles. */
static const double DEEP_ERROR = 1e-14;

static const double MAX_DRIFT = 1e-4;

enum { PLAIN_DEPTH = 64, MAX_DEPTH = 720, DEEPER_LEVELS = 2, ENDS_PER_THREAD = 128 };

static kh_complex cell_entry(const kh_problem *problem, const kh_complex *unknowns, long index) {
    return problem->cell[index] >= 0 ? unknowns[problem->cell[index]] : problem->cell[index] == KH_CELL_ONE;
}

void kh_unknowns_to_point(kh_complex *point, const kh_complex *unknowns, const kh_problem *problem,
                          const kh_start *start) {
    for (long i = 0, m = problem->m; i < kh_problem_width(problem); i++) {
        point[i] = start->rotation ? 0 : cell_entry(problem, unknowns, i);
        for (long j = 0; start->rotation && j < m; j++)
            if (problem->cell[i / m * m + j] != KH_CELL_ZERO)
                point[i] += cell_entry(problem, unknowns, i / m * m + j) *
                            kh_number_to_complex(start->rotation + j * m + i % m);
    }
}

static acb_ptr precise_point(const kh_voyage *voyage, const kh_ending *ending) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = voyage->task->problem;
    const kh_start *start = voyage->start;
    long k = problem->k, m = problem->m, n = voyage->route.unknowns, bits = 53 * ending->part_count + 64;
    acb_ptr unknowns = kh_new_balls(voyage->task->pool, n), entry = kh_new_balls(scratch, 1);
    for (long j = 0; j < n; j++)
        kh_parts_to_ball(unknowns + j, ending->parts + 2 * j * ending->part_count, ending->part_count);
    if (!kh_problem_has_symmetry(problem))
        return unknowns;
    acb_ptr plane = kh_new_balls(voyage->task->pool, k * m);
    for (long i = 0; i < k * m; i++)
        for (long j = 0; j < m; j++) {
            if (start->rotation)
                kh_number_to_ball(entry, start->rotation + j * m + i % m, bits);
            else
                acb_set_si(entry, j == i % m);
            long variable = problem->cell[i / m * m + j];
            if (variable >= 0)
                acb_addmul(plane + i, entry, unknowns + variable, bits);
            else if (variable == KH_CELL_ONE)
                acb_add(plane + i, plane + i, entry, bits);
        }
    return plane;
}

static void estimate(const kh_voyage *voyage, kh_solution *solution, double error) {
    kh_solution_estimate(solution, voyage->task->system->width, error,
                         kh_problem_has_values(voyage->task->problem) ? error / 100 : error);
    kh_probe_set_key(voyage->probe, solution);
}

static void place(const kh_voyage *voyage, kh_end *end, const kh_complex *unknowns) {
    kh_unknowns_to_point(end->solution.point, unknowns, voyage->task->problem, voyage->start);
    kh_probe_normalise(voyage->probe, &end->solution);
}

static bool is_rejected(const kh_voyage *voyage, const kh_solution *solution, double error) {
    KH_SCRATCH(scratch);
    kh_solution widened = kh_solution_copy(scratch, solution, voyage->task->system->width);
    estimate(voyage, &widened, error);
    kh_probe_check(voyage->probe, &widened, KH_RESIDUALS);
    return kh_system_rejects(voyage->task->system, kh_probe_is_nonzero, voyage->probe);
}

/* An estimate cannot tell a tiny coordinate from 0, nor a tiny imaginary part where no conjugate is beside it. */
static bool needs_box(const kh_voyage *voyage, const kh_end *end) {
    if (voyage->task->wants_boxes || end->stop->state != KH_ARRIVED || voyage->is_squared_up ||
        kh_system_has_guards(voyage->task->system))
        return true;
    for (long j = 0; j < voyage->route.unknowns; j++)
        if (kh_size(end->stop->point[j]) < 1e-6)
            return true;
    return end->solution.is_real && !voyage->task->system->is_real;
}

/* From a singular point, Newton's method may run to some other solution. */
static bool has_drifted(const kh_complex *start, const kh_complex *end, long width) {
    double distance = 0, size = 1;
    for (long j = 0; j < width; j++) {
        distance = fmax(distance, kh_size(start[j] - end[j]));
        size = fmax(size, kh_size(start[j]));
    }
    return distance > MAX_DRIFT * size;
}

/* For an end that seems simple: all that needs no box. */
static void screen_simple(const kh_voyage *voyage, kh_end *end) {
    if (voyage->is_squared_up && is_rejected(voyage, &end->solution, SPURIOUS_ERROR))
        end->kind = KH_END_ELSEWHERE;
    else if (!needs_box(voyage, end))
        estimate(voyage, &end->solution, REGULAR_ERROR);
}

/* Refines the chosen ends that seem simple. One that has no box is singular after all. */
static kh_status confirm(kh_voyage *voyage, const long *chosen, long count) {
    KH_SCRATCH(scratch);
    kh_solutions doubtful = {KH_NEW(scratch, kh_solution, count), 0};
    kh_end **owners = KH_NEW(scratch, kh_end *, count);
    kh_complex **starts = KH_NEW(scratch, kh_complex *, count);
    long width = voyage->task->system->width;
    for (long i = 0; i < count; i++) {
        kh_end *end = voyage->ends + chosen[i];
        if (end->kind != KH_END_SIMPLE || !needs_box(voyage, end))
            continue;
        owners[doubtful.count] = end;
        starts[doubtful.count] = KH_COPY(scratch, kh_complex, end->solution.point, width);
        doubtful.at[doubtful.count++] = end->solution;
    }
    kh_refinement *outcomes = KH_NEW(scratch, kh_refinement, doubtful.count);
    KH_TRY(kh_refine(outcomes, doubtful, voyage->task->pool, voyage->task->system, 0, voyage->task->context));
    for (long i = 0; i < doubtful.count; i++) {
        if (outcomes[i] == KH_REFINED && has_drifted(starts[i], doubtful.at[i].point, width)) {
            outcomes[i] = KH_UNREFINED;
            memcpy(doubtful.at[i].point, starts[i], width * sizeof **starts);
            doubtful.at[i].standing = KH_APPROXIMATE;
        }
        owners[i]->solution = doubtful.at[i];
        owners[i]->kind = outcomes[i] == KH_REFINED    ? KH_END_SIMPLE
                          : outcomes[i] == KH_EXCLUDED ? KH_END_ELSEWHERE
                                                       : KH_END_SINGULAR;
    }
    return KH_OK;
}

/* On a square system, an isolated solution draws exactly as many paths as its multiplicity. So where there is known to
 * be no curve, no rank need be decided. */
static bool paths_give_multiplicity(const kh_voyage *voyage) {
    const kh_solution_set *counted = voyage->is_squared_up ? NULL : kh_task_count(voyage->task);
    return counted && !counted->is_positive_dimensional;
}

/* Ends are told apart as finely as they are known only if no rank is needed: that would take two close ones for a
 * curve. */
static void screen_singular(const kh_voyage *voyage, kh_end *end) {
    KH_SCRATCH(scratch);
    end->solution.precise = NULL;
    kh_solution widened = kh_solution_copy(scratch, &end->solution, voyage->task->system->width);
    estimate(voyage, &end->solution, end->is_deep && paths_give_multiplicity(voyage) ? DEEP_ERROR : SINGULAR_ERROR);
    estimate(voyage, &widened, SINGULAR_ERROR);
    kh_probe_check(voyage->probe, &widened, KH_RESIDUALS);
    if (!kh_system_is_clear(voyage->task->system, kh_probe_is_nonzero, voyage->probe))
        end->kind = KH_END_ELSEWHERE;
    else if (kh_system_rejects(voyage->task->system, kh_probe_is_nonzero, voyage->probe))
        end->kind = voyage->is_squared_up ? KH_END_ELSEWHERE : KH_END_LOST;
}

static kh_status settle(kh_voyage *voyage, const long *chosen, long count) {
    KH_TRY(confirm(voyage, chosen, count));
    for (long i = 0; i < count; i++)
        if (voyage->ends[chosen[i]].kind == KH_END_SINGULAR)
            screen_singular(voyage, voyage->ends + chosen[i]);
    return KH_OK;
}

kh_status kh_ends_descend(kh_voyage *voyage, const long *chosen, long count, double depth) {
    KH_SCRATCH(scratch);
    if (!count)
        return KH_OK;
    depth = fmin(depth, MAX_DEPTH);
    kh_ending *endings = KH_NEW(scratch, kh_ending, count);
    for (long i = 0; i < count; i++) {
        const kh_stop *stop = voyage->ends[chosen[i]].stop;
        endings[i] =
            (kh_ending){.time = stop->time, .point = KH_COPY(scratch, kh_complex, stop->point, voyage->route.unknowns)};
    }
    kh_endgame(endings, count, scratch, voyage->route.legs[voyage->route.leg_count - 1].homotopy, depth,
               depth <= PLAIN_DEPTH            ? KH_DOUBLE_DOUBLE
               : depth <= KH_DEPTH_OF_256_BITS ? KH_BITS_256
                                               : KH_BITS_832,
               voyage->task->context);
    for (long i = 0; i < count; i++) {
        kh_end *end = voyage->ends + chosen[i];
        kh_fate fate = endings[i].fate;
        /* A deeper endgame that fails leaves what a shallower one found. */
        end->depth = depth;
        if (fate == KH_LOST) {
            if (end->kind == KH_END_MULTIPLE)
                end->kind = KH_END_SINGULAR;
            continue;
        }
        acb_ptr last = precise_point(voyage, endings + i);
        end->last = fate == KH_REGULAR ? NULL : last;
        end->kind = fate == KH_REGULAR || fate == KH_SMOOTH ? KH_END_SIMPLE
                    : fate == KH_SINGULAR                   ? KH_END_SINGULAR
                                                            : KH_END_ELSEWHERE;
        end->diverges = fate == KH_DIVERGES;
        end->is_deep = depth > PLAIN_DEPTH;
        if (end->diverges)
            continue;
        end->solution = kh_solution_new(voyage->task->pool, voyage->task->system->width);
        end->solution.precise = fate == KH_REGULAR ? last : NULL;
        place(voyage, end, endings[i].point);
        if (end->kind == KH_END_SIMPLE)
            screen_simple(voyage, end);
    }
    return settle(voyage, chosen, count);
}

typedef struct {
    kh_voyage *voyage;
    const long *chosen;
    kh_stops stops;
} arrivals;

static kh_status feed_simple_ends(const kh_voyage *voyage, const long *chosen, long count) {
    KH_SCRATCH(scratch);
    kh_solutions simple = {0};
    for (long i = 0; i < count; i++)
        if (voyage->ends[chosen[i]].kind == KH_END_SIMPLE)
            KH_PUSH(scratch, simple.at, simple.count, voyage->ends[chosen[i]].solution);
    KH_TRY(kh_solutions_unscale(&simple, voyage->start->scaling, voyage->given));
    return kh_feed_offer(voyage->given->feed, voyage->given->system, simple);
}

static void place_arrival(void *subject, kh_probe *probe, long index) {
    const arrivals *some = subject;
    kh_voyage own = *some->voyage;
    kh_end *end = own.ends + some->chosen[index];
    if (end->kind != KH_END_SIMPLE)
        return;
    own.probe = probe;
    place(&own, end, end->stop->point);
    screen_simple(&own, end);
}

static kh_status receive(void *user, long first, long count) {
    const arrivals *from = user;
    kh_voyage *voyage = from->voyage;
    for (long i = first; i < first + count; i++) {
        const kh_stop *stop = kh_stop_at(from->stops, i);
        kh_end *end = voyage->ends + from->chosen[i];
        *end = (kh_end){.kind = stop->state == KH_ARRIVED ? KH_END_SIMPLE : KH_END_LOST, .stop = stop};
        if (stop->state == KH_ARRIVED)
            end->solution = kh_solution_new(voyage->task->pool, voyage->task->system->width);
    }
    kh_probe_each(voyage->task->system, count, ENDS_PER_THREAD, voyage->task->context->threads, place_arrival,
                  &(arrivals){voyage, .chosen = from->chosen + first});
    KH_TRY(settle(voyage, from->chosen + first, count));
    return voyage->task->feed ? feed_simple_ends(voyage, from->chosen + first, count) : KH_OK;
}

static long keep_lost(const kh_voyage *voyage, long *paths, long count) {
    long kept = 0;
    for (long i = 0; i < count; i++)
        if (voyage->ends[paths[i]].kind == KH_END_LOST)
            paths[kept++] = paths[i];
    return kept;
}

/* Each level is three times as deep as the last, and far dearer. All paths go to the level of the task's care, and the
 * lost ones further. Once an independent count shows that no solution is missing, only the lost ones go on. If it also
 * shows a curve, where they are likely to end, they go only as far as 256 bits carry. */
static kh_status run_endgames(kh_voyage *voyage, long *halted, long count) {
    int care = voyage->task->care, first = care && count && kh_task_count(voyage->task) ? 0 : care;
    for (int level = first; count && level <= care + DEEPER_LEVELS; level++) {
        double depth = PLAIN_DEPTH * pow(3, level);
        bool is_dear = depth > KH_DEPTH_OF_256_BITS,
             is_complete = level > first && (is_dear || level <= care) && kh_ends_match_count(voyage);
        if (is_complete && is_dear && kh_task_count(voyage->task)->is_positive_dimensional)
            break;
        if (is_complete)
            count = keep_lost(voyage, halted, count);
        KH_TRY(kh_ends_descend(voyage, halted, count, depth));
        if (depth >= MAX_DEPTH)
            break;
        if (level >= care)
            count = keep_lost(voyage, halted, count);
    }
    return KH_OK;
}

kh_status kh_ends_track(kh_voyage *voyage, const long *chosen, long count, int care) {
    KH_SCRATCH(scratch);
    arrivals all = {voyage, chosen, {0}};
    KH_TRY(kh_route_run(&all.stops, voyage->pool, &voyage->route, chosen, count, care, receive, &all,
                        voyage->task->context));
    long *halted = KH_NEW(scratch, long, count), halted_count = 0;
    for (long i = 0; i < count; i++)
        if (kh_stop_at(all.stops, i)->state == KH_HALTED)
            halted[halted_count++] = chosen[i];
    KH_TRY(run_endgames(voyage, KH_COPY(scratch, long, halted, halted_count), halted_count));
    /* With more care the way there is surer than the way back. */
    if (care == voyage->task->care)
        kh_ends_find_crossings(voyage, halted, halted_count);
    return KH_OK;
}

static long multiplicity_of(const kh_voyage *voyage, const kh_solution *solution, long paths) {
    if (paths > 1 && paths_give_multiplicity(voyage))
        return paths;
    return kh_local_multiplicity(voyage->task->problem, solution, paths);
}

/* A simple solution in a cluster, or ends that lie apart, show that it is not yet resolved: its other paths count as
 * one multiple end until a closer look. */
static void classify_cluster(const kh_voyage *voyage, kh_end *first, long paths, long simple, bool is_split) {
    long multiplicity = multiplicity_of(voyage, &first->solution, paths);
    bool is_whole = multiplicity > 1 && (multiplicity == paths || voyage->is_squared_up);
    first->solution.multiplicity = multiplicity - simple;
    first->kind = multiplicity > paths && !simple ? KH_END_ON_CURVE
                  : is_whole || simple            ? KH_END_MULTIPLE
                                                  : KH_END_LOST;
    first->is_unresolved = simple > 0 || is_split;
}

/* Whether two ends of one cluster are known to be different points. */
static bool lie_apart(const kh_end *a, const kh_end *b, long width) {
    if (!a->is_deep || !b->is_deep || a->solution.chart != b->solution.chart)
        return false;
    for (long j = 0; j < width; j++)
        if (a->solution.point[j] != 0 && b->solution.point[j] != 0 &&
            kh_size(a->solution.point[j] - b->solution.point[j]) > 2 * DEEP_ERROR * (1 + kh_size(a->solution.point[j])))
            return true;
    return false;
}

void kh_ends_classify(kh_voyage *voyage) {
    KH_SCRATCH(scratch);
    kh_solutions list = {0};
    kh_end **owners = KH_NEW(scratch, kh_end *, voyage->route.count);
    for (int takes_simple = 0; takes_simple <= (list.count > 0); takes_simple++)
        for (kh_end *end = voyage->ends; end < voyage->ends + voyage->route.count; end++) {
            if (takes_simple ? end->kind != KH_END_SIMPLE : end->kind < KH_END_SINGULAR || end->kind > KH_END_ON_CURVE)
                continue;
            owners[list.count] = end;
            KH_PUSH(scratch, list.at, list.count, end->solution);
        }
    const long *firsts = kh_solutions_cluster(scratch, list, voyage->task->system->width);
    long *sizes = KH_NEW(scratch, long, list.count), *simple = KH_NEW(scratch, long, list.count);
    bool *is_changed = KH_NEW(scratch, bool, list.count), *is_split = KH_NEW(scratch, bool, list.count);
    for (long i = 0; i < list.count; i++) {
        sizes[firsts[i]]++;
        simple[firsts[i]] += owners[i]->kind == KH_END_SIMPLE;
        is_split[firsts[i]] |= lie_apart(owners[i], owners[firsts[i]], voyage->task->system->width);
        is_changed[firsts[i]] |= owners[i]->kind == KH_END_SINGULAR;
    }
    for (long i = 0; i < list.count; i++) {
        if (!is_changed[firsts[i]] || owners[i]->kind == KH_END_SIMPLE)
            continue;
        owners[i]->solution.multiplicity = 0;
        if (firsts[i] == i)
            classify_cluster(voyage, owners[i], sizes[i], simple[i], is_split[i]);
        owners[i]->kind = owners[firsts[i]]->kind;
        owners[i]->is_unresolved = owners[firsts[i]]->is_unresolved;
    }
}

bool kh_end_is_solution(const kh_end *end) {
    return end->kind == KH_END_SIMPLE || (end->kind == KH_END_MULTIPLE && end->solution.multiplicity);
}

/* It classifies a copy, since a cluster may still be waiting for some of its paths. */
bool kh_ends_match_count(const kh_voyage *voyage) {
    KH_SCRATCH(scratch);
    const kh_solution_set *counted = kh_task_count(voyage->task);
    if (!counted)
        return false;
    kh_voyage copy = *voyage;
    copy.ends = KH_COPY(scratch, kh_end, voyage->ends, voyage->route.count);
    kh_ends_classify(&copy);
    kh_solution_set found = {0};
    for (const kh_end *end = copy.ends; end < copy.ends + copy.route.count; end++) {
        if (kh_end_is_solution(end))
            KH_PUSH(scratch, found.solutions.at, found.solutions.count, end->solution);
        found.is_positive_dimensional |= end->kind == KH_END_ON_CURVE;
    }
    kh_solutions_merge(&found.solutions, voyage->task->system->width);
    kh_solution_set_tally(&found);
    return counted->distinct == found.distinct && counted->with_multiplicity == found.with_multiplicity &&
           (counted->is_positive_dimensional || !found.is_positive_dimensional);
}
