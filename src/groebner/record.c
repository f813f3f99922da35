#include "groebner/record.h"

#include "groebner/quotient.h"
#include "groebner/rational.h"

bool kh_replay_record(kh_replay *replay, kh_trace *trace, kh_pool *pool, kh_polys generators, long variables, ulong p,
                      long colength, kh_budget *budget, const kh_context *context) {
    KH_SCRATCH(scratch);
    kh_prime prime = kh_prime_of(p);
    kh_ideal *ideal = kh_ideal_of(scratch, generators, variables, (kh_order){.kind = KH_GREVLEX}, &prime);
    if (!ideal)
        return false;
    ideal->threads = context->threads;

    return kh_ideal_groebner_traced(trace, pool, ideal, budget) == KH_OK && kh_ideal_colength(ideal) == colength &&
           kh_replay_learn(replay, pool, generators, trace, p, context->simd, budget) && replay->colength == colength;
}
