/* What the walks over cells share: an integer matrix E, kept as its adjugate W with E W = D I and D > 0, and the
 * comparison of ratios. */
#ifndef KH_POLYTOPE_PIVOT_H
#define KH_POLYTOPE_PIVOT_H

#include "base/libraries.h"

/* With entries below this, lifts below 2^58 and the stated limits on exponents and variables, 128 bits never overflow.
 */
#define KH_MAX_DETERMINANT (1L << 40)

enum { KH_LIFT_BITS = 30, KH_HIGH_LIFT_BITS = 58, KH_MAX_LIFTINGS = 20 };

/* Replaces row `index` of E by the row r with r W = `image`. False if an entry grows too large. */
bool kh_adjugate_exchange(long *adjugate, long *determinant, long n, long index, const long *image);

/* Within 2^-51 of its value, and much faster than the compiler's conversion. */
static inline double kh_wide_to_double(kh_int128 wide) {
    return wide == (long)wide ? (double)(long)wide
                              : (double)(long)(wide >> 63) * 0x1p63 + (double)((long)wide & INT64_MAX);
}

/* The least of several ratios with positive denominators. */
typedef struct {
    kh_int128 numerator;
    long denominator; /* 0 before the first */
    double value;
    long index;
    bool is_tied;
} kh_least_ratio;

void kh_least_ratio_offer(kh_least_ratio *least, kh_int128 numerator, long denominator, long index);

#endif
