/* Paths through several homotopies in a row, from start points that are made as they are needed. */
#ifndef KH_TRACKER_ROUTE_H
#define KH_TRACKER_ROUTE_H

#include "tracker/tracker.h"

enum { KH_MAX_LEGS = 3 };

/* A linear leg runs from time 1 to 0. With the powers clock, a leg starts where the parameters with a positive
 * exponent are negligible. */
typedef struct {
    kh_homotopy *homotopy;
    kh_clock clock;
    const double *exponents; /* the same for all paths; null if they come with the start point */
} kh_leg;

/* Called by many threads at once. `exponents` is for the first leg. */
typedef void kh_starter(kh_complex *point, double *exponents, const void *subject, long path);

typedef struct {
    kh_leg legs[KH_MAX_LEGS];
    long leg_count, unknowns, count;
    kh_starter *start;
    const void *subject;
} kh_route;

/* A route without legs, from a list of points that must last as long as it does. */
kh_route kh_route_from_points(kh_pool *pool, const kh_complex *points, long count, long unknowns);

static inline void kh_route_add(kh_route *route, kh_homotopy *homotopy, kh_clock clock, const double *exponents) {
    route->legs[route->leg_count++] = (kh_leg){homotopy, clock, exponents};
}

/* Where a path ended. Its layout is part of the checkpoint's format. */
typedef struct {
    double time; /* on the last leg */
    int32_t state, leg;
    kh_complex point[];
} kh_stop;

typedef struct {
    char *records;
    size_t size;
} kh_stops;

static inline kh_stop *kh_stop_at(kh_stops stops, long index) {
    return (kh_stop *)(stops.records + index * stops.size);
}

/* Tracks the `chosen` paths, and hands their stops to `use` as they come. A path arrives only at a regular end. */
kh_status kh_route_run(kh_stops *stops, kh_pool *pool, const kh_route *route, const long *chosen, long count, int care,
                       kh_chunk_use *use, void *user, kh_context *context);

/* The ends of all the paths that arrive. The last system is general, so a hard end gets more precision, not an endgame.
 */
kh_status kh_route_ends(kh_complex **points, long *count, kh_pool *pool, const kh_route *route, int care,
                        kh_context *context);

/* The first paths on the last leg, each at `samples` times from 1 to nearly 0. NaN stands for what was not reached. */
kh_complex *kh_route_trace(kh_pool *pool, const kh_route *route, long paths, long samples, kh_context *context);

#endif
