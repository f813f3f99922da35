#include "interval/ball.h"
#include "interval/krawczyk.h"
#include "solutions/refine.h"

/* A guard that vanishes to ZERO_BITS more than the job's numbers account for is taken for 0; a count checks that. */
enum { FIRST_BITS = 128, ZERO_BITS = 100, MAX_NEWTON_STEPS = 40, MAX_SLOW_STEPS = 4, CLEAR_RESIDUAL_BITS = 24 };
/* Within the gap by this much, so that a verifier may round otherwise. */
enum { GAP_MARGIN = 48 };

typedef struct {
    const kh_system *system;
    const long *free;
    long n;
    kh_ball_machine machine;
    acb_ptr centre;
    mag_ptr radii, image;
    acb_mat_struct *values, *jacobian, *inverse;
    bool is_real, is_exact;
} attempt;

static void load(acb_ptr inputs, const attempt *trial, bool on_box) {
    _acb_vec_set(inputs, trial->centre, trial->system->width);
    for (long j = 0; on_box && j < trial->n; j++)
        acb_add_error_mag(inputs + trial->free[j], trial->radii + j);
}

static void evaluate(attempt *trial, bool on_box, bool with_jacobian) {
    long n = trial->n;
    load(kh_ball_inputs(&trial->machine), trial, on_box);
    kh_ball_evaluate(&trial->machine, KH_EQUATIONS);
    for (long i = 0; !on_box && i < n; i++) {
        acb_set(acb_mat_entry(trial->values, i, 0), kh_ball_output(&trial->machine, KH_EQUATIONS, i));
        kh_add_slack(acb_mat_entry(trial->values, i, 0), trial->system->problem);
    }
    if (!with_jacobian)
        return;
    kh_ball_evaluate(&trial->machine, KH_SLOPES);
    for (long i = 0; i < n * n; i++)
        acb_set(acb_mat_entry(trial->jacobian, i / n, i % n),
                kh_ball_output(&trial->machine, KH_SLOPES, i / n * trial->system->width + trial->free[i % n]));
}

static double log_size(acb_srcptr z) {
    mag_t size;
    mag_init(size);
    acb_get_mag(size, z);
    double value = mag_is_zero(size) ? -1e18 : mag_get_d_log2_approx(size);
    mag_clear(size);
    return value;
}

static double log_scale(const attempt *trial) {
    double largest = -1e18;
    for (long j = 0; j < trial->system->width; j++)
        largest = fmax(largest, log_size(trial->centre + j));
    return largest;
}

typedef enum { CONVERGED, NOISY, SLOW } convergence;

/* Whether some residual stands well above its rounding. */
static bool is_far_from_zero(const attempt *trial) {
    for (long i = 0; i < trial->n; i++)
        if (acb_rel_accuracy_bits(acb_mat_entry(trial->values, i, 0)) > CLEAR_RESIDUAL_BITS &&
            !acb_is_exact(acb_mat_entry(trial->values, i, 0)))
            return true;
    return false;
}

/* Only a step that may be the last needs the inverse, which carries the rounding of the residuals into it. */
static bool find_step(acb_mat_t change, attempt *trial, bool may_be_last) {
    long bits = trial->machine.bits;
    if (!may_be_last)
        return acb_mat_approx_solve(change, trial->jacobian, trial->values, bits);
    if (!acb_mat_approx_inv(trial->inverse, trial->jacobian, bits))
        return false;
    acb_mat_mul(change, trial->inverse, trial->values, bits);
    return true;
}

/* At a singular zero the steps shrink by a fixed factor, so a run of slow steps ends the search. */
static convergence newton(attempt *trial) {
    KH_SCRATCH(scratch);
    long bits = trial->machine.bits, slow_steps = 0;
    acb_mat_struct *change = kh_new_ball_matrix(scratch, trial->n, 1);
    double last = INFINITY;
    for (int step = 0; step < MAX_NEWTON_STEPS && slow_steps < MAX_SLOW_STEPS; step++) {
        evaluate(trial, false, true);
        bool may_be_last = slow_steps == MAX_SLOW_STEPS - 1 || !is_far_from_zero(trial);
        if (!find_step(change, trial, may_be_last))
            return step ? NOISY : SLOW;
        double size = -1e18;
        bool is_noise = true;
        for (long j = 0; j < trial->n; j++) {
            acb_ptr entry = acb_mat_entry(change, j, 0), x = trial->centre + trial->free[j];
            if (!acb_is_finite(entry))
                return SLOW;
            size = fmax(size, log_size(entry));
            is_noise &= acb_rel_accuracy_bits(entry) < 4 ||
                        log_size(entry) < fmax(log_size(x) + 8, fmin(log_scale(trial), 0) - ZERO_BITS) - (double)bits;
            acb_sub(x, x, entry, bits);
            acb_get_mid(x, x);
        }
        if (is_noise || size < -2.0 * (double)bits - ZERO_BITS) {
            if (may_be_last || acb_mat_approx_inv(trial->inverse, trial->jacobian, bits))
                return CONVERGED;
            return NOISY;
        }
        slow_steps += size > last - 3;
        last = size;
    }
    return SLOW;
}

/* An exact zero still needs a disc, and one that the other radii do not swamp. They reach it through |inverse| times
 * |Jacobian|, which holds in any units of the unknowns and the equations. */
static void widen_against_others(attempt *trial) {
    KH_SCRATCH(scratch);
    long n = trial->n, bits = trial->machine.bits;
    mag_ptr spreads = kh_new_magnitudes(scratch, n), reaches = kh_new_magnitudes(scratch, n);
    kh_add_mapped_radii(spreads, trial->jacobian, trial->radii);
    kh_add_mapped_radii(reaches, trial->inverse, spreads);
    for (long j = 0; j < n; j++) {
        mag_mul_2exp_si(reaches + j, reaches + j, -bits / 2);
        mag_max(trial->radii + j, trial->radii + j, reaches + j);
        if (mag_is_zero(trial->radii + j))
            mag_set_ui_2exp_si(trial->radii + j, 1, -2 * bits - trial->system->height);
    }
}

static void choose_radii(attempt *trial) {
    KH_SCRATCH(scratch);
    mag_ptr size = kh_new_magnitudes(scratch, 1);
    evaluate(trial, false, false);
    kh_krawczyk_balls(trial->image, trial->inverse, trial->values, NULL, NULL, trial->machine.bits);
    for (long j = 0; j < trial->n; j++) {
        acb_get_mag(size, trial->centre + trial->free[j]);
        mag_mul_2exp_si(size, size, 2 - trial->machine.bits);
        mag_add(size, size, trial->image + j);
        mag_mul_ui(trial->radii + j, size, KH_BOX_MARGIN);
    }
    widen_against_others(trial);
}

static bool is_within_radius(const arb_t part, const mag_t radius) {
    return arf_cmpabs_mag(arb_midref(part), radius) <= 0;
}

static bool box_meets_reals(const attempt *trial) {
    for (long j = 0; j < trial->n; j++)
        if (!is_within_radius(acb_imagref(trial->centre + trial->free[j]), trial->radii + j))
            return false;
    return true;
}

/* An entry is called 0 by its centre, so no other disc may come near 0. */
static bool has_clear_signs(const attempt *trial) {
    for (long j = 0; j < trial->n; j++) {
        acb_srcptr x = trial->centre + trial->free[j];
        if (!acb_is_zero(x) && is_within_radius(acb_realref(x), trial->radii + j) &&
            is_within_radius(acb_imagref(x), trial->radii + j))
            return false;
    }
    return true;
}

/* As in doubles, a centre near the real numbers is moved onto them; so is a coordinate near 0. */
static bool enclose(attempt *trial) {
    choose_radii(trial);
    trial->is_real = box_meets_reals(trial);
    for (long j = 0; j < trial->n; j++) {
        acb_ptr x = trial->centre + trial->free[j];
        if (is_within_radius(acb_realref(x), trial->radii + j))
            arb_zero(acb_realref(x));
        if (is_within_radius(acb_imagref(x), trial->radii + j))
            arb_zero(acb_imagref(x));
    }
    choose_radii(trial);
    for (int round = 0; round < KH_BOX_ATTEMPTS; round++) {
        evaluate(trial, true, true);
        kh_krawczyk_balls(trial->image, trial->inverse, trial->values, trial->jacobian, trial->radii,
                          trial->machine.bits);
        bool contracts = true;
        for (long j = 0; j < trial->n; j++) {
            mag_mul_2exp_si(trial->image + j, trial->image + j, 1);
            if (mag_cmp(trial->image + j, trial->radii + j) < 0)
                continue;
            contracts = false;
            mag_mul_ui(trial->radii + j, trial->image + j, KH_BOX_MARGIN);
        }
        if (contracts)
            return (trial->is_real || !box_meets_reals(trial)) && has_clear_signs(trial);
    }
    return false;
}

/* The correct bits: relative in each coordinate, and for a zero one beyond ZERO_BITS. */
static double accuracy(const attempt *trial) {
    double least = INFINITY,
           zero = fmin(fmax(log_scale(trial), -ZERO_BITS), 0) - (double)KH_MIN(trial->system->height, 400) - 32;
    for (long j = 0; j < trial->n; j++) {
        acb_srcptr x = trial->centre + trial->free[j];
        least = fmin(least, (acb_is_zero(x) ? zero : log_size(x)) - mag_get_d_log2_approx(trial->radii + j));
    }
    return least;
}

static bool is_nonzero(const void *machine, long stage, long index) {
    return !acb_contains_zero(kh_ball_output(machine, stage, index));
}

static bool is_sharp(const attempt *trial) {
    return accuracy(trial) > (double)(2 * trial->system->height + ZERO_BITS);
}

/* KH_UNREFINED asks for more precision. */
static kh_refinement check_guards(const attempt *trial) {
    KH_SCRATCH(scratch);
    const kh_system *system = trial->system;
    if (!kh_system_has_guards(system))
        return KH_REFINED;
    kh_ball_machine checks = kh_ball_machine_new(scratch, system->checks, trial->machine.bits);
    load(kh_ball_inputs(&checks), trial, true);
    for (long stage = 0; stage <= (system->square.mixing ? KH_RESIDUALS : KH_GUARDS); stage++)
        kh_ball_evaluate(&checks, stage);
    if (system->square.mixing && kh_system_rejects(system, is_nonzero, &checks))
        return KH_EXCLUDED;
    if (!kh_system_is_clear(system, is_nonzero, &checks))
        return is_sharp(trial) && !trial->is_exact ? KH_EXCLUDED : KH_UNREFINED;
    return kh_system_is_in_cells(system, is_nonzero, &checks) && (is_sharp(trial) || !system->square.mixing)
               ? KH_REFINED
               : KH_UNREFINED;
}

static bool are_zeros_proved(attempt *trial, const acb_struct *box, kh_gap gap) {
    KH_SCRATCH(scratch);
    bool *pinned = KH_NEW(scratch, bool, trial->n), are_in_gap = true;
    acb_ptr inputs = kh_ball_inputs(&trial->machine), values = kh_new_balls(scratch, trial->n);
    load(inputs, trial, true);
    for (long j = 0; j < trial->n; j++) {
        if (!(pinned[j] = acb_is_zero(trial->centre + trial->free[j])))
            continue;
        are_in_gap &= kh_ball_is_below(box + trial->free[j], gap.entry + GAP_MARGIN);
        acb_zero(inputs + trial->free[j]);
    }
    if (trial->system->problem->slack_bits)
        return !memchr(pinned, true, trial->n);
    if (are_in_gap || kh_square_has_rational_zero(&trial->system->square, trial->centre, trial->radii))
        return true;
    kh_ball_evaluate(&trial->machine, KH_EQUATIONS);
    for (long i = 0; i < trial->n; i++)
        acb_set(values + i, kh_ball_output(&trial->machine, KH_EQUATIONS, i));
    return kh_krawczyk_pins(pinned, values, trial->inverse, trial->values, trial->jacobian, trial->radii,
                            trial->machine.bits);
}

/* A box with a real centre holds the conjugate of its zero. Within the gap that is a zero too, and so the same. */
static bool is_reality_proved(attempt *trial, kh_gap gap) {
    if (trial->system->is_real || !trial->is_real)
        return true;
    evaluate(trial, true, false);
    for (long i = 0; i < trial->n; i++)
        if (!kh_ball_is_below(kh_ball_output(&trial->machine, KH_EQUATIONS, i), gap.value + GAP_MARGIN))
            return false;
    return true;
}

static void adopt(kh_probe *probe, kh_solution *solution, attempt *trial, acb_ptr precise, kh_gap gap) {
    load(precise, trial, true);
    kh_solution_set_precise(solution, precise, trial->system->width);
    solution->is_real = trial->is_real;
    solution->may_be_nonzero = !are_zeros_proved(trial, precise, gap);
    solution->may_be_nonreal = !is_reality_proved(trial, gap);

    solution->standing = trial->system->square.mixing ? KH_ISOLATED : KH_CERTIFIED;
    kh_probe_set_key(probe, solution);
}

kh_refinement kh_refine_in_balls(kh_probe *probe, kh_solution *solution, acb_ptr precise, const kh_accuracy *goal) {
    KH_SCRATCH(scratch);
    const kh_system *system = probe->system;
    long n = system->square.size, wanted = goal->digits ? lround((double)goal->digits * log2(10)) + 8 : 53;
    /* The job's numbers can cancel over their whole length: between mixed equations, and twice between close zeros. A
     * precise point may be one of those, however short its own digits are. */
    long bits = FIRST_BITS + (solution->precise ? 2 : system->square.mixing != NULL) * system->height;
    kh_chart_entries(probe->free, NULL, system->problem, solution->chart);
    attempt trial = {system,
                     probe->free,
                     n,
                     .centre = kh_new_balls(scratch, system->width),
                     .radii = kh_new_magnitudes(scratch, n),
                     .image = kh_new_magnitudes(scratch, n),
                     .values = kh_new_ball_matrix(scratch, n, 1),
                     .jacobian = kh_new_ball_matrix(scratch, n, n),
                     .inverse = kh_new_ball_matrix(scratch, n, n),
                     .is_exact = solution->is_exact};
    for (long j = 0; j < system->width; j++) {
        if (solution->precise)
            acb_get_mid(trial.centre + j, solution->precise + j);
        else
            kh_ball_set_complex(trial.centre + j, solution->point[j]);
        if (!acb_is_finite(trial.centre + j))
            return KH_UNREFINED;
        bits = KH_MAX(bits, KH_MIN(acb_bits(trial.centre + j), 4096));
    }
    long failures = 0, most = 2 * (bits + wanted + 4 * system->height + 4L * ZERO_BITS + goal->search_bits)
                              << 2 * solution->is_exact;
    kh_refinement best = KH_UNREFINED;
    for (; bits <= most && failures < 3; bits = bits < wanted + 64 ? KH_MIN(4 * bits, wanted + 64) : 2 * bits) {
        KH_SCRATCH(round);
        trial.machine = kh_ball_machine_new(round, system->newton, bits);
        if (newton(&trial) != CONVERGED)
            break;
        if (!enclose(&trial)) {
            failures++;
            continue;
        }
        /* Without a real system no symmetry makes the solution real: its imaginary parts must vanish like a guard. */
        bool is_enough = accuracy(&trial) >= (double)wanted && (system->is_real || !trial.is_real || is_sharp(&trial));
        kh_refinement outcome = is_enough ? check_guards(&trial) : KH_UNREFINED;
        if (outcome == KH_EXCLUDED)
            return best == KH_REFINED ? best : outcome;
        if (outcome != KH_REFINED)
            continue;
        adopt(probe, solution, &trial, precise, goal->gap);
        best = KH_REFINED;
        if (!(solution->may_be_nonzero || solution->may_be_nonreal) || bits >= goal->search_bits + 2L * GAP_MARGIN)
            break;
    }
    return best;
}
