/* The methods on the problem without its linear equations, with their results in the job's variables. */
#ifndef KH_SOLVE_SMALLER_H
#define KH_SOLVE_SMALLER_H

#include "algebraic/algebraic.h"
#include "simplify/simplify.h"

/* Whether the smallest problem is worth the terms that substitution fills in: it has a lower Bézout number. */
bool kh_elimination_helps(const kh_reduction *reduction);
/* Whether it leaves a homotopy no more paths than `kept` does. Substitution can raise the mixed volume. */
bool kh_elimination_saves_paths(const kh_reduction *reduction, kh_method method);

/* `task` is on the kept problem. Simple solutions are refined there, and so their boxes owe nothing to the lift. */
kh_status kh_lift_set(kh_solution_set *set, const kh_reduction *reduction, const kh_task *task);
kh_status kh_lift_algebraic(kh_algebraic_result *result, const kh_reduction *reduction, const kh_task *task,
                            long digits);
void kh_lift_records(kh_path_records records, const kh_reduction *reduction, const kh_task *task);

#endif
