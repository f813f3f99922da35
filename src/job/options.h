/* How to work on a problem: set by keys of the job, and overridden by flags. */
#ifndef KH_JOB_OPTIONS_H
#define KH_JOB_OPTIONS_H

#include "base/limits.h"
#include "job/tree.h"
#include "problem/space.h"

const char *kh_method_name(kh_method method);

/* Which solutions the summary lists. */
typedef enum { KH_SHOW_REAL, KH_SHOW_POSITIVE, KH_SHOW_ALL, KH_SHOW_FIRST } kh_showing;

typedef struct {
    kh_method methods[KH_METHOD_COUNT];
    long method_count; /* 0 leaves the choice to the solver */
    kh_place methods_place, degree_place;
    bool is_rational, certify;
    bool quick, prove, components;
    double time_limit; /* in seconds; 0 for none */
    ulong prime;
    long digits, instance, instances, seed, threads;
    long degree;                /* of the KM matrix; 0 leaves it to the solver */
    long max_paths, max_matrix; /* 0 for the default; the second is in MiB */
    const char *checkpoint, *stream, *matrix, *multiplication, *paths, *start; /* files */
    bool reduced, ideal, torus;
    bool trace, certificate;                  /* keep what a report, or a certificate, needs */
    bool keeps_json, keeps_csv, keeps_arrays; /* of the points of a sweep, or of solutions that are kept apart */
    bool keeps_certificate;                   /* of one problem, if it has a proof */
    long order;                               /* a kh_order_kind */
    long show;                                /* a kh_showing */
    const char *eliminate;
    long expected_solutions, expected_real, expected_proved; /* -1 if not stated */
} kh_options;

kh_options kh_default_options(void);
kh_status kh_options_set(kh_options *options, kh_pool *pool, const char *key, const kh_node *value, kh_error *error);

/* Takes the options among the keys of a job. */
kh_status kh_options_read(kh_options *options, kh_pool *pool, const kh_node *root, kh_error *error);
const char *kh_order_name(long order);

#endif
