/* Sparse elimination modulo a prime, on blocks of rows. A row is a polynomial whose monomials are columns. */
#ifndef KH_GROEBNER_ELIMINATION_H
#define KH_GROEBNER_ELIMINATION_H

#include "groebner/groebner.h"

/* Reducer c starts with a 1 in column c, and has its other terms further right. The remaining columns are free. */
typedef struct {
    const kh_ideal *ideal; /* for its prime, threads and vector width */
    kh_mod_poly *reducers, *rows;
    long reducer_count, row_count, columns;
} kh_sparse_matrix;

/* The reduced echelon form of what the reducers leave of the rows, from left to right. If `is_needed` is not null, it
 * marks rows that suffice for this, and no choice is random. */
kh_status kh_sparse_echelon(kh_mod_poly **found, long *count, bool *is_needed, kh_pool *pool,
                            const kh_sparse_matrix *matrix, kh_budget *budget);

/* Takes what is left of a row, which is valid during the call. */
typedef void kh_remainder_use(void *user, long row, const kh_mod_poly *remainder);

/* Reduces each row in turn. With `keep_leading`, its first term is spared. */
kh_status kh_sparse_reduce(const kh_sparse_matrix *matrix, bool keep_leading, kh_remainder_use *use, void *user,
                           kh_budget *budget);

#endif
