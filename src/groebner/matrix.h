/* One matrix of F4: multiples of polynomials, and the reducers that their monomials call for. */
#ifndef KH_GROEBNER_MATRIX_H
#define KH_GROEBNER_MATRIX_H

#include "groebner/elimination.h"

/* The multiple of f that has the leading monomial `leading`. */
typedef struct {
    const kh_mod_poly *f;
    const int *leading;
    bool may_reduce; /* the first such multiple for a monomial becomes its reducer, and not a row */
} kh_multiple;

typedef struct {
    kh_sparse_matrix sparse;
    int *monomials; /* the exponents of each column; those with a reducer decrease, and so do the free ones */
    const kh_mod_poly **reducer_sources, **row_sources;
} kh_f4_matrix;

/* Symbolic preprocessing, by the polynomials of `ideal` that `basis` lists, or if that is null by the first
 * `basis_count`. The rows keep their order, and share the coefficients of their sources. */
kh_status kh_f4_matrix_of(kh_f4_matrix *matrix, kh_pool *pool, const kh_ideal *ideal, const long *basis,
                          long basis_count, const kh_multiple *multiples, long count, kh_budget *budget);

static inline const int *kh_f4_monomial(const kh_f4_matrix *matrix, long column) {
    return matrix->monomials + column * matrix->sparse.ideal->variables;
}

/* Adds the rows that are needed, and the reducers that they call for. The sources must be polynomials of the ideal. */
void kh_trace_record(kh_trace *trace, kh_pool *pool, const kh_f4_matrix *matrix, const bool *is_needed);

#endif
