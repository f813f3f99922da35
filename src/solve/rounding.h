/* Numbers are exact as typed, but a decimal may stand for a rounded one. */
#ifndef KH_SOLVE_ROUNDING_H
#define KH_SOLVE_ROUNDING_H

#include "job/job.h"
#include "solve/solve.h"

/* Adds notes where that rounding decides the answer to the job's one problem. They are advice, and prove nothing. */
void kh_note_rounding(kh_answer *answer, kh_pool *pool, const kh_job *job, const kh_context *context);

#endif
