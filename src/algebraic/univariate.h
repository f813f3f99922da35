/* The points of a quotient modulo a prime: their number, a univariate representation, and those in the field. */
#ifndef KH_ALGEBRAIC_UNIVARIATE_H
#define KH_ALGEBRAIC_UNIVARIATE_H

#include "base/random.h"
#include "groebner/quotient.h"

typedef struct {
    long count;
    nmod_poly_struct *polynomial;     /* squarefree */
    nmod_poly_struct *numerators;     /* over its derivative: one for each variable, then one for the multiplicity */
    nmod_poly_struct *characteristic; /* its roots have the multiplicities of the points */
} kh_univariate;

typedef struct {
    kh_pool *pool;
    const kh_quotient *quotient;
    kh_random random;
    kh_residues reduced_dual; /* columns that span the functionals which vanish on the nilradical; made when needed */
    long determining;         /* if not 0, a form is in so many of the first variables */
} kh_separator;

kh_separator kh_separator_new(kh_pool *pool, const kh_quotient *quotient);

/* False if the form takes one value at two points. */
bool kh_univariate_for(kh_univariate *out, kh_separator *separator, const long *form);

/* The degree of the shortest recurrence of a sequence. */
long kh_recurrence_degree(const ulong *sequence, long length, ulong prime);

/* With no points. */
kh_univariate kh_univariate_new(kh_pool *pool, long count, ulong prime);

/* The product of the distinct factors. `weighted`, if not null, is the sum over the roots of their multiplicity times
 * radical / (T - root). */
void kh_radical_of(nmod_poly_t radical, nmod_poly_t weighted, const nmod_poly_t f);

/* Any residues modulo the prime, or if that is 0 small integers, which grow with the attempt. */
void kh_draw_form(long *form, long count, long dimension, long attempt, ulong prime, kh_random *random);

/* Tries random forms, with small coefficients unless the prime is the job's own. False if none separates. */
bool kh_univariate_find(kh_univariate *out, long *form, kh_separator *separator, bool small_coefficients);

/* The number of points over the algebraic closure, and of the multiple ones, without a separating form. */
long kh_separator_distinct(kh_separator *separator);
long kh_separator_singular(kh_separator *separator);

/* The variables as polynomials in T. */
nmod_poly_struct *kh_univariate_values(kh_pool *pool, const kh_univariate *points);

/* f at the values, modulo the polynomial. False if a coefficient has no residue. */
bool kh_univariate_evaluate(nmod_poly_t out, const kh_poly *f, const nmod_poly_struct *values,
                            const nmod_poly_t modulus, const kh_prime *prime);

typedef struct {
    ulong *entries;
    long multiplicity;
} kh_field_point;

typedef struct {
    kh_field_point *at;
    long count;
} kh_field_points;

/* From the representation, or if that is null from common eigenspaces. */
kh_field_points kh_points_in_field(kh_pool *pool, const kh_quotient *quotient, const kh_univariate *points);

#endif
