/* A run at a glance. */
#include "report/report.h"

enum { MAX_LISTED = 12, MAX_SWEEP_ROWS = 40, SHOWN_DIGITS = 6 };

void kh_describe_problem(kh_text *text, const kh_problem *problem) {
    long count = problem->condition_count, n = problem->variables->size;
    for (long i = 0; i < problem->equation_count; i++)
        count += !problem->equations[i].is_implied;
    for (long i = 0; i < problem->condition_count; i++)
        count -= problem->conditions[i].codimension == 1;
    kh_text_printf(text, "%ld %s%s ", count, problem->kind == KH_GRASSMANNIAN ? "condition" : "equation",
                   kh_plural(count));
    if (problem->kind == KH_GRASSMANNIAN)
        kh_text_printf(text, "on Gr(%ld,%ld)", problem->k, problem->m);
    else if (problem->kind == KH_EMBEDDED)
        kh_text_printf(text, "on a variety in P^%ld", n - 1);
    else if (n > 8)
        kh_text_printf(text, "in %ld variables", n);
    for (long j = 0; kh_problem_has_values(problem) && n <= 8 && j < n; j++)
        kh_text_printf(text, "%s%s", j ? ", " : "in ", problem->variables->names[j]);
    for (long b = 0; problem->kind == KH_BASIS && b < problem->block_count; b++)
        kh_text_printf(text, "%sP^%ld", b ? " x " : ", on a variety in ", problem->blocks[b].count - 1);
    if (problem->prime)
        kh_text_printf(text, ", modulo %lu", problem->prime);
}

static long positive_count(const kh_answer *answer) {
    long count = 0;
    for (long i = 0; i < answer->set.solutions.count; i++)
        count += kh_solution_is_positive(answer->set.solutions.at + i, answer->problem);
    return count;
}

static void describe_counts(kh_text *text, const kh_answer *answer) {
    const kh_solution_set *set = &answer->set;
    long singular = kh_answer_singular_count(answer), positive = positive_count(answer);
    bool is_proved = kh_proof_status_of(&answer->proof) == KH_PROVED;
    if (set->distinct)
        kh_text_printf(text, "%s%ld", is_proved ? "Exactly " : "", set->distinct);
    else
        kh_text_add(text, "No");
    kh_text_printf(text, " %ssolution%s", set->is_positive_dimensional ? "isolated " : "", kh_plural(set->distinct));
    if (set->distinct && answer->problem->prime)
        kh_text_printf(text, " over the algebraic closure, %ld of them in the field",
                       answer->algebraic.field_points.count);
    else if (set->distinct)
        kh_text_printf(text, ", %ld of them real", kh_answer_real_count(answer));
    if (positive)
        kh_text_printf(text, " and %ld positive", positive);
    if (singular)
        kh_text_printf(text, "; %ld singular, so %ld with multiplicity", singular, set->with_multiplicity);
    kh_text_add(text, ". ");
}

void kh_describe_verdict(kh_text *text, const kh_answer *answer) {
    const kh_proof *proof = &answer->proof;
    kh_proof_status status = kh_proof_status_of(proof);
    if (answer->set.is_positive_dimensional)
        kh_text_add(text, "A curve or more of solutions. ");
    if (kh_answer_has_count(answer))
        describe_counts(text, answer);
    if (status == KH_PROVED)
        kh_text_printf(text, "Proved, with the upper bound from %s.", kh_bound_phrase(proof->source));
    else if (answer->problem->prime)
        kh_text_add(text, "Computed exactly.");
    else if (status == KH_NO_PROOF)
        kh_text_add(text, "Not proved.");
    else
        kh_text_printf(text, "Proved: at least %ld", proof->lower);
    if (status == KH_PROVED && proof->real + proof->nonreal < proof->lower)
        kh_text_add(text, " The number of real ones is not proved.");
    if (status == KH_LOWER_BOUND && proof->upper >= 0)
        kh_text_printf(text, ", and at most %.0f by %s", proof->upper, kh_bound_phrase(proof->source));
    if (status == KH_LOWER_BOUND)
        kh_text_add(text, ".");
    if (status != KH_PROVED && answer->has_agreement && answer->agree && kh_answer_has_algebraic_count(answer))
        kh_text_add(text, " The algebraic count agrees.");
}

static void write_complex(kh_text *text, kh_complex z) {
    if (creal(z) != 0 || cimag(z) == 0)
        kh_text_double(text, creal(z), SHOWN_DIGITS);
    if (cimag(z) == 0)
        return;
    kh_text_add(text, creal(z) == 0 ? (cimag(z) < 0 ? "-" : "") : cimag(z) < 0 ? " - " : " + ");
    kh_text_double(text, fabs(cimag(z)), SHOWN_DIGITS);
    kh_text_add(text, "i");
}

static void write_entry(kh_text *text, const kh_solution *solution, long j, long digits) {
    if (!digits || !solution->precise) {
        write_complex(text, solution->point[j]);
        return;
    }
    kh_text_decimal(text, acb_realref(solution->precise + j), digits);
    if (cimag(solution->point[j]) == 0)
        return;
    kh_text_add(text, cimag(solution->point[j]) > 0 ? " +" : " ");
    kh_text_decimal(text, acb_imagref(solution->precise + j), digits);
    kh_text_add(text, "i");
}

static void write_solution(kh_text *text, const kh_problem *problem, const kh_solution *solution, long digits) {
    long columns = problem->kind == KH_GRASSMANNIAN ? problem->m : problem->variables->size;
    kh_text_printf(text, "  %-9s",
                   kh_solution_is_positive(solution, problem) ? "positive"
                   : solution->is_real                        ? "real"
                                                              : "");
    for (long j = 0; j < kh_problem_width(problem); j++) {
        kh_text_add(text, !j ? "(" : j % columns ? (problem->kind == KH_EMBEDDED ? " : " : ", ") : ")\n           (");
        write_entry(text, solution, j, digits);
    }
    kh_text_add(text, ")");
    if (solution->multiplicity > 1)
        kh_text_printf(text, "  multiplicity %ld", solution->multiplicity);
    kh_text_add(text, "\n");
}

static void write_method(kh_text *text, const kh_answer *answer, const kh_method_run *run) {
    const kh_solution_set *set = &run->set;
    kh_text_printf(text, "  %-16s", kh_method_name(run->method));
    if (run->skipped) {
        kh_text_printf(text, "skipped: %s\n", run->skipped);
        return;
    }
    if (set->with_multiplicity < 0)
        kh_text_add(text, "infinitely many solutions");
    else if (set->distinct < 0)
        kh_text_printf(text, "%ld solutions with multiplicity", set->with_multiplicity);
    else
        kh_text_printf(text, "%ld %ssolution%s", set->distinct, set->is_positive_dimensional ? "isolated " : "",
                       kh_plural(set->distinct));
    if (run->method != KH_ALGEBRAIC)
        kh_text_printf(text, " from %ld path%s", set->paths, kh_plural(set->paths));
    else
        kh_text_printf(text, " by %s", answer->algebraic.route);
    if (run->method == KH_ALGEBRAIC && answer->algebraic.degree)
        kh_text_printf(text, " in degree %ld", answer->algebraic.degree);
    kh_text_add(text, ", ");
    kh_text_double(text, run->seconds, run->seconds < 10 ? 2 : 5);
    kh_text_add(text, " s\n");
}

static void write_agreement(kh_text *text, const kh_answer *answer) {
    bool by_points = answer->set.distinct > 0;
    for (long i = 0; i < answer->run_count; i++)
        by_points &= !answer->runs[i].set.is_counted_only;
    if (answer->agree && answer->has_algebraic && !kh_answer_has_algebraic_count(answer) && answer->system) {
        kh_text_add(text, "  The algebraic method could not afford to count the isolated solutions.\n");
        return;
    }
    kh_text_add(text, !answer->agree ? "  THE METHODS DISAGREE"
                      : by_points    ? "  The methods agree point by point, to "
                                     : "  The methods agree");
    if (answer->agree && by_points)
        kh_text_double(text, answer->max_distance, 1);
    kh_text_add(text, ".\n");
    for (long i = 0; i < KH_MIN(answer->unmatched.count, MAX_LISTED); i++)
        write_solution(text, answer->problem, answer->unmatched.at + i, 0);
}

static void write_answer(kh_text *text, const kh_answer *answer, long digits) {
    const kh_problem *problem = answer->problem;
    kh_solutions list = answer->set.solutions;
    for (long i = 0; i < answer->run_count; i++)
        write_method(text, answer, answer->runs + i);
    if (answer->has_agreement)
        write_agreement(text, answer);
    kh_text_add(text, "\n");
    kh_describe_verdict(text, answer);
    kh_text_add(text, "\n");
    if (answer->set.boundary_count)
        kh_text_printf(text, "Besides, %ld point%s of the variety that no value of the variables reaches.\n",
                       answer->set.boundary_count, kh_plural(answer->set.boundary_count));
    if (answer->base_locus.count)
        kh_text_printf(text, "Not counted: %ld isolated base point%s.\n", answer->base_locus.count,
                       kh_plural(answer->base_locus.count));
    for (long i = 0; i < answer->notes.count; i++)
        kh_text_printf(text, "Note: %s.\n", answer->notes.at[i]);
    long shown = list.count, in_field = answer->algebraic.field_points.count;
    if (shown > MAX_LISTED)
        shown = kh_answer_real_count(answer) <= MAX_LISTED && kh_problem_has_values(problem)
                    ? kh_answer_real_count(answer)
                    : 0;
    if (shown || in_field)
        kh_text_add(text, "\n");
    for (long i = 0; i < shown; i++)
        write_solution(text, problem, list.at + i, digits);
    for (long i = 0; i < KH_MIN(in_field, MAX_LISTED); i++)
        for (long j = 0, count = kh_exact_ring(problem)->size; j < count; j++)
            kh_text_printf(text, "%s%lu%s",
                           !j                               ? "  ("
                           : kh_problem_has_values(problem) ? ", "
                                                            : " : ",
                           answer->algebraic.field_points.at[i].entries[j], j == count - 1 ? ")\n" : "");
    if (shown < list.count || in_field > MAX_LISTED)
        kh_text_add(text, "\n--json or -o FILE gives all the solutions.\n");
}

static bool look_alike(const kh_answer *a, const kh_answer *b) {
    return a->set.distinct == b->set.distinct && kh_answer_real_count(a) == kh_answer_real_count(b) &&
           positive_count(a) == positive_count(b) && kh_proof_status_of(&a->proof) == kh_proof_status_of(&b->proof) &&
           a->set.is_positive_dimensional == b->set.is_positive_dimensional;
}

/* A long sweep gets one row for each stretch with the same counts. */
static void write_sweep(kh_text *text, const kh_report *report) {
    KH_SCRATCH(scratch);
    kh_text_printf(text, "  %-28s %9s %6s %8s  proof\n", report->parameters.names.at[report->swept], "solutions",
                   "real", "positive");
    for (long first = 0, last; first < report->answer_count; first = last + 1) {
        const kh_answer *answer = report->answers + first;
        for (last = first; report->answer_count > MAX_SWEEP_ROWS && last + 1 < report->answer_count &&
                           look_alike(answer, report->answers + last + 1);)
            last++;
        kh_text *values = kh_text_new(scratch);
        write_complex(values, kh_number_to_complex(report->sweep + first));
        if (last > first)
            kh_text_add(values, " to ");
        if (last > first)
            write_complex(values, kh_number_to_complex(report->sweep + last));
        kh_text_printf(text, "  %-28s %9s %6ld %8ld  %s%s\n", values->data,
                       kh_answer_has_count(answer) ? kh_format(scratch, "%ld", answer->set.distinct) : "-",
                       kh_answer_real_count(answer), positive_count(answer),
                       kh_proof_status_name(kh_proof_status_of(&answer->proof)),
                       answer->set.is_positive_dimensional ? "; also a curve or more" : "");
    }
}

static void write_experiment(kh_text *text, const kh_report *report) {
    kh_text_printf(text, "  %9s %6s %10s %14s  proved\n", "solutions", "real", "instances", "first instance");
    for (const kh_outcome *row = report->experiment.outcomes;
         row < report->experiment.outcomes + report->experiment.count; row++)
        kh_text_printf(text, "  %9ld %6ld %10ld %14ld  %s\n", row->solutions, row->real, row->frequency, row->instance,
                       row->is_proved ? "yes" : "no");
}

void kh_report_summary(kh_text *text, const kh_report *report) {
    kh_text_printf(text, "%s: ", report->problem->name);
    kh_describe_problem(text, report->problem);
    kh_text_add(text, "\n\n");
    if (report->options.instances)
        write_experiment(text, report);
    else if (report->swept >= 0)
        write_sweep(text, report);
    else
        write_answer(text, report->answers, report->options.digits);
    if (report->doubts.count)
        kh_text_add(text, "\nTHIS ANSWER IS IN DOUBT.\n");
}
