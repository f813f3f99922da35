/* From an expression to its terms, within the stated limits. */
#ifndef KH_EXPRESSION_EXPAND_H
#define KH_EXPRESSION_EXPAND_H

#include "expression/expression.h"

/* The denominator is null for a polynomial. */
typedef struct {
    kh_poly *numerator, *denominator;
} kh_fraction;

typedef enum {
    KH_WITHIN_LIMITS,
    KH_TOO_MANY_TERMS, /* or too much work to compute them */
    KH_DEGREE_TOO_HIGH,
    KH_NUMBER_TOO_LONG,
    KH_DIVISION_BY_ZERO
} kh_obstacle;

const char *kh_obstacle_phrase(kh_obstacle obstacle);

typedef struct {
    kh_fraction terms; /* null if there is an obstacle */
    bool cancels;      /* some sum lost its top degree, or the leading bits of its coefficients */
    kh_obstacle obstacle;
    const kh_expression *culprit; /* the node that met it */
} kh_expansion;

/* Unknown j is variable j of the ring, and the parameters have the given values. A sum goes over the least common
 * multiple of its denominators, and nothing cancels in a product. Stored certificates depend on that. */
kh_expansion kh_expression_expand(kh_pool *pool, const kh_expression *root, const kh_ring *ring,
                                  const kh_number *parameters);

#endif
