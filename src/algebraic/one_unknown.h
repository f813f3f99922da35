/* One polynomial in one unknown needs no elimination: it is its own representation. */
#ifndef KH_ALGEBRAIC_ONE_UNKNOWN_H
#define KH_ALGEBRAIC_ONE_UNKNOWN_H

#include "solutions/exact.h"

/* A plain problem with rational coefficients, none of whose roots is a pole. The other functions need that. */
bool kh_is_one_polynomial(const kh_problem *problem);

/* Whether it is one, and a homotopy would take far more work. */
bool kh_roots_beat_paths(const kh_problem *problem);

kh_exact *kh_roots_exactly(kh_pool *pool, const kh_problem *problem);

/* Approximations of all roots, if they are simple and doubles give each to many digits. Else null. */
acb_ptr kh_roots_in_doubles(kh_pool *pool, const kh_problem *problem);

/* For each distinct root, a ball with `bits` correct bits and then its multiplicity. */
acb_ptr kh_roots_in_balls(kh_pool *pool, const kh_problem *problem, long bits);

#endif
