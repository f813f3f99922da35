#include "components/breakup.h"

#include "components/monodromy.h"
#include "components/relations.h"

/* Up to FEW_POINTS, the traces alone find the sets. With more, loops come first. What they have joined, and what they
 * left open, is then sorted afresh by the traces; past MAX_SPLIT_POINTS, only as the sets that the loops made. */
enum { FEW_POINTS = 32, MAX_SPLIT_POINTS = 128 };

/* Joins the sets that fail the trace test.  */
static void join_open_sets(long *firsts, const kh_traces *traces) {
    KH_SCRATCH(scratch);
    long *members = KH_NEW(scratch, long, traces->count), open = -1;
    for (long first = 0; first < traces->count; first++) {
        long size = kh_set_members(members, firsts, traces->count, first);
        if (!size || kh_traces_cancel(traces, members, size))
            continue;
        open = open < 0 ? first : open;
        for (long k = 0; k < size; k++)
            firsts[members[k]] = open;
    }
}

static long largest_splittable(const long *firsts, long count) {
    KH_SCRATCH(scratch);
    long *members = KH_NEW(scratch, long, count), largest = 0;
    for (long first = 0; first < count; first++) {
        long size = kh_set_members(members, firsts, count, first);
        largest = size > MAX_SPLIT_POINTS ? largest : KH_MAX(largest, size);
    }
    return largest;
}

/* False if there are no traces. */
static bool find_sets(long *firsts, kh_traces *traces, kh_pool *pool, const kh_component *like, kh_witnesses points,
                      kh_context *context) {
    KH_SCRATCH(scratch);
    long count = points.count, *members = KH_NEW(scratch, long, count);
    if (!points.homotopy || !kh_traces_take(traces, pool, like, points, KH_MIN(count, FEW_POINTS), context))
        return false;
    if (count > FEW_POINTS)
        kh_join_by_loops(firsts, like, points, traces, context);
    const long *looped = KH_COPY(scratch, long, firsts, count);
    join_open_sets(firsts, traces);
    long largest = largest_splittable(firsts, count);
    if (largest > FEW_POINTS && !kh_traces_take(traces, pool, like, points, largest, context))
        return false;
    const long *joined = KH_COPY(scratch, long, firsts, count);
    for (long first = 0; first < count; first++) {
        long size = kh_set_members(members, joined, count, first);
        long sets = 0;
        for (long k = 0; k < size; k++) {
            firsts[members[k]] = size <= MAX_SPLIT_POINTS ? members[k] : looped[members[k]];
            sets += firsts[members[k]] == members[k];
        }
        if (sets <= MAX_SPLIT_POINTS && !kh_is_interrupted())
            kh_join_by_relations(firsts, traces, members, size);
    }
    join_open_sets(firsts, traces);
    return true;
}

static const bool *constant_unknowns(kh_pool *pool, const kh_traces *traces, const long *members, long size, long n) {
    bool *is_constant = KH_NEW(pool, bool, n);
    for (long j = 0; j < n; j++) {
        is_constant[j] = true;
        for (long k = 0; k < size; k++)
            is_constant[j] &= !traces->moves[members[k] * n + j];
    }
    return is_constant;
}

void kh_break_up(kh_components *components, kh_pool *pool, const kh_component *like, kh_witnesses points,
                 kh_context *context) {
    KH_SCRATCH(scratch);
    long *firsts = KH_NEW(scratch, long, points.count), *members = KH_NEW(scratch, long, points.count);

    kh_traces traces;
    bool has_traces = find_sets(firsts, &traces, scratch, like, points, context);
    for (long first = 0; first < points.count; first++) {
        long size = kh_set_members(members, firsts, points.count, first);
        if (!size)
            continue;
        kh_component component = *like;
        component.passes_trace = has_traces && kh_traces_cancel(&traces, members, size);
        if (component.passes_trace && kh_problem_has_values(like->locus->problem))
            component.is_constant = constant_unknowns(pool, &traces, members, size, like->locus->ring->size);
        component.moving =
            (kh_witnesses){points.homotopy, KH_NEW(pool, long, size), size, KH_NEW(pool, kh_complex *, size)};
        for (long k = 0; k < size; k++) {
            component.moving.origins[k] = points.origins[members[k]];
            component.moving.points[k] = points.points[members[k]];
        }
        KH_PUSH(pool, components->at, components->count, component);
    }
    if (points.homotopy)
        kh_homotopy_round(points.homotopy, KH_DOUBLE_DOUBLE);
}
