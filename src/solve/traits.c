#include "solve/traits.h"

#include "problem/stability.h"
#include "solutions/refine.h"

enum { FIRST_DIGITS = 30, LAST_DIGITS = 500 };

/* The box is widened, so that a verifier who rounds it otherwise comes to the same end. */
static kh_stability stability_of(const kh_problem *problem, const kh_solution *solution) {
    KH_SCRATCH(scratch);
    long n = problem->variables->size;
    if (solution->standing != KH_CERTIFIED && (!solution->is_exact || problem->slack_bits))
        return KH_UNDECIDED_STABILITY;
    acb_ptr balls = kh_solution_balls(scratch, solution, n);
    for (long j = 0; j < n; j++) {
        mag_mul_2exp_si(arb_radref(acb_realref(balls + j)), arb_radref(acb_realref(balls + j)), 2);
        mag_mul_2exp_si(arb_radref(acb_imagref(balls + j)), arb_radref(acb_imagref(balls + j)), 2);
    }
    return kh_problem_stability(problem, balls, !solution->may_be_nonreal, kh_working_bits(balls, n));
}

static kh_status decide_stability(kh_solution *solution, kh_pool *pool, const kh_answer *answer,
                                  const kh_solver *solver) {
    const kh_system *system = answer->system;
    kh_stability stability = stability_of(answer->problem, solution);
    for (long digits = FIRST_DIGITS; !stability && solution->multiplicity == 1 && digits <= LAST_DIGITS; digits *= 4) {
        kh_solutions finer = {KH_NEW(pool, kh_solution, 1), 1};
        long wanted = KH_MAX(digits, solver->options->digits);
        kh_refinement outcome;
        *finer.at = kh_solution_copy(pool, solution, system->width);
        KH_TRY(kh_refine(&outcome, finer, pool, system, wanted, solver->context));
        if (outcome != KH_REFINED || !finer.at->is_real)
            break;
        kh_decide_signs(finer, pool, system, wanted, solver->context);
        if ((stability = stability_of(answer->problem, finer.at)) && solution->standing == KH_CERTIFIED)
            *solution = *finer.at;
    }
    kh_solution_traits(solution, pool)->stability = stability;
    return KH_OK;
}

kh_status kh_find_stability(kh_answer *answer, kh_pool *pool, const kh_solver *solver) {
    kh_solutions list = answer->evidence.set.solutions;
    if (!answer->problem->slopes || !list.count)
        return KH_OK;
    KH_STAGE("stability");
    for (long i = 0; i < list.count; i++)
        if (list.at[i].is_real)
            KH_TRY(decide_stability(list.at + i, pool, answer, solver));
    kh_verdict_recount(&answer->verdict, &answer->evidence);
    return KH_OK;
}

/* A stand-in by which balls are clustered. */
static kh_solution box_of(kh_pool *pool, acb_ptr balls, long n) {
    KH_SCRATCH(scratch);
    kh_solution box = kh_solution_new(pool, n);
    kh_random random = kh_random_stream(0, 0);
    acb_ptr key = kh_new_balls(scratch, 2), factor = key + 1;
    for (long j = 0; j < n; j++) {
        kh_ball_set_complex(factor, kh_random_phase(&random));
        acb_addmul(key, factor, balls + j, FLINT_BITS);
    }
    kh_solution_set_precise(&box, balls, n);
    box.key = kh_disc_of_ball(key);
    box.standing = KH_ISOLATED;
    return box;
}

static long first_of_orbit(long *earlier, long index) {
    while (earlier[index] != index)
        index = earlier[index] = earlier[earlier[index]];
    return index;
}

/* Joins each solution to its image, and returns the first whose image is none of them, or -1. An image that is not
 * defined joins nothing. */
static long join_images(long *earlier, kh_solutions boxes, const kh_symmetry *symmetry, const kh_number *parameters) {
    KH_SCRATCH(scratch);
    long n = symmetry->images.count, *origins = KH_NEW(scratch, long, boxes.count), stray = -1;
    kh_solutions images = {0};
    for (long i = 0; i < boxes.count; i++) {
        acb_ptr image = kh_new_balls(scratch, n);
        kh_expression_values(image, symmetry->images, boxes.at[i].precise, parameters,
                             kh_working_bits(boxes.at[i].precise, n));
        kh_solution box = box_of(scratch, image, n);
        origins[images.count] = i;
        if (isfinite(box.key.radius))
            KH_PUSH(scratch, images.at, images.count, box);
    }
    const long *firsts = kh_solutions_cluster(scratch, kh_solutions_joined(scratch, boxes, images), n) + boxes.count;
    for (long i = images.count - 1; i >= 0; i--) {
        if (firsts[i] >= boxes.count) {
            stray = origins[i];
            continue;
        }
        long a = first_of_orbit(earlier, origins[i]), b = first_of_orbit(earlier, firsts[i]);
        earlier[KH_MAX(a, b)] = KH_MIN(a, b);
    }
    return stray;
}

static kh_status refuse(const kh_symmetry *symmetry, const kh_solution *solution, kh_error *error) {
    KH_SCRATCH(scratch);
    kh_text *point = kh_text_new(scratch);
    for (long j = 0; j < symmetry->images.count; j++) {
        kh_text_add(point, j ? ", " : "");
        kh_text_complex(point, solution->point[j], 6);
    }
    return KH_FAIL(error, KH_INVALID, symmetry->place,
                   "this substitution is no symmetry: it takes the solution (%.300s) to a point that is none",
                   point->data);
}

kh_status kh_find_orbits(kh_answer *answer, kh_pool *pool, const kh_number *parameters, kh_error *error) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = answer->problem;
    kh_verdict *verdict = &answer->verdict;
    kh_solutions list = answer->evidence.set.solutions, boxes = {0};
    if (!problem->symmetries)
        return KH_OK;
    KH_STAGE("orbits");
    long n = problem->variables->size, *earlier = KH_NEW(scratch, long, list.count);
    for (long i = 0; i < list.count; i++) {
        earlier[i] = i;
        KH_PUSH(scratch, boxes.at, boxes.count, box_of(scratch, kh_solution_balls(scratch, list.at + i, n), n));
    }
    for (const kh_symmetry *symmetry = problem->symmetries; symmetry < problem->symmetries + problem->symmetry_count;
         symmetry++) {
        long stray = join_images(earlier, boxes, symmetry, parameters);
        /* The image may be a solution that was lost, or lie on a curve. */
        if (stray >= 0 && !verdict->doubts.count && verdict->finite != KH_NOT_FINITE)
            return refuse(symmetry, list.at + stray, error);
        if (stray >= 0)
            kh_remark(pool, &verdict->notes, "the symmetry in line %ld takes a solution to a point that is not listed",
                      symmetry->place.line);
    }
    for (long i = 0; i < list.count; i++) {
        long first = first_of_orbit(earlier, i);
        kh_solution_traits(list.at + i, pool)->orbit = first == i ? ++verdict->orbits : list.at[first].traits->orbit;
    }
    return KH_OK;
}
