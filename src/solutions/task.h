/* What a method is given. */
#ifndef KH_SOLUTIONS_TASK_H
#define KH_SOLUTIONS_TASK_H

#include "base/context.h"
#include "solutions/system.h"

typedef struct {
    kh_pool *pool; /* owns the solutions */
    const kh_problem *problem;
    const kh_system *system;
    kh_context *context;
    int care;         /* from 0; a second attempt takes more */
    bool wants_boxes; /* for every simple solution, and not only for those in doubt */
    bool wants_trace;
} kh_task;

#endif
