/* The steps that the plan can ask for. Each adds to the evidence, and decides nothing. */
#ifndef KH_SOLVE_STEPS_H
#define KH_SOLVE_STEPS_H

#include "plan/plan.h"
#include "solve/solve.h"

typedef struct {
    kh_pool *pool;
    kh_solver *solver;
    kh_evidence *evidence;
    kh_task task;
    kh_task tracking; /* the same, or for a problem with too few equations a general slice of it */
    const kh_reduction *reduction;
    const kh_system *smaller;      /* of the smallest problem, or null where that is not used */
    double stable_volume;          /* from a polyhedral homotopy, or -1 */
    const kh_problem *tracked;     /* by the latest homotopy: the task's problem, or the smallest */
    double vain_count;             /* the allowance with which a plain system was not even counted */
    bool has_tried_count;          /* at a homotopy's request */
    const kh_structure *structure; /* of the task's problem or the smallest; or null */
} kh_solving;

kh_status kh_take_step(kh_solving *state, kh_step step);

#endif
