/* The step follows the distance to the nearest pole, which the Taylor coefficients give (Telen, Van Barel and
 * Verschelde), and the rate at which Newton's method contracts (Timme). */
#include "tracker/control.h"

#include "linear/small.h"

kh_tolerances kh_tolerances_for(const kh_tracker_options *options, long parts) {
    double bits = 52 * (double)parts;
    return (kh_tolerances){.noise = exp2(-0.54 * bits),
                           .plateau = exp2(-0.36 * bits),
                           .floor = parts == 1 ? options->floor : exp2(-bits / 4),
                           .persists = parts > 2,
                           .options = options};
}

/* For x = t^v (a + ...), the quotient w = t x'/x tends to v, and its derivative by log t to 0 (Huber and Verschelde;
 * Timme). */
void kh_read_valuation(kh_reading *reading, const kh_complex *series, double position) {
    double size = kh_size(series[0]);
    if (size <= 1)
        return;
    /* This is position / series[0], without the library's slow division, and with no square out of range. */
    double re = creal(series[0]) / size, im = cimag(series[0]) / size;
    kh_complex scale = KH_COMPLEX(re, -im) * (position / (size * (re * re + im * im))), w = -series[1] * scale,
               drift = w + 2 * position * series[2] * scale - w * w;
    reading->valuation = fmin(reading->valuation, creal(w));
    reading->is_steady |=
        creal(w) < -KH_MIN_GROWTH && kh_size(drift) + fabs(cimag(w)) < -KH_MAX_VALUATION_DRIFT * creal(w);
}

kh_stepper kh_stepper_start(double fastest, double slowest) {
    bool leaps = isfinite(slowest) && slowest > KH_WAKING;
    return (kh_stepper){.position = 1,
                        .step = leaps ? 1 - KH_WAKING / slowest : 0,
                        .is_leaping = leaps,
                        .lipschitz = 1,
                        .model_factor = 0.3,
                        .free_stretch = fastest > KH_WAKING ? KH_WAKING / fastest : 1};
}

/* Beside what is nearly a curve of solutions, Newton's method closes in on the curve and slides along it by turns. So
 * only one of its first two steps need contract, if it does so well. Far from a cluster of solutions neither does. */
static bool slides(const kh_reading *reading, const kh_tolerances *tolerances) {
    const double *c = reading->corrections;
    return tolerances->persists && fmin(c[1] / c[0], c[2] / c[1]) <= tolerances->options->max_contraction / 4;
}

static bool converges(const kh_reading *reading, const kh_tolerances *tolerances) {
    const double *c = reading->corrections;
    if (!isfinite(reading->largest + reading->series[KH_ORDER]) ||
        reading->largest > 10 * tolerances->options->target_error)
        return false;
    if (reading->largest <= tolerances->noise)
        return true;
    if (tolerances->persists && reading->last > tolerances->plateau)
        return false;
    double rounding =
        fmax(tolerances->noise, fmin(tolerances->plateau, tolerances->options->max_contraction * c[0] / 8));
    return (c[1] <= tolerances->options->max_contraction * c[0] &&
            c[2] <= fmax(tolerances->options->max_contraction * c[1], rounding)) ||
           slides(reading, tolerances);
}

static bool is_regular(const kh_reading *reading, double min_radius) {
    double power = 1;
    for (int k = 1; k <= KH_ORDER; k++)
        if (reading->series[k] * (power *= min_radius) > 1)
            return false;
    return true;
}

/* Near 1 at a branch point. At a simple pole it is the fourth power of its distance over that of the next singularity.
 */
static double unexplained_share(const kh_reading *reading) {
    const double *series = reading->series, *remainder = reading->remainder;
    double second = remainder[2] / series[2], third = remainder[3] / series[3];
    return fmin(1, fmax(fmax(remainder[4] / series[4], 0.1 * second * second), third * sqrt(sqrt(third))) + 1e-12);
}

/* Equations are badly conditioned at a pole, so a step passes it well or stays short of it. So does a last step: the
 * end of a diverging path is a pole, and every try for it would fail. */
static void keep_off_pole(kh_stepper *stepper, bool may_pass) {
    double re = creal(stepper->pole), im = cimag(stepper->pole), square = re * re + im * im,
           step = may_pass || re <= 0 ? stepper->step : fmin(stepper->step, re / square);
    if (1 - 2 * step * re + step * step * square < KH_POLE_CLEARANCE * KH_POLE_CLEARANCE)
        stepper->step = (re - sqrt(fmax(0, re * re - square * (1 - KH_POLE_CLEARANCE * KH_POLE_CLEARANCE)))) / square;
}

/* The error of the Padé approximant is about that of the first term that it leaves out. */
static void plan_step(kh_stepper *stepper, const kh_reading *reading, const kh_tolerances *tolerances) {
    const double *c = reading->corrections, *series = reading->series;
    if (c[0] > tolerances->noise) {
        double lipschitz = c[1] / (c[0] * c[0]);
        if (tolerances->persists && c[2] > tolerances->noise)
            lipschitz = fmin(lipschitz, c[2] / (c[1] * c[1]));
        stepper->lipschitz =
            c[1] > fmin(1000 * reading->last, tolerances->plateau) ? lipschitz : fmin(stepper->lipschitz, lipschitz);
        if (stepper->predicted > 0)
            stepper->model_factor = sqrt(stepper->model_factor * fmin(fmax(c[0] / stepper->predicted, 0.03), 30));
    }
    /* The floor is for coefficients that vanish by accident, or on a path that is straight. */
    double radius = fmax(fmax(series[3] / series[4], sqrt(series[2] / series[4])), 1e-3 / sqrt(sqrt(series[4]))),
           omitted = series[4] / radius;
    double share = unexplained_share(reading);
    omitted *= share;
    radius *= fmax(1, 0.5 / sqrt(sqrt(share)));
    double error =
        fmin(tolerances->options->target_error, tolerances->options->target_contraction / stepper->lipschitz);
    /* A term that is still tiny may grow fast, so the pole counts only for as much as the series lets it. */
    double step = fmin(pow(error / (stepper->model_factor * omitted), 0.2),
                       fmax(tolerances->options->reach * radius,
                            stepper->free_stretch < 1 ? sqrt(sqrt(1e-2 * error / series[4])) : 0));
    if (stepper->rejections)
        step = fmin(step, stepper->step);
    step = fmin(step, fmin(tolerances->options->max_step, 0.75 * stepper->position + stepper->free_stretch));
    stepper->step = step * 1.1 >= stepper->position ? stepper->position : step;
    stepper->pole = reading->pole;
    keep_off_pole(stepper, !tolerances->options->stops_at_poles);
    stepper->predicted = omitted * stepper->step * stepper->step * stepper->step * stepper->step * stepper->step;
}

static kh_trial judge_end(kh_stepper *stepper, const kh_reading *reading, const kh_tolerances *tolerances,
                          const kh_batch *batch) {
    kh_trial failure = batch->min_radius > 0 ? KH_TRIAL_HALTED : KH_TRIAL_STALLED;
    if (!converges(reading, tolerances) || !is_regular(reading, batch->min_radius))
        return failure;
    if (fmax(reading->corrections[1], reading->corrections[2]) <= tolerances->noise)
        return KH_TRIAL_ARRIVED;
    return ++stepper->polishes < KH_MAX_POLISHES + (int)batch->parts / 4 ? KH_TRIAL_ACCEPTED : failure;
}

kh_trial kh_stepper_judge(kh_stepper *stepper, const kh_reading *reading, const kh_tolerances *tolerances,
                          const kh_batch *batch) {
    stepper->steps++;
    bool is_noisy = reading->last > fmax(tolerances->noise, reading->corrections[1] / 4);
    stepper->noisy_steps += is_noisy;
    if (batch->clock == KH_LOGARITHMIC && stepper->noisy_steps > KH_MAX_NOISY_STEPS && stepper->position > 0)
        return KH_TRIAL_STALLED;
    if (stepper->position == 0)
        return judge_end(stepper, reading, tolerances, batch);
    if (stepper->steady_steps >= KH_STEADY_STEPS &&
        ((is_noisy && reading->largest < tolerances->options->target_error) ||
         stepper->position < KH_DIVERGENCE_ZONE) &&
        stepper->step < stepper->position)
        return KH_TRIAL_HALTED;
    if (stepper->steps > tolerances->options->max_steps)
        return KH_TRIAL_STALLED;
    if (stepper->is_leaping &&
        (!converges(reading, tolerances) || reading->corrections[0] > 3 * tolerances->options->target_error)) {
        stepper->step = fmax(0, 2 * stepper->step - 1);
        stepper->is_leaping = stepper->step > 0;
        return KH_TRIAL_REJECTED;
    }
    stepper->is_leaping = false;
    if (!converges(reading, tolerances)) {
        double tried = stepper->step;
        stepper->step *= stepper->rejections++ ? KH_LATER_RETRY : KH_FIRST_RETRY;
        keep_off_pole(stepper, !tolerances->options->stops_at_poles);
        stepper->predicted *= pow(stepper->step / tried, 5);
        return stepper->step == 0 || stepper->rejections > KH_MAX_REJECTIONS ? KH_TRIAL_STALLED : KH_TRIAL_REJECTED;
    }
    double position = stepper->position - stepper->step;
    if (position == 0) {
        stepper->position = stepper->step = 0;
        return batch->polishes ? KH_TRIAL_LAST : KH_TRIAL_ARRIVED;
    }
    if (stepper->step > 0 && stepper->step < 1e-14 * position)
        return KH_TRIAL_STALLED;
    if (batch->min_radius > 0 && position < KH_MIN_RADIUS)
        return KH_TRIAL_HALTED;
    stepper->position = position;
    stepper->valuation = reading->valuation;
    stepper->steady_steps = reading->is_steady ? stepper->steady_steps + 1 : 0;

    plan_step(stepper, reading, tolerances);
    stepper->rejections = 0;
    return KH_TRIAL_ACCEPTED;
}
