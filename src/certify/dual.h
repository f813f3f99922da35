/* The dual space of the equations at multiple points, exactly. docs/proofs.md gives the theorem. */
#ifndef KH_CERTIFY_DUAL_H
#define KH_CERTIFY_DUAL_H

#include "base/table.h"
#include "solutions/exact.h"

/* A combination of Taylor coefficients at a point. The weights are in Q[T]/(f), for the polynomial f of the points. */
typedef struct {
    long count;
    int *exponents;
    fmpq_poly_struct *weights;
} kh_functional;

/* Conjugate points, each of which has the values of the functionals as a basis of its dual space. The first exponent
 * of a functional is its pivot: there it has the weight 1, and the later ones have 0. */
typedef struct {
    const kh_exact *points;
    kh_functional *functionals;
    long multiplicity;
} kh_dual;

typedef struct {
    kh_dual *at;
    long count;
} kh_duals;

/* Taylor coefficients of polynomials at all points of a representation at once. */
typedef struct {
    const fmpq_poly_struct *modulus;
    long width, degree;
    fmpq_poly_struct *powers; /* of each entry, from 0 to `degree` */
    kh_terms *equations;
    long equation_count;
    kh_table *orders;                /* of the Taylor coefficients that are known */
    fmpq_poly_struct **coefficients; /* for each of those, one for each equation */
} kh_local_system;

/* Whether a problem's multiple points can be treated so. */
bool kh_dual_applies(const kh_problem *problem);

/* The polynomial must be squarefree. False if one of the points is a pole or a base point, or if they share no chart.
 */
bool kh_local_system_init(kh_local_system *local, kh_pool *pool, const kh_problem *problem, const kh_exact *points);
void kh_taylor_coefficient(fmpq_poly_t out, const kh_local_system *local, kh_terms terms, const int *exponents);

/* Adds the functionals of the next order: those that vanish on the equations, and whose derivatives are in the span of
 * the known ones. These must be closed under differentiation, and include evaluation. Returns the number of new ones,
 * or -1 past the budget or if the roots behave differently. The list must have grown by KH_PUSH alone. */
long kh_dual_extend(kh_dual *dual, kh_pool *pool, kh_local_system *local, kh_budget *budget);

#endif
