/* Loops through general sections permute the solutions of one of them. The pairs of a section and a solution form an
 * irreducible variety, so the loops reach every solution. */
#include "homotopy/family.h"
#include "homotopy/points.h"
#include "linear/small.h"

enum { FIRST_LOOPS = 2, IDLE_LOOPS = 12, MAX_IDLE_LOOPS = 40 };

static const double IN_CELL = 1e-4;

/* The same equations times random phases, or with `afresh` a random member of their family. */
static kh_section varied(kh_pool *pool, const kh_problem *problem, const kh_section *section, bool afresh,
                         kh_random *random) {
    kh_section other = {.arguments = section->arguments};
    for (long i = 0; i < section->forms.count; i++) {
        kh_poly *form =
            afresh ? kh_poly_randomised(pool, section->forms.at[i], random) : kh_poly_copy(pool, section->forms.at[i]);
        kh_poly_scale(form, form, kh_random_numbers(pool, 1, random));
        kh_polys_push(pool, &other.forms, form);
    }
    if (section->frames)
        other.frames = KH_NEW(pool, kh_number *, problem->condition_count);
    for (long c = 0, size = problem->m * problem->m; section->frames && c < problem->condition_count; c++) {
        if (!section->frames[c])
            continue;
        other.frames[c] = kh_random_numbers(pool, size + 1, random);
        for (long i = 0; !afresh && i < size; i++)
            kh_number_mul(other.frames[c] + i, section->frames[c] + i, other.frames[c] + size);
    }
    return other;
}

typedef struct {
    kh_member way;
    long done; /* the points that have been round it */
} loop;

static loop loop_new(kh_pool *pool, const kh_start *start, const kh_task *task) {
    const kh_problem *problem = task->problem;
    kh_section far = varied(pool, problem, &start->section, true, &task->context->random),
               turned = varied(pool, problem, &far, false, &task->context->random);
    return (loop){{.out = kh_section_homotopy(pool, problem, &start->section, &far, start->fixed),
                   .back = kh_section_homotopy(pool, problem, &turned, &start->section, start->fixed)},
                  0};
}

/* The square equations of a Schubert condition have further solutions outside its cell, where a path may have jumped.
 */
static bool lies_in_cells(const kh_problem *problem, const kh_section *section, const kh_complex *point) {
    KH_SCRATCH(scratch);
    long k = problem->k, m = problem->m;
    kh_complex *rows = KH_NEW(scratch, kh_complex, k * (k + m));
    for (long c = 0; section->frames && c < problem->condition_count; c++) {
        const int *bracket = problem->conditions[c].bracket;
        if (!section->frames[c])
            continue;
        for (long i = 0; i < k * (k + m); i++) {
            long row = i / (k + m), place = i % (k + m), column = place < k ? bracket[place] - 1 : place - k;
            rows[i] = kh_number_to_complex(section->frames[c] + row * m + column);
            for (long j = k; j < m; j++)
                rows[i] += point[row * (m - k) + j - k] * kh_number_to_complex(section->frames[c] + j * m + column);
        }
        if (!kh_small_solve(rows, k, k + m))
            return false;
        for (long row = 0; row < k; row++)
            for (long column = bracket[row]; column < m; column++)
                if (!(kh_size(rows[row * (k + m) + k + column]) < IN_CELL))
                    return false;
    }
    return true;
}

static kh_status go_round(kh_point_set *set, loop *circuit, long most, const kh_start *start, const kh_task *task) {
    KH_SCRATCH(scratch);
    long count = KH_MIN(most, set->count - circuit->done);
    kh_family part = {.start = *start};
    part.start.route = kh_route_from_points(scratch, set->points + circuit->done * set->n, count, set->n);
    circuit->done += count;
    kh_fibre ends;
    KH_TRY(kh_family_move(&ends, scratch, &part, &circuit->way, 1, task->attempt, task->context));
    for (long i = 0; i < ends.count; i++)
        if (lies_in_cells(task->problem, &start->section, ends.points + i * set->n))
            kh_point_set_add(set, ends.points + i * set->n);
    return kh_limit_paths(&task->context->limits, (double)set->count, task->context->error);
}

/* The loops that may find nothing. Among many solutions nearly every loop reaches a missing one, unless that is too
 * badly conditioned at this section; a new attempt at another is then the better use of the time. */
static long patience(long found, long expected) {
    return expected < 0 ? IDLE_LOOPS : KH_MIN(MAX_IDLE_LOOPS, FIRST_LOOPS + 2 + 1000 / found);
}

static kh_status saturate(kh_point_set *set, const kh_start *start, long expected, const kh_task *task) {
    KH_SCRATCH(scratch);
    loop *loops = NULL;
    long loop_count = 0;
    for (long idle = 0; set->count && set->count != expected && idle < patience(set->count, expected);) {
        long behind = 0, before = set->count;
        for (long i = 1; i < loop_count; i++)
            if (loops[i].done < loops[behind].done)
                behind = i;
        if (loop_count < FIRST_LOOPS || loops[behind].done == set->count) {
            behind = loop_count;
            KH_PUSH(scratch, loops, loop_count, loop_new(scratch, start, task));
            idle++;
        }
        KH_TRY(go_round(set, loops + behind, KH_MAX(256, set->count / 4), start, task));
        if (set->count > before)
            idle = 0;
        if (expected >= 0 && set->count > expected)
            break;
    }
    return KH_OK;
}

kh_status kh_monodromy_fill(kh_start *start, kh_pool *pool, long expected, const kh_task *task) {
    KH_SCRATCH(scratch);
    KH_TRY(kh_start_settle(start, scratch, task));
    long n = task->problem->variables->size;
    kh_point_set set = kh_point_set_new(pool, n, &task->context->random);
    kh_complex *point = KH_NEW(scratch, kh_complex, start->route.unknowns);
    for (long i = 0; i < start->route.count; i++) {
        start->route.start(point, NULL, start->route.subject, i);
        kh_point_set_add(&set, point);
    }
    KH_TRY(saturate(&set, start, expected, task));
    start->route = kh_route_from_points(pool, set.points, set.count, n);
    start->missing = expected < 0 ? 0 : labs(expected - set.count);
    if (expected < 0)
        start->caveat = "monodromy stopped when its loops found nothing new, and cannot know that it has all solutions";
    return KH_OK;
}

/* A plain equation keeps its terms, and gains a constant so that the family has no base point. */
static kh_poly *family_of(kh_pool *pool, const kh_problem *problem, const kh_poly *target, kh_block block,
                          kh_random *random) {
    if (problem->space->has_forms)
        return kh_general_powers(pool, target->ring, block, kh_poly_degree(target), random);
    kh_poly *sum = kh_poly_randomised(pool, target, random);
    kh_poly_add(sum, sum, kh_poly_integer(pool, target->ring, 2));
    return sum;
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

/* At the plane [I | 0] every coordinate but the first is 0, so a sum of higher powers that vanishes there is singular.
 * These terms give it a general tangent. */
static void add_tangent_terms(kh_poly *form, const kh_problem *problem, kh_random *random) {
    KH_SCRATCH(scratch);
    if (!kh_problem_has_symmetry(problem) || kh_poly_degree(form) == 1)
        return;
    kh_poly *terms = kh_poly_variable(scratch, form->ring, 0);
    kh_poly_pow(terms, terms, kh_poly_degree(form) - 1);
    kh_poly_mul(terms, terms, kh_problem_hyperplane(scratch, problem, 0, random));
    kh_poly_add(form, form, terms);
}

/* The plane [I | 0] is in the open cell of a frame whose first k rows are in echelon form. They are then mixed, so that
 * the conditions do not all single out the same vectors of the plane. */
static kh_number *fitting_frame(kh_pool *pool, const kh_problem *problem, const kh_schubert *condition,
                                kh_random *random) {
    kh_number *frame = kh_random_numbers(pool, problem->m * problem->m, random);
    for (long row = 0; row < problem->k; row++)
        for (long column = condition->bracket[row]; column < problem->m; column++)
            kh_number_set_si(frame + row * problem->m + column, 0);
    for (long i = 0, k = problem->k, m = problem->m; i < k * k; i++) {
        const kh_number *factor = kh_random_numbers(pool, 1, random);
        for (long j = 0; i / k != i % k && j < m; j++)
            kh_number_addmul(frame + i / k * m + j, 1, factor, frame + i % k * m + j);
    }
    return frame;
}

kh_status kh_monodromy_start(kh_start *start, kh_pool *pool, long expected, const kh_task *task) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = task->problem;
    kh_random *random = &task->context->random;
    long n = problem->variables->size;
    if (!problem->space->is_parameterised)
        return KH_FAIL(task->context->error, KH_UNSUITABLE, KH_NOWHERE, "it needs a parameterised variety");
    if (problem->block_count > 1 && problem->equation_count > n)
        return KH_FAIL(task->context->error, KH_UNSUITABLE, KH_NOWHERE,
                       "with blocks it needs as many equations as variables");
    KH_TRY(kh_limit_paths(&task->context->limits, (double)expected, task->context->error));
    bool has_frames = kh_problem_has_deep_conditions(problem) && kh_problem_conditions(problem) == n, is_squared_up;
    task = kh_start_init(start, pool, task,
                         has_frames                   ? KH_AS_CONDITIONS
                         : !problem->space->has_forms ? KH_AS_POLYNOMIALS
                                                      : KH_AS_FORMS,
                         true);
    problem = task->problem;
    start->stays_on_variety = true;
    kh_section target = kh_target_section(&is_squared_up, scratch, problem, start);
    kh_complex *seed = KH_NEW(pool, kh_complex, n),
               *coordinates = problem->basis.count ? KH_NEW(scratch, kh_complex, problem->basis.count) : seed;
    for (long j = 0; !kh_problem_has_symmetry(problem) && j < n; j++)
        seed[j] = kh_random_phase(random);
    for (long j = 0; j < problem->basis.count; j++)
        coordinates[j] = kh_poly_value(NULL, problem->basis.at[j], seed);
    for (long i = 0; i < target.forms.count; i++)
        kh_polys_push(
            pool, &start->section.forms,
            family_of(pool, problem, target.forms.at[i], problem->blocks[problem->equations[i].block], random));
    if (has_frames)
        start->section.frames = KH_NEW(pool, kh_number *, problem->condition_count);
    for (long c = 0; has_frames && c < problem->condition_count; c++)
        if (target.frames[c])
            start->section.frames[c] = fitting_frame(pool, problem, problem->conditions + c, random);
    /* The seed's section is special, so the search takes place at a general one. */
    kh_section general = varied(pool, problem, &start->section, true, random);
    for (long i = 0; i < target.forms.count; i++) {
        add_tangent_terms(start->section.forms.at[i], problem, random);
        make_vanish(start->section.forms.at[i], coordinates);
    }
    start->route = kh_route_from_points(pool, seed, expected != 0, n);
    kh_route_add(&start->route, kh_section_homotopy(pool, problem, &start->section, &general, start->fixed), KH_LINEAR,
                 NULL);
    start->section = general;
    return kh_monodromy_fill(start, pool, expected, task);
}
