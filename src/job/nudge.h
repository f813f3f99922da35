/* A job as it might have been before its decimals were rounded. */
#ifndef KH_JOB_NUDGE_H
#define KH_JOB_NUDGE_H

#include "job/job.h"

/* Each decimal of three or more significant digits, in the equations and the parameters, moves by up to half a unit in
 * its last place; equal decimals move alike. Null if there is none. The pool owns the job. */
const kh_job *kh_job_nudged(kh_pool *pool, const kh_job *job, uint64_t seed);

#endif
