/* Monodromy on the level sets F(x) = c of a plain system. Only the constants move, so whatever keeps the solutions of
 * F = 0 far below its root count mostly does the same for a general level. */
#ifndef KH_HOMOTOPY_LEVELS_H
#define KH_HOMOTOPY_LEVELS_H

#include "homotopy/homotopy.h"

/* The equations of a square problem plus random integers. */
kh_problem *kh_general_level(kh_pool *pool, const kh_problem *problem, kh_random *random);

/* `count` is that of a general level. KH_UNSUITABLE if the loops do not reach it. The start serves the task's own
 * problem only. */
kh_status kh_levels_start(kh_start *start, kh_pool *pool, long count, const kh_task *task);

#endif
