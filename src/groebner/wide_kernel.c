/* The kernel for any prime, whose entries are always reduced, and the choice among the kernels. */
#include "groebner/kernel.h"

/* No vector unit has these products, so further lanes would only waste work on small matrices. */
enum { LANES = 4 };

static void add_multiple(ulong *block, const kh_mod_poly *row, long first, const ulong *factors,
                         const kh_modulus *modulus) {
    const ulong p = modulus->mod.n, *values = row->coefficients;
    const int *columns = row->monomials;
    for (long k = 0; k < LANES; k++) {
        if (!factors[k])
            continue;
        ulong factor = factors[k], scaled = n_mulmod_precomp_shoup(factor, p);
        for (long i = first, length = row->length; i < length; i++) {
            ulong *entry = block + (long)columns[i] * LANES + k;
            ulong sum = *entry + n_mulmod_shoup(factor, values[i], scaled, p), less = sum - p;
            *entry = KH_MIN(sum, less);
        }
    }
}

static long take_column(ulong *negated, ulong *block, long column, long end, const kh_modulus *modulus) {
    while (column < end && _nmod_vec_is_zero(block + column * LANES, LANES))
        column++;
    for (long k = 0; column < end && k < LANES; k++) {
        negated[k] = nmod_neg(block[column * LANES + k], modulus->mod);
        block[column * LANES + k] = 0;
    }
    return column;
}

static const kh_row_kernel WIDE_KERNEL = {LANES, 4, add_multiple, take_column, NULL, NULL};

kh_modulus kh_modulus_of(nmod_t mod) {
    /* Newton's iteration doubles the number of right bits, of which p has three as its own inverse. */
    uint32_t inverse = (uint32_t)mod.n;
    for (int bits = 3; bits < 32; bits *= 2)
        inverse *= 2 - (uint32_t)mod.n * inverse;
    return (kh_modulus){mod, (uint32_t)-inverse, -mod.n % mod.n};
}

const kh_row_kernel *kh_row_kernel_for(ulong prime, kh_simd simd) {
    static const kh_row_kernel *const kernels[] = {
        &kh_row_kernel_scalar,
#ifdef __x86_64__
        &kh_row_kernel_avx2,
        &kh_row_kernel_avx512,
#elif defined(__aarch64__)
        &kh_row_kernel_neon,
#endif
    };
    return kh_is_narrow(prime) ? kernels[simd] : &WIDE_KERNEL;
}
