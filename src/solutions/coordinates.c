#include "solutions/coordinates.h"

#include "interval/ball.h"
#include "solutions/refine.h"

#include <float.h>

static const double TOLERANCE = 0x1p-40;
/* In radii: more than the error, since a random direction is not the worst. */
static const double MOVE = 8;
enum { FIRST_DIGITS = 40, MAX_DIGITS = 2560 };

/* The stage has the numerators, and then the denominator of each block. False if the discs are too wide. */
static bool divide(kh_complex *values, const kh_problem *problem, const kh_disc *discs) {
    bool is_sharp = true;
    for (long b = 0; b < problem->block_count; b++) {
        double largest = 0, widest = 0;
        for (long j = problem->blocks[b].first; j < problem->blocks[b].first + problem->blocks[b].count; j++) {
            kh_disc value =
                problem->blocks[b].denominator ? kh_disc_quotient(discs[j], discs[problem->basis.count + b]) : discs[j];
            values[j] = value.centre;
            largest = fmax(largest, value.modulus);
            widest = fmax(widest, value.radius);
        }
        is_sharp &= widest <= TOLERANCE * largest;
    }
    return is_sharp;
}

/* Discs overstate the error wherever terms cancel. This takes it from how the values move when the point does. */
static void evaluate_twice(kh_disc *discs, const kh_system *system, const kh_solution *solution) {
    KH_SCRATCH(scratch);
    const kh_stage *stage = system->checks->stages + KH_COORDINATES;
    kh_compensated *slots = kh_compensated_slots(scratch, system->checks);
    kh_random random = kh_random_stream(0, 0);
    for (int is_moved = 0; is_moved < 2; is_moved++) {
        for (long j = 0; j < system->width; j++)
            slots[KH_FIRST_INPUT + j] = (kh_compensated){
                solution->point[j] + (is_moved ? MOVE * solution->radii[j] * kh_random_phase(&random) : 0), 0};
        kh_compensated_evaluate(slots, system->checks->stages + KH_KEY, system->fine_constants);
        kh_compensated_evaluate(slots, stage, system->fine_constants);
        for (long j = 0; j < stage->count; j++) {
            kh_complex value = slots[stage->outputs[j]].value + slots[stage->outputs[j]].error;
            discs[j] = is_moved ? kh_disc_of(discs[j].centre, cabs(value - discs[j].centre)) : kh_disc_of(value, 0);
        }
    }
}

static bool evaluate_precisely(kh_disc *discs, kh_probe *probe, const kh_solution *solution, long digits) {
    KH_SCRATCH(scratch);
    const kh_system *system = probe->system;
    kh_solution refined = kh_solution_copy(scratch, solution, system->width);
    kh_accuracy goal = {digits, 0, KH_NO_GAP};
    if (solution->multiplicity == 1
            ? kh_refine_in_balls(probe, &refined, kh_new_balls(scratch, system->width), &goal) != KH_REFINED
            : !solution->precise)
        return false;
    kh_ball_machine machine = kh_ball_machine_new(scratch, system->checks, 4 * digits);
    _acb_vec_set(kh_ball_inputs(&machine), refined.precise, system->width);
    kh_ball_evaluate(&machine, KH_KEY);
    kh_ball_evaluate(&machine, KH_COORDINATES);
    for (long j = 0; j < system->checks->stages[KH_COORDINATES].count; j++)
        discs[j] = kh_disc_of_ball(kh_ball_output(&machine, KH_COORDINATES, j));
    return true;
}

void kh_basis_values(kh_complex *values, kh_probe *probe, const kh_solution *solution) {
    KH_SCRATCH(scratch);
    const kh_system *system = probe->system;
    long count = system->checks->stages[KH_COORDINATES].count;
    kh_disc *discs = KH_NEW(scratch, kh_disc, count);
    kh_solution rounded = kh_solution_copy(scratch, solution, system->width);
    for (long j = 0; j < system->width; j++)
        rounded.radii[j] = fmin(rounded.radii[j], 2 * DBL_EPSILON * kh_largest_part(solution->point, system->width));
    kh_probe_check(probe, &rounded, KH_COORDINATES);
    for (long j = 0; j < count; j++)
        discs[j] = kh_probe_output(probe, KH_COORDINATES, j);
    if (!divide(values, system->problem, discs))
        evaluate_twice(discs, system, &rounded);
    for (long digits = FIRST_DIGITS; !divide(values, system->problem, discs) && digits <= MAX_DIGITS; digits *= 4)
        if (!evaluate_precisely(discs, probe, solution, digits))
            return;
}
