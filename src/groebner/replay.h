/* Replays a trace modulo many primes, one in each vector lane. It trusts nothing in the trace and uses nothing of F4:
 * modulo each prime that it accepts, every polynomial is a combination of multiples of the generators. */
#ifndef KH_GROEBNER_REPLAY_H
#define KH_GROEBNER_REPLAY_H

#include "base/context.h"
#include "base/limits.h"
#include "groebner/trace.h"
#include "poly/poly.h"

/* The primes lie between 2^KH_REPLAY_BITS and twice that. */
enum { KH_REPLAY_LANES = 8, KH_REPLAY_BITS = 30 };

/* The same straight line for every prime. */
typedef struct {
    kh_polys generators;
    kh_simd simd;
    struct kh_replay_poly *polys;
    struct kh_replay_matrix *matrices;
    long poly_count, matrix_count, term_count, max_columns;
    long colength; /* of the leading monomials, in grevlex; -1 if it is infinite */
    double work;   /* for one prime */
} kh_replay;

/* Learns at one prime which terms each polynomial has. The generators are real, not zero, and in a ring of kh_ring_new;
 * their primitive integer multiples are what is reduced. False if the trace does not fit them, or past the budget. */
bool kh_replay_learn(kh_replay *replay, kh_pool *pool, kh_polys generators, const kh_trace *trace, ulong prime,
                     kh_simd simd, kh_budget *budget);

/* Accepts a prime if each polynomial has the leading monomial that was learnt, and no further terms. Modulo such a
 * prime, the quotient by the generators has dimension `colength` or less. An interruption leaves the rest refused. */
void kh_replay_run(bool *is_accepted, const kh_replay *replay, const ulong *primes, long count, int threads);

#endif
