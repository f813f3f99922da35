/* Solutions and other points, as members of a JSON list. */
#include "interval/ball.h"
#include "poly/matrix.h"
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

static void write_basis_values(kh_json *json, kh_probe *probe, const kh_solution *solution) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = probe->system->problem;
    kh_complex *values = KH_NEW(scratch, kh_complex, problem->basis.count);
    kh_basis_values(values, probe, solution);
    write_coordinates(json, problem, (numbers){.plain = values});
}

void kh_json_solutions(kh_json *json, kh_solutions list, const kh_system *system, const kh_options *options) {
    KH_SCRATCH(scratch);
    kh_probe *probe = list.count && system->problem->kind == KH_BASIS ? kh_probe_new(scratch, system) : NULL;
    const long *digits = kh_precise_digits(scratch, list, list.count ? system->width : 0, options->digits);
    for (long i = 0; i < list.count; i++) {
        const kh_problem *problem = system->problem;
        const kh_solution *solution = list.at + i;
        kh_json_open(json, NULL, '{', false);
        write_point(json, problem, (numbers){.plain = solution->point});
        if (probe)
            write_basis_values(json, probe, solution);
        kh_json_integer(json, "multiplicity", solution->multiplicity);
        kh_json_boolean(json, "real", solution->is_real);
        if (kh_problem_has_values(problem))
            kh_json_boolean(json, "positive", kh_solution_is_positive(solution, problem));
        kh_json_boolean(json, "certified", options->certify && solution->standing == KH_CERTIFIED);
        if (options->certify && (solution->may_be_nonreal || solution->may_be_nonzero))
            kh_json_strings(json, "unproved", (const char *[]){"real", "zero"} + !solution->may_be_nonreal,
                            solution->may_be_nonreal + solution->may_be_nonzero, false);
        if (digits[i]) {
            kh_json_open(json, "precise", '{', false);
            write_point(json, problem, (numbers){NULL, solution->precise, digits[i]});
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
void kh_json_field_points(kh_json *json, const kh_answer *answer) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = answer->problem;
    long count = kh_exact_ring(problem)->size;
    nmod_t mod = kh_prime_of(problem->prime).mod;
    for (long i = 0; i < answer->evidence.algebraic.field_points.count; i++) {
        const kh_field_point *point = answer->evidence.algebraic.field_points.at + i;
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
