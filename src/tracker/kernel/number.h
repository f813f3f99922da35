/* Complex numbers, in the precision of KH_PARTS doubles. */
#ifndef KH_TRACKER_KERNEL_NUMBER_H
#define KH_TRACKER_KERNEL_NUMBER_H

#if KH_PARTS == 1
#include "tracker/kernel/real_double.h"
#elif KH_PARTS == 2
#include "tracker/kernel/real_double_double.h"
#elif KH_LANES > 1
#include "tracker/kernel/real_expansion.h"
#else
#include "tracker/kernel/real_mpfr.h"
#endif

/* c - a b. In doubles, a negation of its own would take the place of a product. */
INLINE real real_mul_sub(real a, real b, real c) {
#if KH_PARTS == 1
    return fused_minus(a, b, c);
#else
    return real_mul_add(real_neg(a), b, c);
#endif
}

typedef struct {
    real re, im;
} number;

INLINE number number_of(lanes re, lanes im) {
    return (number){real_of(re), real_of(im)};
}
INLINE number zero(void) {
    return number_of(spread(0), spread(0));
}
INLINE number number_spread(const double *parts) {
    return (number){real_spread(parts), real_spread(parts + KH_PARTS)};
}
INLINE number neg(number a) {
    return (number){real_neg(a.re), real_neg(a.im)};
}
INLINE number add(number a, number b) {
    return (number){real_add(a.re, b.re), real_add(a.im, b.im)};
}
INLINE number select_lanes(lane_mask mask, number yes, number no) {
    return (number){real_choose(mask, yes.re, no.re), real_choose(mask, yes.im, no.im)};
}

/* |re| + |im| */
INLINE lanes size_of(number a) {
    return absolute(rounded(a.re)) + absolute(rounded(a.im));
}

INLINE number mul(number a, number b) {
    return (number){real_mul_sub(a.im, b.im, real_mul(a.re, b.re)), real_mul_add(a.im, b.re, real_mul(a.re, b.im))};
}

/* a b + c */
INLINE number mul_add(number a, number b, number c) {
    return (number){real_mul_sub(a.im, b.im, real_mul_add(a.re, b.re, c.re)),
                    real_mul_add(a.im, b.re, real_mul_add(a.re, b.im, c.im))};
}

/* c - a b */
INLINE number mul_sub(number a, number b, number c) {
    return (number){real_mul_add(a.im, b.im, real_mul_sub(a.re, b.re, c.re)),
                    real_mul_sub(a.im, b.re, real_mul_sub(a.re, b.im, c.im))};
}

INLINE number scale_add(real a, number b, number c) {
    return (number){real_mul_add(a, b.re, c.re), real_mul_add(a, b.im, c.im)};
}

/* Scaled first, so that no square leaves the range of doubles. */
INLINE number inv(number a) {
    real scale = real_of(1 / size_of(a)), re = real_mul(a.re, scale), im = real_mul(a.im, scale);
    real factor = real_mul(scale, real_inv(real_mul_add(re, re, real_mul(im, im))));
    return (number){real_mul(re, factor), real_neg(real_mul(im, factor))};
}

#endif
