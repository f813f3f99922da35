/* Certificates, as docs/proofs.md describes them. */
#include "problem/cover.h"
#include "problem/square.h"
#include "report/report.h"
#include "verify/claim.h"

static bool has_proved_zeros(const kh_solution *solution, const kh_problem *problem) {
    for (long j = 0; solution->precise && !solution->may_be_nonzero && j < kh_problem_width(problem); j++)
        if (kh_solution_entry_is_zero(solution, j) && !acb_is_exact(solution->precise + j))
            return true;
    return false;
}

/* An elimination that only found the solutions leaves no mark on their proof. */
static bool uses_reduction(const kh_answer *answer) {
    return answer->reduction.kept != answer->problem || answer->evidence.proof.is_of_smallest;
}

static void write_reduction(kh_json *json, const kh_answer *answer) {
    const kh_reduction *reduction = &answer->reduction;
    kh_json_open(json, "reduction", '{', false);
    kh_json_open(json, "equations", '[', false);
    for (long i = 0; i < reduction->kept->equation_count; i++)
        kh_json_integer(json, NULL, reduction->origins[i]);
    kh_json_close(json, ']');
    kh_json_integer(json, "factor_degree", reduction->factor ? kh_poly_degree(reduction->factor) : 0);
    kh_json_integer(json, "eliminated", answer->evidence.proof.is_of_smallest ? kh_reduction_eliminated(reduction) : 0);
    kh_json_close(json, '}');
}

static void write_partners(kh_json *json, const kh_answer *answer) {
    const kh_proof *proof = &answer->evidence.proof;
    const kh_problem *bounded = proof->is_of_smallest ? answer->reduction.smallest : answer->reduction.kept;
    kh_json_open(json, "partners", '[', false);
    for (long j = 0; j < bounded->variables->size; j++)
        kh_json_integer(json, NULL, proof->partners[j]);
    kh_json_close(json, ']');
}

static void write_rows(kh_json *json, const char *key, kh_trace_rows rows, long variables) {
    kh_json_open(json, key, '[', false);
    for (const kh_trace_row *row = rows.at; row < rows.at + rows.count; row++) {
        kh_text_printf(kh_json_member(json, NULL), "[%ld", row->polynomial);
        for (long j = 0; j < variables; j++)
            kh_text_printf(json->text, ",%d", row->multiplier[j]);
        kh_text_add(json->text, "]");
    }
    kh_json_close(json, ']');
}

static void write_primes(kh_json *json, const kh_many_primes *proof) {
    kh_json_open(json, "primes", '{', true);
    kh_json_count(json, "height", proof->height);
    kh_json_open(json, "moduli", '[', false);
    for (long i = 0; i < proof->count; i++)
        kh_json_integer(json, NULL, (long)proof->primes[i]);
    kh_json_close(json, ']');
    kh_json_open(json, "trace", '[', true);
    for (long m = 0; m < proof->trace.count; m++) {
        kh_json_open(json, NULL, '{', false);
        write_rows(json, "reducers", proof->trace.matrices[m].reducers, proof->trace.variables);
        write_rows(json, "rows", proof->trace.matrices[m].rows, proof->trace.variables);
        kh_json_close(json, '}');
    }
    kh_json_close(json, ']');
    kh_json_close(json, '}');
}

/* The first format that can hold the claim, so that older releases check all that they can. */
long kh_claim_format(const kh_answer *answer) {
    answer = kh_answer_as_solved(answer);
    kh_solutions list = answer->evidence.set.solutions;
    bool has_signs = answer->evidence.proof.real && !answer->system->is_real;
    for (long i = 0; i < list.count; i++)
        has_signs |= list.at[i].standing == KH_CERTIFIED && has_proved_zeros(list.at + i, answer->problem);
    const kh_proof *proof = &answer->evidence.proof;
    bool needs_torus = proof->lies_in_torus && answer->problem->cover && answer->problem->cover->branching > 1,
         needs_charts = proof->source == KH_BY_PRIME && kh_problem_is_multiprojective(answer->problem);
    return proof->partners || needs_torus || needs_charts             ? KH_VOLUME_FORMAT
           : answer->problem->slopes || proof->source == KH_BY_FAMILY ? KH_FAMILY_FORMAT
           : answer->problem->cover                                   ? KH_COVER_FORMAT
           : proof->source == KH_BY_MANY_PRIMES                       ? KH_PRIMES_FORMAT
           : answer->evidence.duals.count                             ? KH_MULTIPLE_FORMAT
           : uses_reduction(answer)                                   ? KH_REDUCED_FORMAT
                                                                      : 1 + has_signs;
}

/* The centre gets digits enough to move by far less than the radius. */
static void write_box(kh_json *json, const kh_solution *solution, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    long n = kh_problem_unknowns(problem), *free = KH_NEW(scratch, long, n);
    acb_ptr centres = kh_new_balls(scratch, n), radii = kh_new_balls(scratch, n);
    kh_chart_entries(free, NULL, problem, solution->chart);
    kh_json_open(json, NULL, '{', false);
    kh_json_integer(json, "chart", solution->chart);
    kh_text_add(kh_json_member(json, "real"), !solution->is_real         ? "false"
                                              : solution->may_be_nonreal ? "null"
                                                                         : "true");
    if (has_proved_zeros(solution, problem))
        kh_json_boolean(json, "zeros", true);
    if (solution->traits && solution->traits->stability)
        kh_json_boolean(json, "stable", solution->traits->stability == KH_STABLE);
    kh_json_open(json, "centre", '[', false);
    for (long j = 0; j < n; j++) {
        if (solution->precise) {
            acb_get_mid(centres + j, solution->precise + free[j]);
            arb_get_rad_arb(acb_realref(radii + j), acb_realref(solution->precise + free[j]));
        } else {
            kh_ball_set_complex(centres + j, solution->point[free[j]]);
            kh_ball_set_complex(radii + j, solution->radii[free[j]]);
        }
        double bits = (double)kh_ball_exponent(centres + j) - (double)kh_ball_exponent(radii + j);
        for (int part = 0; part < 2; part++) {
            kh_text_add(part ? json->text : kh_json_member(json, NULL), part ? "\", \"" : "[\"");
            kh_text_decimal(json->text, part ? acb_imagref(centres + j) : acb_realref(centres + j),
                            lround(fmax(bits, 0) * log10(2)) + 5);
        }
        kh_text_add(json->text, "\"]");
    }
    kh_json_close(json, ']');
    kh_json_open(json, "radii", '[', false);
    for (long j = 0; j < n; j++) {
        kh_text_add(kh_json_member(json, NULL), "\"");
        kh_text_decimal(json->text, acb_realref(radii + j), 3);
        kh_text_add(json->text, "\"");
    }
    kh_json_close(json, ']');
    kh_json_close(json, '}');
}

void kh_json_boxes(kh_json *json, const kh_answer *answer) {
    for (long i = 0; i < answer->evidence.set.solutions.count; i++)
        if (answer->evidence.set.solutions.at[i].standing == KH_CERTIFIED)
            write_box(json, answer->evidence.set.solutions.at + i, answer->problem);
}

void kh_json_claim(kh_json *json, const kh_answer *answer, const kh_spool *listed) {
    answer = kh_answer_as_solved(answer);
    kh_json_open(json, NULL, '{', true);
    kh_json_proof(json, &answer->evidence.proof);
    if (uses_reduction(answer))
        write_reduction(json, answer);
    if (answer->evidence.proof.partners)
        write_partners(json, answer);
    if (answer->evidence.proof.lower && answer->system->square.mixing)
        kh_json_exact(json, answer->evidence.algebraic.exact);
    if (answer->evidence.duals.count)
        kh_json_duals(json, answer->evidence.duals);
    if (answer->evidence.proof.source == KH_BY_MANY_PRIMES)
        write_primes(json, &answer->evidence.primes);
    kh_json_open(json, "boxes", '[', true);
    if (listed)
        kh_json_spooled(json, listed);
    else
        kh_json_boxes(json, answer);
    kh_json_close(json, ']');
    kh_json_close(json, '}');
}

void kh_report_certificate(kh_text *text, const kh_report *report) {
    kh_json json = {.text = text};
    kh_json_open(&json, NULL, '{', true);
    kh_json_integer(&json, "khomotopy_certificate",
                    report->points ? report->points->claim_format
                                   : KH_MAX(report->share_format, kh_claim_format(report->answer)));
    kh_text_add(kh_json_member(&json, "job"), report->job_json);
    kh_json_open(&json, "claims", '[', true);
    if (report->points)
        kh_json_spooled(&json, report->points->spools[KH_AS_CLAIMS]);
    else
        kh_json_claim(&json, report->answer, report->shares[KH_AS_CLAIMS]);
    kh_json_close(&json, ']');
    kh_json_close(&json, '}');
}
