/* Arithmetic on what a job spells, within the stated limits. */
#ifndef KH_JOB_FRACTION_H
#define KH_JOB_FRACTION_H

#include "poly/poly.h"

/* The denominator is real, and null for a polynomial. */
typedef struct {
    kh_poly *numerator, *denominator;
} kh_fraction;

/* Each replaces `f`, and returns null, or else the limit that stood in the way. */
const char *kh_fraction_add(kh_pool *pool, kh_fraction *f, kh_fraction g);
const char *kh_fraction_mul(kh_pool *pool, kh_fraction *f, kh_fraction g);
const char *kh_fraction_pow(kh_fraction *f, long exponent);

/* The numerator is a constant or real, and not zero. */
void kh_fraction_invert(kh_pool *pool, kh_fraction *f);

/* The least common multiple of the denominators, or null, and the numerators over it. */
kh_poly *kh_common_denominator(kh_polys *numerators, kh_pool *pool, const kh_fraction *fractions, long count);

#endif
