/* SplitMix64. A job's `instance` must give the same equations in every release, so the generator is spelled out here
 * and the functions that jobs draw from must never change their output. */
#ifndef KH_BASE_RANDOM_H
#define KH_BASE_RANDOM_H

#include "base/libraries.h"

typedef struct {
    uint64_t state;
} kh_random;

/* Independent streams for one seed. */
kh_random kh_random_stream(uint64_t seed, uint64_t stream);

static inline uint64_t kh_mix(uint64_t z) {
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

static inline uint64_t kh_random_bits(kh_random *random) {
    return kh_mix(random->state += 0x9e3779b97f4a7c15U);
}

/* From 0 to bound - 1. */
static inline uint64_t kh_random_below(kh_random *random, uint64_t bound) {
    return kh_random_bits(random) % bound;
}

/* From -bound to bound. */
long kh_random_integer(kh_random *random, long bound);
long kh_random_nonzero(kh_random *random, long bound);

/* From -1 to 1. */
double kh_random_real(kh_random *random);

/* Of modulus about 1, with a short binary expansion, so that it is cheap as an exact number. */
kh_complex kh_random_phase(kh_random *random);

/* A prime of `bits` bits in which -1 is a square, so that it can reduce Gaussian rationals. */
ulong kh_random_prime(kh_random *random, int bits);

#endif
