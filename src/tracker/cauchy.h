/* Cauchy's integral around time 0, over as many turns as close a path (Morgan, Sommese and Wampler). */
#ifndef KH_TRACKER_CAUCHY_H
#define KH_TRACKER_CAUCHY_H

#include "tracker/tracker.h"

typedef struct {
    long turns; /* 0 if the path stalls or does not close */
    const kh_complex *mean;
} kh_cycle;

/* One cycle for each path. Those that are under way go round, from a real time on the logarithmic clock. */
kh_cycle *kh_cauchy_cycles(kh_pool *pool, const kh_batch *starts, kh_context *context);

#endif
