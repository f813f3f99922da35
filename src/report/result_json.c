/* The result of a run, as docs/results.md describes it. */
#include "interval/ball.h"
#include "poly/matrix.h"
#include "problem/square.h"
#include "report/report.h"

enum { DOUBLE_DIGITS = 17 };

void kh_text_decimal(kh_text *text, const arb_t value, long digits) {
    arb_t midpoint;
    arb_init(midpoint);
    arb_get_mid_arb(midpoint, value);
    char *printed = arb_get_str(midpoint, digits, ARB_STR_NO_RADIUS);
    kh_text_add(text, printed);
    flint_free(printed);
    arb_clear(midpoint);
}

const kh_ring *kh_exact_ring(const kh_problem *problem) {
    return kh_problem_has_values(problem) ? problem->variables : problem->coordinates;
}

bool kh_solution_is_positive(const kh_solution *solution, const kh_problem *problem) {
    bool is_positive = solution->is_real && kh_problem_has_values(problem);
    for (long j = 0; is_positive && j < problem->variables->size; j++)
        is_positive = creal(solution->point[j]) > 0;
    return is_positive;
}

/* Numbers in one list, or in rows. They come from `precise` as decimal strings if that is not null. */
typedef struct {
    const kh_complex *plain;
    acb_srcptr precise;
    long digits;
} numbers;

static void write_list(kh_json *json, const char *key, numbers list, long first, long count) {
    kh_json_open(json, key, '[', false);
    for (long j = first; j < first + count; j++) {
        if (!list.precise) {
            kh_json_complex(json, list.plain[j], DOUBLE_DIGITS);
            continue;
        }
        kh_text_add(kh_json_member(json, NULL), "[\"");
        kh_text_decimal(json->text, acb_realref(list.precise + j), list.digits);
        kh_text_add(json->text, "\", \"");
        kh_text_decimal(json->text, acb_imagref(list.precise + j), list.digits);
        kh_text_add(json->text, "\"]");
    }
    kh_json_close(json, ']');
}

static void write_coordinates(kh_json *json, const kh_problem *problem, numbers list) {
    if (problem->block_count > 1)
        kh_json_open(json, "coordinates", '[', false);
    for (long b = 0; b < problem->block_count; b++)
        write_list(json, problem->block_count > 1 ? NULL : "coordinates", list, problem->blocks[b].first,
                   problem->blocks[b].count);
    if (problem->block_count > 1)
        kh_json_close(json, ']');
}

static void write_point(kh_json *json, const kh_problem *problem, numbers list) {
    if (problem->kind != KH_GRASSMANNIAN) {
        write_list(json, problem->kind == KH_EMBEDDED ? "coordinates" : "values", list, 0, problem->variables->size);
        return;
    }
    kh_json_open(json, "plane", '[', false);
    for (long row = 0; row < problem->k; row++)
        write_list(json, NULL, list, row * problem->m, problem->m);
    kh_json_close(json, ']');
}

/* The job's entries are the basis over the block's denominator. */
static void write_basis_values(kh_json *json, kh_probe *probe, const kh_solution *solution) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = probe->system->problem;
    kh_complex *values = KH_NEW(scratch, kh_complex, problem->basis.count);
    kh_probe_check(probe, solution, KH_COORDINATES);
    for (const kh_block *block = problem->blocks; block < problem->blocks + problem->block_count; block++) {
        kh_complex denominator = block->denominator ? kh_poly_value(NULL, block->denominator, solution->point) : 1;
        for (long j = block->first; j < block->first + block->count; j++)
            values[j] = kh_probe_output(probe, KH_COORDINATES, j).centre / denominator;
    }
    write_coordinates(json, problem, (numbers){.plain = values});
}

static void write_solutions(kh_json *json, const kh_answer *answer, long digits) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = answer->problem;
    kh_probe *probe = problem->kind == KH_BASIS && answer->system ? kh_probe_new(scratch, answer->system) : NULL;
    for (long i = 0; i < answer->set.solutions.count; i++) {
        const kh_solution *solution = answer->set.solutions.at + i;
        kh_json_open(json, NULL, '{', false);
        write_point(json, problem, (numbers){.plain = solution->point});
        if (probe)
            write_basis_values(json, probe, solution);
        kh_json_integer(json, "multiplicity", solution->multiplicity);
        kh_json_boolean(json, "real", solution->is_real);
        if (kh_problem_has_values(problem))
            kh_json_boolean(json, "positive", kh_solution_is_positive(solution, problem));
        kh_json_boolean(json, "certified", answer->proof.is_wanted && solution->standing == KH_CERTIFIED);
        if (digits && solution->precise) {
            kh_json_open(json, "precise", '{', false);
            write_point(json, problem, (numbers){NULL, solution->precise, digits});
            kh_json_close(json, '}');
        }
        kh_json_close(json, '}');
    }
}

static void write_residues(kh_json *json, const char *key, const ulong *entries, long count) {
    kh_json_open(json, key, '[', false);
    for (long j = 0; j < count; j++)
        kh_text_printf(kh_json_member(json, NULL), "\"%lu\"", entries[j]);
    kh_json_close(json, ']');
}

static void write_residue_plane(kh_json *json, const kh_problem *problem, const ulong *coordinates, long chart) {
    KH_SCRATCH(scratch);
    ulong *row = KH_NEW(scratch, ulong, problem->m);
    const int *pivots = kh_subsets_new(scratch, problem->k, problem->m).members + chart * problem->k;
    kh_json_open(json, "plane", '[', false);
    for (long i = 0; i < problem->k; i++) {
        for (long column = 0, index; column < problem->m; column++) {
            int sign = kh_subset_exchange(&index, pivots, problem->k, problem->m, i, column);
            row[column] = !sign ? 0 : sign > 0 ? coordinates[index] : n_negmod(coordinates[index], problem->prime);
        }
        write_residues(json, NULL, row, problem->m);
    }
    kh_json_close(json, ']');
}

/* A projective point is scaled so that its first coordinate that is not zero is 1. */
static void write_field_points(kh_json *json, const kh_answer *answer) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = answer->problem;
    long count = kh_exact_ring(problem)->size;
    nmod_t mod = kh_prime_of(problem->prime).mod;
    for (long i = 0; i < answer->algebraic.field_points.count; i++) {
        const kh_field_point *point = answer->algebraic.field_points.at + i;
        ulong *entries = KH_COPY(scratch, ulong, point->entries, count);
        long chart = 0;
        while (chart < count - 1 && !entries[chart])
            chart++;
        if (!kh_problem_has_values(problem))
            _nmod_vec_scalar_mul_nmod(entries, entries, count, nmod_inv(entries[chart], mod), mod);
        kh_json_open(json, NULL, '{', false);
        if (problem->kind == KH_GRASSMANNIAN)
            write_residue_plane(json, problem, entries, chart);
        else
            write_residues(json, kh_problem_has_values(problem) ? "values" : "coordinates", entries, count);
        kh_json_integer(json, "multiplicity", point->multiplicity);
        kh_json_close(json, '}');
    }
}

static void write_points(kh_json *json, const char *key, const kh_problem *problem, kh_solutions list, bool are_on_x) {
    if (!list.count)
        return;
    kh_json_open(json, key, '[', true);
    for (long i = 0; i < list.count; i++) {
        kh_json_open(json, NULL, '{', false);
        (are_on_x ? write_coordinates : write_point)(json, problem, (numbers){.plain = list.at[i].point});
        kh_json_close(json, '}');
    }
    kh_json_close(json, ']');
}

static void write_polynomial(kh_json *json, const char *key, const fmpq_poly_t f, long length) {
    KH_SCRATCH(scratch);
    fmpq *coefficient = kh_new_rationals(scratch, 1);
    kh_json_open(json, key, '[', false);
    for (long k = 0; k < length; k++) {
        fmpq_poly_get_coeff_fmpq(coefficient, f, k);
        kh_json_rational(json, NULL, coefficient);
    }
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
        kh_json_count(json, "degree", answer->algebraic.degree ? (double)answer->algebraic.degree : -1);
        kh_json_string(json, "route", answer->algebraic.route);
    } else {
        kh_json_integer(json, "paths", run->set.paths);
        kh_json_integer(json, "failed_paths", run->set.failed_paths);
        kh_json_integer(json, "attempts", run->attempts);
    }
    kh_json_double(json, "seconds", run->seconds, 3);
    kh_json_close(json, '}');
}

static void write_answer(kh_json *json, const kh_answer *answer, const kh_options *options) {
    const kh_problem *problem = answer->problem;
    bool has_count = kh_answer_has_count(answer);
    kh_json_open(json, "counts", '{', false);
    kh_json_count(json, "solutions", has_count ? (double)answer->set.distinct : -1);
    kh_json_count(json, "real", problem->prime ? -1 : (double)kh_answer_real_count(answer));
    kh_json_count(json, "singular", has_count ? (double)kh_answer_singular_count(answer) : -1);
    kh_json_count(json, "with_multiplicity", has_count ? (double)answer->set.with_multiplicity : -1);
    kh_json_integer(json, "boundary", answer->set.boundary_count);
    kh_json_close(json, '}');
    kh_json_boolean(json, "positive_dimensional", answer->set.is_positive_dimensional);
    kh_json_open(json, "methods", '{', true);
    for (long i = 0; i < answer->run_count; i++)
        write_method(json, answer, answer->runs + i);
    kh_json_close(json, '}');
    if (answer->has_agreement) {
        kh_json_open(json, "agreement", '{', false);
        kh_json_boolean(json, "agree", answer->agree);
        kh_json_double(json, "max_distance", answer->max_distance, 2);
        write_points(json, "unmatched", problem, answer->unmatched, false);
        kh_json_close(json, '}');
    }
    kh_json_open(json, "certificate", '{', false);
    kh_json_proof(json, &answer->proof);
    kh_json_close(json, '}');
    if (answer->notes.count)
        kh_json_strings(json, "notes", answer->notes.at, answer->notes.count, true);
    if (options->is_rational || problem->prime)
        kh_json_exact(json, answer->algebraic.exact);
    write_points(json, "boundary", problem, answer->set.boundary, true);
    write_points(json, "base_locus", problem, answer->base_locus, false);
    kh_json_open(json, "solutions", '[', true);
    if (problem->prime)
        write_field_points(json, answer);
    else
        write_solutions(json, answer, options->digits);
    kh_json_close(json, ']');
}

static void write_parameters(kh_json *json, const kh_report *report, long point) {
    KH_SCRATCH(scratch);
    kh_json_open(json, "parameters", '{', false);
    for (long i = 0; i < report->parameters.names.count; i++) {
        kh_text *value = kh_text_new(scratch);
        kh_number_print(value, i == report->swept ? report->sweep + point : report->parameters.values + i);
        kh_json_string(json, report->parameters.names.at[i], value->data);
    }
    kh_json_close(json, '}');
}

static void write_experiment(kh_json *json, const kh_report *report) {
    kh_json_integer(json, "instances", report->options.instances);
    kh_json_open(json, "table", '[', true);
    for (const kh_outcome *row = report->experiment.outcomes;
         row < report->experiment.outcomes + report->experiment.count; row++) {
        kh_json_open(json, NULL, '{', false);
        kh_json_integer(json, "solutions", row->solutions);
        kh_json_integer(json, "real", row->real);
        kh_json_boolean(json, "proved", row->is_proved);
        kh_json_integer(json, "frequency", row->frequency);
        kh_json_integer(json, "instance", row->instance);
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
    if (report->effort.steps > 0) {
        kh_json_open(&json, "tracker", '{', false);
        kh_json_string(&json, "kernel", kh_simd_name(report->simd));
        kh_json_count(&json, "steps", report->effort.steps);
        kh_json_double(&json, "flops", report->effort.flops, 4);
        kh_json_double(&json, "seconds", report->effort.seconds, 3);
        kh_json_close(&json, '}');
    }
    if (report->options.instances)
        write_experiment(&json, report);
    else if (report->swept >= 0)
        kh_json_open(&json, "sweep", '[', true);
    for (long i = 0; i < report->answer_count; i++) {
        if (report->swept >= 0)
            kh_json_open(&json, NULL, '{', true);
        if (report->parameters.names.count)
            write_parameters(&json, report, i);
        write_answer(&json, report->answers + i, &report->options);
        if (report->swept >= 0)
            kh_json_close(&json, '}');
    }
    if (report->swept >= 0)
        kh_json_close(&json, ']');
    kh_json_close(&json, '}');
}
