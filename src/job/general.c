/* A general member of the family of a job's problems. */
#include "job/job.h"

bool *kh_job_varying(kh_pool *pool, const kh_job *job) {
    bool *varies = KH_NEW(pool, bool, job->parameters.names.count);
    for (long j = 0; !job->sweep.kind && j < job->parameters.names.count; j++)
        varies[j] = job->is_general[j];
    for (long a = 0; a < job->sweep.axis_count; a++)
        varies[job->sweep.axes[a].parameter] = true;
    return varies;
}

/* Beside the values, and about as far from them as they are from each other. */
static kh_complex general_value(const kh_number *values, long count, kh_random *random) {
    kh_complex first = kh_number_to_complex(values), mean = 0;
    double spread = cabs(first) / (count > 1 ? 8 : 2);
    for (long i = 0; i < count; i++) {
        mean += kh_number_to_complex(values + i) / (double)count;
        spread = fmax(spread, cabs(kh_number_to_complex(values + i) - first) / 2);
    }
    double re = 0.3 * kh_random_real(random), im = 0.7 + 0.3 * kh_random_real(random);
    kh_complex value = mean + (spread > 0 ? spread : 1) * KH_COMPLEX(re, kh_random_below(random, 2) ? im : -im);
    return isfinite(cabs(value)) ? value : KH_COMPLEX(re, im);
}

kh_status kh_job_general(kh_problem **problem, kh_pool *pool, const kh_job *job, const bool *moves, kh_random *random,
                         kh_error *error) {
    KH_SCRATCH(scratch);
    kh_number *values = kh_new_numbers(scratch, job->parameters.names.count);
    kh_job_values(values, job, job->options.instance, 0);
    for (long j = 0; j < job->parameters.names.count; j++) {
        const kh_number *known = values + j;
        long count = 1;
        for (const kh_axis *axis = job->sweep.axes; axis < job->sweep.axes + job->sweep.axis_count; axis++)
            if (axis->parameter == j) {
                known = axis->listed ? axis->listed : axis->ends;
                count = axis->listed ? axis->count : 2;
            }
        if (moves[j])
            kh_number_set_complex(values + j, general_value(known, count, random));
    }
    return kh_job_problem(problem, pool, job, (kh_selection){job->options.instance, .values = values}, error);
}
