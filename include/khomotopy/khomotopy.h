/* khomotopy: all solutions of polynomial equations, found in two ways, compared and proved.
 *
 * Read a job, adjust it with kh_job_set, and hand it to a command, which gives a result. Functions that can fail
 * return a status, and describe the failure in `error` unless that is null. The library never prints and has no global
 * state: threads may work on different jobs at once. A result does not refer to its job. */
#ifndef KHOMOTOPY_H
#define KHOMOTOPY_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

typedef enum {
    KH_OK = 0,
    KH_INVALID,    /* the job, a setting or a file is wrong */
    KH_LIMIT,      /* a stated limit, memory or disk */
    KH_UNSUITABLE, /* a method that the job names cannot apply */
    KH_GAVE_UP,    /* an allowance of work ran out */
    KH_INTERRUPTED /* by kh_job_cancel or "time-limit", with nothing to show */
} kh_status;

typedef struct {
    long line, column; /* from 1; 0 where the cause has no place */
    char file[512];    /* empty where the cause is in no file */
    char message[512];
    char excerpt[512]; /* the line in question and, below it, a caret; may be empty */
} kh_error;

typedef struct kh_job kh_job;
typedef struct kh_result kh_result;
typedef struct kh_witness_set kh_witness_set;

const char *kh_version(void);

/* A job is YAML, JSON or a PHCpack input file. The path "-" is standard input. */
kh_status kh_job_read_file(kh_job **job, const char *path, kh_error *error);
kh_status kh_job_read_text(kh_job **job, const char *text, kh_error *error);
void kh_job_free(kh_job *job);

/* Names that are read as unknowns and were likely meant otherwise, each on a line `file:line:column: warning: ...`. */
const char *kh_job_warnings(const kh_job *job);

/* Overrides the job. The keys are the command's flags without their dashes, such as "seed" or "methods"; a flag that
 * takes no value is set to "true". */
kh_status kh_job_set(kh_job *job, const char *key, const char *value, kh_error *error);

/* Has kh_run start from a prepared family, given as its text. The setting "start" does the same from a file. */
kh_status kh_job_start_from(kh_job *job, const char *prepared, kh_error *error);

/* Called between chunks of a long stage, on the thread that runs the job. */
typedef void kh_progress(void *user, const char *stage, long done, long total);
void kh_job_watch(kh_job *job, kh_progress *progress, void *user);

/* Asks the commands on this job, now and later, to stop as they do at the setting "time-limit". kh_run then gives what
 * it has, with a doubt; a command that has nothing to give returns KH_INTERRUPTED. It is safe to call from a signal
 * handler or another thread, while the job exists. */
void kh_job_cancel(kh_job *job);

/* The stage that a command on the job is in, as a string that lasts, or null. It is as safe as kh_job_cancel. */
const char *kh_job_stage(const kh_job *job);

/* The last stage of a run, interrupted or not, in which it only puts its result together. */
#define KH_FINISHING "finishing"

/* Processes that all run one job, and share out its long loops. */
typedef struct {
    /* The next number of a sequence 0, 1, 2, ... that all processes draw from. */
    long (*claim)(void *user);
    /* Called by all at the same points: replaces the bytes by their bitwise OR over the processes, and starts the
     * sequence again. */
    void (*combine)(void *user, void *bytes, size_t count);
    void *user;
    bool is_first; /* the one process that writes files */
} kh_team;

void kh_job_share(kh_job *job, const kh_team *team);

/* With this beside the team, each process keeps only its share of the solutions of a large problem; see
 * docs/long-runs.md. The first one's result then has them all as KH_JSON, KH_CSV and KH_CERTIFICATE only. */
typedef struct {
    int rank, size;
    /* Called by all at the same points. Each sends every process its number of the bytes of `out`, in the order of the
     * ranks, and receives likewise. */
    void (*exchange)(void *user, const void *out, const int *out_bytes, void *in, const int *in_bytes);
    void *user;
} kh_network;

void kh_job_shard(kh_job *job, const kh_network *network);

/* Refuses paths that cannot be written, or that lead to the same file as another of them, an input of the job or an
 * output in its settings. Ask before a long run. The job and any of the paths may be null. */
kh_status kh_check_outputs(const kh_job *job, const char *const *paths, size_t count, kh_error *error);

/* Frees what the number libraries keep for the calling thread. For a thread that is about to end. */
void kh_thread_end(void);

/* The most threads that the limits on this process's memory leave room for. A command uses no more. */
int kh_max_threads(void);

/* The commands. An answer that is in doubt is still KH_OK: ask kh_result_is_trusted. */
kh_status kh_run(kh_result **result, const kh_job *job, kh_error *error);
kh_status kh_inspect(kh_result **result, const kh_job *job, kh_error *error);
kh_status kh_expand(kh_result **result, const kh_job *job, kh_error *error);
kh_status kh_groebner(kh_result **result, const kh_job *job, kh_error *error);

/* Solves at general values of the parameters and random entries. The result's KH_JSON is the prepared family. */
kh_status kh_prepare(kh_result **result, const kh_job *job, kh_error *error);

kh_status kh_verify(kh_result **result, const char *certificate_path, kh_error *error);
void kh_result_free(kh_result *result);

/* False if methods disagree, a path was lost, the run was interrupted, `expect` was missed or a certificate was
 * refused. */
bool kh_result_is_trusted(const kh_result *result);

/* The reasons for doubt, one to a line. */
const char *kh_result_doubts(const kh_result *result);

/* Those of its job; they are no reason for doubt. */
const char *kh_result_warnings(const kh_result *result);

/* For the result of one solve: not a sweep or an experiment, where these give 0 and false. */
bool kh_result_is_proved(const kh_result *result);
long kh_result_count(const kh_result *result);
long kh_result_real_count(const kh_result *result);

/* The complex numbers in one solution: its values, its coordinates, or its plane by rows. */
long kh_result_width(const kh_result *result);

/* Writes 2 * kh_result_width doubles, each real part before its imaginary part. Returns the multiplicity, or 0 if
 * there is no such complex solution. */
long kh_result_solution(const kh_result *result, long index, double *parts);

/* The names of those numbers, and of the job's parameters; null past the last. They last as long as the result. */
const char *kh_result_entry_name(const kh_result *result, long index);
const char *kh_result_parameter_name(const kh_result *result, long index);

/* The counts of one problem, as the JSON has them. What is unknown, or has no meaning, is -1; a dimension then -2. */
typedef struct {
    long solutions, real, positive, singular, with_multiplicity, stable, orbits, dimension;
    long lower, upper;                             /* the proved bounds */
    long is_proved, has_multiplicities, has_curve; /* 0 or 1 */
    long listed;                                   /* its rows in the arrays of solutions */
} kh_counts;

typedef struct {
    long multiplicity, is_real, is_positive, is_certified;
    long is_stable;     /* 1, 0, or -1 where that is not decided */
    long orbit, branch; /* from 1, or 0 */
    double objective[2];
} kh_solution_info;

/* A problem is the job's one, or each point of its sweep in turn. A complex number is two doubles. */
typedef enum {
    KH_COUNTS,           /* a kh_counts for each problem */
    KH_PARAMETER_VALUES, /* a complex number for each problem and parameter */
    KH_SOLUTIONS,        /* kh_result_width complex numbers for each solution of each problem */
    KH_SOLUTION_INFOS,   /* a kh_solution_info for each of those */
    KH_FOLDS,            /* for each fold, complex numbers: its parameter, and then its values */
    KH_WITNESSES,        /* as KH_SOLUTIONS, for the witness points of each component in turn */
    KH_OUTCOMES          /* for each row of an experiment, five longs: solutions, real, proved, frequency, instance */
} kh_array;

/* Returns the size of the array in bytes, and copies it to `out` unless that is null. -1 if the result lacks it. */
long kh_result_array(const kh_result *result, kh_array array, void *out);

/* Of the set of all solutions: -1 if it is empty, and -2 if that is not known. */
long kh_result_dimension(const kh_result *result);

/* The irreducible components of dimension 1 or more; -1 if they are not known. See the setting "components". */
long kh_result_component_count(const kh_result *result);

typedef struct {
    long dimension, degree;
    bool is_reduced;
} kh_component_info;

/* These three fail with KH_INVALID if there is no such component. Points are as in kh_result_solution. */
kh_status kh_result_component(const kh_result *result, long index, kh_component_info *info, kh_error *error);

/* A general complex point of it, which depends on the seed. */
kh_status kh_result_component_sample(const kh_result *result, long index, long seed, double *parts, kh_error *error);

/* A numerical test, to about 7 digits of the largest entry. */
kh_status kh_result_component_contains(const kh_result *result, long index, const double *parts, bool *contains,
                                       kh_error *error);

typedef enum {
    KH_SUMMARY, /* for a person */
    KH_JSON,
    KH_CSV, /* this and the formats below are for the result of kh_run */
    KH_PHCPACK,
    KH_HTML,
    KH_CERTIFICATE
} kh_output;

/* Receives the output piece by piece; returns false to stop it. */
typedef bool kh_writer(void *user, const char *bytes, size_t count);
kh_status kh_result_print(const kh_result *result, kh_output output, kh_writer *writer, void *user, kh_error *error);

/* Writes a regular file whole or not at all, and appends to anything else. Refuses a file that the job read or wrote.
 */
kh_status kh_result_write(const kh_result *result, kh_output output, const char *path, kh_error *error);

/* The points in which a general linear section meets the variety of a job. The job's equations are not used. */
kh_status kh_witness_set_new(kh_witness_set **set, const kh_job *job, kh_error *error);
long kh_witness_set_degree(const kh_witness_set *set);

/* Solves a job with the same variety and linear equations, by moving the section to them. */
kh_status kh_witness_set_move(kh_result **result, const kh_witness_set *set, const kh_job *job, kh_error *error);
void kh_witness_set_free(kh_witness_set *set);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
