/* Members of a family as the nodes of a graph, along whose edges solutions spread. Each path is tracked once, and
 * serves in both directions (Duff, Hill, Jensen, Lee, Leykin and Sommars). */
#ifndef KH_HOMOTOPY_WEB_H
#define KH_HOMOTOPY_WEB_H

#include "homotopy/hops.h"
#include "homotopy/orbits.h"

typedef struct {
    kh_pool *pool;
    kh_context *context;
    kh_homotopy *homotopy;
    const kh_group *group; /* may be null */
    kh_orbits **nodes, *fullest;
    struct kh_web_edge *edges;
    long node_count, edge_count;
    const kh_orbits *target; /* if not null, a node that may be special */
    long paths;
} kh_web;

/* With no edges. The parameters are copied. */
kh_orbits *kh_web_add_node(kh_web *web, const kh_complex *parameters);
void kh_web_add_edge(kh_web *web, kh_orbits *a, kh_orbits *b);

/* Joins the newest node to the two before it. */
void kh_web_close_triangle(kh_web *web);

/* Tracks all open paths, and tells whether there were any. */
kh_status kh_web_spread(bool *has_tracked, kh_web *web);

#endif
