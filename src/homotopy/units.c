#include "homotopy/units.h"

#include "interval/ball.h"
#include "linear/small.h"
#include "solutions/boundary.h"
#include "solutions/exact.h"
#include "solutions/refine.h"

enum { SPARE_BITS = 64 };

/* What is left of a boundary point's error once its zeros are cleared, which was done in the scaled units. */
static const double BOUNDARY_ROUNDING = 1e-13;

/* Newton's method may move an entry by this many times its radius, or else it has left for another solution. */
static const double MAX_DRIFT = 16;

static kh_complex shifted(kh_complex z, long exponent) {
    return KH_COMPLEX(scalbln(creal(z), exponent), scalbln(cimag(z), exponent));
}

/* Balls about the solution in the job's units, and in no particular chart. Returns the bits that they need. */
static long unscaled_balls(acb_ptr balls, const kh_solution *solution, const long *scales, long width) {
    KH_SCRATCH(scratch);
    mag_ptr radius = kh_new_magnitudes(scratch, 1);
    long bits = 0;
    for (long j = 0; j < width; j++) {
        if (solution->precise && solution->standing != KH_APPROXIMATE) {
            acb_set(balls + j, solution->precise + j);
        } else {
            kh_ball_set_complex(balls + j, solution->point[j]);
            mag_set_d(radius, solution->radii[j]);
            acb_add_error_mag(balls + j, radius);
        }
        acb_mul_2exp_si(balls + j, balls + j, scales[j]);
        bits = KH_MAX(bits, acb_bits(balls + j));
    }
    return bits + SPARE_BITS;
}

/* The new units may magnify the error of a coordinate that is 0 past all the others, so such a one is taken for 0
 * before the largest is chosen. Returns its chart. */
static long move_to_chart(acb_ptr point, const kh_system *system, long bits) {
    KH_SCRATCH(scratch);
    long size = system->problem->coordinates->size;
    kh_ball_machine machine = kh_ball_machine_new(scratch, system->checks, bits);
    acb_ptr coordinates = kh_new_balls(scratch, size);
    _acb_vec_set(kh_ball_inputs(&machine), point, system->width);
    kh_ball_evaluate(&machine, KH_KEY);
    kh_ball_evaluate(&machine, KH_COORDINATES);
    for (long j = 0; j < size; j++) {
        acb_set(coordinates + j, kh_ball_output(&machine, KH_COORDINATES, j));
        if (acb_contains_zero(coordinates + j)) {
            arf_zero(arb_midref(acb_realref(coordinates + j)));
            arf_zero(arb_midref(acb_imagref(coordinates + j)));
        }
    }
    long chart = kh_chart_of_balls(system->problem, coordinates);
    kh_point_in_chart(point, coordinates, system->problem, chart, bits);
    return chart;
}

/* It has no box yet. `reach` receives the radii as they came out, which for an entry that is 0 may be very wide. */
static kh_solution unscaled(kh_pool *pool, double *reach, const kh_solution *scaled, const long *scales,
                            kh_probe *probe) {
    const kh_system *system = probe->system;
    kh_solution solution = kh_solution_copy(pool, scaled, system->width);
    acb_ptr balls = kh_new_balls(pool, system->width);
    long bits = unscaled_balls(balls, scaled, scales, system->width);
    bool is_projective = !kh_problem_has_values(system->problem);
    if (is_projective)
        solution.chart = move_to_chart(balls, system, bits);
    double widest = 0;
    for (long j = 0; j < system->width; j++)
        widest = fmax(widest, scaled->radii[j]);
    for (long j = 0; j < system->width; j++) {
        kh_disc disc = kh_disc_of_ball(balls + j);
        solution.point[j] = disc.centre;
        reach[j] = disc.radius;
        solution.radii[j] = is_projective && disc.centre == 0 ? fmin(disc.radius, widest) : disc.radius;
    }
    /* A point beyond the range of doubles lives only in its balls. */
    solution.precise = scaled->precise ? balls : NULL;
    for (long j = 0; j < system->width; j++)
        if (scaled->standing != KH_APPROXIMATE && scaled->point[j] != 0 && !isnormal(kh_size(solution.point[j])))
            solution.precise = balls;
    solution.standing = KH_APPROXIMATE;
    kh_probe_set_key(probe, &solution);
    return solution;
}

static bool has_drifted(const kh_solution *before, const kh_solution *after, const double *reach, long width) {
    for (long j = 0; j < width; j++)
        if (kh_size(after->point[j] - before->point[j]) > MAX_DRIFT * (reach[j] + after->radii[j]))
            return true;
    return false;
}

/* A proof is about the job's own system, so each box is made again there. */
kh_status kh_solutions_unscale(kh_solutions *list, const kh_scaling *scaling, const kh_task *task) {
    KH_SCRATCH(scratch);
    if (!scaling)
        return KH_OK;
    long width = task->system->width, *places = KH_NEW(scratch, long, list->count);
    double *reach = KH_NEW(scratch, double, list->count *width);
    kh_probe *probe = kh_probe_new(scratch, task->system);
    kh_solutions boxed = {KH_NEW(scratch, kh_solution, list->count), 0};
    for (long i = 0; i < list->count; i++) {
        bool had_box = list->at[i].standing != KH_APPROXIMATE;
        list->at[i] = unscaled(task->pool, reach + i * width, list->at + i, scaling->entries, probe);
        if (!had_box)
            continue;
        places[boxed.count] = i;
        boxed.at[boxed.count++] = kh_solution_copy(task->pool, list->at + i, width);
    }
    kh_refinement *outcomes = KH_NEW(scratch, kh_refinement, boxed.count);
    KH_TRY(kh_refine(outcomes, boxed, task->pool, task->system, 0, task->context));
    for (long i = 0; i < boxed.count; i++)
        if (outcomes[i] == KH_REFINED &&
            !has_drifted(list->at + places[i], boxed.at + i, reach + places[i] * width, width))
            list->at[places[i]] = boxed.at[i];
    return KH_OK;
}

kh_status kh_solution_set_unscale(kh_solution_set *set, const kh_scaling *scaling, const kh_task *task) {
    if (!scaling)
        return KH_OK;
    for (kh_solution *point = set->boundary.at; point < set->boundary.at + set->boundary.count; point++) {
        for (long j = 0; j < task->problem->coordinates->size; j++)
            point->point[j] = shifted(point->point[j], scaling->coordinates[j]);
        *point = kh_boundary_point(task->pool, task->problem, point->point, BOUNDARY_ROUNDING);
    }
    for (long i = 0, width = task->system->width; i < set->traced_paths * KH_TRACE_SAMPLES * width; i++)
        set->trace[i] = shifted(set->trace[i], scaling->entries[i % width]);
    return kh_solutions_unscale(&set->solutions, scaling, task);
}
