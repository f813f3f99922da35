/* Names in the spellings of other fields: x(1) from MATLAB and Singular, and [H+] from chemistry. */
#ifndef KH_JOB_SPELLING_H
#define KH_JOB_SPELLING_H

#include "job/job.h"

/* Rewrites x(1) as x[1] in the names and polynomials of the job's tree, unless x is a function or the job defines it.
 * From then on the text means the same whichever names are listed, as it must after `expand`. Refuses [H+]. */
kh_status kh_respell_names(kh_job *job, kh_error *error);

/* Refuses a concentration such as [H+] in the line that starts at `line`, whose place is given. */
kh_status kh_refuse_ions(const char *line, kh_place place, kh_error *error);

#endif
