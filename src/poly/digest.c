/* Seeds for the primes and points that a computation draws. Under a fixed seed some input would be unlucky on every
 * run. A digest only makes bad luck rare, so no proof may rest on it. */
#include "base/checkpoint.h"
#include "poly/poly.h"

/* It reads every bit: a residue would be blind to the multiples of its modulus. */
static uint64_t add_integer(uint64_t digest, const fmpz_t value) {
    if (!COEFF_IS_MPZ(*value))
        return kh_digest(digest, value, sizeof *value);
    mpz_srcptr large = COEFF_TO_PTR(*value);
    return kh_digest(digest + (mpz_sgn(large) < 0), mpz_limbs_read(large), mpz_size(large) * sizeof(mp_limb_t));
}

static uint64_t add_part(uint64_t digest, const fmpq_mpoly_t part, const kh_ring *ring) {
    KH_SCRATCH(scratch);
    long *exponents = KH_NEW(scratch, long, ring->size);
    digest = add_integer(add_integer(digest, fmpq_numref(part->content)), fmpq_denref(part->content));
    for (long i = 0; i < part->zpoly->length; i++) {
        fmpq_mpoly_get_term_exp_si(exponents, part, i, ring->context);
        digest = kh_digest(add_integer(digest, part->zpoly->coeffs + i), exponents, ring->size * sizeof *exponents);
    }
    return digest;
}

uint64_t kh_polys_digest(uint64_t digest, kh_polys list) {
    for (long i = 0; i < list.count; i++)
        digest = add_part(add_part(digest, list.at[i]->re, list.at[i]->ring), list.at[i]->im, list.at[i]->ring);
    return digest;
}
