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

enum { KH_VALUATION_UNITS = 1000 };

/* How far a path got. Its layout is part of the checkpoint's format: in format 1, only `time`, `state`, `leg` and
 * `point` are set, and the rest is 0. */
typedef struct {
    double time; /* on the last leg */
    uint8_t state, precision;
    int16_t valuation; /* times KH_VALUATION_UNITS */
    uint8_t leg;
    bool diverges;
    uint16_t steps; /* on all legs, up to the most that it holds */
    kh_complex point[];
} kh_path_result;

typedef struct {
    char *records;
    size_t size;
} kh_path_results;

static inline kh_path_result *kh_path_result_at(kh_path_results results, long index) {
    return (kh_path_result *)(results.records + index * results.size);
}

/* Tracks the `chosen` paths with the options of an attempt, but in no more than `max_precision`, and hands their
 * results to `use` as they come. A path arrives only at a regular end. */
kh_status kh_route_run(kh_path_results *results, kh_pool *pool, const kh_route *route, const long *chosen, long count,
                       int attempt, kh_precision max_precision, kh_chunk_use *use, void *user, kh_context *context);

/* The ends of all the paths that arrive. The last system is general, so a hard end gets more precision, not an endgame.
 */
kh_status kh_route_ends(kh_complex **points, long *count, kh_pool *pool, const kh_route *route, int attempt,
                        kh_context *context);

/* The first paths on the last leg, each at `samples` times from 1 to nearly 0. NaN stands for what was not reached. */
kh_complex *kh_route_trace(kh_pool *pool, const kh_route *route, long paths, long samples, kh_context *context);

#endif
