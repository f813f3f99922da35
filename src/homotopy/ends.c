#include "homotopy/ends.h"

#include "homotopy/units.h"
#include "linear/small.h"
#include "solutions/multiplicity.h"
#include "solutions/refine.h"
#include "tracker/endgame.h"
#include "tracker/unbounded.h"

enum { ENDS_PER_THREAD = 128 };

static kh_complex cell_entry(const long *cell, const kh_complex *unknowns, long index) {
    return cell[index] >= 0 ? unknowns[cell[index]] : cell[index] == KH_CELL_ONE;
}

void kh_unknowns_to_point(kh_complex *point, const kh_complex *unknowns, const kh_problem *problem,
                          const kh_start *start) {
    const long *cell = kh_section_cell(&start->section, problem);
    for (long i = 0, m = problem->m; i < kh_problem_width(problem); i++) {
        point[i] = start->rotation ? 0 : cell_entry(cell, unknowns, i);
        for (long j = 0; start->rotation && j < m; j++)
            if (cell[i / m * m + j] != KH_CELL_ZERO)
                point[i] +=
                    cell_entry(cell, unknowns, i / m * m + j) * kh_number_to_complex(start->rotation + j * m + i % m);
    }
}

static acb_ptr precise_point(const kh_last_leg *leg, const kh_endgame_result *result) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = leg->task->problem;
    const kh_start *start = leg->start;
    long k = problem->k, m = problem->m, n = leg->route.unknowns, bits = result->bits + 96;
    acb_ptr unknowns = kh_new_balls(leg->task->pool, n), entry = kh_new_balls(scratch, 1);
    _acb_vec_set(unknowns, result->last, n);
    if (!kh_problem_has_symmetry(problem))
        return unknowns;
    const long *cell = kh_section_cell(&start->section, problem);
    acb_ptr plane = kh_new_balls(leg->task->pool, k * m);
    for (long i = 0; i < k * m; i++)
        for (long j = 0; j < m; j++) {
            if (start->rotation)
                kh_number_to_ball(entry, start->rotation + j * m + i % m, bits);
            else
                acb_set_si(entry, j == i % m);
            long variable = cell[i / m * m + j];
            if (variable >= 0)
                acb_addmul(plane + i, entry, unknowns + variable, bits);
            else if (variable == KH_CELL_ONE)
                acb_add(plane + i, plane + i, entry, bits);
        }
    return plane;
}

static void estimate(const kh_last_leg *leg, kh_solution *solution, double error) {
    kh_solution_estimate(solution, leg->task->system->width, error,
                         kh_problem_has_values(leg->task->problem) ? error / 100 : error);
    kh_probe_set_key(leg->probe, solution);
}

static void place(const kh_last_leg *leg, kh_end *end, const kh_complex *unknowns) {
    kh_unknowns_to_point(end->solution.point, unknowns, leg->task->problem, leg->start);
    kh_probe_normalise(leg->probe, &end->solution);
}

static bool is_rejected(const kh_last_leg *leg, const kh_solution *solution, double error) {
    KH_SCRATCH(scratch);
    kh_solution widened = kh_solution_copy(scratch, solution, leg->task->system->width);
    estimate(leg, &widened, error);
    kh_probe_check(leg->probe, &widened, KH_RESIDUALS);
    return kh_system_rejects(leg->task->system, kh_probe_is_nonzero, leg->probe);
}

/* An estimate cannot tell a tiny coordinate from 0, nor a tiny imaginary part where no conjugate is beside it. */
static bool needs_box(const kh_last_leg *leg, const kh_end *end) {
    if (leg->task->wants_boxes || end->tracked->state != KH_ARRIVED || leg->is_squared_up ||
        kh_system_has_guards(leg->task->system))
        return true;
    for (long j = 0; j < leg->route.unknowns; j++)
        if (kh_size(end->tracked->point[j]) < 1e-6)
            return true;
    return end->solution.is_real && !leg->task->system->is_real;
}

/* From a singular point, Newton's method may run to some other solution. */
static bool has_drifted(const kh_complex *start, const kh_complex *end, long width) {
    double distance = 0, size = 1;
    for (long j = 0; j < width; j++) {
        distance = fmax(distance, kh_size(start[j] - end[j]));
        size = fmax(size, kh_size(start[j]));
    }
    return distance > KH_MAX_NEWTON_DRIFT * size;
}

/* For an end that seems simple: all that needs no box. */
static void screen_simple(const kh_last_leg *leg, kh_end *end) {
    if (leg->is_squared_up && is_rejected(leg, &end->solution, KH_SPURIOUS_ERROR))
        end->kind = KH_END_ELSEWHERE;
    else if (!needs_box(leg, end))
        estimate(leg, &end->solution, KH_REGULAR_ERROR);
}

/* Refines the chosen ends that seem simple. One that has no box is singular after all. */
static kh_status confirm(kh_last_leg *leg, const long *chosen, long count) {
    KH_SCRATCH(scratch);
    kh_solutions doubtful = {KH_NEW(scratch, kh_solution, count), 0};
    kh_end **owners = KH_NEW(scratch, kh_end *, count);
    kh_complex **starts = KH_NEW(scratch, kh_complex *, count);
    long width = leg->task->system->width;
    for (long i = 0; i < count; i++) {
        kh_end *end = leg->ends + chosen[i];
        if (end->kind != KH_END_SIMPLE || !needs_box(leg, end))
            continue;
        owners[doubtful.count] = end;
        starts[doubtful.count] = KH_COPY(scratch, kh_complex, end->solution.point, width);
        doubtful.at[doubtful.count++] = end->solution;
    }
    kh_refinement *outcomes = KH_NEW(scratch, kh_refinement, doubtful.count);
    KH_TRY(kh_refine(outcomes, doubtful, leg->task->pool, leg->task->system, 0, leg->task->context));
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
static bool paths_give_multiplicity(const kh_last_leg *leg) {
    const kh_solution_set *counted = leg->is_squared_up ? NULL : kh_task_count(leg->task);
    return counted && !counted->is_positive_dimensional;
}

/* Ends are told apart as finely as they are known only if no rank is needed: that would take two close ones for a
 * curve. */
static void screen_singular(const kh_last_leg *leg, kh_end *end) {
    KH_SCRATCH(scratch);
    end->solution.precise = NULL;
    kh_solution widened = kh_solution_copy(scratch, &end->solution, leg->task->system->width);
    estimate(leg, &end->solution, end->is_deep && paths_give_multiplicity(leg) ? KH_DEEP_ERROR : KH_SINGULAR_ERROR);
    estimate(leg, &widened, KH_SINGULAR_ERROR);
    kh_probe_check(leg->probe, &widened, KH_RESIDUALS);
    if (!kh_system_is_clear(leg->task->system, kh_probe_is_nonzero, leg->probe))
        end->kind = KH_END_ELSEWHERE;
    else if (kh_system_rejects(leg->task->system, kh_probe_is_nonzero, leg->probe))
        end->kind = leg->is_squared_up ? KH_END_ELSEWHERE : KH_END_LOST;
}

static kh_status settle(kh_last_leg *leg, const long *chosen, long count) {
    KH_TRY(confirm(leg, chosen, count));
    for (long i = 0; i < count; i++)
        if (leg->ends[chosen[i]].kind == KH_END_SINGULAR)
            screen_singular(leg, leg->ends + chosen[i]);
    return KH_OK;
}

kh_status kh_ends_descend(kh_last_leg *leg, const long *chosen, long count, double depth) {
    KH_SCRATCH(scratch);
    if (!count)
        return KH_OK;
    kh_endgame_result *results = KH_NEW(scratch, kh_endgame_result, count);
    for (long i = 0; i < count; i++) {
        const kh_path_result *tracked = leg->ends[chosen[i]].tracked;
        results[i] = (kh_endgame_result){.time = tracked->time,
                                         .point = KH_COPY(scratch, kh_complex, tracked->point, leg->route.unknowns)};
    }
    kh_homotopy *homotopy = leg->route.legs[leg->route.leg_count - 1].homotopy;
    bool is_unbounded = depth > KH_MAX_DEPTH;
    if (is_unbounded)
        kh_unbounded_endgame(results, count, scratch, homotopy, depth, leg->task->context);
    else
        kh_endgame(results, count, scratch, homotopy, depth, leg->task->context);
    if (kh_is_interrupted())
        return KH_INTERRUPTED;
    for (long i = 0; i < count; i++) {
        kh_end *end = leg->ends + chosen[i];
        kh_endgame_status status = results[i].status;
        end->depth = is_unbounded && status == KH_LOST ? end->depth : depth;
        end->steps += results[i].steps;
        end->bits = KH_MAX(end->bits, (int)results[i].bits);
        /* A deeper endgame that fails leaves what a shallower one found. */
        if (status == KH_LOST) {
            if (end->kind == KH_END_MULTIPLE)
                end->kind = KH_END_SINGULAR;
            continue;
        }
        acb_ptr last = precise_point(leg, results + i);
        end->last = status == KH_REGULAR ? NULL : last;
        end->kind = status == KH_REGULAR || status == KH_SMOOTH ? KH_END_SIMPLE
                    : status == KH_SINGULAR                     ? KH_END_SINGULAR
                                                                : KH_END_ELSEWHERE;
        end->diverges = status == KH_DIVERGES;
        end->winding_number = results[i].winding_number;
        end->valuation = end->diverges ? results[i].valuation : 0;
        end->is_deep = depth > KH_PLAIN_DEPTH;
        if (end->diverges)
            continue;
        end->solution = kh_solution_new(leg->task->pool, leg->task->system->width);
        end->solution.precise = status == KH_REGULAR ? last : NULL;
        place(leg, end, results[i].point);
        if (end->kind == KH_END_SIMPLE)
            screen_simple(leg, end);
    }
    return settle(leg, chosen, count);
}

typedef struct {
    kh_last_leg *leg;
    const long *chosen;
    kh_path_results results;
} arrivals;

static kh_status feed_simple_ends(const kh_last_leg *leg, const long *chosen, long count) {
    KH_SCRATCH(scratch);
    kh_solutions simple = {0};
    for (long i = 0; i < count; i++)
        if (leg->ends[chosen[i]].kind == KH_END_SIMPLE)
            KH_PUSH(scratch, simple.at, simple.count, leg->ends[chosen[i]].solution);
    KH_TRY(kh_solutions_unscale(&simple, leg->start->scaling, leg->given));
    return kh_feed_offer(leg->given->feed, leg->given->system, simple);
}

static void place_arrival(void *subject, kh_probe *probe, long index) {
    const arrivals *some = subject;
    kh_last_leg own = *some->leg;
    kh_end *end = own.ends + some->chosen[index];
    if (end->kind != KH_END_SIMPLE)
        return;
    own.probe = probe;
    place(&own, end, end->tracked->point);
    screen_simple(&own, end);
}

static kh_status receive(void *user, long first, long count) {
    const arrivals *from = user;
    kh_last_leg *leg = from->leg;
    for (long i = first; i < first + count; i++) {
        const kh_path_result *tracked = kh_path_result_at(from->results, i);
        kh_end *end = leg->ends + from->chosen[i];
        *end = (kh_end){.kind = tracked->state == KH_ARRIVED ? KH_END_SIMPLE
                                : tracked->diverges          ? KH_END_ELSEWHERE
                                                             : KH_END_LOST,
                        .tracked = tracked,
                        .diverges = tracked->diverges,
                        .steps = end->steps + tracked->steps,
                        .winding_number = tracked->state == KH_ARRIVED,
                        .bits = KH_MAX(end->bits, kh_precision_bits((kh_precision)tracked->precision)),
                        .valuation = (double)tracked->valuation / KH_VALUATION_UNITS};
        if (tracked->state == KH_ARRIVED)
            end->solution = kh_solution_new(leg->task->pool, leg->task->system->width);
    }
    kh_probe_each(leg->task->system, count, ENDS_PER_THREAD, leg->task->context->threads, place_arrival,
                  &(arrivals){leg, .chosen = from->chosen + first});
    KH_TRY(settle(leg, from->chosen + first, count));
    return leg->task->feed ? feed_simple_ends(leg, from->chosen + first, count) : KH_OK;
}

kh_status kh_ends_track(kh_last_leg *leg, const long *chosen, long count, int attempt, kh_precision max_precision) {
    arrivals all = {leg, chosen, {0}};
    return count ? kh_route_run(&all.results, leg->pool, &leg->route, chosen, count, attempt, max_precision, receive,
                                &all, leg->task->context)
                 : KH_OK;
}

static long multiplicity_of(const kh_last_leg *leg, const kh_solution *solution, long paths) {
    if (paths > 1 && paths_give_multiplicity(leg))
        return paths;
    return kh_local_multiplicity(leg->task->problem, solution, paths);
}

/* A simple solution in a cluster, or ends that lie apart, show that it is not yet resolved: its other paths count as
 * one multiple end until a closer look. */
static void classify_cluster(const kh_last_leg *leg, kh_end *first, long paths, long simple, bool is_split) {
    long multiplicity = multiplicity_of(leg, &first->solution, paths);
    bool is_whole = multiplicity > 1 && (multiplicity == paths || leg->is_squared_up);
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
            kh_size(a->solution.point[j] - b->solution.point[j]) >
                2 * KH_DEEP_ERROR * (1 + kh_size(a->solution.point[j])))
            return true;
    return false;
}

void kh_ends_classify(kh_last_leg *leg) {
    KH_SCRATCH(scratch);
    kh_solutions list = {0};
    kh_end **owners = KH_NEW(scratch, kh_end *, leg->route.count);
    for (int takes_simple = 0; takes_simple <= (list.count > 0); takes_simple++)
        for (kh_end *end = leg->ends; end < leg->ends + leg->route.count; end++) {
            if (takes_simple ? end->kind != KH_END_SIMPLE : end->kind < KH_END_SINGULAR || end->kind > KH_END_ON_CURVE)
                continue;
            owners[list.count] = end;
            KH_PUSH(scratch, list.at, list.count, end->solution);
        }
    const long *firsts = kh_solutions_cluster(scratch, list, leg->task->system->width);
    long *sizes = KH_NEW(scratch, long, list.count), *simple = KH_NEW(scratch, long, list.count);
    bool *is_changed = KH_NEW(scratch, bool, list.count), *is_split = KH_NEW(scratch, bool, list.count);
    for (long i = 0; i < list.count; i++) {
        sizes[firsts[i]]++;
        simple[firsts[i]] += owners[i]->kind == KH_END_SIMPLE;
        is_split[firsts[i]] |= lie_apart(owners[i], owners[firsts[i]], leg->task->system->width);
        is_changed[firsts[i]] |= owners[i]->kind == KH_END_SINGULAR;
    }
    for (long i = 0; i < list.count; i++) {
        if (!is_changed[firsts[i]] || owners[i]->kind == KH_END_SIMPLE)
            continue;
        owners[i]->solution.multiplicity = 0;
        if (firsts[i] == i)
            classify_cluster(leg, owners[i], sizes[i], simple[i], is_split[i]);
        owners[i]->kind = owners[firsts[i]]->kind;
        owners[i]->first = owners[firsts[i]];
        owners[i]->is_unresolved = owners[firsts[i]]->is_unresolved;
    }
}

bool kh_end_is_solution(const kh_end *end) {
    return end->kind == KH_END_SIMPLE || (end->kind == KH_END_MULTIPLE && end->solution.multiplicity);
}

/* In a special chart, a plane that is a solution may lie at or near infinity. */
bool kh_end_is_lost(const kh_last_leg *leg, const kh_end *end) {
    return end->kind == KH_END_LOST ||
           (end->kind == KH_END_ELSEWHERE && (end->last || end->diverges) &&
            kh_problem_has_symmetry(leg->task->problem) && (!leg->start->rotation || leg->start->section.cell));
}
