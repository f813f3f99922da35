/* Paths are tracked, and their ends told apart, in the units of the start's scaling. This is the way back to the job's.
 */
#ifndef KH_HOMOTOPY_UNITS_H
#define KH_HOMOTOPY_UNITS_H

#include "problem/scaling.h"
#include "solutions/task.h"

/* Replaces the solutions of the scaled problem by copies that solve the task's. `scaling` may be null. */
kh_status kh_solutions_unscale(kh_solutions *list, const kh_scaling *scaling, const kh_task *task);

/* The same for all the points of a set. */
kh_status kh_solution_set_unscale(kh_solution_set *set, const kh_scaling *scaling, const kh_task *task);

#endif
