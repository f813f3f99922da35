/* Exact simplification of a plain system over the rationals. docs/proofs.md gives the argument. It depends on the
 * problem alone, and `verify` makes it again: stored certificates rely on its choices. */
#ifndef KH_SIMPLIFY_SIMPLIFY_H
#define KH_SIMPLIFY_SIMPLIFY_H

#include "problem/problem.h"

/* All three problems have the same isolated solutions, with the same multiplicities. */
typedef struct {
    const kh_problem *given;

    /* In the given variables: the equations that stay, over their common factor, which becomes a pole. It is `given`
     * itself if all stay as they are. */
    const kh_problem *kept;
    long *origins;         /* the place of each of its equations among the given ones */
    const kh_poly *factor; /* null if there is none */
    bool has_hypersurface; /* the factor has zeros that are no poles, and `kept` lacks these solutions */

    /* Isomorphic to `kept`, with one equation fewer for each variable that is gone. It is `kept` itself if none is. */
    const kh_problem *smallest;
    long *survivors; /* the place of each of its variables among the given ones */
    kh_polys values; /* the given variables, as polynomials of degree 1 at most in its own */
} kh_reduction;

/* Leaves a problem as it is if it has a variety, a prime, slack or complex coefficients, or lacks its terms. */
kh_reduction kh_simplify(kh_pool *pool, const kh_problem *problem);
kh_reduction kh_no_reduction(const kh_problem *problem);

long kh_reduction_dropped(const kh_reduction *reduction);
long kh_reduction_eliminated(const kh_reduction *reduction);

/* The equations of a problem of the given one's shape at the places of those that stay. */
kh_problem *kh_reduction_select(kh_pool *pool, const kh_reduction *reduction, const kh_problem *problem);

/* One line, or nothing if nothing was simplified. */
void kh_reduction_describe(kh_text *text, const kh_reduction *reduction);

#endif
