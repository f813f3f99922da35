/* The trace test (Sommese, Verschelde and Wampler). As a slice moves parallel to itself, the sum of a linear function
 * over some of its points moves linearly just if they are all the points of some components. */
#ifndef KH_COMPONENTS_TRACE_H
#define KH_COMPONENTS_TRACE_H

#include "components/component.h"

/* For each point, or set of points: the second difference of the function, and the moduli that enter it. A nearly flat
 * component has a tiny one, so they are taken to more bits than the coefficients have. */
typedef struct {
    acb_ptr defects;
    double *sizes;
    long bits;
} kh_traces;

/* `points[k]` are near the witness points on the slice `base` plus k - 1 times `shift` in its first row. False if
 * Newton's method does not confirm that. */
bool kh_traces_take(kh_traces *traces, kh_pool *pool, const kh_locus *locus, const kh_witnesses points[3],
                    const kh_complex *base, kh_complex shift, kh_context *context);

/* Whether the chosen entries add up to 0. */
bool kh_traces_cancel(const kh_traces *traces, const long *chosen, long count);

void kh_traces_merge(kh_traces *traces, long into, long from);

#endif
