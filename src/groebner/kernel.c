/* The kernel for odd primes below 2^31, compiled once for each vector width. Sums stay below p 2^32 and are reduced
 * only when they are read. A product adds less than p / 2 to the high half, so one minimum restores the bound. */
#include "groebner/kernel.h"

#include "groebner/words.h"

enum { LANES = KH_MAX_ROW_LANES, VECTORS = LANES / KH_WORDS, ROWS_ABREAST = 4 };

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

static void add_scaled(uint32_t *out, const uint32_t *row, long length, ulong factor, const kh_modulus *modulus) {
    const words p = spread(modulus->mod.n), inverse = spread(modulus->inverse),
                scale = folded(montgomery(times(spread(factor), spread(modulus->radix_squared)), p, inverse), p);
    for (long i = 0; i < length; i += 2L * KH_WORDS) {
        words entries = *(const words *)(row + i), old = *(const words *)(out + i), pair = {0};
        EACH (half, 2) {
            words product = folded(montgomery(times(lane_of(entries, half), scale), p, inverse), p);
            pair |= folded(product + lane_of(old, half), p) << 32 * half;
        }
        *(words *)(out + i) = pair;
    }
}

const kh_row_kernel KH_FOR_WIDTH(kh_row_kernel) = {LANES, 2.5, add_multiple, take_column, apply, add_scaled};
