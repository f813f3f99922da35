#include "solutions/system.h"

#include "circuit/compile.h"
#include "linear/small.h"

#include "problem/schubert.h"
#include <float.h>
#include <omp.h>

kh_wire kh_schubert_wires(kh_wire *equations, kh_wire_matrix *plane, const kh_problem *problem,
                          const kh_schubert *condition) {
    KH_SCRATCH(scratch);
    kh_schubert_minors minors = kh_schubert_minors_of(scratch, problem, condition);
    for (long i = 0; i < condition->codimension; i++)
        equations[i] = kh_minor_wire(plane, minors.equations + i * problem->k);
    kh_wire guard = KH_ONE;
    for (long i = 0; i < minors.guard_count; i++)
        guard = kh_product(plane->circuit, guard, kh_minor_wire(plane, minors.guards + i * problem->k));
    return guard;
}

static kh_wire *mixed_equations(kh_circuit *circuit, const kh_square *square, const kh_wire *forms) {
    long spare = square->mixing ? square->forms.count - square->size : 0;
    kh_wire *equations = KH_NEW(circuit->pool, kh_wire, square->size);
    kh_number *factors = kh_new_numbers(circuit->pool, square->size * spare);
    kh_term *terms = KH_NEW(circuit->pool, kh_term, spare + 1);
    for (long i = 0; i < KH_MIN(square->size, square->forms.count); i++) {
        terms[spare] = (kh_term){KH_PLUS, forms[i], KH_ONE};
        for (long j = 0; j < spare; j++) {
            fmpq_set_si(factors[i * spare + j].re, square->mixing[i * spare + j], 1L << KH_MIXING_BITS);
            terms[j] = kh_scaled(circuit, factors + i * spare + j, forms[square->size + j]);
        }
        equations[i] = kh_sum(circuit, terms, spare + 1);
    }
    return equations;
}

static kh_wire general_combination(kh_circuit *circuit, const kh_wire *wires, long count, kh_random *random) {
    kh_number *factors = kh_new_numbers(circuit->pool, count);
    kh_term *terms = KH_NEW(circuit->pool, kh_term, count);
    for (long j = 0; j < count; j++) {
        kh_number_set_complex(factors + j, kh_random_phase(random));
        terms[j] = kh_scaled(circuit, factors + j, wires[j]);
    }
    return kh_sum(circuit, terms, count);
}

static kh_wire *with_denominators(kh_circuit *circuit, const kh_problem *problem, const kh_wire *coordinates) {
    long count = problem->coordinates->size;
    kh_wire *wires =
        memcpy(KH_NEW(circuit->pool, kh_wire, count + problem->block_count), coordinates, count * sizeof *wires);
    for (long b = 0; b < problem->block_count; b++)
        wires[count + b] = problem->blocks[b].denominator ? kh_polynomial_wire(circuit, problem->blocks[b].denominator,
                                                                               kh_circuit_unknowns(circuit))
                                                          : KH_ONE;
    return wires;
}

static kh_system *with_tapes(kh_system *system, kh_circuit *circuit, const kh_wire *equations,
                             const kh_stage_plan *checks) {
    long n = system->square.size;
    system->checks = kh_tape_new(circuit, checks, KH_RESIDUALS + 1);
    kh_stage_plan newton[] = {{equations, n, false}, {kh_jacobian(circuit, equations, n), n * system->width, false}};
    system->newton = kh_tape_new(circuit, newton, KH_COUNT(newton));
    system->constants = kh_disc_constants(circuit->pool, system->newton);
    system->fine_constants = kh_compensated_constants(circuit->pool, system->newton);
    return system;
}

kh_system *kh_system_new(kh_pool *pool, const kh_problem *problem) {
    kh_system *system = KH_NEW(pool, kh_system, 1);
    *system = (kh_system){.problem = problem,
                          .square = kh_square_new(pool, problem),
                          .width = kh_problem_width(problem),
                          .height = kh_problem_height(problem),
                          .pole_count = problem->nonzero.count,
                          .is_real = kh_problem_is_real(problem)};
    const kh_square *square = &system->square;
    kh_circuit *circuit = kh_circuit_new(pool, system->width, 0);
    const kh_wire *point = kh_circuit_unknowns(circuit);
    kh_wire_matrix *plane = kh_wire_matrix_new(circuit, point, problem->k, problem->m);
    const kh_wire *coordinates = problem->space->coordinate_wires(circuit, problem, point);
    long count = problem->coordinates->size, guard_count = problem->nonzero.count + square->condition_count;
    const kh_wire *forms = kh_form_wires(circuit, square->forms, square->typed, coordinates);
    kh_wire *equations = mixed_equations(circuit, square, forms), *guards = KH_NEW(pool, kh_wire, guard_count);
    for (long i = 0; i < problem->nonzero.count; i++)
        guards[i] = kh_polynomial_wire(circuit, problem->nonzero.at[i], point);
    for (long i = 0, next = square->forms.count; i < square->condition_count;
         next += square->conditions[i++]->codimension)
        guards[problem->nonzero.count + i] =
            kh_schubert_wires(equations + next, kh_wire_matrix_times(plane, square->frames[i], problem->m), problem,
                              square->conditions[i]);
    long residual_count = square->forms.count;
    kh_wire *residuals = KH_NEW(pool, kh_wire, residual_count + problem->equation_count);
    memcpy(residuals, forms, residual_count * sizeof *forms);
    for (long i = 0; square->condition_count && i < problem->equation_count; i++)
        if (problem->equations[i].is_implied)
            residuals[residual_count++] =
                kh_polynomial_wire(circuit, kh_poly_normalised(pool, problem->equations[i].form), coordinates);
    kh_random random = kh_random_stream(0, 0);
    kh_wire key[3] = {KH_ONE, KH_ONE, KH_ZERO};
    if (kh_problem_has_values(problem))
        key[0] = general_combination(circuit, point, system->width, &random);
    else
        for (int i = 0; i < 3; i++) {
            key[i] = KH_ONE;
            for (const kh_block *block = problem->blocks; block < problem->blocks + problem->block_count; block++)
                key[i] = kh_product(circuit, key[i],
                                    general_combination(circuit, coordinates + block->first, block->count, &random));
        }
    kh_stage_plan checks[] = {{key, 3, false},
                              {with_denominators(circuit, problem, coordinates), count + problem->block_count, false},
                              {guards, guard_count, false},
                              {residuals, residual_count, false}};
    return with_tapes(system, circuit, equations, checks);
}

kh_system *kh_system_parametric(kh_pool *pool, const kh_parametric *parametric) {
    long n = parametric->equations.count;
    kh_system *system = KH_NEW(pool, kh_system, 1);
    *system = (kh_system){parametric->problem,
                          {parametric->problem, n, .mixing = NULL},
                          n,
                          .pole_count = parametric->guards.count,
                          .is_real = parametric->is_real};
    kh_circuit *circuit = kh_circuit_new(pool, n, parametric->count);
    kh_random random = kh_random_stream(0, 0);
    kh_wire key[3] = {general_combination(circuit, kh_circuit_unknowns(circuit), n, &random), KH_ONE, KH_ZERO};
    kh_stage_plan checks[KH_RESIDUALS + 1] = {
        [KH_KEY] = {key, 3, false},
        [KH_GUARDS] = {kh_parametric_wires(circuit, parametric, parametric->guards), system->pole_count, false}};
    return with_tapes(system, circuit, kh_parametric_wires(circuit, parametric, parametric->equations), checks);
}

bool kh_system_has_guards(const kh_system *system) {
    for (long b = 0; b < system->problem->block_count; b++)
        if (kh_block_may_vanish(system->problem, b))
            return true;
    return system->square.mixing || system->checks->stages[KH_GUARDS].count;
}

kh_probe *kh_probe_new(kh_pool *pool, const kh_system *system) {
    long n = system->square.size;
    kh_probe probe = {system,
                      kh_disc_slots(pool, system->newton),
                      kh_disc_slots(pool, system->checks),
                      KH_NEW(pool, kh_disc, n * n),
                      KH_NEW(pool, kh_disc, n),
                      KH_NEW(pool, kh_disc, n * n),
                      KH_NEW(pool, kh_disc, n),
                      kh_compensated_slots(pool, system->newton),
                      KH_NEW(pool, kh_complex, 2 * system->width * system->width),
                      KH_NEW(pool, double, n),
                      KH_NEW(pool, double, n),
                      KH_NEW(pool, double, n),
                      KH_NEW(pool, double, n),
                      KH_NEW(pool, long, n)};
    return KH_COPY(pool, kh_probe, &probe, 1);
}

void kh_probe_place(kh_probe *probe, const kh_parametric *parametric, const kh_number *values) {
    KH_SCRATCH(scratch);
    kh_number *rest = kh_new_numbers(scratch, 1);
    for (long j = 0, slot = KH_FIRST_INPUT + probe->system->width; j < parametric->count; j++, slot++) {
        const kh_number *value = values + parametric->moving[j];
        kh_complex rounded = kh_number_to_complex(value);
        probe->newton_slots[slot] = probe->check_slots[slot] =
            kh_disc_of(rounded, 0x1p-51 * kh_size(rounded) + DBL_MIN);
        kh_number_set_complex(rest, isfinite(kh_size(rounded)) ? rounded : 0);
        kh_number_sub(rest, value, rest);
        probe->fine_slots[slot] = (kh_compensated){rounded, kh_number_to_complex(rest)};
    }
}

void kh_probe_each(const kh_system *system, long count, long grain, int threads, kh_probe_work *work, void *subject) {
    if (!count)
        return;
#pragma omp parallel num_threads(count > grain ? threads : 1)
    {
        KH_SCRATCH(scratch);
        kh_probe *probe = kh_probe_new(scratch, system);
#pragma omp for schedule(dynamic, (grain + 1) / 2) nowait
        for (long i = 0; i < count; i++)
            work(subject, probe, i);
        /* FLINT keeps caches for each thread. */
        if (omp_get_thread_num() > 0)
            flint_cleanup();
    }
}

void kh_probe_check(kh_probe *probe, const kh_solution *solution, long stage) {
    const kh_system *system = probe->system;
    for (long j = 0; j < system->width; j++)
        probe->check_slots[KH_FIRST_INPUT + j] = kh_disc_of(solution->point[j], solution->radii[j]);
    for (long s = 0; s <= stage; s++)
        kh_disc_evaluate(probe->check_slots, system->checks->stages + s, system->constants);
}

bool kh_probe_is_nonzero(const void *probe, long stage, long index) {
    return kh_disc_excludes_zero(kh_probe_output(probe, stage, index));
}

static long count_nonzero(kh_nonzero_test *is_nonzero, const void *subject, long stage, long first, long count) {
    long found = 0;
    for (long i = first; i < first + count; i++)
        found += is_nonzero(subject, stage, i);
    return found;
}

bool kh_system_is_clear(const kh_system *system, kh_nonzero_test *is_nonzero, const void *subject) {
    const kh_problem *problem = system->problem;
    for (long b = 0; problem->space->has_map && b < problem->block_count; b++)
        if (!count_nonzero(is_nonzero, subject, KH_COORDINATES, problem->blocks[b].first, problem->blocks[b].count))
            return false;
    return count_nonzero(is_nonzero, subject, KH_GUARDS, 0, system->pole_count) == system->pole_count;
}

bool kh_system_is_in_cells(const kh_system *system, kh_nonzero_test *is_nonzero, const void *subject) {
    return count_nonzero(is_nonzero, subject, KH_GUARDS, system->pole_count, system->square.condition_count) ==
           system->square.condition_count;
}

bool kh_system_rejects(const kh_system *system, kh_nonzero_test *is_nonzero, const void *subject) {
    return count_nonzero(is_nonzero, subject, KH_RESIDUALS, 0, system->checks->stages[KH_RESIDUALS].count);
}

/* Both bring the first `rows` to the identity in their pivots, and keep the result from row `first` on. */
static void normalise_precise(acb_ptr point, const int *pivots, long first, long rows, long columns) {
    KH_SCRATCH(scratch);
    acb_mat_struct *minor = kh_new_ball_matrix(scratch, rows, rows),
                   *matrix = kh_new_ball_matrix(scratch, rows, columns),
                   *reduced = kh_new_ball_matrix(scratch, rows, columns);
    long bits = 64;
    for (long i = 0; i < rows * columns; i++) {
        acb_get_mid(acb_mat_entry(matrix, i / columns, i % columns), point + i);
        bits = KH_MAX(bits, acb_bits(point + i) + 64);
    }
    for (long i = 0; i < rows * rows; i++)
        acb_get_mid(acb_mat_entry(minor, i / rows, i % rows), point + i / rows * columns + pivots[i % rows]);
    if (!acb_mat_approx_solve(reduced, minor, matrix, bits))
        return;
    for (long i = first * columns; i < rows * columns; i++)
        acb_get_mid(point + i, acb_mat_entry(reduced, i / columns, i % columns));
    for (long i = first * rows; i < rows * rows; i++)
        acb_set_si(point + i / rows * columns + pivots[i % rows], i / rows == i % rows);
}

static void normalise_plain(kh_complex *point, kh_complex *room, const int *pivots, long first, long rows,
                            long columns) {
    for (long row = 0; row < rows; row++)
        for (long j = 0; j < rows + columns; j++)
            room[row * (rows + columns) + j] = point[row * columns + (j < rows ? pivots[j] : j - rows)];
    kh_small_solve(room, rows, rows + columns);
    for (long row = first; row < rows; row++)
        memcpy(point + row * columns, room + row * (rows + columns) + rows, columns * sizeof *point);
}

void kh_probe_normalise(kh_probe *probe, kh_solution *solution) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = probe->system->problem;
    if (kh_problem_has_values(problem))
        return;
    kh_probe_check(probe, solution, KH_COORDINATES);
    double *moduli = KH_NEW(scratch, double, problem->coordinates->size);
    for (long j = 0; j < problem->coordinates->size; j++)
        moduli[j] = kh_probe_output(probe, KH_COORDINATES, j).modulus;
    int *pivots = KH_NEW(scratch, int, problem->k);
    kh_chart_pivots(pivots, problem, solution->chart = kh_chart_of(problem, moduli));
    for (long step = 0; step < problem->block_count; step++) {
        long first = kh_rows_before(problem, step), rows = problem->dimensions[step];
        normalise_plain(solution->point, probe->matrix, pivots, first, rows, problem->m);
        if (solution->precise)
            normalise_precise(solution->precise, pivots, first, rows, problem->m);
    }
    for (long j = 0; solution->precise && j < probe->system->width; j++)
        solution->point[j] = kh_ball_midpoint(solution->precise + j);
    kh_chart_entries(probe->free, solution->point, problem, solution->chart);
}

void kh_probe_set_key(kh_probe *probe, kh_solution *solution) {
    kh_probe_check(probe, solution, KH_KEY);
    solution->key = kh_disc_quotient(kh_probe_output(probe, KH_KEY, 0), kh_probe_output(probe, KH_KEY, 1));
    solution->second_key = kh_disc_quotient(kh_probe_output(probe, KH_KEY, 2), kh_probe_output(probe, KH_KEY, 1));
}
