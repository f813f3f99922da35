/* Real numbers in hardware doubles. Each precision offers these same operations. */
#ifndef KH_TRACKER_KERNEL_REAL_DOUBLE_H
#define KH_TRACKER_KERNEL_REAL_DOUBLE_H

#include "tracker/kernel/lanes.h"

typedef lanes real;

INLINE real real_of(lanes a) {
    return a;
}
INLINE lanes rounded(real a) {
    return a;
}
INLINE real real_neg(real a) {
    return -a;
}
INLINE real real_add(real a, real b) {
    return a + b;
}
INLINE real real_mul(real a, real b) {
    return a * b;
}
INLINE real real_mul_add(real a, real b, real c) {
    return fused(a, b, c);
}
INLINE real real_inv(real a) {
    return 1 / a;
}
INLINE real real_choose(lane_mask mask, real yes, real no) {
    return choose(mask, yes, no);
}

/* The same number in every lane, from KH_PARTS doubles. */
INLINE real real_spread(const double *parts) {
    return spread(parts[0]);
}

/* Writes KH_PARTS doubles. */
INLINE void real_store(double *parts, const real *a, int lane) {
    parts[0] = (*a)[lane];
}

#endif
