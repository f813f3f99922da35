#include "groebner/record.h"

#include "groebner/lanes.h"
#include "groebner/quotient.h"
#include "groebner/rational.h"

bool kh_replay_record(kh_replay *replay, kh_trace *trace, kh_pool *pool, kh_polys polys, long variables, ulong p,
                      long colength, kh_budget *budget, int threads) {
    KH_SCRATCH(scratch);
    const kh_ring *ring = kh_ring_new(pool, variables, NULL);
    kh_polys generators = {0};
    for (long i = 0; i < polys.count; i++)
        if (!kh_poly_is_zero(polys.at[i]))
            kh_polys_push(pool, &generators, kh_poly_moved(pool, ring, polys.at[i], NULL));
    kh_prime prime = kh_prime_of(p);
    kh_ideal *ideal = kh_ideal_of(scratch, generators, variables, (kh_order){.kind = KH_GREVLEX}, &prime);
    if (!ideal)
        return false;
    ideal->threads = threads;

    return kh_ideal_groebner_traced(trace, pool, ideal, budget) == KH_OK && kh_ideal_colength(ideal) == colength &&
           kh_replay_learn(replay, pool, generators, trace, p, ideal->simd, budget) && replay->colength == colength;
}

const kh_table *kh_replay_standard(kh_pool *pool, const kh_replay *replay, long variables) {
    int *leading = KH_NEW(pool, int, replay->poly_count *variables);
    for (long i = 0; i < replay->poly_count; i++)
        memcpy(leading + i * variables, replay->polys[i].exponents, variables * sizeof *leading);
    return kh_standard_monomials(pool, leading, replay->poly_count, variables, -1);
}
