/* The result of a run, as docs/results.md describes it. */
#include "poly/lift.h"
#include "report/report.h"

static void write_polynomial(kh_json *json, const char *key, const fmpq_poly_t f, long length) {
    KH_SCRATCH(scratch);
    const fmpq *coefficients = kh_fractions_over(scratch, f->coeffs, f->length, f->den),
               *zero = kh_new_rationals(scratch, 1);
    kh_json_open(json, key, '[', false);
    for (long k = 0; k < length; k++)
        kh_json_rational(json, NULL, k < f->length ? coefficients + k : zero);
    kh_json_close(json, ']');
}

void kh_json_exact(kh_json *json, const kh_exact *exact) {
    if (!exact) {
        kh_json_string(json, "exact", NULL);
        return;
    }
    long degree = fmpq_poly_degree(exact->polynomial);
    kh_json_open(json, "exact", '{', true);
    kh_json_integer(json, "degree", degree);
    kh_json_string(json, "of", exact->is_of_values ? "values" : "coordinates");
    kh_json_open(json, "form", '[', false);
    for (long j = 0; j < exact->count; j++)
        kh_json_rational(json, NULL, &(fmpq){exact->form[j], 1});
    kh_json_close(json, ']');
    write_polynomial(json, "polynomial", exact->polynomial, degree + 1);
    kh_json_open(json, "numerators", '[', true);
    for (long j = 0; j < exact->count; j++)
        write_polynomial(json, NULL, exact->numerators + j, degree);
    kh_json_close(json, ']');
    kh_json_close(json, '}');
}

static void write_functional(kh_json *json, const kh_functional *functional, long width) {
    kh_json_open(json, NULL, '[', false);
    for (long t = 0; t < functional->count; t++) {
        kh_json_open(json, NULL, '{', false);
        kh_json_open(json, "order", '[', false);
        for (long j = 0; j < width; j++)
            kh_json_integer(json, NULL, functional->exponents[t * width + j]);
        kh_json_close(json, ']');
        write_polynomial(json, "weight", functional->weights + t, functional->weights[t].length);
        kh_json_close(json, '}');
    }
    kh_json_close(json, ']');
}

void kh_json_duals(kh_json *json, kh_duals duals) {
    kh_json_open(json, "multiple", '[', true);
    for (const kh_dual *dual = duals.at; dual < duals.at + duals.count; dual++) {
        kh_json_open(json, NULL, '{', true);
        kh_json_integer(json, "multiplicity", dual->multiplicity);
        kh_json_exact(json, dual->points);
        kh_json_open(json, "functionals", '[', true);
        for (long k = 0; k < dual->multiplicity; k++)
            write_functional(json, dual->functionals + k, dual->points->count);
        kh_json_close(json, ']');
        kh_json_close(json, '}');
    }
    kh_json_close(json, ']');
}

void kh_json_proof(kh_json *json, const kh_proof *proof) {
    kh_json_string(json, "status", kh_proof_status_name(kh_proof_status_of(proof)));
    kh_json_integer(json, "lower", proof->lower);
    kh_json_count(json, "upper", proof->upper);
    kh_json_integer(json, "real", proof->real);
    kh_json_integer(json, "nonreal", proof->nonreal);
    kh_json_string(json, "upper_from", proof->upper >= 0 ? kh_bound_name(proof->source) : NULL);
}

static void write_method(kh_json *json, const kh_answer *answer, const kh_method_run *run) {
    kh_json_open(json, kh_method_name(run->method), '{', false);
    if (run->skipped) {
        kh_json_string(json, "skipped", run->skipped);
        kh_json_close(json, '}');
        return;
    }
    kh_json_count(json, "solutions", (double)run->set.distinct);
    kh_json_count(json, "with_multiplicity", (double)run->set.with_multiplicity);
    if (run->method == KH_ALGEBRAIC) {
        kh_json_count(json, "degree",
                      answer->evidence.algebraic.degree ? (double)answer->evidence.algebraic.degree : -1);
        kh_json_string(json, "route", answer->evidence.algebraic.route);
    } else {
        kh_json_integer(json, "paths", run->set.paths);
        if (run->structure)
            kh_json_string(json, "structure", run->structure);
        kh_json_integer(json, "failed_paths", run->set.failed_paths);
        kh_json_boolean(json, "stopped_at_count", run->set.stopped_at_count);
        kh_json_integer(json, "unfinished_paths", run->set.unfinished_paths);
        kh_json_integer(json, "attempts", run->attempts);
    }
    kh_json_double(json, "seconds", run->seconds, 3);
    kh_json_close(json, '}');
}

static void write_counts(kh_json *json, const kh_answer *answer) {
    const kh_verdict *verdict = &answer->verdict;
    kh_json_open(json, "counts", '{', false);
    kh_json_count(json, "solutions", (double)verdict->solutions);
    kh_json_count(json, "real", (double)verdict->real);
    kh_json_count(json, "positive", kh_problem_has_values(answer->problem) ? (double)verdict->positive : -1);
    kh_json_count(json, "singular", (double)verdict->singular);
    kh_json_count(json, "with_multiplicity", (double)verdict->with_multiplicity);
    kh_json_integer(json, "boundary", answer->evidence.set.boundary_count);
    if (answer->problem->slopes)
        kh_json_integer(json, "stable", verdict->stable);
    if (answer->problem->symmetries)
        kh_json_integer(json, "orbits", verdict->orbits);
    kh_json_close(json, '}');
    kh_json_boolean(json, "positive_dimensional", verdict->finite == KH_NOT_FINITE);
}

static void write_certificate(kh_json *json, const kh_answer *answer) {
    kh_json_open(json, "certificate", '{', false);
    kh_json_proof(json, &answer->evidence.proof);
    kh_json_boolean(json, "multiplicities", answer->verdict.has_multiplicities);
    kh_json_string(json, "finite", kh_finiteness_name(answer->verdict.finite));
    kh_json_double(json, "miss_probability", answer->verdict.miss_probability ? answer->verdict.miss_probability : NAN,
                   17);
    kh_json_close(json, '}');
}

static void write_folds(kh_json *json, const kh_report *report) {
    const kh_folds *folds = &report->folds;
    if (folds->state == KH_FOLDS_INFINITE)
        kh_json_string(json, "folds", NULL);
    if (folds->state != KH_FOLDS_LISTED)
        return;
    kh_json_open(json, "folds", '[', true);
    for (const kh_fold *fold = folds->at; fold < folds->at + folds->count; fold++) {
        kh_json_open(json, NULL, '{', false);
        kh_json_double(json, "parameter", fold->parameter, 17);
        kh_json_open(json, "values", '[', false);
        for (long j = 0; j < report->problem->variables->size; j++)
            kh_json_complex(json, fold->values[j], 17);
        kh_json_close(json, ']');
        kh_json_close(json, '}');
    }
    kh_json_close(json, ']');
}

void kh_report_last_line(kh_text *text, const kh_report *report, kh_withdrawals withdrawn) {
    kh_json json = {.text = text, .is_one_line = true};
    kh_json_open(&json, NULL, '{', false);
    kh_json_integer(&json, "format", KH_RESULT_FORMAT);
    if (report->answer) {
        write_counts(&json, report->answer);
        write_certificate(&json, report->answer);
    } else {
        kh_json_integer(&json, report->points ? "points" : "instances",
                        report->points ? report->points->count : report->experiment.instances);
        write_folds(&json, report);
    }
    kh_json_strings(&json, "doubts", report->doubts.at, report->doubts.count, false);
    kh_json_open(&json, "withdrawn", '[', false);
    for (long i = 0; i < withdrawn.count; i++)
        kh_json_integer(&json, NULL, withdrawn.at[i] + 1);
    kh_json_close(&json, ']');
    kh_json_close(&json, '}');
}

static void write_parameters(kh_json *json, kh_parameters parameters) {
    kh_json_open(json, "parameters", '{', false);
    for (long i = 0; i < parameters.names.count; i++) {
        kh_text_add(kh_json_member(json, parameters.names.at[i]), "\"");
        kh_number_print(json->text, parameters.values + i);
        kh_text_add(json->text, "\"");
    }
    kh_json_close(json, '}');
}

void kh_json_answer(kh_json *json, const kh_answer *answer, kh_parameters parameters, const kh_options *options,
                    const kh_spool *listed) {
    const kh_problem *problem = answer->problem;
    if (parameters.names.count)
        write_parameters(json, parameters);
    write_counts(json, answer);
    kh_json_components(json, answer);
    kh_json_open(json, "methods", '{', true);
    for (long i = 0; i < answer->evidence.run_count; i++)
        write_method(json, answer, answer->evidence.runs + i);
    kh_json_close(json, '}');
    if (answer->evidence.has_agreement) {
        kh_json_open(json, "agreement", '{', false);
        kh_json_boolean(json, "agree", answer->evidence.agree);
        kh_json_double(json, "max_distance", answer->evidence.max_distance, 2);
        kh_json_points(json, "unmatched", problem, answer->evidence.unmatched, false);
        kh_json_close(json, '}');
    }
    write_certificate(json, answer);
    if (answer->verdict.notes.count)
        kh_json_strings(json, "notes", answer->verdict.notes.at, answer->verdict.notes.count, true);
    if (options->is_rational || problem->prime)
        kh_json_exact(json, answer->evidence.algebraic.exact);
    kh_json_points(json, "boundary", problem, answer->evidence.set.boundary, true);
    kh_json_points(json, "base_locus", problem, answer->base_locus, false);
    kh_json_points(json, "near_solutions", problem, answer->near_solutions, false);
    kh_json_open(json, "solutions", '[', true);
    if (listed)
        kh_json_spooled(json, listed);
    else if (problem->prime)
        kh_json_field_points(json, answer);
    else
        kh_json_solutions(json, answer->evidence.set.solutions, answer->system, options);
    kh_json_close(json, ']');
}

static void write_experiment(kh_json *json, const kh_report *report) {
    kh_json_integer(json, "instances", report->experiment.instances);
    kh_json_open(json, "table", '[', true);
    for (const kh_outcome *row = report->experiment.outcomes;
         row < report->experiment.outcomes + report->experiment.count; row++) {
        kh_json_open(json, NULL, '{', false);
        kh_json_integer(json, "solutions", row->solutions);
        kh_json_integer(json, "real", row->real);
        kh_json_boolean(json, "proved", row->is_proved);
        kh_json_integer(json, "frequency", row->frequency);
        kh_json_integer(json, "instance", row->instance);
        kh_confidence chance = kh_confidence_of(row->frequency, report->experiment.instances);
        kh_json_open(json, "interval", '[', false);
        kh_json_double(json, NULL, chance.low, 6);
        kh_json_double(json, NULL, chance.high, 6);
        kh_json_close(json, ']');
        kh_json_close(json, '}');
    }
    kh_json_close(json, ']');
}

void kh_report_json(kh_text *text, const kh_report *report) {
    const kh_problem *problem = report->problem;
    kh_json json = {.text = text};
    kh_json_open(&json, NULL, '{', true);
    kh_json_integer(&json, "format", KH_RESULT_FORMAT);
    kh_json_string(&json, "name", problem->name);
    kh_json_strings(&json, "variables", problem->variables->names,
                    kh_problem_has_values(problem) ? problem->variables->size : 0, false);
    if (!kh_problem_has_values(problem))
        kh_json_strings(&json, "coordinates", problem->coordinates->names, problem->coordinates->size, false);
    if (report->doubts.count)
        kh_json_strings(&json, "doubts", report->doubts.at, report->doubts.count, true);
    if (report->interruption)
        kh_json_string(&json, "interrupted", report->interruption == KH_OUT_OF_TIME ? "time-limit" : "cancelled");
    kh_json_open(&json, "phases", '{', false);
    for (long i = 0; i < report->phases->count; i++)
        kh_json_double(&json, report->phases->stages[i], report->phases->seconds[i], 3);
    kh_json_close(&json, '}');
    if (report->effort.steps > 0) {
        kh_json_open(&json, "tracker", '{', false);
        kh_json_string(&json, "kernel", kh_simd_name(report->simd));
        kh_json_count(&json, "steps", report->effort.steps);
        kh_json_double(&json, "flops", report->effort.flops, 4);
        kh_json_double(&json, "seconds", report->effort.seconds, 3);
        kh_json_close(&json, '}');
    }
    if (report->answer) {
        kh_json_answer(&json, report->answer, report->parameters, &report->options, report->shares[KH_AS_JSON]);
    } else if (report->points) {
        write_folds(&json, report);
        kh_json_open(&json, "sweep", '[', true);
        kh_json_spooled(&json, report->points->spools[KH_AS_JSON]);
        kh_json_close(&json, ']');
    } else {
        write_experiment(&json, report);
    }
    kh_json_close(&json, '}');
}
