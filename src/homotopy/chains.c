/* A way between two real members may cross a singular one. But if all its paths reach distinct regular ends, those are
 * all the solutions, whichever way they came. Otherwise the member is reached from the general one. */
#include "homotopy/chains.h"

#include "linear/small.h"

/* Chains run side by side, so many that their paths fill the vector lanes. */
enum { CHAIN_LENGTH = 24, PATHS_SIDE_BY_SIDE = 32, MAX_CHAINED_PATHS = 256 };

/* A neighbour is this much nearer than the general member. */
static const double NEAR = 0.2;

typedef struct {
    kh_path_results results;
    const kh_family *family;
    const kh_member *members;
    long first_path, each;
    long first, end, chains; /* the members whose paths are all here, and the chains in one piece of work */
} chaining;

typedef struct {
    kh_hop *hops;
    long *paths, count;
} hop_list;

static hop_list hop_list_new(kh_pool *pool, long room) {
    return (hop_list){KH_NEW(pool, kh_hop, room), KH_NEW(pool, long, room), 0};
}

static kh_path_result *result_of(const chaining *work, long path) {
    return kh_path_result_at(work->results, path - work->first_path);
}

static void add_hop(hop_list *list, const chaining *work, long path, bool is_chained) {
    const kh_route *general = &work->family->start.route;
    const kh_member *member = work->members + path / work->each;
    kh_complex *point = result_of(work, path)->point;
    if (is_chained)
        memcpy(point, result_of(work, path - work->each)->point, general->unknowns * sizeof *point);
    else
        general->start(point, NULL, general->subject, path % work->each);
    list->paths[list->count] = path;
    list->hops[list->count++] =
        (kh_hop){point, is_chained ? member[-1].values : work->family->values, member->values, false};
}

static void track(hop_list *list, const chaining *work, kh_hop_kind kind, kh_context *context) {
    if (list->count)
        kh_hops_track(list->hops, list->count, work->family->homotopy, kind, context);
    for (long i = 0; i < list->count; i++)
        result_of(work, list->paths[i])->state = list->hops[i].has_arrived ? KH_ARRIVED : KH_STALLED;
    list->count = 0;
}

static bool is_reached(const chaining *work, long member) {
    for (long first = member * work->each, i = first; i < first + work->each; i++) {
        if (result_of(work, i)->state != KH_ARRIVED)
            return false;
        for (long k = first; k < i; k++)
            if (kh_points_coincide(result_of(work, i)->point, result_of(work, k)->point,
                                   work->family->start.route.unknowns))
                return false;
    }
    return true;
}

static bool has_near_neighbour(const chaining *work, const kh_member *member) {
    for (long j = 0; j < work->family->parametric->count; j++)
        if (kh_size(member->values[j] - member[-1].values[j]) >
            NEAR * kh_size(member->values[j] - work->family->values[j]))
            return false;
    return true;
}

static kh_status track_piece(void *subject, long index, kh_context *context) {
    KH_SCRATCH(scratch);
    const chaining *work = subject;
    long first = work->first + index * work->chains * CHAIN_LENGTH,
         end = KH_MIN(work->end, first + work->chains * CHAIN_LENGTH);
    hop_list list = hop_list_new(scratch, work->chains * work->each);
    bool *is_whole = KH_NEW(scratch, bool, work->chains);
    for (long link = 0; link < CHAIN_LENGTH; link++) {
        for (int is_chained = 1; is_chained >= 0; is_chained--) {
            for (long m = first + link, c = 0; m < end; m += CHAIN_LENGTH, c++)
                for (long s = 0, count = (is_chained ? is_whole[c] && has_near_neighbour(work, work->members + m)
                                                     : !is_whole[c])
                                             ? work->each
                                             : 0;
                     s < count; s++)
                    add_hop(&list, work, m * work->each + s, is_chained);
            track(&list, work, is_chained ? KH_TO_NEIGHBOUR : KH_TO_ANY, context);
            for (long m = first + link, c = 0; m < end; m += CHAIN_LENGTH, c++)
                is_whole[c] = (!is_chained && is_whole[c]) || is_reached(work, m);
        }
    }
    return KH_OK;
}

void kh_chains_track(kh_path_results results, const kh_family *family, const kh_member *members, long first, long count,
                     kh_context *context) {
    KH_SCRATCH(scratch);
    long each = family->start.route.count;
    chaining work = {results,
                     family,
                     members,
                     first,
                     each,
                     (first + each - 1) / each,
                     (first + count) / each,
                     (PATHS_SIDE_BY_SIDE + each - 1) / each};
    if (each > MAX_CHAINED_PATHS)
        work.end = work.first;
    hop_list rest = hop_list_new(scratch, count);
    for (long path = first; path < first + count; path++)
        if (path < work.first * each || path >= work.end * each)
            add_hop(&rest, &work, path, false);
    track(&rest, &work, KH_TO_ANY, context);
    long size = work.chains * CHAIN_LENGTH;
    /* The run's random numbers must not depend on which chunks a checkpoint or another rank has done. */
    kh_random random = context->random;
    kh_homotopy_round(family->homotopy, KH_DOUBLE_DOUBLE);
    kh_context_fork(&(long){0}, (KH_MAX(work.end - work.first, 0) + size - 1) / size, track_piece, &work, context);
    context->random = random;
}
