#include "poly/lift.h"

enum { MARGIN_BITS = 48 };

kh_lift kh_lift_new(kh_pool *pool) {
    return (kh_lift){.pool = kh_pool_child(pool)};
}

/* The numbers share most of their denominator, so after the first few they are integers once multiplied by it. */
static bool reconstruct(kh_lift *lift) {
    KH_SCRATCH(scratch);
    fmpz *denominator = kh_new_integers(scratch, 2), *scaled = denominator + 1;
    long room = (long)fmpz_bits(lift->modulus) - MARGIN_BITS;
    fmpq *fractions = kh_new_rationals(scratch, lift->count);
    fmpz_one(denominator);
    for (long i = 0; i < lift->count; i++) {
        fmpq *own = fractions + i;
        fmpz_mul(scaled, lift->residues + i, denominator);
        fmpz_smod(fmpq_numref(own), scaled, lift->modulus);
        if ((long)fmpz_bits(fmpq_numref(own)) > room) {
            fmpz_mod(scaled, scaled, lift->modulus);
            if (!fmpq_reconstruct_fmpz(own, scaled, lift->modulus) ||
                (long)(fmpz_bits(fmpq_numref(own)) + fmpz_bits(fmpq_denref(own))) > room)
                return false;
            fmpz_mul(denominator, denominator, fmpq_denref(own));
        }
        fmpz_set(fmpq_denref(own), denominator);
    }
    for (long i = 0; i < lift->count; i++)
        fmpq_set_fmpz_frac(lift->values + i, fmpq_numref(fractions + i), fmpq_denref(fractions + i));
    return true;
}

bool kh_lift_add(kh_lift *lift, uint64_t shape, const ulong *residues, long count, ulong prime) {
    bool differs = shape != lift->shape || count != lift->count;
    if (lift->primes && differs && ++lift->dissent <= lift->primes)
        return false;
    if (!lift->primes || differs) {
        kh_pool *pool = lift->pool;
        kh_pool_clear(pool);
        *lift = (kh_lift){pool,
                          shape,
                          count,
                          0,
                          0,
                          2,
                          kh_new_integers(pool, count),
                          kh_new_integers(pool, 1),
                          kh_new_rationals(pool, count)};
        fmpz_one(lift->modulus);
    }
    nmod_t mod;
    nmod_init(&mod, prime);
    if (!fmpz_fdiv_ui(lift->modulus, prime))
        return false;
    ulong inverse = nmod_inv(fmpz_fdiv_ui(lift->modulus, prime), mod);
    for (long i = 0; i < count; i++)
        fmpz_addmul_ui(lift->residues + i, lift->modulus,
                       nmod_mul(nmod_sub(residues[i], fmpz_fdiv_ui(lift->residues + i, prime), mod), inverse, mod));
    fmpz_mul_ui(lift->modulus, lift->modulus, prime);
    if (++lift->primes < lift->next_attempt)
        return false;
    lift->next_attempt += 1 + lift->next_attempt / 12;
    return reconstruct(lift);
}
