#include "components/monodromy.h"

#include "homotopy/hops.h"
#include "homotopy/points.h"

enum { MAX_IDLE_LOOPS = 20 };

typedef struct {
    const kh_component *like;
    kh_witnesses points;
    kh_point_set known;
    long *firsts;
    bool *is_whole; /* for each point: its set passes the trace test */
    kh_context *context;
} looping;

long kh_set_members(long *members, const long *firsts, long count, long first) {
    long size = 0;
    for (long i = 0; i < count; i++)
        if (firsts[i] == first)
            members[size++] = i;
    return size;
}

static bool join(looping *work, long a, long b) {
    long first = KH_MIN(work->firsts[a], work->firsts[b]), other = KH_MAX(work->firsts[a], work->firsts[b]);
    for (long i = other; first != other && i < work->points.count; i++)
        if (work->firsts[i] == other)
            work->firsts[i] = first;
    return first != other;
}

/* Takes on those that have arrived so far. */
static void go_on(kh_hop *hops, const kh_complex *to, const looping *work) {
    KH_SCRATCH(scratch);
    long count = work->points.count, left = 0;
    kh_hop *going = KH_NEW(scratch, kh_hop, count);
    for (long i = 0; i < count; i++)
        if (hops[i].has_arrived)
            going[left++] = (kh_hop){hops[i].point, hops[i].to, to, false};
    kh_hops_track(going, left, work->points.homotopy, KH_TO_SIMPLE, work->context);
    for (long i = 0, k = 0; i < count; i++)
        if (hops[i].has_arrived)
            hops[i] = going[k++];
}

/* Returns whether it has joined any sets. A loop in which a path meets another, or a point that stayed, is not
 * believed. */
static bool go_round(looping *work, double reach) {
    KH_SCRATCH(scratch);
    const kh_component *like = work->like;
    long count = work->points.count, *ends = KH_NEW(scratch, long, count);
    bool *is_reached = KH_COPY(scratch, bool, work->is_whole, count), has_joined = false;
    kh_hop *hops = KH_NEW(scratch, kh_hop, count);
    for (long i = 0; i < count; i++)
        hops[i] = (kh_hop){KH_COPY(scratch, kh_complex, work->points.points[i], work->points.homotopy->tape->unknowns),
                           NULL, like->slice, !work->is_whole[i]};
    for (long leg = 0; leg < 3; leg++)
        go_on(hops,
              leg < 2 ? kh_random_slice(scratch, like->locus, like->dimension, reach, &work->context->random)
                      : like->slice,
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

/* Returns whether all sets are whole. */
static bool test_sets(looping *work, const kh_traces *traces) {
    KH_SCRATCH(scratch);
    long count = work->points.count, *members = KH_NEW(scratch, long, count);
    for (long i = 0; i < count; i++)
        work->is_whole[i] = work->firsts[i] == i
                                ? kh_traces_cancel(traces, members, kh_set_members(members, work->firsts, count, i))
                                : work->is_whole[work->firsts[i]];
    return !memchr(work->is_whole, 0, count);
}

void kh_join_by_loops(long *firsts, const kh_component *like, kh_witnesses points, const kh_traces *traces,
                      kh_context *context) {
    KH_SCRATCH(scratch);
    looping work = {like,
                    points,
                    kh_point_set_new(scratch, like->locus->ring->size, &context->random),
                    firsts,
                    KH_NEW(scratch, bool, points.count),
                    context};
    for (long i = 0; i < points.count; i++) {
        firsts[i] = i;
        kh_point_set_add(&work.known, points.points[i]);
    }
    /* A loop could not tell points apart that all but coincide. */
    if (work.known.count < points.count)
        return;
    for (long idle = 0; idle < MAX_IDLE_LOOPS && !kh_is_interrupted() && !test_sets(&work, traces);)
        idle = go_round(&work, exp((double)idle / 3 * fabs(kh_random_real(&context->random)))) ? 0 : idle + 1;
}
