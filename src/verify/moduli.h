/* Checks a bound from many primes, by a replay and without F4. */
#ifndef KH_VERIFY_MODULI_H
#define KH_VERIFY_MODULI_H

#include "certify/primes.h"

/* Null if the problem has at most `upper` solutions by this proof, and else why not. */
const char *kh_primes_refute(kh_pool *pool, const kh_many_primes *proof, const kh_problem *problem, double upper,
                             kh_budget budget, const kh_context *context);

#endif
