/* Many problems of one job: the points of a sweep, or the instances of an experiment. */
#ifndef KH_SOLVE_SERIES_H
#define KH_SOLVE_SERIES_H

#include "job/job.h"
#include "solve/solve.h"

typedef struct {
    kh_pool *pool; /* which owns the answer */
    long index;
    kh_number *values; /* of all parameters */
    kh_answer answer;
} kh_solved;

/* Takes some answers, in their order. They end with the call. */
typedef kh_status kh_series_use(void *user, kh_solved *solved, long count);

static inline long kh_series_length(const kh_job *job) {
    return job->sweep.kind ? job->sweep.count : job->options.instances;
}

/* Solves each problem, from the solver's family if it has one. After an interruption it fails, and only whole answers
 * have been used. */
kh_status kh_series_solve(const kh_solver *solver, const kh_job *job, kh_series_use *use, void *user);

/* One problem from a partial family, and afresh if that does not reach all its solutions. */
kh_status kh_solve_member(kh_answer *answer, kh_pool *pool, const kh_solver *solver, const kh_problem *problem);

/* All solutions of a general problem, with no proof. Null unless they are all found, and simple. The set
 * tells whether a curve lies beside them. */
const kh_solution_set *kh_solve_general(kh_pool *pool, const kh_solver *solver, const kh_problem *general);

/* The family of the problems that differ from this general one in the parameters that move. Null unless the problem is
 * plain and square, and its solutions are all found and simple. */
const kh_family *kh_family_of(const kh_solver *solver, const kh_problem *general, const bool *moves);

/* Gives the solver a family and a bound for the job's series, as far as it lacks them and they can be had. Returns the
 * general member, or null. */
const kh_problem *kh_series_prepare(kh_solver *solver, const kh_job *job);

#endif
