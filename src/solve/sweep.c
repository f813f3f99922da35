#include "solve/sweep.h"

#include "solve/branches.h"

/* The general member, without the equations that follow from the others. Those are found at a real value. */
static const kh_parametric *square_family(kh_pool *pool, const kh_job *job, const kh_problem *general) {
    if (general->equation_count > general->variables->size) {
        kh_number *values = kh_new_numbers(pool, general->parameter_count);
        kh_problem *real;
        for (long j = 0; j < general->parameter_count; j++)
            kh_number_set(values + j, general->parameters + j);
        fmpq_zero(values[job->sweep.axes->parameter].im);
        if (kh_job_problem(&real, pool, job, (kh_selection){job->options.instance, .values = values}, NULL) != KH_OK)
            return NULL;
        kh_reduction reduction = kh_simplify(pool, real);
        if (reduction.origins && !reduction.factor && real->equation_count == general->equation_count)
            general = kh_reduction_select(pool, &reduction, general);
    }
    return general->equation_count == general->variables->size
               ? kh_parametric_new(pool, general, kh_job_varying(pool, job))
               : NULL;
}

typedef struct {
    kh_branches *branches;
    kh_context *context;
    kh_series_use *use;
    void *user;
} relay;

static kh_status link_and_use(void *user, kh_solved *solved, long count) {
    const relay *next = user;
    kh_branches_extend(next->branches, solved, count, next->context);
    return next->use(next->user, solved, count);
}

kh_status kh_sweep_run(kh_folds *folds, kh_solver *solver, const kh_job *job, kh_series_use *use, void *user) {
    KH_SCRATCH(scratch);
    const kh_problem *general = kh_series_prepare(solver, job);
    const kh_parametric *parametric =
        general && kh_sweep_is_range(&job->sweep) ? square_family(scratch, job, general) : NULL;
    if (!parametric)
        return kh_series_solve(solver, job, use, user);
    *folds = kh_find_folds(solver->pool, parametric, job->sweep.axes->ends, solver);
    return kh_series_solve(solver, job, link_and_use,
                           &(relay){kh_branches_new(scratch, parametric, folds), solver->context, use, user});
}
