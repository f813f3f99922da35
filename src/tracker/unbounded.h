/* Past the kernels: the last leg in Arb's floating-point numbers, which have any precision and any exponent. */
#ifndef KH_TRACKER_UNBOUNDED_H
#define KH_TRACKER_UNBOUNDED_H

#include "tracker/endgame.h"

/* As kh_endgame, to any depth. It finds regular ends and divergence; a path to a singular end comes back lost. */
void kh_unbounded_endgame(kh_endgame_result *results, long count, kh_pool *pool, const kh_homotopy *homotopy,
                          double depth, const kh_context *context);

#endif
