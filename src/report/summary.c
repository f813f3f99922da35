/* A run at a glance. */
#include "problem/cover.h"
#include "report/report.h"

enum { MAX_LISTED = 12, MAX_LISTED_PLANES = 3 };

void kh_describe_problem(kh_text *text, const kh_problem *problem) {
    long count = problem->condition_count;
    for (long i = 0; i < problem->equation_count; i++)
        count += !problem->equations[i].is_implied;
    for (long i = 0; i < problem->condition_count; i++)
        count -= problem->conditions[i].codimension == 1;
    if (problem->cover && problem->cover->objective)
        kh_text_add(text, count ? "critical points on " : "critical points ");
    if (count || !problem->cover)
        kh_text_printf(text, "%ld %s%s ", count, problem->space->equation_word, kh_plural(count));
    problem->space->describe(text, problem);
    if (problem->prime)
        kh_text_printf(text, ", modulo %lu", problem->prime);
}

/* Only a check for curves lets the word "isolated" go, and a count by Krull's theorem is of isolated points alone. */
static void describe_counts(kh_text *text, const kh_answer *answer) {
    const kh_verdict *verdict = &answer->verdict;
    bool is_finite = verdict->finite == KH_FINITE_PROVED ||
                     (verdict->finite == KH_FINITE_CHECKED && !answer->evidence.demand.is_underdetermined);
    if (verdict->solutions)
        kh_text_printf(text, "%s%ld", verdict->has_multiplicities ? "Exactly " : "", verdict->solutions);
    else
        kh_text_add(text, "No");
    kh_text_printf(text, " %ssolution%s", is_finite ? "" : "isolated ", kh_plural(verdict->solutions));
    if (verdict->solutions && answer->problem->prime)
        kh_text_printf(text, " over the algebraic closure, %ld of them in the field",
                       answer->evidence.algebraic.field_points.count);
    else if (verdict->solutions)
        kh_text_printf(text, ", %ld of them real", verdict->real);
    if (verdict->positive > 0)
        kh_text_printf(text, " and %ld positive", verdict->positive);
    if (verdict->singular)
        kh_text_printf(text, "; %ld singular, so %ld with multiplicity", verdict->singular, verdict->with_multiplicity);
    if (answer->problem->slopes && verdict->real > 0)
        kh_text_printf(text, "; %ld stable", verdict->stable);
    if (verdict->orbits)
        kh_text_printf(text, "; in %ld orbit%s", verdict->orbits, kh_plural(verdict->orbits));
    kh_text_add(text, ". ");
}

static void describe_proof(kh_text *text, const kh_answer *answer) {
    const kh_verdict *verdict = &answer->verdict;
    const kh_proof *proof = &answer->evidence.proof;
    if (answer->problem->prime)
        kh_text_add(text, "Computed exactly");
    else if (verdict->has_multiplicities)
        kh_text_printf(text, "Proved, %swith the upper bound from %s", proof->multiple ? "multiplicities too, " : "",
                       kh_proof_bound_phrase(proof));
    else if (verdict->status == KH_NO_PROOF)
        kh_text_add(text, "Not proved");
    else
        kh_text_printf(text, "%s: at least %ld", verdict->doubts.count ? "Certain only" : "Proved", proof->lower);
    if (verdict->status == KH_LOWER_BOUND && !verdict->has_multiplicities && proof->upper >= 0)
        kh_text_printf(text, ", and at most %.0f by %s", proof->upper, kh_proof_bound_phrase(proof));
    kh_text_add(text, ".");
}

static void describe_interrupted(kh_text *text, const kh_answer *answer) {
    long found = answer->verdict.solutions;
    if (found <= 0) {
        kh_text_add(text, "Interrupted before any solution was listed. Their number is not known.");
        return;
    }
    kh_text_printf(text, "Interrupted with %ld solution%s found; there may be more. ", found, kh_plural(found));
    describe_proof(text, answer);
}

void kh_describe_verdict(kh_text *text, const kh_answer *answer) {
    const kh_verdict *verdict = &answer->verdict;
    const kh_evidence *evidence = &answer->evidence;
    kh_describe_components(text, answer);
    if (evidence->interruption && verdict->status != KH_PROVED) {
        describe_interrupted(text, answer);
        return;
    }
    if (verdict->solutions >= 0)
        describe_counts(text, answer);
    describe_proof(text, answer);
    if (verdict->open_reality)
        kh_text_add(text, " The number of real ones is not proved.");
    else if (verdict->open_signs)
        kh_text_add(text, " The number of positive ones is not proved.");
    if (!verdict->has_multiplicities && evidence->has_agreement && kh_evidence_has_count(evidence) &&
        !kh_evidence_contradicts_count(evidence))
        kh_text_add(text, " The algebraic count agrees.");
    if (verdict->miss_probability)
        kh_text_printf(
            text, " Random primes count no more; the chance that such primes all miss a solution is at most 1e%.0f.",
            ceil(log10(verdict->miss_probability)));
    if (verdict->finite == KH_FINITE_CHECKED && evidence->demand.is_underdetermined)
        kh_text_add(text, " Modulo a prime there are no others either.");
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
        kh_text_printf(text, " by %s", answer->evidence.algebraic.route);
    if (run->structure)
        kh_text_printf(text, " in %s", run->structure);
    if (run->is_cut_short)
        kh_text_add(text, ", interrupted");
    if (set->stopped_at_count)
        kh_text_add(text, ", stopped at the count");
    if (set->unfinished_paths)
        kh_text_printf(text, " with %ld unfinished", set->unfinished_paths);
    if (run->method == KH_ALGEBRAIC && answer->evidence.algebraic.degree)
        kh_text_printf(text, " in degree %ld", answer->evidence.algebraic.degree);
    kh_text_add(text, ", ");
    kh_text_double(text, run->seconds, run->seconds < 10 ? 2 : 5);
    kh_text_add(text, " s\n");
}

static void write_agreement(kh_text *text, const kh_answer *answer) {
    const kh_evidence *evidence = &answer->evidence;
    bool by_points = evidence->set.distinct > 0;
    for (long i = 0; i < evidence->run_count; i++)
        by_points &= !evidence->runs[i].set.is_counted_only;
    if (!evidence->agree && kh_evidence_is_settled(evidence)) {
        kh_text_add(text, "  The methods differ; a note says what settles it.\n");
    } else if (!evidence->agree) {
        kh_text_add(text, "  THE METHODS DISAGREE.\n");
        kh_list_solutions(text, answer->problem,
                          (kh_solutions){evidence->unmatched.at, KH_MIN(evidence->unmatched.count, MAX_LISTED)}, 0,
                          false);
    } else if (evidence->has_algebraic && !kh_evidence_has_count(evidence) && answer->system) {
        kh_text_add(text, "  The algebraic method could not afford to count the isolated solutions.\n");
    } else {
        kh_text_add(text, by_points ? "  The methods agree point by point, to " : "  The methods agree");
        if (by_points)
            kh_text_double(text, evidence->max_distance, 1);
        kh_text_add(text, ".\n");
    }
}

/* Unless asked, a long list shows its first real solutions, and the positive ones before them. */
static kh_solutions shown_solutions(kh_pool *pool, const kh_answer *answer, kh_showing show) {
    kh_solutions list = answer->evidence.set.solutions, shown = {0};
    if (show == KH_SHOW_FIRST && answer->problem->cover && answer->problem->cover->objective && answer->verdict.real)
        return (kh_solutions){list.at, KH_MIN(answer->verdict.real, MAX_LISTED)};
    if (show == KH_SHOW_ALL || (show == KH_SHOW_FIRST && list.count <= MAX_LISTED))
        return list;
    long most = show != KH_SHOW_FIRST                    ? list.count
                : kh_problem_has_values(answer->problem) ? MAX_LISTED
                                                         : MAX_LISTED_PLANES;
    for (int takes_positive = 1; takes_positive >= (show == KH_SHOW_POSITIVE); takes_positive--)
        for (long i = 0; i < list.count && shown.count < most; i++)
            if (list.at[i].is_real && kh_solution_is_positive(list.at + i, answer->problem) == takes_positive)
                KH_PUSH(pool, shown.at, shown.count, list.at[i]);
    return shown;
}

static void write_solutions(kh_text *text, const kh_answer *answer, const kh_options *options) {
    KH_SCRATCH(scratch);
    kh_solutions shown = shown_solutions(scratch, answer, options->show);
    if (shown.count)
        kh_text_add(text, "\n");
    kh_list_solutions(text, answer->problem, shown, options->digits, options->certify);
    if (shown.count < answer->verdict.solutions && options->show == KH_SHOW_FIRST)
        kh_text_add(text, "\n--show real, positive or all lists more; --json or -o FILE gives all the solutions.\n");
}

static void write_field_points(kh_text *text, const kh_answer *answer, kh_showing show) {
    kh_field_points points = answer->evidence.algebraic.field_points;
    long shown = show == KH_SHOW_FIRST ? KH_MIN(points.count, MAX_LISTED) : points.count,
         width = kh_exact_ring(answer->problem)->size;
    if (shown)
        kh_text_add(text, "\n");
    for (long i = 0; i < shown; i++)
        for (long j = 0; j < width; j++)
            kh_text_printf(text, "%s%lu%s",
                           !j                                       ? "  ("
                           : kh_problem_has_values(answer->problem) ? ", "
                                                                    : " : ",
                           points.at[i].entries[j], j == width - 1 ? ")\n" : "");
    if (shown < points.count)
        kh_text_add(text, "\n--show all, --json or -o FILE gives all the solutions.\n");
}

static void write_answer(kh_text *text, const kh_answer *answer, const kh_options *options) {
    const kh_evidence *evidence = &answer->evidence;
    for (long i = 0; i < evidence->run_count; i++)
        write_method(text, answer, evidence->runs + i);
    if (evidence->has_agreement)
        write_agreement(text, answer);
    kh_text_add(text, "\n");
    kh_describe_verdict(text, answer);
    kh_text_add(text, "\n");
    kh_list_components(text, answer);
    if (evidence->set.boundary_count)
        kh_text_printf(text, "Besides, %ld point%s of the variety that no value of the variables reaches.\n",
                       evidence->set.boundary_count, kh_plural(evidence->set.boundary_count));
    if (answer->base_locus.count)
        kh_text_printf(text, "Not counted: %ld isolated base point%s.\n", answer->base_locus.count,
                       kh_plural(answer->base_locus.count));
    for (long i = 0; i < answer->verdict.notes.count; i++)
        kh_text_printf(text, "Note: %s.\n", answer->verdict.notes.at[i]);
    if (answer->problem->prime)
        write_field_points(text, answer, options->show);
    else
        write_solutions(text, answer, options);
}

static void write_experiment(kh_text *text, const kh_report *report) {
    kh_text_printf(text, "  %9s %6s %10s %14s  proved  chance, with 95%% confidence\n", "isolated", "real", "instances",
                   "first instance");
    for (const kh_outcome *row = report->experiment.outcomes;
         row < report->experiment.outcomes + report->experiment.count; row++) {
        kh_confidence chance = kh_confidence_of(row->frequency, report->experiment.instances);
        kh_text_printf(text, "  %9ld %6ld %10ld %14ld  %-6s  ", row->solutions, row->real, row->frequency,
                       row->instance, row->is_proved ? "yes" : "no");
        kh_text_double(text, chance.low, 3);
        kh_text_add(text, " to ");
        kh_text_double(text, chance.high, 3);
        kh_text_add(text, "\n");
    }
}

void kh_report_summary(kh_text *text, const kh_report *report) {
    kh_text_printf(text, "%s: ", report->problem->name);
    kh_describe_problem(text, report->problem);
    kh_text_add(text, "\n");
    if (report->answer)
        kh_reduction_describe(text, &report->answer->reduction);
    kh_text_add(text, "\n");
    if (report->options.instances)
        write_experiment(text, report);
    else if (report->points)
        kh_summarise_points(text, report);
    else
        write_answer(text, report->answer, &report->options);
    if (report->doubts.count)
        kh_text_add(text, report->is_count_in_doubt ? "\nTHIS ANSWER IS IN DOUBT.\n"
                                                    : "\nTHIS IS NOT WHAT THE JOB ASKED FOR.\n");
}
