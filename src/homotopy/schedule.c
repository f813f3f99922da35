/* The order of the work on the last leg. Most real problems have fewer solutions than paths, so the work goes by its
 * promise, and stops once a count shows that no solution is missing: all paths in doubles; then, at each precision in
 * turn, those that stalled or look finite, and last those that diverge; then the repairs. */
#include "base/sort.h"
#include "homotopy/ends.h"

static bool meets_bound(const kh_last_leg *leg) {
    KH_SCRATCH(scratch);
    if (!leg->task->upper_bound)
        return false;
    kh_solutions certified = {0};
    for (const kh_end *end = leg->ends; end < leg->ends + leg->route.count; end++)
        if (end->kind == KH_END_SIMPLE && end->solution.standing == KH_CERTIFIED)
            KH_PUSH(scratch, certified.at, certified.count, end->solution);
    kh_solutions_merge(&certified, leg->task->system->width);
    return certified.count == leg->task->upper_bound;
}

/* It classifies a copy, since a cluster may still be waiting for some of its paths. */
static bool meets_count(const kh_last_leg *leg) {
    KH_SCRATCH(scratch);
    const kh_solution_set *counted = kh_task_count(leg->task);
    if (!counted)
        return false;
    kh_last_leg copy = *leg;
    copy.ends = KH_COPY(scratch, kh_end, leg->ends, leg->route.count);
    kh_ends_classify(&copy);
    kh_solution_set found = {0};
    for (const kh_end *end = copy.ends; end < copy.ends + copy.route.count; end++) {
        if (end->kind == KH_END_MULTIPLE && end->is_unresolved)
            return false;
        if (kh_end_is_solution(end))
            KH_PUSH(scratch, found.solutions.at, found.solutions.count, end->solution);
        found.is_positive_dimensional |= end->kind == KH_END_ON_CURVE;
    }
    kh_solutions_merge(&found.solutions, leg->task->system->width);
    kh_solution_set_tally(&found);
    return counted->with_multiplicity == found.with_multiplicity &&
           (counted->distinct == found.distinct || found.distinct == found.with_multiplicity) &&
           (counted->is_positive_dimensional || !found.is_positive_dimensional);
}

static double work_of(const kh_last_leg *leg, long paths, kh_precision precision) {
    double n = (double)leg->route.unknowns;
    return (double)paths * KH_PRECISION_COSTS[precision] *
           (leg->task->system->newton->stages[KH_SLOPES].flops + n * n * n);
}

/* Past the kernels, a path that goes all the way needs three bits for each of the depth. */
static double endgame_work(const kh_last_leg *leg, long paths, double depth) {
    return work_of(leg, paths, kh_precision_for_depth(depth)) * (depth > KH_MAX_DEPTH ? pow(3 * depth / 832, 1.5) : 1);
}

static kh_status pay(const kh_last_leg *leg, double work) {
    kh_budget *budget = leg->task->context->limits.endgames;
    return !budget || kh_budget_spend(budget, work) ? KH_OK : KH_GAVE_UP;
}

static kh_status descend(kh_last_leg *leg, const long *chosen, long count, double depth) {
    KH_TRY(pay(leg, endgame_work(leg, count, depth)));
    return kh_ends_descend(leg, chosen, count, depth);
}

/* Less than the first pass took is never dear: a large problem with a few hard paths should not wait for a count. */
static bool is_dear(const kh_last_leg *leg) {
    return leg->work > fmax(KH_WORTH_A_COUNT, work_of(leg, leg->route.count, KH_DOUBLE));
}

/* Asked before work on so many paths that were not planned yet. */
static bool stops_before(kh_last_leg *leg, long paths, kh_precision precision) {
    leg->work += work_of(leg, paths, precision);
    if (!leg->is_at_count)
        leg->is_at_count = meets_bound(leg) || (is_dear(leg) && meets_count(leg));
    return leg->is_at_count;
}

/* Where there is a count, this is asked only while solutions are missing. */
static bool follows_diverging(const kh_last_leg *leg) {
    return leg->seeks_boundary || leg->endgame.follows_diverging || !is_dear(leg) || kh_task_count(leg->task);
}

static bool needs_endgame(const kh_last_leg *leg, const kh_end *end, double depth) {
    bool is_open = end->kind == KH_END_LOST || (end->diverges && !end->last);
    return end->tracked->state == KH_HALTED && (is_open || (depth <= leg->endgame.depth && !leg->is_at_count)) &&
           (!end->diverges || follows_diverging(leg));
}

/* Brings a batch of paths to the depth: those that stalled are first tracked again in its precision. */
static kh_status finish_batch(kh_last_leg *leg, const long *batch, long count, int attempt, double depth) {
    KH_SCRATCH(scratch);
    kh_precision precision = kh_precision_for_depth(depth);
    long *chosen = KH_NEW(scratch, long, count), taken = 0;
    for (long i = 0; i < count && precision <= kh_attempt_options(attempt).tracker.max_precision; i++)
        if (leg->ends[batch[i]].tracked->state == KH_STALLED)
            chosen[taken++] = batch[i];
    KH_TRY(pay(leg, work_of(leg, taken, precision)));
    KH_TRY(kh_ends_track(leg, chosen, taken, attempt, precision));
    if (taken && stops_before(leg, 0, precision) && !leg->seeks_boundary)
        return KH_OK;
    taken = 0;
    for (long i = 0; i < count; i++)
        if (needs_endgame(leg, leg->ends + batch[i], depth))
            chosen[taken++] = batch[i];
    return descend(leg, chosen, taken, depth);
}

/* Smaller is more promising. The paths that diverge come last, and the steepest of them at the very end. */
static double rank_of(const kh_end *end) {
    return end->tracked->state == KH_STALLED ? -1 : -end->valuation + (end->diverges ? INT16_MAX : 0);
}

/* No count tells where the boundary is, so the paths that may lead there go on as far as 256 bits carry. */
static kh_status finish_at_depth(kh_last_leg *leg, const long *chosen, long count, int attempt, double depth) {
    KH_SCRATCH(scratch);
    long *open = KH_NEW(scratch, long, count), *queue = KH_NEW(scratch, long, count), length = 0;
    double *ranks = KH_NEW(scratch, double, count);
    for (long i = 0; i < count; i++) {
        const kh_end *end = leg->ends + chosen[i];
        if (end->depth > KH_MAX_DEPTH || (end->tracked->state != KH_STALLED && !needs_endgame(leg, end, depth)))
            continue;
        open[length] = chosen[i];
        ranks[length++] = rank_of(end);
    }
    const long *order = kh_sorted_by_key(scratch, length, ranks);
    for (long i = 0; i < length; i++)
        queue[i] = open[order[i]];
    bool goes_past_count = leg->seeks_boundary && depth <= KH_DEPTH_OF_256_BITS;
    for (long done = 0, size; done < length; done += size) {
        size = KH_MIN(length - done, KH_MAX(KH_FIRST_BATCH, done));
        if (stops_before(leg, done ? 0 : length, kh_precision_for_depth(depth)) && !goes_past_count)
            break;
        KH_TRY(finish_batch(leg, queue + done, size, attempt, depth));
    }
    return KH_OK;
}

/* Simple solutions can be as close, or as large, as the job's numbers are long. */
static double depth_of_numbers(const kh_last_leg *leg) {
    return 100 + 2 * (double)leg->task->system->height;
}

/* For the paths that have no simple end yet. An entry of a solution can be as long as a product of coefficients, one
 * for each path. */
static kh_status go_past_kernels(kh_last_leg *leg, const long *chosen, long count, double max_work) {
    KH_SCRATCH(scratch);
    long *open = KH_NEW(scratch, long, count), length = 0;
    for (long i = 0; i < count; i++) {
        const kh_end *end = leg->ends + chosen[i];
        if (end->tracked->leg == leg->route.leg_count - 1 && end->tracked->state != KH_ARRIVED &&
            end->kind != KH_END_SIMPLE && end->depth <= KH_MAX_DEPTH)
            open[length++] = chosen[i];
    }
    double depth = fmin(KH_DEEPENING * KH_MAX_DEPTH +
                            depth_of_numbers(leg) * (double)KH_MIN(leg->route.count, KH_MAX_HEIGHT_FACTOR),
                        KH_MAX_NUMBER_BITS);

    if (endgame_work(leg, length, depth) > max_work)
        return KH_OK;
    for (long done = 0; done < length && !stops_before(leg, done ? 0 : length, KH_BITS_832); done += KH_FIRST_BATCH)
        KH_TRY(descend(leg, open + done, KH_MIN(length - done, KH_FIRST_BATCH), depth));
    return KH_OK;
}

static kh_status find_ends(kh_last_leg *leg, const long *chosen, long count, int attempt) {
    KH_TRY(kh_ends_track(leg, chosen, count, attempt, KH_DOUBLE));
    if (depth_of_numbers(leg) > KH_MAX_DEPTH)
        KH_TRY(go_past_kernels(leg, chosen, count, INFINITY));
    /* Without a count, no shallow endgame could spare a deeper one. */
    double depth = leg->endgame.depth;
    if (depth > KH_PLAIN_DEPTH && kh_task_count(leg->task))
        depth = KH_PLAIN_DEPTH;
    for (;;) {
        KH_TRY(finish_at_depth(leg, chosen, count, attempt, depth));
        if (depth >= leg->endgame.max_depth)
            return attempt == 1 && kh_task_count(leg->task) ? go_past_kernels(leg, chosen, count, KH_MAX_UNBOUNDED_WORK)
                                                            : KH_OK;
        depth = fmin(depth * KH_DEEPENING, leg->endgame.max_depth);
    }
}

/* Bad conditioning can look like a curve, so the ends on curves are suspect too, if they are few. */
static long suspects(long *chosen, const kh_last_leg *leg, double depth) {
    long count = 0;
    double curve_work = 0;
    for (long i = 0; i < leg->route.count; i++)
        curve_work += leg->ends[i].kind == KH_END_ON_CURVE ? leg->task->system->newton->stages[KH_SLOPES].flops : 0;
    for (long i = 0; i < leg->route.count; i++) {
        const kh_end *end = leg->ends + i;
        bool is_suspect =
            end->kind == KH_END_MULTIPLE || (end->kind == KH_END_ON_CURVE && curve_work < KH_MAX_CURVE_WORK);
        if (is_suspect && end->tracked->state == KH_HALTED && end->depth < depth)
            chosen[count++] = i;
    }
    return count;
}

/* A multiple solution is believed only once its paths have stayed together to the depth of the numbers, or an
 * independent count confirms it. The cheaper precision goes first. */
static kh_status look_closer(kh_last_leg *leg) {
    KH_SCRATCH(scratch);
    double full = fmin(depth_of_numbers(leg), KH_MAX_DEPTH), depths[] = {fmin(full, KH_DEPTH_OF_256_BITS), full};
    long *chosen = KH_NEW(scratch, long, leg->route.count);
    kh_ends_classify(leg);
    for (long k = 0; k < KH_COUNT(depths); k++) {
        long count = suspects(chosen, leg, depths[k]);
        if (!count || stops_before(leg, count, kh_precision_for_depth(depths[k])))
            continue;
        KH_TRY(descend(leg, chosen, count, depths[k]));
        kh_ends_classify(leg);
    }
    for (kh_end *end = leg->ends; end < leg->ends + leg->route.count; end++)
        if (end->kind == KH_END_MULTIPLE && end->is_unresolved)
            end->kind = KH_END_LOST;
    return KH_OK;
}

/* Lists the paths that are lost or have crossed, and all that share a simple solution. Of the last, all but the first
 * count as lost. */
static long troubled_paths(long *chosen, kh_last_leg *leg) {
    KH_SCRATCH(scratch);
    long *paths = KH_NEW(scratch, long, leg->route.count), count = 0;
    bool *is_shared = KH_NEW(scratch, bool, leg->route.count);
    kh_solutions simple = {KH_NEW(scratch, kh_solution, leg->route.count), 0};
    for (long i = 0; i < leg->route.count; i++) {
        if (leg->ends[i].kind != KH_END_SIMPLE)
            continue;
        paths[simple.count] = i;
        simple.at[simple.count++] = leg->ends[i].solution;
    }
    const long *firsts = kh_solutions_cluster(scratch, simple, leg->task->system->width);
    for (long i = 0; i < simple.count; i++) {
        if (firsts[i] == i)
            continue;
        is_shared[paths[firsts[i]]] = true;
        leg->ends[paths[i]].kind = KH_END_LOST;
    }
    for (long i = 0; i < leg->route.count; i++)
        if (is_shared[i] || leg->ends[i].has_crossed || kh_end_is_lost(leg, leg->ends + i))
            chosen[count++] = i;
    return count;
}

kh_status kh_ends_find(kh_last_leg *leg) {
    KH_SCRATCH(scratch);
    long count = leg->route.count, *chosen = KH_NEW(scratch, long, count);
    for (long i = 0; i < count; i++)
        chosen[i] = i;
    for (int round = 0; round <= KH_RETRACKINGS; round++) {
        if (round && (!count || stops_before(leg, count, KH_DOUBLE_DOUBLE)))
            break;
        KH_TRY(find_ends(leg, chosen, count, leg->task->attempt + round));
        /* With shorter steps the way there is surer than the way back. */
        if (!round && !leg->is_at_count)
            kh_ends_find_crossings(leg);
        KH_TRY(look_closer(leg));
        count = troubled_paths(chosen, leg);
    }
    return KH_OK;
}
