/* What a method is given. */
#ifndef KH_SOLUTIONS_TASK_H
#define KH_SOLUTIONS_TASK_H

#include "base/context.h"
#include "solutions/feed.h"

typedef struct {
    kh_pool *pool; /* owns the solutions */
    const kh_problem *problem;
    const kh_system *system;
    kh_context *context;
    int care;         /* from 0; a second attempt takes more */
    bool wants_boxes; /* for every simple solution, and not only for those in doubt */
    bool wants_trace;
    kh_feed *feed; /* if not null, gets the simple solutions as they are found */
} kh_task;

#endif
