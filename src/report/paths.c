/* A line of JSON for each path. */
#include "report/report.h"
#include "solutions/refine.h"

static const char *const STATUSES[] = {[KH_PATH_SIMPLE] = "simple",     [KH_PATH_MULTIPLE] = "multiple",
                                       [KH_PATH_ON_CURVE] = "on_curve", [KH_PATH_DIVERGING] = "diverging",
                                       [KH_PATH_EXCLUDED] = "excluded", [KH_PATH_UNFINISHED] = "unfinished",
                                       [KH_PATH_LOST] = "lost"};

/* For each path, the place in the list of the solution that its end touches, or -1. */
static long *solutions_reached(kh_pool *pool, kh_path_records records, const kh_answer *answer) {
    KH_SCRATCH(scratch);
    kh_solutions list = answer->evidence.set.solutions, ends = {0};
    for (long i = 0; i < records.count; i++)
        if (records.at[i].solution.point)
            KH_PUSH(scratch, ends.at, ends.count, records.at[i].solution);
    const long *firsts =
        kh_solutions_cluster(scratch, kh_solutions_joined(scratch, list, ends), kh_problem_width(answer->problem));
    long *reached = KH_NEW(pool, long, records.count);
    for (long i = 0, next = list.count; i < records.count; i++) {
        long first = records.at[i].solution.point ? firsts[next++] : list.count;
        reached[i] = first < list.count ? first : -1;
    }
    return reached;
}

static void write_run(kh_text *text, const kh_method_run *run, const kh_answer *shown) {
    KH_SCRATCH(scratch);
    const kh_answer *answer = kh_answer_as_solved(shown);
    const long *reached = solutions_reached(scratch, run->records, answer);
    kh_probe *probe = answer->system ? kh_probe_new(scratch, answer->system) : NULL;
    for (long i = 0; i < run->records.count; i++) {
        const kh_path_record *record = run->records.at + i;
        bool has_condition = probe && record->status == KH_PATH_SIMPLE;
        kh_json json = {.text = text};
        kh_json_open(&json, NULL, '{', false);
        kh_json_integer(&json, "format", KH_PATHS_FORMAT);
        kh_json_string(&json, "method", kh_method_name(run->method));
        kh_json_integer(&json, "attempt", record->attempt + 1);
        kh_json_integer(&json, "path", record->path);
        kh_json_string(&json, "status", STATUSES[record->status]);
        kh_json_integer(&json, "steps", record->steps);
        kh_json_integer(&json, "precision", record->bits);
        kh_json_count(&json, "winding_number", record->winding_number ? record->winding_number : -1);
        kh_json_double(&json, "valuation", record->valuation, 3);
        kh_json_double(&json, "condition",
                       has_condition ? 1 / kh_probe_quality(probe, &record->solution).inverse_condition : NAN, 3);
        kh_json_count(&json, "solution", (double)kh_shown_place(shown, reached[i]));
        kh_json_close(&json, '}');
    }
}

void kh_report_paths(kh_text *text, const kh_report *report) {
    const kh_evidence *evidence = &kh_answer_as_solved(report->answer)->evidence;
    for (const kh_method_run *run = evidence->runs; run < evidence->runs + evidence->run_count; run++)
        write_run(text, run, report->answer);
}
