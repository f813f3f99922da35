/* A small spanning set of A_(d+1), modulo a prime, in the manner of a Pommaret basis. Each element b of the basis of
 * A_d is y_j times one of A_(d-1), its origin a, and j is its class. For k > j, the product y_k b is rewritten as
 * y_j (y_k a). What remains are the products with k <= j, the columns. A basis that prefers low classes leaves few. */
#ifndef KH_ALGEBRAIC_REWRITING_H
#define KH_ALGEBRAIC_REWRITING_H

#include "linear/modular.h"

/* A basis of A_d. Class j runs from starts[j] to starts[j + 1], for j below `size`, the dimension of A_1. */
typedef struct {
    long size;
    long *starts, *origins;
} kh_classes;

/* For each k above a class, and each of its elements: y_k times the origin, in A_d. */
typedef struct {

    long *elements;    /* the element of the basis that this is, or -1 */
    kh_residues other; /* the rest, in their order */
} kh_class_rules;

typedef struct {
    kh_classes classes;
    long dimension; /* of A_d */
    nmod_t mod;
    kh_class_rules *rules;
    long *offsets, columns; /* y_k b is column offsets[k] + b; the highest k comes first */
    double dense_rules;
} kh_rewriting;

/* The basis y of A_1. */
kh_classes kh_linear_classes(kh_pool *pool, long size);

/* From the maps into A_d, which it does not need afterwards. */
kh_rewriting kh_rewriting_new(kh_pool *pool, kh_classes classes, kh_residues maps, nmod_t mod);

/* From rows in A_1 times A_d, which are overwritten, to rows in the columns. */
kh_residues kh_rewrite(kh_pool *pool, const kh_rewriting *rewriting, kh_residues rows);

/* Given all relations among the columns: the free ones as the basis of A_(d+1), and the maps into it. */
kh_residues kh_rewriting_advance(kh_classes *next, kh_pool *pool, kh_pool *map_pool, const kh_rewriting *rewriting,
                                 const kh_echelon *relations);

#endif
