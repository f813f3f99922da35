/* Complex discs in hardware doubles. Every operation rounds to nearest and adds a bound for its own error, so the
 * exact result always lies in the disc. An overflow gives a radius or a modulus that is infinite or NaN, and so proves
 * nothing. */
#ifndef KH_INTERVAL_DISC_H
#define KH_INTERVAL_DISC_H

#include "circuit/tape.h"

typedef struct {
    kh_complex centre;
    double radius;
    double modulus; /* at least |centre| */
} kh_disc;

kh_disc kh_disc_of(kh_complex centre, double radius);
kh_disc kh_disc_of_ball(const acb_t ball);

static inline bool kh_disc_excludes_zero(kh_disc disc) {
    return isfinite(disc.modulus) && disc.modulus * (1 - 0x1p-48) - 1e-140 > disc.radius;
}

/* Infinite if the divisor may be zero. */
kh_disc kh_disc_quotient(kh_disc a, kh_disc b);

/* A sum of products in the making. */
typedef struct {
    double re, im, radius, size;
    int count;
} kh_disc_sum;

static inline void kh_disc_add_product(kh_disc_sum *sum, double sign, const kh_disc *a, const kh_disc *b) {
    sum->re += sign * (creal(a->centre) * creal(b->centre) - cimag(a->centre) * cimag(b->centre));
    sum->im += sign * (creal(a->centre) * cimag(b->centre) + cimag(a->centre) * creal(b->centre));
    sum->radius += a->modulus * b->radius + a->radius * (b->modulus + b->radius);
    sum->size += a->modulus * b->modulus;
    sum->count++;
}

/* With u = 2^-53, each part of a sum of n products is off by at most (n + 1) u (1 + o(1)) times the sum of the moduli
 * (Higham, Accuracy and Stability of Numerical Algorithms, Section 3.1). The radius is itself such a sum. The absolute
 * terms cover underflow. */
static inline kh_disc kh_disc_total(const kh_disc_sum *sum) {
    double slack = (sum->count + 4) * 0x1p-53;
    return (kh_disc){KH_COMPLEX(sum->re, sum->im), (sum->radius + 1.5 * slack * sum->size) * (1 + 4 * slack) + 1e-150,
                     sqrt(sum->re * sum->re + sum->im * sum->im) * (1 + 0x1p-50) + 1e-150};
}

kh_disc *kh_disc_constants(kh_pool *pool, const kh_tape *tape);
kh_disc *kh_disc_slots(kh_pool *pool, const kh_tape *tape);
void kh_disc_evaluate(kh_disc *slots, const kh_stage *stage, const kh_disc *constants);

#endif
