#include "verify/moduli.h"

#include "groebner/replay.h"

const char *kh_primes_refute(kh_pool *pool, const kh_many_primes *proof, const kh_problem *problem, double upper,
                             kh_budget budget, const kh_context *context) {
    KH_SCRATCH(scratch);
    if (!kh_many_primes_apply(problem))
        return "many primes give no upper bound for this problem";
    kh_integral_system system = kh_integral_system_of(scratch, problem);
    if (proof->height < system.height)
        return kh_format(pool, "the height is %.0f bits, not %.0f", system.height, proof->height);
    if ((double)proof->count * KH_REPLAY_BITS <= proof->height)
        return "its primes are too few for the height";
    for (long i = 0; i < proof->count; i++)
        if (proof->primes[i] >> KH_REPLAY_BITS != 1 || !n_is_prime(proof->primes[i]) ||
            (i && proof->primes[i] <= proof->primes[i - 1]))
            return kh_format(pool, "modulus %ld is not a further prime of 31 bits", i + 1);
    kh_replay replay;
    if ((proof->trace.count && proof->trace.variables != system.variables) ||
        !kh_replay_learn(&replay, scratch, system.polys,
                         &(kh_trace){proof->trace.matrices, proof->trace.count, system.variables}, proof->primes[0],
                         context->simd, &budget))
        return "its trace does not fit the equations";
    long bound = replay.colength / system.copies;
    if (replay.colength < 0 || (double)bound > upper)
        return kh_format(pool, "the leading monomials of its trace leave more than %.0f standard ones", upper);
    bool *is_accepted = KH_NEW(scratch, bool, proof->count);
    kh_replay_run(is_accepted, &replay, proof->primes, proof->count, context->threads);
    for (long i = 0; i < proof->count; i++)
        if (!is_accepted[i])
            return kh_format(pool, "its trace does not replay modulo %lu", proof->primes[i]);
    return NULL;
}
