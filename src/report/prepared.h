/* The file of a prepared family, as docs/families.md describes it. */
#ifndef KH_REPORT_PREPARED_H
#define KH_REPORT_PREPARED_H

#include "job/job.h"

enum { KH_PREPARED_FORMAT = 1 };

typedef struct {
    uint64_t shape; /* a digest of all that a job must share with the one that was prepared */
    long instance, solution_count;
    bool is_parametric, stopped_idle, has_curve;
    kh_names moving;
    const kh_complex *values; /* of those parameters */
    const kh_complex *points; /* one solution of each orbit */
    long count, width;
} kh_prepared;

/* The parameters that do not move have their values in it. */
uint64_t kh_prepared_shape(const kh_job *job, const bool *moves);

void kh_prepared_write(kh_text *text, const kh_prepared *prepared, const char *name);

/* Refuses, by its path, a source that is damaged or no prepared family. */
kh_status kh_prepared_read(kh_prepared *prepared, kh_pool *pool, const kh_source *source, kh_error *error);

#endif
