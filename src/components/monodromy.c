#include "components/monodromy.h"

#include "components/trace.h"
#include "homotopy/hops.h"
#include "homotopy/points.h"
#include "linear/small.h"

/* Loops go on while a set fails the trace test. The first few take all points, since a trace can be small by accident.
 */
enum { FIRST_LOOPS = 2, MAX_IDLE_LOOPS = 40, ATTEMPTS = 6, MAX_SEARCHED_SETS = 20 };

/* Defects that do not cancel this well in doubles need no closer look. */
static const double ROUGH_CANCELLING = 1e-10;

typedef struct {
    const kh_locus *locus;
    long dimension;
    kh_witnesses points;
    const kh_complex *base;
    kh_point_set known;
    long *sets;       /* for each point, an earlier one of its set, or itself */
    kh_traces traces; /* the first of a set has those of the set */
    kh_context *context;
} breakup;

static long first_of(const breakup *work, long point) {
    while (work->sets[point] != point)
        point = work->sets[point];
    return point;
}

static bool join(breakup *work, long a, long b) {
    long first = KH_MIN(first_of(work, a), first_of(work, b)), other = KH_MAX(first_of(work, a), first_of(work, b));
    if (first == other)
        return false;
    work->sets[a] = work->sets[b] = work->sets[other] = first;
    kh_traces_merge(&work->traces, first, other);
    return true;
}

static bool is_whole(const breakup *work, long point) {
    return kh_traces_cancel(&work->traces, &(long){first_of(work, point)}, 1);
}

static kh_hop *copies(kh_pool *pool, const breakup *work, const kh_complex *at) {
    kh_hop *hops = KH_NEW(pool, kh_hop, work->points.count);
    for (long i = 0; i < work->points.count; i++)
        hops[i] = (kh_hop){KH_COPY(pool, kh_complex, work->points.points[i], work->points.homotopy->tape->unknowns),
                           NULL, at, true};
    return hops;
}

/* Takes on those that have arrived so far. Returns whether all are there. */
static bool go_on(kh_hop *hops, long count, const kh_complex *to, const breakup *work) {
    KH_SCRATCH(scratch);
    kh_hop *going = KH_NEW(scratch, kh_hop, count);
    long left = 0, arrived = 0;
    for (long i = 0; i < count; i++)
        if (hops[i].has_arrived)
            going[left++] = (kh_hop){hops[i].point, hops[i].to, to, false};
    kh_hops_track(going, left, work->points.homotopy, KH_TO_SIMPLE, work->context);
    for (long i = 0, k = 0; i < count; i++)
        if (hops[i].has_arrived)
            arrived += (hops[i] = going[k++]).has_arrived;
    return arrived == count;
}

/* Whether the ends are distinct. A path that has jumped meets another. */
static bool gather(kh_point_set *set, kh_pool *pool, const kh_hop *hops, const breakup *work) {
    *set = kh_point_set_new(pool, work->locus->ring->size, &work->context->random);
    for (long i = 0; i < work->points.count; i++)
        kh_point_set_add(set, hops[i].point);
    return set->count == work->points.count;
}

static bool leave_real_slice(breakup *work, kh_pool *pool, kh_witnesses given, const kh_complex *slice) {
    work->points = given;
    work->base = NULL;
    const kh_complex *base = kh_random_slice(pool, work->locus, work->dimension, 1, &work->context->random);
    kh_hop *hops = copies(pool, work, slice);
    if (!go_on(hops, work->points.count, base, work) || !gather(&work->known, pool, hops, work))
        return false;
    work->base = base;
    work->points.points = KH_NEW(pool, kh_complex *, work->points.count);
    for (long i = 0; i < work->points.count; i++)
        work->points.points[i] = hops[i].point;
    return true;
}

static bool take_traces(breakup *work, kh_pool *pool) {
    KH_SCRATCH(scratch);
    long width = work->locus->functions.count, count = work->points.count;
    kh_complex shift = kh_random_phase(&work->context->random);
    kh_witnesses points[] = {work->points, work->points, work->points};
    for (int side = -1; side <= 1; side += 2) {
        kh_complex *slice = KH_COPY(scratch, kh_complex, work->base, work->dimension * width);
        for (long j = 0; j < width; j++)
            slice[j] += side * shift * work->locus->unit[j];
        kh_hop *hops = copies(scratch, work, work->base);
        if (!go_on(hops, count, slice, work) || !gather(&(kh_point_set){0}, scratch, hops, work))
            return false;
        points[side + 1].points = KH_NEW(scratch, kh_complex *, count);
        for (long i = 0; i < count; i++)
            points[side + 1].points[i] = hops[i].point;
    }
    return kh_traces_take(&work->traces, pool, work->locus, points, work->base, shift, work->context);
}

/* All the points together are whole, unless a path has jumped to a component that squaring up has added. */
static bool traces_add_up(const breakup *work) {
    KH_SCRATCH(scratch);
    long *all = KH_NEW(scratch, long, work->points.count);
    for (long i = 0; i < work->points.count; i++)
        all[i] = i;
    return kh_traces_cancel(&work->traces, all, work->points.count);
}

/* Returns whether it has joined any sets. A loop in which a path meets another, or a point that stayed, is not
 * believed. */
static bool go_round(breakup *work, bool takes_all, double reach) {
    KH_SCRATCH(scratch);
    long count = work->points.count, *ends = KH_NEW(scratch, long, count);
    bool *is_reached = KH_NEW(scratch, bool, count), has_joined = false;
    kh_hop *hops = copies(scratch, work, work->base);
    for (long i = 0; i < count; i++) {
        is_reached[i] = !takes_all && is_whole(work, i);
        hops[i].has_arrived = !is_reached[i];
    }
    for (long leg = 0; leg < 3; leg++)
        go_on(hops, count,
              leg < 2 ? kh_random_slice(scratch, work->locus, work->dimension, reach, &work->context->random)
                      : work->base,
              work);
    for (long i = 0; i < count; i++) {
        ends[i] = hops[i].has_arrived ? kh_point_set_add(&work->known, hops[i].point) : count;
        if (ends[i] < count && is_reached[ends[i]])
            return false;
        if (ends[i] < count)
            is_reached[ends[i]] = true;
    }
    for (long i = 0; i < count; i++)
        has_joined |= ends[i] < count && join(work, i, ends[i]);
    return has_joined;
}

static long open_sets(long *firsts, const breakup *work) {
    long count = 0;
    for (long i = 0; i < work->points.count; i++)
        if (work->sets[i] == i && !is_whole(work, i))
            firsts[count++] = i;
    return count;
}

/* Loops may miss branch points that lie close together. Joins the fewest open sets, with the first, that make a whole.
 */
static bool join_by_traces(breakup *work, const long *firsts, long count) {
    kh_complex defects[MAX_SEARCHED_SETS];
    for (long k = 0; k < count; k++)
        defects[k] = kh_ball_midpoint(work->traces.defects + firsts[k]);
    unsigned long best = 0;
    for (unsigned long choice = 1; choice < 1UL << count; choice += 2) {
        kh_complex defect = 0;
        double size = 0;
        long chosen[MAX_SEARCHED_SETS], taken = 0;
        for (long k = 0; k < count; k++)
            if (choice >> k & 1) {
                defect += defects[k];
                size += kh_size(defects[k]);
                chosen[taken++] = firsts[k];
            }
        if (kh_size(defect) <= ROUGH_CANCELLING * size && (!best || taken < __builtin_popcountl(best)) &&
            kh_traces_cancel(&work->traces, chosen, taken))
            best = choice;
    }
    for (long k = 1; k < count; k++)
        if (best >> k & 1)
            join(work, *firsts, firsts[k]);
    return best != 0;
}

static void find_sets(breakup *work) {
    KH_SCRATCH(scratch);
    long *firsts = KH_NEW(scratch, long, work->points.count), open = 0;
    for (long loop = 0, idle = 0; work->points.count > 1 && idle < MAX_IDLE_LOOPS && !kh_is_interrupted(); loop++) {
        if (loop >= FIRST_LOOPS && !open_sets(firsts, work))
            return;
        idle = go_round(work, loop < FIRST_LOOPS, exp((double)idle / 3 * fabs(kh_random_real(&work->context->random))))
                   ? 0
                   : idle + 1;
    }
    do
        open = open_sets(firsts, work);
    while (open > 1 && open <= MAX_SEARCHED_SETS && join_by_traces(work, firsts, open));
}

void kh_break_up(kh_components *components, kh_pool *pool, const kh_component *like, kh_witnesses points,
                 kh_context *context) {
    KH_SCRATCH(scratch);
    breakup work = {like->locus, like->dimension, points, .sets = KH_NEW(scratch, long, points.count),
                    .context = context};
    bool has_traces = false;
    for (long attempt = 0; points.homotopy && attempt < ATTEMPTS && !(has_traces && traces_add_up(&work)); attempt++)
        has_traces = leave_real_slice(&work, pool, points, like->slice) && take_traces(&work, scratch);
    for (long i = 0; has_traces && i < points.count; i++)
        work.sets[i] = i;
    if (has_traces)
        find_sets(&work);
    for (long first = 0; first < points.count; first++) {
        if (work.sets[first] != first)
            continue;
        kh_component component = *like;
        component.passes_trace = has_traces && is_whole(&work, first);
        component.base = work.base;
        component.moving.homotopy = work.base ? points.homotopy : NULL;
        for (long i = first, listed = 0; i < points.count; i++) {
            if (first_of(&work, i) != first)
                continue;
            KH_PUSH(pool, component.moving.origins, listed, points.origins[i]);
            KH_PUSH(pool, component.moving.points, component.moving.count, work.points.points[i]);
        }
        KH_PUSH(pool, components->at, components->count, component);
    }
    if (points.homotopy)
        kh_homotopy_round(points.homotopy, KH_DOUBLE_DOUBLE);
}
