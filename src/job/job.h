/* A job as it was read, from which problems are built: one for each instance, or each point of a sweep. */
#ifndef KH_JOB_JOB_H
#define KH_JOB_JOB_H

#include "job/options.h"
#include "job/parser.h"
#include "job/sweep.h"
#include "problem/problem.h"

struct kh_job {
    kh_pool pool;
    kh_source source;
    const kh_node *root, *equations;
    const char *name, *warnings;
    bool is_phcpack;
    bool is_structured;   /* see kh_text_is_structured; `let` and `critical` count too */
    long stated_unknowns; /* by a PHCpack file */
    kh_options options;
    kh_parameters parameters;
    bool *is_general, has_general; /* of each parameter, and of any: the instance picks its value */
    kh_sweep sweep;
    const char *start; /* a prepared family, as text; or null */
    kh_progress *progress;
    void *progress_user;
    kh_team team;
    kh_network network;
    kh_remote *remote;
    double reading_seconds;
};

/* Reads the job that `root`, a tree of the job's source, spells. */
kh_status kh_job_from_tree(kh_job *job, const kh_node *root, kh_error *error);
kh_status kh_job_from_source(kh_job *job, kh_error *error);
/* With the job's `points` or `samples`. The map may be null. */
kh_status kh_job_read_parameters(kh_job *job, const kh_node *map, kh_error *error);

/* The values of all parameters. Without a sweep the point is 0. */
void kh_job_values(kh_number *values, const kh_job *job, long instance, long point);

/* A line for each unknown that was likely meant as something else. */
const char *kh_job_find_warnings(kh_pool *pool, const kh_job *job);

/* Which of the job's problems. */
typedef struct {
    long instance;
    long point;              /* of a sweep */
    const kh_number *values; /* if not null, of all parameters, in place of the job's */
    bool needs_terms;        /* an equation whose expansion is past the limits is refused */
    kh_text *expanded;       /* if not null, receives the job with its random entries written out */
    bool as_json;            /* the form of that text */
} kh_selection;

kh_status kh_job_problem(kh_problem **problem, kh_pool *pool, const kh_job *job, kh_selection selection,
                         kh_error *error);

/* The parameters that differ among the points of the sweep, or else among the instances. */
bool *kh_job_varying(kh_pool *pool, const kh_job *job);

/* The problem in which the parameters that move have random complex values, of the size of their own. */
kh_status kh_job_general(kh_problem **problem, kh_pool *pool, const kh_job *job, const bool *moves, kh_random *random,
                         kh_error *error);

#endif
