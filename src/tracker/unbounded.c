/* Between the times at which something happens, each coordinate is a constant plus a power of t. The predictor fits
 * that form, so its steps in log t can double, and the work grows only with the logarithm of the depth. */
#include "tracker/unbounded.h"

#include "base/parallel.h"
#include "interval/ball.h"

enum { LEAST_BITS = 128, MAX_STEPS = 4000, MAX_CORRECTIONS = 24, REJECTIONS_FOR_BITS = 12, MAX_DOUBLINGS = 4 };

/* As logarithms to base 2: the largest error of a prediction, and the least contraction of Newton's method. */
static const double MAX_ERROR = -5, MIN_CONTRACTION = -3;

typedef struct {
    const kh_tape *tape;
    long n;
    kh_ball_machine machine;
    acb_ptr point, slopes, powers; /* at the last accepted time: x, t x' and the power that x' follows */
    acb_ptr trial, work;
    acb_mat_struct *jacobian, *factors, *residual, *update;
    slong *pivots;
    double time; /* log t */
} follower;

static double log_size(acb_srcptr z) {
    long re = arf_abs_bound_lt_2exp_si(arb_midref(acb_realref(z))),
         im = arf_abs_bound_lt_2exp_si(arb_midref(acb_imagref(z)));
    return (double)KH_MAX(re, im);
}

/* Corrections below this tell nothing, and coordinates below it are measured absolutely. */
static double noise(const follower *path) {
    return -0.5 * (double)path->machine.bits;
}

static double relative_size(const follower *path, acb_srcptr change, long j) {
    return log_size(change) - fmax(fmax(log_size(path->point + j), log_size(path->trial + j)), noise(path));
}

static acb_ptr inputs(const follower *path, long order) {
    return kh_ball_inputs(&path->machine) + order * (path->n + 1);
}

/* The update is minus the outputs of a stage, over the Jacobian. */
static void solve(follower *path, long stage) {
    for (long i = 0; i < path->n; i++) {
        acb_ptr entry = acb_mat_entry(path->residual, i, 0);
        acb_get_mid(entry, kh_ball_output(&path->machine, stage, i));
        acb_neg(entry, entry);
    }
    acb_mat_approx_solve_lu_precomp(path->update, path->pivots, path->factors, path->residual, path->machine.bits);
}

static bool linearise(follower *path) {
    _acb_vec_set(inputs(path, 0), path->trial, path->n);
    kh_ball_evaluate(&path->machine, KH_VALUES);
    kh_ball_evaluate(&path->machine, KH_JACOBIAN);
    for (long i = 0; i < path->n * path->n; i++)
        acb_get_mid(acb_mat_entry(path->jacobian, i / path->n, i % path->n),
                    kh_ball_output(&path->machine, KH_JACOBIAN, i));
    return acb_mat_approx_lu(path->pivots, path->factors, path->jacobian, path->machine.bits);
}

/* Newton's method on the trial point, at time exp(`time`). Its first step must stay below `allowed`. */
static bool correct(follower *path, double time, double allowed) {
    acb_ptr t = inputs(path, 0) + path->n;
    acb_zero(t);
    if (isfinite(time)) {
        acb_set_d(t, exp2(fmod(time * M_LOG2E, 1)));
        acb_mul_2exp_si(t, t, (long)(time * M_LOG2E));
    }
    for (int i = 0; i < MAX_CORRECTIONS && linearise(path); i++) {
        solve(path, KH_VALUES);
        double size = -INFINITY;
        for (long j = 0; j < path->n; j++) {
            size = fmax(size, relative_size(path, acb_mat_entry(path->update, j, 0), j));
            acb_add(path->trial + j, path->trial + j, acb_mat_entry(path->update, j, 0), path->machine.bits);
            acb_get_mid(path->trial + j, path->trial + j);
        }
        if (size < noise(path))
            return true;
        if (size > allowed)
            return false;
        allowed = size + MIN_CONTRACTION;
    }
    return false;
}

/* For x = c + t^w, the second derivative by log t is w times the first. */
static void accept(follower *path, double time) {
    long n = path->n;
    path->time = time;
    _acb_vec_set(path->point, path->trial, n);
    for (long order = 1; order <= 2; order++) {
        acb_mul_2exp_si(inputs(path, order) + n, inputs(path, 0) + n, 1 - order);
        kh_ball_evaluate(&path->machine, KH_JACOBIAN + order);
        solve(path, KH_JACOBIAN + order);
        for (long j = 0; j < n; j++)
            acb_set(inputs(path, order) + j, acb_mat_entry(path->update, j, 0));
    }
    for (long j = 0; j < n; j++) {
        acb_set(path->slopes + j, inputs(path, 1) + j);
        acb_div(path->powers + j, inputs(path, 2) + j, path->slopes + j, path->machine.bits);
        acb_get_mid(path->powers + j, path->powers + j);
        acb_mul_2exp_si(path->powers + j, path->powers + j, 1);
        if (relative_size(path, path->slopes + j, j) < noise(path) || acb_is_zero(path->powers + j))
            acb_one(path->powers + j);
    }
}

static void predict(follower *path, double step) {
    long bits = path->machine.bits;
    for (long j = 0; j < path->n; j++) {
        acb_set_d(path->work, -step);
        acb_mul(path->work, path->work, path->powers + j, bits);
        acb_expm1(path->work, path->work, bits);
        acb_div(path->work, path->work, path->powers + j, bits);
        acb_set(path->trial + j, path->point + j);
        acb_addmul(path->trial + j, path->work, path->slopes + j, bits);
        acb_get_mid(path->trial + j, path->trial + j);
    }
}

/* Before a regular end the path is nearly straight in t, so its tangent must lead there. */
static bool jump_to_end(follower *path) {
    double length = -INFINITY;
    for (long j = 0; j < path->n; j++) {
        acb_sub(path->trial + j, path->point + j, path->slopes + j, path->machine.bits);
        acb_get_mid(path->trial + j, path->trial + j);
        length = fmax(length, relative_size(path, path->slopes + j, j));
    }
    return correct(path, -INFINITY, fmin(length, 0) + MAX_ERROR);
}

static double least_valuation(follower *path) {
    double least = 0;
    for (long j = 0; j < path->n; j++)
        if (log_size(path->point + j) > 0) {
            acb_div(path->work, path->slopes + j, path->point + j, LEAST_BITS);
            least = fmin(least, creal(kh_ball_midpoint(path->work)));
        }
    return least;
}

/* The conditioning grows about as 1/t does, and Newton's method needs as many bits again. */
static void set_precision(follower *path, kh_pool *pool, double time, int doublings) {
    long bits = (LEAST_BITS + 3 * lround(-time * M_LOG2E)) << doublings;
    if (bits <= path->machine.bits)
        return;
    kh_pool_clear(pool);
    path->machine = kh_ball_machine_new(pool, path->tape, bits + bits / 4);
}

static kh_endgame_status follow(follower *path, kh_endgame_result *result, double bottom, kh_watch *watch) {
    KH_SCRATCH(scratch);
    double step = 0.05, stay = path->time;
    int rejections = 0, doublings = 0;
    _acb_vec_set(path->trial, path->point, path->n);
    set_precision(path, scratch, stay, 0);
    if (!correct(path, stay, MAX_ERROR))
        return KH_LOST;
    accept(path, stay);
    for (; path->time > bottom; result->steps++) {
        if (result->steps > MAX_STEPS || doublings > MAX_DOUBLINGS || kh_watch_poll(watch))
            return KH_LOST;
        set_precision(path, scratch, path->time - step, doublings);
        predict(path, step);
        if (!correct(path, path->time - step, MAX_ERROR)) {
            doublings += ++rejections % REJECTIONS_FOR_BITS == 0;
            step /= 2;
            continue;
        }
        accept(path, path->time - step);
        if (path->time < log(KH_ENDGAME_ZONE) && jump_to_end(path)) {
            _acb_vec_set(path->point, path->trial, path->n);
            return KH_REGULAR;
        }
        step = fmin(rejections ? step : 2 * step, path->time - bottom + 1);
        rejections = 0;
    }
    result->valuation = least_valuation(path);
    return result->valuation < -KH_MIN_GROWTH ? KH_DIVERGES : KH_LOST;
}

typedef struct {
    kh_endgame_result *results;
    const kh_tape *tape;
    double depth;
    kh_watch *watch;
} descent;

static void finish_path(void *subject, long index) {
    KH_SCRATCH(scratch);
    const descent *all = subject;
    const kh_tape *tape = all->tape;
    kh_endgame_result *result = all->results + index;
    long n = tape->unknowns;
    follower path = {tape,
                     n,
                     .point = result->last,
                     .slopes = kh_new_balls(scratch, n),
                     .powers = kh_new_balls(scratch, n),
                     .trial = kh_new_balls(scratch, n),
                     .work = kh_new_balls(scratch, 1),
                     .jacobian = kh_new_ball_matrix(scratch, n, n),
                     .factors = kh_new_ball_matrix(scratch, n, n),
                     .residual = kh_new_ball_matrix(scratch, n, 1),
                     .update = kh_new_ball_matrix(scratch, n, 1),
                     .pivots = KH_NEW(scratch, slong, n),
                     .time = log(result->time)};
    for (long j = 0; j < n; j++)
        kh_ball_set_complex(path.point + j, result->point[j]);
    result->status = follow(&path, result, -all->depth * M_LN2, all->watch);
    result->bits = path.machine.bits;
    result->winding_number = result->status == KH_REGULAR;
    for (long j = 0; j < n; j++)
        result->point[j] = kh_ball_midpoint(path.point + j);
}

void kh_unbounded_endgame(kh_endgame_result *results, long count, kh_pool *pool, const kh_homotopy *homotopy,
                          double depth, const kh_context *context) {

    for (long i = 0; i < count; i++)
        results[i].last = kh_new_balls(pool, homotopy->tape->unknowns);
    kh_parallel(count, context->threads, finish_path, &(descent){results, homotopy->tape, depth, kh_watch_current()});
}
