/* The points of parameter space at which a job is solved. */
#ifndef KH_JOB_SWEEP_H
#define KH_JOB_SWEEP_H

#include "job/parser.h"

typedef enum { KH_NO_SWEEP, KH_GRID, KH_TABLE, KH_SAMPLES } kh_sweep_kind;

/* A parameter with several values: those that are listed, or else from `ends[0]` to `ends[1]`. */
typedef struct {
    long parameter, count; /* the count is 0 for a range that is sampled */
    const kh_number *listed, *ends;
    kh_place place;
} kh_axis;

typedef struct {
    kh_sweep_kind kind;
    long count;
    kh_axis *axes;
    long axis_count;
    const kh_node *table;    /* its rows, with the header first */
    const uint32_t *samples; /* for each point and axis, a place in the range in units of 2^-KH_SAMPLE_BITS */
} kh_sweep;

enum { KH_SAMPLE_BITS = 30 };

/* Spreads the sweep's points over its box, by Sobol's sequence or in many dimensions by Halton's. */
kh_status kh_sweep_sample(kh_sweep *sweep, kh_pool *pool, kh_place place, kh_error *error);

/* Sets the swept ones among the values of all parameters. */
void kh_sweep_values(kh_number *values, const kh_sweep *sweep, long point, long instance);

/* Whether it is one parameter that runs over a real range. */
bool kh_sweep_is_range(const kh_sweep *sweep);

#endif
