/* Coordinates on the intersection of two Schubert varieties of a Grassmannian. In a basis that is adapted to both
 * flags, each row of a general plane in it is confined to a run of columns (Hein and Sottile). */
#ifndef KH_HOMOTOPY_RICHARDSON_H
#define KH_HOMOTOPY_RICHARDSON_H

#include "homotopy/homotopy.h"

/* Sets the start's rotation and cell for the two conditions of the highest codimension. It changes nothing if their
 * flags are too close to special position, or if they would leave no unknown. */
void kh_absorb_conditions(kh_start *start, kh_pool *pool, const kh_problem *problem);

#endif
