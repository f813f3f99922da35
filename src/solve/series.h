/* Many problems of one job: the points of a sweep, or the instances of an experiment. */
#ifndef KH_SOLVE_SERIES_H
#define KH_SOLVE_SERIES_H

#include "job/job.h"
#include "solve/solve.h"

typedef void kh_answer_use(void *user, long index, const kh_answer *answer);

/* Solves each problem, from the solver's family if it has one. With a null pool, an answer ends with its use. After
 * an interruption it fails, and only whole answers have been used. */
kh_status kh_series_solve(kh_pool *pool, const kh_solver *solver, const kh_job *job, kh_answer_use *use, void *user);

/* One answer for each value of the swept parameter; if it fails, for the first `count`. */
kh_status kh_sweep(kh_answer **answers, long *count, kh_pool *pool, kh_solver *solver, const kh_job *job);

typedef struct {
    long solutions, real;
    bool is_proved;
    long frequency, instance; /* how often it came up, and the first instance that has it */
} kh_outcome;

typedef struct {
    kh_outcome *outcomes; /* by their counts */
    long count;
    long instances; /* that are done */
    kh_remarks doubts;
} kh_experiment;

/* `first` is the problem of the job's own instance; the others follow it in number. */
kh_status kh_experiment_run(kh_experiment *experiment, kh_pool *pool, kh_solver *solver, const kh_job *job,
                            const kh_problem *first);

#endif
