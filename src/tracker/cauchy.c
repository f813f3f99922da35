/* A turn permutes the paths. So each goes round only until it stands where one of them began, and these arcs are joined
 * into cycles: c paths that wind together cost c turns, and not the square of that. */
#include "tracker/cauchy.h"

#include "base/sort.h"
#include "linear/small.h"

enum { SAMPLES = 4 };

typedef struct {
    long turns, next; /* the path at whose start it ends, or -1 */
    double widest;
    kh_complex *sum; /* of the samples, each less the start */
} arc;

typedef struct {
    const kh_batch *starts;
    kh_batch loop;
    long n;
    arc *arcs;
    double *keys; /* of the starts; infinite for a path that does not go round */
    long *order;  /* by key */
} circling;

/* A key moves by less than twice the distance, and its uneven weights keep symmetric points apart. */
static double key_of(const kh_batch *batch, long path, long n) {
    double key = 0;
    for (long j = 0; j < n; j++) {
        kh_complex x = kh_batch_coordinate(batch, path, j);
        key += (creal(x) * cos((double)j + 1) + cimag(x) * sin((double)j + 1)) / (kh_size(x) + 1);
    }
    return key / (double)(2 * n);
}

/* From a path to a start, in the parts of the highest order that differ. */
static double distance(const circling *all, long path, long other) {
    const double *now = kh_batch_point(&all->loop, path), *start = kh_batch_point(all->starts, other);
    long parts = all->loop.parts;
    double largest = 0;
    for (long j = 0; j < 2 * all->n; j++) {
        double gap = 0;
        for (long k = 0; k < parts; k++)
            gap += now[j * parts + k] - start[j * parts + k];
        largest = fmax(largest, fabs(gap) / (kh_size(kh_batch_coordinate(all->starts, other, j / 2)) + 1));
    }
    return largest;
}

static long first_rank_from(const circling *all, double key) {
    long low = 0, high = all->loop.count;
    while (low < high) {
        long middle = (low + high) / 2;
        if (all->keys[all->order[middle]] < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The path's own start if it is back there, else the nearest one that it has reached, or -1. */
static long start_reached(const circling *all, long path) {
    double reach =
        KH_LOOP_CLOSURE * all->arcs[path].widest + exp2(-30 * (double)kh_parts(all->loop.paths[path].precision));
    if (distance(all, path, path) <= reach)
        return path;
    double key = key_of(&all->loop, path, all->n), margin = 2 * reach + 1e-14;
    long nearest = -1;
    for (long rank = first_rank_from(all, key - margin);
         rank < all->loop.count && all->keys[all->order[rank]] <= key + margin; rank++) {
        long other = all->order[rank];
        double gap = distance(all, path, other);
        if (gap <= reach && all->starts->paths[other].time == all->starts->paths[path].time) {
            reach = gap;
            nearest = other;
        }
    }
    return nearest;
}

static void take_sample(circling *all, long sample, kh_context *context) {
    kh_batch *loop = &all->loop;
    for (long i = 0; i < loop->count; i++) {
        loop->paths[i].time = all->starts->paths[i].time + KH_COMPLEX(0, 2 * KH_PI / SAMPLES * (double)sample);
        loop->paths[i].end = loop->paths[i].time + KH_COMPLEX(0, 2 * KH_PI / SAMPLES);
    }
    kh_track(loop, context);
    for (long i = 0; i < loop->count; i++) {
        if (loop->paths[i].state != KH_ARRIVED)
            continue;
        loop->paths[i].state = KH_UNDER_WAY;
        for (long j = 0; j < all->n; j++)
            all->arcs[i].sum[j] += kh_batch_coordinate(loop, i, j) - kh_batch_coordinate(all->starts, i, j);
        all->arcs[i].widest = fmax(all->arcs[i].widest, distance(all, i, i));
    }
}

/* Returns whether any path goes on. */
static bool take_turn(circling *all, kh_context *context) {
    for (long sample = 0; sample < SAMPLES; sample++)
        take_sample(all, sample, context);
    bool any = false;
    for (long i = 0; i < all->loop.count; i++) {
        if (all->loop.paths[i].state != KH_UNDER_WAY)
            continue;
        all->arcs[i].turns++;
        all->arcs[i].next = start_reached(all, i);
        if (all->arcs[i].next >= 0)
            all->loop.paths[i].state = KH_HALTED;
        else
            any = true;
    }
    return any;
}

static kh_cycle join_arcs(kh_pool *pool, const circling *all, long first) {
    kh_complex *mean = KH_NEW(pool, kh_complex, all->n);
    /* An arc may end at a twin of its true successor. It then leads into the twin's cycle, which has the same mean. */
    for (long k = 0; k < KH_MAX_WINDING_NUMBER && all->arcs[first].next >= 0 && all->arcs[first].next != first; k++)
        first = all->arcs[first].next;
    long turns = 0, path = first;
    do {
        const arc *own = all->arcs + path;
        turns += own->turns;
        if (own->next < 0 || turns > KH_MAX_WINDING_NUMBER)
            return (kh_cycle){0};
        for (long j = 0; j < all->n; j++) {
            kh_complex offset = kh_batch_coordinate(all->starts, path, j) - kh_batch_coordinate(all->starts, first, j);
            mean[j] += own->sum[j] / SAMPLES + (double)own->turns * offset;
        }
        path = own->next;
    } while (path != first);
    for (long j = 0; j < all->n; j++)
        mean[j] = kh_batch_coordinate(all->starts, first, j) + mean[j] / (double)turns;
    return (kh_cycle){turns, mean};
}

kh_cycle *kh_cauchy_cycles(kh_pool *pool, const kh_batch *starts, kh_context *context) {
    KH_SCRATCH(scratch);
    long count = starts->count, n = starts->homotopy->tape->unknowns;
    circling all = {starts, kh_batch_copy(scratch, starts), n, KH_NEW(scratch, arc, count),
                    .keys = KH_NEW(scratch, double, count)};
    for (long i = 0; i < count; i++) {
        all.arcs[i] = (arc){.next = -1, .sum = KH_NEW(scratch, kh_complex, n)};
        all.keys[i] = starts->paths[i].state == KH_UNDER_WAY ? key_of(starts, i, n) : INFINITY;
    }
    all.order = kh_sorted_by_key(scratch, count, all.keys);
    for (long turn = 0; turn < KH_MAX_WINDING_NUMBER && take_turn(&all, context); turn++)
        continue;
    kh_cycle *cycles = KH_NEW(pool, kh_cycle, count);
    for (long i = 0; i < count; i++)
        cycles[i] = join_arcs(pool, &all, i);
    return cycles;
}
