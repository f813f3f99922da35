/* Regular subdivisions of lattice polytopes. Every decision is made in exact integers. */
#ifndef KH_POLYTOPE_SUBDIVISION_H
#define KH_POLYTOPE_SUBDIVISION_H

#include "base/limits.h"
#include "base/random.h"
#include "poly/poly.h"

/* Distinct points without negative entries. */
typedef struct {
    long count;
    const int *points;
} kh_support;

kh_support kh_support_of(kh_pool *pool, const kh_poly *f, bool with_origin);
kh_support kh_support_scaled(kh_pool *pool, kh_support support, long n, long factor);

/* The mixed cells of n supports in dimension n. */
typedef struct {
    long n;
    const kh_support *supports;
    long **lifts;
    bool is_unmixed; /* a cell is then n + 1 points of the one support, and otherwise two points of each */
    int *cells;
    long *volumes;
    long cell_count, entry_count;
    double volume; /* the mixed volume */
} kh_subdivision;

static inline long kh_cell_size(const kh_subdivision *subdivision) {
    return subdivision->is_unmixed ? subdivision->n + 1 : 2 * subdivision->n;
}

void kh_subdivision_add(kh_subdivision *subdivision, kh_pool *pool, const int *cell, long volume);

/* KH_GAVE_UP past the budget, or past the `most` volume; KH_LIMIT if determinants pass 2^40. */
typedef struct {
    kh_random *random;
    kh_budget *budget;
    double most;
    int threads; /* no result depends on their number */
} kh_enumeration;

kh_status kh_subdivide(kh_subdivision *subdivision, kh_pool *pool, const kh_support *supports, long n,
                       kh_enumeration how);

/* The subdivision has the cells of the torus. `stable` receives the stable mixed volume, which bounds the isolated
 * solutions in C^n, apart from those where a variable that is `nonzero` vanishes (Huber and Sturmfels). */
kh_status kh_subdivide_stably(kh_subdivision *subdivision, double *stable, kh_pool *pool, const kh_support *supports,
                              long n, const bool *nonzero, kh_enumeration how);

/* The cells of a start system for all the isolated solutions of a square system in C^n. Where some may have a zero
 * coordinate, the supports get constant terms (Li and Wang). */
kh_status kh_subdivide_affine(kh_subdivision *subdivision, double *stable, kh_pool *pool, kh_polys polys,
                              const bool *nonzero, kh_enumeration how);

/* Inequalities c_0 + c_1 x_1 + ... + c_n x_n >= 0 of the hull, if it has full dimension; otherwise none. */
typedef struct {
    long *rows;
    long count, entry_count;
} kh_facets;

kh_status kh_triangulate(kh_subdivision *subdivision, kh_facets *facets, kh_pool *pool, kh_support support, long n,
                         kh_enumeration how);

/* For a hull of full dimension. KH_GAVE_UP past the budget. */
kh_status kh_hull_vertices(kh_support *vertices, kh_pool *pool, kh_support support, long n, kh_budget *budget);
kh_status kh_hull_lattice_points(kh_support *points, kh_pool *pool, kh_support support, long n, kh_budget *budget);

/* The index of the lattice that the differences within each support generate together; 0 if its rank is below n. */
long kh_lattice_index(const kh_support *supports, long count, long n);

#endif
