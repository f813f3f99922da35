/* Arithmetic modulo odd numbers below 2^31 in vectors of KH_WORDS words, for the files that are compiled once for each
 * vector width. KH_FOR_WIDTH gives a name the suffix of that width. */
#ifndef KH_GROEBNER_WORDS_H
#define KH_GROEBNER_WORDS_H

#include "base/pool.h"

#ifndef KH_WORDS
#define KH_WORDS 1
#define KH_WIDTH scalar
#endif

#define KH_JOINED(name, width) name##_##width
#define KH_SUFFIXED(name, width) KH_JOINED(name, width)
#define KH_FOR_WIDTH(name) KH_SUFFIXED(name, KH_WIDTH)

#if KH_WORDS == 2
#include <arm_neon.h>
#elif KH_WORDS > 2
#include <immintrin.h>
#endif

#define EACH(index, count) _Pragma("GCC unroll 16") for (long index = 0; index < (count); index++)

typedef ulong words __attribute__((vector_size(8 * KH_WORDS), aligned(4), may_alias));

/* `times` multiplies the low halves. `least` may compare each half by itself. */
#if KH_WORDS == 8
#define times(a, b) ((words)_mm512_mul_epu32((__m512i)(a), (__m512i)(b)))
#define least(a, b) ((words)_mm512_min_epu32((__m512i)(a), (__m512i)(b)))
#define is_zero(a) (!_mm512_test_epi64_mask((__m512i)(a), (__m512i)(a)))
#elif KH_WORDS == 4
#define times(a, b) ((words)_mm256_mul_epu32((__m256i)(a), (__m256i)(b)))
#define least(a, b) ((words)_mm256_min_epu32((__m256i)(a), (__m256i)(b)))
#define is_zero(a) _mm256_testz_si256((__m256i)(a), (__m256i)(a))
#elif KH_WORDS == 2
#define times(a, b) ((words)vmull_u32(vmovn_u64((uint64x2_t)(a)), vmovn_u64((uint64x2_t)(b))))
#define least(a, b) ((words)vminq_u32((uint32x4_t)(a), (uint32x4_t)(b)))
#define is_zero(a) (!vmaxvq_u32((uint32x4_t)(a)))
#else
#define times(a, b) (((a)&UINT32_MAX) * ((b)&UINT32_MAX))
#define least(a, b) ((words){KH_MIN((a)[0], (b)[0])})
#define is_zero(a) (!(a)[0])
#endif

static inline words spread(ulong value) {
    return (words){0} + value;
}

/* The low or the high half of each word. */
static inline words lane_of(words pair, long half) {
    return pair >> 32 * half & UINT32_MAX;
}

/* For x below twice the bound, which is p or p 2^32. Where x is less, the difference wraps to something larger. */
static inline words folded(words x, words bound) {
    words less = x - bound;
    return least(x, less);
}

/* x / 2^32 modulo p, below 2 p. */
static inline words montgomery(words x, words p, words inverse) {
    return (x + times(times(x, inverse), p)) >> 32;
}

#endif
