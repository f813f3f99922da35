/* The files that a job reads and writes, of which no output may take the place. */
#ifndef KH_COMMANDS_OUTPUTS_H
#define KH_COMMANDS_OUTPUTS_H

#include "base/destination.h"
#include "job/job.h"

typedef struct {
    const char *target;
    const char *role; /* completes "it is ..." */
    bool is_shared;   /* it is appended to, and others may append too */
} kh_used_file;

typedef struct {
    kh_used_file *at;
    long count;
} kh_used_files;

/* The job's inputs, and the outputs that its settings name. Refuses those that clash or cannot be written. */
kh_status kh_job_files(kh_used_files *files, kh_pool *pool, const kh_job *job, kh_error *error);

/* Refuses an output that is one of the files, or cannot be written. */
kh_status kh_output_check(const kh_destination *output, kh_used_files files, kh_error *error);

#endif
