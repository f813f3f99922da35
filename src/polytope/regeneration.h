/* Mixed cells by tropical regeneration (Jensen). All supports start as simplices, which have one cell. In stage k,
 * support k comes down from an infinite height through a multiple of its simplex, and each cell is followed from wall
 * to wall. The cells form a tree, so walkers need nothing from each other. */
#ifndef KH_POLYTOPE_REGENERATION_H
#define KH_POLYTOPE_REGENERATION_H

#include "polytope/subdivision.h"

typedef struct kh_regeneration kh_regeneration;

/* Cells that are still to be followed, the next one last. Each has `size` entries. */
typedef struct {
    long *entries;
    long count, size;
} kh_cell_stack;

long *kh_cell_push(kh_cell_stack *stack, kh_pool *pool, const long *cell);

/* What one walk gives. The pool owns it. */
typedef struct {
    kh_pool pool;
    kh_status status; /* KH_UNSUITABLE at a tie, which random lifts make rare; KH_LIMIT at a large determinant */
    kh_cell_stack pending;
    kh_subdivision found; /* only its cells and volumes */
    double stable, work;
} kh_cell_walk;

/* Draws the subdivision's lifts, and puts the root of the tree on the stack. For the `stable` mixed volume, origins are
 * added at a great height. */
const kh_regeneration *kh_regeneration_new(kh_cell_stack *stack, kh_pool *pool, const kh_subdivision *subdivision,
                                           bool stable, const bool *nonzero, kh_random *random);

/* Goes depth first from a cell, until nothing is pending or the work is done. The walk starts zeroed. */
void kh_regeneration_walk(kh_cell_walk *walk, const kh_regeneration *tree, const long *cell, double work);

#endif
