/* run --start */
#ifndef KH_COMMANDS_PREPARED_H
#define KH_COMMANDS_PREPARED_H

#include "job/job.h"
#include "solve/solve.h"

/* Gives the solver the family that the job is to start from. Refuses one that is damaged, or of another job. */
kh_status kh_prepared_load(kh_solver *solver, const kh_job *job);

#endif
