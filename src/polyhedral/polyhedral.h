/* The polyhedral homotopy (Huber and Sturmfels), and the total-degree homotopy as its simplest case. */
#ifndef KH_POLYHEDRAL_POLYHEDRAL_H
#define KH_POLYHEDRAL_POLYHEDRAL_H

#include "homotopy/homotopy.h"
#include "polytope/subdivision.h"
#include "problem/change.h"

/* Equations with random coefficients on the supports of a subdivision. */
kh_terms *kh_sparse_equations(kh_pool *pool, const kh_subdivision *subdivision, kh_random *random);

/* General equations on the same supports that are close to the target, as far as tame start points allow. */
kh_terms *kh_nearby_equations(kh_pool *pool, const kh_subdivision *subdivision, kh_polys target, kh_context *context);

/* The logarithm of the largest factor, at a start point, by which a term exceeds those of its cell, or the square of a
 * coordinate differs from 1. */
double kh_sparse_spread(const kh_subdivision *subdivision, const kh_terms *equations, int threads);

/* The route to the solutions in the torus of general equations on those supports. If they are unmixed, term j of each
 * may have a further factor phases[j]. All must last as long as the pool. */
kh_route kh_sparse_route(kh_pool *pool, const kh_subdivision *subdivision, const kh_terms *equations,
                         const kh_number *phases);

/* kh_subdivide within the limit on paths, with a message on failure. */
kh_status kh_subdivide_for_paths(kh_subdivision *subdivision, kh_pool *pool, const kh_support *supports, long n,
                                 kh_context *context);

/* kh_polyhedral_start for a plain square problem with no change for powers, whose cells are known. */
kh_status kh_polyhedral_from_cells(kh_start *start, kh_pool *pool, const kh_subdivision *cells, double stable_volume,
                                   const kh_task *task);

/* Completes a start from kh_start_init, with the cells that kh_subdivide_affine gives for the changed equations. */
kh_status kh_polyhedral_section(kh_start *start, kh_pool *pool, const kh_change *change, const kh_subdivision *cells,
                                const kh_task *task);

kh_status kh_polyhedral_start(kh_start *start, kh_pool *pool, const kh_task *task);
kh_status kh_total_degree_start(kh_start *start, kh_pool *pool, const kh_task *task);

#endif
