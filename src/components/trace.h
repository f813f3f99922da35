/* The trace test (Sommese, Verschelde and Wampler). As a slice moves parallel to itself, the sum of a linear function
 * over some of its points moves linearly just if they are all the points of some components. The slice moves so little
 * that Newton's method follows it, so no path can jump. */
#ifndef KH_COMPONENTS_TRACE_H
#define KH_COMPONENTS_TRACE_H

#include "components/component.h"

/* Lattice reduction needs so many bits of the defects for each point. */
enum { KH_BITS_PER_POINT = 3 };

typedef struct {
    acb_ptr defects; /* for each point, the second difference of the function */
    bool *moves;     /* for each point and each unknown of the locus */
    long count;
    long bits; /* what is below 2 to minus this is taken for 0 */
} kh_traces;

/* Of witness points of `like`, with the bits to tell apart the subsets of `most` points. False if Newton's method does
 * not converge, or past the limit on bits. */
bool kh_traces_take(kh_traces *traces, kh_pool *pool, const kh_component *like, kh_witnesses points, long most,
                    kh_context *context);

/* Whether the defects of the chosen points add up to 0. */
bool kh_traces_cancel(const kh_traces *traces, const long *chosen, long count);

#endif
