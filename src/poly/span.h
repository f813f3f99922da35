/* The linear span of real polynomials, in echelon form by leading monomial. Each polynomial carries a tag, a
 * polynomial of another ring that undergoes the same linear combinations and so records them. */
#ifndef KH_POLY_SPAN_H
#define KH_POLY_SPAN_H

#include "base/table.h"
#include "poly/poly.h"

typedef struct {
    kh_pool *pool;
    kh_polys rows; /* monic */
    kh_polys tags;
    kh_table *leading;
} kh_span;

kh_span *kh_span_new(kh_pool *pool, const kh_ring *ring);

/* Subtracts rows from f, and their tags from `tag`, until f is zero or no row has its leading monomial. */
void kh_span_reduce(kh_poly *f, kh_poly *tag, const kh_span *span);

/* Reduces f and `tag` in place, and keeps copies unless f vanishes. Returns whether the span grew. */
bool kh_span_insert(kh_span *span, kh_poly *f, kh_poly *tag);

/* Clears each row's leading monomial from all the other rows. */
void kh_span_interreduce(kh_span *span);

#endif
