#include "base/random.h"

kh_random kh_random_stream(uint64_t seed, uint64_t stream) {
    return (kh_random){kh_mix(kh_mix(seed + 0x9e3779b97f4a7c15U) + stream)};
}

long kh_random_integer(kh_random *random, long bound) {
    return (long)kh_random_below(random, 2 * bound + 1) - bound;
}

long kh_random_nonzero(kh_random *random, long bound) {
    long value = (long)kh_random_below(random, 2 * bound) - bound;
    return value < 0 ? value : value + 1;
}

double kh_random_real(kh_random *random) {
    return (double)(kh_random_bits(random) >> 11) * 0x1p-52 - 1;
}

kh_complex kh_random_phase(kh_random *random) {
    double angle = KH_PI * kh_random_real(random);
    return KH_COMPLEX(rint(cos(angle) * 0x1p30) * 0x1p-30, rint(sin(angle) * 0x1p30) * 0x1p-30);
}

ulong kh_random_prime(kh_random *random, int bits) {
    for (;;) {
        ulong candidate = (kh_random_bits(random) >> (64 - bits) | UWORD(1) << (bits - 1) | 1) & ~UWORD(2);
        if (n_is_prime(candidate))
            return candidate;
    }
}
