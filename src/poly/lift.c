#include "poly/lift.h"

#include "base/parallel.h"

enum { MARGIN_BITS = 48 };
/* A thread takes this many numbers at a time, if the primes are at least THREADED_PRIMES. */
enum { NUMBERS_PER_PIECE = 16, THREADED_PRIMES = 64 };

kh_lift kh_lift_new(kh_pool *pool, int threads) {
    return (kh_lift){.pool = kh_pool_child(pool), .threads = threads};
}

/* The Chinese remainders of a run of the numbers, times the denominator so far. */
typedef struct {
    const kh_lift *lift;
    fmpz_comb_t comb;
    nmod_t *moduli;
    ulong *scales;
    long first, count;
} remaindering;

static void combine_piece(void *subject, long piece) {
    KH_SCRATCH(scratch);
    const remaindering *run = subject;
    const kh_lift *lift = run->lift;
    ulong *residues = KH_NEW(scratch, ulong, lift->prime_count);
    fmpz_comb_temp_t room;
    fmpz_comb_temp_init(room, run->comb);
    for (long i = piece * NUMBERS_PER_PIECE; i < KH_MIN(run->count, (piece + 1) * NUMBERS_PER_PIECE); i++) {
        for (long k = 0; k < lift->prime_count; k++)
            residues[k] = nmod_mul(lift->images[k][run->first + i], run->scales[k], run->moduli[k]);
        fmpz_multi_CRT_ui(lift->numerators + run->first + i, residues, run->comb, room, 1);
    }
    fmpz_comb_temp_clear(room);
}

/* Number `index` is no integer over the denominator so far. False unless a larger one makes it so. */
static bool widen_denominator(remaindering *run, long index, const fmpz_t modulus) {
    KH_SCRATCH(scratch);
    const kh_lift *lift = run->lift;
    fmpq *fraction = kh_new_rationals(scratch, 1);
    fmpz *numerator = lift->numerators + index, *factor = fmpq_denref(fraction);
    fmpz_mod(numerator, numerator, modulus);
    if (!fmpq_reconstruct_fmpz(fraction, numerator, modulus) ||
        fmpz_bits(fmpq_numref(fraction)) + fmpz_bits(factor) + MARGIN_BITS > fmpz_bits(modulus))
        return false;
    fmpz_set(numerator, fmpq_numref(fraction));
    _fmpz_vec_scalar_mul_fmpz(lift->numerators, lift->numerators, index, factor);
    fmpz_mul(lift->denominator, lift->denominator, factor);
    for (long k = 0; k < lift->prime_count; k++)
        run->scales[k] = nmod_mul(run->scales[k], fmpz_fdiv_ui(factor, lift->primes[k]), run->moduli[k]);
    return true;
}

/* The numbers share most of their denominator, so after the first few they are integers once multiplied by it. The
 * runs grow while that holds, so an attempt with too few primes ends early. */
static bool reconstruct(const kh_lift *lift) {
    KH_SCRATCH(scratch);
    remaindering run = {lift, .moduli = KH_NEW(scratch, nmod_t, lift->prime_count),
                        .scales = KH_NEW(scratch, ulong, lift->prime_count)};
    fmpz *modulus = kh_new_integers(scratch, 1);
    fmpz_one(modulus);
    fmpz_one(lift->denominator);
    for (long k = 0; k < lift->prime_count; k++) {
        nmod_init(run.moduli + k, lift->primes[k]);
        run.scales[k] = 1;
        fmpz_mul_ui(modulus, modulus, lift->primes[k]);
    }
    fmpz_comb_init(run.comb, lift->primes, lift->prime_count);
    bool succeeds = true;
    for (long size = 1; succeeds && run.first < lift->count;) {
        run.count = KH_MIN(size, lift->count - run.first);
        kh_parallel((run.count + NUMBERS_PER_PIECE - 1) / NUMBERS_PER_PIECE,
                    lift->prime_count < THREADED_PRIMES ? 1 : lift->threads, combine_piece, &run);
        long end = run.first + run.count;
        while (run.first < end && fmpz_bits(lift->numerators + run.first) + MARGIN_BITS <= fmpz_bits(modulus))
            run.first++;
        size = run.first == end ? 2 * size : 1;
        if (run.first < end)
            succeeds = widen_denominator(&run, run.first++, modulus);
    }
    fmpz_comb_clear(run.comb);
    return succeeds;
}

bool kh_lift_add(kh_lift *lift, uint64_t shape, const ulong *residues, long count, ulong prime) {
    kh_pool *pool = lift->pool;
    bool differs = shape != lift->shape || count != lift->count;
    if (lift->prime_count && differs && ++lift->dissent <= lift->prime_count)
        return false;
    if (!lift->prime_count || differs) {
        kh_pool_clear(pool);
        *lift = (kh_lift){pool,
                          lift->threads,
                          shape,
                          count,
                          .next_attempt = 2,
                          .numerators = kh_new_integers(pool, count),
                          .denominator = kh_new_integers(pool, 1)};
    }
    long known = lift->prime_count;
    for (long k = 0; k < known; k++)
        if (lift->primes[k] == prime)
            return false;
    KH_PUSH(pool, lift->images, known, KH_COPY(pool, ulong, residues, count));
    KH_PUSH(pool, lift->primes, lift->prime_count, prime);
    if (lift->prime_count < lift->next_attempt)
        return false;
    lift->next_attempt += 1 + lift->next_attempt / 12;
    return reconstruct(lift);
}

/* All that can cancel divides one gcd with the product of the numerators, which is mostly short. */
fmpq *kh_fractions_over(kh_pool *pool, const fmpz *numerators, long count, const fmpz_t denominator) {
    KH_SCRATCH(scratch);
    fmpq *fractions = kh_new_rationals(pool, count);
    fmpz *shared = kh_new_integers(scratch, 2), *own = shared + 1;
    fmpz_one(shared);
    for (long i = 0; i < count; i++)
        if (!fmpz_is_zero(numerators + i)) {
            fmpz_mul(shared, shared, numerators + i);
            fmpz_mod(shared, shared, denominator);
        }
    fmpz_gcd(shared, shared, denominator);
    for (long i = 0; i < count; i++)
        if (!fmpz_is_zero(numerators + i)) {
            fmpz_gcd(own, numerators + i, shared);
            fmpz_divexact(fmpq_numref(fractions + i), numerators + i, own);
            fmpz_divexact(fmpq_denref(fractions + i), denominator, own);
        }
    return fractions;
}
