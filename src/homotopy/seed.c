/* Where monodromy begins: a random point, and a section that is made to fit it. */
#include "homotopy/ends.h"
#include "homotopy/richardson.h"
#include "linear/small.h"
#include "problem/schubert.h"

/* A plain equation keeps its terms, and gains a constant so that the family has no base point. */
static kh_poly *family_of(kh_pool *pool, const kh_problem *problem, const kh_poly *target, kh_random *random) {
    if (!problem->space->has_forms) {
        kh_poly *sum = kh_poly_randomised(pool, target, random);
        kh_poly_add(sum, sum, kh_poly_integer(pool, target->ring, 2));
        return sum;
    }
    const long *degrees = kh_form_degrees(pool, problem, target);
    kh_poly *product = kh_poly_integer(pool, target->ring, 1);
    for (long b = 0; b < problem->block_count; b++)
        if (degrees[b])
            kh_poly_mul(product, product,
                        kh_general_powers(pool, target->ring, problem->blocks[b], degrees[b], random));
    return kh_poly_randomised(pool, product, random);
}

/* Changes the coefficient of the term that is largest at the point. */
static void make_vanish(kh_poly *form, const kh_complex *coordinates) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, form);
    const kh_poly *best = NULL;
    kh_complex best_value = 0;
    for (long i = 0; i < terms.count; i++) {
        const kh_poly *monomial = kh_poly_monomial(scratch, form->ring, terms.exponents + i * terms.width);
        kh_complex value = kh_poly_value(NULL, monomial, coordinates);
        if (best && cabs(value) <= cabs(best_value))
            continue;
        best = monomial;
        best_value = value;
    }
    kh_number_set_complex(terms.coefficients, -kh_poly_value(NULL, form, coordinates) / best_value);
    kh_poly_add_scaled(form, best, terms.coefficients);
}

/* A frame takes a basis of the whole space, whose first rows span the point's subspaces and are otherwise random, to an
 * echelon form with the condition's pivots. */
static kh_number *fitting_frame(kh_pool *pool, const kh_problem *problem, const int *levels, const kh_complex *point,
                                kh_random *random) {
    KH_SCRATCH(scratch);
    long m = problem->m;
    const long *w = kh_schubert_permutation(scratch, levels, m);
    kh_complex *rows = KH_NEW(scratch, kh_complex, 2 * m * m);
    for (long row = 0; row < m; row++) {
        long pivot = m - w[row], level = levels[pivot];
        kh_complex *own = rows + 2 * m * row;
        for (long other = 0; level < m && other < level; other++) {
            kh_complex factor = kh_random_phase(random);
            for (long j = 0; j < m; j++)
                own[j] += factor * point[other * m + j];
        }
        for (long j = 0; j < m; j++) {
            own[j] = level < m ? own[j] : kh_random_phase(random);
            own[m + j] = level < m && j > pivot ? 0 : kh_random_phase(random);
        }
    }
    kh_small_solve(rows, m, 2 * m);
    kh_number *frame = kh_new_numbers(pool, m * m);
    for (long i = 0; i < m * m; i++)
        kh_number_set_complex(frame + i, rows[2 * m * (i / m) + m + i % m]);
    return frame;
}

static kh_complex *coordinates_at(kh_pool *pool, const kh_problem *problem, const kh_complex *point) {
    KH_SCRATCH(scratch);
    kh_circuit *circuit = kh_circuit_new(scratch, kh_problem_width(problem), 0);
    long count = problem->coordinates->size;
    const kh_tape *tape =
        kh_tape_new(circuit,
                    &(kh_stage_plan){problem->space->coordinate_wires(circuit, problem, kh_circuit_unknowns(circuit)),
                                     count, false},
                    1);
    kh_disc *slots = kh_disc_slots(scratch, tape);
    for (long j = 0; j < tape->unknowns; j++)
        slots[KH_FIRST_INPUT + j] = kh_disc_of(point[j], 0);
    kh_disc_evaluate(slots, tape->stages, kh_disc_constants(scratch, tape));
    kh_complex *coordinates = KH_NEW(pool, kh_complex, count);
    for (long j = 0; j < count; j++)
        coordinates[j] = slots[tape->stages->outputs[j]].centre;
    return coordinates;
}

static const char *obstacle_of(const kh_problem *problem) {
    if (!problem->space->is_parameterised || kh_problem_is_restricted(problem))
        return "it needs a parameterised variety";
    if (problem->block_count > 1 && kh_problem_conditions(problem) > problem->variables->size)
        return "with blocks it needs as many equations as variables";
    return NULL;
}

/* On a first attempt the conditions that no loop moves are the job's own. If they are special, the count is not met. */
kh_status kh_monodromy_start(kh_start *start, kh_pool *pool, long expected, const kh_task *task) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = task->problem;
    kh_random *random = &task->context->random;
    if (obstacle_of(problem))
        return KH_FAIL(task->context->error, KH_UNSUITABLE, KH_NOWHERE, "%s", obstacle_of(problem));
    KH_TRY(kh_limit_paths(&task->context->limits, (double)expected, task->context->error));
    bool has_frames =
        kh_problem_has_deep_conditions(problem) && kh_problem_conditions(problem) == problem->variables->size;
    task = kh_start_init(start, pool, task,
                         has_frames                   ? KH_AS_CONDITIONS
                         : !problem->space->has_forms ? KH_AS_POLYNOMIALS
                                                      : KH_AS_FORMS,
                         true);
    problem = task->problem;
    start->stays_on_variety = true;
    if (has_frames && !task->attempt)
        kh_absorb_conditions(start, pool, problem);
    kh_section target = kh_target_section(&(bool){false}, pool, problem, start), *fitted = &start->section;
    long n = kh_section_unknowns(fitted, problem);
    kh_complex *seed = KH_NEW(pool, kh_complex, n), *point = KH_NEW(scratch, kh_complex, kh_problem_width(problem));
    for (long j = 0; j < n; j++)
        seed[j] = kh_random_phase(random);
    kh_unknowns_to_point(point, seed, problem, &(kh_start){.section = *fitted});
    for (long i = 0; i < target.forms.count; i++)
        kh_polys_push(pool, &fitted->forms, family_of(pool, problem, target.forms.at[i], random));
    if (has_frames)
        fitted->frames = KH_NEW(pool, kh_number *, problem->condition_count);
    for (long c = 0; has_frames && c < problem->condition_count; c++)
        if (target.frames[c])
            fitted->frames[c] = fitting_frame(pool, problem, problem->conditions[c].levels, point, random);
    /* The seed's section is special, so the search takes place at a general one. */
    kh_section model = *fitted;
    model.frames = fitted->cell ? target.frames : fitted->frames;
    kh_section general = kh_section_varied(pool, problem, &model, (kh_variation){true, !fitted->cell}, random);
    const kh_complex *coordinates = target.forms.count ? coordinates_at(scratch, problem, point) : NULL;
    for (long i = 0; i < target.forms.count; i++)
        make_vanish(fitted->forms.at[i], coordinates);
    start->route = kh_route_from_points(pool, seed, expected != 0, n);
    kh_route_add(&start->route, kh_section_homotopy(pool, problem, fitted, &general, start->fixed), KH_LINEAR, NULL);
    start->section = general;
    return kh_monodromy_fill(start, pool, expected, task);
}
