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
    /* If not null, gives an independent count of the solutions, or null where that is dear. */
    const kh_solution_set *(*count)(void *counter);
    void *counter;
} kh_task;

static inline const kh_solution_set *kh_task_count(const kh_task *task) {
    return task->count ? task->count(task->counter) : NULL;
}

#endif
