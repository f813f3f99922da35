/* What one run of F4 did, less all that came to nothing (Traverso). It holds no residue, so it can be replayed modulo
 * another prime. Polynomials are numbered: first the generators, then the results of each matrix in turn. All are
 * monic.
 *
 * The terms are those that were nonzero at the recording prime. Modulo another, a generator or a result may have a term
 * that the trace lacks, or another leading one. A replay must check for both. */
#ifndef KH_GROEBNER_TRACE_H
#define KH_GROEBNER_TRACE_H

#include "base/pool.h"

typedef struct {
    long length;
    int *columns; /* of each term, by decreasing monomial */
} kh_trace_support;

/* A monomial times an earlier polynomial, with the terms of that one in their order. */
typedef struct {
    long polynomial;
    int *multiplier; /* exponents */
    kh_trace_support support;
} kh_trace_row;

/* Reducer c leads in column c, and has its other terms further right. The free columns follow, by decreasing monomial.
 * The results are the reduced echelon form of what the reducers leave of the rows, and as many as these. */
typedef struct {
    long column_count, reducer_count, row_count;
    int *monomials; /* the exponents of each column */
    kh_trace_row *reducers, *rows;
    kh_trace_support *results;
} kh_trace_matrix;

/* The last matrix differs: its result i is row i with the tail reduced. These are the reduced Gröbner basis. */
typedef struct {
    kh_pool *pool;
    long variables, generator_count, count;
    kh_trace_matrix *matrices;
} kh_trace;

#endif
