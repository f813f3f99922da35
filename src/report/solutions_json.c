/* Solutions and other points, as members of a JSON list. */
#include "interval/ball.h"
#include "poly/matrix.h"
#include "problem/cover.h"
#include "problem/square.h"
#include "report/report.h"
#include "solutions/coordinates.h"

enum { DOUBLE_DIGITS = 17 };

const kh_ring *kh_exact_ring(const kh_problem *problem) {
    return kh_problem_has_values(problem) ? problem->variables : problem->coordinates;
}

/* Numbers in one list, or in rows. They come from `precise` as decimal strings if that is not null. */
typedef struct {
    const kh_complex *plain;
    acb_srcptr precise;
    long digits;
    const fmpq *rationals; /* in place of the others */
    const ulong *residues; /* modulo a prime, in place of the others */
} numbers;

static void write_list(kh_json *json, const char *key, numbers list, long first, long count) {
    kh_json_open(json, key, '[', false);
    for (long j = first; j < first + count; j++) {
        if (list.residues) {
            kh_text_printf(kh_json_member(json, NULL), "\"%lu\"", list.residues[j]);
            continue;
        }
        if (list.rationals) {
            kh_json_rational(json, NULL, list.rationals + j);
            continue;
        }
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

static void write_entries(kh_json *json, const char *key, const kh_problem *problem, numbers list) {
    bool by_rows = kh_problem_has_symmetry(problem);
    if (by_rows)
        kh_json_open(json, key, '[', false);
    for (long row = 0; row < problem->k; row++)
        write_list(json, by_rows ? NULL : key, list, row * problem->m, problem->m);
    if (by_rows)
        kh_json_close(json, ']');
}

static void write_point(kh_json *json, const kh_problem *problem, numbers list) {
    write_entries(json, problem->space->point_key, problem, list);
}

static void write_basis_values(kh_json *json, kh_probe *probe, const kh_solution *solution) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = probe->system->problem;
    kh_complex *values = KH_NEW(scratch, kh_complex, problem->basis.count);
    kh_basis_values(values, probe, solution);
    write_coordinates(json, problem, (numbers){.plain = values});
}

static void write_traits(kh_json *json, const kh_solution *solution, const kh_problem *problem) {
    kh_traits traits = solution->traits ? *solution->traits : (kh_traits){0};
    if (problem->slopes && solution->is_real)
        kh_text_add(kh_json_member(json, "stable"), (const char *[]){"null", "true", "false"}[traits.stability]);
    if (traits.orbit)
        kh_json_integer(json, "orbit", traits.orbit);
    if (traits.branch)
        kh_json_integer(json, "branch", traits.branch);
}

void kh_json_solutions(kh_json *json, kh_solutions list, const kh_system *system, const kh_options *options) {
    KH_SCRATCH(scratch);
    kh_probe *probe = list.count && system->problem->space->has_map ? kh_probe_new(scratch, system) : NULL;
    const long *digits = kh_precise_digits(scratch, list, list.count ? system->width : 0, options->digits);
    for (long i = 0; i < list.count; i++) {
        const kh_problem *problem = system->problem;
        const kh_solution *solution = list.at + i;
        kh_json_open(json, NULL, '{', false);
        write_point(json, problem, (numbers){.plain = solution->point});
        if (solution->rational)
            write_entries(json, "rational", problem, (numbers){.rationals = solution->rational});
        if (probe)
            write_basis_values(json, probe, solution);
        if (problem->cover && problem->cover->objective) {
            kh_text_add(kh_json_member(json, "objective"), "[");
            kh_text_double(json->text, creal(solution->traits->objective), DOUBLE_DIGITS);
            kh_text_add(json->text, ", ");
            kh_text_double(json->text, cimag(solution->traits->objective), DOUBLE_DIGITS);
            kh_text_add(json->text, "]");
        }
        kh_json_integer(json, "multiplicity", solution->multiplicity);
        kh_json_boolean(json, "real", solution->is_real);
        if (kh_problem_has_values(problem))
            kh_json_boolean(json, "positive", kh_solution_is_positive(solution, problem));
        kh_json_boolean(json, "certified", options->certify && solution->standing == KH_CERTIFIED);
        if (options->certify && (solution->may_be_nonreal || solution->may_be_nonzero))
            kh_json_strings(json, "unproved", (const char *[]){"real", "zero"} + !solution->may_be_nonreal,
                            solution->may_be_nonreal + solution->may_be_nonzero, false);
        write_traits(json, solution, problem);
        if (digits[i]) {
            kh_json_open(json, "precise", '{', false);
            write_point(json, problem, (numbers){.precise = solution->precise, .digits = digits[i]});
            kh_json_close(json, '}');
        }
        kh_json_close(json, '}');
    }
}

/* A projective point is scaled so that its first coordinate that is not zero is 1. */
void kh_json_field_points(kh_json *json, const kh_answer *answer) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = answer->problem;
    long count = kh_exact_ring(problem)->size;
    nmod_t mod = kh_prime_of(problem->prime).mod;
    for (long i = 0; i < answer->evidence.algebraic.field_points.count; i++) {
        const kh_field_point *point = answer->evidence.algebraic.field_points.at + i;
        double *moduli = KH_NEW(scratch, double, count);
        for (long j = 0; j < count; j++)
            moduli[j] = point->entries[j] != 0;
        const kh_entry_source *sources = kh_entry_sources(scratch, problem, kh_chart_of(problem, moduli));
        ulong *residues = KH_NEW(scratch, ulong, kh_problem_width(problem));
        for (long j = 0; j < kh_problem_width(problem); j++) {
            if (sources[j].sign)
                residues[j] = nmod_mul(kh_residue_of(sources[j].sign, mod), point->entries[sources[j].index], mod);
            if (sources[j].divisor >= 0)
                residues[j] = nmod_div(residues[j], point->entries[sources[j].divisor], mod);
        }
        kh_json_open(json, NULL, '{', false);
        write_point(json, problem, (numbers){.residues = residues});
        kh_json_integer(json, "multiplicity", point->multiplicity);
        kh_json_close(json, '}');
    }
}

void kh_json_points(kh_json *json, const char *key, const kh_problem *problem, kh_solutions list, bool are_on_x) {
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
