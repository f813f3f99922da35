/* Solutions for other programs: CSV, and PHCpack's solution list. */
#include "report/report.h"
#include "solutions/refine.h"

#include <float.h>

enum { DOUBLE_DIGITS = 17 };

static void write_part(kh_text *text, const kh_solution *solution, long j, bool is_imaginary, long digits) {
    if (digits)
        kh_text_decimal(text, is_imaginary ? acb_imagref(solution->precise + j) : acb_realref(solution->precise + j),
                        digits);
    else
        kh_text_double(text, is_imaginary ? cimag(solution->point[j]) : creal(solution->point[j]), DOUBLE_DIGITS);
}

/* Only jobs with `stability` or `symmetries` have these columns, so that the tables of others keep their shape. */
static void write_traits(kh_text *text, const kh_solution *solution, const kh_problem *problem) {
    kh_traits traits = solution->traits ? *solution->traits : (kh_traits){0};
    if (problem->slopes)
        kh_text_printf(text, ",%s,%.0ld", (const char *[]){"", "true", "false"}[traits.stability], traits.branch);
    if (problem->symmetries)
        kh_text_printf(text, ",%ld", traits.orbit);
    kh_text_add(text, "\n");
}

void kh_csv_rows(kh_text *text, const char *prefix, const kh_answer *answer, const kh_options *options) {
    KH_SCRATCH(scratch);
    for (long i = 0; i < answer->evidence.algebraic.field_points.count; i++) {
        kh_text_add(text, prefix);
        for (long j = 0; j < kh_exact_ring(answer->problem)->size; j++)
            kh_text_printf(text, "%lu,", answer->evidence.algebraic.field_points.at[i].entries[j]);
        kh_text_printf(text, "%ld\n", answer->evidence.algebraic.field_points.at[i].multiplicity);
    }
    const long *digits =
        kh_precise_digits(scratch, answer->evidence.set.solutions, kh_problem_width(answer->problem), options->digits);
    for (long i = 0; i < answer->evidence.set.solutions.count; i++) {
        const kh_solution *solution = answer->evidence.set.solutions.at + i;
        kh_text_add(text, prefix);
        for (long j = 0; j < 2 * kh_problem_width(answer->problem); j++) {
            write_part(text, solution, j / 2, j % 2, digits[i]);
            kh_text_add(text, ",");
        }
        kh_text_printf(text, "%ld,%s,%s", solution->multiplicity, solution->is_real ? "true" : "false",
                       answer->evidence.proof.is_wanted && solution->standing == KH_CERTIFIED ? "true" : "false");
        write_traits(text, solution, answer->problem);
    }
}

void kh_report_csv(kh_text *text, const kh_report *report) {
    const kh_problem *problem = report->problem;
    if (report->options.instances) {
        kh_text_add(text, "solutions,real,proved,frequency,instance\n");
        for (const kh_outcome *row = report->experiment.outcomes;
             row < report->experiment.outcomes + report->experiment.count; row++)
            kh_text_printf(text, "%ld,%ld,%s,%ld,%ld\n", row->solutions, row->real, row->is_proved ? "true" : "false",
                           row->frequency, row->instance);
        return;
    }
    for (long a = 0; report->points && a < report->points->axes.count; a++)
        kh_text_printf(text, "%s,", report->points->axes.at[a]);
    for (long j = 0; problem->prime && j < kh_exact_ring(problem)->size; j++)
        kh_text_printf(text, "%s,", kh_exact_ring(problem)->names[j]);
    for (long j = 0; !problem->prime && j < 2 * kh_problem_width(problem); j++)
        kh_text_printf(text, "%s_%s,", report->entry_names[j / 2], j % 2 ? "im" : "re");
    kh_text_printf(text, "multiplicity%s%s%s\n", problem->prime ? "" : ",real,certified",
                   problem->slopes ? ",stable,branch" : "", problem->symmetries ? ",orbit" : "");
    if (report->points || report->shares[KH_AS_CSV])
        kh_spool_copy(text, (report->points ? report->points->spools : report->shares)[KH_AS_CSV]);
    else
        kh_csv_rows(text, "", report->answer, &report->options);
}

/* PHCpack wants a digit, a point and a capital E. */
static void write_scientific(kh_text *text, double value) {
    KH_SCRATCH(scratch);
    const char *printed = kh_format(scratch, "% .14E", isfinite(value) ? value : DBL_MAX);
    kh_text_printf(text, " %.2s.%s", printed, printed + 2 + strcspn(printed + 2, "0123456789"));
}

/* The error is the radius of the solution's box. */
void kh_report_phcpack(kh_text *text, const kh_report *report) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = report->problem;
    kh_solutions list = report->answer->evidence.set.solutions;
    long width = kh_problem_width(problem);
    KH_SCRATCH(room);
    const kh_answer *solved = kh_answer_as_solved(report->answer);
    long *origins = KH_NEW(room, long, list.count);
    for (long i = 0; i < solved->evidence.set.solutions.count; i++)
        if (kh_shown_place(report->answer, i) >= 0)
            origins[kh_shown_place(report->answer, i)] = i;
    kh_probe *probe = list.count ? kh_probe_new(room, solved->system) : NULL;
    kh_text_printf(
        text, "THE SOLUTIONS :\n%ld %ld\n===========================================================================\n",
        list.count, width);
    for (long i = 0; i < list.count; i++) {
        double error = 0;
        kh_text_printf(
            text, "solution %ld :\nt :  1.00000000000000E+00   0.00000000000000E+00\nm : %ld\nthe solution for t :\n",
            i + 1, list.at[i].multiplicity);
        for (long j = 0; j < width; j++) {
            kh_text_printf(text, " %s :", problem->space->entry_name(scratch, problem, j));
            write_scientific(text, creal(list.at[i].point[j]));
            kh_text_add(text, " ");
            write_scientific(text, cimag(list.at[i].point[j]));
            kh_text_add(text, "\n");
            error = fmax(error, list.at[i].radii[j]);
        }
        kh_text_add(text, "== err :");
        write_scientific(text, error);
        kh_quality quality = kh_probe_quality(probe, solved->evidence.set.solutions.at + origins[i]);
        kh_text_add(text, " = rco :");
        write_scientific(text, quality.inverse_condition);
        kh_text_add(text, " = res :");
        write_scientific(text, quality.residual);
        kh_text_add(text, " ==\n");
        kh_pool_clear(scratch);
    }
}
