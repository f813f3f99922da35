/* Square systems on which witness points are simple, so that they can follow their slice. Where a component is not
 * reduced, each deflation adds a vector of the Jacobian's kernel to the unknowns (Leykin, Verschelde and Zhao). */
#ifndef KH_COMPONENTS_DEFLATION_H
#define KH_COMPONENTS_DEFLATION_H

#include "components/locus.h"
#include "tracker/tracker.h"

/* Some of the witness points of one dimension, with the system that they share. Its parameters are the slice's rows. */
typedef struct {
    kh_homotopy *homotopy; /* null if no deflation within the limits makes them simple */
    long *origins, count;
    kh_complex **points; /* the unknowns of the locus come first */
} kh_witnesses;

typedef struct {
    kh_witnesses *at;
    long count;
} kh_witness_classes;

/* The points are all simple, or else all multiple. Appends their classes. */
void kh_deflate(kh_witness_classes *classes, kh_pool *pool, const kh_locus *locus, const kh_complex *slice,
                long dimension, kh_witnesses points, bool are_simple, kh_random *random);

#endif
