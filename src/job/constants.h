/* The constants that are no roots, as polynomials in further unknowns. */
#ifndef KH_JOB_CONSTANTS_H
#define KH_JOB_CONSTANTS_H

#include "job/atoms.h"

/* The least n such that all the used atoms cos(b pi) have a whole n b; 0 if there is none, or if the degree of
 * cos(pi / n) is too high to be worth an exact unknown. */
long kh_common_turn(const kh_atoms *atoms, const bool *is_used);
/* The minimal polynomial of 2 cos(pi / n), and an atom in terms of that number. */
kh_poly *kh_turn_relation(kh_pool *pool, const kh_poly *unknown, long n);
kh_poly *kh_turn_value(kh_pool *pool, const kh_atom *atom, const kh_poly *unknown, long n);

/* A rational number within 2^-bits of a constant atom. Those for a fixed cosine and sine lie on the circle. */
void kh_atom_approximation(fmpq_t out, const kh_atom *atom, long bits);

#endif
