/* The multiplication matrix of one linear form on the standard monomials, and the points that it gives. For the last
 * variable, most of its rows only move an entry (Faugère and Mou). */
#ifndef KH_ALGEBRAIC_FORM_MATRIX_H
#define KH_ALGEBRAIC_FORM_MATRIX_H

#include "algebraic/univariate.h"
#include "base/context.h"

/* What is the same modulo every prime. */
typedef struct {
    long size, length; /* the standard monomials; and the same, rounded up as the kernel wants its rows */
    long variable_count, dense_count;
    int *variables, *dense; /* exponents: of the variables, and of the monomials whose rows are dense */
    long *sources;          /* a row is either this standard monomial, or this dense row less `length` */
} kh_form_shape;

/* The variable that a form is, or -1. */
long kh_sole_variable(const long *form, long count);

/* For a form that is `variable`, or any if that is -1. The points are given in the first `count` variables. */
kh_form_shape kh_form_shape_of(kh_pool *pool, const kh_table *standard, long variable, long count);
double kh_form_work(const kh_form_shape *shape);

/* `rows` are the normal forms of the variables, and then the dense rows. False unless the form generates the quotient.
 */
bool kh_form_represent(kh_univariate *out, kh_pool *pool, const kh_form_shape *shape, const uint32_t *rows, nmod_t mod,
                       kh_simd simd, int threads);

#endif
