/* What one run of F4 did, less all that came to nothing (Traverso). It holds no residue, so it can be replayed modulo
 * another prime. Polynomials are numbered: first the generators, then the results of each matrix in turn. */
#ifndef KH_GROEBNER_TRACE_H
#define KH_GROEBNER_TRACE_H

/* A monomial times an earlier polynomial. */
typedef struct {
    long polynomial;
    int *multiplier; /* exponents */
} kh_trace_row;

typedef struct {
    kh_trace_row *at;
    long count;
} kh_trace_rows;

/* Its results are the reduced echelon form of what the reducers leave of the rows, by decreasing leading monomial, and
 * as many as the rows. */
typedef struct {
    kh_trace_rows reducers, rows;
} kh_trace_matrix;

typedef struct {
    kh_trace_matrix *matrices;
    long count, variables;
} kh_trace;

#endif
