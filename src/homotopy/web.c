#include "homotopy/web.h"

/* For the orbits of each of its two nodes: whether the path along the edge is known, or has been tried. */
typedef struct kh_web_edge {
    kh_orbits *nodes[2];
    long counts[2];
    bool *is_done[2];
} edge;

kh_orbits *kh_web_add_node(kh_web *web, const kh_complex *parameters) {
    const kh_tape *tape = web->homotopy->tape;
    kh_orbits *node = KH_NEW(web->pool, kh_orbits, 1);
    *node = kh_orbits_new(web->pool, tape->unknowns, web->group,
                          KH_COPY(web->pool, kh_complex, parameters, tape->parameters), &web->context->random);
    KH_PUSH(web->pool, web->nodes, web->node_count, node);
    web->fullest = web->fullest ? web->fullest : node;
    return node;
}

void kh_web_add_edge(kh_web *web, kh_orbits *a, kh_orbits *b) {
    KH_PUSH(web->pool, web->edges, web->edge_count, (edge){.nodes = {a, b}});
}

void kh_web_close_triangle(kh_web *web) {
    long newest = web->node_count - 1;
    for (long other = KH_MAX(newest - 2, 0); other < newest; other++)
        kh_web_add_edge(web, web->nodes[other], web->nodes[newest]);
}

static bool *done_flag(kh_web *web, edge *way, int side, long orbit) {
    while (way->counts[side] <= orbit)
        KH_PUSH(web->pool, way->is_done[side], way->counts[side], false);
    return way->is_done[side] + orbit;
}

static long open_paths(kh_web *web, edge *way, int side) {
    long count = 0;
    for (long i = 0; i < way->nodes[side]->count; i++)
        count += !*done_flag(web, way, side, i);
    return count;
}

typedef struct {
    edge *way;
    int side;
} destination;

typedef struct {
    kh_pool *pool;
    kh_hop *hops;
    destination *destinations;
    long count, destination_count;
} round_of_paths;

/* From the end that has more to offer: the paths from the other may be the same ones. None leaves the target. */
static void plan_edge(round_of_paths *round, kh_web *web, edge *way) {
    int side = open_paths(web, way, 1) > open_paths(web, way, 0) && way->nodes[1] != web->target;
    const kh_orbits *from = way->nodes[side], *to = way->nodes[!side];
    for (long i = 0; i < from->count; i++) {
        if (way->is_done[side][i])
            continue;
        way->is_done[side][i] = true;
        KH_PUSH(round->pool, round->hops, round->count,
                (kh_hop){KH_COPY(round->pool, kh_complex, kh_orbit_leader(from, i), from->points.n), from->parameters,
                         to->parameters, false});
        KH_PUSH(round->pool, round->destinations, round->destination_count, (destination){way, !side});
    }
}

kh_status kh_web_spread(bool *has_tracked, kh_web *web) {
    KH_SCRATCH(scratch);
    round_of_paths round = {.pool = scratch};
    for (long e = 0; e < web->edge_count; e++)
        plan_edge(&round, web, web->edges + e);
    *has_tracked = round.count > 0;
    web->paths += round.count;
    KH_TRY(kh_hops_share(round.hops, round.count, web->homotopy, web->target ? KH_TO_SIMPLE : KH_BETWEEN_GENERAL,
                         web->context));
    for (long i = 0; i < round.count; i++) {
        destination end = round.destinations[i];
        kh_orbits *reached = end.way->nodes[end.side];
        long orbit = round.hops[i].has_arrived ? kh_orbits_add(reached, round.hops[i].point) : -1;
        if (orbit >= 0)
            *done_flag(web, end.way, end.side, orbit) = true;
        if (reached->points.count > web->fullest->points.count)
            web->fullest = reached;
    }
    return KH_OK;
}
