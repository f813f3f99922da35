/* A problem's solutions as the zeros of polynomials in affine space, with the functions in which a slice is linear. A
 * projective variety is taken in a general chart, which no component leaves. */
#ifndef KH_COMPONENTS_LOCUS_H
#define KH_COMPONENTS_LOCUS_H

#include "problem/problem.h"

typedef struct {
    const kh_problem *problem;
    kh_ring *ring; /* of the unknowns */
    kh_polys equations, guards;
    kh_polys entries;   /* of a point of the problem, in the unknowns */
    kh_polys embedding; /* in those entries: the values over their scales and 1, or the coordinates, or their products
                           over the blocks */
    kh_polys functions; /* the same in the unknowns */
    kh_complex *unit;   /* a combination of them that is general, or 1, and by which they are divided */
    const long *scales; /* if not null, each variable is its unknown times this power of 2 */
    long height;        /* the bits of the longest coefficient of the equations */

} kh_locus;

/* Null if there are too many products of coordinates. The problem has its terms. */
const kh_locus *kh_locus_new(kh_pool *pool, const kh_problem *problem, kh_random *random);

/* A general slice with integer coefficients, one for each function. Short ones make exact points cheap, and are
 * more often special. */
kh_poly *kh_locus_cut(kh_complex *row, kh_pool *pool, const kh_locus *locus, bool is_short, kh_random *random);

/* The plain problem with the first cuts as further equations. */
kh_problem *kh_locus_problem(kh_pool *pool, const kh_locus *locus, kh_polys cuts);

/* The values of some polynomials, which are the functions or the embedding, over their unit. */
kh_complex *kh_locus_image(kh_pool *pool, const kh_locus *locus, kh_polys polys, const kh_complex *point);

kh_complex *kh_locus_entries(kh_pool *pool, const kh_locus *locus, const kh_complex *unknowns);

#endif
