/* The climb in floating point, and the eigenvalue problem at its top (Betti, Panizzut and Telen, Theorem 4.5). */
#ifndef KH_ALGEBRAIC_KM_FLOAT_H
#define KH_ALGEBRAIC_KM_FLOAT_H

#include "algebraic/km_modular.h"
#include "base/context.h"

/* The nanoseconds that it takes, roughly. */
double kh_km_float_cost(const kh_km_result *ranks, bool is_complex);

/* The coordinates of each point, up to a factor. The ranks come from a prime, so none is guessed. The forms must have
 * a largest coefficient near 1, and the coordinates are balanced here. KH_UNSUITABLE if rounding defeats it. */
kh_status kh_km_float(kh_complex **points, kh_pool *pool, const kh_km_plan *plan, const kh_km_result *ranks,
                      bool is_complex, kh_context *context);

#endif
