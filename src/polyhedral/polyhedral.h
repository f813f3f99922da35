/* The polyhedral homotopy (Huber and Sturmfels), and the total-degree homotopy as its simplest case. */
#ifndef KH_POLYHEDRAL_POLYHEDRAL_H
#define KH_POLYHEDRAL_POLYHEDRAL_H

#include "homotopy/homotopy.h"
#include "polytope/subdivision.h"

/* A system with random coefficients on the supports of a subdivision, and a route to its solutions in the torus. */
typedef struct {
    kh_route route;
    kh_terms *equations;
} kh_sparse_start;

/* The subdivision must last as long as the pool. */
kh_sparse_start kh_sparse_start_new(kh_pool *pool, const kh_subdivision *subdivision, kh_random *random);

/* kh_subdivide within the limit on paths, with a message on failure. */
kh_status kh_subdivide_for_paths(kh_subdivision *subdivision, double *stable, kh_pool *pool, const kh_support *supports,
                                 long n, const bool *nonzero, kh_context *context);

kh_status kh_polyhedral_start(kh_start *start, kh_pool *pool, const kh_task *task);
kh_status kh_total_degree_start(kh_start *start, kh_pool *pool, const kh_task *task);

/* Powers of 2 for the variables that bring the coefficients of each equation together; null if there is no need. */
const long *kh_balancing_scales(kh_pool *pool, kh_polys polys);

#endif
