/* A problem as one square system in each chart, for Newton's method and for proofs. docs/proofs.md describes it, and
 * stored certificates depend on it: its choices must never change. */
#ifndef KH_PROBLEM_SQUARE_H
#define KH_PROBLEM_SQUARE_H

#include "problem/chart.h"
#include "problem/problem.h"

/* The entries of `mixing` are over 2 to this power. */
enum { KH_MIXING_BITS = 20 };

typedef struct {
    const kh_problem *problem;
    long size; /* the number of equations, and of unknowns in a chart */
    /* Forms in the coordinates. If the problem has more than `size` conditions, there are more forms than that, and
     * equation i is form i plus the last ones times row i of `mixing`. */
    kh_polys forms;
    const kh_expression **typed; /* for each form, as in kh_equation */
    const long *mixing;
    /* Otherwise each Schubert condition of codimension 2 or more gives as many minors of the plane times its frame. */
    const kh_schubert **conditions;
    kh_number **frames;
    long condition_count;
} kh_square;

/* The problem must not be underdetermined. */
kh_square kh_square_new(kh_pool *pool, const kh_problem *problem);

/* One of the equations that are forms, with its share of the spare ones. */
kh_poly *kh_square_form(kh_pool *pool, const kh_square *square, long index);

/* The polynomial times a power of 2 that brings its largest coefficient near 1. */
kh_poly *kh_poly_normalised(kh_pool *pool, const kh_poly *f);
/* The exponent of the power that this divides by. */
long kh_poly_magnitude(const kh_poly *f);

/* Its terms and its typed form alike. The graph's pool owns both. */
kh_equation kh_equation_mul_2exp(kh_graph *graph, kh_equation equation, long exponent);
kh_equation kh_equation_normalised(kh_graph *graph, kh_equation equation);

#endif
