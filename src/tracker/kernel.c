/* Prediction and correction, with one path in each lane. A lane whose path ends takes the next. The build sets
 * KH_KERNEL, KH_LANES and KH_PARTS. */
#include "tracker/kernel.h"

#include "tracker/control.h"
#include "tracker/kernel/evaluate.h"
#include "tracker/kernel/lu.h"

enum { STAGES = KH_JACOBIAN + KH_ORDER + 1 };

typedef struct {
    long path; /* -1 if idle */
    kh_complex end, span;
    kh_stepper stepper;
} lane_state;

typedef struct {
    const kh_batch *batch;
    const kh_tape *tape;
    long n;
    kh_tolerances tolerances;
    lane_state lanes[KH_LANES];
    number *slots;
    number *series; /* at the last accepted point, order after order */
    number *update;
    lanes pole_re, pole_im; /* the inverse of the step that would reach the pole of that series */
    lanes *sizes, *inverse_sizes, *exponents;
    lanes *segments; /* for each parameter, the two parts of its last value and those of its first less that */
    constant *constants;
    address *code[STAGES];
    factors lu;
} workspace;

static void *carve(char *memory, size_t *used, long count, size_t size) {
    size_t start = *used;
    *used += (count * size + 63) / 64 * 64;
    return memory ? memory + start : NULL;
}

static size_t lay_out(workspace *work, char *memory, const kh_homotopy *homotopy) {
    const kh_tape *tape = homotopy->tape;
    long n = work->n = work->lu.n = tape->unknowns;
    size_t used = 0;
    work->tape = tape;
    work->lu.fronts = &homotopy->fronts;
    work->slots = work->lu.slots = carve(memory, &used, homotopy->fronts.slot_count, sizeof(number));
    work->series = carve(memory, &used, (KH_ORDER + 1) * n, sizeof(number));
    work->update = carve(memory, &used, n, sizeof(number));
    work->sizes = carve(memory, &used, n, sizeof(lanes));
    work->inverse_sizes = carve(memory, &used, n, sizeof(lanes));
    work->exponents = carve(memory, &used, tape->parameters, sizeof(lanes));
    work->segments = carve(memory, &used, 4 * tape->parameters, sizeof(lanes));
    work->constants = carve(memory, &used, 2 * tape->constant_count, sizeof(constant));
    for (long s = 0; s < STAGES; s++)
        work->code[s] = carve(memory, &used, address_count(tape->stages + s), sizeof(address));
    work->lu.row_scales = carve(memory, &used, n, sizeof(lanes));
    work->lu.exchanges = carve(memory, &used, n * KH_LANES, sizeof(exchange));
    return used;
}

static size_t workspace_bytes(const kh_homotopy *homotopy) {
    return lay_out(&(workspace){0}, NULL, homotopy);
}

/* The coefficients of one order: those of the unknowns, then those of the parameters. */
INLINE number *inputs(const workspace *work, long order) {
    return work->slots + KH_FIRST_INPUT + order * (work->n + work->tape->parameters);
}

static bool take_path(workspace *work, int lane, kh_queue *queue) {
    const kh_batch *batch = work->batch;
    lane_state *state = work->lanes + lane;
    long next = atomic_fetch_add(&queue->next, 1), parameters = work->tape->parameters;
    state->path = next < queue->count ? queue->chosen[next] : -1;
    if (state->path < 0)
        return false;
    const kh_path *path = batch->paths + state->path;
    state->end = path->end;
    state->span = path->time - path->end;
    double fastest = 0, slowest = INFINITY;
    for (long j = 0; batch->clock == KH_POWERS && j < parameters; j++) {
        work->exponents[j][lane] = batch->exponents[state->path * parameters + j] * -cabs(state->span);
        double rate = -work->exponents[j][lane];
        fastest = KH_MAX(fastest, rate);
        slowest = rate > 0 ? KH_MIN(slowest, rate) : slowest;
    }
    for (long j = 0; batch->clock == KH_SEGMENTS && j < parameters; j++) {
        kh_complex last = batch->segments[2 * state->path + 1][j], span = batch->segments[2 * state->path][j] - last;
        double parts[] = {creal(last), cimag(last), creal(span), cimag(span)};
        for (long k = 0; k < KH_COUNT(parts); k++)
            work->segments[4 * j + k][lane] = parts[k];
    }
    state->stepper = kh_stepper_start(fastest, path->steps || !batch->options.leaps ? INFINITY : slowest);
    work->pole_re[lane] = work->pole_im[lane] = 0;
    lane_mask here = {0};
    here[lane] = -1;
    const double *point = kh_batch_point(batch, state->path);
    for (long j = 0; j < work->n; j++) {
        double parts[2 * KH_PARTS] = {0};
        for (long half = 0; half < 2; half++)
            memcpy(parts + half * KH_PARTS, point + (2 * j + half) * batch->parts,
                   KH_MIN(batch->parts, KH_PARTS) * sizeof *parts);
        for (long k = 0; k <= KH_ORDER; k++)
            work->series[k * work->n + j] =
                select_lanes(here, k ? zero() : number_spread(parts), work->series[k * work->n + j]);
    }
    return true;
}

static void store_point(const workspace *work, int lane, const number *x, double position) {
    const kh_batch *batch = work->batch;
    const lane_state *state = work->lanes + lane;
    double *point = kh_batch_point(batch, state->path);
    for (long j = 0; j < 2 * work->n; j++) {
        double parts[KH_PARTS];
        real_store(parts, j % 2 ? &x[j / 2].im : &x[j / 2].re, lane);
        for (long i = 0; i < batch->parts; i++)
            point[j * batch->parts + i] = i < KH_PARTS ? parts[i] : 0;
    }
    batch->paths[state->path].time = state->end + position * state->span;
}

/* The powers clock on a detour, where the time is complex and does not end at 0. */
static void set_complex_powers(workspace *work, lanes positions) {
    const kh_batch *batch = work->batch;
    for (long j = 0, parameters = work->tape->parameters; j < parameters; j++) {
        double parts[KH_ORDER + 1][2][KH_LANES];
        for (int lane = 0; lane < KH_LANES; lane++) {
            const lane_state *state = work->lanes + lane;
            double exponent = state->path < 0 ? 0 : batch->exponents[state->path * parameters + j];
            kh_complex value = cexp(exponent * (state->end + positions[lane] * state->span)) *
                               (batch->homotopy->factors ? batch->homotopy->factors[j] : 1);
            for (long k = 0; k <= KH_ORDER; k++) {
                parts[k][0][lane] = creal(value);
                parts[k][1][lane] = cimag(value);
                value *= -exponent * state->span / (double)(k + 1);
            }
        }
        for (long k = 0; k <= KH_ORDER; k++) {
            lanes both[2];
            memcpy(both, parts[k], sizeof both);
            inputs(work, k)[work->n + j] = number_of(both[0], both[1]);
        }
    }
}

/* The time is real, and ends at 0. The higher orders stay 0. */
static void set_on_segments(workspace *work, lanes positions) {
    lanes lengths = spread(0);
    for (int lane = 0; lane < KH_LANES; lane++)
        lengths[lane] = creal(work->lanes[lane].span);
    for (long j = 0; j < work->tape->parameters; j++) {
        const lanes *segment = work->segments + 4 * j;
        lanes re = segment[2] * lengths, im = segment[3] * lengths;
        inputs(work, 0)[work->n + j] = number_of(segment[0] + positions * re, segment[1] + positions * im);
        inputs(work, 1)[work->n + j] = number_of(-re, -im);
    }
}

/* The parameters are doubles in every precision: rounding them only picks a neighbouring homotopy. */
static void set_parameters(workspace *work, lanes positions) {
    long n = work->n;
    if (work->batch->clock == KH_SEGMENTS) {
        set_on_segments(work, positions);
        return;
    }
    if (work->batch->clock == KH_POWERS && work->batch->is_detour) {
        set_complex_powers(work, positions);
        return;
    }
    for (long j = 0; work->batch->clock == KH_POWERS && j < work->tape->parameters; j++) {
        const kh_complex *given = work->batch->homotopy->factors;
        lanes value = exponential(work->exponents[j] * positions);
        double re = given ? creal(given[j]) : 1, im = given ? cimag(given[j]) : 0;
        for (long k = 0; k <= KH_ORDER; k++) {
            inputs(work, k)[n + j] = number_of(re * value, im * value);
            value *= work->exponents[j] * (-1.0 / (double)(k + 1));
        }
    }
    if (work->batch->clock == KH_POWERS)
        return;
    lanes re[KH_ORDER + 1] = {0}, im[KH_ORDER + 1] = {0};
    for (int lane = 0; lane < KH_LANES; lane++) {
        const lane_state *state = work->lanes + lane;
        bool is_linear = work->batch->clock == KH_LINEAR;
        kh_complex time = state->end + positions[lane] * state->span, value = is_linear ? time : cexp(time);
        for (long k = 0; k <= (is_linear ? 1 : KH_ORDER); k++) {
            re[k][lane] = creal(value);
            im[k][lane] = cimag(value);
            value = is_linear ? -state->span : -value * state->span / (double)(k + 1);
        }
    }
    for (long k = 0; k <= KH_ORDER; k++)
        inputs(work, k)[n] = number_of(re[k], im[k]);
}

/* A Padé approximant of type (3, 1), with one pole for all coordinates. */
static void predict(workspace *work, lanes steps) {
    long n = work->n;
    const number *third = work->series + 3 * n, *fourth = third + n;
    lanes re = 1 - steps * work->pole_re, im = steps * work->pole_im, norm = larger(re * re + im * im, spread(0.01));
    number tail = number_of(steps * re / norm, steps * im / norm), *x = inputs(work, 0);
    real step = real_of(steps);
    for (long j = 0; j < n; j++) {
        x[j] = mul_add(tail, fourth[j], third[j]);
        for (long k = 2; k >= 0; k--)
            x[j] = scale_add(step, x[j], work->series[k * n + j]);
        work->sizes[j] = larger(size_of(x[j]), size_of(work->series[j])) + work->tolerances.floor;
        work->inverse_sizes[j] = 1 / work->sizes[j];
    }
}

static lanes relative_size(const workspace *work, const number *vector) {
    lanes size = spread(0);
    for (long j = 0; j < work->n; j++)
        size = larger(size, absolute(size_of(vector[j]) * work->inverse_sizes[j]));
    return size;
}

/* Beyond double-double, Newton's method goes on until it has converged: see `slides` in control.c. */
enum { MAX_CORRECTIONS = KH_PARTS > 2 ? 16 : 3 };

typedef struct {
    lanes first[3], last, largest;
} correction_sizes;

/* Two Newton steps and a simplified third. Beyond doubles a path is badly conditioned, and the series needs the factors
 * of a full step. A lane that waits for the others repeats its last step from the same point, so they do not affect it.
 */
static correction_sizes correct(workspace *work, lane_mask goes_on) {
    const kh_stage *stages = work->tape->stages;
    number *x = inputs(work, 0);
    correction_sizes sizes = {0};
    for (int i = 0;; i++) {
        evaluate(stages + KH_VALUES, work->code[KH_VALUES]);
        if (i < 2 || KH_PARTS > 1) {
            evaluate(stages + KH_JACOBIAN, work->code[KH_JACOBIAN]);
            factor(&work->lu, work->sizes);
        }
        solve_negated(work->update, &work->lu, stages[KH_VALUES].outputs);
        sizes.last = relative_size(work, work->update);
        sizes.largest = larger(sizes.largest, sizes.last);
        if (i < 3)
            sizes.first[i] = sizes.last;
        if (i >= 2)
            goes_on &= (sizes.last > work->tolerances.plateau) & (sizes.largest < 1);
        bool is_last = i + 1 == MAX_CORRECTIONS || !any_lane(goes_on);
        for (long j = 0; j < work->n; j++) {
            number moved = add(x[j], work->update[j]);
            x[j] = i < 2 || is_last ? moved : select_lanes(goes_on, moved, x[j]);
        }
        if (is_last)
            return sizes;
    }
}

/* The Taylor series, on the factors of the last correction. */
static void expand(workspace *work, lanes *series) {
    const kh_stage *stages = work->tape->stages;
    for (long k = 1; k <= KH_ORDER; k++) {
        evaluate(stages + KH_JACOBIAN + k, work->code[KH_JACOBIAN + k]);
        solve_negated(inputs(work, k), &work->lu, stages[KH_JACOBIAN + k].outputs);
        series[k] = relative_size(work, inputs(work, k));
    }
}

/* Fits the ratio of the last two orders by least squares, and measures the series with that pole divided out. */
static void fit_pole(workspace *work, lanes *pole, lanes *remainder) {
    lanes norm = spread(1e-200), re = spread(0), im = spread(0);
    const number *third = inputs(work, 3), *fourth = inputs(work, 4);
    for (long j = 0; j < work->n; j++) {
        lanes weight = work->inverse_sizes[j], a = rounded(third[j].re) * weight, b = rounded(third[j].im) * weight,
              c = rounded(fourth[j].re) * weight, d = rounded(fourth[j].im) * weight;
        norm = fused(a, a, fused(b, b, norm));
        re = fused(a, c, fused(b, d, re));
        im = fused(a, d, fused(-b, c, im));
    }
    pole[0] = re / norm;
    pole[1] = im / norm;
    number ratio = number_of(-pole[0], -pole[1]);
    for (long k = 2; k <= KH_ORDER; k++) {
        for (long j = 0; j < work->n; j++)
            work->update[j] = mul_add(ratio, inputs(work, k - 1)[j], inputs(work, k)[j]);
        remainder[k] = relative_size(work, work->update);
    }
}

static void read_valuations(kh_reading *reading, const workspace *work, int lane) {
    for (long j = 0; j < work->n; j++) {
        kh_complex series[3];
        for (long k = 0; k < KH_COUNT(series); k++)
            series[k] = KH_COMPLEX(rounded(inputs(work, k)[j].re)[lane], rounded(inputs(work, k)[j].im)[lane]);
        kh_read_valuation(reading, series, work->lanes[lane].stepper.position - work->lanes[lane].stepper.step);
    }
}

/* Returns whether the lane goes on from the corrected point. */
static bool conclude(workspace *work, int lane, const kh_reading *reading, kh_queue *queue) {
    lane_state *state = work->lanes + lane;
    double before = state->stepper.position;
    kh_trial trial = kh_stepper_judge(&state->stepper, reading, &work->tolerances, work->batch);
    if (trial == KH_TRIAL_ARRIVED)
        store_point(work, lane, inputs(work, 0), 0);
    else if (trial >= KH_TRIAL_LAST && before > 0 && before < 1)
        store_point(work, lane, work->series, before);
    if (trial <= KH_TRIAL_LAST)
        return trial != KH_TRIAL_REJECTED;
    kh_path *path = work->batch->paths + state->path;
    path->diverges = trial != KH_TRIAL_ARRIVED && state->stepper.steady_steps >= KH_STEADY_STEPS;
    path->valuation = trial == KH_TRIAL_ARRIVED ? 0 : state->stepper.valuation;
    path->state = trial == KH_TRIAL_ARRIVED                    ? KH_ARRIVED
                  : trial == KH_TRIAL_HALTED || path->diverges ? KH_HALTED
                                                               : KH_STALLED;
    path->steps += state->stepper.steps;
    atomic_fetch_add(&queue->steps, state->stepper.steps);
    take_path(work, lane, queue);
    return false;
}

/* Returns false once all lanes are idle. */
static bool advance(workspace *work, kh_queue *queue) {
    lanes steps = spread(0), positions = spread(1), series[KH_ORDER + 1] = {0}, remainder[KH_ORDER + 1] = {0}, pole[2];
    lane_mask busy = {0};
    for (int lane = 0; lane < KH_LANES; lane++) {
        const lane_state *state = work->lanes + lane;
        if (state->path < 0)
            continue;
        busy[lane] = -1;
        steps[lane] = state->stepper.step;
        positions[lane] = state->stepper.position - state->stepper.step;
    }
    if (!any_lane(busy))
        return false;
    set_parameters(work, positions);
    predict(work, steps);
    correction_sizes corrections = correct(work, busy);
    expand(work, series);
    fit_pole(work, pole, remainder);
    lane_mask accepted = {0};
    for (int lane = 0; lane < KH_LANES; lane++) {
        if (!busy[lane])
            continue;
        kh_reading reading;
        for (int i = 0; i < 3; i++)
            reading.corrections[i] = corrections.first[i][lane];
        reading.last = corrections.last[lane];
        reading.largest = corrections.largest[lane];
        for (int k = 0; k <= KH_ORDER; k++) {
            reading.series[k] = series[k][lane];
            reading.remainder[k] = remainder[k][lane];
        }
        reading.pole = KH_COMPLEX(pole[0][lane], pole[1][lane]);
        reading.valuation = 0;
        reading.is_steady = false;
        if (work->batch->min_radius > 0 && positions[lane] > 0 && positions[lane] < KH_VALUATION_ZONE)
            read_valuations(&reading, work, lane);
        if (conclude(work, lane, &reading, queue))
            accepted[lane] = -1;
    }
    work->pole_re = choose(accepted, pole[0], work->pole_re);
    work->pole_im = choose(accepted, pole[1], work->pole_im);
    for (long k = 0; k <= KH_ORDER; k++)
        for (long j = 0; j < work->n; j++)
            work->series[k * work->n + j] = select_lanes(accepted, inputs(work, k)[j], work->series[k * work->n + j]);
    return true;
}

static void run(void *memory, kh_queue *queue) {
    workspace work = {.batch = queue->batch, .tolerances = kh_tolerances_for(&queue->batch->options, KH_PARTS)};
    lay_out(&work, memory, queue->batch->homotopy);
    for (long i = 0; i < 2 * work.tape->constant_count; i++)
        work.constants[i] = constant_of(queue->constants + i * KH_PARTS);
    for (long s = 0; s < STAGES; s++)
        bind_stage(work.code[s], work.slots, work.constants, work.tape->stages + s);
    for (long i = 0; i < work.tape->slot_count; i++)
        work.slots[i] = number_of(spread(i == KH_ONE), spread(0));
    for (long i = 0; i < (KH_ORDER + 1) * work.n; i++)
        work.series[i] = zero();
    for (int lane = 0; lane < KH_LANES; lane++)
        take_path(&work, lane, queue);
    while (!kh_watch_poll(queue->watch) && advance(&work, queue))
        continue;
}

const kh_kernel KH_KERNEL = {KH_LANES, workspace_bytes, run};
