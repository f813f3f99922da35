/* What a method is given. */
#ifndef KH_SOLUTIONS_TASK_H
#define KH_SOLUTIONS_TASK_H

#include "base/context.h"
#include "solutions/feed.h"
#include "solutions/paths.h"

typedef struct {
    kh_pool *pool; /* owns the solutions */
    const kh_problem *problem;
    const kh_system *system;
    kh_context *context;
    int attempt;      /* from 0; see kh_attempt_options */
    bool wants_boxes; /* for every simple solution, and not only for those in doubt */
    bool wants_trace;
    kh_feed *feed; /* if not null, gets the simple solutions as they are found */
    /* If not null, gives an independent count of the solutions, or null where that is dear. */
    const kh_solution_set *(*count)(void *counter);
    void *counter;
    long upper_bound;         /* proved, of the isolated solutions; 0 if none is known */
    kh_path_records *records; /* if not null, gets one for each path */
} kh_task;

static inline const kh_solution_set *kh_task_count(const kh_task *task) {
    return task->count ? task->count(task->counter) : NULL;
}

#endif
