/* Tracks the solutions of a square system as its parameters move. */
#ifndef KH_TRACKER_TRACKER_H
#define KH_TRACKER_TRACKER_H

#include "base/context.h"
#include "tracker/fronts.h"
#include "tracker/options.h"

/* Outside the kernels, a real number of any precision is an unevaluated sum of doubles, the largest first. */
static inline long kh_parts(kh_precision precision) {
    return (const long[]){1, 2, 5, 16}[precision];
}

static inline int kh_precision_bits(kh_precision precision) {
    return (const int[]){53, 106, 256, 832}[precision];
}

/* A complex number is the parts of its real part, and then those of its imaginary part. */
static inline kh_complex kh_parts_rounded(const double *parts, long count) {
    return KH_COMPLEX(parts[0], parts[count]);
}

/* The lower parts must be zero already. */
static inline void kh_parts_set(double *parts, long count, kh_complex value) {
    parts[0] = creal(value);
    parts[count] = cimag(value);
}

void kh_parts_from_rational(double *parts, long count, const fmpq_t value);
void kh_parts_to_ball(acb_t out, const double *parts, long count);

/* The stages of a homotopy's tape. The Taylor residuals of order k are stage KH_JACOBIAN + k. */
enum { KH_VALUES, KH_JACOBIAN };

typedef struct {
    kh_pool *pool;
    const kh_tape *tape;
    kh_fronts fronts;                 /* of the Jacobian */
    const kh_complex *factors;        /* of the parameters, with the powers clock; null for ones */
    double *constants[KH_PRECISIONS]; /* each made when first needed */
} kh_homotopy;

/* There is one output for each unknown. The homotopy lasts as long as the circuit. */
kh_homotopy *kh_homotopy_new(kh_circuit *circuit, const kh_wire *outputs);

/* Rounds the constants now, so that several threads may then track with it up to that precision. */
void kh_homotopy_round(kh_homotopy *homotopy, kh_precision max_precision);

/* How the parameters follow the time. */
typedef enum {
    KH_LINEAR,      /* one parameter: the time */
    KH_LOGARITHMIC, /* one parameter: exp(time) */
    KH_SEGMENTS,    /* each path has two points in the space of the parameters, for the times 1 and 0 */
    KH_POWERS       /* factor * exp(exponent * time) for each parameter, as a real time rises to 0 */
} kh_clock;

typedef enum {
    KH_UNDER_WAY,
    KH_ARRIVED,
    KH_STALLED, /* no step succeeds in the precisions allowed */
    KH_HALTED   /* short of an end that may be singular, or infinite */
} kh_progress_state;

typedef struct {
    kh_complex time, end; /* a path that does not arrive keeps its last good time and point */
    kh_progress_state state;
    kh_precision precision; /* the one to start in; afterwards the one that was needed */
    int steps;
    /* Of its fastest growing coordinate, or 0, as last read on the way to an end that may be singular. */
    double valuation;
    bool diverges; /* it halted with that valuation steady */

} kh_path;

typedef struct {
    kh_homotopy *homotopy;
    kh_clock clock;
    kh_path *paths; /* only those under way are tracked */
    long count;
    double *points; /* the parts for each path and unknown */
    long parts;
    const double *exponents; /* for each path and parameter */
    kh_tracker_options options;
    bool polishes; /* the end point is refined to the working precision */
    /* If not 0, a path arrives only at a regular end: the series there must converge over this share of the path. */
    double min_radius;

    bool is_detour;                    /* the powers clock then takes any times */
    const kh_complex *const *segments; /* those two points, for each path */
} kh_batch;

/* Each path's arithmetic depends on that path alone, so the result is the same on any number of threads. */
void kh_track(kh_batch *batch, kh_context *context);

static inline double *kh_batch_point(const kh_batch *batch, long path) {
    return batch->points + path * batch->homotopy->tape->unknowns * 2 * batch->parts;
}

static inline kh_complex kh_batch_coordinate(const kh_batch *batch, long path, long unknown) {
    return kh_parts_rounded(kh_batch_point(batch, path) + 2 * unknown * batch->parts, batch->parts);
}

/* With paths and points of its own. */
kh_batch kh_batch_copy(kh_pool *pool, const kh_batch *batch);

#endif
