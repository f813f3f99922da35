/* The kernel for odd primes below 2^31, compiled once for each vector width. Sums stay below p 2^32 and are reduced
 * only when they are read. A product adds less than p / 2 to the high half, so one minimum restores the bound. */
#include "groebner/kernel.h"

#ifndef KH_ROW_KERNEL
#define KH_ROW_KERNEL kh_row_kernel_scalar
#define KH_WORDS 1
#endif

#if KH_WORDS == 2
#include <arm_neon.h>
#elif KH_WORDS > 2
#include <immintrin.h>
#endif

#define EACH(index, count) _Pragma("GCC unroll 16") for (long index = 0; index < (count); index++)

typedef ulong words __attribute__((vector_size(8 * KH_WORDS), aligned(4), may_alias));

enum { LANES = KH_MAX_ROW_LANES, VECTORS = LANES / KH_WORDS, ROWS_ABREAST = 4 };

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

/* For x below twice the bound, which is p or p 2^32. Where x is less, the difference wraps to something larger. */
static inline words folded(words x, words bound) {
    words less = x - bound;
    return least(x, less);
}

/* x / 2^32 modulo p, below 2 p. */
static inline words montgomery(words x, words p, words inverse) {
    return (x + times(times(x, inverse), p)) >> 32;
}

static void add_multiple(ulong *block, const kh_mod_poly *row, long first, const ulong *factors,
                         const kh_modulus *modulus) {
    const words bound = spread(modulus->mod.n << 32);
    const int *columns = row->monomials;
    const ulong *values = row->coefficients;
    words own[VECTORS];
    EACH (v, VECTORS)
        own[v] = ((const words *)factors)[v];
    for (long i = first, length = row->length; i < length; i++) {
        words *sums = (words *)(block + (long)columns[i] * LANES), value = spread(values[i]);
        EACH (v, VECTORS)
            sums[v] = folded(sums[v] + times(own[v], value), bound);
    }
}

static long take_column(ulong *negated, ulong *block, long column, long end, const kh_modulus *modulus) {
    const words p = spread(modulus->mod.n), inverse = spread(modulus->inverse),
                scale = spread(modulus->mod.n - modulus->radix_squared);
    for (; column < end; column++) {
        words *sums = (words *)(block + column * LANES), any = {0};
        EACH (v, VECTORS)
            any |= sums[v];
        if (is_zero(any))
            continue;
        any = spread(0);
        EACH (v, VECTORS) {
            words value = folded(montgomery(times(montgomery(sums[v], p, inverse), scale), p, inverse), p);
            any |= ((words *)negated)[v] = value;
            sums[v] = spread(0);
        }
        if (!is_zero(any))
            break;
    }
    return column;
}

/* A word holds two entries. `count` is a constant in each copy, so the sums stay in registers. */
static inline __attribute__((always_inline)) void apply_abreast(uint32_t *out, const uint32_t *rows, long count,
                                                                const uint32_t *vector, long length, nmod_t mod) {
    const words bound = spread(mod.n << 32);
    words sums[ROWS_ABREAST] = {{0}};
    for (long i = 0; i < length; i += 2L * KH_WORDS) {
        words even = *(const words *)(vector + i), odd = even >> 32;
        EACH (r, count) {
            words entries = *(const words *)(rows + r * length + i);
            sums[r] = folded(sums[r] + (times(entries, even) + times(entries >> 32, odd)), bound);
        }
    }
    EACH (r, count) {
        ulong high = 0, low = 0;
        EACH (w, KH_WORDS) {
            high += sums[r][w] >> 32;
            low += sums[r][w] & UINT32_MAX;
        }
        NMOD_RED2(high, UWORD(0), high, mod);
        NMOD_RED2(low, UWORD(0), (high << 32) + low, mod);
        out[r] = (uint32_t)low;
    }
}

static void apply(uint32_t *out, const uint32_t *rows, long count, const uint32_t *vector, long length,
                  const kh_modulus *modulus) {
    long r = 0;
    for (; r + ROWS_ABREAST <= count; r += ROWS_ABREAST)
        apply_abreast(out + r, rows + r * length, ROWS_ABREAST, vector, length, modulus->mod);
    for (; r < count; r++)
        apply_abreast(out + r, rows + r * length, 1, vector, length, modulus->mod);
}

const kh_row_kernel KH_ROW_KERNEL = {LANES, 2.5, add_multiple, take_column, apply};
