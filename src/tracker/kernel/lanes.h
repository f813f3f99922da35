/* Doubles side by side, one for each path: KH_LANES of them. */
#ifndef KH_TRACKER_KERNEL_LANES_H
#define KH_TRACKER_KERNEL_LANES_H

#include "base/libraries.h"

#if KH_LANES > 1
#include <immintrin.h>
#endif

#define INLINE static inline __attribute__((always_inline))

typedef double lanes __attribute__((vector_size(8 * KH_LANES)));
typedef int64_t lane_mask __attribute__((vector_size(8 * KH_LANES)));

#if KH_LANES == 8
#define spread(value) _mm512_set1_pd(value)
#define fused(a, b, c) _mm512_fmadd_pd(a, b, c)
#define exactly_fused(a, b, c) fused(a, b, c)
#define any_lane(mask) (_mm512_movepi64_mask((__m512i)(mask)) != 0)
#elif KH_LANES == 4
#define spread(value) _mm256_set1_pd(value)
#define fused(a, b, c) _mm256_fmadd_pd(a, b, c)
#define exactly_fused(a, b, c) fused(a, b, c)
#define any_lane(mask) (_mm256_movemask_pd((__m256d)(mask)) != 0)
#else
#define spread(value) ((lanes){value})
#define fused(a, b, c) ((a) * (b) + (c))
#define exactly_fused(a, b, c) ((lanes){fma((a)[0], (b)[0], (c)[0])})
#define any_lane(mask) ((mask)[0] != 0)
#endif

INLINE lanes choose(lane_mask mask, lanes yes, lanes no) {
    return (lanes)((mask & (lane_mask)yes) | (~mask & (lane_mask)no));
}

INLINE lanes absolute(lanes a) {
    return (lanes)((lane_mask)a & INT64_MAX);
}

/* Of numbers without a sign. As integers they keep their order, and NaN is the largest. */
INLINE lanes larger(lanes a, lanes b) {
    return choose((lane_mask)a > (lane_mask)b, a, b);
}

/* exp(x) for x <= 0, from x = k log 2 + r; 0 below exp(-200), which keeps subnormal numbers out of the arithmetic. */
INLINE lanes exponential(lanes x) {
    static const double inverse_factorials[] = {
        1,         1,          1 / 2.0,     1 / 6.0,      1 / 24.0,      1 / 120.0,
        1 / 720.0, 1 / 5040.0, 1 / 40320.0, 1 / 362880.0, 1 / 3628800.0, 1 / 39916800.0};
    const double rounder = 0x1.8p52;
    lanes shifted = fused(x, spread(M_LOG2E), spread(rounder)), r = fused(shifted - rounder, spread(-M_LN2), x),
          sum = spread(0);
#pragma GCC unroll 12
    for (long k = KH_COUNT(inverse_factorials) - 1; k >= 0; k--)
        sum = fused(sum, r, spread(inverse_factorials[k]));
    typedef uint64_t lane_bits __attribute__((vector_size(8 * KH_LANES)));
    return choose(x > -200, (lanes)((lane_bits)sum + ((lane_bits)shifted << 52)), spread(0));
}

#endif
