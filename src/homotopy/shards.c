/* A box's keys enclose two functions of its solution, so boxes whose keys do not meet hold distinct solutions. Each
 * pair of keys goes to the processes that a hash of its position names, where it meets all that it could touch. */
#include "homotopy/shards.h"

#include "base/network.h"

enum { PATHS_PER_CLAIM = 2048, FIRST_PATHS = 128, KEYS_PER_ROUND = 16384 };

/* A position is a strip of the first key's real part. A disc nearly always lies in one. */
static const double STRIPS_PER_UNIT = 0x1p20;

typedef struct {
    kh_disc key, second_key;
    long rank, place;
} label;

static void post(kh_text *const *out, const kh_network *network, label box) {
    double centre = creal(box.key.centre), reach = 2 * box.key.radius + 0x1p-50 * fabs(centre),
           first = floor((centre - reach) * STRIPS_PER_UNIT), last = floor((centre + reach) * STRIPS_PER_UNIT);
    bool is_narrow = last - first <= 1 && fabs(first) < 0x1p52;
    for (uint64_t r = 0, size = network->size; r < size; r++)
        if (!is_narrow || r == kh_mix((uint64_t)(long)first) % size || r == kh_mix((uint64_t)(long)last) % size)
            kh_text_append(out[r], (const char *)&box, sizeof box);
}

static label *labels_here(long *count, kh_pool *pool, kh_solutions share, const kh_network *network) {
    label *labels = NULL;
    *count = 0;
    for (long done = 0, left = 1; left;) {
        KH_SCRATCH(scratch);
        kh_text **out = kh_network_texts(scratch, network);
        for (long end = KH_MIN(share.count, done + KEYS_PER_ROUND); done < end; done++)
            post(out, network, (label){share.at[done].key, share.at[done].second_key, network->rank, done});
        const kh_text *in = kh_network_exchange(scratch, network, out);
        for (const label *box = (const label *)in->data; (const char *)box < in->data + in->length; box++)
            KH_PUSH(pool, labels, *count, *box);
        left = share.count - done;
        kh_network_sum(network, (long *[]){&left}, 1);
    }
    return labels;
}

/* The places in this share of the boxes that touch another; one may come twice. */
static const long *touching(long *count, kh_pool *pool, kh_solutions share, const kh_network *network) {
    KH_SCRATCH(scratch);
    kh_solutions keys;
    const label *labels = labels_here(&keys.count, scratch, share, network);
    /* In charts that all differ, boxes are compared by their keys alone. */
    keys.at = KH_NEW(scratch, kh_solution, keys.count);
    for (long i = 0; i < keys.count; i++)
        keys.at[i] = (kh_solution){.key = labels[i].key, .second_key = labels[i].second_key, .chart = i};
    const long *firsts = kh_solutions_cluster(scratch, keys, 0);
    kh_text **out = kh_network_texts(scratch, network);
    for (long i = 0; i < keys.count; i++)
        for (long k = 0; firsts[i] != i && k < 2; k++) {
            const label *box = labels + (k ? firsts[i] : i);
            kh_text_append(out[box->rank], (const char *)&box->place, sizeof box->place);
        }
    const kh_text *in = kh_network_exchange(pool, network, out);
    *count = in->length / (long)sizeof(long);
    return (const long *)in->data;
}

long kh_shards_overlap(kh_solutions share, const kh_network *network) {
    KH_SCRATCH(scratch);
    long count;
    touching(&count, scratch, share, network);
    kh_network_sum(network, (long *[]){&count}, 1);
    return count;
}

typedef struct {
    const kh_start *start;
    const kh_task *task;
    kh_solutions solutions;
    long *paths; /* of each of those */
} shard;

typedef struct {
    const kh_route *whole;
    const long *paths;
} selection;

static void start_selected(kh_complex *point, double *exponents, const void *subject, long path) {
    const selection *chosen = subject;
    chosen->whole->start(point, exponents, chosen->whole->subject, chosen->paths[path]);
}

/* Finds the solutions at `count` places afresh. False unless each path has ended at a simple one. */
static bool track_places(shard *own, const long *places, long count, int attempt) {
    KH_SCRATCH(scratch);
    kh_context *shared = own->task->context, alone = *shared;
    long *paths = KH_NEW(scratch, long, count);
    for (long i = 0; i < count; i++)
        paths[i] = own->paths[places[i]];
    kh_start part = *own->start;
    part.route.count = count;
    part.route.start = start_selected;
    part.route.subject = &(selection){&own->start->route, paths};
    alone.team = NULL;
    kh_task task = {
        scratch, own->task->problem, own->task->system, &alone, attempt, .wants_boxes = own->task->wants_boxes};
    kh_solution_set found;
    bool is_whole =
        kh_homotopy_solve(&found, &part, &task) == KH_OK && found.distinct == count && found.with_multiplicity == count;
    shared->effort = alone.effort;
    for (long i = 0; is_whole && i < count; i++)
        own->solutions.at[places[i]] = kh_solution_copy(own->task->pool, found.solutions.at + i, task.system->width);
    return is_whole;
}

static bool take_paths(shard *own, kh_pool *pool, long first, long count) {
    KH_SCRATCH(scratch);
    long *places = KH_NEW(scratch, long, count), before = own->solutions.count;
    for (long i = 0, listed = before; i < count; i++) {
        places[i] = listed;
        KH_PUSH(pool, own->paths, listed, first + i);
        KH_PUSH(own->task->pool, own->solutions.at, own->solutions.count, (kh_solution){0});
    }
    bool is_whole = track_places(own, places, count, 0);
    own->solutions.count = is_whole ? own->solutions.count : before;
    return is_whole;
}

/* A process that fails uses up the claims, so that the others stop soon. The first few paths fail cheaply. */
static bool track_claims(shard *own, kh_pool *pool) {
    kh_context *context = own->task->context;
    const kh_team *team = context->team;
    long total = own->start->route.count;
    bool is_whole = true;
    for (long first; (first = team->claim(team->user) * PATHS_PER_CLAIM) < total;) {
        long count = KH_MIN(PATHS_PER_CLAIM, total - first),
             trial = own->solutions.count ? 0 : KH_MIN(FIRST_PATHS, count);
        is_whole = is_whole && (!trial || take_paths(own, pool, first, trial)) &&
                   take_paths(own, pool, first + trial, count - trial);
        if (is_whole && context->progress)
            context->progress(context->progress_user, "paths", first + count, total);
    }
    return is_whole;
}

static bool all_agree(bool is_whole, const kh_context *context) {
    long failures = !is_whole;
    if (kh_team_has_stopped(context->team))
        return false;
    kh_network_sum(context->network, (long *[]){&failures}, 1);
    return !failures;
}

/* Two paths that have met are tracked again with shorter steps, each by its own process. */
static bool separate(shard *own) {
    const kh_context *context = own->task->context;
    for (int attempt = 1;; attempt++) {
        KH_SCRATCH(scratch);
        long count;
        const long *places = touching(&count, scratch, own->solutions, context->network);
        long total = count;
        kh_network_sum(context->network, (long *[]){&total}, 1);
        if (!total || attempt > KH_RETRACKINGS)
            return !total;
        bool is_whole = true;
        for (long i = 0; is_whole && i < count; i++)
            is_whole = track_places(own, places + i, 1, attempt);
        if (!all_agree(is_whole, context))
            return false;
    }
}

kh_status kh_solve_in_shards(kh_solution_set *set, const kh_start *start, const kh_task *task) {
    KH_SCRATCH(scratch);
    shard own = {start, task, .paths = NULL};
    bool is_whole =
        all_agree(!kh_team_has_stopped(task->context->team) && track_claims(&own, scratch), task->context) &&
        separate(&own);
    *set = (kh_solution_set){own.solutions, .paths = start->route.count};
    if (is_whole) {
        set->distinct = set->with_multiplicity = set->paths;
        return KH_OK;
    }
    kh_solutions_merge(&set->solutions, task->system->width);
    kh_solution_set_tally(set);
    set->unfinished_paths = set->paths - set->distinct;
    return KH_UNSUITABLE;
}
