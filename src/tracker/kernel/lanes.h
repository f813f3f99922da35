/* Doubles side by side, one for each path: KH_LANES of them. */
#ifndef KH_TRACKER_KERNEL_LANES_H
#define KH_TRACKER_KERNEL_LANES_H

#include "base/libraries.h"

#if KH_LANES == 2
#include <arm_neon.h>
#elif KH_LANES > 2
#include <immintrin.h>
#endif

#define INLINE static inline __attribute__((always_inline))

typedef double lanes __attribute__((vector_size(8 * KH_LANES)));
typedef int64_t lane_mask __attribute__((vector_size(8 * KH_LANES)));

/* lane_bits has a bit for each lane of a mask. greater_or(a, b) is a if a > b, and otherwise b, NaN or not. */
#if KH_LANES == 8
#define spread(value) _mm512_set1_pd(value)
#define fused(a, b, c) _mm512_fmadd_pd(a, b, c)
#define fused_minus(a, b, c) _mm512_fnmadd_pd(a, b, c)
#define exactly_fused(a, b, c) fused(a, b, c)
#define lane_bits(mask) ((unsigned)_mm512_movepi64_mask((__m512i)(mask)))
#define greater_or(a, b) _mm512_max_pd(a, b)
#elif KH_LANES == 4
#define spread(value) _mm256_set1_pd(value)
#define fused(a, b, c) _mm256_fmadd_pd(a, b, c)
#define fused_minus(a, b, c) _mm256_fnmadd_pd(a, b, c)
#define exactly_fused(a, b, c) fused(a, b, c)
#define lane_bits(mask) ((unsigned)_mm256_movemask_pd((__m256d)(mask)))
#define greater_or(a, b) _mm256_max_pd(a, b)
#elif KH_LANES == 2
#define spread(value) vdupq_n_f64(value)
#define fused(a, b, c) vfmaq_f64(c, a, b)
#define fused_minus(a, b, c) vfmsq_f64(c, a, b)
#define exactly_fused(a, b, c) fused(a, b, c)
#define lane_bits(mask) ((unsigned)vaddvq_u64(vandq_u64((uint64x2_t)(mask), (uint64x2_t){1, 2})))
#define greater_or(a, b) choose((a) > (b), a, b)
#else
#define spread(value) ((lanes){value})
#define fused(a, b, c) ((a) * (b) + (c))
#define fused_minus(a, b, c) ((c) - (a) * (b))
#define exactly_fused(a, b, c) ((lanes){fma((a)[0], (b)[0], (c)[0])})
#define lane_bits(mask) ((unsigned)(mask)[0] & 1U)
#define greater_or(a, b) choose((a) > (b), a, b)
#endif

#define any_lane(mask) (lane_bits(mask) != 0)

INLINE lanes choose(lane_mask mask, lanes yes, lanes no) {
#if KH_LANES == 4
    return _mm256_blendv_pd(no, yes, (lanes)mask);
#else
    return (lanes)((mask & (lane_mask)yes) | (~mask & (lane_mask)no));
#endif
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
    typedef uint64_t lane_words __attribute__((vector_size(8 * KH_LANES)));
    return choose(x > -200, (lanes)((lane_words)sum + ((lane_words)shifted << 52)), spread(0));
}

#endif
