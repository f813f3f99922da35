/* Hilbert series. */
#ifndef KH_GROEBNER_HILBERT_H
#define KH_GROEBNER_HILBERT_H

#include "groebner/groebner.h"

/* numerator(u) / (1 - u)^dimension, in lowest terms. The zero ring has dimension -1. */
typedef struct {
    fmpz_poly_struct *numerator;
    long dimension;
} kh_series;

/* Of the quotient by the leading monomials of a Gröbner basis. With a grading, the quotient is taken to have the
 * series of a standard graded ring, as the initial algebra of a projective variety has. */
kh_series kh_hilbert_series(kh_pool *pool, const kh_ideal *ideal);

/* The coefficient of u^degree. */
void kh_series_coefficient(fmpz_t out, const kh_series *series, long degree);

/* numerator(1): the degree of the variety, or for dimension 0 the number of points with multiplicity. */
void kh_series_degree(fmpz_t out, const kh_series *series);

/* The degree from which the Hilbert function is a polynomial (Betti, Panizzut and Telen, Theorem 5.9). */
long kh_series_regularity(const kh_series *series);

#endif
