/* The inner loops of elimination modulo a prime. A block holds several dense rows side by side: entry k of column c is
 * at c * lanes + k. The number of lanes depends on the prime alone, so every processor gives the same results. */
#ifndef KH_GROEBNER_KERNEL_H
#define KH_GROEBNER_KERNEL_H

#include "groebner/groebner.h"

/* The lanes of the vector kernels. `apply` takes rows whose length is a multiple of this. */
enum { KH_MAX_ROW_LANES = 16 };

typedef struct {
    nmod_t mod;
    ulong inverse, radix_squared; /* -1 / p modulo 2^32, and 2^64 modulo p, for Montgomery's reduction */
} kh_modulus;

typedef struct {
    long lanes;
    double term_cost; /* of one term in all lanes, for budgets */

    /* Lane k gains factors[k] times the terms of `row` from number `first` on. Its monomials are columns. */
    void (*add_multiple)(ulong *block, const kh_mod_poly *row, long first, const ulong *factors,
                         const kh_modulus *modulus);

    /* The first column from `column` on that is not zero, or else `end`. The negatives of its residues go to `negated`,
     * and the block is cleared up to and with it. */
    long (*take_column)(ulong *negated, ulong *block, long column, long end, const kh_modulus *modulus);

    /* The products of `count` dense rows with a vector. Null unless kh_is_narrow holds. */
    void (*apply)(uint32_t *out, const uint32_t *rows, long count, const uint32_t *vector, long length,
                  const kh_modulus *modulus);

    /* Adds a multiple of a dense row, and may go on to the next multiple of KH_MAX_ROW_LANES. Null where `apply` is. */
    void (*add_scaled)(uint32_t *out, const uint32_t *row, long length, ulong factor, const kh_modulus *modulus);
} kh_row_kernel;

extern const kh_row_kernel kh_row_kernel_scalar, kh_row_kernel_avx2, kh_row_kernel_avx512, kh_row_kernel_neon;

/* Whether the vector kernels can take the prime. */
static inline bool kh_is_narrow(ulong prime) {
    return prime > 2 && prime >> 31 == 0;
}

kh_modulus kh_modulus_of(nmod_t mod);
const kh_row_kernel *kh_row_kernel_for(ulong prime, kh_simd simd);

#endif
