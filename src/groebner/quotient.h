/* Algebras of finite dimension modulo a prime, given by their multiplication matrices. */
#ifndef KH_GROEBNER_QUOTIENT_H
#define KH_GROEBNER_QUOTIENT_H

#include "groebner/elimination.h"
#include "linear/modular.h"

/* Elements are rows: row i of matrix j is variable j times basis element i. */
typedef struct {
    kh_prime prime;
    long dimension, count;
    kh_residues *matrices;
    kh_residues one; /* or any other unit */
} kh_quotient;

kh_quotient kh_quotient_new(kh_pool *pool, const kh_prime *prime, long dimension, long count);

/* The dimension of the quotient by a Gröbner basis, or -1 if it is infinite. */
long kh_ideal_colength(const kh_ideal *ideal);

/* The monomials of one degree, or with -1 of all, that no leading monomial divides. */
kh_table *kh_standard_monomials(kh_pool *pool, const int *leading, long count, long width, long degree);

/* The normal forms of f times each of `count` monomials, modulo a Gröbner basis. The monomials of f are in the ideal's
 * table, and those of a form are numbered by `standard`. */
kh_status kh_normal_forms(const kh_ideal *ideal, const kh_table *standard, const kh_mod_poly *f, const int *monomials,
                          long count, kh_remainder_use *use, void *user, kh_budget *budget);

/* With matrices for the first `count` variables. The colength must be finite. */
kh_status kh_quotient_of(kh_quotient *quotient, kh_pool *pool, kh_ideal *ideal, long count, kh_budget *budget);
kh_quotient kh_quotient_sum(kh_pool *pool, const kh_quotient *a, const kh_quotient *b);

/* The matrix of a polynomial. False if a coefficient has no residue. */
bool kh_quotient_evaluate(kh_residues *out, kh_pool *pool, const kh_quotient *quotient, const kh_poly *f);

/* The reduced Gröbner basis of the relations among the variables (Faugère, Gianni, Lazard and Mora). */
kh_ideal *kh_fglm(kh_pool *pool, const kh_quotient *quotient, kh_order order);

#endif
