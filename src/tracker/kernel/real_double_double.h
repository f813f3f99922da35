/* Real numbers as the sum of two doubles, after Dekker and Knuth. Errors are relative to the operands, which is all
 * that sums of products need. */
#ifndef KH_TRACKER_KERNEL_REAL_DOUBLE_DOUBLE_H
#define KH_TRACKER_KERNEL_REAL_DOUBLE_DOUBLE_H

#include "tracker/kernel/lanes.h"

typedef struct {
    lanes high, low;
} real;

INLINE real renormalised(lanes high, lanes low) {
    lanes sum = high + low;
    return (real){sum, low - (sum - high)};
}

INLINE real real_of(lanes a) {
    return (real){a, spread(0)};
}
INLINE lanes rounded(real a) {
    return a.high;
}
INLINE real real_neg(real a) {
    return (real){-a.high, -a.low};
}

INLINE real real_add(real a, real b) {
    lanes sum = a.high + b.high, share = sum - a.high;
    return renormalised(sum, (a.high - (sum - share)) + (b.high - share) + (a.low + b.low));
}

INLINE real raw_product(real a, real b) {
    lanes product = a.high * b.high;
    return (real){product, fused(a.high, b.low, fused(a.low, b.high, exactly_fused(a.high, b.high, -product)))};
}

INLINE real real_mul(real a, real b) {
    real product = raw_product(a, b);
    return renormalised(product.high, product.low);
}

INLINE real real_mul_add(real a, real b, real c) {
    return real_add(raw_product(a, b), c);
}

INLINE real real_inv(real a) {
    real guess = real_of(1 / a.high);
    return real_mul_add(guess, real_mul_add(real_neg(a), guess, real_of(spread(1))), guess);
}

INLINE real real_choose(lane_mask mask, real yes, real no) {
    return (real){choose(mask, yes.high, no.high), choose(mask, yes.low, no.low)};
}
INLINE real real_spread(const double *parts) {
    return (real){spread(parts[0]), spread(parts[1])};
}

INLINE void real_store(double *parts, const real *a, int lane) {
    parts[0] = a->high[lane];
    parts[1] = a->low[lane];
}

#endif
