/* Homotopies along toric degenerations (Burr, Sottile and Walker). */
#ifndef KH_KHOVANSKII_KHOVANSKII_H
#define KH_KHOVANSKII_KHOVANSKII_H

#include "basis/basis.h"
#include "polyhedral/polyhedral.h"

/* Algorithms 14 and 20: the polyhedral homotopy on the toric fibre, then Anderson's degeneration back to the variety.
 */
kh_status kh_khovanskii_start(kh_start *start, kh_pool *pool, const kh_basis *basis, const kh_task *task);

/* The same for a plain problem whose equations lie in the blocks of a Khovanskii basis, with no added generator and a
 * map of degree 1. It completes a start from kh_start_init, with the cells of the equations' bodies. */
kh_status kh_khovanskii_section(kh_start *start, kh_pool *pool, const kh_basis *basis, const kh_subdivision *cells,
                                const kh_task *task);

/* The same for functions on a complete intersection, where a weight on its coordinate ring gives the valuation. */
kh_status kh_restricted_start(kh_start *start, kh_pool *pool, const kh_task *task);
/* The solutions of general equations on it, counted modulo a prime; -1 past the budget. It enters no proof. */
long kh_restricted_count(const kh_problem *problem, kh_budget budget);

/* Algorithm 3, for a variety that is given by equations. */
kh_status kh_two_step_start(kh_start *start, kh_pool *pool, const kh_task *task);

/* The family of such a variety, in its coordinates and t: its own, or the Gröbner degeneration for its weight. */
kh_status kh_degeneration(kh_polys *family, kh_pool *pool, const kh_problem *problem, kh_error *error);

/* The points of a special fibre that solve `equations`, which are dimension + 1 polynomials: general forms and a
 * patch. KH_UNSUITABLE unless the fibre is a union of toric varieties of that dimension. */
kh_status kh_special_fibre_points(kh_complex **points, long *count, kh_pool *pool, kh_polys fibre, kh_polys equations,
                                  kh_context *context);

/* Gives the equations, which have a term for each generator, the coefficients of a general section close to the linear
 * forms. Term j of each is also to be multiplied by phases[j]. False, with no change, if the forms are too special. */
bool kh_nearby_section(kh_terms *equations, kh_number **phases, kh_pool *pool, const kh_basis *basis, kh_polys forms,
                       kh_random *random);

#endif
