/* One matrix of F4: multiples of polynomials, the reducers that their monomials call for, and the elimination. */
#ifndef KH_GROEBNER_MATRIX_H
#define KH_GROEBNER_MATRIX_H

#include "groebner/groebner.h"

typedef struct kh_f4_matrix kh_f4_matrix;

/* Only the polynomials of `ideal` that `reducers` lists will reduce. */
kh_f4_matrix *kh_f4_matrix_new(kh_pool *pool, kh_ideal *ideal, const long *reducers, long reducer_count);

/* Adds the multiple of f that has the leading monomial `leading`, as a row to be reduced. With `may_reduce`, the
 * first such row for a monomial becomes its reducer instead. */
void kh_f4_matrix_add(kh_f4_matrix *matrix, const kh_mod_poly *f, const int *leading, bool may_reduce);

/* Monic polynomials with new leading monomials that span the reduced rows. */
kh_status kh_f4_matrix_echelon(kh_mod_poly **found, long *count, kh_pool *pool, kh_f4_matrix *matrix,
                               kh_budget *budget);

/* The normal form of each row, in the order of addition. With `keep_leading`, only the tails are reduced. */
kh_status kh_f4_matrix_reduce(kh_mod_poly *forms, kh_pool *pool, kh_f4_matrix *matrix, bool keep_leading,
                              kh_budget *budget);

#endif
