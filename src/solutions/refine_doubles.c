#include "interval/krawczyk.h"
#include "linear/small.h"
#include "solutions/refine.h"

enum { MAX_NEWTON_STEPS = 8 };

/* The Jacobian is the dear part. It is taken on a box of this relative width, and serves for all that stays inside. */
static const double WIDE = 0x1p-30;
/* After a Newton step of this relative size, the next would be lost in rounding. */
static const double LAST_STEP = 0x1p-40;

/* Evaluates at the centre, or with `radii` on the box. */
static void evaluate(kh_probe *probe, const kh_solution *solution, const double *radii, bool with_jacobian) {
    const kh_system *system = probe->system;
    const kh_stage *stages = system->newton->stages;
    long n = system->square.size;
    kh_disc *slots = probe->newton_slots;
    for (long j = 0; j < system->width; j++)
        slots[KH_FIRST_INPUT + j] = kh_disc_of(solution->point[j], 0);
    for (long j = 0; radii && j < n; j++)
        slots[KH_FIRST_INPUT + probe->free[j]].radius = radii[j];
    kh_disc_evaluate(slots, stages + KH_EQUATIONS, system->constants);
    for (long i = 0; !radii && i < n; i++) {
        probe->values[i] = slots[stages[KH_EQUATIONS].outputs[i]];
        if (system->problem->slack_bits) /* It is far below this. */
            probe->values[i].radius = probe->values[i].radius * (1 + 0x1p-50) + 0x1p-100;
    }
    if (!with_jacobian)
        return;
    kh_disc_evaluate(slots, stages + KH_SLOPES, system->constants);
    for (long i = 0; i < n; i++)
        for (long j = 0; j < n; j++)
            probe->jacobian[i * n + j] = slots[stages[KH_SLOPES].outputs[i * system->width + probe->free[j]]];
}

static bool invert_jacobian(kh_probe *probe) {
    long n = probe->system->square.size;
    for (long i = 0; i < n; i++)
        for (long j = 0; j < n; j++) {
            probe->matrix[2 * i * n + j] = probe->jacobian[i * n + j].centre;
            probe->matrix[(2 * i + 1) * n + j] = i == j;
        }
    if (!kh_small_solve(probe->matrix, n, 2 * n))
        return false;
    for (long i = 0; i < n; i++)
        for (long j = 0; j < n; j++)
            probe->inverse[i * n + j] = kh_disc_of(probe->matrix[(2 * i + 1) * n + j], 0);
    return true;
}

static bool take_wide_jacobian(kh_probe *probe, const kh_solution *solution) {
    long n = probe->system->square.size;
    double largest = 0;
    for (long j = 0; j < n; j++)
        largest = KH_MAX(largest, kh_size(solution->point[probe->free[j]]));
    for (long j = 0; j < n; j++) {
        kh_complex entry = solution->point[probe->free[j]];
        probe->radii[j] = WIDE * (kh_size(entry) + largest / 16);
        probe->wide[j] = kh_disc_of(entry, probe->radii[j]);
    }
    evaluate(probe, solution, probe->radii, true);
    return invert_jacobian(probe);
}

/* Of the point, or with `radii` of its box. The factor covers the rounding of the test. */
static bool is_within_wide_box(const kh_probe *probe, const kh_solution *solution, const double *radii) {
    for (long j = 0; j < probe->system->square.size; j++)
        if (!(kh_size(solution->point[probe->free[j]] - probe->wide[j].centre) + (radii ? radii[j] : 0) <
              0.99 * probe->wide[j].radius))
            return false;
    return true;
}

/* The residual is taken in twice the precision, so that the point can come within its own rounding of the zero. Returns
 * the length of the step over the largest entry. */
static double newton_step(kh_probe *probe, kh_solution *solution) {
    const kh_system *system = probe->system;
    const kh_stage *stage = system->newton->stages + KH_EQUATIONS;
    long n = system->square.size;
    double length = 0;
    for (long j = 0; j < system->width; j++)
        probe->fine_slots[KH_FIRST_INPUT + j] = (kh_compensated){solution->point[j], 0};
    kh_compensated_evaluate(probe->fine_slots, stage, system->fine_constants);
    for (long i = 0; i < n; i++) {
        kh_disc_sum sum = {0};
        for (long k = 0; k < n; k++)
            kh_disc_add_product(&sum, 1, probe->inverse + i * n + k,
                                &(kh_disc){.centre = probe->fine_slots[stage->outputs[k]].value});
        solution->point[probe->free[i]] -= KH_COMPLEX(sum.re, sum.im);
        probe->steps[i] = fabs(sum.re) + fabs(sum.im);
        length += probe->steps[i];
    }
    return length / kh_largest_part(solution->point, system->width);
}

static bool newton(kh_probe *probe, kh_solution *solution) {
    for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
        if ((!step || step > 1 || !is_within_wide_box(probe, solution, NULL)) && !take_wide_jacobian(probe, solution))
            return false;
        if (newton_step(probe, solution) <= LAST_STEP)
            return true;
    }
    return false;
}

static void choose_radii(kh_probe *probe, const kh_solution *solution) {
    long n = probe->system->square.size;
    evaluate(probe, solution, NULL, false);
    kh_krawczyk_discs(probe->offsets, probe->inverse, probe->values, NULL, NULL, n);
    for (long j = 0; j < n; j++)
        probe->radii[j] = KH_BOX_MARGIN * (probe->offsets[j] + 0x1p-51 * kh_size(solution->point[probe->free[j]]));
}

static bool box_meets_reals(const kh_probe *probe, const kh_solution *solution) {
    for (long j = 0; j < probe->system->square.size; j++)
        if (fabs(cimag(solution->point[probe->free[j]])) > 2 * probe->radii[j])
            return false;
    return true;
}

/* Half the radius leaves room for a verifier that rounds otherwise. */
static bool contracts(kh_probe *probe) {
    long n = probe->system->square.size;
    kh_krawczyk_discs(probe->image, probe->inverse, probe->values, probe->jacobian, probe->radii, n);
    for (long j = 0; j < n; j++)
        if (!(2 * probe->image[j] < probe->radii[j]))
            return false;
    return true;
}

/* A box about a real centre is its own conjugate, so its one zero is real if the system is. */
static bool enclose(kh_probe *probe, kh_solution *solution) {
    choose_radii(probe, solution);
    solution->is_real = box_meets_reals(probe, solution);
    if (solution->is_real) {
        for (long j = 0; j < probe->system->width; j++)
            solution->point[j] = creal(solution->point[j]);
        choose_radii(probe, solution);
    }
    if (is_within_wide_box(probe, solution, probe->radii) && contracts(probe))
        return true;
    evaluate(probe, solution, probe->radii, true);
    return contracts(probe);
}

/* With a contraction factor q in the norm of the box, the last step leaves an error of q / (1 - q) times its own
 * length. That must be under a unit in the last place of the largest entry. */
static bool is_rounded_well(const kh_probe *probe, const kh_solution *solution) {
    double factor = 0, step = 0, widest = 0;
    for (long j = 0; j < probe->system->square.size; j++) {
        factor = fmax(factor, (probe->image[j] - probe->offsets[j]) / probe->radii[j]);
        step = fmax(step, probe->steps[j] / probe->radii[j]);
        widest = fmax(widest, probe->radii[j]);
    }
    return factor / (1 - factor) * step * widest <= 0x1p-53 * kh_largest_part(solution->point, probe->system->width);
}

bool kh_refine_in_doubles(kh_probe *probe, kh_solution *solution) {
    const kh_system *system = probe->system;
    kh_chart_entries(probe->free, solution->point, system->problem, solution->chart);
    if (!newton(probe, solution) || !enclose(probe, solution))
        return false;
    if (!is_rounded_well(probe, solution) &&
        !(newton(probe, solution) && enclose(probe, solution) && is_rounded_well(probe, solution)))
        return false;
    if (solution->is_real && !system->is_real)
        return false;
    memset(solution->radii, 0, system->width * sizeof *solution->radii);
    for (long j = 0; j < system->square.size; j++) {
        double size = kh_size(solution->point[probe->free[j]]);
        bool is_measured = kh_problem_has_values(system->problem) || size <= probe->radii[j];
        if (probe->radii[j] > ldexp(is_measured ? size : 1, -KH_PLAIN_ACCURACY))
            return false;
        solution->radii[probe->free[j]] = probe->radii[j];
    }
    kh_probe_set_key(probe, solution);
    if (!kh_system_has_guards(system))
        return true;
    kh_probe_check(probe, solution, KH_GUARDS);
    return kh_system_is_clear(system, kh_probe_is_nonzero, probe) &&
           kh_system_is_in_cells(system, kh_probe_is_nonzero, probe);
}

static double maximum_norm(const kh_disc *matrix, long rows, long columns) {
    double largest = 0;
    for (long i = 0; i < rows; i++) {
        double sum = 0;
        for (long j = 0; j < columns; j++)
            sum += cabs(matrix[i * columns + j].centre);
        largest = fmax(largest, sum);
    }
    return largest;
}

kh_quality kh_probe_quality(kh_probe *probe, const kh_solution *solution) {
    long n = probe->system->square.size;
    kh_chart_entries(probe->free, NULL, probe->system->problem, solution->chart);
    evaluate(probe, solution, NULL, true);
    double condition =
        invert_jacobian(probe) ? maximum_norm(probe->jacobian, n, n) * maximum_norm(probe->inverse, n, n) : 0;
    return (kh_quality){maximum_norm(probe->values, n, 1), condition > 0 ? 1 / condition : 0};
}
