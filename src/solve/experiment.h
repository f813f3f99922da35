/* Many random instances of one problem, each reached from the same general complex one. */
#ifndef KH_SOLVE_EXPERIMENT_H
#define KH_SOLVE_EXPERIMENT_H

#include "solve/series.h"

typedef struct {
    long solutions, real;
    bool is_proved;
    long frequency, instance; /* how often it came up, and the first instance that has it */
} kh_outcome;

typedef struct {
    kh_outcome *outcomes; /* by their counts */
    long count;
    long instances; /* that are done */
} kh_experiment;

void kh_experiment_add(kh_experiment *experiment, kh_pool *pool, const kh_verdict *verdict, long instance);

/* Wilson's 95% interval for the probability of an outcome. */
typedef struct {
    double low, high;
} kh_confidence;

kh_confidence kh_confidence_of(long frequency, long trials);

/* `first` is the problem of the job's own instance; the others follow it in number. */
kh_status kh_experiment_run(kh_solver *solver, const kh_job *job, const kh_problem *first, kh_series_use *use,
                            void *user);

#endif
