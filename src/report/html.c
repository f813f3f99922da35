/* One page that needs no network: page.html, with the result and some drawings' data as JSON inside it. */
#include "report/report.h"

/* The build turns page.html into this array. */
static const char PAGE[] = {
#include "page.inc"
};

enum { DRAWN_DIGITS = 5 };

static void write_paths(kh_json *json, const kh_answer *answer) {
    long width = kh_problem_width(answer->problem);
    const kh_solution_set *set = &answer->evidence.set;
    for (long i = 0; i < answer->evidence.run_count && !set->trace; i++)
        set = &answer->evidence.runs[i].set;
    for (long path = 0; path < set->traced_paths; path++) {
        kh_json_open(json, NULL, '[', false);
        for (long i = 0; i < KH_TRACE_SAMPLES * width; i++)
            kh_json_complex(json, set->trace[path * KH_TRACE_SAMPLES * width + i], DRAWN_DIGITS);
        kh_json_close(json, ']');
    }
}

static void write_body(kh_json *json, const kh_body *body, long n) {
    kh_json_open(json, NULL, '{', false);
    kh_json_string(json, "label", body->label);
    kh_json_integer(json, "denominator", body->denominator);
    kh_json_open(json, "points", '[', false);
    for (long i = 0; i < body->points.count; i++) {
        kh_json_open(json, NULL, '[', false);
        for (long j = 0; j < n; j++)
            kh_json_integer(json, NULL, body->points.points[i * n + j]);
        kh_json_close(json, ']');
    }
    kh_json_close(json, ']');
    kh_json_close(json, '}');
}

static void write_extras(kh_text *text, const kh_report *report) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = report->problem;
    bool is_single = report->answer != NULL;
    kh_text *description = kh_text_new(scratch), *verdict = kh_text_new(scratch);
    kh_describe_problem(description, problem);
    if (is_single)
        kh_describe_verdict(verdict, report->answer);
    kh_json json = {.text = text};
    kh_json_open(&json, NULL, '{', true);
    kh_json_string(&json, "problem", description->data);
    kh_json_string(&json, "verdict", verdict->data);
    kh_names axes = report->points ? report->points->axes : (kh_names){0};
    kh_json_strings(&json, "swept", axes.at, axes.count, false);
    kh_json_strings(&json, "entries", report->entry_names, kh_problem_width(problem), false);
    kh_json_open(&json, "paths", '[', true);
    if (is_single)
        write_paths(&json, report->answer);
    kh_json_close(&json, ']');
    kh_json_open(&json, "curves", '[', true);
    for (long i = 0; is_single && i < report->answer->components.count; i++) {
        const kh_component *curve = report->answer->components.at + i;
        kh_json_open(&json, NULL, '[', false);
        for (long e = 0; e < curve->real_count * kh_problem_width(problem); e++)
            kh_json_double(&json, NULL, creal(curve->real_points[e]), DRAWN_DIGITS);
        kh_json_close(&json, ']');
    }
    kh_json_close(&json, ']');
    kh_json_open(&json, "bodies", '[', true);
    for (long i = 0; i < report->body_count; i++)
        write_body(&json, report->bodies + i, problem->variables->size);
    kh_json_close(&json, ']');
    kh_json_close(&json, '}');
}

/* JSON strings have their < escaped, so no text of the job can end the script element. */
void kh_report_html(kh_text *text, const kh_report *report) {
    const char *result = strstr(PAGE, "@RESULT@"), *extras = strstr(PAGE, "@EXTRAS@");
    size_t marker = strlen("@RESULT@");
    kh_text_append(text, PAGE, result - PAGE);
    kh_report_json(text, report);
    kh_text_append(text, result + marker, extras - result - (long)marker);
    write_extras(text, report);
    kh_text_add(text, extras + marker);
}
