/* Paths along segments in the space of the parameters. */
#ifndef KH_HOMOTOPY_HOPS_H
#define KH_HOMOTOPY_HOPS_H

#include "problem/parametric.h"
#include "tracker/tracker.h"

/* The point is replaced by the end, if it arrives. */
typedef struct {
    kh_complex *point;
    const kh_complex *from, *to;
    bool has_arrived;
} kh_hop;

typedef enum {
    KH_BETWEEN_GENERAL, /* members, where another way is cheaper than more precision */
    KH_TO_SIMPLE,       /* solutions, which may be badly conditioned */
    KH_TO_ANY,          /* member, which may be singular: a path arrives only at a regular end */
    KH_ALONG_BRANCH,    /* the same, but not through infinity */
    KH_TO_NEIGHBOUR     /* the same in a few steps, or not at all */
} kh_hop_kind;

kh_homotopy *kh_parameter_homotopy(kh_pool *pool, const kh_parametric *parametric);

void kh_hops_track(kh_hop *hops, long count, kh_homotopy *homotopy, kh_hop_kind kind, kh_context *context);

/* The same in a loop that ranks and checkpoints share. */
kh_status kh_hops_share(kh_hop *hops, long count, kh_homotopy *homotopy, kh_hop_kind kind, kh_context *context);

/* Continues a digest over its constants. The homotopy may be null. */
uint64_t kh_homotopy_digest(uint64_t digest, const kh_homotopy *homotopy);

#endif
