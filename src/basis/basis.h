/* Khovanskii bases of the algebra that a problem's blocks generate, which is graded by the degree in each block. */
#ifndef KH_BASIS_BASIS_H
#define KH_BASIS_BASIS_H

#include "groebner/hilbert.h"
#include "polytope/subdivision.h"
#include "problem/algebra.h"

/* The leading term has the least weight, and ties go by grevlex. Without a weight the order is lexicographic. */
typedef struct {
    kh_poly *poly; /* in the variables, monic */
    kh_poly *form; /* in the coordinates */
    int *leading;
    long block, degree;
} kh_generator;

typedef enum {
    KH_NOT_KHOVANSKII,
    KH_UNCHECKED, /* no relation that was tried leaves a remainder */
    KH_KHOVANSKII_BASIS
} kh_basis_status;

typedef struct {
    kh_pool *pool;
    const kh_problem *problem;
    const long *weight;
    kh_generator *generators; /* first a reduced basis of each block, then what completion added */
    long count, linear_count;
    kh_basis_status status;
    kh_polys dependencies; /* linear forms that vanish on the variety */
    /* After a check: the toric ideal of the leading exponents, and its lifts, with a variable for each generator. */
    kh_ideal *toric;
    kh_polys lifts;
} kh_basis;

/* Unchecked. A basis that is Khovanskii by a theorem keeps the order of its coordinates. */
kh_basis *kh_basis_new(kh_pool *pool, const kh_problem *problem, const long *weight);

/* Subducts the lifts of the toric ideal's generators (Betti, Panizzut and Telen, Theorem 2.3), and takes up to
 * `max_added` remainders as new generators (Burr, Sottile and Walker, Section 4.1). Sets the status. */
void kh_basis_check(kh_basis *basis, long max_added, kh_budget *budget);

/* The best basis that the problem's weight, or a search for one, gives. It does not depend on the seed. Null if the
 * problem has no basis, or a complex one, or its variables are bound. */
kh_basis *kh_basis_find(kh_pool *pool, const kh_problem *problem, kh_budget budget);

/* A small weight for which every generator's leading term is the only one of least weight, or null. */
long *kh_basis_strict_weight(kh_pool *pool, const kh_basis *basis);

/* The Newton-Okounkov body of a block is the hull of these points over `denominator`. */
kh_support kh_basis_body(long *denominator, kh_pool *pool, const kh_basis *basis, long block);

/* The mixed volume of the bodies of n equations, with their degrees; of those of the highest degrees if there are more.
 * For a Khovanskii basis, that is kh_basis_index times the intersection number on X. */
kh_status kh_basis_volume(double *volume, const kh_basis *basis, const kh_equation *equations, long count,
                          kh_budget *budget);

/* The index of the lattice of the leading exponents of degree 0; 0 if X has fewer dimensions than variables. */
long kh_basis_index(const kh_basis *basis);

/* The forms in the coordinates that generate the ideal of X, for a checked basis of one block. */
kh_polys kh_basis_relations(kh_pool *pool, const kh_basis *basis);

/* Vectors u, one entry for each generator, such that the binomials y^(u+) - y^(u-) generate the toric ideal. They are
 * a Gröbner basis of `ideal`, whose variables may be in another order. `known` are some such vectors. */
kh_status kh_toric_ideal(kh_table **binomials, kh_ideal **ideal, kh_pool *pool, const kh_basis *basis,
                         const kh_table *known, kh_budget *budget);

/* Of the variety, or of projective space for a plain system. False where it is not known. */
bool kh_variety_series(kh_series *series, kh_pool *pool, const kh_problem *problem, const kh_basis *basis,
                       kh_budget budget);

/* The variety of a Khovanskii basis as a family, in a coordinate g1, g2, ... for each generator. False if no
 * strict weight is found. */
bool kh_basis_embedding(kh_problem *embedded, kh_pool *pool, kh_basis *basis);

/* Each term times t to its weight above the least, over the divisor. */
kh_poly *kh_weighted_by_t(kh_pool *pool, const kh_ring *with_t, const kh_terms *terms, const long *weight,
                          long divisor);

/* True only with a proof that the map to the variety has degree 1. */
bool kh_map_is_birational(const kh_problem *problem);

/* The points in a general fibre, counted modulo a large prime: 0 if there are infinitely many, -1 past the budget.
 * It tells monodromy when to stop, and enters no proof. */
long kh_map_degree(const kh_problem *problem, kh_budget budget);

#endif
