/* Rational univariate representations, and the solutions that they stand for. */
#ifndef KH_SOLUTIONS_EXACT_H
#define KH_SOLUTIONS_EXACT_H

#include "solutions/solutions.h"

/* At each root T of the polynomial f, which is monic and squarefree, entry j is numerators[j](T) / f'(T), and the form
 * in the entries is T. The entries are the values of the variables, or projective coordinates. Modulo a prime, the
 * coefficients are residues. */
typedef struct {
    long count;
    bool is_of_values;
    fmpz *form;
    fmpq_poly_struct *polynomial, *numerators;
    fmpq_poly_struct *multiplicity; /* the numerator that gives it, over Q */
    const kh_complex *guesses;      /* if not null, a number near each root */
    int threads;                    /* like the guesses, they only save time */
} kh_exact;

kh_exact *kh_exact_new(kh_pool *pool, long count, bool is_of_values);

/* The equations that the entries of the problem's representation must satisfy, those of its variety too. */
kh_polys kh_exact_equations(kh_pool *pool, const kh_problem *problem);

/* An exact check that the roots give distinct solutions of the real polynomials. */
bool kh_exact_solves(const kh_exact *exact, kh_polys equations);
/* A low estimate of its work. */
double kh_exact_check_work(const kh_exact *exact, kh_polys equations);

/* For each root, balls for the entries and then for the multiplicity, with about `bits` correct bits. */
acb_ptr kh_exact_points(kh_pool *pool, const kh_exact *exact, long bits);

/* The problem's point in a chart, from its entries. False if it may lie outside the chart. */
bool kh_point_in_chart(acb_ptr point, acb_srcptr entries, const kh_problem *problem, long chart, long bits);

/* Certifies each isolated solution whose box holds one of the points of a representation that solves the problem. */
void kh_exact_certify(kh_solutions solutions, const kh_exact *exact, const kh_problem *problem);

#endif
