#include "commands/prepared.h"

#include "report/prepared.h"
#include "solve/series.h"

/* Null if the file is of another job. */
static kh_problem *stored_member(bool *moves, kh_pool *pool, const kh_prepared *file, const kh_job *job) {
    kh_number *values = kh_new_numbers(pool, job->parameters.names.count);
    kh_problem *general;
    kh_job_values(values, job, job->options.instance, 0);
    for (long k = 0; k < file->moving.count; k++) {
        long j = kh_names_find(job->parameters.names, file->moving.at[k]);
        if (j < 0)
            return NULL;
        moves[j] = true;
        kh_number_set_complex(values + j, file->values[k]);
    }
    const bool *varies = kh_job_varying(pool, job);
    for (long j = 0; kh_series_length(job) && j < job->parameters.names.count; j++)
        if (varies[j] && !moves[j])
            return NULL;
    return kh_prepared_shape(job, moves) == file->shape &&
                   kh_job_problem(&general, pool, job, (kh_selection){file->instance, .values = values}, NULL) ==
                       KH_OK &&
                   kh_problem_width(general) == file->width
               ? general
               : NULL;
}

static kh_family *stored_family(kh_pool *pool, const kh_prepared *file, const kh_job *job, kh_context *context) {
    bool *moves = KH_NEW(pool, bool, job->parameters.names.count);
    const kh_problem *general = stored_member(moves, pool, file, job);
    if (!general || kh_problem_conditions(general) != kh_problem_unknowns(general))
        return NULL;
    if (!file->is_parametric)
        return kh_family_through(pool, general, file->points, file->count, context);
    const kh_parametric *parametric = kh_parametric_new(pool, general, moves);
    if (!parametric)
        return NULL;
    kh_family *family = kh_family_in_parameters(pool, parametric);
    family->start.route = kh_route_from_points(pool, KH_COPY(pool, kh_complex, file->points, file->count * file->width),
                                               file->count, file->width);
    family->count = file->solution_count;
    family->method = file->stopped_idle ? KH_MONODROMY : kh_default_method(general);
    return family;
}

kh_status kh_prepared_load(kh_solver *solver, const kh_job *job) {
    KH_SCRATCH(scratch);
    kh_error *error = solver->context->error;
    kh_source source;
    kh_prepared file;
    if (job->options.prime)
        return KH_FAIL(error, KH_INVALID, KH_NOWHERE, "modulo a prime there are no paths, so --start does not apply");
    KH_TRY(job->start
               ? kh_source_decode(&source, scratch, "the prepared text", job->start, (long)strlen(job->start), error)
               : kh_source_read(&source, scratch, job->options.start, KH_MAX_CERTIFICATE_BYTES, error));
    KH_TRY(kh_prepared_read(&file, scratch, &source, error));
    kh_family *family = stored_family(solver->pool, &file, job, solver->context);
    if (!family)
        return KH_FAIL(error, KH_INVALID, KH_NOWHERE,
                       "%.200s was prepared for another job. Only the instance, the settings and the values of "
                       "parameters may differ, and not "
                       "those in exponents, indices or the variety",
                       source.path);
    family->stopped_idle = file.stopped_idle;
    family->has_curve = file.has_curve;
    solver->family = family;
    return KH_OK;
}
