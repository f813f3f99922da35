/* Real numbers in MPFR, in one lane. They carry their limbs with them, through MPFR's custom interface, so that they
 * are plain values and nothing is allocated. */
#ifndef KH_TRACKER_KERNEL_REAL_MPFR_H
#define KH_TRACKER_KERNEL_REAL_MPFR_H

#include "tracker/kernel/lanes.h"

enum { LIMBS = 53 * KH_PARTS / 64 };

typedef struct {
    __mpfr_struct head;
    mp_limb_t limbs[LIMBS];
} real;

/* A copy still points to the limbs of its original. */
INLINE mpfr_ptr opened(real *a) {
    mpfr_custom_move(&a->head, a->limbs);
    return &a->head;
}

INLINE mpfr_ptr blank(real *a) {
    mpfr_custom_init_set(&a->head, MPFR_ZERO_KIND, 0, 64L * LIMBS, a->limbs);
    return &a->head;
}

static real real_of(lanes a) {
    real out = {0};
    mpfr_ptr value = blank(&out);
    if (a[0] != 0)
        mpfr_set_d(value, a[0], MPFR_RNDN);
    return out;
}

static lanes rounded(real a) {
    return spread(mpfr_get_d(opened(&a), MPFR_RNDN));
}

static real real_neg(real a) {
    mpfr_neg(opened(&a), &a.head, MPFR_RNDN);
    return a;
}

static real real_add(real a, real b) {
    mpfr_add(opened(&a), &a.head, opened(&b), MPFR_RNDN);
    return a;
}

static real real_mul(real a, real b) {
    mpfr_mul(opened(&a), &a.head, opened(&b), MPFR_RNDN);
    return a;
}

static real real_mul_add(real a, real b, real c) {
    return real_add(real_mul(a, b), c);
}

static real real_inv(real a) {
    mpfr_ui_div(opened(&a), 1, &a.head, MPFR_RNDN);
    return a;
}

static real real_choose(lane_mask mask, real yes, real no) {
    return mask[0] ? yes : no;
}

static real real_spread(const double *parts) {
    real out = real_of(spread(parts[0]));
    for (int i = 1; i < KH_PARTS && parts[i] != 0; i++)
        mpfr_add_d(opened(&out), &out.head, parts[i], MPFR_RNDN);
    return out;
}

static void real_store(double *parts, const real *a, int lane) {
    (void)lane;
    real rest = *a;
    for (int i = 0; i < KH_PARTS; i++) {
        parts[i] = mpfr_get_d(opened(&rest), MPFR_RNDN);
        mpfr_sub_d(&rest.head, &rest.head, parts[i], MPFR_RNDN);
    }
}

#endif
