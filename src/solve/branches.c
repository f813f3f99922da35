#include "solve/branches.h"

#include "linear/small.h"

/* A path that is this near a fold, at its parameter, passes through it. Parameters are the same to the second. */
static const double AT_FOLD = 1e-5, SAME_PARAMETER = 1e-9;

/* A real solution, in the unknowns of the problem. */
typedef struct {
    kh_complex *point, parameter;
    long step; /* the number of its point in the sweep */
    bool is_simple;
    kh_traits *traits;
} node;

typedef struct {
    node *at;
    long count;
} node_list;

struct kh_branches {
    const kh_folds *folds;
    kh_homotopy *homotopy;
    kh_probe *probe;
    long parameter, count;
    kh_pool *last_pool;
    node_list last; /* those of the latest point */
};

kh_branches *kh_branches_new(kh_pool *pool, const kh_parametric *parametric, const kh_folds *folds) {
    kh_branches branches = {folds, kh_parameter_homotopy(pool, parametric),
                            kh_probe_new(pool, kh_system_parametric(pool, parametric)), *parametric->moving,
                            .last_pool = kh_pool_child(pool)};
    return KH_COPY(pool, kh_branches, &branches, 1);
}

static void add_nodes(node_list *nodes, kh_pool *pool, const kh_branches *branches, kh_solved *solved) {
    const kh_answer *covering = kh_answer_as_solved(&solved->answer);
    kh_solutions list = covering->evidence.set.solutions;
    for (long i = 0; i < list.count; i++) {
        long place = kh_shown_place(&solved->answer, i);
        kh_solution *shown = solved->answer.evidence.set.solutions.at + KH_MAX(place, 0);
        if (place >= 0 && shown->is_real)
            KH_PUSH(
                pool, nodes->at, nodes->count,
                (node){list.at[i].point, kh_number_to_complex(solved->values + branches->parameter), solved->index,
                       shown->multiplicity == 1 && covering->problem->variables->size == branches->probe->system->width,
                       kh_solution_traits(shown, solved->pool)});
    }
}

/* A digest of the sides on which the point lies of the guards. */
static uint64_t sides_of(const kh_branches *branches, const node *at) {
    KH_SCRATCH(scratch);
    kh_probe *probe = branches->probe;
    long n = probe->system->width;
    uint64_t sides = 0;
    if (!probe->system->pole_count)
        return 0;
    probe->check_slots[KH_FIRST_INPUT + n] = kh_disc_of(at->parameter, 0);
    kh_probe_check(probe, &(kh_solution){at->point, .radii = KH_NEW(scratch, double, n)}, KH_GUARDS);
    for (long i = 0; i < probe->system->pole_count; i++)
        sides = kh_mix(sides + 1 + (creal(kh_probe_output(probe, KH_GUARDS, i).centre) > 0));
    return sides;
}

/* The first parameter of a fold that lies strictly between the two, or else the second. */
static kh_complex next_stop(const kh_folds *folds, kh_complex from, kh_complex to) {
    double margin = SAME_PARAMETER * cabs(to - from);
    for (const kh_fold *fold = folds->at; fold < folds->at + folds->count; fold++)
        if (fold->parameter > fmin(creal(from), creal(to)) + margin &&
            fold->parameter < fmax(creal(from), creal(to)) - margin)
            to = fold->parameter;
    return to;
}

static bool is_at_fold(const kh_folds *folds, const kh_complex *point, kh_complex parameter, long n) {
    for (const kh_fold *fold = folds->at; fold < folds->at + folds->count; fold++) {
        bool is_near = fabs(fold->parameter - creal(parameter)) <= SAME_PARAMETER * fabs(fold->parameter);
        for (long j = 0; j < n; j++)
            is_near &= kh_size(point[j] - fold->point[j]) <= AT_FOLD * (1 + kh_size(point[j]));
        if (is_near)
            return true;
    }
    return false;
}

typedef struct {
    kh_complex *point, from, to;
    long origin, first_next; /* its node, and the first one at the next point */
} walker;

/* The node that a walker has reached, or -1. */
static long arrival_of(const kh_branches *branches, node_list nodes, const walker *way) {
    long nearest = -1, n = branches->probe->system->width;
    double least = INFINITY;
    for (long i = way->first_next; i < nodes.count && nodes.at[i].step == nodes.at[way->first_next].step; i++) {
        double distance = nodes.at[i].is_simple && kh_points_coincide(nodes.at[i].point, way->point, n) ? 0 : INFINITY;
        for (long j = 0; isfinite(distance) && j < n; j++)
            distance += kh_size(nodes.at[i].point[j] - way->point[j]);
        nearest = distance < least ? i : nearest;
        least = fmin(least, distance);
    }
    return nearest >= 0 && sides_of(branches, nodes.at + nearest) == sides_of(branches, nodes.at + way->origin)
               ? nearest
               : -1;
}

/* For each node, the one that it continues, or -1. */
static long *find_origins(kh_pool *pool, const kh_branches *branches, node_list nodes, kh_context *context) {
    long n = branches->probe->system->width, count = 0, *origins = KH_NEW(pool, long, nodes.count);
    walker *walkers = KH_NEW(pool, walker, nodes.count);
    kh_hop *hops = KH_NEW(pool, kh_hop, nodes.count);
    for (long i = 0, next = 0; i < nodes.count; i++) {
        origins[i] = -1;
        while (next < nodes.count && nodes.at[next].step <= nodes.at[i].step)
            next++;
        if (nodes.at[i].is_simple && next < nodes.count && nodes.at[next].step == nodes.at[i].step + 1)
            walkers[count++] =
                (walker){KH_COPY(pool, kh_complex, nodes.at[i].point, n), 0, nodes.at[i].parameter, i, next};
    }
    for (long left; count; count = left) {
        for (walker *way = walkers; way < walkers + count; way++) {
            way->from = way->to;
            way->to = next_stop(branches->folds, way->from, nodes.at[way->first_next].parameter);
            hops[way - walkers] = (kh_hop){way->point, &way->from, &way->to, false};
        }
        kh_hops_track(hops, count, branches->homotopy, KH_ALONG_BRANCH, context);
        left = 0;
        for (long i = 0; i < count; i++) {
            bool is_last = walkers[i].to == nodes.at[walkers[i].first_next].parameter;
            long reached = hops[i].has_arrived && is_last ? arrival_of(branches, nodes, walkers + i) : -1;
            if (reached >= 0)
                origins[reached] = walkers[i].origin;
            if (hops[i].has_arrived && !is_last && !is_at_fold(branches->folds, walkers[i].point, walkers[i].to, n))
                walkers[left++] = walkers[i];
        }
    }
    return origins;
}

/* The nodes may still lie in the pool that is replaced. */
static void keep_last(kh_branches *branches, node_list nodes, long step) {
    KH_SCRATCH(earlier);
    kh_pool *pool = branches->last_pool;
    *earlier = *pool;
    *pool = (kh_pool){0};
    branches->last = (node_list){0};
    for (const node *at = nodes.at; at < nodes.at + nodes.count; at++)
        if (at->step == step && at->is_simple)
            KH_PUSH(pool, branches->last.at, branches->last.count,
                    (node){KH_COPY(pool, kh_complex, at->point, branches->probe->system->width), at->parameter, step,
                           true, KH_COPY(pool, kh_traits, at->traits, 1)});
}

void kh_branches_extend(kh_branches *branches, kh_solved *solved, long count, kh_context *context) {
    KH_SCRATCH(scratch);
    KH_STAGE("branches");
    node_list nodes = {0};
    for (long i = 0; i < branches->last.count; i++)
        KH_PUSH(scratch, nodes.at, nodes.count, branches->last.at[i]);
    for (long i = 0; i < count; i++)
        add_nodes(&nodes, scratch, branches, solved + i);
    const long *origins = find_origins(scratch, branches, nodes, context);
    /* After an interruption no path arrives, and every branch would seem to end. */
    if (kh_is_interrupted())
        return;
    for (long i = branches->last.count; i < nodes.count; i++)
        nodes.at[i].traits->branch = origins[i] < 0 ? ++branches->count : nodes.at[origins[i]].traits->branch;
    keep_last(branches, nodes, solved[count - 1].index);
}
