/* Proves the multiplicities of the multiple points of a representation. */
#ifndef KH_CERTIFY_MULTIPLE_H
#define KH_CERTIFY_MULTIPLE_H

#include "certify/dual.h"
#include "certify/proof.h"

/* The whole dual space for each irreducible factor of the part that the representation calls multiple. It must solve
 * the problem. The list is empty past the budget, or if a point is not the isolated solution that it is said to be. */
kh_duals kh_find_duals(kh_pool *pool, const kh_problem *problem, const kh_exact *exact, kh_budget budget);

/* Distinct entries may still be the same projective point. True if balls show that none are, and for values. */
bool kh_duals_are_not_proportional(kh_duals duals);

/* Enters dual spaces that are whole, and of distinct points. */
void kh_proof_count_multiple(kh_proof *proof, kh_duals duals);

#endif
