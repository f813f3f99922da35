/* All that a run found, and the forms in which it is written. */
#ifndef KH_REPORT_REPORT_H
#define KH_REPORT_REPORT_H

#include "report/json.h"
#include "report/points.h"
#include "solve/experiment.h"
#include "solve/folds.h"

enum { KH_RESULT_FORMAT = 1, KH_PATHS_FORMAT = 1 };

/* A Newton polytope or a Newton-Okounkov body: the hull of the points over the denominator. */
typedef struct {
    const char *label;
    kh_support points;
    long denominator;
} kh_body;

typedef struct {
    const kh_problem *problem; /* the first, if there are several */
    const char **entry_names;
    kh_options options;
    kh_parameters parameters;
    kh_answer *answer; /* of one problem; null for a sweep or an experiment */
    kh_points *points; /* of a sweep, or null */
    kh_folds folds;
    kh_spool *shares[KH_AS_ARRAY]; /* all solutions as text, if the answer lists only this process's; else null */
    long share_format;             /* of their certificate */
    kh_experiment experiment;
    kh_remarks doubts;      /* the reasons for exit status 1 */
    bool is_count_in_doubt; /* and not just other than the job asked for */
    const char *job_json;   /* with its random entries written out, if a certificate was asked for */
    kh_body *bodies;        /* if a report was asked for */
    long body_count;
    kh_interruption interruption;
    const kh_phases *phases;
    kh_effort effort;
    kh_simd simd;
} kh_report;

void kh_report_summary(kh_text *text, const kh_report *report);
void kh_report_json(kh_text *text, const kh_report *report);
void kh_report_csv(kh_text *text, const kh_report *report);
void kh_report_phcpack(kh_text *text, const kh_report *report);
void kh_report_html(kh_text *text, const kh_report *report);
void kh_report_certificate(kh_text *text, const kh_report *report);
void kh_report_multiplication(kh_text *text, const kh_report *report);
void kh_report_paths(kh_text *text, const kh_report *report);
/* As bytes. False if the report lacks it. */
bool kh_report_array(kh_text *bytes, const kh_report *report, kh_array array);
void kh_answer_array(kh_text *bytes, kh_array array, const kh_answer *answer, kh_parameters parameters);

/* The verdict that ends a stream of solutions. */
void kh_report_last_line(kh_text *text, const kh_report *report, kh_withdrawals withdrawn);

/* Parts that several of them share. Outside a list, each solution is a line of its own. */
void kh_json_solutions(kh_json *json, kh_solutions list, const kh_system *system, const kh_options *options);
/* These two take the list from `listed`, unless that is null. */
void kh_json_answer(kh_json *json, const kh_answer *answer, kh_parameters parameters, const kh_options *options,
                    const kh_spool *listed);
void kh_json_claim(kh_json *json, const kh_answer *answer, const kh_spool *listed);
void kh_json_boxes(kh_json *json, const kh_answer *answer);
long kh_claim_format(const kh_answer *answer);
void kh_csv_rows(kh_text *text, const char *prefix, const kh_answer *answer, const kh_options *options);
void kh_json_components(kh_json *json, const kh_answer *answer);
void kh_describe_components(kh_text *text, const kh_answer *answer);
void kh_list_components(kh_text *text, const kh_answer *answer);
void kh_summarise_points(kh_text *text, const kh_report *report);
void kh_json_field_points(kh_json *json, const kh_answer *answer);
void kh_json_points(kh_json *json, const char *key, const kh_problem *problem, kh_solutions list, bool are_on_x);
void kh_json_proof(kh_json *json, const kh_proof *proof);
void kh_json_duals(kh_json *json, kh_duals duals);
void kh_json_exact(kh_json *json, const kh_exact *exact);
void kh_describe_problem(kh_text *text, const kh_problem *problem);
void kh_describe_verdict(kh_text *text, const kh_answer *answer);

/* The solutions, a line each and with digits enough to tell them apart. */
void kh_list_solutions(kh_text *text, const kh_problem *problem, kh_solutions list, long asked_for,
                       bool marks_unproved);

/* For each solution, the digits in which its precise form is to be written, or 0 if doubles will do. They will not
 * where they are out of range, or the same as another solution's. */
long *kh_precise_digits(kh_pool *pool, kh_solutions list, long width, long asked_for);
/* The midpoint in so many decimal digits. */
void kh_text_decimal(kh_text *text, const arb_t value, long digits);

/* Its variables name the entries of a solution modulo a prime. */
const kh_ring *kh_exact_ring(const kh_problem *problem);

#endif
