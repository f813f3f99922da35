/* Normal forms modulo many primes: a replay, and then one more matrix, of which the remainders are kept. */
#ifndef KH_GROEBNER_REMAINDERS_H
#define KH_GROEBNER_REMAINDERS_H

#include "base/table.h"
#include "groebner/replay.h"

/* A real polynomial with whole coefficients, times each of some monomials. */
typedef struct {
    const kh_poly *factor;
    const int *monomials;
    long count;
} kh_multiples;

typedef struct kh_remainders kh_remainders;

/* The leading monomials of the replay must leave just the `standard` ones. Null past the budget. */
const kh_remainders *kh_remainders_new(kh_pool *pool, const kh_replay *replay, const kh_table *standard,
                                       const kh_multiples *groups, long group_count, kh_budget *budget);
/* For one prime, with the replay. */
double kh_remainders_work(const kh_remainders *remainders);

/* For up to KH_REPLAY_LANES primes. Each that is accepted gets a row of `length` residues for each multiple, in the
 * standard monomials; the others get null. */
void kh_remainders_run(uint32_t **rows, kh_pool *pool, const kh_remainders *remainders, long length,
                       const ulong *primes, long count, kh_watch *watch);

#endif
